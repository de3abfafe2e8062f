//! A stream of tokens as a source that can be read again.
//!
//! Its items may give any places at all, in any order. So inside the parser the span of an item is its
//! number, and [`Source::place`] turns that back into what the user gave.

use super::editable::Editable;
use crate::error::{ErrorKind, ParseError};
use crate::grammar::traits::Grammar;
use crate::locate::Locator;
use crate::source::{CanShift, Progress, Source};
use crate::token::{Cause, Lexed, LexicalError, Span, Token};
use crate::ways::tokens::Opened;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::iter::Fuse;
use lr_driver::TerminalId;

/// The items of `I`, whose tokens carry a `T`. A place in it is the number of the next item.
pub struct Stream<G: Grammar, T, I> {
    items: Fuse<I>,
    /// The items that have been read.
    read: Vec<StreamEntry>,
    /// What the last of them carry, or their own errors.
    payloads: VecDeque<Result<T, ParseError<G>>>,
}

#[derive(Clone, Copy)]
struct StreamEntry {
    terminal: Result<TerminalId, Cause>,
    place: Span,
}

impl<G: Grammar, T, I: Iterator<Item = Opened<G, T>>> Stream<G, T, I> {
    pub fn new(items: I) -> Self {
        Self { items: items.fuse(), read: Vec::new(), payloads: VecDeque::new() }
    }

    /// What the token at `span` carries. All that those before it carry is dropped.
    pub fn payload(&mut self, span: Span) -> Option<T> {
        self.payloads.drain(..span.start - self.first_with_payload());
        self.payloads.pop_front()?.ok()
    }

    fn first_with_payload(&self) -> usize {
        self.read.len() - self.payloads.len()
    }

    fn read_one(&mut self) {
        let Some(opened) = self.items.next() else { return };
        self.read.push(match &opened {
            Ok(it) => StreamEntry { terminal: Ok(it.token.terminal), place: it.token.span },
            Err(error) => {
                let cause = if error.kind() == ErrorKind::TooDeep {
                    Cause::TooDeep
                } else {
                    Cause::NoMatch
                };
                StreamEntry { terminal: Err(cause), place: error.span().into() }
            }
        });
        self.payloads.push_back(opened.map(|it| it.payload));
    }
}

impl<G: Grammar, T, I: Iterator<Item = Opened<G, T>>> Source for Stream<G, T, I> {
    type State = usize;
    type Bytes = ();

    fn next_token(&mut self, &mut number: &mut usize, _: Option<Token>, _: CanShift<'_>) -> Lexed {
        if number == self.read.len() {
            self.read_one();
        }
        let span = Span { start: number, end: number + 1 };
        match self.read.get(number).map(|it| it.terminal) {
            Some(Ok(terminal)) => Ok(Token::new(terminal, span)),
            Some(Err(cause)) => Err(LexicalError { cause, span }),
            None => Ok(Token::new(TerminalId::END, Span::empty(number))),
        }
    }

    fn shift(&self, number: &mut usize, _: Token) {
        *number += 1;
    }

    fn progress(&self, &number: &usize) -> Progress {
        Progress::at(number)
    }

    fn place(&self, span: Span) -> Span {
        let end = span.end.checked_sub(1).map_or(0, |last| self.read[last].place.end);
        let start = if span.is_empty() { end } else { self.read[span.start].place.start };
        Span { start, end }
    }

    fn token_at(&self, _: TerminalId, number: usize) -> Option<Span> {
        self.read.get(number).map(|item| item.place)
    }
}

impl<G: Grammar, T, I: Iterator<Item = Opened<G, T>>> Editable<G> for Stream<G, T, I> {
    const CHECKPOINT_DISTANCE: usize = 96;
    const WINDOW: usize = 32;

    fn delete(&self, number: &mut usize, _: Lexed) {
        *number += 1;
    }

    fn moved(number: &usize, distance: usize) -> usize {
        number.wrapping_add(distance)
    }

    /// The stream's own error may know its line and column.
    fn complete(&mut self, error: ParseError<G>, _: &mut Locator) -> ParseError<G> {
        let span = Span::from(error.span());
        let mut error = error.moved(self.place(span));
        let own =
            span.start.checked_sub(self.first_with_payload()).and_then(|it| self.payloads.get(it));
        if let Some(Err(own)) = own.filter(|_| error.found().is_none()) {
            error.locate_as(own);
        }
        error
    }
}
