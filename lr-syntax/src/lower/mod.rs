//! Resolved rules → plain BNF, and a recipe for the value of each production.
//!
//! Only what an entry reaches is lowered, so an unused rule causes no conflict and reserves no word.

mod expand;
mod forks;
mod lowered;
mod nodes;
mod restrictions;
mod rules;

pub use lowered::{Lowered, Recipe, Selection};
pub use nodes::{Alternative, Node, Target};
pub(crate) use rules::lower;
