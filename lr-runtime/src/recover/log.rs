//! The steps of a parse, kept so that they can be taken back before anything comes of them.

use crate::engine::driver::{Failure, Semantics};
use crate::engine::storage::push;
use crate::engine::token::Span;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// A step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// This terminal of the input is shifted.
    Shift(usize, Span),
    /// This terminal is shifted in place of the span, which is empty unless the terminal is
    /// `error` or its action failed.
    Insert(usize, Span),
    /// This production is reduced.
    Reduce(usize),
    /// Text is passed over.
    Pass(Span),
    /// The top of the stack is given up.
    Pop,
    /// The repair of the next error begins.
    Error,
}

impl Event {
    /// The text that it is about, if any.
    #[inline]
    pub fn span(self) -> Option<Span> {
        match self {
            Self::Shift(_, span) | Self::Insert(_, span) | Self::Pass(span) => Some(span),
            Self::Reduce(_) | Self::Pop | Self::Error => None,
        }
    }

    /// Its span, if it makes a leaf that has text.
    #[inline]
    pub fn leaf(self) -> Option<Span> {
        self.span().filter(|it| !it.is_empty() && !matches!(self, Self::Pass(_)))
    }

    /// The same, with `place` applied to its span.
    pub fn moved(self, place: impl FnOnce(Span) -> Span) -> Self {
        match self {
            Self::Shift(terminal, span) => Self::Shift(terminal, place(span)),
            Self::Insert(terminal, span) => Self::Insert(terminal, place(span)),
            Self::Pass(span) => Self::Pass(place(span)),
            other => other,
        }
    }
}

/// An [`Event`] in sixteen bytes.
#[derive(Clone, Copy)]
struct Record {
    /// From the lowest bit on: three for the variant, 21 for the terminal or production, and the
    /// start of the span.
    head: u64,
    end: u64,
}

/// Events in order. As semantics it never fails, whatever `E` is.
#[derive(Clone)]
pub struct Log<E> {
    records: Vec<Record>,
    error: PhantomData<fn() -> E>,
}

impl<E> Log<E> {
    pub fn new() -> Self {
        Self { records: Vec::new(), error: PhantomData }
    }

    /// With room for about as many events as this much text brings.
    pub fn for_text(length: usize) -> Self {
        Self {
            records: Vec::with_capacity((length as u64).min(1 << 20) as usize / 2),
            error: PhantomData,
        }
    }

    /// A log of `events` that has no spare room.
    pub fn of(events: impl ExactSizeIterator<Item = Event>) -> Self {
        Self { records: events.map(Record::of).collect(), error: PhantomData }
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.records.truncate(len);
    }

    #[inline(always)]
    pub fn push(&mut self, event: Event) {
        push(&mut self.records, Record::of(event));
    }

    /// Gives both ends of each span their new `place`.
    pub fn move_spans(&mut self, place: impl Fn(usize) -> usize) {
        for record in &mut self.records {
            *record = Record::of(
                record.event().moved(|it| Span { start: place(it.start), end: place(it.end) }),
            );
        }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Event> {
        self.records.get(index).map(Record::event)
    }

    /// The events from `index` on.
    #[inline]
    pub fn since(
        &self,
        index: usize,
    ) -> impl DoubleEndedIterator<Item = Event> + ExactSizeIterator + Clone {
        self.records[index..].iter().map(Record::event)
    }
}

impl Record {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(event: Event) -> Self {
        let code = match event {
            Event::Shift(terminal, _) => terminal << 3,
            Event::Insert(terminal, _) => terminal << 3 | 2,
            Event::Reduce(production) => production << 3 | 1,
            Event::Pass(_) => 4,
            Event::Pop => 6,
            Event::Error => 1 << 3 | 6,
        };
        let Span { start, end } = event.span().unwrap_or_default();
        Self { head: (start as u64) << 24 | code as u64, end: end as u64 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn event(&self) -> Event {
        let span = Span { start: (self.head >> 24) as usize, end: self.end as usize };
        let number = ((self.head & 0xFF_FFFF) >> 3) as usize;
        // Two tests of bits are easier to foresee than a jump through a table.
        if self.head & 1 != 0 {
            return Event::Reduce(number);
        } else if self.head & 6 == 0 {
            return Event::Shift(number, span);
        }
        core::hint::cold_path();
        match self.head & 6 {
            2 => Event::Insert(number, span),
            4 => Event::Pass(span),
            _ if number == 0 => Event::Pop,
            _ => Event::Error,
        }
    }
}

impl<E> Semantics for Log<E> {
    type Error = E;

    #[inline(always)]
    fn shift(&mut self, terminal: usize, span: Span) -> Result<(), E> {
        self.push(Event::Shift(terminal, span));
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, production: usize) -> Result<(), Failure<E>> {
        self.push(Event::Reduce(production));
        Ok(())
    }
}
