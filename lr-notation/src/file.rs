//! A text with a name, and the lines of its offsets.

use crate::snippet::Position;

/// A text, with `\n` at the end of every line.
pub struct File {
    /// Its name in messages.
    pub name: String,
    /// The text.
    pub text: String,
    /// Whether it was typed in a page, so that no file that it names may be read.
    pub is_alone: bool,
    line_starts: Vec<usize>,
}

impl File {
    /// A grammar's file. Its line ends are made all alike.
    pub fn new(name: String, text: &str) -> Self {
        Self::verbatim(name, text.replace("\r\n", "\n").replace('\r', "\n"))
    }

    /// An input's file, whose offsets must stay as they are.
    pub fn verbatim(name: String, text: String) -> Self {
        let line_starts =
            [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { name, text, is_alone: false, line_starts }
    }

    /// The line of `offset`, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The line and the column of `offset`.
    pub fn locate(&self, offset: usize) -> Position {
        let line = self.line(offset);
        let before = &self.text[self.line_starts[line - 1]..self.text.floor_char_boundary(offset)];
        Position { line, column: before.chars().count() + 1 }
    }
}
