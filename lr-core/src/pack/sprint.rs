//! Derives from a lexer's DFA the shortcuts that `lr_runtime` sprints with.
//!
//! - A *blank* is a byte that is skipped whatever stands around it.
//! - A *single* is a byte that is a whole token.
//! - A *run* is a set of bytes that lead from a state back to it, as in a name, a string or a
//!   comment. The runtime looks for the end of one sixteen bytes at a time.
//! - A state is *closed* if no match goes on from it, or past its run.
//! - A match is *plain* if it needs no word with the parser, no hook and no change of mode.

use super::{Writer, optional};
use super::keywords::Keywords;
use crate::lexer::dfa::DEAD;
use crate::lexer::{Lexer, Outcome};
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};

/// The ranges of bytes in a run. A state with more keeps the widest.
pub(super) const RANGES: usize = 4;
/// The most runs. Those nearest the start are kept.
const MOST_RUNS: usize = 32;

/// The bytes of `lr_runtime`'s `SprintTables`. If `is_text`, the input is known to be UTF-8.
pub fn pack_sprint(lexer: &Lexer, is_text: bool) -> Vec<u8> {
    let dfa = &lexer.dfa;
    let first_state = |byte: u8| dfa.step(dfa.starts[0], byte);
    let mut known = std::collections::BTreeMap::new();
    let firsts = (0..=u8::MAX).map(first_state).map(|state| {
        *known.entry(state).or_insert_with(|| match plain(lexer, state) {
            SKIP if is_blank(lexer, state) => SKIP,
            code if code > SKIP && dfa.row(state).iter().all(|&target| target == DEAD as u32) => code,
            _ => 0,
        })
    });
    let keywords = Keywords::of(lexer).unwrap_or_default();
    let (mut runs, mut shapes) = (Vec::new(), Vec::new());
    for state in 0..dfa.len() {
        let wanted = state != DEAD && (runs.len() < MOST_RUNS || state == keywords.word);
        let ranges = wanted.then(|| run(lexer, state, is_text && state != keywords.word)).flatten();
        let number = ranges.map(|ranges| {
            runs.extend((!runs.contains(&ranges)).then_some(ranges));
            runs.iter().position(|known| *known == ranges).unwrap_or(0)
        });
        let is_closed = match ranges {
            None => dfa.row(state).iter().all(|&target| target == DEAD as u32),
            Some(ranges) => (0..=u8::MAX).all(|byte| {
                dfa.step(state, byte) == DEAD || ranges.iter().any(|&(first, last)| (first..=last).contains(&byte))
            }),
        };
        shapes.push(2 * optional(number) + usize::from(is_closed));
    }

    let mut out = Writer::default();
    // With the two arrays' headers, this puts the runs where vector instructions want them.
    out.array(&[0; 6]);
    // A byte is in a range if it is at most the limit once the bias is added, both as signed bytes.
    let bounds = runs.into_iter().flatten().flat_map(|(first, last)| [0x80u8.wrapping_sub(first), (last - first) ^ 0x80]);
    out.numbers(bounds.flat_map(|bound| [usize::from(bound); 16]));
    out.numbers(firsts);
    out.numbers((0..=u8::MAX).map(|byte| if keywords.firsts.contains(byte.into()) { keywords.word } else { first_state(byte) }));
    keywords.write(&mut out);
    // An array of 256 needs no bounds check when its index is a byte.
    let padding = || (dfa.len()..256).map(|_| 0);
    out.numbers((0..dfa.len()).map(|state| plain(lexer, state)).chain(padding()));
    out.numbers(shapes.into_iter().chain(padding()));
    out.bytes
}

/// The code for a plain skip.
const SKIP: usize = 1;

/// [`SKIP`] or the terminal plus one if a plain match ends in `state`, and else 0.
fn plain(lexer: &Lexer, state: usize) -> usize {
    match *lexer.outcomes(state) {
        [Outcome { terminal, contextual: false, scan: None, pop: false, push: None }] => {
            terminal.map_or(0, |terminal| terminal.index()) + SKIP
        }
        _ => 0,
    }
}

/// Whether a skip that has reached `state` may as well end there: whatever could make it longer
/// would be skipped on its own, and by the same way.
fn is_blank(lexer: &Lexer, state: usize) -> bool {
    let dfa = &lexer.dfa;
    let mut pairs = dfa.row(state).iter().zip(dfa.row(dfa.starts[0]));
    let (mut pending, mut seen) = (vec![state], crate::bit_set::BitSet::from_iter([DEAD, state]));
    while let Some(from) = pending.pop() {
        if from != state && dfa.labels[from] != 0 {
            return false;
        }
        pending.extend(dfa.row(from).iter().map(|&target| target as usize).filter(|&target| seen.insert(target)));
    }
    pairs.all(|(&onward, &afresh)| onward == DEAD as u32 || onward == afresh)
}

/// The first and last bytes of the ranges that lead from `state` back to it.
pub(super) fn run(lexer: &Lexer, state: usize, is_text: bool) -> Option<[(u8, u8); RANGES]> {
    let dfa = &lexer.dfa;
    if !dfa.row(state).contains(&(state as u32)) {
        return None;
    }
    let step = |from: usize, range: &Utf8Range| {
        let target = dfa.step(from, range.start);
        (range.start..=range.end).all(|byte| dfa.step(from, byte) == target).then_some(target)
    };
    // If every character past ASCII loops, the run need not tell one from the next.
    let mut characters = Utf8Sequences::new('\u{80}', char::MAX);
    let all_loop = is_text && characters.all(|bytes| bytes.as_slice().iter().try_fold(state, step) == Some(state));
    let mut ranges: Vec<(u8, u8)> = Vec::new();
    for byte in (0..=u8::MAX).filter(|&byte| dfa.step(state, byte) == state || (all_loop && !byte.is_ascii())) {
        match ranges.last_mut() {
            Some((_, last)) if *last + 1 == byte => *last = byte,
            _ => ranges.push((byte, byte)),
        }
    }
    ranges.sort_by_key(|&(first, last)| std::cmp::Reverse(last - first));
    Some(std::array::from_fn(|index| ranges[index.min(ranges.len() - 1)]))
}
