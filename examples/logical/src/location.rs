//! Places in the source.

use crate::ast::Span;

/// A place in the source. It displays as `line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The bytes.
    pub span: Span,
    /// The line on which they start, from 1.
    pub line: usize,
    /// The column at which they start, from 1, in characters.
    pub column: usize,
}

impl core::fmt::Display for Location {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

/// Locates spans in one pass over the source. They must come in its order.
pub(crate) struct Locator<'source> {
    source: &'source str,
    last: Location,
}

impl<'source> Locator<'source> {
    pub fn new(source: &'source str) -> Self {
        Self { source, last: Location { span: 0..0, line: 1, column: 1 } }
    }

    pub fn locate(&mut self, span: Span) -> Location {
        let Location { span: Span { start, .. }, mut line, mut column } = self.last;
        for (offset, character) in self.source[start..span.start].char_indices() {
            match character {
                '\u{FEFF}' if start + offset == 0 => {}
                '\r' if self.source[start + offset..].starts_with("\r\n") => {}
                '\r' | '\n' => (line, column) = (line + 1, 1),
                _ => column += 1,
            }
        }
        self.last = Location { span, line, column };
        self.last.clone()
    }
}
