//! Makes the tokens that no pattern can describe: line ends, indentation, and those of f-strings.

use crate::grammar::Python;
use crate::layout::{Frame, Indentation, Layout, Part, Piece, Step, is_continued};
use lr_runtime::{Cursor, Scan, Scanner};

// CPython's limits.
const MOST_BRACKETS: usize = 200;
const MOST_NESTED_FORMATS: usize = 2;

impl Scanner<Python> for Layout {
    #[inline(always)]
    fn scan(&mut self, at: &Cursor<'_, Python>) -> Scan {
        if self.brackets > MOST_BRACKETS {
            Scan::Fail("brackets may nest at most 200 deep", at.rest().len())
        } else if let Some(&frame) = self.fstrings.last() {
            self.in_fstring(frame, at.rest())
        } else if self.brackets > 0 {
            Scan::Pass
        } else {
            self.between_lines(at)
        }
    }
}

impl Layout {
    /// The scanner is asked again after each empty token, so it gives one at a time.
    #[inline(always)]
    fn between_lines(&mut self, at: &Cursor<'_, Python>) -> Scan {
        match at.previous() {
            None if at.skipped().len() + at.rest().len() > u32::MAX as usize => {
                Scan::Fail("a file must be smaller than 4 GiB", at.rest().len())
            }
            None => {
                self.start_line(at.skipped(), at.rest(), true).unwrap_or_else(|| self.indent(false))
            }
            Some(Python::NEWLINE) => self.indent(false),
            Some(Python::DEDENT) => self.indent(true),
            Some(Python::INDENT) => Scan::Pass,
            Some(_) => match (at.skipped(), at.rest()) {
                ("" | " ", rest) if !rest.is_empty() => Scan::Pass,
                (skipped, rest) => {
                    self.start_line(skipped, rest, false).unwrap_or(Scan::Token(Python::NEWLINE, 0))
                }
            },
        }
    }

    /// Notes the indentation of the line that begins in `skipped`. If none does, gives the answer.
    fn start_line(&mut self, skipped: &str, rest: &str, is_first: bool) -> Option<Scan> {
        self.blocks.line = match Indentation::after(skipped.as_bytes(), is_first) {
            _ if rest.is_empty() && is_continued(skipped) => {
                return Some(Scan::Fail("the file ends after a backslash", 0));
            }
            _ if rest.is_empty() => Indentation::default(),
            Some(indentation) => indentation,
            None => return Some(Scan::Pass),
        };
        None
    }

    #[inline]
    fn indent(&mut self, has_dedented: bool) -> Scan {
        match self.blocks.step(has_dedented) {
            Step::Stay => Scan::Pass,
            Step::Indent => Scan::Token(Python::INDENT, 0),
            Step::Dedent => Scan::Token(Python::DEDENT, 0),
            Step::Fail(message) => Scan::Fail(message, 0),
        }
    }

    fn in_fstring(&self, frame: Frame, rest: &str) -> Scan {
        if frame.part == Part::Field {
            return match rest.bytes().next().filter(|_| self.brackets <= frame.brackets + 1) {
                Some(b':') => Scan::Token(Python::FORMAT_START, 1),
                Some(b'}') => Scan::Token(Python::FIELD_END, 1),
                _ => Scan::Pass,
            };
        }
        match frame.quotes.piece(rest, frame.part == Part::Format) {
            Piece::Text(length) if frame.quotes.is_raw => Scan::Token(Python::RAW_TEXT, length),
            Piece::Text(length) => Scan::Token(Python::TEXT, length),
            Piece::Field if frame.formats > MOST_NESTED_FORMATS => {
                Scan::Fail("formats may nest at most 2 deep", 1)
            }
            Piece::Field => Scan::Token(Python::FIELD_START, 1),
            Piece::Closer(length) => Scan::Token(Python::FSTRING_END, length),
            Piece::FormatEnd => Scan::Token(Python::FORMAT_END, 0),
            Piece::Fail(message, length) => Scan::Fail(message, length),
        }
    }
}
