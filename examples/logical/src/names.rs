//! Gives each variable a slot, and checks that every name is declared exactly once.

use crate::ast::{ExpressionKind, Name, StatementKind, Tree};
use crate::diagnostic::{Fault, Finding};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

/// The comparisons that may be spent on suggestions, so that checking stays linear.
const SUGGESTION_BUDGET: usize = 200_000;

/// The variables of a program.
#[derive(Clone, Debug, Default)]
pub struct Slots {
    /// By slot, as declared.
    pub names: Vec<String>,
    by_lower_case: BTreeMap<String, usize>,
}

impl Slots {
    /// The slot of `name`, in any case.
    pub fn get(&self, name: &str) -> Option<usize> {
        self.by_lower_case.get(&name.to_ascii_lowercase()).copied()
    }

    /// The declared name that `name` is most likely a slip for.
    fn nearest(&self, name: &str) -> Option<String> {
        let scored = self.names.iter().map(|declared| (edit_distance(name, declared), declared));
        let (distance, nearest) = scored.min_by_key(|&(distance, _)| distance)?;
        (distance <= name.len().div_ceil(2)).then(|| nearest.clone())
    }
}

/// A name without text is one that recovery supplied, and its error has been reported. So has
/// that of a declaration which may have lost some of `excused`.
pub fn resolve<'a>(
    declared: &[Name<'_>],
    uses: impl Iterator<Item = &'a Name<'a>>,
    excused: &[&str],
    faults: &mut Vec<Finding>,
) -> Slots {
    let mut slots = Slots::default();
    for Name { text, span } in declared.iter().filter(|name| !name.text.is_empty()) {
        if slots.get(text).is_some() {
            let fault = Fault::Duplicate { name: (*text).into() };
            faults.push(Finding { span: span.clone(), fault });
        } else {
            slots.by_lower_case.insert(text.to_ascii_lowercase(), slots.names.len());
            slots.names.push((*text).into());
        }
    }
    let excused: BTreeSet<String> = excused.iter().map(|word| word.to_ascii_lowercase()).collect();
    let mut budget = SUGGESTION_BUDGET;
    for Name { text, span } in uses.filter(|name| !name.text.is_empty()) {
        if slots.get(text).is_none() && !excused.contains(&text.to_ascii_lowercase()) {
            let suggestion = if budget > 0 { slots.nearest(text) } else { None };
            budget = budget.saturating_sub(slots.names.len());
            let fault = Fault::Undeclared { name: (*text).into(), suggestion };
            faults.push(Finding { span: span.clone(), fault });
        }
    }
    slots
}

/// Every name in a statement or an expression. The lists are flat, so this needs no walk.
pub fn uses<'a, 'source>(tree: &'a Tree<'source>) -> impl Iterator<Item = &'a Name<'source>> {
    let in_statements = tree.statements.iter().flat_map(|statement| match &statement.kind {
        StatementKind::Assign { target, .. } => core::slice::from_ref(target),
        StatementKind::Read(names) | StatementKind::Write(names) => names,
        StatementKind::If { .. } => &[],
    });
    in_statements.chain(tree.expressions.iter().filter_map(|expression| match &expression.kind {
        ExpressionKind::Variable(name) => Some(name),
        _ => None,
    }))
}

/// Levenshtein's distance between two names, case aside.
fn edit_distance(a: &str, b: &str) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, x) in a.bytes().enumerate() {
        let mut diagonal = core::mem::replace(&mut row[0], i + 1);
        for (j, y) in b.bytes().enumerate() {
            let best = (diagonal + usize::from(!x.eq_ignore_ascii_case(&y)))
                .min(row[j].min(row[j + 1]) + 1);
            diagonal = core::mem::replace(&mut row[j + 1], best);
        }
    }
    row[b.len()]
}
