//! Decides which rule wins in each state of the DFA, and notes where rules get in each other's way.

use super::dfa::{DEAD, Dfa};
use super::minimize::minimize;
use super::nfa::Nfa;
use super::pattern::Pattern;
use super::{LexerTooLarge, Outcome, Rule};
use crate::bit_set::BitSet;
use crate::collections::{CollectVec, Sort, SortedMap, SortedSet};
use crate::grammar::TerminalId;
use std::borrow::Cow;

/// Two rules of equal rank that match the same text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tie {
    /// The rules, ascending.
    pub rules: (usize, usize),
    /// The shortest text that both match.
    pub text: Vec<u8>,
}

/// A literal whose text a skip matches too. The skip wins wherever it can take more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Overlap {
    /// The literal's rule.
    pub literal: usize,
    /// The skip's rule.
    pub skip: usize,
}

/// A text that is some terminal.
pub struct Sample {
    /// The text.
    pub text: Vec<u8>,
    /// What has to follow it before another token, if it runs to the end of its line.
    pub line_end: Option<&'static str>,
}

/// A minimal DFA whose accepting states say what was matched.
pub struct Lexer {
    /// One start for each mode. A state's label indexes `candidates`.
    pub dfa: Dfa,
    /// The number of modes. The starts of guards come after theirs.
    pub modes: usize,
    /// The state to start from at the start of the input, if some pattern begins with `\A`.
    pub anchored_start: Option<usize>,
    /// Outcomes to try in turn. Only the last of a list can be sure not to yield.
    pub candidates: Vec<Vec<Outcome>>,
    /// The contextual terminals, those with a regex first.
    pub contextual: Vec<TerminalId>,
    /// The ties, each pair once.
    pub ties: Vec<Tie>,
    /// The rules that win on some text.
    pub matching: BitSet,
    /// The rules whose priority decides something.
    pub prioritized: BitSet,
    /// The literals that a skip can swallow.
    pub overlaps: SortedSet<Overlap>,
}

impl Lexer {
    /// Builds the lexer of `rules`, which speak of `modes` modes.
    pub fn new(rules: &[Rule], modes: usize) -> Result<Self, LexerTooLarge> {
        Self::with_guards(rules, modes, &[])
    }

    /// The same, with the patterns that [`Outcome::not_before`] speaks of. Each becomes a further
    /// start of the DFA.
    pub fn with_guards(
        rules: &[Rule],
        modes: usize,
        guards: &[Pattern],
    ) -> Result<Self, LexerTooLarge> {
        let (own, mut rules) = (rules.len(), Cow::Borrowed(rules));
        for (guard, mode) in guards.iter().zip(modes..) {
            rules.to_mut().push(Rule {
                pattern: guard.clone(),
                mode,
                priority: 0,
                outcome: Outcome::default(),
            });
        }
        let nfa = Nfa::of_rules(&rules, modes + guards.len())?;
        let (mut dfa, subsets) = Dfa::determinize(&nfa)?;
        let mut labels = SortedMap::from_iter([(Vec::new(), 0)]);
        let (mut ties, mut tied, mut matching) = (Vec::new(), SortedSet::new(), BitSet::default());
        let (mut prioritized, mut overlaps) = (BitSet::default(), SortedSet::new());
        for (state, subset) in subsets.iter().enumerate() {
            let mut matches = nfa.accepted(subset);
            matches.order_by(|&rule| rules[rule].rank());
            let certain = matches.iter().position(|&rule| !rules[rule].outcome.may_yield());
            let tried = &matches[..certain.map_or(matches.len(), |last| last + 1)];
            for (position, &first) in tried.iter().enumerate() {
                if first < own {
                    matching.insert(first);
                }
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
            for &number in &matches {
                let rule = &rules[number];
                if rule.priority != 0
                    && matches.iter().any(|&rival| rule.needs_priority_against(&rules[rival]))
                {
                    prioritized.insert(number);
                }
                // An anchored skip leaves a literal alone everywhere but at the start.
                if rule.outcome.terminal.is_none()
                    && !rule.pattern.anchored
                    && nfa.can_go_on(subset, number)
                {
                    let literals = tried.iter().filter(|&&it| {
                        rules[it].pattern.is_literal() && rules[it].outcome.terminal.is_some()
                    });
                    overlaps.extend(literals.map(|&literal| Overlap { literal, skip: number }));
                }
            }
            let outcomes: Vec<Outcome> =
                tried.iter().map(|&rule| rules[rule].outcome).collect_vec();
            let next = labels.len() as u32;
            dfa.labels[state] = *labels.get_or_insert_with(outcomes, || next);
        }
        let mut candidates = vec![Vec::new(); labels.len()];
        for (outcomes, label) in labels {
            candidates[label as usize] = outcomes;
        }

        let mut contextual: Vec<&Rule> =
            rules.iter().filter(|it| it.outcome.contextual).collect_vec();
        contextual.order_by(|rule| rule.pattern.is_literal());
        let mut seen = BitSet::default();
        let terminals = contextual.iter().filter_map(|rule| rule.outcome.terminal);
        let contextual = terminals.filter(|terminal| seen.insert(terminal.index())).collect_vec();
        let dfa = minimize(&dfa);
        Ok(Self {
            anchored_start: dfa.starts.get(modes + guards.len()).copied(),
            dfa,
            modes,
            candidates,
            contextual,
            ties,
            matching,
            prioritized,
            overlaps,
        })
    }

    /// The outcomes of a match that ends in `state`.
    pub fn outcomes(&self, state: usize) -> &[Outcome] {
        &self.candidates[self.dfa.labels[state] as usize]
    }

    /// Whether input that ends in `mode` is cut short: something leaves it, and a line end does not.
    pub fn must_close(&self, mode: usize) -> bool {
        let pops = |state: usize| self.outcomes(state).iter().any(|outcome| outcome.pop);
        let start = self.dfa.starts[mode];
        if ["\n", "\r\n"].iter().any(|end| pops(self.dfa.run(start, end.as_bytes()))) {
            return false;
        }
        let (mut pending, mut seen) = (vec![start], BitSet::from_iter([start]));
        while let Some(state) = pending.pop() {
            let targets = self.dfa.row(state).iter().map(|&target| target as usize);
            pending.extend(targets.filter(|&target| seen.insert(target)));
        }
        seen.iter().any(pops)
    }

    /// For each terminal that forks: those that the lexer can give when it yields. They match the
    /// same text or, if all that do may yield as well, a shorter one.
    pub fn fork_rivals(&self) -> SortedMap<TerminalId, BitSet> {
        let mut forking = SortedMap::<TerminalId, Vec<usize>>::new();
        for state in 0..self.dfa.len() {
            let forks = self.outcomes(state).iter().filter(|outcome| outcome.forks);
            for terminal in forks.filter_map(|outcome| outcome.terminal) {
                forking.get_or_default(terminal).push(state);
            }
        }
        if forking.is_empty() {
            return SortedMap::new();
        }
        let predecessors = self.dfa.predecessors();
        let rivals = |(terminal, states)| (terminal, self.rivals(terminal, states, &predecessors));
        forking.into_iter().map(rivals).collect()
    }

    /// Walks back from the `states` that accept `terminal`, as the lexer does when matches yield.
    fn rivals(
        &self,
        terminal: TerminalId,
        states: Vec<usize>,
        predecessors: &[Vec<usize>],
    ) -> BitSet {
        let mut rivals = BitSet::default();
        let mut seen = BitSet::from_iter(states.iter().copied());
        let mut pending = states;
        while let Some(state) = pending.pop() {
            let outcomes = self.outcomes(state);
            let own = outcomes.iter().position(|it| it.terminal == Some(terminal));
            let later = &outcomes[own.map_or(0, |position| position + 1)..];
            for rival in later.iter().filter_map(|it| it.terminal) {
                rivals.insert(rival.index());
            }
            if outcomes.iter().all(|outcome| outcome.may_yield()) {
                pending.extend(predecessors[state].iter().filter(|&&it| seen.insert(it)));
            }
        }
        rivals
    }

    /// Whether some contextual token forks.
    pub fn has_forks(&self) -> bool {
        self.candidates.iter().flatten().any(|outcome| outcome.forks)
    }

    /// Whether some pattern without `\A` can start with a byte-order mark.
    pub fn matches_byte_order_mark(&self) -> bool {
        self.dfa.run(self.dfa.starts[0], "\u{FEFF}".as_bytes()) != DEAD
    }

    /// A short, readable text for each terminal that the lexer can produce.
    pub fn samples(&self) -> SortedMap<TerminalId, Sample> {
        let mut samples = SortedMap::new();
        let tree = self.dfa.shortest_texts();
        for &state in &tree.order {
            for terminal in self.outcomes(state).iter().filter_map(|outcome| outcome.terminal) {
                samples.get_or_insert_with(terminal, || Sample {
                    text: tree.text(state),
                    line_end: self.line_end_after(state),
                });
            }
        }
        samples
    }

    /// A skipped line end that stops the match in `state`, if that would run on over more words.
    fn line_end_after(&self, state: usize) -> Option<&'static str> {
        let runs_on = [&b" "[..], b" a"]
            .iter()
            .any(|text| !self.outcomes(self.dfa.run(state, text)).is_empty());
        let stops = |end: &&str| {
            self.dfa.run(state, end.as_bytes()) == DEAD
                && (0..self.modes).any(|mode| self.skips(mode, end))
        };
        ["\n", "\r\n", "\r"].into_iter().filter(|_| runs_on).find(stops)
    }

    /// Whether a space is skipped, so that it may be put between tokens.
    pub fn skips_space(&self) -> bool {
        self.skips(0, " ")
    }

    fn skips(&self, mode: usize, text: &str) -> bool {
        let outcomes = self.outcomes(self.dfa.run(self.dfa.starts[mode], text.as_bytes()));
        outcomes.last().is_some_and(|outcome| outcome.terminal.is_none())
    }
}
