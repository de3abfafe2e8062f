//! What takes the events of a parse.

use crate::event::Event;
use crate::source::Source;
use crate::token::Span;
use lr_driver::{ProductionId, Reduction};

/// Makes something of the events that come of the source `S`: values, say, or a log.
pub trait Sink<S: Source> {
    /// Why it stops the parse.
    type Error;

    /// Whether `look_ahead` does anything.
    const LOOKS_AHEAD: bool = false;
    /// Whether `preview` does anything.
    const PREVIEWS: bool = false;

    /// The parser takes a step.
    fn take(&mut self, event: Event, source: &mut S) -> Result<(), Self::Error>;

    /// As `take`, for a reduction in the driver's loop. A sink that runs actions may go on with the
    /// sole reductions that `next` tells of, and give what they all come to; see `Actions::reduce`.
    #[inline(always)]
    fn reduce(
        &mut self,
        production: ProductionId,
        source: &mut S,
        _next: impl Fn(Reduction) -> Option<ProductionId>,
    ) -> Result<Option<Reduction>, Self::Error> {
        self.take(Event::Reduce(production), source).map(|()| None)
    }

    /// An empty production is about to be reduced, before the token at this place or else before the
    /// end of the input.
    #[inline]
    fn look_ahead(&mut self, _next: Option<Span>) {}

    /// An exact parser has found that a token fits, and would bring these `events`. If the sink
    /// refuses them, the parser stays as it was.
    #[inline]
    fn preview(&self, _events: impl Iterator<Item = Event> + Clone) -> Result<(), Self::Error> {
        Ok(())
    }
}
