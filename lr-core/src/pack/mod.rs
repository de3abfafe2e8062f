//! Writes tables as the byte strings that `lr-runtime` reads.
//!
//! A byte string is a series of arrays of unsigned integers. Each array is one byte for its
//! width (1, 2 or 4), four for its length, and its elements, all little-endian. So `[7, 300]` is:
//!
//! ```text
//! 02      02 00 00 00   07 00   2C 01
//! width   length        7       300
//! ```
//!
//! The arrays have no names, so a reader has to take them in the order in which they were written.
//! Byte strings cost rustc a seventh of what array literals do. The format is private: the crates
//! pin one another's versions.
//!
//! | Byte string | Holds | Written by | With the help of |
//! |---|---|---|---|
//! | `ParserTables` | ACTION and GOTO | `parser` | `matrix`, `unit_chains` |
//! | `LexerTables` | the DFA | `lexer` | `gates` |
//! | `FastPathTables` | the lexer's shortcuts | `fast_path` | `runs`, `keywords`, `escapes` |
//! | `AuxiliaryTables` | what recovery, trees and traces need | `auxiliary` | `layout` |
//! | `PhraseTables` | what error messages need | `phrases` | `classes` |

mod auxiliary;
mod classes;
mod escapes;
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
