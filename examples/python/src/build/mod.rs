//! What the grammar's actions call: it stores nodes, decodes literals, and makes the checks that
//! would be clumsy as rules.

mod arguments;
mod builder;
mod escapes;
mod numbers;
mod strings;
mod targets;

pub use arguments::{Argument, Arguments, Entry, Signature};
pub use builder::Builder;
pub use escapes::Escapes;
