//! Text that remembers where in a file each part of it came from.

/// From an offset on, the text stands for another of the file.
#[derive(Clone, Copy)]
pub(crate) struct Anchor {
    pub written: usize,
    pub source: usize,
}

/// Text that was made of a file.
#[derive(Clone, Default)]
pub struct Text {
    /// The text.
    pub text: String,
    pub(crate) anchors: Vec<Anchor>,
}

impl Text {
    pub(crate) fn push(&mut self, text: &str) {
        self.text += text;
    }

    /// What follows stands for what is at `source` in the file.
    pub(crate) fn mark(&mut self, source: usize) {
        self.anchors.push(Anchor { written: self.text.len(), source });
    }

    pub(crate) fn append(&mut self, other: &Self) {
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
}
