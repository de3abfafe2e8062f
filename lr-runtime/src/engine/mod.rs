//! The one LR driver and the one lexer, over tables that they are handed. Start at [`driver`].
//!
//! Nothing here knows a grammar's types. Generated parsers pass constant tables, and inlining
//! then folds away integer widths and unused features; the `lr` command passes tables that it has
//! just built.

pub mod auxiliary;
pub mod bug;
pub mod driver;
pub mod failed_scans;
pub mod fast_path;
mod keywords;
pub mod lexer;
pub mod lookahead;
pub mod machine;
pub mod modes;
#[cfg(feature = "alloc")]
pub mod persistent;
pub mod phrases;
mod runs;
pub mod source;
pub mod stack;
pub mod storage;
pub mod tables;
pub mod token;
