//! Builds a lexer: patterns → [`nfa`] → [`dfa`] → [`minimize`].

pub mod dfa;
pub mod minimize;
pub mod nfa;
pub mod pattern;

use crate::bit_set::BitSet;
use crate::grammar::TerminalId;
use crate::limits;
use dfa::{DEAD, Dfa};
use nfa::Nfa;
use pattern::Pattern;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// What the lexer does when a pattern matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outcome {
    /// The token, or `None` for skipped text.
    pub terminal: Option<TerminalId>,
    /// Whether it matches only where the parser can shift it.
    pub contextual: bool,
    /// The caller's number for a hook that extends the match.
    pub scan: Option<usize>,
    /// Whether it leaves the current mode.
    pub pop: bool,
    /// The mode that it enters, after any leaving.
    pub push: Option<usize>,
}

/// A pattern and its meaning.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What it matches.
    pub pattern: Pattern,
    /// The mode in which it is active. The lexer starts in mode 0.
    pub mode: usize,
    /// The higher one wins at equal length.
    pub priority: i32,
    /// What follows from a match.
    pub outcome: Outcome,
}

impl Rule {
    /// Orders rules that match the same text, the winner first.
    fn rank(&self) -> (Reverse<i32>, u8) {
        let kind = match self.outcome {
            Outcome { terminal: None, .. } => 3,
            _ if self.pattern.is_literal() => 0,
            Outcome { contextual: true, .. } => 1,
            _ => 2,
        };
        (Reverse(self.priority), kind)
    }
}

/// Two rules of equal rank that match the same text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tie {
    /// The rules, ascending.
    pub rules: (usize, usize),
    /// The shortest text that both match.
    pub text: Vec<u8>,
}

/// A lexer outgrew a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "the lexer is too large: the limits are {} NFA states, {} DFA states and {} entries in their \
     subsets; counted repeats, above all of Unicode classes or after a `*`, are the usual cause, \
     so match loosely and check the length in the token's action",
    limits::NFA_STATES,
    limits::DFA_STATES,
    limits::SUBSET_ENTRIES
)]
pub struct LexerTooLarge {
    /// The rule that is most to blame.
    pub rule: usize,
}

/// A minimal DFA whose accepting states say what was matched.
pub struct Lexer {
    /// One start for each mode. A state's label indexes `candidates`.
    pub dfa: Dfa,
    /// Outcomes to try in turn. Only the last of a list can be other than contextual.
    pub candidates: Vec<Vec<Outcome>>,
    /// The contextual terminals, those with a regex first.
    pub contextual: Vec<TerminalId>,
    /// The ties, each pair once.
    pub ties: Vec<Tie>,
    /// The rules that win on some text.
    pub matching: BitSet,
}

impl Lexer {
    /// Builds the lexer of `rules`, which speak of `modes` modes.
    pub fn new(rules: &[Rule], modes: usize) -> Result<Self, LexerTooLarge> {
        let nfa = Nfa::of_rules(rules, modes)?;
        let (mut dfa, subsets) = Dfa::determinize(&nfa)?;
        let mut labels = BTreeMap::from([(Vec::new(), 0)]);
        let (mut ties, mut tied, mut matching) = (Vec::new(), BTreeSet::new(), BitSet::default());
        for (state, subset) in subsets.iter().enumerate() {
            let mut matches = nfa.accepted(subset);
            matches.sort_by_key(|&rule| rules[rule].rank());
            let certain = matches.iter().position(|&rule| !rules[rule].outcome.contextual);
            let tried = &matches[..certain.map_or(matches.len(), |last| last + 1)];
            for (position, &first) in tried.iter().enumerate() {
                matching.insert(first);
                for &second in &matches[position + 1..] {
                    let (a, b) = (&rules[first], &rules[second]);
                    if a.rank() == b.rank()
                        && a.outcome != b.outcome
                        && tied.insert((first, second))
                    {
                        ties.push(Tie { rules: (first, second), text: dfa.text_to(state) });
                    }
                }
            }
            let outcomes: Vec<Outcome> = tried.iter().map(|&rule| rules[rule].outcome).collect();
            let next = labels.len() as u32;
            dfa.labels[state] = *labels.entry(outcomes).or_insert(next);
        }
        let mut candidates = vec![Vec::new(); labels.len()];
        labels.into_iter().for_each(|(outcomes, label)| candidates[label as usize] = outcomes);

        let mut contextual: Vec<&Rule> = rules.iter().filter(|it| it.outcome.contextual).collect();
        contextual.sort_by_key(|rule| rule.pattern.is_literal());
        let mut seen = BitSet::default();
        let terminals = contextual.iter().filter_map(|rule| rule.outcome.terminal);
        let contextual = terminals.filter(|terminal| seen.insert(terminal.index())).collect();
        Ok(Self { dfa: minimize::minimize(&dfa), candidates, contextual, ties, matching })
    }

    /// The outcomes of a match that ends in `state`.
    pub fn outcomes(&self, state: usize) -> &[Outcome] {
        &self.candidates[self.dfa.labels[state] as usize]
    }

    /// Whether some pattern can start with a byte-order mark.
    pub fn matches_byte_order_mark(&self) -> bool {
        self.dfa.run(self.dfa.starts[0], "\u{FEFF}".as_bytes()) != DEAD
    }

    /// A short, readable text for each terminal that the lexer can produce.
    pub fn samples(&self) -> BTreeMap<TerminalId, Vec<u8>> {
        let mut samples = BTreeMap::new();
        let tree = self.dfa.shortest_texts();
        for &state in &tree.order {
            for terminal in self.outcomes(state).iter().filter_map(|outcome| outcome.terminal) {
                samples.entry(terminal).or_insert_with(|| tree.text(state));
            }
        }
        samples
    }

    /// Whether a space is skipped, so that it may be put between tokens.
    pub fn skips_space(&self) -> bool {
        let outcomes = self.outcomes(self.dfa.run(self.dfa.starts[0], b" "));
        outcomes.last().is_some_and(|outcome| outcome.terminal.is_none())
    }
}
