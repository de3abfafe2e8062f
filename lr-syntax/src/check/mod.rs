//! Builds a definition's lexer and table, and reports what is wrong with them.
//!
//! Start at [`check()`]. Errors come first. The warnings are given only if there is no error,
//! because one fault, such as a misspelt name, makes much else seem unused.
//!
//! | Module | Job |
//! |---|---|
//! | `passes` | runs the checks in order, and checks the rules and the table |
//! | `lexer`, `patterns` | build the lexer, and report its faults |
//! | `conflicts` | reports conflicts |
//! | `forks` | warns of forks that are ambiguous |
//! | `unused`, `attributes` | warn of declarations and attributes that have no effect |
//! | `modes` | warns of tokens that are wanted in the wrong mode |

mod attributes;
mod conflicts;
mod forks;
mod lexer;
mod modes;
mod passes;
mod patterns;
mod unused;

pub use conflicts::MacroSource;
pub use lexer::{Lexing, build as lexer};
pub use passes::{Checked, check, rules, with_table};
