//! Reads and writes grammars: `grammar!`, yacc, LALRPOP, EBNF and textbook notation.
//!
//! **This library is internal.** It serves the `lr` command. Without the feature `grammars` it only
//! decodes files, draws snippets and writes to pipes, which is all that the `logical` command needs.

pub mod decode;
pub mod pipe;
pub mod snippet;

#[cfg(feature = "grammars")]
pub mod converted;
#[cfg(feature = "grammars")]
pub mod ebnf;
#[cfg(feature = "grammars")]
pub mod error;
#[cfg(feature = "grammars")]
pub mod file;
#[cfg(feature = "grammars")]
pub mod format;
#[cfg(feature = "grammars")]
pub mod lalrpop;
#[cfg(feature = "grammars")]
pub mod load;
#[cfg(feature = "grammars")]
pub mod message;
#[cfg(feature = "grammars")]
pub mod names;
#[cfg(feature = "grammars")]
pub mod read;
#[cfg(feature = "grammars")]
pub mod sources;
#[cfg(feature = "grammars")]
pub mod subject;
#[cfg(feature = "grammars")]
pub mod write;
