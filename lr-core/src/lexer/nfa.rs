//! Nondeterministic automata over bytes, by Thompson's construction.

use super::pattern::matches_empty;
use super::{LexerTooLarge, Rule};
use crate::collections::CollectVec;
use crate::interner::Interner;
use crate::limits;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

/// A transition on the bytes `first..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The lowest byte.
    pub first: u8,
    /// The highest byte.
    pub last: u8,
    /// Where it leads.
    pub target: u32,
}

/// A state of an [`Nfa`].
#[derive(Clone, Debug, Default)]
pub struct NfaState {
    /// The transitions that consume a byte.
    pub edges: Vec<Edge>,
    /// The transitions that consume nothing, the preferred one first.
    pub epsilon: Vec<u32>,
    /// The rule that the state belongs to.
    pub rule: usize,
    /// Whether that rule has matched here.
    pub accepts: bool,
    /// Whether that rule has a lazy repeat, so that preferences count.
    pub lazy: bool,
}

/// A nondeterministic finite automaton.
#[derive(Clone, Debug, Default)]
pub struct Nfa {
    /// The states.
    pub states: Vec<NfaState>,
    /// The start of each mode. If some rule is anchored, the start of the input comes last.
    pub starts: Vec<u32>,
    /// The bytes in literals. They cannot make an automaton explode, so limits leave them out.
    pub literal_bytes: usize,
}

impl Nfa {
    /// The automaton that matches any of `rules`.
    ///
    /// A rule that begins with `\A` hangs on a start of its own, which also leads to all of mode 0.
    /// So the anchor costs nothing after the first token.
    pub fn of_rules(rules: &[Rule], modes: usize) -> Result<Self, LexerTooLarge> {
        let mut nfa = Self {
            states: vec![NfaState::default(); modes],
            starts: (0..modes as u32).collect_vec(),
            literal_bytes: rules.iter().filter_map(|rule| rule.pattern.literal).sum(),
        };
        if rules.iter().any(|rule| rule.pattern.anchored) {
            nfa.starts.push(modes as u32);
            nfa.states.push(NfaState { epsilon: vec![0], ..NfaState::default() });
        }
        for (number, rule) in rules.iter().enumerate() {
            let blank = NfaState { rule: number, lazy: rule.pattern.lazy, ..NfaState::default() };
            let mut builder = Builder { nfa: &mut nfa, blank };
            let end = builder.state(Vec::new(), Vec::new())?;
            let start = builder.before(&rule.pattern.hir, end)?;
            nfa.states[end as usize].accepts = true;
            let from = if rule.pattern.anchored { modes } else { rule.mode };
            nfa.states[from].epsilon.push(start);
        }
        Ok(nfa)
    }

    /// The rules that have matched in some state of `subset`.
    pub fn accepted(&self, subset: &[u32]) -> Vec<usize> {
        let states = subset.iter().map(|&state| &self.states[state as usize]);
        states.filter(|state| state.accepts).map(|state| state.rule).collect_vec()
    }

    /// Whether `rule` can take another byte from `subset`.
    pub(super) fn can_go_on(&self, subset: &[u32], rule: usize) -> bool {
        let mut states = subset.iter().map(|&state| &self.states[state as usize]);
        states.any(|state| state.rule == rule && !state.edges.is_empty())
    }
}

/// Builds one rule, back to front, so that every part knows where it leads.
struct Builder<'a> {
    nfa: &'a mut Nfa,
    blank: NfaState,
}

/// The states of one class's trie, by their edges. They are numbered on from `first`.
struct TrieStates {
    known: Interner,
    first: u32,
}

type Built = Result<u32, LexerTooLarge>;

impl Builder<'_> {
    fn state(&mut self, edges: Vec<Edge>, epsilon: Vec<u32>) -> Built {
        if self.nfa.states.len() >= limits::NFA_STATES + 2 * self.nfa.literal_bytes {
            return Err(LexerTooLarge { rule: self.blank.rule });
        }
        self.nfa.states.push(NfaState { edges, epsilon, ..self.blank });
        Ok(self.nfa.states.len() as u32 - 1)
    }

    /// A state from which `hir` leads to `target`. [`limits::REGEX_NESTING`] bounds the recursion.
    fn before(&mut self, hir: &Hir, target: u32) -> Built {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Ok(target),
            HirKind::Literal(literal) => {
                literal.0.iter().rev().try_fold(target, |target, &byte| {
                    self.state(vec![Edge { first: byte, last: byte, target }], Vec::new())
                })
            }
            HirKind::Class(Class::Bytes(class)) => {
                let edges =
                    class.iter().map(|it| Edge { first: it.start(), last: it.end(), target });
                self.state(edges.collect_vec(), Vec::new())
            }
            HirKind::Class(Class::Unicode(class)) => self.characters(class, target),
            HirKind::Capture(capture) => self.before(&capture.sub, target),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(target, |target, part| self.before(part, target))
            }
            HirKind::Alternation(options) => {
                let starts = options.iter().map(|option| self.before(option, target));
                let starts = starts.collect::<Result<_, _>>()?;
                self.state(Vec::new(), starts)
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, target),
        }
    }

    fn repeat(&mut self, repetition: &Repetition, target: u32) -> Built {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        let choice = |body| if greedy { vec![body, target] } else { vec![target, body] };
        let (mut start, mut required) = (target, min);
        if let Some(max) = max {
            for _ in min..max {
                let body = self.before(sub, start)?;
                start = self.state(Vec::new(), choice(body))?;
            }
        } else {
            let fork = self.state(Vec::new(), Vec::new())?;
            let body = self.before(sub, fork)?;
            self.nfa.states[fork as usize].epsilon = choice(body);
            start = match required {
                // As `(x+)?`: an empty first round must find the fork unvisited, to leave by it.
                0 if self.blank.lazy && matches_empty(sub) => {
                    self.state(Vec::new(), choice(body))?
                }
                0 => fork,
                _ => body,
            };
            required = required.saturating_sub(1);
        }
        (0..required).try_fold(start, |target, _| self.before(sub, target))
    }

    /// A class becomes a trie of UTF-8 sequences with equal branches shared. It is deterministic
    /// already, which keeps the subset construction quick on a class of a thousand ranges.
    fn characters(&mut self, class: &ClassUnicode, target: u32) -> Built {
        let sequences =
            class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
        let mut states = TrieStates { known: Interner::new(), first: self.nfa.states.len() as u32 };
        self.trie(&sequences.collect_vec(), 0, target, &mut states)
    }

    fn trie(
        &mut self,
        sequences: &[Utf8Sequence],
        depth: usize,
        end: u32,
        states: &mut TrieStates,
    ) -> Built {
        let (mut edges, mut key) = (Vec::new(), Vec::new());
        for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let range = group[0].as_slice()[depth];
            let target = match group[0].len() == depth + 1 {
                true => end,
                false => self.trie(group, depth + 1, end, states)?,
            };
            edges.push(Edge { first: range.start, last: range.end, target });
            key.extend([u32::from(range.start) << 8 | u32::from(range.end), target]);
        }
        match states.known.intern(&key) {
            (_, true) => self.state(edges, Vec::new()),
            (id, false) => Ok(states.first + id as u32),
        }
    }
}
