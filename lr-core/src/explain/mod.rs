//! Why a conflict is there, and what would mend it.
//!
//! Conflicts are grouped by [`Cause`]. For one conflict of each, a search looks for a sentence with
//! two derivations. The result is data; [`Wording`] turns it into text for the macro and for `lr`.

mod advice;
mod causes;
mod derivation;
mod drawing;
mod search;
mod wording;

pub use advice::Advice;
pub use causes::{Cause, Rivals};
pub use derivation::{Derivation, Phrase, Step};
pub use wording::{Dialect, Source, WIDTH, Wording};

use crate::automaton::StateId;
use crate::grammar::{Grammar, Symbol};
use crate::sets::Sets;
use crate::shortest::Shortest;
use crate::table::Table;
use search::Outcome;

/// How much searching is allowed, counted in configurations and never by a clock.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// For one conflict.
    pub each: usize,
    /// For the whole grammar.
    pub total: usize,
}

impl Budget {
    /// For the macro, which runs unoptimised and on every keystroke.
    pub const MACRO: Self = Self { each: 30_000, total: 120_000 };
    /// For the `lr` command.
    pub const COMMAND: Self = Self { each: 400_000, total: 12_000_000 };
    /// What every conflict gets even after the total is spent, so that each has an example.
    const LEAST: usize = 500;
}

/// An example of a conflict. Derivations come in the order of [`Rivals::actions`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Example {
    /// Two derivations of one sentential form, which prove the grammar ambiguous.
    Ambiguity([Derivation; 2]),
    /// Two derivations that agree up to and including the lookahead.
    SharedPrefix([Derivation; 2]),
    /// A derivation for each action, but with different prefixes: the method merged two contexts.
    SeparatePrefixes([Derivation; 2]),
    /// Only the symbols that lead to the state.
    Prefix(Vec<Symbol>),
}

impl Example {
    /// The two derivations, if there are any.
    pub fn derivations(&self) -> Option<&[Derivation; 2]> {
        match self {
            Self::Ambiguity(both) | Self::SharedPrefix(both) | Self::SeparatePrefixes(both) => {
                Some(both)
            }
            Self::Prefix(_) => None,
        }
    }

    /// Whether it proves the grammar ambiguous.
    pub fn is_ambiguity(&self) -> bool {
        matches!(self, Self::Ambiguity(_))
    }
}

/// All that is known of one cause.
#[derive(Clone, Debug)]
pub struct Diagnosis {
    /// The conflicts. The example is of the first.
    pub cause: Cause,
    /// The example.
    pub example: Example,
    /// Changes that together remove the conflicts. There may be none to suggest.
    pub advice: Vec<Advice>,
}

/// Explains the conflicts of one table. The grammar must have no useless productions.
pub struct Explainer<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    table: &'a Table,
    shortest: Shortest,
    predecessors: Vec<Vec<StateId>>,
    budget: Budget,
}

impl<'a> Explainer<'a> {
    /// Prepares to explain `table`.
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, table: &'a Table, budget: Budget) -> Self {
        let (shortest, predecessors) = (Shortest::new(grammar), table.automaton.predecessors());
        Self { grammar, sets, table, shortest, predecessors, budget }
    }

    /// One diagnosis for each cause, in the order of the productions concerned.
    pub fn diagnose(&mut self) -> Vec<Diagnosis> {
        let causes = self.causes();
        let mut left = causes.len();
        let diagnose = |cause: Cause| {
            let example = self.example(&cause.rivals[0], cause.method.is_none(), left);
            left -= 1;
            Diagnosis { advice: self.advice(&cause, &example), cause, example }
        };
        causes.into_iter().map(diagnose).collect()
    }

    /// One example for each of the table's conflicts.
    pub fn examples(&mut self) -> Vec<Example> {
        let conflicts = &self.table.conflicts;
        let example = |(index, conflict)| {
            self.example(&Rivals::of(conflict)[0], true, conflicts.len() - index)
        };
        conflicts.iter().enumerate().map(example).collect()
    }

    /// The best example of `rivals` that the budget allows, with `left` searches still to pay for.
    fn example(&mut self, rivals: &Rivals, may_be_ambiguous: bool, left: usize) -> Example {
        let share = (self.budget.total / left).saturating_mul(3).min(self.budget.total);
        let steps = share.min(self.budget.each).max(Budget::LEAST);
        let mut search = |actions, unify| {
            let (outcome, spent) = self.search(rivals, actions, unify, steps);
            self.budget.total = self.budget.total.saturating_sub(spent);
            outcome
        };
        match may_be_ambiguous.then(|| search(rivals.actions, true)).flatten() {
            Some(Outcome { derivations, unified: true }) => return Example::Ambiguity(derivations),
            Some(Outcome { derivations, .. }) => return Example::SharedPrefix(derivations),
            None => {}
        }
        match rivals.actions.map(|action| search([action; 2], false)) {
            [
                Some(Outcome { derivations: [a, _], .. }),
                Some(Outcome { derivations: [b, _], .. }),
            ] => Example::SeparatePrefixes([a, b]),
            _ => Example::Prefix(self.symbols(&self.path_to(rivals.state))),
        }
    }

    /// A shortest series of states from a start to `state`. States are numbered breadth first.
    fn path_to(&self, state: StateId) -> Vec<StateId> {
        let earlier = |state: &StateId| {
            self.predecessors[state.index()].first().filter(|it| *it < state).copied()
        };
        let mut path: Vec<StateId> = std::iter::successors(Some(state), earlier).collect();
        path.reverse();
        path
    }

    /// The symbols between `states`.
    fn symbols(&self, states: &[StateId]) -> Vec<Symbol> {
        let entered = states[1..].iter().map(|&state| &self.table.automaton[state]);
        entered.filter_map(|state| state.accessing_symbol(self.grammar)).collect()
    }
}
