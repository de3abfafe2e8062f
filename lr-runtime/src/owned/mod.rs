//! Parsing that hands tokens and errors back by value, with positions of any type.

mod parse;
mod rejection;

pub use parse::OwnedToken;
pub use rejection::{Rejection, Skipped, Unexpected};
