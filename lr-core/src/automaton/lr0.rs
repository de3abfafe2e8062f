//! CLOSURE, GOTO, and the LR(0) automaton that they generate.
//!
//! A state is everything that the parser may be in the middle of. CLOSURE adds what those items
//! predict; GOTO moves the dot over one symbol. States with the same kernel are the same state.

use super::{Automaton, Item, Reduction, State, StateId};
use crate::bit_set::{BitSet, TerminalSet};
use crate::collections::{CollectVec, Sort};
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use crate::interner::Interner;
use crate::limits::{self, TooLarge};

/// CLOSURE: `kernel`, and `B → • γ` for every item with the dot before `B`, in the order found.
pub fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let mut items = kernel.to_vec();
    let mut predicted = BitSet::default();
    let mut next = 0;
    while next < items.len() {
        if let Some(Symbol::Nonterminal(nonterminal)) = items.as_slice()[next].next(grammar)
            && predicted.insert(nonterminal.index())
        {
            for &production in &grammar[nonterminal].productions {
                items.push(Item { production, dot: 0 });
            }
        }
        next += 1;
    }
    items
}

/// GOTO for every symbol at once. Its buffers serve one state after another.
struct Goto {
    /// By symbol, terminals first: the items with the dot moved over it.
    kernels: Vec<Vec<Item>>,
    /// The symbols with a kernel, in the order in which they follow a dot.
    symbols: Vec<usize>,
}

impl Goto {
    /// GOTO: for each symbol `X`, the items `A → α X • β` made from `A → α • X β`.
    fn goto(&mut self, grammar: &Grammar, items: &[Item]) {
        let (kernels, terminals) = (self.kernels.as_mut_slice(), grammar.terminals.len());
        for symbol in self.symbols.drain(..) {
            kernels[symbol].clear();
        }
        for item in items {
            let symbol = match item.next(grammar) {
                Some(Symbol::Terminal(terminal)) => terminal.index(),
                Some(Symbol::Nonterminal(nonterminal)) => terminals + nonterminal.index(),
                None => continue,
            };
            if kernels[symbol].is_empty() {
                self.symbols.push(symbol);
            }
            kernels[symbol].push(Item { production: item.production, dot: item.dot + 1 });
        }
    }
}

/// The states found so far, by kernel.
struct Collection {
    states: Vec<State>,
    kernels: Interner,
    /// By production: the number of its first item.
    first_items: Vec<u32>,
    key: Vec<u32>,
}

impl Collection {
    fn state(&mut self, kernel: &[Item]) -> StateId {
        let first_items = self.first_items.as_slice();
        self.key.clear();
        for item in kernel {
            self.key.push(first_items[item.production.index()] + item.dot);
        }
        if kernel.len() > 1 {
            self.key.sort_unstable();
        }
        let (id, new) = self.kernels.intern(&self.key);
        if new {
            self.states.push(State { kernel: kernel.to_vec(), ..State::default() });
        }
        StateId::new(id)
    }
}

/// The LR(0) automaton. Its reductions have no lookaheads yet.
pub fn automaton(grammar: &Grammar) -> Result<Automaton, TooLarge> {
    let terminals = grammar.terminals.len();
    let symbols = terminals + grammar.nonterminals.len();
    let first_items = grammar.productions.iter().scan(0, |next, production| {
        Some(std::mem::replace(next, *next + production.rhs.len() as u32 + 1))
    });
    let mut found = Collection {
        states: Vec::new(),
        kernels: Interner::new(),
        first_items: first_items.collect_vec(),
        key: Vec::new(),
    };
    for &production in grammar.entries() {
        found.state(&[Item { production, dot: 0 }]);
    }
    let mut goto = Goto { kernels: vec![Vec::new(); symbols], symbols: Vec::new() };
    let mut targets = vec![StateId(0); symbols];
    let (mut next, mut entries) = (0, 0);
    while next < found.states.len() {
        let items = closure(grammar, &found.states[next].kernel);
        goto.goto(grammar, &items);
        let (mut sorted, targets) = (BitSet::default(), targets.as_mut_slice());
        for &symbol in &goto.symbols {
            targets[symbol] = found.state(&goto.kernels.as_slice()[symbol]);
            sorted.insert(symbol);
        }
        let state = &mut found.states[next];
        state.shifts.reserve_exact(goto.symbols.len());
        for symbol in sorted.iter() {
            if symbol < terminals {
                state.shifts.push((TerminalId::new(symbol), targets[symbol]));
            } else {
                state.gotos.push((NonterminalId::new(symbol - terminals), targets[symbol]));
            }
        }
        for &item in &items {
            if item.next(grammar).is_none() {
                let lookahead = TerminalSet::default();
                state.reductions.push(Reduction { production: item.production, lookahead });
            }
        }
        state.reductions.order_by(|reduction| reduction.production);
        entries += items.len() + goto.symbols.len() + state.gotos.len() * (terminals / 64);
        if found.states.len() > limits::STATES || entries > limits::AUTOMATON_ENTRIES {
            return Err(TooLarge::Automaton);
        }
        next += 1;
    }
    Ok(Automaton { states: found.states })
}

/// The states that the entries reach, in the order of their proper numbers.
pub(crate) fn breadth_first(grammar: &Grammar, automaton: &Automaton) -> Vec<StateId> {
    let mut order: Vec<StateId> = (0..grammar.entries().len()).map(StateId::new).collect_vec();
    let mut seen: Vec<bool> = (0..automaton.states.len()).map(|id| id < order.len()).collect_vec();
    let mut next = 0;
    while let Some(&id) = order.get(next) {
        next += 1;
        if automaton[id].transitions().all(|(_, target)| seen[target.index()]) {
            continue;
        }
        for item in closure(grammar, &automaton[id].kernel) {
            if let Some(target) = item.next(grammar).and_then(|symbol| automaton[id].target(symbol))
                && !std::mem::replace(&mut seen[target.index()], true)
            {
                order.push(target);
            }
        }
    }
    order
}
