//! The runtime of the parsers that `lr_macro::grammar!` makes.
//!
//! ```
//! lr_macro::grammar! {
//!     grammar Sums;
//!     skip " ";
//!     #[missing(0)]
//!     token NUM -> u32 = digit:r"[0-9]" => digit.parse().unwrap();
//!     pub rule sum -> u32 { total:sum "+" next:NUM => total + next, NUM }
//! }
//!
//! assert_eq!(Sums::sum().parse("1 + 2"), Ok(3));
//!
//! let error = Sums::sum().parse("1 + + 2").unwrap_err();
//! assert_eq!(error.to_string(), r#"1:5: expected NUM, found "+""#);
//!
//! let recovered = Sums::sum().recover("1 + + 2");
//! assert_eq!((recovered.value, recovered.errors.len()), (Some(3), 1));
//! ```
//!
//! A grammar's entry, such as `Sums::sum()`, returns a [`Parser`], which lists every way to parse.
//! Failures are [`ParseError`]s, and the [`Grammar`] trait gives the lexer alone.
//!
//! The crate is `no_std` and has no `unsafe` code. By default it depends only on `lr-driver`, which
//! is the LR algorithm itself.
//!
//! | Feature | Gives |
//! |---|---|
//! | `alloc` (default) | growable stacks, lists, forks, recovery, trees and traces; without it a grammar needs `#[capacity]` |
//! | `miette` | `miette::Diagnostic` for [`ParseError`] |

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

// Each module uses only those above it. docs/architecture.md follows a parse through them.

// Plain data.
#[cfg(feature = "alloc")]
mod shared_stack;

#[cfg(feature = "alloc")]
mod quick_push;

#[cfg(feature = "alloc")]
mod hash_table;

mod storage;

mod token;

mod event;
mod input;
mod locate;

// From bytes to tokens.
mod lexer;

mod generated;

mod source;

mod grammar;

// From tokens to steps.
mod error;

#[cfg(feature = "alloc")]
mod glr;

mod parse;

// From steps to what the user has asked for.
mod ways;

#[cfg(feature = "alloc")]
mod recover;

#[cfg(feature = "alloc")]
mod tree;

#[cfg(feature = "alloc")]
mod document;

mod parser;

pub use error::{ErrorKind, ParseError};
pub use generated::scan::Scan;
pub use generated::terminal::Terminal;
pub use grammar::lexeme::Lexeme;
pub use grammar::scanner::{Cursor, Scanner};
pub use grammar::traits::{Grammar, Tokens};
pub use input::Input;
pub use parser::Parser;
pub use ways::push::PushParser;
pub use ways::tokens::StreamItem;
#[cfg(feature = "alloc")]
pub use {
    document::{Document, EditError},
    error::Repair,
    recover::{Model, Recovered},
    tree::{kind::NodeKind, node::Node, whole::Tree},
    ways::rejection::{Rejection, Skipped, Unexpected},
    ways::trace::{Step, StepAction, Trace},
};

#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod __editor;
#[doc(hidden)]
pub mod __private;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod __workbench;
