//! What could be typed at a place in a document.

use super::chunk::{Chunk, TextRecovery};
use crate::error::{Expected, ParseError};
use crate::event::Event;
use crate::glr::diagnose;
use crate::glr::graph::{Arena, Graph};
use crate::glr::readings::Readings;
use crate::glr::recogniser::Recogniser;
use crate::grammar::traits::Grammar;
use crate::locate::is_line_break;
use crate::parse::Core;
use crate::recover::checkpoint::Placed;
use alloc::vec::Vec;

/// Whether the repair of `error` counts at `offset`.
pub fn is_before<G: Grammar>(error: &ParseError<G>, offset: usize) -> bool {
    error.span().start < offset && error.span().end <= offset
}

/// What can follow the tokens that end at `offset` or before. `recovery` stands at the start of `chunk`,
/// before which all repairs count, and in which `errors` were repaired.
pub fn expected_at<'a, G: Grammar>(
    mut recovery: TextRecovery<'_, G>,
    chunk: Placed<&Chunk<G>>,
    mut errors: impl Iterator<Item = &'a ParseError<G>>,
    offset: usize,
) -> Expected<G> {
    let events: Vec<Event> = chunk.events().collect();
    let counts = |event: &&Event| match event {
        Event::Error => errors.next().is_some_and(|it| is_before(it, offset)),
        _ => event.span().is_none_or(|it| it.end <= offset),
    };
    let counted = &events[..events.iter().take_while(counts).count()];
    // What is inserted after the last token makes up for a later fault.
    let typed = counted.iter().rposition(|it| matches!(it, Event::Shift(..) | Event::Delete(_)));
    let counted = &counted[..typed.map_or(0, |it| it + 1)];
    if let Some(last) =
        counted.iter().rposition(|it| matches!(it, Event::Insert(..) | Event::Delete(_)))
    {
        recovery.redo(&events[recovery.log.len()..=last]);
    }

    let Core { source, state, stack, extras, .. } = &mut recovery.core;
    let input = source.input.as_ref();
    let arena = &mut Arena::default();
    let graph = Graph::new(G::parser_tables(), stack.view(), &extras.starts, arena);
    let mut readings = Readings::new(graph.base(), state.clone());
    let mut typed = readings.clone();
    let mut recogniser = Recogniser::new(graph, source);
    while let Ok(token) = recogniser.next_token(&mut readings[0].clone())
        && !token.is_end()
        && token.span.end <= offset
        && recogniser.shift(&mut readings).is_ok()
    {
        // A scanner's tokens without text count once the line that they end is over.
        let rest = input.get(token.span.end.saturating_sub(1)..offset).unwrap_or_default();
        if !token.span.is_empty() || rest.iter().any(|&it| is_line_break(it)) {
            typed.clone_from(&readings);
        }
    }
    diagnose::expected(&mut recogniser.graph, &typed.iter().map(|it| it.node).collect::<Vec<_>>())
}
