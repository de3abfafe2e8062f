//! Finds the skipped text of a parse again, from the gaps between its tokens.

use super::kind::PackedKind;
use crate::event::Event;
use crate::grammar::traits::Grammar;
use crate::lexer::general::{Lexer, Position, is_skip};
use crate::lexer::modes::Modes;
use crate::source::Text;
use crate::token::Span;
use alloc::vec::Vec;

/// What lies between the leaves of a stretch of input.
pub struct Trivia<'a, G: Grammar> {
    input: &'a G::Input,
    /// The skipped text that has not been asked for yet.
    skipped: Vec<Span>,
    lexer: Lexer<G::Storage>,
    /// The start of the stretch, if each gap is only skipped text in the mode of that place. Then
    /// a gap is lexed when it is asked for.
    start: Option<Position<G::Modes>>,
}

impl<'a, G: Grammar> Trivia<'a, G> {
    fn new(input: &'a G::Input) -> Self {
        Self { input, skipped: Vec::new(), lexer: Lexer::new(usize::MAX), start: None }
    }

    /// For the `span` of `input` that was parsed as `events` say. The lexer began it `at` there.
    pub fn of_text(
        input: &'a G::Input,
        span: Span,
        mut at: Position<G::Modes>,
        events: impl Iterator<Item = Event>,
        is_repaired: bool,
    ) -> Self {
        let mut trivia = Self::new(input);
        if at.offset > span.start {
            trivia.skipped.push(Span { end: at.offset, ..span });
        } else if !is_repaired && G::mode_names().is_empty() {
            return Self { start: Some(at), ..trivia };
        }
        // An event without text waits for the next one that has some, which bounds the skipped text.
        let mut waiting = Vec::new();
        let last = Event::Delete(Span::empty(span.end));
        let mut events = events.filter(|event| event.span().is_some()).chain([last]).peekable();
        while let Some(event) = events.next() {
            waiting.push(event);
            let Some(span) = event.span().filter(|it| !it.is_empty() || events.peek().is_none())
            else {
                continue;
            };
            for event in waiting.drain(..) {
                // The lexer skips before all that it scans, in the mode of that moment.
                if !matches!(event, Event::Insert(_, place) if place.is_empty()) {
                    trivia.skip(&mut at, span.start);
                }
                if let Event::Shift(terminal, _) | Event::Insert(terminal, _) = event {
                    at.modes.switch(G::auxiliary_tables().switch(terminal));
                }
            }
            at.offset = at.offset.max(span.end);
        }
        trivia
    }

    /// For a stream, whose gaps are not lexed.
    pub fn between_tokens(input: &'a G::Input, events: impl Iterator<Item = Event>) -> Self {
        let (mut trivia, mut start) = (Self::new(input), 0);
        for span in events.filter_map(Event::span).chain([Span::empty(input.as_ref().len())]) {
            trivia.skipped.extend((start < span.start).then_some(Span { start, end: span.start }));
            start = start.max(span.end);
        }
        trivia
    }

    /// Takes note of each match of a skip from `at` up to `end`.
    fn skip(&mut self, at: &mut Position<G::Modes>, end: usize) {
        // Where a skip won, it also wins if no contextual token can be shifted.
        let mut text = Text::<G>::new(self.input);
        let mut host = text.host(&|_| false);
        let input = self.input.as_ref();
        while at.offset < end {
            let found = match G::fast_path_tables().blanks(input, at.offset) {
                Some(end) if at.is_ordinary(G::lexer_tables(), input) => {
                    Span { start: core::mem::replace(&mut at.offset, end), end }
                }
                _ => match self.lexer.one_match(G::lexer_tables(), input, at, &mut host) {
                    Ok(found) if is_skip(found) && found.span.end <= end => {
                        at.advance(found);
                        found.span
                    }
                    _ => return,
                },
            };
            self.skipped.push(found);
        }
    }

    /// Whether `gap` is known at a glance to be empty or one match of a skip.
    #[inline(always)]
    pub fn is_at_most_one_skip(&self, gap: Span) -> bool {
        self.start.is_some()
            && (gap.end - gap.start <= 1
                || G::fast_path_tables().are_blanks(self.input.as_ref(), gap))
    }

    /// Gives the kind and the start of each leaf in `gap`, last first. Gaps are asked for last
    /// first too. What the lexer did not skip, recovery passed over.
    pub fn leaves(&mut self, gap: Span, mut leaf: impl FnMut(PackedKind, usize)) {
        if let Some(mut at) = self.start.clone() {
            (at.offset, self.lexer) = (gap.start, Lexer::new(usize::MAX));
            self.skip(&mut at, gap.end);
        }
        let mut end = gap.end;
        while let Some(span) = self.skipped.pop_if(|it| it.start >= gap.start) {
            if span.end < end {
                leaf(PackedKind::ERROR, span.end);
            }
            if span.start < end {
                leaf(PackedKind::SKIPPED, span.start);
                end = span.start;
            }
        }
        if gap.start < end {
            leaf(PackedKind::ERROR, gap.start);
        }
    }
}
