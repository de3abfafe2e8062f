//! Typed nodes: the types and accessors that `#[nodes]` asks for, and the fields behind them.
//!
//! A typed node is a view of a node of the lossless tree, with a method for each binding:
//!
//! ```text
//! rule call { callee:NAME "(" arguments:sep<expr, ","> ")" }
//!
//! call.callee()       the child that is bound as `callee`
//! call.arguments()    the children that are bound as `arguments`
//! ```
//!
//! A tree stores a *field* with each child, a number for the set of bindings that name it, so an
//! accessor only looks for the children with certain fields. The grammar itself stays as it is.
//!
//! | Module | Job |
//! |---|---|
//! | `model` | the result |
//! | `types` | a struct or an enum for each rule and label |
//! | `bindings` | which children each binding names |
//! | `fields` | the table from which a tree learns the field of each child |

mod bindings;
mod fields;
mod model;
mod types;

pub(crate) use bindings::fields;
pub use model::{
    Accessor, Content, Context, Field, Fields, NodeType, Nodes, Shape, Variant, Wrapper,
};
pub(crate) use types::nodes;
