//! The nodes that start in one stretch of the text, as a flat list in preorder.
//!
//! Order and depth are enough to define a tree. One more number for each node, its `link`, makes it
//! quick to move about in. This is `a+b`:
//!
//! ```text
//! index  node      start  depth  link
//!   0    sum         0      0     6    it covers six nodes
//!   1      term      0      1     2    it covers two
//!   2        "a"     0      2     3    the parent of node 3 is three before that
//!   3      "+"       1      1     4    the parent of node 4 is four before that
//!   4      term      2      1     2    it covers two
//!   5        "b"     2      2     -    no node follows
//! ```
//!
//! A node's parent may be in an earlier piece, and its descendants may go on in later ones. But no
//! piece holds an index into another or an absolute offset, so an edit need replace only a few.

use super::kind::PackedKind;
use alloc::boxed::Box;
use core::iter::successors;

/// A node as it is stored. It ends where the next node that is not its descendant starts.
#[derive(Clone, Copy)]
pub struct StoredNode {
    /// Its offset from the start of its piece.
    pub start: u32,
    /// One of two distances. No node needs both, so they share a field.
    ///
    /// - If the next node of the piece is its child, this is the size of its subtree within the piece.
    ///   It may be one too large, by counting a skipped leaf that follows the subtree.
    /// - Otherwise it is the distance from the next node back to that node's parent. If the parent is
    ///   in an earlier piece, it is some distance that leads out of this one.
    pub link: u32,
    /// The number of its ancestors.
    pub depth: u32,
    pub kind: PackedKind,
}

/// The nodes that start in one stretch of the text.
#[derive(Clone, Default)]
pub struct Piece {
    /// The depth of its shallowest node.
    pub least_depth: u32,
    pub nodes: Box<[StoredNode]>,
    /// The field of each node, if the grammar keeps them; see `Generated::fields`.
    pub fields: Box<[u16]>,
    /// The indices of the last node and of its ancestors in the piece, outermost first. Only a
    /// later piece needs them, so they are left out of a whole tree.
    pub spine: Box<[u32]>,
}

impl Piece {
    /// Whether the node at `index` has a child in this piece.
    #[inline]
    fn has_child(&self, index: usize) -> bool {
        self.nodes.get(index + 1).is_some_and(|next| next.depth > self.nodes[index].depth)
    }

    /// The index just past the subtree of the node at `index`.
    #[inline]
    pub fn after_subtree(&self, index: usize) -> usize {
        if !self.has_child(index) {
            return index + 1;
        }
        let StoredNode { link, depth, .. } = self.nodes[index];
        // The last node that the link counts may be a skipped leaf outside the subtree.
        let last = index + link as usize - 1;
        last + usize::from(self.nodes[last].depth > depth)
    }

    /// The parent of the node at `index`, if it is in this piece.
    #[inline]
    pub fn parent(&self, index: usize) -> Option<usize> {
        match index.checked_sub(1)? {
            previous if self.has_child(previous) => Some(previous),
            previous => index.checked_sub(self.nodes[previous].link as usize),
        }
    }

    /// The last node before `end` that is no deeper than `depth`.
    #[inline]
    pub fn previous_no_deeper(&self, end: usize, depth: u32) -> Option<usize> {
        let mut candidates = successors(end.checked_sub(1), |&it| self.parent(it));
        candidates.find(|&it| self.nodes[it].depth <= depth)
    }

    /// Works out its [`spine`](Self::spine).
    #[inline]
    pub fn find_spine(&mut self) {
        let Some(last) = self.nodes.len().checked_sub(1) else { return };
        let levels = self.nodes[last].depth - self.least_depth + 1;
        let mut spine = alloc::vec![0; levels as usize];
        let ancestors = successors(Some(last), |&it| self.parent(it));
        for (slot, index) in spine.iter_mut().rev().zip(ancestors) {
            *slot = index as u32;
        }
        self.spine = spine.into();
    }
}
