//! A list of events, for when they cannot be acted on at once: a tree is built from the last to the
//! first, and recovery may take events back.

use super::sink::Sink;
use crate::event::Event;
use crate::quick_push::push;
use crate::source::Source;
use crate::token::Span;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_driver::{ProductionId, TerminalId};

/// Events in order.
#[derive(Clone, Default)]
pub struct Log {
    events: Vec<Packed>,
}

impl Log {
    /// An empty log with room for about as many events as a text of this `length` brings.
    #[inline]
    pub fn for_text(length: usize) -> Self {
        let capacity = (length as u64 / 2).min(1 << 19);
        Self { events: Vec::with_capacity(capacity as usize) }
    }

    /// A log of `events` that has no spare room.
    pub fn of(events: impl ExactSizeIterator<Item = Event>) -> Self {
        Self { events: events.map(Packed::new).collect() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.events.len()
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.events.truncate(len);
    }

    #[inline]
    pub fn push(&mut self, event: Event) {
        push(&mut self.events, Packed::new(event));
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Event> {
        self.events.get(index).map(Packed::event)
    }

    /// The events from `index` on.
    #[inline]
    pub fn since(
        &self,
        index: usize,
    ) -> impl DoubleEndedIterator<Item = Event> + ExactSizeIterator + Clone {
        self.events[index..].iter().map(Packed::event)
    }

    /// Gives both ends of each span their new `place`.
    pub fn move_spans(&mut self, place: impl Fn(usize) -> usize) {
        for packed in &mut self.events {
            let moved =
                packed.event().moved(|it| Span { start: place(it.start), end: place(it.end) });
            *packed = Packed::new(moved);
        }
    }
}

impl<S: Source> Sink<S> for Log {
    type Error = Infallible;

    #[inline(always)]
    fn take(&mut self, event: Event, _: &mut S) -> Result<(), Infallible> {
        self.push(event);
        Ok(())
    }
}

/// An [`Event`] in 16 bytes, where that has 32. It is worth 4% of the time for a tree.
#[derive(Clone, Copy)]
struct Packed {
    /// From the lowest bit on: three for the variant, 21 for the terminal or production, and the
    /// start of the span.
    head: u64,
    end: u64,
}

impl Packed {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(event: Event) -> Self {
        let (variant, number) = match event {
            Event::Shift(terminal, _) => (0, terminal.index()),
            Event::Reduce(production) => (1, production.index()),
            Event::Insert(terminal, _) => (2, terminal.index()),
            Event::Delete(_) => (4, 0),
            Event::Pop => (6, 0),
            Event::Error => (6, 1),
        };
        let Span { start, end } = event.span().unwrap_or_default();
        Self { head: (start as u64) << 24 | (number as u64) << 3 | variant, end: end as u64 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn event(&self) -> Event {
        let span = Span { start: (self.head >> 24) as usize, end: self.end as usize };
        let number = ((self.head & 0xFF_FFFF) >> 3) as usize;
        // Two tests of bits are easier to foresee than a jump through a table.
        if self.head & 1 != 0 {
            return Event::Reduce(ProductionId::new(number));
        } else if self.head & 6 == 0 {
            return Event::Shift(TerminalId::new(number), span);
        }
        core::hint::cold_path();
        match self.head & 6 {
            2 => Event::Insert(TerminalId::new(number), span),
            4 => Event::Delete(span),
            _ if number == 0 => Event::Pop,
            _ => Event::Error,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_log_holds_what_a_plain_list_would() {
        let mut events = alloc::vec![Event::Pop, Event::Error];
        for number in [0, 1, (1 << 21) - 1] {
            events.push(Event::Reduce(ProductionId::new(number)));
            for (start, end) in [(0, 0), (3, 7), (u32::MAX as usize - 1, usize::MAX)] {
                let span = Span { start, end };
                let terminal = TerminalId::new(number);
                events.push(Event::Shift(terminal, span));
                events.push(Event::Insert(terminal, span));
                events.push(Event::Delete(span));
            }
        }
        assert_eq!(Log::of(events.iter().copied()).since(0).collect::<Vec<_>>(), events);
    }
}
