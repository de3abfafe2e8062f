//! A text and its tree, kept in step through edits.
//!
//! The parse is kept in [`chunk`]s of a few hundred bytes. Each has the parser's state at its start, its
//! events, and a piece of the tree. A chunk and its piece have the same number. An [`edit`] goes so:
//!
//! 1. If it only changes the length of one leaf, [`relex`] moves some offsets, and that is all.
//! 2. Otherwise the chunks that have read the changed text are marked as stale.
//! 3. [`reparse`] goes on from the first of them, until the parser stands at the start of a later chunk
//!    as it did before. Meanwhile [`splice`] keeps the old chunks and the new ones apart.
//! 4. [`rebuild`] makes their pieces of the tree, backwards, until the open nodes are as they were.
//!
//! ```text
//! chunks    │  0  │  1  │  2  │  3  │  4  │
//! edit                      ▲
//! reparse               ├──────────▶│         until the parser's state is the old one
//! rebuild         │◀────────────────┤         until the builder's state is the old one
//! ```
//!
//! Between edits no chunk is stale, and the tree and the errors are exactly those that a fresh parse
//! would give. [`expected`] uses the chunks to tell what could be typed at an offset.

mod chunk;
mod edit;
mod error;
mod expected;
mod rebuild;
mod relex;
mod reparse;
mod splice;

pub use edit::Document;
pub use error::EditError;
