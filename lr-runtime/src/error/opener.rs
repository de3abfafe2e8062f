//! The token that opened a phrase.

use crate::grammar::locate::Location;
use core::num::NonZeroU32;
use core::ops::Range;

/// It is kept small, since every error has room for one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Opener {
    start: u32,
    end: u32,
    terminal: NonZeroU32,
    /// Both are zero if they are not known.
    line: u32,
    column: u32,
}

impl Opener {
    #[inline]
    pub fn new(terminal: usize, span: Range<usize>) -> Option<Self> {
        let (start, end) = (span.start.try_into().ok()?, span.end.try_into().ok()?);
        Some(Self { start, end, terminal: NonZeroU32::new(terminal as u32)?, line: 0, column: 0 })
    }

    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn terminal(self) -> usize {
        self.terminal.get() as usize
    }

    #[inline]
    pub fn locate(&mut self, Location { line, column }: Location) {
        if let (Ok(line), Ok(column)) = (line.get().try_into(), column.try_into()) {
            (self.line, self.column) = (line, column);
        }
    }

    /// Its place, if that is on a line before that of `other`.
    #[inline]
    pub fn before(self, other: Option<Location>) -> Option<Location> {
        let own =
            Location { line: (self.line as usize).try_into().ok()?, column: self.column as usize };
        (own.line < other?.line).then_some(own)
    }
}
