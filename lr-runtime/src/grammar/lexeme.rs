//! Tokens as users see them.

use crate::generated::terminal::Terminal;
use crate::input::Input;
use crate::token::Span;
use core::ops::Range;

/// A token with its text and its place.
#[derive(Debug, PartialEq, Eq)]
pub struct Lexeme<'input, I: Input + ?Sized = str> {
    terminal: Terminal,
    text: &'input I,
    span: Span,
}

impl<'input, I: Input + ?Sized> Lexeme<'input, I> {
    /// A token of the kind `terminal`. Its value is made from `text` when it is shifted.
    pub fn new(terminal: Terminal, text: &'input I, span: Range<usize>) -> Self {
        Self { terminal, text, span: span.into() }
    }

    /// Its kind.
    pub fn terminal(&self) -> Terminal {
        self.terminal
    }

    /// Its text.
    pub fn text(&self) -> &'input I {
        self.text
    }

    /// Its place, in bytes.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }
}

impl<I: Input + ?Sized> Clone for Lexeme<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Input + ?Sized> Copy for Lexeme<'_, I> {}
