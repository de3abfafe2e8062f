//! What could be typed at a place in a document.

use super::chunk::{Chunk, Placed, TextRun};
use crate::engine::token::END;
use crate::error::{Expectation, ParseError};
use crate::forks::graph::{Arena, Graph};
use crate::forks::readings::Readings;
use crate::forks::recogniser::Recogniser;
use crate::grammar::traits::Grammar;
use crate::parse::forking::expectation;
use crate::recover::log::Event;
use crate::recover::redo::Until;
use alloc::vec::Vec;

/// Whether the repair of `error` counts at `offset`.
pub fn is_before<G: Grammar>(error: &ParseError<G>, offset: usize) -> bool {
    error.span().start < offset && error.span().end <= offset
}

/// What can follow the tokens that end at `offset` or before. `run` stands at the start of `chunk`,
/// before which all repairs count, and in which `errors` were repaired.
pub fn expected_at<'a, G: Grammar>(
    mut run: TextRun<'_, G>,
    chunk: Placed<&Chunk<G>>,
    mut errors: impl Iterator<Item = &'a ParseError<G>>,
    offset: usize,
) -> Expectation<G> {
    let events: Vec<Event> = chunk.events().collect();
    let counts = |event: &&Event| match event {
        Event::Error => errors.next().is_some_and(|it| is_before(it, offset)),
        _ => event.span().is_none_or(|it| it.end <= offset),
    };
    let counted = &events[..events.iter().take_while(counts).count()];
    // What is inserted after the last token makes up for a later fault.
    let typed = counted.iter().rposition(|it| matches!(it, Event::Shift(..) | Event::Pass(_)));
    let counted = &counted[..typed.map_or(0, |it| it + 1)];
    if let Some(last) =
        counted.iter().rposition(|it| matches!(it, Event::Insert(..) | Event::Pass(_)))
    {
        run.redo(&events[run.log.len()..], Until::Logged(last + 1));
    }

    let (input, arena) = (run.source.input.as_ref(), &mut Arena::default());
    let graph =
        Graph::new(G::parser_tables(), run.machine.stack.view(), &run.machine.notes.starts, arena);
    let mut readings = Readings::new(graph.base(), run.state);
    let (mut recogniser, mut typed) = (Recogniser::new(graph, &mut run.source), readings.clone());
    while let Ok(token) = recogniser.scan(&mut readings[0].clone())
        && token.terminal != END
        && token.span.end <= offset
        && recogniser.shift(&mut readings).is_ok()
    {
        // A scanner's tokens without text count once the line that they end is over.
        let rest = input.get(token.span.end.saturating_sub(1)..offset).unwrap_or_default();
        if !token.span.is_empty() || rest.iter().any(|it| matches!(it, b'\n' | b'\r')) {
            typed.clone_from(&readings);
        }
    }
    expectation(&mut recogniser.graph, &typed.iter().map(|it| it.node).collect::<Vec<_>>())
}
