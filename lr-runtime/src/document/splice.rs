//! The chunks of a document while some are being replaced.
//!
//! ```text
//! old   │ settled │ settled │ stale │ from before the edit ...
//! new                       │ new │ new │
//! ```
//!
//! The old chunks stay until the parser meets one of them again. An unclosed opener takes the parser
//! to the end of the text, but its repair brings it back, and then they serve after all.
//!
//! The settled chunks, followed by the new ones, are always a parse of the start of the edited text.

use super::chunk::{Chunk, placed};
use crate::grammar::traits::Grammar;
use crate::recover::checkpoint::Placed;
use crate::tree::store::NodeStore;
use alloc::vec::Vec;
use core::ops::Range;

/// The old chunks of a document, and the new ones that will replace some of them.
pub struct ChunkSplice<'a, G: Grammar> {
    pub old: &'a mut Vec<Chunk<G>>,
    /// The store has a piece for each old chunk.
    pub store: &'a mut NodeStore,
    /// How many of the old chunks are right for the edited text.
    pub settled: usize,
    /// The chunks that follow the settled ones.
    pub new: Vec<Placed<Chunk<G>>>,
}

impl<G: Grammar> ChunkSplice<'_, G> {
    /// The chunks that are right, last first.
    pub fn earlier(&self) -> impl Iterator<Item = Placed<&Chunk<G>>> {
        let old = placed(&self.store.starts, &self.old[..self.settled]);
        old.chain(self.new.iter().map(Placed::as_ref)).rev()
    }

    /// The number of the first old chunk that is not settled and starts at `offset` or later.
    pub fn first_old_from(&self, offset: usize) -> usize {
        let unsettled = &self.store.starts[self.settled..];
        self.settled + unsettled.partition_point(|&it| (it as usize) < offset)
    }

    /// Where the old chunk with this `number` starts, if there is one.
    pub fn old_start(&self, number: usize) -> Option<usize> {
        self.store.starts.get(number).map(|&it| it as usize)
    }

    /// Takes out the first chunk that is not settled.
    pub fn take_unsettled(&mut self) -> Placed<Chunk<G>> {
        let origin = self.store.starts[self.settled] as usize;
        Placed { origin, value: self.old[self.settled].take() }
    }

    /// Takes out the last chunk that is right, because a repair reaches back into it.
    pub fn take_previous(&mut self) -> Placed<Chunk<G>> {
        self.new.pop().unwrap_or_else(|| {
            self.settled -= 1;
            self.take_unsettled()
        })
    }

    /// The old chunks that a parser would only repeat if it went on from the start of `next`.
    pub fn reusable(&self, next: Placed<&Chunk<G>>) -> Range<usize> {
        let first = self.first_old_from(next.origin);
        if self.old_start(first) != Some(next.origin) {
            return first..first;
        }
        first..first + count_reusable(&self.old[first..], next.value)
    }

    /// Settles the new chunks, and after them the `reusable` old ones in place of `next`. Returns
    /// the number that the first of those has now.
    pub fn reuse(&mut self, reusable: Range<usize>, next: Chunk<G>) -> usize {
        self.replace_before(reusable.start);
        let first = self.settled;
        // The two checkpoints agree, but only the new one knows where the symbols start now.
        self.old[first].parse.checkpoint = next.parse.checkpoint;
        self.settled += reusable.len();
        first
    }

    /// Settles the new chunks, in place of the unsettled old ones before `end`.
    pub fn replace_before(&mut self, end: usize) {
        let replaced = self.settled..end;
        self.settled += self.new.len();
        self.store.replace_pieces(replaced.clone(), self.new.iter().map(|it| it.origin as u32));
        self.old.splice(replaced, self.new.drain(..).map(|it| it.value));
    }
}

/// How many of the `old` chunks can be kept, when the first starts at the same offset as `next`.
///
/// A repaired chunk never can, since a repair depends on the text before it. Nor can one that shows
/// the scanner the text of a rule which may include the edit.
fn count_reusable<G: Grammar>(old: &[Chunk<G>], next: &Chunk<G>) -> usize {
    if !old.first().is_some_and(|it| it.agrees(next)) {
        return 0;
    }
    // The text of this many symbols at the bottom of the stack may have changed.
    let mut changed_symbols = next.parse.checkpoint.depth() as u32;
    let is_reusable = |&(index, chunk): &(usize, &Chunk<G>)| {
        if G::OBSERVES_RULES && index > 0 {
            changed_symbols = changed_symbols.min(chunk.parse.checkpoint.older_symbols as u32);
        }
        !chunk.is_stale && !chunk.is_repaired && chunk.observed_depth >= changed_symbols
    };
    old.iter().enumerate().take_while(is_reusable).count()
}
