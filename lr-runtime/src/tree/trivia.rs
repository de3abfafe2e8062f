//! Finds the skipped text of a parse again, from the gaps between its tokens.
//!
//! The parser logs no skipped text, since only a tree needs it. So each gap is lexed once more: in
//! `a /* b */ c`, the gap between the two names has two blanks and a comment, and gives three leaves.
//! Whatever neither the lexer nor a scanner has skipped in a gap is text that recovery passed over.
//!
//! For valid text and a grammar without modes, a gap can be lexed alone, when it is asked for. Otherwise
//! the skipped text is found beforehand, by following the events forwards. Either way, gaps must be
//! asked for last first, and the leaves of a gap cover it exactly.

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
    /// What a scanner has skipped, in order.
    scanner_skips: Vec<Span>,
    /// The lexer's position at the start of the stretch, if gaps are lexed on demand. Each gap then
    /// has only skipped text, in the mode of that position.
    on_demand: Option<Position<G::Modes>>,
}

impl<'a, G: Grammar> Trivia<'a, G> {
    fn new(input: &'a G::Input) -> Self {
        Self {
            input,
            skipped: Vec::new(),
            lexer: Lexer::new(usize::MAX),
            scanner_skips: Vec::new(),
            on_demand: None,
        }
    }

    /// For the `span` of `input` that was parsed as `events` say. `at` is the lexer's
    /// position at its start.
    pub fn of_text(
        input: &'a G::Input,
        span: Span,
        at: Position<G::Modes>,
        events: impl Iterator<Item = Event>,
        scanner_skips: Vec<Span>,
        is_repaired: bool,
    ) -> Self {
        let mut trivia = Self { scanner_skips, ..Self::new(input) };
        if at.offset > span.start {
            // The lexer starts after a byte-order mark.
            trivia.skipped.push(Span { end: at.offset, ..span });
        } else if !is_repaired && G::mode_names().is_empty() {
            return Self { on_demand: Some(at), ..trivia };
        }
        trivia.find_all_skips(at, events, span.end);
        trivia
    }

    /// Takes note of the skipped text among `events`, from `at` up to `end`.
    #[inline]
    fn find_all_skips(
        &mut self,
        mut at: Position<G::Modes>,
        events: impl Iterator<Item = Event>,
        end: usize,
    ) {
        // An event without text waits for the next one that has some, which bounds the skipped text.
        let mut waiting = Vec::new();
        let last = Event::Delete(Span::empty(end));
        let mut events = events.filter(|event| event.span().is_some()).chain([last]).peekable();
        while let Some(event) = events.next() {
            waiting.push(event);
            let Some(span) = event.span().filter(|it| !it.is_empty() || events.peek().is_none())
            else {
                continue;
            };
            for event in waiting.drain(..) {
                // The lexer skipped before each token that it read, in the mode of that moment. It
                // never read a token that recovery made up.
                if !matches!(event, Event::Insert(_, place) if place.is_empty()) {
                    self.find_skips(&mut at, span.start);
                }
                if let Event::Shift(terminal, _) | Event::Insert(terminal, _) = event {
                    at.modes.switch(G::auxiliary_tables().switch(terminal));
                }
            }
            at.offset = at.offset.max(span.end);
        }
    }

    /// For the tokens of another lexer. Each gap counts as one skipped leaf.
    pub fn between_tokens(input: &'a G::Input, events: impl Iterator<Item = Event>) -> Self {
        let mut trivia = Self::new(input);
        let mut start = 0;
        for span in events.filter_map(Event::span).chain([Span::empty(input.as_ref().len())]) {
            if start < span.start {
                trivia.skipped.push(Span { start, end: span.start });
            }
            start = start.max(span.end);
        }
        trivia
    }

    /// Takes note of each match of a skip from `at` up to `end`.
    fn find_skips(&mut self, at: &mut Position<G::Modes>, end: usize) {
        // Where a skip won, it also wins if no contextual token can be shifted.
        let mut text = Text::<G>::new(self.input);
        let mut host = text.host(&|_| false);
        let input = self.input.as_ref();
        while at.offset < end {
            if let Some(skip) = self.scanner_skip(Span { start: at.offset, end }) {
                at.offset = skip.end;
                self.skipped.push(skip);
                continue;
            }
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

    /// The longest skip of the scanner that begins `gap` and stays within it.
    #[inline]
    fn scanner_skip(&self, gap: Span) -> Option<Span> {
        let skips = if G::HAS_SCANNER { &self.scanner_skips[..] } else { &[] };
        let count = skips.partition_point(|it| (it.start, it.end) <= (gap.start, gap.end));
        skips[..count].last().copied().filter(|it| it.start == gap.start)
    }

    /// Whether `gap` is known at a glance to be empty or one match of a skip.
    #[inline(always)]
    pub fn is_at_most_one_skip(&self, gap: Span) -> bool {
        self.on_demand.is_some()
            && (gap.end - gap.start <= 1
                || G::fast_path_tables().are_blanks(self.input.as_ref(), gap))
    }

    /// Calls `leaf` with the kind and the start of each leaf in `gap`, last first.
    pub fn leaves(&mut self, gap: Span, mut leaf: impl FnMut(PackedKind, usize)) {
        if let Some(mut at) = self.on_demand.clone() {
            at.offset = gap.start;
            self.lexer = Lexer::new(usize::MAX);
            self.find_skips(&mut at, gap.end);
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
