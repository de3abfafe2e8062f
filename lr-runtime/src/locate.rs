//! Turns byte offsets into lines and columns.
//!
//! The parser keeps only offsets, so lines are counted when an error needs them. `\n`, `\r\n` and
//! `\r` each end a line, and a column is a character of text or a byte of anything else. In
//! `"a\r\néx"`, the `x` at offset 5 is at 2:2.
//!
//! A [`Locator`] always holds an offset together with its location, so it serves one input only.

use crate::input::BYTE_ORDER_MARK;
use core::fmt;
use core::num::NonZeroUsize;

/// Whether `byte` is a line break, or a part of one.
#[inline]
pub fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether `byte` is a part of a UTF-8 character other than its first.
#[inline]
pub fn is_continuation_byte(byte: u8) -> bool {
    byte & !CONTINUATION_PAYLOAD == 0b1000_0000
}

/// The bits of a continuation byte that belong to the code point.
const CONTINUATION_PAYLOAD: u8 = 0b0011_1111;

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
        let offset = offset.min(input.len());
        let lowest = if offset < self.offset { 0 } else { self.offset };
        let start = match (lowest..offset).rfind(|&at| ends_line(input, at)) {
            Some(line_end) => line_end + 1,
            // The locator is on that line already, and not past `offset`.
            None if lowest > 0 => return self,
            None => 0,
        };
        let lines = count_line_ends(input, start.min(self.offset)..start.max(self.offset));
        let line = self.location.line.get();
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
            } else if !is_text || !is_continuation_byte(byte) {
                self.location.column += 1;
            }
        }
        self.location
    }
}

/// Whether the byte `at` is the last of a line break.
#[cfg(feature = "alloc")]
#[inline]
fn ends_line(input: &[u8], at: usize) -> bool {
    input[at] == b'\n' || (input[at] == b'\r' && input.get(at + 1) != Some(&b'\n'))
}

/// How many lines end within `range`.
#[cfg(feature = "alloc")]
#[inline]
fn count_line_ends(input: &[u8], range: core::ops::Range<usize>) -> usize {
    /// The count for a chunk this long fits a byte, and sums of bytes take few vector instructions.
    const CHUNK_BYTES: usize = 192;
    let count = |byte: u8| -> usize {
        let in_chunk = |chunk: &[u8]| chunk.iter().map(|&it| u8::from(it == byte)).sum::<u8>();
        input[range.clone()].chunks(CHUNK_BYTES).map(|it| usize::from(in_chunk(it))).sum()
    };
    if count(b'\r') == 0 { count(b'\n') } else { range.filter(|&at| ends_line(input, at)).count() }
}

/// One column's worth of input: a character, or a byte that is not part of one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CharOrByte {
    Character(char),
    Byte(u8),
}

impl CharOrByte {
    /// What `bytes` begin with. If `is_text`, they are part of a `str`.
    #[inline]
    pub fn first(bytes: &[u8], is_text: bool) -> Option<Self> {
        let lead = *bytes.first()?;
        // In UTF-8, the first of several bytes has a leading one for each. ASCII has none.
        let length = lead.leading_ones() as usize;
        let character = match bytes.get(..length) {
            _ if length == 0 => Some(char::from(lead)),
            Some([_, rest @ ..]) if is_text && (2..=4).contains(&length) => {
                let append = |code: u32, byte: &u8| {
                    (code << CONTINUATION_PAYLOAD.count_ones())
                        | u32::from(byte & CONTINUATION_PAYLOAD)
                };
                let lead_payload = lead & (0x7F >> length);
                char::from_u32(rest.iter().fold(u32::from(lead_payload), append))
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
impl fmt::Display for CharOrByte {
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
