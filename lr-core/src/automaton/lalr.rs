//! LALR(1) lookaheads, after DeRemer and Pennello (1982).
//!
//! Everything is computed for *gotos*: transitions `(p, A)` on a nonterminal.
//!
//! - `(p, A)` **directly reads** the terminals that its target shifts.
//! - It **reads** `(r, C)` if its target is `r` and `C` is nullable.
//! - It **includes** `(q, B)` if `B → β A γ`, γ is nullable, and β leads from `q` to `p`.
//! - A reduction by `A → ω` in state `r` **looks back** to `(p, A)` if ω leads from `p` to `r`.
//!
//! Follow is the direct reads closed over *reads* and then over *includes*. A reduction's
//! lookahead is the union of Follow over the gotos that it looks back to.

use super::{Automaton, Item, StateId};
use crate::bit_set::TerminalSet;
use crate::collections::CollectVec;
use crate::digraph::{Relation, close_over};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::sets::Sets;

/// A transition on a nonterminal.
struct Goto {
    on: NonterminalId,
    target: StateId,
}

/// Numbers the gotos of an automaton.
struct Gotos<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// By state: the number of its first goto.
    first: Vec<usize>,
    all: Vec<Goto>,
}

impl<'a> Gotos<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let (mut first, mut all) = (Vec::new(), Vec::new());
        for id in automaton.ids() {
            first.push(all.len());
            all.extend(automaton[id].gotos.iter().map(|&(on, target)| Goto { on, target }));
        }
        Self { grammar, automaton, first, all }
    }

    fn number(&self, from: StateId, on: NonterminalId) -> Option<usize> {
        Some(self.first[from.index()] + self.automaton[from].goto_index(on)?)
    }

    /// Calls `visit` with each goto `(p, A)`, each `A → ω`, and the states along ω from `p`.
    fn walk(&self, visit: &mut dyn FnMut(usize, ProductionId, &[StateId])) {
        let mut path = Vec::new();
        // Most productions are one keyword long, so the first step is looked up directly.
        let mut shifts = vec![None; self.grammar.terminals.len()];
        let shifts = shifts.as_mut_slice();
        for from in self.automaton.ids() {
            let state = &self.automaton[from];
            for &(on, to) in &state.shifts {
                shifts[on.index()] = Some(to);
            }
            for (offset, &(nonterminal, _)) in state.gotos.iter().enumerate() {
                let goto = self.first[from.index()] + offset;
                for &production in &self.grammar[nonterminal].productions {
                    let rhs = self.grammar[production].rhs.as_slice();
                    let (mut at, mut dot) = (from, 0);
                    path.clear();
                    path.push(at);
                    while dot < rhs.len() {
                        let target = match rhs[dot] {
                            Symbol::Terminal(terminal) if dot == 0 => shifts[terminal.index()],
                            symbol => self.automaton[at].target(symbol),
                        };
                        at = target.expect("a predicted production has its path");
                        path.push(at);
                        dot += 1;
                    }
                    visit(goto, production, &path);
                }
            }
        }
    }

    /// By goto: the terminals that can be shifted right after it, nullable symbols aside.
    fn read(&self, sets: &Sets) -> Vec<TerminalSet> {
        // What a goto reads depends on its target alone, so this works on states.
        let mut read = vec![TerminalSet::default(); self.automaton.states.len()];
        let mut reads: Relation = Vec::new();
        for (state, read) in self.automaton.states.iter().zip(&mut read) {
            if let Some(Symbol::Nonterminal(_)) = state.accessing_symbol(self.grammar) {
                *read = state.shifts.iter().map(|(terminal, _)| terminal.index()).collect();
            }
            if state.reductions.iter().any(|it| self.grammar.accepts(it.production)) {
                read.insert(TerminalId::END.index());
            }
            let nullable = state.gotos.iter().filter(|(on, _)| sets.nullable[on.index()]);
            reads.push(nullable.map(|(_, target)| target.index()).collect_vec());
        }
        close_over(&reads, &mut read);
        self.all.iter().map(|goto| read[goto.target.index()].clone()).collect_vec()
    }

    /// By goto: the terminals that can follow it. `visit` sees the walk that finds them.
    fn follow(
        &self,
        sets: &Sets,
        visit: &mut dyn FnMut(usize, ProductionId, &[StateId]),
    ) -> Vec<TerminalSet> {
        let mut includes: Relation = vec![Vec::new(); self.all.len()];
        self.walk(&mut |goto, production, path| {
            visit(goto, production, path);
            let rhs = self.grammar[production].rhs.as_slice();
            let mut dot = rhs.len();
            while dot > 0
                && let Symbol::Nonterminal(last) = rhs[dot - 1]
                && let Some(inner) = self.number(path[dot - 1], last)
            {
                includes[inner].push(goto);
                dot = if sets.nullable[last.index()] { dot - 1 } else { 0 };
            }
        });
        let mut follow = self.read(sets);
        close_over(&includes, &mut follow);
        follow
    }
}

/// Gives every reduction of `automaton` its LALR(1) lookahead.
pub(super) fn add_lookaheads(grammar: &Grammar, sets: &Sets, automaton: &mut Automaton) {
    let gotos = Gotos::new(grammar, automaton);
    let walks = gotos.all.iter().map(|goto| grammar[goto.on].productions.len());
    let mut lookback: Vec<(StateId, ProductionId, u32)> = Vec::with_capacity(walks.sum());
    let follow = gotos.follow(sets, &mut |goto, production, path| {
        lookback.push((path[path.len() - 1], production, goto as u32));
    });
    let end: TerminalSet = [TerminalId::END.index()].into_iter().collect();
    let none = TerminalSet::default();
    automaton.set_lookaheads(|production| if grammar.accepts(production) { &end } else { &none });
    let (states, follow) = (automaton.states.as_mut_slice(), follow.as_slice());
    for (state, production, goto) in lookback {
        let reductions = states[state.index()].reductions.as_mut_slice();
        let mut index = 0;
        while reductions[index].production.0 != production.0 {
            index += 1;
        }
        reductions[index].lookahead.union_with(&follow[goto as usize]);
    }
}

/// By state and kernel item: what can follow the item's production. Tables do not need this,
/// but people who read states do. `automaton` must have all its transitions.
pub fn kernel_lookaheads(
    grammar: &Grammar,
    sets: &Sets,
    automaton: &Automaton,
) -> Vec<Vec<TerminalSet>> {
    let gotos = Gotos::new(grammar, automaton);
    let follow = gotos.follow(sets, &mut |_, _, _| {});
    let initial = |item: &Item| -> TerminalSet {
        grammar.accepts(item.production).then_some(TerminalId::END.index()).into_iter().collect()
    };
    let mut lookaheads: Vec<Vec<TerminalSet>> = automaton
        .states
        .iter()
        .map(|state| state.kernel.iter().map(initial).collect_vec())
        .collect_vec();
    gotos.walk(&mut |goto, production, path| {
        for (dot, &state) in (0..).zip(path) {
            let kernel = &automaton[state].kernel;
            if let Some(index) = kernel.iter().position(|&item| item == Item { production, dot }) {
                lookaheads[state.index()][index].union_with(&follow[goto]);
            }
        }
    });
    lookaheads
}
