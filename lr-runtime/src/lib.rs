//! The runtime of the parsers that `lr_macro::grammar!` makes.
//!
//! A grammar's entry, such as `Calc::expr()`, returns a [`Parser`]; start there. Failures are
//! [`ParseError`]s, and the [`Grammar`] trait gives the lexer alone.
//!
//! The crate is `no_std`, and has no `unsafe` code and by default no dependencies.
//!
//! | Feature | Gives |
//! |---|---|
//! | `alloc` (default) | growable stacks, lists, recovery, trees and traces; without it a grammar needs `#[capacity]` |
//! | `miette` | `miette::Diagnostic` for [`ParseError`] |

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

// Each layer stands on those before it.
mod engine;

mod grammar;

mod error;

#[cfg(feature = "alloc")]
mod forks;

mod parse;

#[cfg(feature = "alloc")]
mod recover;

#[cfg(feature = "alloc")]
mod owned;
#[cfg(feature = "alloc")]
mod trace;
#[cfg(feature = "alloc")]
mod tree;
#[cfg(feature = "alloc")]
mod typed;

#[cfg(feature = "alloc")]
mod document;

pub use error::{ErrorKind, ParseError};
pub use grammar::input::Input;
pub use grammar::lexeme::Lexeme;
pub use grammar::scan::Scan;
pub use grammar::scanner::{Cursor, Scanner};
pub use grammar::terminal::Terminal;
pub use grammar::traits::{Grammar, Tokens};
pub use parse::parser::Parser;
pub use parse::push::PushParser;
pub use parse::stream::StreamItem;
#[cfg(feature = "alloc")]
pub use {
    document::{Document, EditError},
    error::Repair,
    owned::{Rejection, Skipped, Unexpected},
    recover::Recovered,
    trace::{Step, StepAction, Trace},
    tree::{kind::NodeKind, node::Node, whole::Tree},
};

#[doc(hidden)]
pub mod __private;
