//! Draws an error under its line of input.

use super::width::width;
use crate::grammar::locate::{BYTE_ORDER_MARK, Locator, Unit};
use core::fmt::{self, Write};
use core::ops::Range;

/// How many characters of a long line are shown before the fault, and from the fault on.
const CONTEXT: usize = 44;

pub fn render(
    out: &mut fmt::Formatter<'_>,
    message: &dyn fmt::Display,
    input: &[u8],
    is_text: bool,
    span: Range<usize>,
) -> fmt::Result {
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
    let (indent, carets) = draw_line(out, input, is_text, start..span.end)?;
    write!(out, "\n{:gutter$} | {:indent$}{:^<carets$}", "", "", "")
}

/// Writes the line on which `span` starts. Returns the cells before the span, and those in it.
fn draw_line(
    out: &mut fmt::Formatter<'_>,
    input: &[u8],
    is_text: bool,
    span: Range<usize>,
) -> Result<(usize, usize), fmt::Error> {
    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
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
        Unit::first(&input[offset..], is_text).filter(|_| !is_break(&input[offset]))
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
    Ok((indent, carets.max(1)))
}

/// Writes `unit` so that it cannot steer the terminal, and returns its width.
fn draw_unit(out: &mut fmt::Formatter<'_>, unit: Unit) -> Result<usize, fmt::Error> {
    let character = match unit {
        Unit::Character('\t') => return out.write_str("    ").map(|()| 4),
        Unit::Byte(byte) => return write!(out, "\\x{byte:02X}").map(|()| 4),
        Unit::Character('\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}') => {
            char::REPLACEMENT_CHARACTER
        }
        Unit::Character(character) if character.is_control() => char::REPLACEMENT_CHARACTER,
        Unit::Character(character) => character,
    };
    out.write_char(character).map(|()| width(character))
}
