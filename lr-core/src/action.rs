//! The entries of a parse table.

use crate::grammar::ProductionId;
use crate::id;

id!(
    /// A state of an [`Automaton`](crate::automaton::Automaton).
    StateId
);

/// What a parser does in one state on one terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Consume the terminal and enter the state.
    Shift(StateId),
    /// Replace the production's right side by its left. For `S' → S` this is acceptance.
    Reduce(ProductionId),
    /// Report a syntax error.
    Error,
}
