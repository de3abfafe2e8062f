//! A grammar as its user sees it, and the user's own code in it: actions and a scanner.

pub mod actions;
pub mod lexeme;
pub mod scanner;
pub mod traits;
