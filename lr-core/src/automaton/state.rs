//! Items, states, and the automaton that they make up.

use crate::action::StateId;
use crate::bit_set::TerminalSet;
use crate::collections::CollectVec;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::precedence::Contest;

/// A production whose first `dot` symbols have been recognised.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many symbols stand before the dot.
    pub dot: u32,
}

impl Item {
    /// The symbol after the dot.
    #[inline(always)]
    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        let rhs = grammar[self.production].rhs.as_slice();
        if (self.dot as usize) < rhs.len() { Some(rhs[self.dot as usize]) } else { None }
    }

    /// All symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar[self.production].rhs[self.dot as usize..]
    }

    /// `A → a • B`.
    pub fn spell(self, grammar: &Grammar) -> String {
        let production = &grammar[self.production];
        let mut words: Vec<&str> = production.rhs.iter().map(|&it| grammar.name(it)).collect_vec();
        words.insert(self.dot as usize, "•");
        format!("{} → {}", grammar[production.lhs].name, words.join(" "))
    }
}

/// A complete item, with the terminals on which to reduce it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// What to reduce by.
    pub production: ProductionId,
    /// When.
    pub lookahead: TerminalSet,
}

/// A set of items. All lists but the kernel are sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// The items that are not there by CLOSURE, in the order in which GOTO first gave them.
    pub kernel: Vec<Item>,
    /// GOTO on terminals.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// GOTO on nonterminals.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// The complete items.
    pub reductions: Vec<Reduction>,
}

/// The position of `$key` in a list of pairs sorted by their ids.
macro_rules! position {
    ($pairs:expr, $key:expr) => {{
        let pairs = $pairs.as_slice();
        let (mut low, mut high) = (0, pairs.len());
        while low < high {
            let middle = (low + high) / 2;
            if pairs[middle].0.0 < $key.0 { low = middle + 1 } else { high = middle }
        }
        if low < pairs.len() && pairs[low].0.0 == $key.0 { Some(low) } else { None }
    }};
}

impl State {
    /// Where `symbol` leads.
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        Some(match symbol {
            Symbol::Terminal(terminal) => {
                self.shifts.as_slice()[position!(self.shifts, terminal)?].1
            }
            Symbol::Nonterminal(nonterminal) => self.gotos[self.goto_index(nonterminal)?].1,
        })
    }

    /// The position of `nonterminal` in `gotos`.
    pub fn goto_index(&self, nonterminal: NonterminalId) -> Option<usize> {
        position!(self.gotos, nonterminal)
    }

    /// All transitions, terminals first.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        let shifts = self.shifts.iter().map(|&(on, to)| (Symbol::Terminal(on), to));
        shifts.chain(self.gotos.iter().map(|&(on, to)| (Symbol::Nonterminal(on), to)))
    }

    /// The symbol that every transition into this state is on. A start state has none.
    pub fn accessing_symbol(&self, grammar: &Grammar) -> Option<Symbol> {
        let item = self.kernel.first()?;
        Some(grammar[item.production].rhs[(item.dot as usize).checked_sub(1)?])
    }

    /// The terminals on which more than one action is possible.
    pub fn contested(&self) -> TerminalSet {
        let mut contested = TerminalSet::default();
        if self.reductions.is_empty() || (self.reductions.len() == 1 && self.shifts.is_empty()) {
            return contested;
        }
        let mut seen: TerminalSet = self.shifts.iter().map(|(on, _)| on.index()).collect();
        for reduction in &self.reductions {
            contested.union_with(&seen.intersection(&reduction.lookahead));
            seen.union_with(&reduction.lookahead);
        }
        contested
    }

    /// The actions that are possible on `terminal`.
    pub fn contest(&self, terminal: TerminalId) -> Contest {
        let possible = self.reductions.iter().filter(|it| it.lookahead.contains(terminal.index()));
        Contest {
            shift: self.target(Symbol::Terminal(terminal)),
            reductions: possible.map(|reduction| reduction.production).collect_vec(),
        }
    }

    /// Points the transition on `symbol` at `target`.
    pub(super) fn redirect(&mut self, symbol: Symbol, target: StateId) {
        let found = match symbol {
            Symbol::Terminal(on) => position!(self.shifts, on).map(|at| &mut self.shifts[at].1),
            Symbol::Nonterminal(on) => position!(self.gotos, on).map(|at| &mut self.gotos[at].1),
        };
        *found.expect("isocores have the same transitions") = target;
    }
}

/// The states of a parser. State `n` is the start of entry `n`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Automaton {
    /// Breadth first, taking symbols in the order in which they follow a dot.
    pub states: Vec<State>,
}

impl std::ops::Index<StateId> for Automaton {
    type Output = State;

    #[inline(always)]
    fn index(&self, id: StateId) -> &State {
        &self.states.as_slice()[id.index()]
    }
}

impl Automaton {
    /// All states.
    pub fn ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// For each state, those with a transition to it, ascending.
    pub fn predecessors(&self) -> Vec<Vec<StateId>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for id in self.ids() {
            for &(_, target) in &self[id].shifts {
                predecessors.as_mut_slice()[target.index()].push(id);
            }
            for &(_, target) in &self[id].gotos {
                predecessors.as_mut_slice()[target.index()].push(id);
            }
        }
        predecessors
    }

    /// Keeps the states in `order`, under their positions there, and the transitions among them.
    pub(crate) fn renumber(&mut self, order: &[StateId]) {
        let mut numbers = vec![None; self.states.len()];
        for (number, old) in order.iter().enumerate() {
            numbers[old.index()] = Some(StateId::new(number));
        }
        let numbers = numbers.as_slice();
        let update = |target: &mut StateId| match numbers[target.index()] {
            Some(number) => {
                *target = number;
                true
            }
            None => false,
        };
        self.states =
            order.iter().map(|id| std::mem::take(&mut self.states[id.index()])).collect_vec();
        for state in &mut self.states {
            state.shifts.retain_mut(|(_, target)| update(target));
            state.gotos.retain_mut(|(_, target)| update(target));
        }
    }

    pub(super) fn set_lookaheads<'a>(
        &mut self,
        lookahead: impl Fn(ProductionId) -> &'a TerminalSet,
    ) {
        for state in &mut self.states {
            for reduction in &mut state.reductions {
                reduction.lookahead = lookahead(reduction.production).clone();
            }
        }
    }
}
