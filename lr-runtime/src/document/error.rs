//! The ways in which an edit can be refused. Both are found before anything is changed.

use core::fmt;
use core::ops::Range;

/// Why [`Document::edit`](crate::Document::edit) changed nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// This range runs backwards, splits a character or goes past the end of the text.
    BadRange(Range<usize>),
    /// The text would have 4 GiB or more.
    TooLong,
}

impl fmt::Display for EditError {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadRange(range) => {
                write!(formatter, "the bytes {range:?} are not a part of the text")
            }
            Self::TooLong => formatter.write_str("the text would be too long: the limit is 4 GiB"),
        }
    }
}

impl core::error::Error for EditError {}
