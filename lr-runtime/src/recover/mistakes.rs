//! Reports the `#[mistake]` alternatives of a parse in which no action runs.

use super::editable::Editable;
use super::repairer::MOST_ERRORS;
use crate::error::ParseError;
use crate::event::Event;
use crate::grammar::traits::Grammar;
use crate::locate::Locator;
use crate::parse::MistakeFinder;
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
    let mut finder = MistakeFinder::<G>::new();
    let mut locator = Locator::default();
    let mut reported = 0;
    for event in events {
        match event {
            // Only a root that recovery could not complete lacks its symbols.
            Event::Reduce(production)
                if finder.depth() < G::parser_tables().reduction(production).length =>
            {
                return;
            }
            Event::Reduce(production)
                if reported < MOST_ERRORS
                    && let Some(error) = finder.error(production) =>
            {
                errors.insert(reported, source.locate(error, &mut locator));
                reported += 1;
            }
            Event::Error => reported += 1,
            _ => {}
        }
        finder.follow(event.moved(|span| source.place(span)));
    }
}
