//! Where tokens come from, for every way of parsing that takes them one at a time.

use super::token::{Lexed, Span, Token};

/// Says whether the parser can take a terminal next.
pub type CanShift<'a> = &'a dyn Fn(usize) -> bool;

/// Text or a stream. It keeps no place of its own, so it can be read from several at once.
pub trait Source {
    /// A place in the source, with all that decides the tokens after it. It is cheap to copy.
    type State: Clone + PartialEq;

    /// Whether `reduce` does anything.
    const OBSERVES_RULES: bool = false;

    /// Moves `state` up to the next token, and gives that.
    fn scan(&mut self, state: &mut Self::State, can_shift: CanShift<'_>) -> Lexed;

    /// What `scan` would have given, had the patterns been asked with this `can_shift`.
    fn rescan(&mut self, _state: &Self::State, _can_shift: CanShift<'_>) -> Option<Token> {
        None
    }

    /// Moves `state` over `token`, which the parser has taken.
    fn shift(&self, state: &mut Self::State, token: Token);

    /// Whether a reduction by `production` can change a state.
    fn observes(&self, _production: usize) -> bool {
        false
    }

    /// Tells `state` that the text from `start` to the last token is reduced by `production`.
    fn reduce(&self, _state: &mut Self::State, _production: usize, _start: usize) {}

    /// The place, as users know it, of the token of this kind that starts at `start`.
    fn token_at(&self, _terminal: usize, _start: usize) -> Option<Span> {
        None
    }

    /// How far `state` has come.
    fn progress(&self, state: &Self::State) -> Progress;
}

/// Orders the places of a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Progress {
    /// The position of what is not yet consumed.
    pub offset: usize,
    /// The tokens without text since the last that had any.
    pub empty_tokens: u32,
}
