//! Deterministic automata over bytes, by the subset construction.

use super::LexerTooLarge;
use super::nfa::Nfa;
use crate::collections::{CollectVec, Sort, SortedMap};
use crate::interner::Interner;
use crate::limits;

/// The state from which nothing matches. It is the empty subset.
pub const DEAD: usize = 0;

/// A deterministic finite automaton. Bytes that no state tells apart share a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    /// The class of each byte.
    pub classes: [u8; 256],
    /// The number of classes.
    pub class_count: usize,
    /// One row of `class_count` targets for each state.
    pub targets: Vec<u32>,
    /// By state: zero, or a number for what it accepts.
    pub labels: Vec<u32>,
    /// One for each of [`Nfa::starts`].
    pub starts: Vec<usize>,
}

impl Dfa {
    /// The subset construction. Returns the NFA states that each DFA state stands for, too.
    /// Accepting states are labelled 1.
    pub fn determinize(nfa: &Nfa) -> Result<(Self, Vec<Vec<u32>>), LexerTooLarge> {
        let (classes, class_count) = byte_classes(nfa);
        let mut subsets = Subsets::new(nfa);
        let starts = nfa.starts.iter().map(|&start| subsets.after(&[start]) as usize).collect_vec();
        let mut dfa =
            Self { classes, class_count, targets: Vec::new(), labels: Vec::new(), starts };
        let mut moves: Vec<Vec<u32>> = vec![Vec::new(); class_count];
        let (moves, states) = (moves.as_mut_slice(), nfa.states.as_slice());
        while dfa.len() < subsets.closed.len() {
            let mut accepts = false;
            for &member in subsets.closed.get(dfa.len()) {
                accepts |= states[member as usize].accepts;
                for edge in &states[member as usize].edges {
                    let mut class = classes[edge.first as usize] as usize;
                    while class <= classes[edge.last as usize] as usize {
                        moves[class].push(edge.target);
                        class += 1;
                    }
                }
            }
            for moved in moves.iter_mut() {
                dfa.targets.push(if moved.is_empty() { DEAD as u32 } else { subsets.after(moved) });
                moved.clear();
            }
            dfa.labels.push(u32::from(accepts));
            if subsets.closed.len() > limits::DFA_STATES + nfa.literal_bytes
                || subsets.closed.entries() > limits::SUBSET_ENTRIES
            {
                return Err(subsets.blame());
            }
        }
        let subsets = (0..dfa.len()).map(|state| subsets.closed.get(state).to_vec()).collect_vec();
        Ok((dfa, subsets))
    }

    /// The number of states, [`DEAD`] included.
    #[expect(clippy::len_without_is_empty, reason = "there is always the dead state")]
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// The targets of `state`, by class.
    pub fn row(&self, state: usize) -> &[u32] {
        &self.targets[state * self.class_count..(state + 1) * self.class_count]
    }

    /// The state after `byte`.
    #[inline(always)]
    pub fn step(&self, state: usize, byte: u8) -> usize {
        self.targets.as_slice()[state * self.class_count + self.classes[byte as usize] as usize]
            as usize
    }

    /// The state after `text`.
    pub fn run(&self, state: usize, text: &[u8]) -> usize {
        text.iter().fold(state, |state, &byte| self.step(state, byte))
    }

    /// By live state: those with a transition to it.
    pub fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut predecessors = vec![Vec::new(); self.len()];
        for state in 0..self.len() {
            for target in self.row(state).iter().map(|&target| target as usize) {
                if target != DEAD && predecessors[target].last() != Some(&state) {
                    predecessors[target].push(state);
                }
            }
        }
        predecessors
    }

    /// The shortest text that leads to `state`.
    pub fn text_to(&self, state: usize) -> Vec<u8> {
        self.shortest_texts().text(state)
    }

    /// A breadth-first search that tries readable bytes first.
    pub fn shortest_texts(&self) -> ShortestTexts {
        let readable = (b'a'..=b'z').chain(b'1'..=b'9').chain(b'A'..=b'Z').chain(b'!'..=b'~');
        let mut taken = [false; 256];
        let mut bytes: Vec<u8> = readable.chain(*b" \n").chain(0..=u8::MAX).collect_vec();
        bytes.retain(|&byte| {
            !std::mem::replace(&mut taken[self.classes[byte as usize] as usize], true)
        });
        let mut tree =
            ShortestTexts { order: self.starts.clone(), parents: vec![None; self.len()] };
        let mut seen = vec![false; self.len()];
        for &state in self.starts.iter().chain([&DEAD]) {
            seen[state] = true;
        }
        let (mut next, seen) = (0, seen.as_mut_slice());
        while let Some(&state) = tree.order.get(next) {
            for &byte in &bytes {
                let target = self.step(state, byte);
                if !seen[target] {
                    seen[target] = true;
                    tree.parents[target] = Some((state, byte));
                    tree.order.push(target);
                }
            }
            next += 1;
        }
        tree
    }
}

/// A shortest text for each state of a [`Dfa`].
pub struct ShortestTexts {
    /// The live states, nearest first.
    pub order: Vec<usize>,
    parents: Vec<Option<(usize, u8)>>,
}

impl ShortestTexts {
    /// The text that leads to `state`.
    pub fn text(&self, state: usize) -> Vec<u8> {
        let steps = std::iter::successors(self.parents[state], |&(state, _)| self.parents[state]);
        let mut text: Vec<u8> = steps.map(|(_, byte)| byte).collect_vec();
        text.reverse();
        text
    }
}

/// Cuts the bytes wherever an edge begins or ends.
fn byte_classes(nfa: &Nfa) -> ([u8; 256], usize) {
    let mut cut = [false; 257];
    for state in &nfa.states {
        for edge in &state.edges {
            cut[edge.first as usize] = true;
            cut[edge.last as usize + 1] = true;
        }
    }
    let mut classes = [0; 256];
    for byte in 1..256 {
        classes[byte] = classes[byte - 1] + u8::from(cut[byte]);
    }
    (classes, classes[255] as usize + 1)
}

/// The subsets found so far.
struct Subsets<'a> {
    nfa: &'a Nfa,
    closed: Interner,
    /// The sets that transitions reach before their ε-closure, and the subset that each becomes.
    moved: Interner,
    closures: Vec<u32>,
    /// By NFA state: the last closure that visited it.
    visits: Vec<usize>,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        let (mut closed, visits) = (Interner::new(), vec![usize::MAX; nfa.states.len()]);
        closed.intern(&[]);
        Self { nfa, closed, moved: Interner::new(), closures: Vec::new(), visits }
    }

    /// The DFA state for the ε-closure of `moved`.
    fn after(&mut self, moved: &[u32]) -> u32 {
        let (id, new) = self.moved.intern(moved);
        if new {
            let closure = self.closure(moved, id);
            self.closures.push(self.closed.intern(&closure).0 as u32);
        }
        self.closures.as_slice()[id]
    }

    /// The ε-closure, less the states that only pass through.
    ///
    /// The states of a rule with a lazy repeat stay in order of preference, and a match cuts off
    /// those after it, as in Cox's "Regular Expression Matching in the Wild" (2010). So the last
    /// match that the DFA passes is the one that a backtracking search would find first.
    fn closure(&mut self, moved: &[u32], visit: usize) -> Vec<u32> {
        let (states, visits) = (self.nfa.states.as_slice(), self.visits.as_mut_slice());
        let (mut pending, mut closure, mut matched) = (moved.to_vec(), Vec::new(), Vec::new());
        let mut is_ordered = false;
        pending.reverse();
        while let Some(member) = pending.pop() {
            let state = &states[member as usize];
            if std::mem::replace(&mut visits[member as usize], visit) == visit
                || (state.lazy && matched.contains(&state.rule))
            {
                continue;
            }
            let (epsilon, mut left) = (state.epsilon.as_slice(), state.epsilon.len());
            while left > 0 {
                left -= 1;
                pending.push(epsilon[left]);
            }
            if state.accepts || !state.edges.is_empty() {
                closure.push(member);
                is_ordered |= state.lazy;
            }
            if state.accepts && state.lazy {
                matched.push(state.rule);
            }
        }
        if is_ordered {
            closure.order_by(|&member| {
                let state = &states[member as usize];
                (state.rule, if state.lazy { 0 } else { member })
            });
        } else {
            closure.sort_unstable();
        }
        closure
    }

    /// Blames the rule with the most states in the latest subsets.
    fn blame(&self) -> LexerTooLarge {
        let mut counts = SortedMap::<usize, usize>::new();
        for id in (0..self.closed.len()).rev().take(100) {
            for &member in self.closed.get(id) {
                *counts.get_or_default(self.nfa.states[member as usize].rule) += 1;
            }
        }
        let worst = counts.into_iter().max_by_key(|&(_, count)| count);
        LexerTooLarge { rule: worst.map_or(0, |(rule, _)| rule) }
    }
}
