//! Converts EBNF, in the ISO, Wirth and W3C styles, into a `grammar!` with the same sugar.
//!
//! The styles differ in their marks and hardly in their meaning, so one reader takes them all. EBNF
//! has no lexer: each string and each character of a class is a token.

mod brackets;
mod characters;
mod comments;
mod convert;
mod exceptions;
mod lexer;
mod phrases;
mod style;
mod syntax;
mod terminals;

pub use convert::{Conversion, convert};
