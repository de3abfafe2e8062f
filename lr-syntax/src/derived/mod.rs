//! The AST that `#[ast]` derives: ordinary types, and ordinary actions that build them.
//!
//! ```text
//! rule call { callee:NAME "(" arguments:sep<expr, ","> ")" }
//!
//! pub struct Call { pub callee: String, pub arguments: Vec<Expr>, pub span: Range<usize> }
//! rule call -> Call { … => Call { callee: callee.into(), arguments, span: span!() } }
//! ```
//!
//! The `Deriver` works on the grammar as it is written, so a rule with parameters has one generic
//! type. Resolution then asks it for the type and the actions of each instance.
//!
//! | Module | Job |
//! |---|---|
//! | `model` | describes the derived types |
//! | `infer` | works out the type of each symbol |
//! | `fields` | turns bindings into fields |
//! | `declare` | decides which types there are and fills them in; start at `Deriver::new` |
//! | `checks` | reports what cannot be derived |
//! | `facts` | finds the lifetimes of each type, and whether it can be empty |
//! | `boxes` | finds where a type needs a `Box` |
//! | `spelling` | turns Rust's tokens into a type, and back |
//! | `actions`, `items`, `walk` | write the actions, the declarations and the visitors |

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
