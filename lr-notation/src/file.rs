//! A text with a name, and the lines of its offsets.

use crate::snippet::Position;

/// The mark with which DOS ends a file. Older editors pad with it.
const CTRL_Z: char = '\x1A';

/// A text whose lines end in `\n`, `\r\n` or `\r`.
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
    /// A grammar's file. Its line ends all become `\n`, and a Ctrl-Z at its end is dropped.
    pub fn new(name: String, text: &str) -> Self {
        let content = text.trim_end_matches(|it: char| it == CTRL_Z || it.is_whitespace()).len();
        let end = text[content..].find(CTRL_Z).map_or(text.len(), |at| content + at);
        Self::verbatim(name, text[..end].replace("\r\n", "\n").replace('\r', "\n"))
    }

    /// An input's file, whose offsets must stay as they are.
    pub fn verbatim(name: String, text: String) -> Self {
        let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        let starts = ends.filter(|&at| !text[at..].starts_with("\r\n")).map(|at| at + 1);
        let line_starts = [0].into_iter().chain(starts).collect();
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
