//! The small values by which nodes refer to the source and to each other.

use std::num::NonZeroU32;
use std::ops::Range;

/// A range of bytes in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The same, to slice the source with.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The scanner refuses a source whose offsets would not fit.
impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }
}

/// A name in NFKC, or the value of a string: `&module[text]` is a `&str`. A lone surrogate, which
/// a `str` cannot hold, is U+FFFD.
#[derive(Clone, Copy, Debug)]
pub struct Text(pub(crate) Origin);

/// The value of a bytes literal: `&module[bytes]` is a `&[u8]`.
#[derive(Clone, Copy, Debug)]
pub struct Bytes(pub(crate) Origin);

/// Most text stands in the source just as it is, and is not copied.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin {
    Source(Span),
    Decoded(u32),
}

/// An integer of more than 64 bits: `module[integer]` is a [`num_bigint::BigUint`].
#[derive(Clone, Copy, Debug)]
pub struct BigInt(pub(crate) u32);

/// Nodes in a row, for [`Module::iter`](super::Module::iter). Each is linked to the next, so a
/// list needs no memory of its own.
#[derive(Clone, Copy, Debug)]
pub struct List<I> {
    pub(crate) first: Option<I>,
    pub(crate) last: Option<I>,
}

impl<I: Copy> List<I> {
    pub(crate) fn of(only: I) -> Self {
        Self { first: Some(only), last: Some(only) }
    }

    /// Whether it has no nodes.
    pub fn is_empty(self) -> bool {
        self.first.is_none()
    }
}

impl<I> Default for List<I> {
    fn default() -> Self {
        Self { first: None, last: None }
    }
}

macro_rules! ids {
    ($($id:ident: $node:ident,)*) => {$(
        #[doc = concat!("`module[id]` is its `", stringify!($node), "`.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $id(pub(super) NonZeroU32);
    )*};
}

ids! {
    AliasId: Alias,
    ComparisonId: Comparison,
    ComprehensionId: Comprehension,
    DictItemId: DictItem,
    ExceptHandlerId: ExceptHandler,
    ExprId: Expr,
    KeywordId: Keyword,
    KeywordPatternId: KeywordPattern,
    KeyPatternId: KeyPattern,
    MatchCaseId: MatchCase,
    ParameterId: Parameter,
    PatternId: Pattern,
    StmtId: Stmt,
    TypeParamId: TypeParam,
    WithItemId: WithItem,
}
