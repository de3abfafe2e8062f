//! Builds a lexer: patterns → [`nfa`] → [`dfa`] → [`minimize`].

mod build;
pub mod dfa;
pub mod minimize;
pub mod nfa;
pub mod pattern;
mod rule;
pub mod template;

pub use build::{Lexer, Overlap, Sample, Tie};
pub use rule::{LexerTooLarge, Outcome, Rule};
