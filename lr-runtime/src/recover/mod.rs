//! Goes on after errors.
//!
//! The parser runs at full speed, writes its steps to a [`log`], and takes a [`snapshot`] now and
//! then. At an error it goes back to one, and lets the recogniser find the error again and try
//! repairs. A plan comes from the first of three ways that gives one:
//!
//! 1. [`resume`]: an `error` alternative.
//! 2. [`search`]: the likeliest edits, by their [`costs`], the [`layout`] and the [`spelling`].
//! 3. [`skip`]: leave out input until something fits.
//!
//! Actions run, and trees are built, from the log.

pub mod careful;
mod complete;
mod costs;
mod evaluate;
mod explain;
mod judge;
mod layout;
pub mod log;
pub mod mistakes;
pub mod plan;
mod recovered;
pub mod redo;
mod resume;
pub mod run;
mod search;
mod sentence;
mod skip;
pub mod snapshot;
pub mod source;
mod spelling;
mod suspects;
pub mod symbol_stack;

pub use recovered::Recovered;
