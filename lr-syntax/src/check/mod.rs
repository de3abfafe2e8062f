//! Builds a definition's lexer and table, and reports what is wrong with them.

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
