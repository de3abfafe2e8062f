//! What recovery did to the input, as edits that a program can show or apply.
//!
//! For `[1 2]` it may be one [`Repair::Insert`] of `","` at offset 2. Every place is one in the
//! original input, whatever edits come before it.

use crate::generated::terminal::{Terminal, bare};
use core::fmt;
use core::ops::Range;

/// One change that recovery made in order to go on; see [`ParseError::repairs`].
///
/// [`ParseError::repairs`]: crate::ParseError::repairs
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A token was supplied.
    #[non_exhaustive]
    Insert {
        /// Its kind.
        terminal: Terminal,
        /// Its place, which is the end of the token before it.
        at: usize,
    },
    /// One token was left out.
    #[non_exhaustive]
    Delete {
        /// Its kind, or `None` for an invalid token.
        terminal: Option<Terminal>,
        /// Its place.
        span: Range<usize>,
    },
    /// A stretch of the input was given up, to an `error` alternative or for lack of any repair.
    #[non_exhaustive]
    Skip {
        /// Its place.
        span: Range<usize>,
    },
}

impl fmt::Display for Repair {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Insert { terminal, .. } => write!(formatter, "missing {terminal}"),
            Self::Delete { terminal: Some(it), span } => {
                let verdict = if span.is_empty() { "ignored" } else { "extra" };
                write!(formatter, "{verdict} {}", bare(it.name()))
            }
            Self::Delete { terminal: None, .. } => formatter.write_str("ignored the invalid token"),
            Self::Skip { span } if span.len() == 1 => formatter.write_str("skipped 1 byte"),
            Self::Skip { span } => write!(formatter, "skipped {} bytes", span.len()),
        }
    }
}
