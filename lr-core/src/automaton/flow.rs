//! CLOSURE with lookaheads, worked once for all the states that share a core.
//!
//! In LR(1), `[A → α • B β, a]` predicts `[B → • γ, b]` for each `b` in FIRST(β a). So a predicted
//! item's lookahead has two parts: terminals that are there *spontaneously*, whatever the
//! kernel's lookaheads are, and those that it *inherits* from some kernel items.

use super::{Automaton, Item, State, StateId, lr0};
use crate::bit_set::{BitSet, TerminalSet};
use crate::collections::CollectVec;
use crate::digraph::{Relation, close_over};
use crate::grammar::{Grammar, ProductionId, Symbol};
use crate::sets::Sets;

/// Where one item's lookahead comes from.
#[derive(Clone, Debug, Default)]
pub struct Source {
    /// The terminals that are always there: `always_follows` in Denny and Malloy (2010).
    pub spontaneous: TerminalSet,
    /// The positions of the kernel items that pass theirs on: `follow_kernel_items` there.
    pub inherited: BitSet,
}

impl Source {
    /// The lookahead, given those of the kernel.
    pub fn lookahead(&self, kernel: &[TerminalSet]) -> TerminalSet {
        let mut lookahead = self.spontaneous.clone();
        for position in self.inherited.iter() {
            lookahead.union_with(&kernel[position]);
        }
        lookahead
    }
}

/// The sources of all items of a core.
pub struct Flow {
    /// One for each kernel item, then one for each goto's nonterminal.
    sources: Vec<Source>,
}

impl Flow {
    /// Works out the flow in `state`.
    pub fn new(grammar: &Grammar, sets: &Sets, state: &State) -> Self {
        let count = state.kernel.len() + state.gotos.len();
        let mut spontaneous = vec![TerminalSet::default(); count];
        let mut inherited = vec![BitSet::default(); count];
        let mut inherits: Relation = vec![Vec::new(); count];
        for (position, inherited) in inherited[..state.kernel.len()].iter_mut().enumerate() {
            inherited.insert(position);
        }
        for item in lr0::closure(grammar, &state.kernel) {
            if let Some(Symbol::Nonterminal(next)) = item.next(grammar)
                && let Some(goto) = state.goto_index(next)
            {
                let predicted = state.kernel.len() + goto;
                if sets.add_first(&item.rest(grammar)[1..], &mut spontaneous[predicted]) {
                    inherits[predicted].push(Self::position(grammar, state, item));
                }
            }
        }
        close_over(&inherits, &mut spontaneous);
        close_over(&inherits, &mut inherited);
        let sources = spontaneous.into_iter().zip(inherited);
        let sources = sources.map(|(spontaneous, inherited)| Source { spontaneous, inherited });
        Self { sources: sources.collect_vec() }
    }

    /// The source of `item`, which is in the closure of `state`.
    pub fn source(&self, grammar: &Grammar, state: &State, item: Item) -> &Source {
        &self.sources[Self::position(grammar, state, item)]
    }

    /// The source of the item of `state` from which GOTO makes `moved`.
    pub(super) fn source_before(&self, grammar: &Grammar, state: &State, moved: Item) -> &Source {
        self.source(grammar, state, Item { dot: moved.dot - 1, ..moved })
    }

    fn position(grammar: &Grammar, state: &State, item: Item) -> usize {
        let position = if item.dot == 0 && !grammar.accepts(item.production) {
            state.goto_index(grammar[item.production].lhs).map(|goto| state.kernel.len() + goto)
        } else {
            state.kernel.iter().position(|&other| other == item)
        };
        position.expect("the item is in the state")
    }
}

/// The flows of an automaton's states, each worked out when it is first needed.
pub(super) struct Flows<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    cores: &'a Automaton,
    flows: Vec<std::cell::OnceCell<Flow>>,
}

impl<'a> Flows<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, cores: &'a Automaton) -> Self {
        Self { grammar, sets, cores, flows: cores.ids().map(|_| Default::default()).collect_vec() }
    }

    /// The source, in `core`, of the item from which GOTO makes `moved`.
    pub fn before(&self, core: StateId, moved: Item) -> &Source {
        self.of(core).source_before(self.grammar, &self.cores[core], moved)
    }

    /// The source of the complete item of `production` in `core`.
    pub fn complete(&self, core: StateId, production: ProductionId) -> &Source {
        let item = Item { production, dot: self.grammar[production].rhs.len() as u32 };
        self.of(core).source(self.grammar, &self.cores[core], item)
    }

    fn of(&self, core: StateId) -> &Flow {
        self.flows[core.index()]
            .get_or_init(|| Flow::new(self.grammar, self.sets, &self.cores[core]))
    }
}
