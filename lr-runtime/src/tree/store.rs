//! The pieces of a tree, and the ways from one node to another across them.
//!
//! Each move is first tried within the node's own [`Piece`]. If it leads out of that, it is a search
//! by depth: the parent of a node at depth 3 is the last node before it at depth 2 or less. The store
//! knows the least depth in each piece, and so finds the right piece in logarithmic time.
//!
//! The pieces cover the text in order and without gaps. Their nodes, joined, are the tree in preorder.
//! Throughout, a `number` identifies a piece, and an `index` a node within one.

use super::kind::KindDecoder;
use super::minima::{Minima, Side};
use super::piece::{Piece, StoredNode};
use crate::token::Span;
use alloc::vec::Vec;
use core::ops::Range;

/// All the nodes of a tree or of a document.
#[derive(Clone)]
pub struct NodeStore {
    pub decoder: KindDecoder,
    /// Only the last piece may be empty.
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

/// Where a node is in its store.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct NodeAddress {
    piece: u32,
    index: u32,
}

impl NodeAddress {
    pub const ROOT: Self = Self { piece: 0, index: 0 };

    #[inline]
    pub fn new(piece: usize, index: usize) -> Self {
        Self { piece: piece as u32, index: index as u32 }
    }

    #[inline]
    fn piece(self) -> usize {
        self.piece as usize
    }

    #[inline]
    fn index(self) -> usize {
        self.index as usize
    }
}

impl NodeStore {
    /// A store without pieces.
    #[inline]
    pub fn new(decoder: KindDecoder) -> Self {
        Self {
            decoder,
            pieces: Vec::new(),
            starts: Vec::new(),
            length: 0,
            least_depths: Minima::default(),
            has_new_count: false,
        }
    }

    /// A store whose one `piece` covers a text of this `length`.
    #[inline]
    pub fn whole(decoder: KindDecoder, piece: Piece, length: usize) -> Self {
        Self { pieces: [piece].into(), starts: [0].into(), length, ..Self::new(decoder) }
    }

    #[inline]
    pub fn node(&self, at: NodeAddress) -> StoredNode {
        self.pieces[at.piece()].nodes[at.index()]
    }

    /// The node's field, which is zero if the grammar keeps none.
    #[inline]
    pub fn field(&self, at: NodeAddress) -> u16 {
        self.pieces[at.piece()].fields.get(at.index()).copied().unwrap_or(0)
    }

    #[inline]
    pub fn span(&self, at: NodeAddress) -> Span {
        Span {
            start: self.start(at),
            end: self.after_subtree(at).map_or(self.length, |it| self.start(it)),
        }
    }

    #[inline]
    fn start(&self, at: NodeAddress) -> usize {
        (self.starts[at.piece()] + self.node(at).start) as usize
    }

    /// The next node in preorder.
    #[inline]
    pub fn next(&self, at: NodeAddress) -> Option<NodeAddress> {
        let number = at.piece();
        let index = at.index() + 1;
        if index < self.pieces[number].nodes.len() {
            return Some(NodeAddress::new(number, index));
        }
        self.pieces.get(number + 1)?.nodes.first().map(|_| NodeAddress::new(number + 1, 0))
    }

    /// The next node in preorder that is not a descendant of this one.
    #[inline]
    pub fn after_subtree(&self, at: NodeAddress) -> Option<NodeAddress> {
        let piece = &self.pieces[at.piece()];
        match piece.after_subtree(at.index()) {
            index if index < piece.nodes.len() => Some(NodeAddress::new(at.piece(), index)),
            _ => self.next_no_deeper(at.piece(), self.node(at).depth),
        }
    }

    /// The first node that is no deeper than `depth`, in the pieces after the one numbered `after`.
    #[inline]
    fn next_no_deeper(&self, after: usize, depth: u32) -> Option<NodeAddress> {
        let number = self.least_depths.nearest(after, Side::After, depth)?;
        let piece = &self.pieces[number];
        let mut index = 0;
        while piece.nodes[index].depth > depth {
            index = piece.after_subtree(index);
        }
        Some(NodeAddress::new(number, index))
    }

    /// The last node before this one that is no deeper than `depth`.
    #[inline]
    pub fn previous_no_deeper(&self, at: NodeAddress, depth: u32) -> Option<NodeAddress> {
        if let Some(index) = self.pieces[at.piece()].previous_no_deeper(at.index(), depth) {
            return Some(NodeAddress::new(at.piece(), index));
        }
        let number = self.least_depths.nearest(at.piece(), Side::Before, depth)?;
        let Piece { spine, least_depth, .. } = &self.pieces[number];
        let level = ((depth - least_depth) as usize).min(spine.len() - 1);
        Some(NodeAddress::new(number, spine[level] as usize))
    }

    #[inline]
    pub fn parent(&self, at: NodeAddress) -> Option<NodeAddress> {
        if let Some(index) = self.pieces[at.piece()].parent(at.index()) {
            return Some(NodeAddress::new(at.piece(), index));
        }
        let depth = self.node(at).depth.checked_sub(1)?;
        self.previous_no_deeper(NodeAddress { index: 0, ..at }, depth)
    }

    /// The leaf that has the byte at `offset`, which is in the text.
    #[inline]
    pub fn leaf_at(&self, offset: usize) -> NodeAddress {
        let number = self.pieces_before(offset + 1) - 1;
        let start = self.starts[number] as usize;
        let nodes = &self.pieces[number].nodes;
        let index = nodes.partition_point(|it| start + it.start as usize <= offset) - 1;
        NodeAddress::new(number, index)
    }
}

/// What a document does with its pieces.
impl NodeStore {
    /// How many pieces start before `offset`.
    #[inline]
    pub fn pieces_before(&self, offset: usize) -> usize {
        self.starts.partition_point(|&it| (it as usize) < offset)
    }

    /// The stretch of text that the piece with this `number` covers.
    #[inline]
    pub fn piece_span(&self, number: usize) -> Span {
        let end = self.starts.get(number + 1).map_or(self.length, |&it| it as usize);
        Span { start: self.starts[number] as usize, end }
    }

    /// Moves the pieces from `first` on by `distance`, which wraps around to move them back.
    #[inline]
    pub fn move_pieces(&mut self, first: usize, distance: usize) {
        for start in &mut self.starts[first..] {
            *start = start.wrapping_add(distance as u32);
        }
    }

    /// Puts empty pieces with these `starts` in place of the `old` ones. The store cannot be searched
    /// until [`set_piece`](Self::set_piece) has filled them.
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
        piece.find_spine();
        self.least_depths.set(number, piece.least_depth);
        self.pieces[number] = piece;
    }
}
