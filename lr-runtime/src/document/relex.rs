//! The commonest edit: one that only makes a token, or a piece of skipped text, longer or shorter.
//!
//! If the lexer cuts the text into the same kinds of leaves as before, the parser would take the
//! same steps. So nothing is parsed or built, and only offsets move.

use super::chunk::Chunk;
use crate::engine::token::END;
use crate::grammar::text::{Surroundings, Text};
use crate::grammar::traits::Grammar;
use crate::tree::kind::Code;
use crate::tree::store::Store;
use core::ops::Range;

/// A change in the length of one leaf.
#[derive(Clone, Copy)]
pub struct Resize {
    /// Where the leaf ended.
    end: usize,
    /// What it has grown by, which wraps around.
    growth: usize,
}

impl Resize {
    /// The new place of what was at `offset`.
    #[inline]
    pub fn apply(self, offset: usize) -> usize {
        if offset >= self.end { offset.wrapping_add(self.growth) } else { offset }
    }
}

/// Lexes the `stale` chunks again in `input`, which has grown by `growth` in the last of them. If
/// they have their old leaves, gives the change, and their reach is up to date.
pub fn relex<G: Grammar>(
    input: &G::Input,
    chunks: &mut [Chunk<G>],
    Store { pieces, starts, .. }: &Store,
    stale: Range<usize>,
    growth: usize,
) -> Option<Resize> {
    // The tokens of such grammars depend on more than the text.
    if G::HAS_SCANNER || G::ASKS {
        return None;
    }
    let (mut text, bytes) = (Text::<G>::new(input), input.as_ref());
    let (mut resize, mut reaches) = (Resize { end: usize::MAX, growth }, [0; 3]);
    for (index, reach) in stale.clone().zip(reaches.get_mut(..stale.len())?) {
        let (start, next) = (starts[index] as usize, chunks.get(index + 1));
        let end = starts.get(index + 1).map_or(bytes.len().wrapping_sub(growth), |&it| it as usize);
        let mut state = chunks[index].body.parser.state.moved(start);
        // Only the first chunk has text before the lexer's start: a byte-order mark.
        state.at.offset = if index == 0 { state.at.offset } else { start };
        let mut leaves =
            pieces[index].entries.iter().filter(|it| it.code.production().is_none()).peekable();
        leaves.next_if(|_| state.at.offset > start);
        while let Some(leaf) = leaves.next() {
            let old_end = leaves.peek().map_or(end, |it| start + it.start as usize);
            let context = &mut Surroundings::<G> {
                input,
                can_shift: &|_| true,
                failed_hook: &mut None,
                goes_on: true,
            };
            if state.at.offset == bytes.len() {
                return None;
            }
            let found = state.lexer.one_match(G::lexer_tables(), bytes, &state.at, context).ok()?;
            if found.span.end != old_end && resize.end == usize::MAX && index + 1 == stale.end {
                resize.end = old_end;
            }
            let code =
                if found.terminal == END { Code::SKIPPED } else { Code::token(found.terminal) };
            if code != leaf.code || found.forks || found.span.end != resize.apply(old_end) {
                return None;
            }
            state.at.advance(found);
        }
        if !next.map_or(G::mode_names().is_empty(), |it| {
            it.body.parser.state.at.modes == state.at.modes
        }) {
            return None;
        }
        let read = u32::try_from(text.take_reach(&state) - start).ok();
        *reach = read.filter(|_| next.is_some()).unwrap_or(u32::MAX);
    }
    if growth != 0 && resize.end == usize::MAX {
        return None;
    }
    chunks[stale].iter_mut().zip(reaches).for_each(|(chunk, reach)| chunk.reach = reach);
    Some(resize)
}
