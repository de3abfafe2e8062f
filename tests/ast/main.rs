//! The AST that `#[ast]` derives. Most of a test is that it compiles: it names each type in full.
#![deny(warnings, missing_docs, clippy::pedantic)]

mod depth;
mod fields;
mod mixing;
mod rules;
mod visitors;
