//! Finds an example and advice for each cause, sharing a budget among them.

use super::advice::Adviser;
use super::context::Context;
use super::search::{Goal, Outcome};
use super::{Advice, Budget, Cause, Example, Rivals, SharedOpening};
use crate::bit_set::BitSet;
use crate::collections::{CollectVec, Sort, SortedMap, SortedSet};
use crate::grammar::{Grammar, ProductionId, Written};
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

/// Conflicts that may all come from one opening.
struct Suspects {
    opening: SharedOpening,
    rivals: Vec<Rivals>,
}

/// Explains the conflicts of one table. The grammar must have no useless productions.
pub struct Explainer<'a> {
    pub(super) context: Context<'a>,
    budget: Budget,
    adviser: Adviser<'a>,
}

impl<'a> Explainer<'a> {
    /// Prepares to explain `table`.
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, table: &'a Table, budget: Budget) -> Self {
        let adviser = Adviser::new(grammar, table, budget);
        Self { context: Context::new(grammar, sets, table), budget, adviser }
    }

    /// One diagnosis for each cause, in the order of the productions concerned.
    pub fn diagnose(&mut self) -> Vec<Diagnosis> {
        let causes = self.causes();
        let mut left = causes.len();
        let mut diagnoses = Vec::new();
        for cause in causes {
            diagnoses.push(self.explain(cause, left));
            left -= 1;
        }
        diagnoses
    }

    /// The causes of the table's conflicts, in the order of the productions concerned.
    pub fn causes(&mut self) -> Vec<Cause> {
        let mut causes = self.context.causes(&self.context.table.conflicts);
        let mut by_alternative: SortedMap<Written, Cause> = SortedMap::new();
        for Suspects { opening, mut rivals } in self.trace_to_openings(&causes) {
            let is_proved = self.context.hides_one_rule(opening)
                && self.put_ambiguity_first(&mut rivals)
                && self.adviser.can_rule_out(opening);
            if !is_proved {
                continue;
            }
            let states: BitSet = rivals.iter().map(|it| it.state.index()).collect();
            for cause in &mut causes {
                cause
                    .rivals
                    .retain(|it| !(states.contains(it.state.index()) && rivals.contains(it)));
            }
            let alternative = self.context.grammar[opening.general].written;
            let cause = by_alternative.get_or_default(alternative);
            cause.rivals.extend(rivals);
            cause.openings.push(opening);
        }
        causes.retain(|cause| !cause.rivals.is_empty());
        causes.extend(by_alternative.into_values());
        causes.order_by(|cause| cause.rivals[0].production);
        causes
    }

    /// Explains `cause`, with a share of the budget that leaves enough for `left` in all.
    pub fn explain(&mut self, cause: Cause, left: usize) -> Diagnosis {
        let example = self.example(&cause.rivals[0], cause.method.is_none(), left);
        let advice = self.adviser.advice(&cause, &example);
        let fork = self.adviser.fork(&cause, &example);
        Diagnosis { advice, fork, cause, example }
    }

    /// The conflicts whose shortest examples part at a shared opening, by that opening.
    fn trace_to_openings(&self, causes: &[Cause]) -> Vec<Suspects> {
        let grammar = self.context.grammar;
        let mut all: Vec<Suspects> = Vec::new();
        let mut unspent = self.budget.total;
        for cause in causes.iter().filter(|it| it.method.is_none() && !it.operators) {
            for rivals in
                cause.rivals.chunk_by(|a, b| a.state == b.state && a.actions[1] == b.actions[1])
            {
                let mut steps = Budget::TRACE.min(unspent);
                unspent -= steps;
                let found = self.context.search(
                    &rivals[0],
                    rivals[0].actions,
                    Goal::ShiftLookahead,
                    &mut steps,
                );
                unspent += steps;
                let Some(opening) =
                    found.and_then(|it| self.context.shared_opening(&it.derivations))
                else {
                    continue;
                };
                let is_alike = |it: &&mut Suspects| {
                    it.opening.terminal == opening.terminal
                        && grammar[it.opening.general].written == grammar[opening.general].written
                };
                match all.iter_mut().find(is_alike) {
                    Some(known) => known.rivals.extend_from_slice(rivals),
                    None => all.push(Suspects { opening, rivals: rivals.to_vec() }),
                }
            }
        }
        all
    }

    /// Says whether one of `rivals` is soon seen to be an ambiguity, and moves that to the front.
    fn put_ambiguity_first(&self, rivals: &mut [Rivals]) -> bool {
        let is_ambiguity = |it: &Rivals| {
            let found = self.context.search(it, it.actions, Goal::Unify, &mut { Budget::TRACE });
            found.is_some_and(|it| it.unified)
        };
        let found = rivals.iter().take(self.budget.each / Budget::TRACE).position(is_ambiguity);
        found.inspect(|&index| rivals.swap(0, index)).is_some()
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
