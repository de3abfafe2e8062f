//! Text that remembers where in a file each part of it came from.

use super::code::{self, Kind};

/// From an offset on, the text stands for another of the file.
#[derive(Clone, Copy)]
struct Anchor {
    written: usize,
    source: usize,
}

/// Text that was made of a file.
#[derive(Clone, Default)]
pub struct Text {
    /// The text.
    pub text: String,
    anchors: Vec<Anchor>,
}

impl Text {
    pub(super) fn push(&mut self, text: &str) {
        self.text += text;
    }

    /// What follows stands for what is at `source` in the file.
    pub(super) fn mark(&mut self, source: usize) {
        self.anchors.push(Anchor { written: self.text.len(), source });
    }

    pub(super) fn append(&mut self, other: &Self) {
        let moved = |it: &Anchor| Anchor { written: it.written + self.text.len(), ..*it };
        self.anchors.extend(other.anchors.iter().map(moved));
        self.text += &other.text;
    }

    /// The offset in the file of what is at `offset` here.
    pub fn source(&self, offset: usize) -> usize {
        let after = self.anchors.partition_point(|it| it.written <= offset);
        let Some(Anchor { written, source }) = after.checked_sub(1).map(|it| self.anchors[it])
        else {
            return 0;
        };
        let limit = self.anchors.get(after).map(|it| it.source).filter(|&it| it >= source);
        (source + offset - written).min(limit.unwrap_or(usize::MAX))
    }

    /// The same, one level further right. Lines that begin inside a string stay as they are.
    pub(super) fn indented(&self) -> Self {
        let (mut out, mut anchors) = (Self::default(), self.anchors.iter().peekable());
        for piece in code::pieces(&self.text) {
            while let Some(anchor) = anchors.next_if(|it| it.written < piece.place.end) {
                out.mark(anchor.source + piece.place.start.saturating_sub(anchor.written));
            }
            match piece.text.rsplit_once('\n') {
                Some((lines, last)) if piece.kind == Kind::Blank => {
                    out.push(&format!(
                        "{}    {last}",
                        "\n".repeat(lines.matches('\n').count() + 1)
                    ));
                }
                Some(_) if piece.kind == Kind::Comment => {
                    out.push(&piece.text.replace('\n', "\n    "))
                }
                _ => out.push(piece.text),
            }
        }
        out
    }
}
