//! Turns byte offsets into lines and columns.

use core::fmt;
use core::num::NonZeroUsize;

pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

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
    fn default() -> Self {
        Self { offset: 0, location: Location { line: NonZeroUsize::MIN, column: 1 } }
    }
}

impl Locator {
    /// The location of `offset`. A leading byte-order mark takes no column.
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
    /// What `bytes` begin with.
    pub fn first(bytes: &[u8], is_text: bool) -> Option<Self> {
        let lead = *bytes.first()?;
        let length = lead.leading_ones() as usize;
        let character = match bytes.get(..length) {
            _ if length == 0 => Some(char::from(lead)),
            Some(encoded) if is_text => {
                core::str::from_utf8(encoded).ok().and_then(|it| it.chars().next())
            }
            _ => None,
        };
        Some(character.map_or(Self::Byte(lead), Self::Character))
    }

    /// Its length in bytes.
    pub fn len(self) -> usize {
        match self {
            Self::Character(character) => character.len_utf8(),
            Self::Byte(_) => 1,
        }
    }
}

/// Gives the code point of whatever might be mistaken for something else.
impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Character(it) if it.is_ascii_graphic() => write!(formatter, "'{it}'"),
            Self::Character(it) => write!(formatter, "{it:?} (U+{:04X})", u32::from(it)),
            Self::Byte(byte) => write!(formatter, "the byte 0x{byte:02X}"),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}
