//! Turns byte offsets into lines and columns.

use crate::input::BYTE_ORDER_MARK;
use core::fmt;
use core::num::NonZeroUsize;

/// Whether `byte` is a line break, or a part of one.
#[inline]
pub fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// A line and a column, both from 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Location {
    pub line: NonZeroUsize,
    pub column: usize,
}

/// Remembers the last place that it found, so that a series of errors costs one pass.
#[derive(Clone, Copy)]
pub struct Locator {
    offset: usize,
    location: Location,
}

impl Default for Locator {
    #[inline]
    fn default() -> Self {
        Self { offset: 0, location: Location { line: NonZeroUsize::MIN, column: 1 } }
    }
}

impl Locator {
    /// Moves to the start of the line of `offset`. It counts lines much faster than `locate` does.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn seek(&mut self, input: &[u8], offset: usize) -> &mut Self {
        let ends_line = |at: usize| {
            input[at] == b'\n' || (input[at] == b'\r' && input.get(at + 1) != Some(&b'\n'))
        };
        let (offset, line) = (offset.min(input.len()), self.location.line.get());
        let lowest = if offset < self.offset { 0 } else { self.offset };
        let start = match (lowest..offset).rfind(|&at| ends_line(at)) {
            None if lowest > 0 => return self,
            found => found.map_or(0, |at| at + 1),
        };
        let between = start.min(self.offset)..start.max(self.offset);
        // Counts that fit a byte take few vector instructions.
        let count = |byte: u8| -> usize {
            let blocks = input[between.clone()].chunks(192);
            blocks
                .map(|block| usize::from(block.iter().map(|&it| u8::from(it == byte)).sum::<u8>()))
                .sum()
        };
        let lines = if count(b'\r') == 0 {
            count(b'\n')
        } else {
            between.filter(|&at| ends_line(at)).count()
        };
        let line = if start < self.offset { line - lines } else { line + lines };
        let line = NonZeroUsize::new(line).unwrap_or(NonZeroUsize::MIN);
        *self = Self { offset: start, location: Location { line, column: 1 } };
        self
    }

    /// The location of `offset`. A leading byte-order mark takes no column.
    #[inline(never)]
    pub fn locate(&mut self, input: &[u8], is_text: bool, offset: usize) -> Location {
        if offset < self.offset {
            *self = Self::default();
        }
        if self.offset == 0 && input.starts_with(BYTE_ORDER_MARK) {
            self.offset = BYTE_ORDER_MARK.len();
        }
        while self.offset < offset
            && let Some(&byte) = input.get(self.offset)
        {
            self.offset += 1;
            if byte == b'\n' || (byte == b'\r' && input.get(self.offset) != Some(&b'\n')) {
                self.location = Location { line: self.location.line.saturating_add(1), column: 1 };
            } else if !is_text || byte & 0xC0 != 0x80 {
                self.location.column += 1;
            }
        }
        self.location
    }
}

/// One column's worth of input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Character(char),
    Byte(u8),
}

impl Unit {
    /// What `bytes` begin with. If `is_text`, they are part of a `str`.
    #[inline]
    pub fn first(bytes: &[u8], is_text: bool) -> Option<Self> {
        let lead = *bytes.first()?;
        let length = lead.leading_ones() as usize;
        let character = match bytes.get(..length) {
            _ if length == 0 => Some(char::from(lead)),
            Some([_, rest @ ..]) if is_text && (2..=4).contains(&length) => {
                let append = |code: u32, byte: &u8| code << 6 | u32::from(byte & 0x3F);
                char::from_u32(rest.iter().fold(u32::from(lead & (0x7F >> length)), append))
            }
            _ => None,
        };
        Some(character.map_or(Self::Byte(lead), Self::Character))
    }

    /// Its length in bytes.
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::Character(character) => character.len_utf8(),
            Self::Byte(_) => 1,
        }
    }
}

/// Gives the code point of whatever might be mistaken for something else.
impl fmt::Display for Unit {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Character(it) if it.is_ascii_graphic() => write!(formatter, "'{it}'"),
            Self::Character(it) => write!(formatter, "{it:?} (U+{:04X})", u32::from(it)),
            Self::Byte(byte) => write!(formatter, "the byte 0x{byte:02X}"),
        }
    }
}

impl fmt::Display for Location {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}
