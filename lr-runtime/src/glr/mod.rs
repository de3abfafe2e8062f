//! Generalised LR: follows several readings of the input at once, and runs no action.
//!
//! Where the table has two actions, the parser *forks*. Each way to go on is a *reading*. Their
//! stacks are kept in one [`graph`] (Tomita 1985), which stands on the real stack and leaves it as it
//! is. In `(a, b) => c` and `(a, b)`, say, `a` is reduced both to a parameter and to an expression,
//! and both stacks share the `(`. At the `=>` one of them has no action, and so ends.
//!
//! | Module | Job |
//! |---|---|
//! | [`graph`] | the stacks |
//! | [`reduce`] | all reductions before one token |
//! | [`recogniser`] | gets each reading's token, and shifts it |
//! | [`derivations`] | chooses if several readings are right, and gives the events of one |
//! | [`diagnose`] | the error, if none is right |
//!
//! Once a token is shifted, nothing under it in the graph changes. So a copy of the [`readings`] is
//! a copy of the whole parser, and recovery tries its repairs on such copies.

mod derivations;
pub mod diagnose;
pub mod graph;
pub mod ids;
pub mod readings;
pub mod recogniser;
mod reduce;
mod worklist;
