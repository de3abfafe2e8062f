//! What went wrong, and where.
//!
//! A [`ParseError`] is data: a kind, a place, the terminals that were expected, and under recovery
//! what was done about it. It borrows nothing, and has no text until it is displayed. Then `message`
//! words it, and `render` draws it under its line.

mod expected;
mod listing;
mod message;
#[cfg(feature = "miette")]
mod miette;
mod opener;
mod parse_error;
#[cfg(feature = "alloc")]
mod remedy;
pub mod render;
#[cfg(feature = "alloc")]
mod repair;
mod width;

pub use expected::Expected;
pub use opener::Opener;
pub use parse_error::{ErrorKind, ParseError};
#[cfg(feature = "alloc")]
pub use {
    message::{claims, typed_at},
    remedy::{Claim, Clause, Omission, Remedy, StackPlace},
    repair::Repair,
};
