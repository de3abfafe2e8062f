//! The commonest edit: one that only makes a token, or a piece of skipped text, longer or shorter.
//!
//! If the lexer cuts the text into the same kinds of leaves as before, the parser would take the
//! same steps. So nothing is parsed or built, and only offsets move.

use super::chunk::Chunk;
use crate::grammar::traits::Grammar;
use crate::lexer::general::is_skip;
use crate::source::Text;
use crate::token::Span;
use crate::tree::kind::PackedKind;
use crate::tree::store::NodeStore;

/// A change in the length of one leaf.
#[derive(Clone, Copy)]
pub struct LeafResize {
    /// Where the leaf ended.
    end: usize,
    /// What it has grown by, which wraps around.
    growth: usize,
}

impl LeafResize {
    /// The new place of what was at `offset`.
    #[inline]
    pub fn apply(self, offset: usize) -> usize {
        if offset >= self.end { offset.wrapping_add(self.growth) } else { offset }
    }
}

/// Lexes the chunk at `index` again in `input`, where it has grown by `growth`. If it has its old
/// leaves, gives the change, and its reach is up to date.
pub fn relex<G: Grammar>(
    input: &G::Input,
    chunks: &mut [Chunk<G>],
    store: &NodeStore,
    index: usize,
    growth: usize,
) -> Option<LeafResize> {
    // The tokens of such grammars depend on more than the text.
    if G::ASKS {
        return None;
    }
    let mut text = Text::<G>::new(input);
    let Span { start, end } = store.piece_span(index);
    let mut state = chunks[index].body.checkpoint.state.moved(start);
    // Only the first chunk has text before the lexer's start: a byte-order mark.
    state.position.offset = if index == 0 { state.position.offset } else { start };
    let entries = store.pieces[index].nodes.iter();
    let mut leaves = entries.filter(|it| it.kind.production().is_none()).peekable();
    leaves.next_if(|_| state.position.offset > start);

    let mut resize = LeafResize { end: usize::MAX, growth };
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
        if found.span.end != old_end && resize.end == usize::MAX {
            resize.end = old_end;
        }
        let code =
            if is_skip(found) { PackedKind::SKIPPED } else { PackedKind::token(found.terminal) };
        if code != leaf.kind || found.effect.forks() || found.span.end != resize.apply(old_end) {
            return None;
        }
        state.position.advance(found);
    }
    let next = chunks.get(index + 1);
    let has_same_modes = next.map_or(G::mode_names().is_empty(), |it| {
        it.body.checkpoint.state.position.modes == state.position.modes
    });
    if !has_same_modes || (growth != 0 && resize.end == usize::MAX) {
        return None;
    }
    let is_last = next.is_none();
    chunks[index].set_reach(start, text.take_reach(&state), is_last);
    Some(resize)
}
