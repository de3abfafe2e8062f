//! A text with its lines. Documents count bytes, and the protocol lines and code units.

use crate::leaves::LINE_ENDS;
use gen_lsp_types as lsp;
use std::cell::OnceCell;
use std::ops::Range;

/// Within a long line, counting starts from the nearest multiple of this many bytes.
const BLOCK: usize = 1_024;

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub const ALL: [Self; 3] = [Self::Utf8, Self::Utf16, Self::Utf32];

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    /// The code units of `bytes`, which are UTF-8. A character counts where it begins.
    fn units(self, bytes: &[u8]) -> usize {
        let count = |holds: fn(u8) -> bool| bytes.iter().filter(|&&it| holds(it)).count();
        let characters = || count(|byte| byte & 0xC0 != 0x80);
        match self {
            Self::Utf8 => bytes.len(),
            Self::Utf16 => characters() + count(|byte| byte >= 0xF0),
            Self::Utf32 => characters(),
        }
    }
}

pub struct Lines {
    text: String,
    encoding: Encoding,
    /// The offset of each line.
    starts: Vec<usize>,
    /// By block: the code units before it. Only a long line needs them.
    units_before: OnceCell<Vec<usize>>,
}

impl Lines {
    pub fn new(text: String, encoding: Encoding) -> Self {
        let starts = (0..=text.len()).filter(|&it| starts_line(&text, it)).collect();
        Self { text, encoding, starts, units_before: OnceCell::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn edit(&mut self, span: Range<usize>, added: &str) {
        self.text.replace_range(span.clone(), added);
        self.units_before.take();
        // The edit may join or part a "\r\n" at either of its ends.
        let first = self.starts.partition_point(|&it| it < span.start);
        let last = self.starts.partition_point(|&it| it <= span.end);
        for offset in &mut self.starts[last..] {
            *offset = *offset - span.len() + added.len();
        }
        let found =
            (span.start..=span.start + added.len()).filter(|&it| starts_line(&self.text, it));
        self.starts.splice(first..last, found);
    }

    /// A position past the end of its line or of the text is at that end, and one inside a character
    /// is before it.
    pub fn offset(&self, position: lsp::Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return self.text.len() };
        let mut units = 0;
        let found = self.text[start..].find(|character: char| {
            units += self.encoding.units(character.encode_utf8(&mut [0; 4]).as_bytes());
            units > position.character as usize || LINE_ENDS.contains(&character)
        });
        found.map_or(self.text.len(), |it| start + it)
    }

    pub fn line(&self, offset: usize) -> u32 {
        self.starts.partition_point(|&it| it <= offset) as u32 - 1
    }

    /// A span from a language's own code may be anything. Past the text, it is cut.
    pub fn range(&self, span: Range<usize>) -> lsp::Range {
        lsp::Range::new(self.position(span.start), self.position(span.end.max(span.start)))
    }

    fn position(&self, offset: usize) -> lsp::Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line(offset);
        let start = self.starts[line as usize];
        let column = match offset - start {
            ..=BLOCK => self.encoding.units(&self.text.as_bytes()[start..offset]),
            _ => self.units_to(offset) - self.units_to(start),
        };
        lsp::Position::new(line, column as u32)
    }

    fn units_to(&self, offset: usize) -> usize {
        let bytes = self.text.as_bytes();
        let before = self.units_before.get_or_init(|| {
            let mut sums = vec![0];
            for block in bytes.chunks(BLOCK) {
                sums.push(sums[sums.len() - 1] + self.encoding.units(block));
            }
            sums
        });
        before[offset / BLOCK] + self.encoding.units(&bytes[offset - offset % BLOCK..offset])
    }
}

fn starts_line(text: &str, offset: usize) -> bool {
    match text.as_bytes()[..offset].last() {
        Some(b'\r') => text.as_bytes().get(offset) != Some(&b'\n'),
        Some(&before) => before == b'\n',
        None => true,
    }
}
