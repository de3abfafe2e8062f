//! What every source of tokens can do.

use crate::generated::scan::CanShift;
use crate::lexer::fast_path::FirstByte;
use crate::token::{Lexed, Span, Token};
use lr_driver::{ProductionId, TerminalId};

/// Text or a stream.
///
/// A parser calls `next_token`, which moves the state up to a token, and then `shift`, which moves
/// it over that token.
pub trait Source {
    /// A place in the source, with all that decides the tokens after it. It is cheap to copy.
    type State: Clone + PartialEq;
    /// What `prefetch` reads: the bytes of a text, and otherwise nothing.
    type Bytes: Copy + Default;

    /// Whether `next_token` always gives the token that `prefetch` has found.
    const PREFETCH_IS_FINAL: bool = true;
    /// Whether it is given its tokens one at a time.
    const IS_PUSHED: bool = false;
    /// Whether `reduce` does anything.
    const OBSERVES_RULES: bool = false;

    /// What is to be passed to `prefetch` and `byte_after`.
    #[inline]
    fn bytes(&self) -> Self::Bytes {
        Self::Bytes::default()
    }

    /// The next token, if it can be found without asking the parser or running the user's code. So
    /// it can be called early, right after a shift. Unless it `is_final`, it is only of use to
    /// `next_token`.
    ///
    /// `first` is what `byte_after` has said of the token before, if the caller has asked.
    #[inline(always)]
    fn prefetch(
        _: Self::Bytes,
        _state: &mut Self::State,
        _first: Option<FirstByte>,
    ) -> Option<Token> {
        None
    }

    /// Whether `next_token` would give this `token` from `prefetch` as it is, and do nothing else.
    #[inline(always)]
    fn is_final(_: Self::Bytes, _state: &Self::State, _token: Token) -> bool {
        Self::PREFETCH_IS_FINAL
    }

    /// Begins the work of `prefetch` a token early, for the place after `token`.
    #[inline]
    fn byte_after(_: Self::Bytes, _token: Token) -> FirstByte {
        FirstByte::none(0)
    }

    /// Moves `state` up to the next token, and gives that. `prefetched` is what `prefetch` has given
    /// at this place, or `None`.
    fn next_token(
        &mut self,
        state: &mut Self::State,
        prefetched: Option<Token>,
        can_shift: CanShift<'_>,
    ) -> Lexed;

    /// The token that the patterns would have matched instead, under this `can_shift`.
    #[cfg(feature = "alloc")]
    fn other_candidate(&mut self, _state: &Self::State, _can_shift: CanShift<'_>) -> Option<Token> {
        None
    }

    /// Whether the token after `state` has arrived. Only a push parser ever waits for one.
    #[inline]
    fn has_token(&self, _state: &Self::State) -> bool {
        true
    }

    /// Moves `state` over `token`, which the parser has taken.
    fn shift(&self, state: &mut Self::State, token: Token);

    /// Whether a reduction by `production` can change a state.
    #[cfg(feature = "alloc")]
    fn observes(&self, _production: ProductionId) -> bool {
        false
    }

    /// Tells `state` that the text from `start` to the last token is reduced by `production`.
    fn reduce(&self, _state: &mut Self::State, _production: ProductionId, _start: usize) {}

    /// How far `state` has come.
    fn progress(&self, state: &Self::State) -> Progress;

    /// The end of the last token before `state` that had text.
    #[inline]
    fn last_end(&self, state: &Self::State) -> usize {
        self.progress(state).offset
    }

    /// The place that users know the span of one of its tokens by.
    #[inline]
    fn place(&self, span: Span) -> Span {
        span
    }

    /// The place, as users know it, of the token of this kind that starts at `start`.
    fn token_at(&self, _terminal: TerminalId, _start: usize) -> Option<Span> {
        None
    }
}

/// Orders the places of a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Progress {
    /// The position of what is not yet consumed.
    pub offset: usize,
    /// The tokens without text since the last that had any.
    pub empty_tokens: u32,
}

impl Progress {
    /// That of a source whose tokens all have text.
    #[inline]
    pub fn at(offset: usize) -> Self {
        Self { offset, empty_tokens: 0 }
    }
}

/// Where a parser cannot go on.
#[derive(Clone, Copy)]
pub struct DeadEnd {
    /// What it has met.
    pub lexed: Lexed,
    /// The limit, if that is what stopped it.
    pub limit: Option<Limit>,
}

/// A limit that a parser has met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// That on the depth of the stack.
    Depth,
    /// That on the work at a fork.
    #[cfg(feature = "alloc")]
    Work,
}
