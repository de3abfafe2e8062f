//! Finds the place of a `#[mistake]` alternative.
//!
//! Its error covers the text of its own symbols, so this follows the events of a parse and keeps the
//! span of each symbol on the stack. In a grammar without mistakes it does nothing.

use crate::error::ParseError;
use crate::event::Event;
use crate::generated::grammar::Mistake;
use crate::generated::values::Spans;
use crate::grammar::traits::Grammar;
use lr_driver::ProductionId;

pub struct MistakeFinder<G: Grammar> {
    spans: Option<Spans<G::Storage>>,
}

impl<G: Grammar> MistakeFinder<G> {
    #[inline]
    pub fn new() -> Self {
        Self { spans: G::HAS_MISTAKES.then(Spans::default) }
    }

    /// Takes note of `event`, whose span is one that users know.
    #[inline(always)]
    pub fn follow(&mut self, event: Event) {
        let Some(spans) = self.spans.as_mut().filter(|_| G::HAS_MISTAKES) else { return };
        match event {
            Event::Shift(_, span) | Event::Insert(_, span) => spans.push(span),
            Event::Reduce(production) => {
                spans.reduce(spans.base(G::parser_tables().reduction(production).length))
            }
            Event::Pop => spans.discard(),
            Event::Delete(_) | Event::Error => {}
        }
    }

    /// The error, if reducing by `production` next is a mistake.
    #[inline(always)]
    pub fn error(&self, production: ProductionId) -> Option<ParseError<G>> {
        let Mistake { message, from, to } = G::mistake(production)?;
        let spans = self.spans.as_ref()?;
        let base = spans.base(G::parser_tables().reduction(production).length);
        Some(ParseError::of_mistake(message, spans.over(base + from, base + to).range().into()))
    }

    /// The first mistake that `events` would make, if they came next.
    #[inline]
    pub fn first_among(
        &self,
        events: impl Iterator<Item = Event> + Clone,
    ) -> Option<ParseError<G>> {
        let is_mistake = |event| matches!(event, Event::Reduce(it) if G::mistake(it).is_some());
        let (index, Event::Reduce(production)) =
            events.clone().enumerate().find(|it| is_mistake(it.1))?
        else {
            return None;
        };
        let mut copy = Self { spans: self.spans.clone() };
        events.take(index).for_each(|event| copy.follow(event));
        copy.error(production)
    }

    /// The number of symbols on the stack.
    #[cfg(feature = "alloc")]
    pub fn depth(&self) -> usize {
        self.spans.as_ref().map_or(0, |spans| spans.base(0))
    }
}
