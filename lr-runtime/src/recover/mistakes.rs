//! Reports the `#[mistake]` alternatives of a parse in which no action runs.

use super::careful::MOST_ERRORS;
use super::log::Event;
use super::source::Editable;
use crate::error::ParseError;
use crate::grammar::locate::Locator;
use crate::grammar::mistakes::Mistakes;
use crate::grammar::traits::Grammar;
use alloc::vec::Vec;

/// Puts the mistakes in `events` among `errors`, which has one for each [`Event::Error`].
pub fn report<G: Grammar>(
    events: impl Iterator<Item = Event>,
    source: &impl Editable<G>,
    errors: &mut Vec<ParseError<G>>,
) {
    if !G::HAS_MISTAKES {
        return;
    }
    let (mut mistakes, mut locator, mut reported) = (Mistakes::<G>::new(), Locator::default(), 0);
    let mut events = events.map(|it| it.moved(|span| source.place(span))).peekable();
    // A root that recovery could not complete lacks its symbols.
    while let Some(event) = events.next() {
        match event {
            Event::Shift(_, span) | Event::Insert(_, span) => mistakes.shift(span),
            Event::Reduce(production)
                if events.peek().is_some()
                    || mistakes.depth() >= G::parser_tables().lengths.get(production) =>
            {
                if let Some(made) = mistakes.of(production).filter(|_| reported < MOST_ERRORS) {
                    errors
                        .insert(reported, source.locate(ParseError::mistaken(made), &mut locator));
                    reported += 1;
                }
                mistakes.reduce(production);
            }
            Event::Pop => mistakes.pop(),
            Event::Error => reported += 1,
            Event::Pass(_) | Event::Reduce(_) => {}
        }
    }
}
