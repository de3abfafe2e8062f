//! The nodes of a tree, in flat lists, and the ways from one node to another.
//!
//! Nodes lie in preorder, so nothing recurses. A [`Tree`](super::Tree) has one piece. A document
//! has many, and an entry refers to nothing outside its own, so that an edit replaces only a few.

use super::kind::{KindDecoder, PackedKind};
use super::minima::{Minima, Side};
use crate::token::Span;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

/// A node. It ends where the next one that is not below it starts.
#[derive(Clone, Copy)]
pub struct StoredNode {
    /// From the start of its piece.
    pub start: u32,
    /// With a child next in its piece: how many entries of the piece it covers, perhaps with one skip after it. Otherwise: how far
    /// back from the next entry that one's parent is, which may be before the piece.
    pub link: u32,
    pub depth: u32,
    pub code: PackedKind,
}

/// The nodes that start in a stretch of the text.
#[derive(Clone, Default)]
pub struct Piece {
    pub least_depth: u32,
    pub entries: Box<[StoredNode]>,
    /// By entry, if the grammar has typed nodes; see `Generated::fields`.
    pub fields: Box<[u16]>,
    /// The indices of the last entry and of its ancestors in the piece, outermost first. Only a
    /// later piece needs them, so they are left out of a whole tree.
    pub spine: Box<[u32]>,
}

#[derive(Clone)]
pub struct NodeStore {
    pub kinds: KindDecoder,
    /// Only the last may be empty.
    pub pieces: Vec<Piece>,
    /// Where each piece starts. They lie together, as an edit moves all those after it.
    pub starts: Vec<u32>,
    /// The length of the text.
    pub length: usize,
    /// The least depth in each piece, by which a search passes over many pieces at once.
    least_depths: Minima,
    /// Whether pieces have come or gone since `least_depths` was made.
    has_new_count: bool,
}

/// Where an entry is. The root is the default.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeAddress {
    piece: u32,
    index: u32,
}

impl NodeAddress {
    #[inline]
    pub fn new(piece: usize, index: usize) -> Self {
        Self { piece: piece as u32, index: index as u32 }
    }
}

impl Piece {
    #[inline]
    fn has_child(&self, index: usize) -> bool {
        self.entries.get(index + 1).is_some_and(|next| next.depth > self.entries[index].depth)
    }

    /// The index after the last entry below that at `index`.
    #[inline]
    fn after(&self, index: usize) -> usize {
        if !self.has_child(index) {
            return index + 1;
        }
        let StoredNode { link, depth, .. } = self.entries[index];
        let last = index + link as usize - 1;
        last + usize::from(self.entries[last].depth > depth)
    }

    /// The parent of the entry at `index`, if it is in this piece.
    #[inline]
    fn parent(&self, index: usize) -> Option<usize> {
        match index.checked_sub(1)? {
            before if self.has_child(before) => Some(before),
            before => index.checked_sub(self.entries[before].link as usize),
        }
    }

    /// The last entry before `end` that is no deeper than `depth`.
    #[inline]
    fn last_within(&self, end: usize, depth: u32) -> Option<usize> {
        let mut chain = core::iter::successors(end.checked_sub(1), |&it| self.parent(it));
        chain.find(|&it| self.entries[it].depth <= depth)
    }
}

impl NodeStore {
    /// A store without pieces.
    #[inline]
    pub fn new(kinds: KindDecoder) -> Self {
        Self {
            kinds,
            pieces: Vec::new(),
            starts: Vec::new(),
            length: 0,
            least_depths: Minima::default(),
            has_new_count: false,
        }
    }

    /// A store whose one `piece` covers a text of this `length`.
    #[inline]
    pub fn whole(kinds: KindDecoder, piece: Piece, length: usize) -> Self {
        Self { pieces: [piece].into(), starts: [0].into(), length, ..Self::new(kinds) }
    }

    #[inline]
    pub fn entry(&self, at: NodeAddress) -> StoredNode {
        self.pieces[at.piece as usize].entries[at.index as usize]
    }

    #[inline]
    pub fn field(&self, at: NodeAddress) -> u16 {
        self.pieces[at.piece as usize].fields.get(at.index as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub fn span(&self, at: NodeAddress) -> Span {
        Span { start: self.start(at), end: self.after(at).map_or(self.length, |it| self.start(it)) }
    }

    #[inline]
    fn start(&self, at: NodeAddress) -> usize {
        (self.starts[at.piece as usize] + self.entry(at).start) as usize
    }

    /// The next entry in preorder.
    #[inline]
    pub fn next(&self, at: NodeAddress) -> Option<NodeAddress> {
        let (piece, index) = (at.piece as usize, at.index as usize + 1);
        match index < self.pieces[piece].entries.len() {
            true => Some(NodeAddress::new(piece, index)),
            false => {
                self.pieces.get(piece + 1)?.entries.first().map(|_| NodeAddress::new(piece + 1, 0))
            }
        }
    }

    /// The next entry that is not below that `at`.
    #[inline]
    pub fn after(&self, at: NodeAddress) -> Option<NodeAddress> {
        let own = &self.pieces[at.piece as usize];
        match own.after(at.index as usize) {
            index if index < own.entries.len() => Some(NodeAddress::new(at.piece as usize, index)),
            _ => self.first_within(at.piece as usize, self.entry(at).depth),
        }
    }

    /// The first entry after the piece `own` that is no deeper than `depth`.
    #[inline]
    fn first_within(&self, own: usize, depth: u32) -> Option<NodeAddress> {
        let number = self.least_depths.nearest(own, Side::After, depth)?;
        let (piece, mut index) = (&self.pieces[number], 0);
        while piece.entries[index].depth > depth {
            index = piece.after(index);
        }
        Some(NodeAddress::new(number, index))
    }

    /// The last entry before that `at` which is no deeper than `depth`.
    #[inline]
    pub fn last_within(&self, at: NodeAddress, depth: u32) -> Option<NodeAddress> {
        let own = at.piece as usize;
        if let Some(index) = self.pieces[own].last_within(at.index as usize, depth) {
            return Some(NodeAddress::new(own, index));
        }
        let number = self.least_depths.nearest(own, Side::Before, depth)?;
        let Piece { spine, least_depth, .. } = &self.pieces[number];
        let level = ((depth - least_depth) as usize).min(spine.len() - 1);
        Some(NodeAddress::new(number, spine[level] as usize))
    }

    #[inline]
    pub fn parent(&self, at: NodeAddress) -> Option<NodeAddress> {
        match self.pieces[at.piece as usize].parent(at.index as usize) {
            Some(index) => Some(NodeAddress::new(at.piece as usize, index)),
            None => self
                .last_within(NodeAddress { index: 0, ..at }, self.entry(at).depth.checked_sub(1)?),
        }
    }

    /// The leaf that has the byte at `offset`, which is in the text.
    #[inline]
    pub fn leaf_at(&self, offset: usize) -> NodeAddress {
        let number = self.pieces_before(offset + 1) - 1;
        let (start, entries) = (self.starts[number] as usize, &self.pieces[number].entries);
        NodeAddress::new(
            number,
            entries.partition_point(|it| start + it.start as usize <= offset) - 1,
        )
    }
}

/// What a document does with its pieces.
impl NodeStore {
    /// The number of pieces that start before `offset`.
    #[inline]
    pub fn pieces_before(&self, offset: usize) -> usize {
        self.starts.partition_point(|&it| (it as usize) < offset)
    }

    #[inline]
    pub fn piece_span(&self, number: usize) -> Span {
        let end = self.starts.get(number + 1).map_or(self.length, |&it| it as usize);
        Span { start: self.starts[number] as usize, end }
    }

    /// Moves the pieces from `first` on by `distance`, which wraps around.
    #[inline]
    pub fn move_pieces(&mut self, first: usize, distance: usize) {
        self.starts[first..].iter_mut().for_each(|it| *it = it.wrapping_add(distance as u32));
    }

    /// Puts empty pieces with these `starts` in place of the `old` ones.
    pub fn replace_pieces(&mut self, old: Range<usize>, starts: impl IntoIterator<Item = u32>) {
        let count = self.starts.len();
        let kept = count - old.len();
        self.starts.splice(old.clone(), starts);
        self.pieces.splice(old, core::iter::repeat_n(Piece::default(), self.starts.len() - kept));
        self.has_new_count |= self.starts.len() != count;
    }

    /// Fills the piece with this `number`.
    #[inline]
    pub fn set_piece(&mut self, number: usize, mut piece: Piece) {
        if core::mem::take(&mut self.has_new_count) {
            self.least_depths.assign(self.pieces.iter().map(|it| it.least_depth));
        }
        if let Some(last) = piece.entries.len().checked_sub(1) {
            let levels = piece.entries[last].depth - piece.least_depth + 1;
            let mut spine = alloc::vec![0; levels as usize];
            let ancestors = core::iter::successors(Some(last), |&it| piece.parent(it));
            for (slot, index) in spine.iter_mut().rev().zip(ancestors) {
                *slot = index as u32;
            }
            piece.spine = spine.into();
        }
        self.least_depths.set(number, piece.least_depth);
        self.pieces[number] = piece;
    }
}
