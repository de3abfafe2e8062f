//! Writes tables as the byte strings that `lr-runtime` reads.
//!
//! A byte string is a series of arrays of unsigned integers. Each array is one byte for its
//! width (1, 2 or 4), four for its length, and its elements, all little-endian. Byte strings cost
//! rustc a seventh of what array literals do. The format is private: the crates pin one another.

mod auxiliary;
mod classes;
mod fast_path;
mod gates;
mod keywords;
mod layout;
mod lexer;
mod matrix;
mod parser;
mod phrases;
mod runs;
mod unit_chains;
mod writer;

pub use classes::TerminalFacts;
pub use fast_path::pack_fast_path;
pub use lexer::{pack_lexer, switch};
pub use matrix::Layout;
pub use parser::{Options, PackedParser};

pub use writer::placeholder;
