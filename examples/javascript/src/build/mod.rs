//! What the actions call: it makes nodes, decodes literals, and finds the standard's early errors.

mod builder;
mod classes;
mod expressions;
mod functions;
mod names;
mod numbers;
mod patterns;
mod pending;
mod statements;
mod strings;

pub use builder::{Arguments, Builder};
pub use functions::Signature;
pub use numbers::{decimal, integer, non_decimal};
