//! Lists the nodes of a piece, last first, and gives leaves to the text between its tokens.
//!
//! Such text is a *gap*. It belongs to the innermost node that has tokens on both sides of it, so that
//! no rule but the root starts or ends with skipped text. In `a + b`, the blank before `b` is a child
//! of `sum`, and not of the `term` that holds `b`.
//!
//! The writer learns of a gap only at the token before it. By then it may have written nodes without
//! text, and the builder may have opened others. So it keeps track of where the next gap will go.
//!
//! The nodes written so far cover all the piece's text from `offset` on.

use super::kind::PackedKind;
use super::piece::{Piece, StoredNode};
use super::trivia::Trivia;
use crate::grammar::traits::Grammar;
use crate::quick_push::push;
use crate::token::Span;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use lr_driver::corrupt;

/// A rule's node whose earlier children are still to come.
#[derive(Clone, Copy, PartialEq)]
pub struct OpenNode {
    pub kind: PackedKind,
    pub field: u16,
    /// How many symbols its parent will still lack when it is closed.
    pub symbols_before: u32,
    /// The index in the writer's list at which its descendants begin.
    pub subtree_start: u32,
}

/// The nodes of a piece so far, in reverse.
#[derive(Default)]
pub struct PieceWriter {
    nodes: Vec<StoredNode>,
    fields: Vec<u16>,
    /// Where the text starts that has been given leaves.
    offset: usize,
    /// Where in `nodes` the next gap goes: just past the outermost node whose text starts at `offset`.
    gap_index: usize,
    /// The depth of that node, which the leaves of the gap will share.
    gap_depth: usize,
}

impl PieceWriter {
    /// A writer with room for `capacity` nodes, for a piece that ends at `end`.
    #[inline(always)]
    pub fn new(capacity: usize, end: usize) -> Self {
        let nodes = Vec::with_capacity(capacity);
        // The text after the last token belongs to the root.
        Self { nodes, fields: Vec::new(), offset: end, gap_index: 0, gap_depth: 1 }
    }

    /// How many nodes it has written.
    #[inline]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Moves to the `start` of a leaf with text, which must be written next, at this `depth`.
    #[inline(always)]
    pub fn move_to_leaf(&mut self, start: usize, depth: usize) {
        self.offset = start;
        self.gap_index = self.nodes.len() + 1;
        self.gap_depth = depth;
    }

    /// Writes a leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leaf<G: Grammar>(&mut self, kind: PackedKind, field: u16, depth: usize) {
        self.write::<G>(kind, field, depth, 0);
    }

    /// Writes `node`, all of whose children have been written.
    #[inline(always)]
    pub fn close<G: Grammar>(&mut self, node: OpenNode, depth: usize) {
        self.write_rule::<G>(node, depth);
        if depth < self.gap_depth {
            self.gap_index = self.nodes.len();
            self.gap_depth = depth;
        }
    }

    /// Writes the `root`, which starts where the text does.
    #[inline(always)]
    pub fn close_root<G: Grammar>(&mut self, root: OpenNode) {
        self.offset = 0;
        self.write_rule::<G>(root, 0);
    }

    #[inline(always)]
    fn write_rule<G: Grammar>(&mut self, node: OpenNode, depth: usize) {
        let subtree_size = self.nodes.len() as u32 + 1 - node.subtree_start;
        self.write::<G>(node.kind, node.field, depth, subtree_size);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<G: Grammar>(&mut self, kind: PackedKind, field: u16, depth: usize, link: u32) {
        let node = StoredNode { start: self.offset as u32, link, depth: depth as u32, kind };
        push(&mut self.nodes, node);
        if G::HAS_FIELDS {
            push(&mut self.fields, field);
        }
    }

    /// Gives leaves to the text from `start` on that has none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fill_gap<G: Grammar>(
        &mut self,
        start: usize,
        trivia: &mut Trivia<'_, G>,
        open: &mut [OpenNode],
    ) {
        let gap = Span { start: start.min(self.offset), end: self.offset };
        let count = self.nodes.len();
        if gap.is_empty() {
            return;
        }
        if self.gap_index != count || !trivia.is_at_most_one_skip(gap) {
            *self = core::mem::take(self).fill_any_gap(gap, trivia);
            // The new leaves are not descendants of the nodes that end before the gap.
            let added = (self.nodes.len() - count) as u32;
            for node in open.iter_mut().skip(self.gap_depth) {
                node.subtree_start += added;
            }
            return;
        }
        // The commonest gap is spared that correction: a `StoredNode::link` may count one skip too many.
        self.offset = gap.start;
        self.leaf::<G>(PackedKind::SKIPPED, 0, self.gap_depth);
    }

    /// Fills a `gap` with any number of leaves. The nodes from `gap_index` on have no text, and are
    /// moved to the start of the gap.
    #[inline(never)]
    fn fill_any_gap<G: Grammar>(mut self, gap: Span, trivia: &mut Trivia<'_, G>) -> Self {
        let empty_nodes = self.nodes.len() - self.gap_index;
        for node in &mut self.nodes[self.gap_index..] {
            node.start = gap.start as u32;
        }
        trivia.leaves(gap, |kind, start| {
            self.offset = start;
            self.leaf::<G>(kind, 0, self.gap_depth);
        });
        self.nodes[self.gap_index..].rotate_left(empty_nodes);
        if G::HAS_FIELDS {
            self.fields[self.gap_index..].rotate_left(empty_nodes);
        }
        self
    }

    /// Turns the list round into a piece whose offsets count from `start`.
    #[inline]
    pub fn finish(mut self, start: usize, linker: &mut Linker) -> Piece {
        self.nodes.reverse();
        linker.link(&mut self.nodes);
        // The first piece has the root, and its offsets are right as they are.
        let mut least_depth = 0;
        if start > 0 {
            least_depth = u32::MAX;
            for node in &mut self.nodes {
                node.start -= start as u32;
                least_depth = least_depth.min(node.depth);
            }
        }
        self.fields.reverse();
        Piece {
            least_depth,
            nodes: self.nodes.into(),
            fields: self.fields.into(),
            ..Piece::default()
        }
    }
}

/// Gives each node without a child its [`link`](StoredNode::link) to the parent of the next node.
///
/// It numbers the nodes from one, and counts on from piece to piece. So its table need never be
/// cleared: a number left by another piece gives a link that leads out of this one, as it should.
#[derive(Default)]
pub struct Linker {
    /// How many nodes it has numbered.
    count: u32,
    /// By depth: the number of the latest node one level up, which is the parent of a node here.
    parent_at_depth: Vec<u32>,
}

impl Linker {
    /// Makes room for nodes as deep as `depth`.
    #[inline]
    pub fn allow_depth(&mut self, depth: usize) {
        self.parent_at_depth.resize(self.parent_at_depth.len().max(depth + 2), 0);
    }

    /// Links the `nodes` of one piece, which are in preorder.
    #[inline(always)]
    fn link(&mut self, nodes: &mut [StoredNode]) {
        let parent_at_depth = &mut self.parent_at_depth[..];
        let mut number = self.count;
        let mut previous_link = &mut 0;
        let mut previous_depth = 0;
        for StoredNode { link, depth, .. } in nodes {
            number += 1;
            let depth = *depth as usize;
            let [parent, parent_of_children] = &mut parent_at_depth[depth..depth + 2] else {
                corrupt()
            };
            // The shape of a tree is too irregular for a branch to be predicted.
            let is_first_child = depth > previous_depth;
            *previous_link = select_unpredictable(is_first_child, *previous_link, number - *parent);
            *parent_of_children = number;
            previous_link = link;
            previous_depth = depth;
        }
        self.count = number;
    }
}
