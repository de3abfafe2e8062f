//! Packs a lexer's DFA, and what its accepting states mean.
//!
//! A step of the DFA is `targets[bases[state] + classes[byte]]`. A state in which patterns match
//! has a list of *candidates*, best first. All lists stand in one table, with a column for each
//! property. With a contextual `"of"`, a `NAME` and a `NUMBER`, it may be:
//!
//! ```text
//! candidate   terminal   contextual
//! 0           none                    no match
//! 1           "of"       yes          the list for `of` begins here
//! 2           NAME
//! 3           NUMBER                  the list for `12` begins here
//! ```
//!
//! The lexer goes on to the next candidate only if one *yields*, as a contextual token does where
//! the parser cannot take it. So a list needs an end marker only if its last candidate may yield.

use super::gates::gates;
use super::writer::{Writer, optional};
use crate::bit_set::BitSet;
use crate::collections::CollectVec;
use crate::lexer::dfa::{DEAD, Dfa};
use crate::lexer::{Lexer, Outcome};

/// A scan may read this many bytes past its match without being remembered as a failed scan.
/// `lr_runtime` has the same number.
const SHORT_OVERRUN: usize = 16;

/// The lists of candidates of all states, one after the other.
pub(super) struct Candidates {
    /// `None` means no match. It comes first, and after each list whose last candidate may yield.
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
    let may_yield = candidates.iter().flatten().any(|outcome| outcome.may_yield());
    let backtracks = may_yield || overruns(dfa);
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
        let cells =
            candidates.iter().map(|candidate| candidate.map_or(0, cell) as u32).collect_vec();
        let is_used = cells.iter().any(|&cell| cell != 0);
        out.array(if is_used { &cells } else { &[] });
    };
    column(&|outcome| outcome.terminal.map_or(0, |terminal| terminal.index()) + 1);
    column(&|outcome| {
        optional(lexer.contextual.iter().position(|&it| Some(it) == outcome.terminal))
    });
    column(&|outcome| optional(outcome.scan));
    column(&|outcome| switch(lexer, outcome));
    if may_yield {
        column(&|outcome| usize::from(outcome.forks));
        column(&|outcome| outcome.not_before.map_or(0, |guard| dfa.starts[lexer.modes + guard]));
        out.array(&gates(lexer));
    }
    out.bytes
}

/// Writes where each state's row begins, and the rows. Most rows begin and end with transitions to
/// the dead state, so each overlaps the one before it there.
fn write_rows(out: &mut Writer, dfa: &Dfa) {
    let width = dfa.class_count;
    let mut bases = Vec::new();
    // The dead state's row comes first.
    let mut targets = vec![DEAD as u32; width];
    // The targets from here on are all dead, and the next row may lie over them.
    let mut used = width;
    for state in 0..dfa.len() {
        let row = dfa.row(state);
        let mut first = 0;
        while first < width && row[first] == DEAD as u32 {
            first += 1;
        }
        if first == width {
            bases.push(0);
            continue;
        }
        let mut end = width;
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
            let row = dfa.row(state);
            let mut class = 0;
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

/// What `outcome` does to the lexer's modes, in the bits of `lr_runtime`'s `Effect`.
///
/// | Bits | Meaning |
/// |---|---|
/// | 0 | it pops a mode |
/// | 1 | the input may not end in the mode that it pushes |
/// | 2 and up | one more than that mode, or zero if it pushes none |
///
/// Bit 1 is only for a skip, or a pattern that replaces a mode. If a token opens a mode, the parser
/// reports the missing closer. A mode that replaces another has to be closed if that one had to
/// be, which only the runtime knows.
pub fn switch(lexer: &Lexer, outcome: Outcome) -> usize {
    let is_skip_or_replacement = outcome.terminal.is_none() || outcome.pop;
    let must_close =
        is_skip_or_replacement && outcome.push.is_some_and(|mode| lexer.must_close(mode));
    (optional(outcome.push) << 2) | (usize::from(must_close) << 1) | usize::from(outcome.pop)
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
