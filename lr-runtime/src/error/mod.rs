//! What went wrong, and where.

mod expected;
#[cfg(feature = "miette")]
mod miette;
mod parse_error;
mod render;
#[cfg(feature = "alloc")]
mod repair;
mod width;

pub use expected::Expectation;
pub use parse_error::{ErrorKind, ParseError};
#[cfg(feature = "alloc")]
pub use repair::Repair;
