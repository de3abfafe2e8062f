//! Lowers resolved rules to plain BNF, with a recipe for the value of each production.
//!
//! An LR table is made from productions, which have no options, groups or inline rules. So one
//! alternative may become several productions. Each has a [`Recipe`], which tells the generated
//! code which options it stands for:
//!
//! ```text
//! rule exit { "return" expr? }        exit → "return" expr
//!                                     exit → "return"
//! ```
//!
//! Only what an entry reaches is lowered, so an unused rule causes no conflict and reserves no
//! word.
//!
//! | Module | Job |
//! |---|---|
//! | `rules` | runs the four steps below |
//! | `nodes` | finds the rules in use, and expands inline rules |
//! | `forks` | passes `#[fork]` on to lists |
//! | `expand` | turns each alternative into productions |
//! | `restrictions` | removes `!(…)` |
//! | `lowered` | the result |

mod expand;
mod forks;
mod lowered;
mod nodes;
mod restrictions;
mod rules;

pub use lowered::{Lowered, Recipe, Selection};
pub use nodes::{Alternative, Node, Target};
pub(crate) use rules::lower;
