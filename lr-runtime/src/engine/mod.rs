//! The one LR driver and the one lexer, over tables that they are handed.
//!
//! Nothing here knows a grammar's types. Generated parsers pass constant tables, and inlining
//! then folds away integer widths and unused features; the `lr` command passes tables that it has
//! just built.

pub mod auxiliary;
pub mod driver;
mod failed_scans;
pub mod fast_path;
mod keywords;
pub mod lexer;
pub mod stack;
pub mod storage;
pub mod tables;

/// A range of bytes that is `Copy`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl Span {
    /// Stands for `start` in a span that covers no token.
    pub(crate) const NO_TOKEN: usize = usize::MAX;

    #[inline]
    pub(crate) const fn empty(at: usize) -> Self {
        Self { start: at, end: at }
    }

    /// The span as users see it.
    #[inline]
    pub const fn range(self) -> core::ops::Range<usize> {
        (if self.start == Self::NO_TOKEN { self.end } else { self.start })..self.end
    }
}

impl From<core::ops::Range<usize>> for Span {
    #[inline]
    fn from(range: core::ops::Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

/// The terminal that ends the input.
pub const END: usize = 0;
