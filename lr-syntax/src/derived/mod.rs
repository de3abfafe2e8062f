//! The AST that `#[ast]` derives: ordinary types, and ordinary actions that build them.
//!
//! ```text
//! rule call { callee:NAME "(" arguments:sep<expr, ","> ")" }
//!
//! pub struct Call { pub callee: String, pub arguments: Vec<Expr>, pub span: Range<usize> }
//! rule call -> Call { … => Call { callee: callee.into(), arguments, span: span!() } }
//! ```
//!
//! It works on the grammar as it is written, so a rule with parameters has one generic type.
//! Resolution then asks it for the type and the actions of each instance.
//!
//! | Module | Job |
//! |---|---|
//! | `model` | the types |
//! | `infer` | the type of each symbol, and which rules have a type of their own |
//! | `fields` | from bindings to fields |
//! | `declare` | fills the types in |
//! | `checks`, `facts`, `boxes` | what cannot be derived; lifetimes; where a type needs a `Box` |
//! | `spelling` | from Rust's tokens to a type, and back |
//! | `actions`, `items`, `walk` | the code |

mod actions;
mod boxes;
mod checks;
mod declare;
mod facts;
mod fields;
mod infer;
mod items;
mod model;
mod spelling;
mod walk;

pub(crate) use actions::Action;
pub(crate) use fields::{has_bindings, is_plain_choice};
pub(crate) use infer::{Deriver, Symbol};
pub use model::Ast;
