//! A text and its tree, kept in step through edits.
//!
//! The parse is kept in [`chunk`]s of a few hundred bytes. An edit spoils those that read the text
//! it changes. The parser [goes on](reparse) from the first of them, until it stands at the start
//! of a later one as it did before. Then the pieces of the tree are built again, backwards, until
//! the open nodes are as they were.

mod chunk;
mod edit;
mod expected;
mod relex;
mod reparse;

pub use edit::{Document, EditError};
