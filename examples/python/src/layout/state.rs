//! The scanner's state, which the grammar's tokens keep up to date.

use super::blocks::Blocks;
use super::fstrings::Quotes;

/// What is open at a place in the source.
#[derive(Clone, Default, PartialEq)]
pub struct Layout {
    pub blocks: Blocks,
    /// Those of fields count too. Line ends mean nothing inside any.
    pub brackets: usize,
    pub fstrings: Vec<Frame>,
}

/// An open f-string, or an open part of one.
#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    pub quotes: Quotes,
    pub part: Part,
    /// The brackets that were open when it began.
    pub brackets: usize,
    /// How many formats of its f-string it is in.
    pub formats: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Text,
    Field,
    Format,
}

/// The observers. They also hear of the tokens that a repair inserts.
impl Layout {
    #[inline]
    pub fn open_bracket(&mut self, _: &str) {
        self.brackets += 1;
    }

    #[inline]
    pub fn close_bracket(&mut self, _: &str) {
        self.brackets = self.brackets.saturating_sub(1);
    }

    pub fn open_string(&mut self, opener: &str) {
        let (quotes, brackets) = (Quotes::of(opener), self.brackets);
        self.fstrings.push(Frame { quotes, part: Part::Text, brackets, formats: 0 });
    }

    pub fn open_field(&mut self, _: &str) {
        self.open(Part::Field);
        self.brackets += 1;
    }

    pub fn open_format(&mut self, _: &str) {
        self.open(Part::Format);
    }

    fn open(&mut self, part: Part) {
        if let Some(&outer) = self.fstrings.last() {
            let formats = outer.formats + usize::from(part == Part::Format);
            self.fstrings.push(Frame { part, brackets: self.brackets, formats, ..outer });
        }
    }

    /// Ends an f-string, a field or a format.
    pub fn close(&mut self, _: &str) {
        self.brackets = self.fstrings.pop().map_or(self.brackets, |frame| frame.brackets);
    }
}
