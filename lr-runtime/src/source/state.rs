//! A place in a text, with all that decides the tokens after it.

use crate::generated::grammar::Generated;
use crate::lexer::general::{Lexer, Position};
use crate::token::{Lexed, Span, span_of};
use lr_driver::TerminalId;

/// The state of a [`Text`](super::Text). Two that are equal give the same tokens from there on.
pub struct TextState<G: Generated> {
    /// The offset and the open modes.
    pub position: Position<G::Modes>,
    /// What it remembers only saves time, so it is not compared.
    pub lexer: Lexer<G::Storage>,
    /// The end of the last token that had text. It is kept for a scanner, and for a text that resumes.
    pub last_end: usize,
    /// The user's scanner. The fields below matter only if there is one.
    pub scanner: G::ScannerState,
    /// The last terminal, or `END` at the start.
    pub(super) previous: TerminalId,
    /// The tokens without text since `last_end`.
    pub(super) empty_tokens: u32,
    /// An answer that was just left out. It does not count if the scanner gives it again.
    pub(super) deleted: Option<EmptyAnswer>,
}

/// A scanner's answer that covers no text, so that leaving it out does not move the lexer.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum EmptyAnswer {
    Token(TerminalId),
    Error,
}

impl EmptyAnswer {
    #[inline]
    pub fn of(lexed: Lexed) -> Option<Self> {
        let answer = lexed.map_or(Self::Error, |token| Self::Token(token.terminal));
        span_of(lexed).is_empty().then_some(answer)
    }
}

impl<G: Generated> TextState<G> {
    /// The start of `input`, from which on `limit` modes may be open.
    #[inline]
    pub fn new(input: &G::Text, scanner: G::ScannerState, limit: usize) -> Self {
        let position = Position::start(G::lexer_tables(), input.as_ref());
        Self {
            last_end: position.offset,
            position,
            lexer: Lexer::new(limit),
            scanner,
            previous: TerminalId::END,
            empty_tokens: 0,
            deleted: None,
        }
    }

    /// Moves over the text of a token or of a lexical error.
    #[inline(always)]
    pub(super) fn consume(&mut self, span: Span) {
        if G::HAS_SCANNER {
            if span.is_empty() {
                self.empty_tokens += 1;
                return;
            }
            self.empty_tokens = 0;
        }
        self.position.offset = span.end;
        self.last_end = span.end;
    }

    /// The same place in a text that has moved by `distance`, which wraps around. The lexer forgets
    /// what it has remembered.
    #[cfg(feature = "alloc")]
    pub fn moved(&self, distance: usize) -> Self {
        let mut position = self.position.clone();
        position.offset = position.offset.wrapping_add(distance);
        Self {
            position,
            lexer: Lexer::new(self.lexer.limit),
            last_end: self.last_end.wrapping_add(distance),
            scanner: self.scanner.clone(),
            ..*self
        }
    }
}

impl<G: Generated> Clone for TextState<G> {
    fn clone(&self) -> Self {
        Self {
            position: self.position.clone(),
            lexer: self.lexer.clone(),
            scanner: self.scanner.clone(),
            ..*self
        }
    }
}

impl<G: Generated> PartialEq for TextState<G> {
    fn eq(&self, other: &Self) -> bool {
        self.position == other.position
            && self.last_end == other.last_end
            && self.previous == other.previous
            && self.empty_tokens == other.empty_tokens
            && self.deleted == other.deleted
            && self.scanner == other.scanner
    }
}
