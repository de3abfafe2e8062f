//! LR automata, by five methods.
//!
//! Every method starts from the LR(0) automaton of [`lr0`], where CLOSURE and GOTO are. They
//! differ in the lookaheads that they give to reductions, and in whether they split states.

mod annotations;
mod canonical;
pub mod flow;
mod ielr;
pub mod lalr;
pub mod lr0;
mod method;
mod state;

pub use crate::action::StateId;
pub use method::Method;
pub use state::{Automaton, Item, Reduction, State};
