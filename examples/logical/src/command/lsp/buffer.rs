//! An open file. Its document counts bytes, and the protocol lines and UTF-16 code units.

use crate::ast::Span;
use crate::command::analysis::{self, Document};
use lr_runtime::EditError;
use lsp_types::{Position, Range};
use std::prelude::rust_2024::*;

pub struct Buffer {
    document: Document,
    /// The offset of each line but the first.
    line_starts: Vec<usize>,
}

impl Buffer {
    pub fn new(text: String) -> Self {
        let line_starts = (0..=text.len()).filter(|&it| starts_line(&text, it)).collect();
        Self { document: analysis::open(text), line_starts }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn edit(&mut self, range: Range, added: &str) -> Result<(), EditError> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        self.document.edit(start..end, added)?;
        // The edit may join or part a "\r\n" at either of its ends.
        let first = self.line_starts.partition_point(|&it| it < start);
        let last = self.line_starts.partition_point(|&it| it <= end);
        for offset in &mut self.line_starts[last..] {
            *offset = *offset - (end - start) + added.len();
        }
        let text = self.document.text();
        let found = (start..=start + added.len()).filter(|&it| starts_line(text, it));
        self.line_starts.splice(first..last, found);
        Ok(())
    }

    /// A position past the end of its line or of the text is at that end, and one inside a
    /// character is before it.
    pub fn offset(&self, position: Position) -> usize {
        let text = self.document.text();
        let Some(start) = self.line_start(position.line as usize) else { return text.len() };
        let mut units = 0;
        let found = text[start..].find(|character: char| {
            units += character.len_utf16();
            units > position.character as usize || matches!(character, '\r' | '\n')
        });
        found.map_or(text.len(), |it| start + it)
    }

    /// A function from spans to ranges. Given them in order, it reads a long line only once.
    pub fn ranges(&self) -> impl FnMut(Span) -> Range {
        let (mut known, mut units) = (0, 0);
        let mut position = move |offset: usize| {
            let line = self.line_starts.partition_point(|&it| it <= offset);
            let start = self.line_start(line).unwrap_or_default();
            if !(start..=offset).contains(&known) {
                (known, units) = (start, 0);
            }
            units += self.document.text()[known..offset].encode_utf16().count();
            known = offset;
            Position::new(line as u32, units as u32)
        };
        move |span| Range::new(position(span.start), position(span.end))
    }

    fn line_start(&self, line: usize) -> Option<usize> {
        line.checked_sub(1).map_or(Some(0), |it| self.line_starts.get(it).copied())
    }
}

fn starts_line(text: &str, offset: usize) -> bool {
    match text.as_bytes()[..offset].last() {
        Some(b'\r') => text.as_bytes().get(offset) != Some(&b'\n'),
        before => before == Some(&b'\n'),
    }
}
