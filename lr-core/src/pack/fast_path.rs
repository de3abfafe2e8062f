//! Derives from a lexer's DFA the shortcuts that `lr_runtime` takes on its fast path.
//!
//! - A *blank* is a byte that is skipped whatever stands around it.
//! - A *single* is a byte that is a whole token.
//! - A *run* is a set of bytes that lead from a state back to it, as in a name, a string or a
//!   comment. The runtime looks for the end of one sixteen bytes at a time.
//! - A *beginning* is the state after any other first byte. The *common* ones are those of names,
//!   strings and numbers, or else of other tokens that begin with a run.
//! - A *closer* is the bytes that end a token right after its beginning and the run of that, as a
//!   quote does a string, and `rue` does `true`.
//! - A state is *closed* if no match goes on from it, or past its run.
//! - A match is *plain* if it needs no word with the parser, no hook, no look at what follows and
//!   no change of mode. One that needs only the word or the look is *undecided*.

use super::gates::gates;
use super::keywords::Keywords;
use super::lexer::Candidates;
use super::runs::{run, widest_ranges};
use super::writer::Writer;
use crate::bit_set::BitSet;
use crate::collections::{CollectVec, Sort, SortedMap};
use crate::lexer::dfa::DEAD;
use crate::lexer::{Lexer, Outcome};

/// The most runs. Those nearest the start are kept.
const MOST_RUNS: usize = 32;

/// A byte is not taken for a blank if that takes more pairs of states to prove.
const MOST_PAIRS: usize = 1_000;

/// The run code of a state at which the fast path stops.
const CLOSED: usize = 1;

/// The runtime has code for so many common beginnings.
const MOST_COMMON: usize = 3;
/// The most bytes in a closer.
const CLOSER_BYTES: usize = 8;

/// The bytes of `lr_runtime`'s `FastPathTables`. If `is_text`, the input is known to be UTF-8. Only a
/// lexer that `asks` the parser has undecided matches.
pub fn pack_fast_path(lexer: &Lexer, is_text: bool, asks: bool) -> Vec<u8> {
    let dfa = &lexer.dfa;
    let gates = gates(lexer);
    let is_gate = |state: usize| gates.get(state).is_some_and(|&it| it != 0);
    let keywords = Keywords::of(lexer).filter(|it| !is_gate(it.word)).unwrap_or_default();
    let first_state = |byte: u8| dfa.step(dfa.starts[0], byte);
    let entered = |byte: u8| {
        if keywords.firsts.contains(byte.into()) { keywords.word } else { first_state(byte) }
    };
    let firsts = by_first_byte(first_state, |state| match plain(lexer, state) {
        SKIP if is_blank(lexer, state) => SKIP,
        code if code > SKIP && is_final(lexer, state) => code,
        _ => 0,
    });
    let blanks = widest_ranges((0..=u8::MAX).filter(|&byte| firsts[usize::from(byte)] == SKIP));

    let in_run = |byte: u8| blanks.iter().flatten().any(|it| (it.0..=it.1).contains(&byte));
    let are_one_match = blanks.is_some() && is_one_match(lexer, in_run);

    let (mut beginnings, mut seen) = (Vec::new(), BitSet::default());
    for byte in [b'a', b'A', b'"', b'1'].into_iter().chain(0..=u8::MAX) {
        if firsts[usize::from(byte)] == 0 && seen.insert(entered(byte)) {
            beginnings.push(entered(byte));
        }
    }
    beginnings.order_by(|&state| state == DEAD || state != keywords.word);
    let (mut runs, mut run_codes) = (vec![blanks.unwrap_or_default()], vec![None; dfa.len()]);
    for state in beginnings.iter().copied().chain(0..dfa.len()) {
        run_codes[state].get_or_insert_with(|| {
            let wanted = state != DEAD && runs.len() < MOST_RUNS;
            let Some(own) =
                wanted.then(|| run(lexer, state, is_text && state != keywords.word)).flatten()
            else {
                return usize::from(is_final(lexer, state));
            };
            runs.extend((!runs[1..].contains(&own)).then_some(own));
            let stays = |byte: u8| own.iter().any(|&(first, last)| (first..=last).contains(&byte));
            let is_closed = (0..=u8::MAX).all(|byte| dfa.step(state, byte) == DEAD || stays(byte));
            2 * runs.iter().rposition(|known| *known == own).unwrap_or(0) + usize::from(is_closed)
        });
    }
    let general_runs: Vec<usize> = run_codes.into_iter().flatten().collect_vec();
    let mut run_codes = general_runs.clone();
    let mut codes = (0..dfa.len()).map(|state| plain(lexer, state)).collect_vec();
    let first_undecided = codes.iter().fold(SKIP, |most, &code| most.max(code)) + 1;
    let candidates = Candidates::of(lexer);
    for state in 0..dfa.len() {
        if is_gate(state) {
            run_codes[state] = CLOSED;
        } else if asks && codes[state] == 0 && is_undecided(lexer, state) {
            codes[state] = first_undecided + candidates.firsts[dfa.labels[state] as usize];
        }
    }
    beginnings.order_by(|&state| run_codes[state] < 2);
    let common = beginnings.iter().filter(|&&it| run_codes[it] >= 2).count().min(MOST_COMMON);
    let mut uses = vec![0; runs.len()];
    for code in run_codes.iter().filter(|&&code| code >= 2) {
        uses[code / 2] += 1;
    }
    let commonest_run = (0..runs.len()).rev().max_by_key(|&run| uses[run]).unwrap_or(0);
    let has_names = b"aA".iter().any(|&it| dfa.run(dfa.starts[0], &[it; 32]) != DEAD);
    let closers = beginnings.iter().map(|&it| closer(lexer, it).unwrap_or_default()).collect_vec();

    let mut out = Writer::default();
    // With the two arrays' headers, six bytes put the runs where vector instructions want them.
    out.numbers([
        usize::from(blanks.is_some()),
        usize::from(are_one_match),
        common,
        usize::from(has_names),
        commonest_run,
        0,
    ]);
    // A byte is in a range if it is at most the limit once the bias is added, both as signed bytes.
    let mut bounds = Vec::new();
    for run in runs {
        for (first, last) in run {
            bounds.extend_from_slice(&[u32::from(0x80u8.wrapping_sub(first)); 16]);
            bounds.extend_from_slice(&[u32::from((last - first) ^ 0x80); 16]);
        }
    }
    out.array(&bounds);
    // The arrays by state come first, so that the runtime can extend its views of them to 256.
    out.numbers(codes);
    out.numbers(run_codes);
    let first_beginning = firsts.iter().fold(SKIP, |most, &code| most.max(code)) + 1;
    out.numbers([first_beginning]);
    out.numbers([first_undecided - SKIP]);
    out.numbers((0..=u8::MAX).map(|byte| match firsts[usize::from(byte)] {
        0 => first_beginning + beginnings.iter().position(|&it| it == entered(byte)).unwrap_or(0),
        code => code,
    }));
    out.numbers(beginnings);
    let mut closer_bytes = Vec::new();
    for closer in &closers {
        closer_bytes.extend_from_slice(&closer.bytes);
    }
    out.byte_string(&closer_bytes);
    out.numbers(closers.iter().map(|it| it.length));
    out.numbers(closers.iter().map(|it| it.code));
    keywords.write(&mut out);
    if asks {
        out.numbers(general_runs);
    }
    out.bytes
}

/// `fact` of the state after each byte, worked out once for each state.
fn by_first_byte<T: Copy>(state_after: impl Fn(u8) -> usize, fact: impl Fn(usize) -> T) -> Vec<T> {
    let mut known = SortedMap::new();
    (0..=u8::MAX)
        .map(state_after)
        .map(|state| *known.get_or_insert_with(state, || fact(state)))
        .collect_vec()
}

fn is_final(lexer: &Lexer, state: usize) -> bool {
    let (row, mut class) = (lexer.dfa.row(state), 0);
    while class < row.len() && row[class] == DEAD as u32 {
        class += 1;
    }
    class == row.len()
}

#[derive(Default)]
struct Closer {
    bytes: [u8; CLOSER_BYTES],
    length: usize,
    /// That of the plain token which it ends.
    code: usize,
}

/// An ASCII byte that ends a token after `state`, or else the one way on from there, if that does.
fn closer(lexer: &Lexer, mut state: usize) -> Option<Closer> {
    let mut bytes = [0; CLOSER_BYTES];
    for length in 1..=CLOSER_BYTES {
        let mut ways = Vec::new();
        for byte in 0..=0x7F {
            let target = lexer.dfa.step(state, byte);
            if target != DEAD {
                bytes[length - 1] = byte;
                let code = plain(lexer, target);
                if code > SKIP && is_final(lexer, target) {
                    return Some(Closer { bytes, length, code });
                }
                ways.push(target);
            }
        }
        let [only] = ways[..] else { break };
        state = only;
    }
    None
}

/// The code for a plain skip.
const SKIP: usize = 1;

/// [`SKIP`] or the terminal plus one if a plain match ends in `state`, and else 0.
fn plain(lexer: &Lexer, state: usize) -> usize {
    match *lexer.outcomes(state) {
        [
            Outcome {
                terminal,
                contextual: false,
                scan: None,
                pop: false,
                push: None,
                not_before: None,
                ..
            },
        ] => terminal.map_or(0, |terminal| terminal.index()) + SKIP,
        _ => 0,
    }
}

/// Whether tokens match in `state`, and none of them has a hook or changes the modes.
fn is_undecided(lexer: &Lexer, state: usize) -> bool {
    let is_simple =
        |it: &Outcome| it.terminal.is_some() && it.scan.is_none() && !it.pop && it.push.is_none();
    !lexer.outcomes(state).is_empty() && lexer.outcomes(state).iter().all(is_simple)
}

/// Whether a skip that has reached `state` may as well end there: whatever could make it longer
/// would be skipped on its own, and by the same way.
///
/// So a scan that goes on from `state` is run beside one that starts afresh. It may match only once
/// the two have met, and then only a plain skip.
fn is_blank(lexer: &Lexer, state: usize) -> bool {
    let dfa = &lexer.dfa;
    let mut pending = vec![(state, dfa.starts[0])];
    let mut seen = SortedMap::new();
    while let Some((onward, afresh)) = pending.pop() {
        for (&onward, &afresh) in dfa.row(onward).iter().zip(dfa.row(afresh)) {
            let (onward, afresh) = (onward as usize, afresh as usize);
            if dfa.labels[onward] != 0 && (onward != afresh || plain(lexer, onward) != SKIP) {
                return false;
            }
            if onward != DEAD {
                seen.get_or_insert_with(onward * dfa.len() + afresh, || {
                    pending.push((onward, afresh))
                });
            }
        }
        if seen.len() > MOST_PAIRS {
            return false;
        }
    }
    true
}

/// Whether any row of the bytes `in_run` is one match of a plain skip, which no other ASCII extends.
fn is_one_match(lexer: &Lexer, in_run: impl Fn(u8) -> bool) -> bool {
    let dfa = &lexer.dfa;
    let (mut pending, mut seen) = (vec![dfa.starts[0]], BitSet::default());
    while let Some(state) = pending.pop() {
        for byte in 0..=u8::MAX {
            let next = dfa.step(state, byte);
            match in_run(byte) {
                true if plain(lexer, next) != SKIP => return false,
                true => pending.extend(seen.insert(next).then_some(next)),
                false if byte.is_ascii() && next != DEAD && seen.contains(state) => return false,
                false => {}
            }
        }
    }
    true
}
