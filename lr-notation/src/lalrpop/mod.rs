//! Converts a LALRPOP file into the `grammar!` that its author would have written.
//!
//! The conversion goes from text to text, so that names, order, layout and comments stay. The other
//! commands read its result, and [`Text`](crate::converted::Text) leads their messages back to the file.

mod actions;
mod alternatives;
mod api;
mod cfg;
mod code;
mod convert;
mod expansion;
mod external;
mod indent;
mod inlining;
mod lexer;
mod markers;
mod model;
mod patterns;
mod placeholders;
mod rules;
mod sides;
mod spellings;
mod syntax;
mod terminals;
mod tiers;
mod types;
mod values;
mod writer;

pub use api::Version;
pub use convert::{Options, convert};
