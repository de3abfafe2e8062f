//! Typed nodes: the types and accessors that `#[nodes]` asks for, and the fields behind them.
//!
//! A tree stores a *field* with each child, a number for the set of bindings that name it, so an
//! accessor only looks for the children with certain fields. The grammar itself stays as it is.

mod bindings;
mod fields;
mod model;
mod types;

pub(crate) use bindings::fields;
pub use model::{
    Accessor, Content, Context, Field, Fields, NodeType, Nodes, Shape, Variant, Wrapper,
};
pub(crate) use types::nodes;
