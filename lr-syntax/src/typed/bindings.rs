//! Finds the children that each binding names, through groups, lists and inline rules.
//!
//! None of those leaves a node, so a binding on one names children inside it:
//!
//! ```text
//! name:NAME                 one child
//! value:("=" expr)?         the `expr`, if it is there
//! items:sep<item, ",">      every `item`, and no comma
//! ```
//!
//! The walk meets the symbols of an alternative in the order in which lowering numbers them, so the
//! code of the symbol with number `n` is the `n`th that it gathers.

use super::fields::{ListUse, Numbering};
use super::{Field, Fields};
use crate::ast::{Cardinality, File, spelling};
use crate::limits;
use crate::lower::Lowered;
use crate::resolve::{RuleId, Scope, Sequence, Term, TermKind};
use lr_core::collections::{CollectVec, SortedMap, SortedSet};
use proc_macro2::Ident;
use std::rc::Rc;

/// The fields of a grammar without typed nodes. An alternative that cannot be expanded gets none.
pub(crate) fn fields(file: &File, scope: &Scope, lowered: &Lowered) -> Fields {
    let mut walk = Walk::new(file, scope, Numbering::new(lowered));
    for (id, rule) in scope.rules.iter().enumerate() {
        if rule.declaration.is_some() && lowered.nonterminals[id].is_some() {
            for index in 0..rule.alternatives.len() {
                // Only the codes that this assigns are wanted.
                drop(walk.alternative(id, index));
            }
        }
    }
    walk.numbering.finish()
}

/// The children that one name stands for.
pub struct Bound {
    /// The name, where it is first bound.
    pub name: Ident,
    pub fields: SortedSet<Field>,
    pub cardinality: Cardinality,
    /// The declaration of the rule whose type all the children have, if there is one.
    pub rule: Option<usize>,
}

/// The names that are bound in some part of a rule.
#[derive(Default)]
pub struct Bindings(pub SortedMap<String, Bound>);

impl Bindings {
    /// The bindings of a choice between `options`. A name that some option lacks is optional.
    pub fn of_choice(options: Vec<Self>) -> Self {
        let option_count = options.len();
        let mut all = Self::default();
        // By name: how many options bind it.
        let mut counts = SortedMap::new();
        for option in options {
            for name in option.0.keys() {
                *counts.get_or_insert_with(name.clone(), || 0) += 1;
            }
            all.add(option, Cardinality::One);
        }
        for (name, &count) in &counts {
            if count < option_count
                && let Some(bound) = all.0.get_mut(name)
            {
                bound.cardinality = bound.cardinality.max(Cardinality::Optional);
            }
        }
        all
    }

    /// Adds `other`. A name that both have gets at least the cardinality `shared`.
    fn add(&mut self, other: Self, shared: Cardinality) {
        for (name, new) in other.0 {
            let Some(bound) = self.0.get_mut(&name) else {
                self.0.insert(name, new);
                continue;
            };
            bound.fields.extend(new.fields.into_vec());
            bound.cardinality = bound.cardinality.max(new.cardinality).max(shared);
            if bound.rule != new.rule {
                bound.rule = None;
            }
        }
    }
}

/// Why the bindings of an alternative cannot be found.
pub enum Fault {
    /// This inline rule uses itself, perhaps in a list.
    Recursive(RuleId),
    TooLarge,
}

/// The arguments of an inline rule that is being expanded.
struct Call<'a> {
    arguments: &'a [Rc<Term>],
    caller: Option<&'a Call<'a>>,
}

/// What stands around a term.
#[derive(Clone, Copy, Default)]
struct Surroundings<'a> {
    /// The bindings that name it, outermost first.
    names: &'a [&'a Ident],
    /// How many of `names` stand outside an inline rule or a parameter, and so give untyped nodes.
    untyped: usize,
    /// The innermost inline rule that it stands in.
    call: Option<&'a Call<'a>>,
    /// Whether it is in an argument of the node's own rule. Uses that differ only in their bindings
    /// share that rule, so a binding in its argument names nothing.
    is_argument: bool,
    depth: usize,
}

/// Goes through alternatives, to find their bindings and the codes of their symbols.
pub struct Walk<'a> {
    file: &'a File,
    scope: &'a Scope,
    pub numbering: Numbering<'a>,
    /// The codes of the symbols so far, in the current alternative or list.
    codes: Vec<u16>,
    /// The inline rules that are being expanded.
    inlining: Vec<RuleId>,
    /// The work done on all alternatives so far.
    size: usize,
}

impl<'a> Walk<'a> {
    pub fn new(file: &'a File, scope: &'a Scope, numbering: Numbering<'a>) -> Self {
        Self { file, scope, numbering, codes: Vec::new(), inlining: Vec::new(), size: 0 }
    }

    /// The bindings of the alternative at `index` of `rule`, whose productions get their codes.
    pub fn alternative(&mut self, rule: RuleId, index: usize) -> Result<Bindings, Fault> {
        self.codes.clear();
        self.inlining.clear();
        let term = &self.scope.rules[rule].alternatives[index];
        let bindings = self.term(term, Surroundings::default())?;
        self.numbering.assign(0, rule, index, &self.codes);
        Ok(bindings)
    }

    fn term(&mut self, term: &Term, mut around: Surroundings<'_>) -> Result<Bindings, Fault> {
        self.size += 1 + around.names.len();
        if self.size > limits::GRAMMAR_SIZE
            || around.depth > limits::EXPANDED_NESTING
            || self.numbering.is_full()
        {
            return Err(Fault::TooLarge);
        }
        match (term.parameter, around.call) {
            // The parameter of an inline rule stands for the argument as its caller wrote it.
            (Some(position), Some(call)) if !around.is_argument => {
                let around = Surroundings { call: call.caller, ..around };
                return self.term(&call.arguments[position], around);
            }
            (Some(_), _) => {
                around.is_argument = true;
                around.untyped = around.names.len();
            }
            (None, _) => {}
        }
        around.depth += 1;
        match &term.kind {
            TermKind::Token { .. } => Ok(self.child(None, around)),
            &TermKind::Rule(id) if self.scope.rules[id].inline => self.inline(id, term, around),
            &TermKind::Rule(id) if self.scope.rules[id].declaration.is_none() => {
                self.list(id, term, around)
            }
            &TermKind::Rule(id) => {
                // A use of a rule with parameters gives an untyped node.
                let root = match self.scope.rules[id].declaration {
                    Some(declaration) if term.arguments.is_empty() => {
                        Some(self.file.rules[declaration].root.unwrap_or(declaration))
                    }
                    _ => None,
                };
                Ok(self.child(root, around))
            }
            TermKind::Choice(options) => self.choice(options, around),
            TermKind::Sequence(sequence) => self.sequence(sequence, around),
        }
    }

    /// The bindings of a symbol that leaves a child. `rule` is the one whose type it has, if any.
    fn child(&mut self, rule: Option<usize>, around: Surroundings<'_>) -> Bindings {
        let field = self.numbering.field(around.names.iter().map(|it| spelling(it)).collect());
        self.codes.push(field);
        let mut bindings = Bindings::default();
        for (position, &name) in around.names.iter().enumerate() {
            let bound = Bound {
                name: name.clone(),
                fields: SortedSet::from_iter([field]),
                cardinality: Cardinality::One,
                rule: if position < around.untyped { None } else { rule },
            };
            bindings.0.insert(spelling(name), bound);
        }
        bindings
    }

    fn choice(
        &mut self,
        options: &[Rc<Term>],
        around: Surroundings<'_>,
    ) -> Result<Bindings, Fault> {
        let mut by_option = Vec::new();
        for option in options {
            by_option.push(self.term(option, around)?);
        }
        Ok(Bindings::of_choice(by_option))
    }

    fn sequence(
        &mut self,
        sequence: &Sequence,
        around: Surroundings<'_>,
    ) -> Result<Bindings, Fault> {
        let named =
            if around.names.is_empty() { Vec::new() } else { named_items(self.scope, sequence) };
        let mut all = Bindings::default();
        for (position, item) in sequence.items.iter().enumerate() {
            let mut names = Vec::new();
            let mut untyped = 0;
            if named.binary_search(&position).is_ok() {
                names.extend_from_slice(around.names);
                untyped = around.untyped;
            }
            if !around.is_argument
                && let Some(Some(own)) = sequence.bindings.get(position)
            {
                names.push(own);
            }
            let bindings = self.term(item, Surroundings { names: &names, untyped, ..around })?;
            all.add(bindings, Cardinality::Many);
        }
        Ok(all)
    }

    fn inline(
        &mut self,
        id: RuleId,
        used: &Term,
        around: Surroundings<'_>,
    ) -> Result<Bindings, Fault> {
        if self.inlining.contains(&id) {
            return Err(Fault::Recursive(id));
        }
        let call = Call { arguments: &used.arguments, caller: around.call };
        let around = Surroundings { call: Some(&call), untyped: around.names.len(), ..around };
        self.inlining.push(id);
        let bindings = self.choice(&self.scope.rules[id].alternatives, around);
        self.inlining.pop();
        bindings
    }

    /// The bindings of a use of a list. A binding around it names its elements, not its separators.
    fn list(
        &mut self,
        list: RuleId,
        used: &Term,
        around: Surroundings<'_>,
    ) -> Result<Bindings, Fault> {
        let start = self.codes.len();
        let mut all = self.term(&used.arguments[0], around)?;
        let element = self.codes.split_off(start);
        if let Some(separator) = used.arguments.get(1) {
            let around = Surroundings { names: &[], untyped: 0, ..around };
            all.add(self.term(separator, around)?, Cardinality::Many);
        }
        let separator = self.codes.split_off(start);
        self.codes.push(self.numbering.context(ListUse { list, element, separator }));
        for bound in all.0.values_mut() {
            bound.cardinality = Cardinality::Many;
        }
        Ok(all)
    }
}

/// The positions of the items that a binding of all of `sequence` names: the bound ones, else
/// those that are not literals, else all. Types play no part, as most rules of a tree have none.
fn named_items(scope: &Scope, Sequence { items, bindings, value, .. }: &Sequence) -> Vec<usize> {
    if bindings.is_empty() {
        // Sugar made this sequence.
        return value.arguments.clone();
    }
    let positions = 0..items.len();
    let bound = positions.clone().filter(|&it| bindings[it].is_some()).collect_vec();
    if !bound.is_empty() {
        return bound;
    }
    let is_not_literal = |&position: &usize| !has_only_literals(scope, &items[position]);
    let not_literals = positions.clone().filter(is_not_literal).collect_vec();
    if not_literals.is_empty() { positions.collect_vec() } else { not_literals }
}

/// Whether `term` is a literal, or sugar over nothing but literals. Separators do not count.
pub fn has_only_literals(scope: &Scope, term: &Term) -> bool {
    match &term.kind {
        TermKind::Token { .. } => term.name.starts_with('"') || term.name.starts_with("b\""),
        &TermKind::Rule(id) => {
            scope.rules[id].declaration.is_none() && has_only_literals(scope, &term.arguments[0])
        }
        TermKind::Choice(parts) | TermKind::Sequence(Sequence { items: parts, .. }) => {
            parts.iter().all(|part| has_only_literals(scope, part))
        }
    }
}
