//! Finds the *run* of a state of a DFA: the bytes that lead from that state back to it.
//!
//! The runtime tests sixteen bytes at once against four ranges. For the state inside a name, those
//! are `a-z`, `A-Z`, `0-9` and `_`. A run may lack some of the bytes that loop, since the DFA goes
//! on from wherever the run stops.

use crate::collections::Sort;
use crate::lexer::Lexer;
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

/// The ranges of bytes in a run. A state with more keeps the widest.
const RANGES: usize = 4;

/// The first and last byte of each range of a run.
pub(super) type Run = [(u8, u8); RANGES];

/// The run of `state`, if it has one. If `is_text`, the input is known to be UTF-8.
pub(super) fn run(lexer: &Lexer, state: usize, is_text: bool) -> Option<Run> {
    let dfa = &lexer.dfa;
    if !dfa.row(state).contains(&(state as u32)) {
        return None;
    }
    // The state that all bytes of `range` lead to, if they agree.
    let step = |from: usize, range: &Utf8Range| {
        let target = dfa.step(from, range.start);
        (range.start..=range.end).all(|byte| dfa.step(from, byte) == target).then_some(target)
    };
    // If every character past ASCII loops, the run need not tell one from the next.
    let mut characters = Utf8Sequences::new('\u{80}', char::MAX);
    let all_loop = is_text
        && characters.all(|bytes| bytes.as_slice().iter().try_fold(state, step) == Some(state));
    let loops = |&byte: &u8| dfa.step(state, byte) == state || (all_loop && !byte.is_ascii());
    widest_ranges((0..=u8::MAX).filter(loops))
}

/// The widest ranges among `bytes`, which ascend. If there are too few, the last is repeated.
pub(super) fn widest_ranges(bytes: impl Iterator<Item = u8>) -> Option<Run> {
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for byte in bytes {
        match ranges.last_mut() {
            Some((_, last)) if *last + 1 == byte => *last = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    // Of single bytes the later is kept, as names have `_` more often than `$`.
    ranges.order_by(|&(first, last)| std::cmp::Reverse((last - first, first)));
    let last = ranges.len().checked_sub(1)?;
    Some(std::array::from_fn(|index| ranges[index.min(last)]))
}
