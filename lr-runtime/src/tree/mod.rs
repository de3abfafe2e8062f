//! Lossless concrete syntax trees.
//!
//! ```text
//! events ──▶ Builder ──▶ Piece ──▶ NodeStore ◀── Node
//!               ▲
//!             Trivia
//! ```
//!
//! 1. [`parse`] runs the parser and logs its events. The log does not mention skipped text.
//! 2. [`build`] reads the log backwards and works out how the nodes nest. The [`writer`] lists them,
//!    and asks [`trivia`] what lies between the tokens.
//! 3. The result is a [`piece`]: a flat list of nodes in preorder, each with a packed [`kind`].
//! 4. A [`store`] holds the pieces. A [`whole`] tree has one, and a document has one for each chunk.
//! 5. A [`node`] is the user's view of an address in a store, and [`typed`] nodes wrap that view.
//! 6. [`outline`] writes a tree as text.
//!
//! The leaves of every tree, in order, are its input byte for byte. Nothing here recurses, because
//! the input decides the depth. `piece.rs` is the file to read first.

pub mod build;
pub mod kind;
mod minima;
pub mod node;
mod outline;
pub mod parse;
mod piece;
pub mod store;
pub mod trivia;
pub mod typed;
pub mod whole;
mod writer;
