//! Finds an example and advice for each cause, sharing a budget among them.

use super::advice::Adviser;
use super::context::Context;
use super::search::{Goal, Outcome};
use super::{Advice, Budget, Cause, Example, Rivals};
use crate::collections::{CollectVec, SortedSet};
use crate::grammar::{Grammar, ProductionId};
use crate::sets::Sets;
use crate::table::Table;

/// All that is known of one cause.
#[derive(Clone, Debug)]
pub struct Diagnosis {
    /// The conflicts. The example is of the first.
    pub cause: Cause,
    /// The example.
    pub example: Example,
    /// Changes that together were found to remove the conflicts. There may be none to suggest.
    pub advice: Vec<Advice>,
    /// A production whose `#[fork]` would leave all the conflicts to parse time.
    pub fork: Option<ProductionId>,
}

/// Explains the conflicts of one table. The grammar must have no useless productions.
pub struct Explainer<'a> {
    pub(super) context: Context<'a>,
    budget: Budget,
}

impl<'a> Explainer<'a> {
    /// Prepares to explain `table`.
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, table: &'a Table, budget: Budget) -> Self {
        Self { context: Context::new(grammar, sets, table), budget }
    }

    /// One diagnosis for each cause, in the order of the productions concerned.
    pub fn diagnose(&mut self) -> Vec<Diagnosis> {
        let causes = self.context.causes(&self.context.table.conflicts);
        let Context { grammar, table, .. } = self.context;
        let mut adviser = Adviser::new(grammar, table, self.budget);
        let mut left = causes.len();
        let diagnose = |cause: Cause| {
            let example = self.example(&cause.rivals[0], cause.method.is_none(), left);
            left -= 1;
            let (advice, fork) = (adviser.advice(&cause, &example), adviser.fork(&cause, &example));
            Diagnosis { advice, fork, cause, example }
        };
        causes.into_iter().map(diagnose).collect_vec()
    }

    /// For each cause of forks, one ambiguity among the `wanted` rivals, if the budget finds any.
    pub fn ambiguous_forks(&mut self, wanted: impl Fn(&Rivals) -> bool) -> Vec<Diagnosis> {
        let mut causes = self.context.causes(&self.context.table.forks);
        for cause in &mut causes {
            cause.rivals.retain(&wanted);
        }
        causes.retain(|cause| cause.method.is_none() && !cause.rivals.is_empty());
        let mut left = causes.len();
        let prove = |cause: Cause| {
            let mut share = (self.budget.total / left).max(Budget::LEAST).min(self.budget.total);
            left -= 1;
            let mut seen = SortedSet::new();
            let mut distinct =
                cause.rivals.iter().filter(|it| seen.insert((it.production, it.terminal)));
            let (rivals, derivations) = distinct.find_map(|rivals| {
                let steps = Some(share.min(self.budget.each)).filter(|&it| it > 0)?;
                let mut unspent = steps;
                let outcome =
                    self.context.search(rivals, rivals.actions, Goal::Unify, &mut unspent);
                share -= steps - unspent;
                self.budget.total -= steps - unspent;
                Some((*rivals, outcome.filter(|it| it.unified)?.derivations))
            })?;
            let (cause, example) =
                (Cause { rivals: vec![rivals], ..cause }, Example::Ambiguity(derivations));
            Some(Diagnosis { cause, example, advice: Vec::new(), fork: None })
        };
        causes.into_iter().filter_map(prove).collect_vec()
    }

    /// One example for each of the table's conflicts.
    pub fn examples(&mut self) -> Vec<Example> {
        let conflicts = &self.context.table.conflicts;
        let example = |(index, conflict)| {
            self.example(&Rivals::of(conflict)[0], true, conflicts.len() - index)
        };
        conflicts.iter().enumerate().map(example).collect_vec()
    }

    /// The best example of `rivals` that the budget allows, with `left` searches still to pay for.
    fn example(&mut self, rivals: &Rivals, may_be_ambiguous: bool, left: usize) -> Example {
        let share = (self.budget.total / left).saturating_mul(3).min(self.budget.total);
        let steps = share.min(self.budget.each).max(Budget::LEAST);
        let mut search = |actions, goal| {
            let mut unspent = steps;
            let outcome = self.context.search(rivals, actions, goal, &mut unspent);
            self.budget.total = self.budget.total.saturating_sub(steps - unspent);
            outcome
        };
        match may_be_ambiguous.then(|| search(rivals.actions, Goal::Unify)).flatten() {
            Some(Outcome { derivations, unified: true }) => return Example::Ambiguity(derivations),
            Some(Outcome { derivations, .. }) => return Example::SharedPrefix(derivations),
            None => {}
        }
        match rivals.actions.map(|action| search([action; 2], Goal::ShiftLookahead)) {
            [
                Some(Outcome { derivations: [a, _], .. }),
                Some(Outcome { derivations: [b, _], .. }),
            ] => Example::SeparatePrefixes([a, b]),
            _ => Example::Prefix(self.context.symbols(&self.context.path_to(rivals.state))),
        }
    }
}
