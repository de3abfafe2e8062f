//! Converts a LALRPOP file into the `grammar!` that its author would have written.
//!
//! The conversion goes from text to text, so that names, order, layout and comments stay. The other
//! commands read its result, and [`Text`](crate::converted::Text) leads their messages back to the file.

mod actions;
mod alternatives;
mod api;
mod code;
mod convert;
mod indent;
mod model;
mod patterns;
mod rules;
mod sides;
mod syntax;
mod tiers;
mod tokens;
mod types;
mod values;
mod writer;

pub use api::Version;
pub use convert::{Options, convert};
