//! Packs a lexer.

use super::gates::gates;
use super::writer::{Writer, optional};
use crate::bit_set::BitSet;
use crate::lexer::dfa::{DEAD, Dfa};
use crate::lexer::{Lexer, Outcome};

/// `lr_runtime`'s `SHORT_OVERRUN`.
const SHORT_OVERRUN: usize = 16;

/// The lists of candidates of all states, one after the other.
pub(super) struct Candidates {
    /// The first stands for no match, and so does the end of a list that may all yield.
    all: Vec<Option<Outcome>>,
    /// By label: where its list begins.
    pub firsts: Vec<usize>,
}

impl Candidates {
    pub fn of(lexer: &Lexer) -> Self {
        let mut all = vec![None];
        let mut firsts = Vec::new();
        for outcomes in &lexer.candidates {
            firsts.push(if outcomes.is_empty() { 0 } else { all.len() });
            all.extend(outcomes.iter().copied().map(Some));
            if outcomes.last().is_some_and(|last| last.may_yield()) {
                all.push(None);
            }
        }
        Self { all, firsts }
    }
}

/// The bytes of `lr_runtime`'s `LexerTables`.
pub fn pack_lexer(lexer: &Lexer) -> Vec<u8> {
    let dfa = &lexer.dfa;
    let Candidates { all: candidates, firsts } = Candidates::of(lexer);
    let mut out = Writer::default();
    let backtracks = candidates.iter().flatten().any(|it| it.may_yield()) || overruns(dfa);
    out.numbers([
        usize::from(backtracks),
        usize::from(!lexer.matches_byte_order_mark()),
        lexer.anchored_start.unwrap_or(DEAD),
    ]);
    out.array(&dfa.classes.map(u32::from));
    write_rows(&mut out, dfa);
    out.numbers(dfa.starts.iter().copied());
    out.numbers(dfa.labels.iter().map(|&label| firsts[label as usize]));
    out.numbers(lexer.contextual.iter().map(|terminal| terminal.index()));

    // A column of zeros is left empty, which lets the compiler drop the code that would read it.
    let mut column = |cell: &dyn Fn(Outcome) -> usize| {
        let cells = || candidates.iter().map(|candidate| candidate.map_or(0, cell));
        let used = cells().any(|cell| cell != 0);
        out.numbers(cells().filter(|_| used));
    };
    column(&|outcome| outcome.terminal.map_or(0, |terminal| terminal.index()) + 1);
    column(&|outcome| {
        optional(lexer.contextual.iter().position(|&it| Some(it) == outcome.terminal))
    });
    column(&|outcome| optional(outcome.scan));
    column(&|outcome| switch(lexer, outcome));
    if candidates.iter().flatten().any(|outcome| outcome.may_yield()) {
        column(&|outcome| usize::from(outcome.forks));
        column(&|outcome| outcome.not_before.map_or(0, |guard| dfa.starts[lexer.modes + guard]));
        out.array(&gates(lexer));
    }
    out.bytes
}

/// Where each state's row begins, and the rows. Most begin and end with the dead state, and overlap there.
fn write_rows(out: &mut Writer, dfa: &Dfa) {
    let (width, mut bases) = (dfa.class_count, Vec::new());
    // The dead state's row comes first. Nothing from `used` on is alive.
    let (mut targets, mut used) = (vec![DEAD as u32; width], width);
    for state in 0..dfa.len() {
        let (row, mut first, mut end) = (dfa.row(state), 0, width);
        while first < width && row[first] == DEAD as u32 {
            first += 1;
        }
        if first == width {
            bases.push(0);
            continue;
        }
        while row[end - 1] == DEAD as u32 {
            end -= 1;
        }
        let base = used.max(targets.len() - first);
        targets.truncate(base);
        targets.extend_from_slice(row);
        bases.push(base as u32);
        used = base + end;
    }
    out.array(&bases);
    out.array(&targets);
}

/// Whether a scan can go more than a short way past a match without finding a longer one.
fn overruns(dfa: &Dfa) -> bool {
    let mut reached: BitSet = (0..dfa.len()).filter(|&state| dfa.labels[state] != 0).collect();
    for _ in 0..=SHORT_OVERRUN {
        let mut next = BitSet::default();
        for state in reached.iter() {
            let (row, mut class) = (dfa.row(state), 0);
            while class < row.len() {
                if row[class] != DEAD as u32 && dfa.labels[row[class] as usize] == 0 {
                    next.insert(row[class] as usize);
                }
                class += 1;
            }
        }
        reached = next;
    }
    !reached.is_empty()
}

/// `lr_runtime`'s `Switch`. From the lowest bit on: whether it pops, whether the input may not end
/// in the mode that it pushes, and one more than that mode.
///
/// What a token opens, the parser asks to be closed. A mode that replaces another has to be closed
/// if that one had to be, which only the runtime knows.
pub fn switch(lexer: &Lexer, outcome: Outcome) -> usize {
    let is_unseen = outcome.terminal.is_none() || outcome.pop;
    let must_close = is_unseen && outcome.push.is_some_and(|mode| lexer.must_close(mode));
    optional(outcome.push) << 2 | usize::from(must_close) << 1 | usize::from(outcome.pop)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lexer::Rule;
    use crate::lexer::pattern::{Alphabet, Pattern};

    fn overruns_with(sources: [&str; 2]) -> bool {
        let rule = |source| Rule {
            pattern: Pattern::regex(source, Alphabet::Text).unwrap(),
            mode: 0,
            priority: 0,
            outcome: Outcome::default(),
        };
        overruns(&Lexer::new(&sources.map(rule), 1).unwrap().dfa)
    }

    #[test]
    fn only_a_long_way_past_a_match_is_an_overrun() {
        assert!(overruns_with(["a", "a*b"]));
        assert!(overruns_with(["a", "ab{17}c"]));
        assert!(!overruns_with(["a", "ab{16}c"]));
        assert!(!overruns_with([r"[0-9]+(\.[0-9]+)?", r#""[^"]*""#]));
    }
}
