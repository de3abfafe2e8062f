//! What could be typed at an offset in a document.
//!
//! The answer is what the parser would expect if the text ended there. The repairs of earlier errors
//! count, but those of later errors must not, even where they change earlier text. In `f(a` with the
//! offset at the end, recovery has inserted `)`, and yet `)` is among the answers.
//!
//! So the parser is restored at a chunk before which all repairs count, and redoes those that count in
//! that chunk. From there the GLR recogniser reads on to the offset. The document is not changed.

use super::chunk::{Chunk, TextRecovery, count_errors, placed};
use super::edit::Document;
use crate::error::{ErrorKind, Expected, ParseError};
use crate::event::Event;
use crate::generated::terminal::Terminal;
use crate::glr::diagnose;
use crate::glr::graph::{Arena, Graph};
use crate::glr::readings::Readings;
use crate::glr::recogniser::Recogniser;
use crate::grammar::traits::Grammar;
use crate::input::text_of;
use crate::locate::is_line_break;
use crate::parse::{Core, TextCore};
use crate::recover::Recovery;
use crate::recover::checkpoint::Placed;
use alloc::vec::Vec;

impl<G: Grammar> Document<G> {
    /// Exactly the terminals that could come after the tokens that end at `offset` or before, but
    /// for `#[hidden]` ones.
    ///
    /// The repairs of the errors before it count, and those of the others do not.
    pub fn expected_at(&self, offset: usize) -> impl Iterator<Item = Terminal> + Clone + use<G> {
        expected_at(self, offset).without_hidden().terminals()
    }
}

fn expected_at<G: Grammar>(document: &Document<G>, offset: usize) -> Expected<G> {
    let Document { chunks, store, .. } = document;
    let offset = offset.min(store.length);
    let errors = document.errors.iter().filter(|it| it.kind() != ErrorKind::Mistake);
    let counted_errors = errors.clone().take_while(|it| counts_at(it, offset)).count();
    let number = chunk_to_resume(document, counted_errors, offset);
    let earlier = &chunks[..number];
    let chunk = chunks[number].at(store.starts[number] as usize);

    let text = text_of(document.text(), (0..store.length).into());
    let mut recovery = Recovery::new(TextCore::of_text(&document.start, text), document.model);
    chunk.restore(placed(&store.starts, earlier).rev(), &mut recovery);
    redo_repairs(&mut recovery, chunk, errors.skip(count_errors(earlier)), offset);
    read_up_to(&mut recovery, offset)
}

/// Whether the repair of `error` counts at `offset`.
fn counts_at<G: Grammar>(error: &ParseError<G>, offset: usize) -> bool {
    error.span().start < offset && error.span().end <= offset
}

/// The number of the chunk that has `offset`, or of an earlier one that has a repair which does not
/// count. A repair may lie far before its error.
fn chunk_to_resume<G: Grammar>(
    document: &Document<G>,
    counted_errors: usize,
    offset: usize,
) -> usize {
    let mut repaired = 0;
    let is_passed = |&(chunk, &end): &(&Chunk<G>, &u32)| {
        repaired += usize::from(chunk.error_count);
        repaired <= counted_errors && end as usize <= offset
    };
    let ends = &document.store.starts[1..];
    document.chunks.iter().zip(ends).take_while(is_passed).count()
}

/// Takes `recovery` from the start of `chunk` past the last of its repairs that counts at `offset`.
/// `errors` begin with the first of that chunk.
fn redo_repairs<'a, G: Grammar>(
    recovery: &mut TextRecovery<'_, G>,
    chunk: Placed<&Chunk<G>>,
    mut errors: impl Iterator<Item = &'a ParseError<G>>,
    offset: usize,
) {
    let events: Vec<Event> = chunk.events().collect();
    let counts = |event: &&Event| match event {
        Event::Error => errors.next().is_some_and(|it| counts_at(it, offset)),
        _ => event.span().is_none_or(|it| it.end <= offset),
    };
    let counted = &events[..events.iter().take_while(counts).count()];
    // What is inserted after the last token makes up for a later fault.
    let is_typed = |it: &Event| matches!(it, Event::Shift(..) | Event::Delete(_));
    let counted = &counted[..counted.iter().rposition(is_typed).map_or(0, |it| it + 1)];
    let is_repair = |it: &Event| matches!(it, Event::Insert(..) | Event::Delete(_));
    if let Some(last) = counted.iter().rposition(is_repair) {
        recovery.redo(&events[recovery.log.len()..=last]);
    }
}

/// Reads the tokens that end at `offset` or before, as far as they fit, and returns what can follow.
fn read_up_to<G: Grammar>(recovery: &mut TextRecovery<'_, G>, offset: usize) -> Expected<G> {
    let Core { source, state, stack, extras, .. } = &mut recovery.core;
    let input = source.input.as_ref();
    let arena = &mut Arena::default();
    let graph = Graph::new(G::parser_tables(), stack.view(), &extras.starts, arena);
    let mut readings = Readings::new(graph.base(), state.clone());
    // These are the readings after the last token that counts.
    let mut counted = readings.clone();
    let mut recogniser = Recogniser::new(graph, source);
    while let Ok(token) = recogniser.next_token(&mut readings[0].clone())
        && !token.is_end()
        && token.span.end <= offset
        && recogniser.shift(&mut readings).is_ok()
    {
        // A scanner's tokens without text count once the line that they end is over.
        let rest = input.get(token.span.end.saturating_sub(1)..offset).unwrap_or_default();
        if !token.span.is_empty() || rest.iter().any(|&it| is_line_break(it)) {
            counted.clone_from(&readings);
        }
    }
    let tops: Vec<_> = counted.iter().map(|it| it.node).collect();
    diagnose::expected(&mut recogniser.graph, &tops)
}
