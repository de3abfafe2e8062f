//! Moves converted text to the right.

use super::code::{self, Kind};
use crate::converted::Text;

/// `text`, one level further right. Lines that begin inside a string stay as they are.
pub fn indented(text: &Text) -> Text {
    let (mut out, mut anchors) = (Text::default(), text.anchors.iter().peekable());
    for piece in code::pieces(&text.text) {
        while let Some(anchor) = anchors.next_if(|it| it.written < piece.place.end) {
            out.mark(anchor.source + piece.place.start.saturating_sub(anchor.written));
        }
        match piece.text.rsplit_once('\n') {
            Some((lines, last)) if piece.kind == Kind::Blank => {
                out.push(&format!("{}    {last}", "\n".repeat(lines.matches('\n').count() + 1)));
            }
            Some(_) if piece.kind == Kind::Comment => out.push(&piece.text.replace('\n', "\n    ")),
            _ => out.push(piece.text),
        }
    }
    out
}
