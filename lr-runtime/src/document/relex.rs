//! The commonest edit: one that only makes a token, or some skipped text, longer or shorter.
//!
//! Typing the `e` of `let value = 1` is one. If the lexer cuts the text into the same kinds of leaves as
//! before, the parser would take the same steps. So nothing is parsed, built or allocated, and only
//! offsets move. Without this, the median keystroke in valid Lua takes 2.5 times as long. The tests in
//! `tests/documents` hold each edit against a fresh parse.
//!
//! No offset moves until every chunk that has read the edited text has been lexed again and found
//! unchanged. So an edit that turns out not to be of this kind can still be followed by parsing.

use super::chunk::{Chunk, EditStart};
use super::edit::Document;
use crate::grammar::traits::Grammar;
use crate::input::BYTE_ORDER_MARK;
use crate::lexer::general::is_skip;
use crate::source::Text;
use crate::token::Span;
use crate::tree::kind::PackedKind;
use crate::tree::store::NodeStore;
use core::borrow::Borrow;
use core::ops::Range;

/// A change in the length of one leaf.
#[derive(Clone, Copy)]
struct LeafResize {
    /// Where the leaf ended, or [`NO_LEAF`].
    end: usize,
    /// What it has grown by, which wraps around if it has shrunk.
    growth: usize,
}

/// The end of a [`LeafResize`] that moves nothing, since it lies beyond every offset.
const NO_LEAF: usize = usize::MAX;

impl LeafResize {
    /// The new offset of what was at `offset`.
    #[inline]
    fn apply(self, offset: usize) -> usize {
        if offset >= self.end { offset.wrapping_add(self.growth) } else { offset }
    }
}

impl<G: Grammar> Document<G> {
    /// Follows an edit of `range`, if it changes no more than the length of a leaf. Returns the new
    /// range of the chunk that it is in.
    pub(super) fn resize_leaf(
        &mut self,
        edit: EditStart,
        range: &Range<usize>,
        growth: usize,
    ) -> Option<Range<usize>> {
        let edited = self.store.pieces_before(range.start).checked_sub(1)?;
        let span = self.store.piece_span(edited);
        // A repair depends on how tokens are spelt, and an edit at the very start may make or break a
        // byte-order mark.
        if !self.errors.is_empty() || range.end > span.end || range.start < BYTE_ORDER_MARK.len() {
            return None;
        }
        let resize = self.relex_readers(edit, edited, growth)?;
        self.move_offsets(edited, span, resize);
        Some(span.start..resize.apply(span.end))
    }

    /// Lexes the `edited` chunk again, and each earlier one that has read as far as the `edit`. Returns
    /// the change, if they all have their old leaves.
    #[inline]
    fn relex_readers(
        &mut self,
        edit: EditStart,
        edited: usize,
        growth: usize,
    ) -> Option<LeafResize> {
        let last = self.chunks.len() - 1;
        let longest = self.longest_reach.get_or_insert_with(|| longest_reach(&self.chunks[..last]));
        // No chunk before this one can have read as far as the edit.
        let first = self.store.pieces_before(edit.line_break.saturating_sub(*longest as usize));
        let text: &G::Input = self.text.borrow();
        for earlier in first..edited {
            if self.chunks[earlier].has_read(self.store.starts[earlier], edit) {
                relex(text, &mut self.chunks, &self.store, earlier, 0)?;
            }
        }
        let resize = relex(text, &mut self.chunks, &self.store, edited, growth)?;
        let relexed = &self.chunks[first.min(edited)..last.min(edited + 1)];
        *longest = longest_reach(relexed).max(*longest);
        Some(resize)
    }

    /// Moves every offset that comes after a resized leaf of the `edited` chunk, which had this `span`.
    #[inline]
    fn move_offsets(&mut self, edited: usize, span: Span, resize: LeafResize) {
        let within_chunk = |offset: usize| resize.apply(span.start + offset) - span.start;
        let parse = &mut self.chunks[edited].parse;
        parse.log.move_spans(within_chunk);
        parse.checkpoint.move_starts(span.start, |it| resize.apply(it));
        for node in &mut self.store.pieces[edited].nodes {
            node.start = within_chunk(node.start as usize) as u32;
        }
        // The next checkpoint holds the starts of the symbols that begin in the edited chunk.
        if let Some(next) = self.chunks.get_mut(edited + 1) {
            next.parse.checkpoint.move_starts(span.end, |it| resize.apply(it));
        }
        self.store.move_pieces(edited + 1, resize.growth);
        self.store.length = self.store.length.wrapping_add(resize.growth);
    }
}

fn longest_reach<G: Grammar>(chunks: &[Chunk<G>]) -> u32 {
    chunks.iter().map(|it| it.reach).max().unwrap_or(0)
}

/// Lexes the chunk with this `number` again in `input`, where it has grown by `growth`. If it has its
/// old leaves, brings its reach up to date and returns the change.
fn relex<G: Grammar>(
    input: &G::Input,
    chunks: &mut [Chunk<G>],
    store: &NodeStore,
    number: usize,
    growth: usize,
) -> Option<LeafResize> {
    // If the lexer asks the parser what it can shift, the tokens depend on more than the text.
    if G::ASKS {
        return None;
    }
    let mut text = Text::<G>::new(input);
    let Span { start, end } = store.piece_span(number);
    let mut state = chunks[number].parse.checkpoint.state.moved(start);
    // Only the first chunk has text before the lexer's start: a byte-order mark, which is a leaf.
    if number > 0 {
        state.position.offset = start;
    }
    let nodes = store.pieces[number].nodes.iter();
    let mut leaves = nodes.filter(|it| it.kind.production().is_none()).peekable();
    leaves.next_if(|_| state.position.offset > start);

    let mut resize = LeafResize { end: NO_LEAF, growth };
    while let Some(leaf) = leaves.next() {
        if state.position.offset == input.as_ref().len() {
            return None;
        }
        let mut host = text.host(&|_| true);
        let found = state
            .lexer
            .one_match(G::lexer_tables(), input.as_ref(), &state.position, &mut host)
            .ok()?;
        let old_end = leaves.peek().map_or(end, |it| start + it.start as usize);
        // The first leaf that ends elsewhere is the resized one. The others must move along with it.
        if found.span.end != old_end && resize.end == NO_LEAF {
            resize.end = old_end;
        }
        let kind =
            if is_skip(found) { PackedKind::SKIPPED } else { PackedKind::token(found.terminal) };
        if kind != leaf.kind || found.effect.forks() || found.span.end != resize.apply(old_end) {
            return None;
        }
        state.position.advance(found);
    }
    let next = chunks.get(number + 1);
    let has_same_modes = next.map_or(G::mode_names().is_empty(), |it| {
        it.parse.checkpoint.state.position.modes == state.position.modes
    });
    if !has_same_modes || (growth != 0 && resize.end == NO_LEAF) {
        return None;
    }
    let is_last = next.is_none();
    chunks[number].set_reach(start, text.take_reach(&state), is_last);
    Some(resize)
}
