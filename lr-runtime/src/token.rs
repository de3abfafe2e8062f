//! What a lexer gives to a parser: a terminal at a place, or the reason why there is none.

use core::ops::Range;
use lr_driver::TerminalId;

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
        let start = if self.start == Self::NO_TOKEN { self.end } else { self.start };
        start..self.end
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
    pub terminal: TerminalId,
    /// Its place.
    pub span: Span,
    /// What it does to the lexer.
    pub(crate) effect: Effect,
}

impl Token {
    /// Stands for a token that is not yet known. In the driver's loop, the tag of an `Option` would
    /// take a register.
    pub(crate) const UNKNOWN: Self = Self::new(TerminalId::new(usize::MAX), Span::empty(0));

    /// The token, unless it is `UNKNOWN`.
    #[inline]
    pub(crate) fn known(self) -> Option<Self> {
        if self.terminal == Self::UNKNOWN.terminal { None } else { Some(self) }
    }

    /// A token that does nothing to the lexer.
    #[inline]
    pub const fn new(terminal: TerminalId, span: Span) -> Self {
        Self { terminal, span, effect: Effect::NONE }
    }

    /// Whether it stands for the end of the input.
    #[inline]
    pub fn is_end(self) -> bool {
        self.terminal == TerminalId::END
    }
}

/// What a match does to the lexer. It is one word, so that a token fits three registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect(u32);

impl Effect {
    pub const NONE: Self = Self(0);

    const FORKS: u32 = 1 << 31;

    /// A change of modes, in the bits that `lr_core::pack::lexer` writes.
    #[inline]
    pub fn of_switch(bits: usize) -> Self {
        Self(bits as u32)
    }

    #[inline]
    pub fn with_fork(self, forks: bool) -> Self {
        if forks { Self(self.0 | Self::FORKS) } else { self }
    }

    /// Whether the lexer's next candidate is to be tried too, as `#[fork] contextual` asks.
    #[inline]
    pub fn forks(self) -> bool {
        self.0 & Self::FORKS != 0
    }

    /// Whether it leaves the current mode.
    #[inline]
    pub fn pops(self) -> bool {
        self.0 & 1 != 0
    }

    /// Whether the input may not end in the mode that it enters.
    #[inline]
    pub fn must_close(self) -> bool {
        self.0 & 2 != 0
    }

    /// The number of the mode that it enters.
    #[inline]
    pub fn pushes(self) -> Option<u32> {
        ((self.0 & !Self::FORKS) >> 2).checked_sub(1)
    }

    /// Whether it makes the stack of modes deeper.
    #[inline]
    pub fn nests(self) -> bool {
        self.pushes().is_some() && !self.pops()
    }
}

/// Text that is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LexicalError {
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
    /// This terminal begins here and breaks off. For a skip it is `END`.
    Unfinished(TerminalId),
    /// The scan hook of this terminal found no end. For a skip it is `END`.
    Hook(TerminalId),
    /// The input ends inside the mode with this number, which skipped text entered.
    OpenMode(u32),
    /// The token would enter a mode, and the stack of modes is full.
    TooDeep,
    /// A scanner refused the text, or gave an answer that cannot be used.
    Message(&'static str),
}

/// The next token, or why there is none.
pub type Lexed = Result<Token, LexicalError>;

/// The place of a token or of a lexical error.
#[inline]
pub const fn span_of(lexed: Lexed) -> Span {
    match lexed {
        Ok(Token { span, .. }) | Err(LexicalError { span, .. }) => span,
    }
}
