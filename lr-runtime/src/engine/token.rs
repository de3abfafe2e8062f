//! What a lexer gives to a parser.

use super::modes::Switch;
use core::ops::Range;

/// The terminal that ends the input.
pub const END: usize = 0;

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

    #[inline]
    pub(crate) const fn is_empty(self) -> bool {
        self.start >= self.end
    }

    /// The span as users see it.
    #[inline]
    pub const fn range(self) -> Range<usize> {
        (if self.start == Self::NO_TOKEN { self.end } else { self.start })..self.end
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

/// A terminal at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// Its kind.
    pub terminal: usize,
    /// Its place.
    pub span: Span,
    /// What it does to the lexer's mode.
    pub(crate) switch: Switch,
    /// Whether the lexer's next candidate is to be tried too, as `#[fork] contextual` asks.
    pub(crate) forks: bool,
}

impl Token {
    /// A token that does nothing to the lexer.
    #[inline(always)]
    pub const fn new(terminal: usize, span: Span) -> Self {
        Self { terminal, span, switch: Switch::NONE, forks: false }
    }
}

/// Text that is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    /// Why not.
    pub cause: Cause,
    /// Its place.
    pub span: Span,
}

/// Why text is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// No pattern matches.
    NoMatch,
    /// This terminal begins here and breaks off. That of a skip is `END`.
    Unfinished(u32),
    /// The scan hook of this terminal found no end. That of a skip is `END`.
    Hook(u32),
    /// The input ends inside this mode, which skipped text entered.
    OpenMode(u32),
    /// The token would enter a mode, and the stack of modes is full.
    TooDeep,
    /// A scanner refused the text, or gave an answer that cannot be used.
    Scanner(&'static str),
}

/// The next token, or why there is none.
pub type Lexed = Result<Token, Fault>;

/// The place of a token or a fault.
pub const fn span_of(lexed: Lexed) -> Span {
    match lexed {
        Ok(Token { span, .. }) | Err(Fault { span, .. }) => span,
    }
}
