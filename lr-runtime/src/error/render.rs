//! Draws an error under its line of input.
//!
//! ```text
//! 2:4: the "[" at 1:5 is never closed
//! 1 | let [1,
//!   |     - opened here
//! 2 |   2;
//!   |    ^
//!   |    - missing "]"
//! ```
//!
//! Each line is drawn once, in the order of the input, with all its marks under it.
//! Widths are counted in the *cells* of a terminal. The input may be anything, so a long line is
//! cut to what is near the fault, and no control character in it is written as it is.

use super::width::width;
use crate::input::BYTE_ORDER_MARK;
use crate::locate::{CharOrByte, Locator, is_continuation_byte, is_line_break};
use core::fmt::{self, Write};
use core::num::NonZeroUsize;
use core::ops::Range;

/// How many characters of a long line are shown before the first mark, and from that mark on.
const CONTEXT: usize = 44;

/// A further place, and what to say of it.
pub struct Label<'a> {
    /// The bytes to mark.
    pub span: Range<usize>,
    /// What stands beside the marks.
    pub text: &'a dyn fmt::Display,
}

/// Room for the clauses of a message, and an opener.
pub type Labels<'a> = [Option<Label<'a>>; 3];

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

/// Writes `message`, and under it the lines of `input` with carets at `fault`, and the `labels`.
#[inline]
pub fn render(
    out: &mut dyn Write,
    message: &dyn fmt::Display,
    input: &[u8],
    is_text: bool,
    fault: Range<usize>,
    labels: Labels<'_>,
) -> fmt::Result {
    let locate = |offset: usize| Locator::default().locate(input, is_text, offset.min(input.len()));
    let location = locate(fault.start);
    write!(out, "{}:{}: {message}", location.line, location.column)?;

    // The marks are ordered by line. On its own line the fault comes first, and has no text.
    let [first, second, third] = labels.map(|label| label.map(|it| (it.span, Some(it.text))));
    let mut marks = [Some((fault, None)), first, second, third];
    marks.sort_unstable_by_key(|mark| {
        mark.as_ref().map(|(span, text)| (locate(span.start).line, text.is_some(), span.start))
    });
    let last_line = marks.iter().flatten().map(|(span, _)| locate(span.start).line).max();
    let gutter = last_line.unwrap_or(location.line).ilog10() as usize + 1;
    // The number of the line that was drawn last, and the offset that its window is around.
    let mut drawn: Option<(NonZeroUsize, usize)> = None;
    for (span, text) in marks.into_iter().flatten() {
        let span = span.start.min(input.len())..span.end;
        let line = locate(span.start).line;
        // A blank last line says nothing, so the last one with text goes before it.
        let text_end = input.trim_ascii_end().len();
        let earlier = locate(text_end).line;
        if text_end > 0 && earlier < line && drawn.is_none_or(|(it, _)| it < earlier) {
            write!(out, "\n{earlier:gutter$} | ")?;
            draw_line(out, input, is_text, text_end, 0..0)?;
        }
        let underline = match drawn.filter(|&(it, _)| it == line) {
            Some((_, centre)) => draw_line(&mut NullWriter, input, is_text, centre, span.clone())?,
            None => None,
        };
        let underline = match underline {
            Some(underline) => Some(underline),
            None => {
                drawn = Some((line, span.start));
                write!(out, "\n{line:gutter$} | ")?;
                draw_line(out, input, is_text, span.start, span)?
            }
        };
        let Underline { indent, carets } = underline.unwrap_or(Underline { indent: 0, carets: 1 });
        write!(out, "\n{:gutter$} | {:indent$}", "", "")?;
        match text {
            Some(text) => write!(out, "{:-<carets$} {text}", "")?,
            None => write!(out, "{:^<carets$}", "")?,
        }
    }
    Ok(())
}

/// Writes the line on which `centre` lies, or the part of it near there if it is long. Says where
/// `span` lies in that, if it starts there.
#[inline]
fn draw_line(
    out: &mut dyn Write,
    input: &[u8],
    is_text: bool,
    centre: usize,
    span: Range<usize>,
) -> Result<Option<Underline>, fmt::Error> {
    let is_break = |byte: &u8| is_line_break(*byte);
    // A place between `\r` and `\n` belongs to the line that they end.
    let in_line =
        |at: usize| at - usize::from(input[..at].ends_with(b"\r") && input.get(at) == Some(&b'\n'));
    let centre = in_line(centre);
    let start = in_line(span.start);
    let line_start = match input[..centre].iter().rposition(is_break) {
        Some(found) => found + 1,
        None if input.starts_with(BYTE_ORDER_MARK) => BYTE_ORDER_MARK.len().min(centre),
        None => 0,
    };
    let begins_column = |&offset: &usize| !is_text || !is_continuation_byte(input[offset]);
    let fits = input[line_start..].iter().take_while(|it| !is_break(it)).nth(2 * CONTEXT).is_none();
    let window = (line_start..centre).rev().filter(begins_column).nth(CONTEXT);
    let window = window.filter(|_| !fits).unwrap_or(line_start);
    let mut underline = Underline { indent: 0, carets: 0 };
    if window > line_start {
        out.write_char('…')?;
        underline.indent = 1;
    }
    let mut offset = window;
    let mut shown = 0;
    while let Some(column) =
        CharOrByte::first(&input[offset..], is_text).filter(|_| !is_break(&input[offset]))
    {
        if shown == 2 * CONTEXT {
            out.write_char('…')?;
            break;
        }
        let cells = draw_column(out, column)?;
        if offset < start {
            underline.indent += cells;
        } else if offset < span.end {
            underline.carets += cells;
        }
        shown += 1;
        offset += column.len();
    }
    underline.carets = underline.carets.max(1);
    Ok((window..=offset).contains(&start).then_some(underline))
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
