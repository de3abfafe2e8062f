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

mod engine;
mod error;
mod grammar;
mod parser;
mod push;
#[cfg(feature = "alloc")]
mod recover;
mod terminal;
mod text;
mod tokens;
#[cfg(feature = "alloc")]
mod trace;
#[cfg(feature = "alloc")]
mod tree;
mod values;

pub use error::{ErrorKind, ParseError};
pub use grammar::{Grammar, Input};
pub use parser::Parser;
pub use push::PushParser;
pub use terminal::Terminal;
pub use tokens::{Lexeme, StreamItem, Tokens};
#[cfg(feature = "alloc")]
pub use {
    error::Repair,
    recover::Recovered,
    trace::{Step, StepAction, Trace},
    tree::{Node, NodeKind, Tree},
};

/// What generated code and the `lr` command use. **Internal**: it may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::engine::driver::{KnownReduction, Machine, Semantics, Stop, Supply};
    pub use crate::engine::fast_path::{Aligned, FastPath, FastPathTables};
    pub use crate::engine::lexer::{Context, Lexer, Match};
    pub use crate::engine::storage::Fixed;
    pub use crate::engine::tables::{LexerTables, ParserTables};
    pub use crate::engine::{Span, auxiliary::AuxiliaryTables};
    pub use crate::grammar::{Actions, HasLexer, HasOwnTokens, NamedRule, WithoutGenerics};
    pub use crate::parser::parser;
    pub use crate::terminal::terminal;
    pub use crate::values::{FixedValues, Spans, copy_of_parameter, corrupt};
    #[cfg(feature = "alloc")]
    pub use {
        crate::engine::storage::Heap,
        crate::values::{HeapValues, append, list_of},
        alloc::vec::Vec,
    };
}
