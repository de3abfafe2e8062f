//! What every part of an explanation looks things up in.

use crate::automaton::StateId;
use crate::collections::CollectVec;
use crate::grammar::{Grammar, Symbol};
use crate::sets::Sets;
use crate::shortest::Shortest;
use crate::table::Table;

/// A table, its grammar, and the ways back through both.
pub(super) struct Context<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub table: &'a Table,
    pub shortest: Shortest,
    pub predecessors: Vec<Vec<StateId>>,
}

impl<'a> Context<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, table: &'a Table) -> Self {
        let (shortest, predecessors) = (Shortest::new(grammar), table.automaton.predecessors());
        Self { grammar, sets, table, shortest, predecessors }
    }

    /// A shortest series of states from a start to `state`. States are numbered breadth first.
    pub fn path_to(&self, state: StateId) -> Vec<StateId> {
        let earlier = |state: &StateId| {
            self.predecessors[state.index()].first().filter(|it| *it < state).copied()
        };
        let mut path: Vec<StateId> = std::iter::successors(Some(state), earlier).collect_vec();
        path.reverse();
        path
    }

    /// The symbols between `states`.
    pub fn symbols(&self, states: &[StateId]) -> Vec<Symbol> {
        let entered = states[1..].iter().map(|&state| &self.table.automaton[state]);
        entered.filter_map(|state| state.accessing_symbol(self.grammar)).collect_vec()
    }
}
