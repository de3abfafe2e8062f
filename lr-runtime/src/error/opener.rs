//! The token that opened a phrase which is still unclosed at an error.
//!
//! In `f(a, [b], c;` the error shows at `;`, but the reader also wants to see the `(`. It is found
//! on the parser's stack, where a closed phrase such as `[b]` no longer counts. Its line and column
//! are added later, together with those of the error.

use crate::generated::grammar::Generated;
use crate::generated::phrases::StackEntry;
use crate::locate::Location;
use crate::source::Source;
use core::num::NonZeroU32;
use core::ops::Range;
use lr_driver::TerminalId;

/// A token such as `(` or `if`, and its place.
///
/// Its numbers have 32 bits, since every error has room for one. One that does not fit is left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Opener {
    start: u32,
    end: u32,
    /// `END` opens nothing, so zero is free to stand for `None`.
    terminal: NonZeroU32,
    /// The line and the column are both zero if they are not known.
    line: u32,
    column: u32,
}

impl Opener {
    /// The innermost unclosed opener among `entries`, which come top first, if its closer is
    /// `wanted`.
    #[inline]
    pub fn find<G: Generated>(
        entries: impl Iterator<Item = StackEntry>,
        source: &impl Source,
        wanted: impl Fn(TerminalId) -> bool,
    ) -> Option<Self> {
        let (terminal, start) = G::phrase_tables().opener(entries, wanted)?;
        let span = source.token_at(terminal, start)?;
        Some(Self {
            start: span.start.try_into().ok()?,
            end: span.end.try_into().ok()?,
            terminal: NonZeroU32::new(terminal.index() as u32)?,
            line: 0,
            column: 0,
        })
    }

    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn terminal(self) -> TerminalId {
        TerminalId::new(self.terminal.get() as usize)
    }

    /// Records its line and column, if they fit.
    #[inline]
    pub fn locate(&mut self, Location { line, column }: Location) {
        if let (Ok(line), Ok(column)) = (line.get().try_into(), column.try_into()) {
            self.line = line;
            self.column = column;
        }
    }

    /// Its line and column, if they are known.
    #[inline]
    pub fn location(self) -> Option<Location> {
        Some(Location { line: (self.line as usize).try_into().ok()?, column: self.column as usize })
    }
}
