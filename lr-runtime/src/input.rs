//! The two kinds of input.

use crate::token::Span;
use core::fmt::Debug;
use core::hash::Hash;
use core::ops::Range;
use lr_driver::corrupt;

pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// What a grammar reads: `str` or `[u8]`. No other type can implement it.
pub trait Input: Sealed + AsRef<[u8]> + Debug + Eq + Hash + Sync + 'static {}

impl Input for str {}
impl Input for [u8] {}

pub trait Sealed: 'static {
    const IS_TEXT: bool;
    /// The part in `range`, unless that is out of bounds or splits a character.
    fn part(&self, range: Range<usize>) -> Option<&Self>;
    /// `bytes`, which are the text of a literal.
    fn of_literal(bytes: &[u8]) -> &Self;
    /// `String` or `Vec<u8>`.
    #[cfg(feature = "alloc")]
    type Owned: core::borrow::Borrow<Self> + Clone + Send + Sync;
    /// Puts `new` in place of `range`, which is a part of `text`.
    #[cfg(feature = "alloc")]
    fn splice(text: &mut Self::Owned, range: Range<usize>, new: &Self);
}

impl Sealed for str {
    const IS_TEXT: bool = true;

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    fn of_literal(bytes: &[u8]) -> &Self {
        core::str::from_utf8(bytes).unwrap_or_default()
    }

    #[cfg(feature = "alloc")]
    type Owned = alloc::string::String;

    #[cfg(feature = "alloc")]
    #[inline]
    fn splice(text: &mut Self::Owned, range: Range<usize>, new: &Self) {
        text.replace_range(range, new);
    }
}

impl Sealed for [u8] {
    const IS_TEXT: bool = false;

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    fn of_literal(bytes: &[u8]) -> &Self {
        bytes
    }

    #[cfg(feature = "alloc")]
    type Owned = alloc::vec::Vec<u8>;

    #[cfg(feature = "alloc")]
    #[inline]
    fn splice(text: &mut Self::Owned, range: Range<usize>, new: &Self) {
        text.splice(range, new.iter().copied());
    }
}

/// The text of `span`, which a lexer found in `input`.
#[inline(always)]
pub fn text_of<I: Input + ?Sized>(input: &I, span: Span) -> &I {
    input.part(span.start..span.end).unwrap_or_else(|| corrupt())
}
