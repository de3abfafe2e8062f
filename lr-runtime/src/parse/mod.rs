//! Parsing up to the first error: from text, from a stream, and a token at a time.

pub mod check;
#[cfg(feature = "alloc")]
pub mod forking;
#[cfg(not(feature = "alloc"))]
#[path = "no_forking.rs"]
pub mod forking;
pub mod parser;
pub mod push;
pub mod run;
pub mod stream;
pub mod whole;
