//! Draws an error under its line of input.

use super::width::width;
use crate::input::BYTE_ORDER_MARK;
use crate::locate::{CharOrByte, Locator, is_line_break};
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

/// The lines under a message.
pub struct Lines<'a> {
    input: &'a [u8],
    is_text: bool,
    gutter: usize,
    /// The last one that was drawn.
    line: NonZeroUsize,
}

impl Lines<'_> {
    /// Draws `label`, under its line unless that is the last one and was shown whole.
    #[inline]
    pub fn add(&mut self, out: &mut dyn Write, Label { span, text }: Label<'_>) -> fmt::Result {
        struct Nowhere;
        impl Write for Nowhere {
            fn write_str(&mut self, _: &str) -> fmt::Result {
                Ok(())
            }
        }
        let Self { input, is_text, gutter, .. } = *self;
        let span = span.start.min(input.len())..span.end;
        let line = Locator::default().locate(input, is_text, span.start).line;
        let is_break = |byte: &u8| is_line_break(*byte);
        let start = input[..span.start].iter().rposition(is_break).map_or(0, |it| it + 1);
        let is_short = input[start..].iter().take_while(|it| !is_break(it)).nth(CONTEXT).is_none();
        let marks = if core::mem::replace(&mut self.line, line) == line && is_short {
            draw_line(&mut Nowhere, input, is_text, span)?
        } else {
            write!(out, "\n{line:gutter$} | ")?;
            draw_line(out, input, is_text, span)?
        };
        let Marks { indent, carets } = marks;
        write!(out, "\n{:gutter$} | {:indent$}{:-^carets$} {text}", "", "", "")
    }
}

/// Where a span lies in the line that was drawn, in cells.
struct Marks {
    indent: usize,
    carets: usize,
}

#[inline]
pub fn render<'a>(
    out: &mut dyn Write,
    message: &dyn fmt::Display,
    input: &'a [u8],
    is_text: bool,
    span: Range<usize>,
) -> Result<Lines<'a>, fmt::Error> {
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
    let Marks { indent, carets } = draw_line(out, input, is_text, start..span.end)?;
    write!(out, "\n{:gutter$} | {:indent$}{:^<carets$}", "", "", "")?;
    Ok(Lines { input, is_text, gutter, line: location.line })
}

/// Writes the line on which `span` starts.
#[inline]
fn draw_line(
    out: &mut dyn Write,
    input: &[u8],
    is_text: bool,
    span: Range<usize>,
) -> Result<Marks, fmt::Error> {
    let is_break = |byte: &u8| is_line_break(*byte);
    let in_break = input[..span.start].ends_with(b"\r") && input.get(span.start) == Some(&b'\n');
    let start = span.start - usize::from(in_break);
    let line_start = match input[..start].iter().rposition(is_break) {
        Some(found) => found + 1,
        None if input.starts_with(BYTE_ORDER_MARK) => BYTE_ORDER_MARK.len().min(start),
        None => 0,
    };
    let begins_unit = |&offset: &usize| !is_text || input[offset] & 0xC0 != 0x80;
    let mut offset =
        (line_start..start).rev().filter(begins_unit).nth(CONTEXT).unwrap_or(line_start);
    let (mut indent, mut carets, mut shown) = (0, 0, 0);
    if offset > line_start {
        out.write_char('…')?;
        indent = 1;
    }
    while let Some(unit) =
        CharOrByte::first(&input[offset..], is_text).filter(|_| !is_break(&input[offset]))
    {
        if shown == CONTEXT + CONTEXT.saturating_sub(indent) {
            out.write_char('…')?;
            break;
        }
        let cells = draw_unit(out, unit)?;
        if offset < start {
            indent += cells;
        } else {
            carets += if offset < span.end { cells } else { 0 };
            shown += 1;
        }
        offset += unit.len();
    }
    Ok(Marks { indent, carets: carets.max(1) })
}

/// Writes `unit` so that it cannot steer the terminal, and returns its width.
#[inline]
fn draw_unit(out: &mut dyn Write, unit: CharOrByte) -> Result<usize, fmt::Error> {
    let character = match unit {
        CharOrByte::Character('\t') => return out.write_str("    ").map(|()| 4),
        CharOrByte::Byte(byte) => return write!(out, "\\x{byte:02X}").map(|()| 4),
        CharOrByte::Character('\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}') => {
            char::REPLACEMENT_CHARACTER
        }
        CharOrByte::Character(character) if character.is_control() => char::REPLACEMENT_CHARACTER,
        CharOrByte::Character(character) => character,
    };
    out.write_char(character).map(|()| width(character))
}
