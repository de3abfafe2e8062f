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
//! - A match is *plain* if it needs no question to the parser, no hook, no look at what follows and
//!   no change of mode. One that needs only the question or the look is *undecided*.
//!
//! In the JSON `{ "a": true }`, a space is a blank and `{` is a single. The string is a beginning,
//! a run and a closer, and `true` is a beginning and a closer.
//!
//! No shortcut may change a token. Where one cannot be proved from the DFA, the tables say
//! [`NO_TOKEN`], and the general lexer decides.

use super::escapes::Escapes;
use super::gates::gates;
use super::keywords::Keywords;
use super::lexer::Candidates;
use super::runs::{Run, run, widest_ranges};
use super::writer::Writer;
use crate::bit_set::BitSet;
use crate::collections::{CollectVec, Sort, SortedMap};
use crate::lexer::dfa::DEAD;
use crate::lexer::{Lexer, Outcome};

/// The most runs. Those nearest the start are kept.
const MOST_RUNS: usize = 32;

/// A byte is not taken for a blank if that takes more pairs of states to prove.
const MOST_PAIRS: usize = 1_000;

// The tables give a match as a *code*: `NO_TOKEN`, `SKIP`, or a token's terminal plus `SKIP`. The
// codes of undecided matches follow those of the plain ones.

/// The code for text that is no plain match.
const NO_TOKEN: usize = 0;
/// The code for a plain skip.
const SKIP: usize = 1;

/// Whether a state is closed, in the lowest bit, and above that the number of its run or zero.
#[derive(Clone, Copy)]
struct RunCode(usize);

impl RunCode {
    /// The code of a state at which the fast path stops.
    const CLOSED: Self = Self(1);

    fn new(run: usize, is_closed: bool) -> Self {
        Self(2 * run + usize::from(is_closed))
    }

    fn run(self) -> usize {
        self.0 / 2
    }

    fn has_run(self) -> bool {
        self.run() != 0
    }

    fn is_closed(self) -> bool {
        self.0 & 1 == 1
    }
}

/// The runtime has code for so many common beginnings.
const MOST_COMMON: usize = 3;
/// The most bytes in a closer.
const CLOSER_BYTES: usize = 8;

/// The bytes of `lr_runtime`'s `FastPathTables`. If `is_text`, the input is known to be UTF-8. Only
/// a lexer that `asks` the parser has undecided matches.
pub fn pack_fast_path(lexer: &Lexer, is_text: bool, asks: bool) -> Vec<u8> {
    let dfa = &lexer.dfa;
    let gates = gates(lexer);
    let is_gate = |state: usize| gates.get(state).is_some_and(|&it| it != 0);
    let keywords = Keywords::of(lexer).filter(|it| !is_gate(it.word)).unwrap_or_default();
    let first_state = |byte: u8| dfa.step(dfa.starts[0], byte);
    // Every byte that begins a word leads straight to the state of a name, past the keywords.
    let beginning = |byte: u8| {
        if keywords.firsts.contains(byte.into()) { keywords.word } else { first_state(byte) }
    };
    // By byte: its code, if it is a blank or a single.
    let byte_codes = by_first_byte(first_state, |state| match plain_code(lexer, state) {
        SKIP if is_blank(lexer, state) => SKIP,
        code if code > SKIP && is_final(lexer, state) => code,
        _ => NO_TOKEN,
    });
    let blanks = widest_ranges((0..=u8::MAX).filter(|&byte| byte_codes[usize::from(byte)] == SKIP));
    let blanks_are_one_match = blanks.is_some_and(|blanks| is_one_match(lexer, &blanks));

    // Those of names, strings and numbers come first, so that they are the common ones.
    let mut beginnings = Vec::new();
    let mut seen = BitSet::default();
    for byte in [b'a', b'A', b'"', b'1'].into_iter().chain(0..=u8::MAX) {
        if byte_codes[usize::from(byte)] == NO_TOKEN && seen.insert(beginning(byte)) {
            beginnings.push(beginning(byte));
        }
    }
    beginnings.order_by(|&state| state == DEAD || state != keywords.word);

    // Run 0 is that of the blanks. The beginnings get their runs before any other state does.
    let mut runs = vec![blanks.unwrap_or_default()];
    let mut by_state = vec![None; dfa.len()];
    for state in beginnings.iter().copied().chain(0..dfa.len()) {
        if by_state[state].is_none() {
            let is_text = is_text && state != keywords.word;
            by_state[state] = Some(add_run(&mut runs, lexer, state, is_text));
        }
    }
    let general_runs: Vec<RunCode> = by_state.into_iter().flatten().collect_vec();

    // The fast path stops at a gate, which only the general lexer can pass.
    let mut run_codes = general_runs.clone();
    let mut codes = (0..dfa.len()).map(|state| plain_code(lexer, state)).collect_vec();
    let first_undecided = codes.iter().fold(SKIP, |most, &code| most.max(code)) + 1;
    let candidates = Candidates::of(lexer);
    for state in 0..dfa.len() {
        if is_gate(state) {
            run_codes[state] = RunCode::CLOSED;
        } else if asks && codes[state] == NO_TOKEN && is_undecided(lexer, state) {
            codes[state] = first_undecided + candidates.firsts[dfa.labels[state] as usize];
        }
    }

    beginnings.order_by(|&state| !run_codes[state].has_run());
    let common = beginnings.iter().filter(|&&it| run_codes[it].has_run()).count().min(MOST_COMMON);
    let mut uses = vec![0; runs.len()];
    for code in &run_codes {
        if code.has_run() {
            uses[code.run()] += 1;
        }
    }
    let commonest_run = (0..runs.len()).rev().max_by_key(|&run| uses[run]).unwrap_or(0);
    let has_names = b"aA".iter().any(|&it| dfa.run(dfa.starts[0], &[it; 32]) != DEAD);
    let closers = beginnings.iter().map(|&it| closer(lexer, it).unwrap_or_default()).collect_vec();
    // A token that may end with its run nearly always does, as a number does that could go on with `_`.
    let needs_closer = |&&state: &&usize| dfa.labels[state] == 0;
    let escapes = beginnings[..common].iter().filter(needs_closer).find_map(|&home| {
        let run = &runs[run_codes[home].run()];
        Escapes::of(dfa, home, &|byte| is_in_run(run, byte), &|it| run_codes[it].is_closed())
    });

    let mut out = Writer::default();
    // With the two arrays' headers, six bytes put the runs where vector instructions want them.
    out.numbers([
        usize::from(blanks.is_some()),
        usize::from(blanks_are_one_match),
        common,
        usize::from(has_names),
        commonest_run,
        0,
    ]);
    write_runs(&mut out, &runs);
    // The arrays by state come first, so that the runtime can extend its views of them to 256.
    out.numbers(codes);
    out.numbers(run_codes.iter().map(|code| code.0));
    let first_beginning = byte_codes.iter().fold(SKIP, |most, &code| most.max(code)) + 1;
    out.numbers([first_beginning]);
    out.numbers([first_undecided - SKIP]);
    let beginning_number = |byte| beginnings.iter().position(|&it| it == beginning(byte));
    out.numbers((0..=u8::MAX).map(|byte| match byte_codes[usize::from(byte)] {
        NO_TOKEN => first_beginning + beginning_number(byte).unwrap_or(0),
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
    escapes.unwrap_or_default().write(&mut out);
    if asks {
        out.numbers(general_runs.iter().map(|code| code.0));
    }
    out.bytes
}

/// The run code of `state`. Its run is added to `runs`, unless an earlier state has the same.
fn add_run(runs: &mut Vec<Run>, lexer: &Lexer, state: usize, is_text: bool) -> RunCode {
    let may_have_run = state != DEAD && runs.len() < MOST_RUNS;
    let found = if may_have_run { run(lexer, state, is_text) } else { None };
    let Some(found) = found else { return RunCode::new(0, is_final(lexer, state)) };
    if !runs[1..].contains(&found) {
        runs.push(found);
    }
    let number = runs.iter().rposition(|known| *known == found).unwrap_or(0);
    let is_closed =
        (0..=u8::MAX).all(|byte| lexer.dfa.step(state, byte) == DEAD || is_in_run(&found, byte));
    RunCode::new(number, is_closed)
}

fn is_in_run(run: &Run, byte: u8) -> bool {
    run.iter().any(|&(first, last)| (first..=last).contains(&byte))
}

/// Writes each range as a bias and a limit, each sixteen times over for a vector instruction. A
/// byte is in the range if it is at most the limit once the bias is added, both as signed bytes.
fn write_runs(out: &mut Writer, runs: &[Run]) {
    let mut bounds = Vec::new();
    for &(first, last) in runs.as_flattened() {
        let bias = 0x80u8.wrapping_sub(first);
        let limit = (last - first) ^ 0x80;
        bounds.extend_from_slice(&[u32::from(bias); 16]);
        bounds.extend_from_slice(&[u32::from(limit); 16]);
    }
    out.array(&bounds);
}

/// `fact` of the state after each byte, worked out once for each state.
fn by_first_byte<T: Copy>(state_after: impl Fn(u8) -> usize, fact: impl Fn(usize) -> T) -> Vec<T> {
    let mut known = SortedMap::new();
    (0..=u8::MAX)
        .map(state_after)
        .map(|state| *known.get_or_insert_with(state, || fact(state)))
        .collect_vec()
}

/// Whether every byte leads from `state` to the dead state.
fn is_final(lexer: &Lexer, state: usize) -> bool {
    let row = lexer.dfa.row(state);
    let mut class = 0;
    while class < row.len() && row[class] == DEAD as u32 {
        class += 1;
    }
    class == row.len()
}

/// The bytes that end a token after its beginning. A `length` of zero means that there are none.
#[derive(Default)]
struct Closer {
    bytes: [u8; CLOSER_BYTES],
    length: usize,
    /// The code of the plain token that it ends.
    code: usize,
}

/// The closer for the beginning `state`. It follows ASCII bytes while there is only one way on,
/// until some byte ends a plain token that cannot go on.
fn closer(lexer: &Lexer, mut state: usize) -> Option<Closer> {
    let mut bytes = [0; CLOSER_BYTES];
    for length in 1..=CLOSER_BYTES {
        let mut ways = Vec::new();
        for byte in 0..=0x7F {
            let target = lexer.dfa.step(state, byte);
            if target != DEAD {
                bytes[length - 1] = byte;
                let code = plain_code(lexer, target);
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

/// The code of the plain match that ends in `state`, or else [`NO_TOKEN`].
fn plain_code(lexer: &Lexer, state: usize) -> usize {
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
        _ => NO_TOKEN,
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
            let onward = onward as usize;
            let afresh = afresh as usize;
            if dfa.labels[onward] != 0 && (onward != afresh || plain_code(lexer, onward) != SKIP) {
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

/// Whether every sequence of `blanks` is one match of a plain skip, which no other ASCII extends.
fn is_one_match(lexer: &Lexer, blanks: &Run) -> bool {
    let dfa = &lexer.dfa;
    let mut pending = vec![dfa.starts[0]];
    let mut seen = BitSet::default();
    while let Some(state) = pending.pop() {
        for byte in 0..=u8::MAX {
            let next = dfa.step(state, byte);
            if is_in_run(blanks, byte) {
                if plain_code(lexer, next) != SKIP {
                    return false;
                }
                if seen.insert(next) {
                    pending.push(next);
                }
            } else if byte.is_ascii() && next != DEAD && seen.contains(state) {
                return false;
            }
        }
    }
    true
}
