//! The ways of parsing that stop at the first error. Each is a thin caller of the [core](crate::parse).
//!
//! | Way | Source | Sink | Settings |
//! |---|---|---|---|
//! | [`value`] | text | actions | plain |
//! | [`push`] | one token at a time | actions | exact |
//! | `owned` | one token at a time | actions, and positions of any type | exact, by its own check |
//! | `trace` | text | a list | exact |
//!
//! Those that make trees or go on after errors are in `tree`, `recover` and `document`.

#[cfg(feature = "alloc")]
pub mod owned;
#[cfg(feature = "alloc")]
pub mod owned_sink;
pub mod push;
mod pushed;
#[cfg(feature = "alloc")]
pub mod rejection;
pub mod tokens;
#[cfg(feature = "alloc")]
pub mod trace;
pub mod value;
