//! The syntax tree. Classes and fields have the names that Python's `ast` module gives them.
//!
//! A [`Module`] owns all nodes, in one vector for each type, and a node names its children by ids:
//! `module[id]` is the node, and `module.iter(list)` goes through a list. So a parse allocates
//! little, and a tree of any depth is dropped without recursion.

mod expressions;
mod handles;
mod module;
mod patterns;
mod statements;
mod walk;

pub use expressions::*;
pub use handles::*;
pub use module::{Module, Stored};
pub use patterns::*;
pub use statements::*;
pub use walk::Node;
