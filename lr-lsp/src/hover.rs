//! What to show of a definition: its line, and the comment above it.

use crate::leaves::{
    BYTE_ORDER_MARK, LINE_ENDS, TextGrammar, comment, is_one_line_end, starts_line,
};
use crate::names::Definition;
use lr_runtime::Document;

/// Of a long line, this many bytes are shown on each side of the name.
const CONTEXT: usize = 100;

pub fn hover<G: TextGrammar>(document: &Document<G>, definition: &Definition) -> Option<String> {
    let (text, name) = (document.text(), definition.span()?);
    let start = text[..name.start].rfind(LINE_ENDS).map_or(0, |it| it + 1);
    let end = text[name.end..].find(LINE_ENDS).map_or(text.len(), |it| name.end + it);
    let near = text.ceil_char_boundary(name.start.saturating_sub(CONTEXT))
        ..text.floor_char_boundary(name.end + CONTEXT);
    let line =
        text[start.max(near.start)..end.min(near.end)].trim_start_matches(BYTE_ORDER_MARK).trim();

    let (mut lines, mut top) = (vec![line], start);
    while let Some(last) = text[..top].trim_end().len().checked_sub(1)
        && let Some(above) = document.root().leaf_at(last).and_then(comment)
        && text.get(above.end..top).is_some_and(is_one_line_end)
        && starts_line(text, above.start)
    {
        top = above.start;
        lines.push(&text[above]);
    }
    lines.reverse();
    Some(lines.join("\n"))
}
