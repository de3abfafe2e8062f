//! Draws an error under its line of input.
//!
//! ```text
//! 1:7: expected "," or "]", found number (missing ",")
//! 1 | [1, 2 3]
//!   |       ^
//!   |      - missing ","
//! ```
//!
//! [`render`] draws the message, the line and the carets, and [`Snippet::add`] each further label.
//! Widths are counted in the *cells* of a terminal. The input may be anything, so a long line is
//! cut to what is near the fault, and no control character in it is written as it is.

use super::width::width;
use crate::input::BYTE_ORDER_MARK;
use crate::locate::{CharOrByte, Locator, is_continuation_byte, is_line_break};
use core::fmt::{self, Write};
use core::num::NonZeroUsize;
use core::ops::Range;

/// How many characters of a long line are shown before the fault, and from the fault on.
const CONTEXT: usize = 44;

/// A further place, and what to say of it.
pub struct Label<'a> {
    pub span: Range<usize>,
    pub text: &'a dyn fmt::Display,
}

/// The lines of input that are drawn under a message.
pub struct Snippet<'a> {
    input: &'a [u8],
    is_text: bool,
    /// The width of the column of line numbers.
    gutter: usize,
    /// The number of the line that was drawn last.
    line: NonZeroUsize,
}

impl Snippet<'_> {
    /// Draws the label under its line. That line is not repeated if it was just drawn in full.
    #[inline]
    pub fn add(&mut self, out: &mut dyn Write, Label { span, text }: Label<'_>) -> fmt::Result {
        let Self { input, is_text, gutter, .. } = *self;
        let span = span.start.min(input.len())..span.end;
        let line = Locator::default().locate(input, is_text, span.start).line;
        let is_break = |byte: &u8| is_line_break(*byte);
        let start = input[..span.start].iter().rposition(is_break).map_or(0, |it| it + 1);
        let is_short = input[start..].iter().take_while(|it| !is_break(it)).nth(CONTEXT).is_none();
        let is_drawn = self.line == line && is_short;
        self.line = line;
        let Underline { indent, carets } = if is_drawn {
            draw_line(&mut NullWriter, input, is_text, span)?
        } else {
            write!(out, "\n{line:gutter$} | ")?;
            draw_line(out, input, is_text, span)?
        };
        write!(out, "\n{:gutter$} | {:indent$}{:-^carets$} {text}", "", "", "")
    }
}

/// Discards what is written to it, so that a line can be measured without being drawn.
struct NullWriter;

impl Write for NullWriter {
    fn write_str(&mut self, _: &str) -> fmt::Result {
        Ok(())
    }
}

/// Where a span lies in the line that was drawn, in cells.
struct Underline {
    indent: usize,
    carets: usize,
}

/// Writes `message`, and under it the line of `input` on which `span` starts, with carets.
#[inline]
pub fn render<'a>(
    out: &mut dyn Write,
    message: &dyn fmt::Display,
    input: &'a [u8],
    is_text: bool,
    span: Range<usize>,
) -> Result<Snippet<'a>, fmt::Error> {
    let start = span.start.min(input.len());
    let location = Locator::default().locate(input, is_text, start);
    let gutter = location.line.ilog10() as usize + 1;
    writeln!(out, "{}:{}: {message}", location.line, location.column)?;

    // A blank last line says nothing, so the last one with text goes before it.
    let text_end = input.trim_ascii_end().len();
    let earlier = Locator::default().locate(input, is_text, text_end).line;
    if start >= text_end && text_end > 0 && earlier < location.line {
        write!(out, "{earlier:gutter$} | ")?;
        draw_line(out, input, is_text, text_end..text_end)?;
        writeln!(out)?;
    }
    write!(out, "{} | ", location.line)?;
    let Underline { indent, carets } = draw_line(out, input, is_text, start..span.end)?;
    write!(out, "\n{:gutter$} | {:indent$}{:^<carets$}", "", "", "")?;
    Ok(Snippet { input, is_text, gutter, line: location.line })
}

/// Writes the line on which `span` starts, or the part of it near `span` if it is long.
#[inline]
fn draw_line(
    out: &mut dyn Write,
    input: &[u8],
    is_text: bool,
    span: Range<usize>,
) -> Result<Underline, fmt::Error> {
    let is_break = |byte: &u8| is_line_break(*byte);
    // A span that starts between `\r` and `\n` belongs to the line that they end.
    let in_break = input[..span.start].ends_with(b"\r") && input.get(span.start) == Some(&b'\n');
    let start = span.start - usize::from(in_break);
    let line_start = match input[..start].iter().rposition(is_break) {
        Some(found) => found + 1,
        None if input.starts_with(BYTE_ORDER_MARK) => BYTE_ORDER_MARK.len().min(start),
        None => 0,
    };
    let begins_column = |&offset: &usize| !is_text || !is_continuation_byte(input[offset]);
    let mut offset =
        (line_start..start).rev().filter(begins_column).nth(CONTEXT).unwrap_or(line_start);
    let mut indent = 0;
    let mut carets = 0;
    let mut shown_from_start = 0;
    if offset > line_start {
        out.write_char('…')?;
        indent = 1;
    }
    while let Some(column) =
        CharOrByte::first(&input[offset..], is_text).filter(|_| !is_break(&input[offset]))
    {
        // Room that the text before the fault has not used goes to the text after it.
        if shown_from_start == CONTEXT + CONTEXT.saturating_sub(indent) {
            out.write_char('…')?;
            break;
        }
        let cells = draw_column(out, column)?;
        if offset < start {
            indent += cells;
        } else {
            carets += if offset < span.end { cells } else { 0 };
            shown_from_start += 1;
        }
        offset += column.len();
    }
    Ok(Underline { indent, carets: carets.max(1) })
}

/// Writes `column` so that it cannot steer the terminal, and returns its width.
#[inline]
fn draw_column(out: &mut dyn Write, column: CharOrByte) -> Result<usize, fmt::Error> {
    const TAB: &str = "    ";
    const ESCAPE_WIDTH: usize = r"\xFF".len();
    let character = match column {
        CharOrByte::Character('\t') => return out.write_str(TAB).map(|()| TAB.len()),
        CharOrByte::Byte(byte) => return write!(out, "\\x{byte:02X}").map(|()| ESCAPE_WIDTH),
        // These break the line or change the direction of writing.
        CharOrByte::Character('\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}') => {
            char::REPLACEMENT_CHARACTER
        }
        CharOrByte::Character(character) if character.is_control() => char::REPLACEMENT_CHARACTER,
        CharOrByte::Character(character) => character,
    };
    out.write_char(character).map(|()| width(character))
}
