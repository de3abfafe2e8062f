//! The steps of a parse, as data.
//!
//! Everything that a user gets is made from events: values, trees and traces. `1 + 2` is
//!
//! ```text
//! Shift(NUM, 0..1)  Reduce(sum → NUM)  Shift("+", 2..3)  Shift(NUM, 4..5)  Reduce(sum → sum "+" NUM)
//! ```
//!
//! which is its tree in postorder. Valid input has only those two kinds, and recovery adds the others.

use crate::token::Span;
use lr_driver::{ProductionId, TerminalId};

/// One step of a parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "recovery allocates"))]
pub enum Event {
    /// This terminal of the input is shifted.
    Shift(TerminalId, Span),
    /// This production is reduced.
    Reduce(ProductionId),
    /// This terminal is shifted in place of the span. That is empty unless the terminal is `error`,
    /// or a token whose action failed.
    Insert(TerminalId, Span),
    /// This text is left out.
    Delete(Span),
    /// The symbol on top of the stack is given up.
    Pop,
    /// The repair of the next error begins.
    Error,
}

impl Event {
    /// The text that it is about, if any.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn span(self) -> Option<Span> {
        match self {
            Self::Shift(_, span) | Self::Insert(_, span) | Self::Delete(span) => Some(span),
            Self::Reduce(_) | Self::Pop | Self::Error => None,
        }
    }

    /// The text of the symbol that it pushes, if it is a terminal that has any.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn leaf(self) -> Option<Span> {
        match self {
            Self::Shift(_, span) | Self::Insert(_, span) if !span.is_empty() => Some(span),
            _ => None,
        }
    }

    /// The same event, with `place` applied to its span.
    #[inline]
    pub(crate) fn moved(self, place: impl FnOnce(Span) -> Span) -> Self {
        match self {
            Self::Shift(terminal, span) => Self::Shift(terminal, place(span)),
            Self::Insert(terminal, span) => Self::Insert(terminal, place(span)),
            Self::Delete(span) => Self::Delete(place(span)),
            other => other,
        }
    }
}

/// An event that is still to be carried out on the parser's stack.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
pub struct LocatedEvent {
    /// The event.
    pub event: Event,
    /// Where the symbol that it pushes starts. For one without text that is where the next token
    /// would, which the event itself cannot tell.
    pub start: usize,
}
