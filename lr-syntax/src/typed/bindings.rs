//! Finds the children that each binding names, through groups, lists and inline rules.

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
                drop(walk.alternative(id, index));
            }
        }
    }
    walk.numbering.finish()
}

/// The children that one name stands for.
pub struct Bound {
    /// Its first binding.
    pub name: Ident,
    pub fields: SortedSet<Field>,
    pub cardinality: Cardinality,
    /// The root of the family of rules that they all are, if they have its type.
    pub rule: Option<usize>,
}

/// The names in some part of a rule.
#[derive(Default)]
pub struct Bindings(pub SortedMap<String, Bound>);

impl Bindings {
    /// Those of a choice between `options`.
    pub fn of_choice(options: Vec<Self>) -> Self {
        let (mut all, mut counts, total) = (Self::default(), SortedMap::new(), options.len());
        for option in options {
            for name in option.0.keys() {
                *counts.get_or_insert_with(name.clone(), || 0) += 1;
            }
            all.add(option, Cardinality::One);
        }
        for (name, &count) in &counts {
            if let Some(bound) = all.0.get_mut(name).filter(|_| count < total) {
                bound.cardinality = bound.cardinality.max(Cardinality::Optional);
            }
        }
        all
    }

    /// Adds `other`. A name that both have gets at least the cardinality `shared`.
    fn add(&mut self, other: Self, shared: Cardinality) {
        for (name, new) in other.0 {
            match self.0.get_mut(&name) {
                None => _ = self.0.insert(name, new),
                Some(bound) => {
                    bound.fields.extend(new.fields.into_vec());
                    bound.cardinality = bound.cardinality.max(new.cardinality).max(shared);
                    bound.rule.take_if(|rule| Some(*rule) != new.rule);
                }
            }
        }
    }
}

pub enum Fault {
    /// An inline rule has a list of itself.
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
    /// How many of those stand outside an inline rule or a parameter, and so give plain nodes.
    untyped: usize,
    call: Option<&'a Call<'a>>,
    /// Whether it is in an argument of the node's own rule. Other uses share that, so a binding
    /// there names nothing.
    is_argument: bool,
    depth: usize,
}

pub struct Walk<'a> {
    file: &'a File,
    scope: &'a Scope,
    pub numbering: Numbering<'a>,
    /// The codes of the symbols so far, in the current alternative or list.
    codes: Vec<u16>,
    inlining: Vec<RuleId>,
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
            (Some(position), Some(call)) if !around.is_argument => {
                let around = Surroundings { call: call.caller, ..around };
                return self.term(&call.arguments[position], around);
            }
            (Some(_), _) => (around.is_argument, around.untyped) = (true, around.names.len()),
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
                let declaration =
                    self.scope.rules[id].declaration.filter(|_| term.arguments.is_empty());
                Ok(self.child(declaration.map(|it| self.file.rules[it].root.unwrap_or(it)), around))
            }
            TermKind::Choice(options) => self.choice(options, around),
            TermKind::Sequence(sequence) => self.sequence(sequence, around),
        }
    }

    fn child(&mut self, rule: Option<usize>, around: Surroundings<'_>) -> Bindings {
        let field = self.numbering.field(around.names.iter().map(|it| spelling(it)).collect());
        self.codes.push(field);
        let bound = |(position, &name): (usize, &&Ident)| {
            let (fields, rule) =
                (SortedSet::from_iter([field]), rule.filter(|_| position >= around.untyped));
            (
                spelling(name),
                Bound { name: name.clone(), fields, cardinality: Cardinality::One, rule },
            )
        };
        Bindings(around.names.iter().enumerate().map(bound).collect())
    }

    fn choice(
        &mut self,
        options: &[Rc<Term>],
        around: Surroundings<'_>,
    ) -> Result<Bindings, Fault> {
        let options = options.iter().map(|option| self.term(option, around));
        options.collect::<Result<_, _>>().map(Bindings::of_choice)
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
            let (outer, untyped) = match named.binary_search(&position) {
                Ok(_) => (around.names, around.untyped),
                Err(_) => (&[][..], 0),
            };
            let own = sequence.bindings.get(position).and_then(Option::as_ref);
            let names: Vec<_> =
                outer.iter().copied().chain(own.filter(|_| !around.is_argument)).collect_vec();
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
        return value.arguments.clone();
    }
    let tests: [&dyn Fn(&usize) -> bool; 3] =
        [&|&it| bindings[it].is_some(), &|&it| !has_only_literals(scope, &items[it]), &|_| true];
    let mut selections = tests.into_iter().map(|test| (0..items.len()).filter(test).collect_vec());
    selections.find(|selection| !selection.is_empty()).unwrap_or_default()
}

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
