//! The syntax tree. It has the shape and the names of [ESTree](https://github.com/estree/estree).
//!
//! Nodes lie in an arena and refer to each other by plain references, so a tree of any depth is
//! dropped at once. Text without escapes stays in the source.
//!
//! There is one node that ESTree lacks, [`ExpressionKind::Parenthesized`].

#![expect(missing_docs, reason = "ESTree documents the variants and fields of these names")]

mod nodes;
mod operators;
mod span;
mod walk;

pub use nodes::*;
pub use operators::*;
pub use span::Span;
pub use walk::Node;
