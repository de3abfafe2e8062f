//! Tokens that recovery can look ahead in, from text or from a stream.

use crate::engine::driver::Machine;
use crate::engine::lexer::{Lexer, Match};
use crate::engine::{END, Span};
use crate::error::{ErrorKind, Locator, ParseError};
use crate::grammar::Grammar;
use crate::text::Surroundings;
use crate::tokens::Opened;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// Says whether a contextual terminal can be shifted.
pub type CanShift<'a> = &'a dyn Fn(usize) -> bool;

/// A place ahead in a source. The next token's is 0, and [`Source::take`] voids all others.
pub type Cursor = usize;

pub trait Source<G: Grammar> {
    /// What a token carries.
    type Token;

    /// The next token.
    fn peek(&mut self, can_shift: CanShift<'_>) -> Match;
    /// The token at `cursor`, and the cursor after it.
    fn look(&mut self, cursor: Cursor, can_shift: CanShift<'_>) -> (Match, Cursor);
    /// Consumes `token`, which was seen to be next.
    fn take(&mut self, token: Match) -> Option<Self::Token>;
    /// The cursor for `cursor` once `terminal` is inserted there, which may change the lexer's mode.
    fn look_past_insertion(&mut self, cursor: Cursor, _terminal: usize) -> Cursor {
        cursor
    }
    /// Takes note that `terminal` is inserted before the next token.
    fn insert(&mut self, _terminal: usize) {}
    /// Adds what the source knows to an error.
    fn complete(&mut self, error: ParseError<G>, machine: &Machine<G::Storage>) -> ParseError<G>;
}

/// Text. What a contextual token is depends on the stack, so the places ahead form a tree.
pub struct TextSource<'input, G: Grammar, F, K> {
    input: &'input G::Input,
    lexer: Lexer<G::Storage>,
    places: Vec<Place<G>>,
    locator: Locator,
    carried: F,
    skipped: K,
}

struct Place<G: Grammar> {
    lexer: Lexer<G::Storage>,
    readings: Vec<Reading>,
    /// The same place in other modes, by the switch that leads there.
    switched: Vec<(usize, Cursor)>,
}

/// A token that was found at a place.
struct Reading {
    /// Whether each contextual terminal that the lexer asked about could be shifted.
    answers: Vec<(usize, bool)>,
    token: Match,
    next: Cursor,
}

impl<'input, G: Grammar, F, K> TextSource<'input, G, F, K> {
    /// `carried` makes what a token carries, and `skipped` hears of skipped text.
    pub fn new<T>(input: &'input G::Input, limit: usize, carried: F, skipped: K) -> Self
    where
        F: Fn(Span) -> T,
        K: FnMut(Span),
    {
        let lexer = Lexer::new(G::LEXER, input.as_ref(), limit);
        Self { input, lexer, places: Vec::new(), locator: Locator::default(), carried, skipped }
    }

    fn begin_looking(&mut self) {
        if self.places.is_empty() {
            self.add_place(self.lexer.clone());
        }
    }

    fn add_place(&mut self, lexer: Lexer<G::Storage>) -> Cursor {
        self.places.push(Place { lexer, readings: Vec::new(), switched: Vec::new() });
        self.places.len() - 1
    }
}

#[inline(never)]
fn peek<G: Grammar>(
    lexer: &mut Lexer<G::Storage>,
    input: &G::Input,
    can_shift: &mut dyn FnMut(usize) -> bool,
    skipped: &mut dyn FnMut(Span),
) -> Match {
    lexer.peek(G::LEXER, input.as_ref(), &mut Surroundings::<G, _, _> { input, can_shift, skipped })
}

impl<G: Grammar, T, F: Fn(Span) -> T, K: FnMut(Span)> Source<G> for TextSource<'_, G, F, K> {
    type Token = T;

    fn peek(&mut self, mut can_shift: CanShift<'_>) -> Match {
        self.places.clear();
        peek::<G>(&mut self.lexer, self.input, &mut can_shift, &mut self.skipped)
    }

    fn look(&mut self, cursor: Cursor, can_shift: CanShift<'_>) -> (Match, Cursor) {
        self.begin_looking();
        let place = &self.places[cursor];
        let holds =
            |answers: &[(usize, bool)]| answers.iter().all(|&(it, answer)| can_shift(it) == answer);
        if let Some(reading) = place.readings.iter().find(|reading| holds(&reading.answers)) {
            return (reading.token, reading.next);
        }
        let (mut lexer, mut answers) = (place.lexer.clone(), Vec::new());
        let mut ask = |terminal| {
            let answer = (terminal, can_shift(terminal));
            if !answers.contains(&answer) {
                answers.push(answer);
            }
            answer.1
        };
        let token = peek::<G>(&mut lexer, self.input, &mut ask, &mut |_| {});
        let known = place
            .readings
            .iter()
            .find(|reading| reading.token == token)
            .map(|reading| reading.next);
        let next = known.unwrap_or_else(|| {
            lexer.advance(G::LEXER, token);
            self.add_place(lexer)
        });
        self.places[cursor].readings.push(Reading { answers, token, next });
        (token, next)
    }

    fn take(&mut self, token: Match) -> Option<T> {
        self.places.clear();
        if self.lexer.position != token.span.start {
            // It was seen from afar, and the skipped text before it may switch modes.
            peek::<G>(
                &mut self.lexer,
                self.input,
                &mut |it| it == token.terminal,
                &mut self.skipped,
            );
        }
        self.lexer.advance(G::LEXER, token);
        Some((self.carried)(token.span))
    }

    fn look_past_insertion(&mut self, cursor: Cursor, terminal: usize) -> Cursor {
        let switch = G::LEXER.switch_of(terminal);
        if switch == 0 {
            return cursor;
        }
        self.begin_looking();
        if let Some(&(_, known)) = self.places[cursor].switched.iter().find(|it| it.0 == switch) {
            return known;
        }
        let mut lexer = self.places[cursor].lexer.clone();
        lexer.switch(switch);
        let next = self.add_place(lexer);
        self.places[cursor].switched.push((switch, next));
        next
    }

    fn insert(&mut self, terminal: usize) {
        self.places.clear();
        self.lexer.switch(G::LEXER.switch_of(terminal));
    }

    fn complete(&mut self, error: ParseError<G>, _: &Machine<G::Storage>) -> ParseError<G> {
        error.located(self.input, &mut self.locator)
    }
}

/// A stream, with a queue of the items that were looked at.
pub struct StreamSource<G: Grammar, T, I> {
    items: core::iter::Fuse<I>,
    queue: VecDeque<Opened<G, T>>,
    /// The end of the last item read.
    end: usize,
}

impl<G: Grammar, T, I: Iterator<Item = Opened<G, T>>> StreamSource<G, T, I> {
    pub fn new(items: I) -> Self {
        Self { items: items.fuse(), queue: VecDeque::new(), end: 0 }
    }
}

impl<G: Grammar, T, I: Iterator<Item = Opened<G, T>>> Source<G> for StreamSource<G, T, I> {
    type Token = T;

    fn peek(&mut self, can_shift: CanShift<'_>) -> Match {
        self.look(0, can_shift).0
    }

    fn look(&mut self, cursor: Cursor, _: CanShift<'_>) -> (Match, Cursor) {
        let newest = cursor == self.queue.len();
        if newest {
            self.queue.extend(self.items.next());
        }
        let token = match self.queue.get(cursor) {
            None => return (Match::new(END, Span::empty(self.end)), cursor),
            Some(Ok((terminal, _, span))) => Match::new(*terminal, *span),
            Some(Err(error)) if error.kind() == ErrorKind::TooDeep => {
                Match::new(Match::TOO_DEEP, error.span().into())
            }
            Some(Err(error)) => Match::new(Match::INVALID, error.span().into()),
        };
        if newest {
            self.end = token.span.end;
        }
        (token, cursor + 1)
    }

    fn take(&mut self, _: Match) -> Option<T> {
        self.queue.pop_front()?.ok().map(|(_, token, _)| token)
    }

    /// The stream's own error may know its line and column.
    fn complete(
        &mut self,
        mut error: ParseError<G>,
        machine: &Machine<G::Storage>,
    ) -> ParseError<G> {
        if let Some(Err(own)) = self.queue.front_mut()
            && own.kind() == error.kind()
        {
            core::mem::swap(own, &mut error);
            return error.expecting(machine);
        }
        error
    }
}
