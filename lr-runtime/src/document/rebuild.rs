//! Builds the pieces of the tree for the chunks that have been parsed again.
//!
//! Pieces are built last first, and each depends on the nodes that are open at its end. So a change
//! can spread to earlier pieces: adding `+ d` to `a + b + c` puts `a` one level deeper. It stops at the
//! first earlier chunk at whose end the builder's state is as it was.
//!
//! Afterwards each chunk has [`PieceBoundaries`], and its state at the end is the next one's at the start.

use super::chunk::{Chunk, PieceBoundaries};
use crate::grammar::traits::Grammar;
use crate::tree::build::{Builder, BuilderState};
use crate::tree::store::NodeStore;
use crate::tree::trivia::Trivia;
use core::ops::Range;
use lr_driver::corrupt;

/// Builds the pieces of the `changed` chunks, and of those before them that lie in other nodes now.
pub fn rebuild<G: Grammar>(
    input: &G::Input,
    chunks: &mut [Chunk<G>],
    store: &mut NodeStore,
    changed: Range<usize>,
) {
    let mut state = match chunks.get(changed.end) {
        Some(next) => next.parse.boundaries.as_ref().unwrap_or_else(|| corrupt()).at_start.clone(),
        None => BuilderState::default(),
    };
    // Resuming a builder copies its stacks, so one serves for as many pieces in a row as it can.
    let mut builder = None;
    for (number, chunk) in chunks[..changed.end].iter_mut().enumerate().rev() {
        if let Some(old) = chunk.parse.boundaries.as_ref().filter(|it| it.at_end == state) {
            if number < changed.start {
                break;
            }
            // This chunk was reused between two that were parsed again.
            state = old.at_start.clone();
            builder = None;
            continue;
        }
        let span = store.piece_span(number);
        let mut position = chunk.parse.checkpoint.state.position.clone();
        // In the first chunk the lexer may start later, after a byte-order mark.
        if number > 0 {
            position.offset = span.start;
        }
        let placed = chunk.at(span.start);
        let skips = placed.scanner_skips().collect();
        let trivia =
            Trivia::<G>::of_text(input, span, position, placed.events(), skips, chunk.is_repaired);
        let builder = builder.get_or_insert_with(|| Builder::resume(&state));
        store.set_piece(number, builder.piece(placed.events(), span, trivia));
        let at_end = state.clone();
        builder.save(&mut state);
        chunk.parse.boundaries = Some(PieceBoundaries { at_end, at_start: state.clone() });
    }
}
