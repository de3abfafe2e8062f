//! The canonical LR(1) automaton of Knuth (1965).
//!
//! A state is an LR(0) core with a lookahead set for each kernel item. Two states are the same
//! only if all those sets are.

use super::flow::Flows;
use super::{Automaton, StateId, lr0};
use crate::bit_set::TerminalSet;
use crate::collections::CollectVec;
use crate::grammar::{Grammar, TerminalId};
use crate::interner::Interner;
use crate::limits::{self, TooLarge};
use crate::sets::Sets;

/// The states found so far, each as its core and its kernel's lookaheads.
struct Collection {
    states: Vec<(StateId, Vec<TerminalSet>)>,
    keys: Interner,
}

impl Collection {
    fn state(&mut self, core: StateId, lookaheads: Vec<TerminalSet>) -> StateId {
        let mut key = vec![core.0];
        for set in &lookaheads {
            key.push(set.words().len() as u32);
            for &word in set.words() {
                key.extend_from_slice(&[word as u32, (word >> 32) as u32]);
            }
        }
        let (id, new) = self.keys.intern(&key);
        if new {
            self.states.push((core, lookaheads));
        }
        StateId::new(id)
    }
}

pub(super) fn automaton(
    grammar: &Grammar,
    sets: &Sets,
    cores: &Automaton,
) -> Result<Automaton, TooLarge> {
    let flows = Flows::new(grammar, sets, cores);
    let mut found = Collection { states: Vec::new(), keys: Interner::new() };
    for entry in 0..grammar.entries().len() {
        found.state(StateId::new(entry), vec![[TerminalId::END.index()].into_iter().collect()]);
    }
    let mut automaton = Automaton::default();
    let mut entries = 0;
    while let Some((core, lookaheads)) = found.states.get_mut(automaton.states.len()) {
        let (core, lookaheads) = (*core, std::mem::take(lookaheads));
        let mut state = cores[core].clone();
        let shifts = state.shifts.iter_mut().map(|(_, target)| target);
        for target in shifts.chain(state.gotos.iter_mut().map(|(_, target)| target)) {
            let kernel = &cores[*target].kernel;
            entries += 1 + kernel.len();
            let moved = kernel.iter().map(|&item| flows.before(core, item).lookahead(&lookaheads));
            *target = found.state(*target, moved.collect_vec());
        }
        for reduction in &mut state.reductions {
            reduction.lookahead = flows.complete(core, reduction.production).lookahead(&lookaheads);
        }
        automaton.states.push(state);
        if found.states.len() > limits::STATES
            || entries + found.keys.entries() / 2 > limits::AUTOMATON_ENTRIES
        {
            return Err(TooLarge::Canonical);
        }
    }
    automaton.renumber(&lr0::breadth_first(grammar, &automaton));
    Ok(automaton)
}
