//! Finds the skipped text of a parse again, from the gaps between its tokens.

use crate::engine::lexer::{Lexer, Position};
use crate::engine::modes::Modes;
use crate::engine::token::{END, Span};
use crate::grammar::text::Surroundings;
use crate::grammar::traits::Grammar;
use crate::recover::careful::End;
use crate::recover::log::Event;
use alloc::vec::Vec;

/// Each match of a skip in `input`, which was parsed as `events` say.
pub fn skipped_text<G: Grammar>(
    input: &G::Input,
    events: impl Iterator<Item = Event>,
    end: End,
) -> Vec<Span> {
    let (bytes, mut lexer) = (input.as_ref(), Lexer::<G::Storage>::new(usize::MAX));
    let mut at = Position::<G::Modes>::start(G::LEXER, bytes);
    let mut skipped = Vec::from_iter((at.offset > 0).then_some(Span { start: 0, end: at.offset }));
    // Where a skip won, it also wins if no contextual token can be shifted.
    let mut context = Surroundings::<G> { input, can_shift: &|_| false, failed_hook: &mut None };
    let mut skip = |at: &mut Position<G::Modes>, end: usize| {
        while at.offset < end
            && let Ok(found) = lexer.one_match(G::LEXER, bytes, at, &mut context)
            && found.terminal == END
            && found.span.end <= end
        {
            skipped.push(found.span);
            at.advance(found);
        }
    };
    // An event without text waits for the next one that has some, which bounds the skipped text.
    let mut waiting = Vec::new();
    let last = Event::Pass(Span::empty(if end == End::Accepted { bytes.len() } else { 0 }));
    let mut events = events.filter(|event| event.span().is_some()).chain([last]).peekable();
    while let Some(event) = events.next() {
        waiting.push(event);
        let Some(span) = event.span().filter(|it| !it.is_empty() || events.peek().is_none()) else {
            continue;
        };
        for event in waiting.drain(..) {
            // The lexer skips before all that it scans, in the mode of that moment.
            if !matches!(event, Event::Insert(_, place) if place.is_empty()) {
                skip(&mut at, span.start);
            }
            if let Event::Shift(terminal, _) | Event::Insert(terminal, _) = event {
                at.modes.switch(G::AUXILIARY.switch(terminal));
            }
        }
        at.offset = at.offset.max(span.end);
    }
    skipped
}

/// The gaps between the tokens of a stream, over an input of this `length`.
pub fn between_tokens(length: usize, events: impl Iterator<Item = Event>, end: End) -> Vec<Span> {
    let last = (end == End::Accepted).then_some(Span::empty(length));
    let (mut gaps, mut start) = (Vec::new(), 0);
    for span in events.filter_map(Event::span).chain(last) {
        gaps.extend((start < span.start).then_some(Span { start, end: span.start }));
        start = start.max(span.end);
    }
    gaps
}
