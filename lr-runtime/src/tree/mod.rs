//! Lossless concrete syntax trees.

mod build;
mod node;
mod parse;
mod trivia;

pub use node::{Node, NodeKind, Tree};
