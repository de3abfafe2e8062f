//! What went wrong, and where.

mod expected;
#[cfg(feature = "alloc")]
mod mending;
mod message;
#[cfg(feature = "miette")]
mod miette;
mod opener;
mod parse_error;
mod render;
#[cfg(feature = "alloc")]
mod repair;
mod width;

pub use expected::{Attempt, Expectation};
pub use opener::Opener;
pub use parse_error::{ErrorKind, ParseError};
#[cfg(feature = "alloc")]
pub use {
    mending::{Claim, Clause, Mending},
    repair::Repair,
};
