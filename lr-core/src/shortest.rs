//! The shortest sentence of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.
//!
//! It answers two older questions too: a nonterminal is *productive* if it has a shortest
//! sentence, and *nullable* if that is empty.

use crate::collections::CollectVec;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each productive nonterminal, the cost of its cheapest sentence and how that begins.
pub struct Shortest {
    best: Vec<Option<(u64, ProductionId)>>,
    terminal_costs: Vec<u64>,
}

impl Shortest {
    /// Measures sentences in tokens.
    pub fn new(grammar: &Grammar) -> Self {
        Self::weighted(grammar, vec![1; grammar.terminals.len()], 0)
    }

    /// Measures sentences with a cost for each terminal, and one for each `#[mistake]`.
    pub fn weighted(grammar: &Grammar, terminal_costs: Vec<u64>, mistake_cost: u64) -> Self {
        let entry = |shortest: &Self, id: ProductionId| {
            let extra = if grammar[id].mistake.is_some() { mistake_cost } else { 0 };
            Some(Reverse((shortest.cost(&grammar[id].rhs)?.saturating_add(extra), id)))
        };
        let mut shortest = Self { best: vec![None; grammar.nonterminals.len()], terminal_costs };
        let mut unknown = vec![0usize; grammar.productions.len()];
        let mut users = vec![Vec::new(); grammar.nonterminals.len()];
        let mut ready = BinaryHeap::new();
        for id in grammar.production_ids() {
            for nonterminal in grammar[id].rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
                unknown[id.index()] += 1;
                users[nonterminal.index()].push(id);
            }
            ready.extend(entry(&shortest, id));
        }
        while let Some(Reverse((cost, id))) = ready.pop() {
            let lhs = grammar[id].lhs.index();
            if shortest.best[lhs].is_some() {
                continue;
            }
            shortest.best[lhs] = Some((cost, id));
            for &user in &users[lhs] {
                unknown[user.index()] -= 1;
                if unknown[user.index()] == 0 {
                    ready.extend(entry(&shortest, user));
                }
            }
        }
        shortest
    }

    /// The cost of the cheapest sentence of `symbols`, if they have any.
    pub fn cost(&self, symbols: &[Symbol]) -> Option<u64> {
        symbols.iter().try_fold(0u64, |sum, symbol| {
            Some(sum.saturating_add(match symbol {
                Symbol::Terminal(terminal) => self.terminal_costs[terminal.index()],
                Symbol::Nonterminal(nonterminal) => self.best[nonterminal.index()]?.0,
            }))
        })
    }

    /// The production that the cheapest sentence of `nonterminal` begins with.
    pub fn production(&self, nonterminal: NonterminalId) -> Option<ProductionId> {
        self.best[nonterminal.index()].map(|(_, production)| production)
    }

    /// For each nonterminal, whether it derives ε.
    pub fn nullable(&self) -> Vec<bool> {
        self.best.iter().map(|best| matches!(best, Some((0, _)))).collect_vec()
    }

    /// The cheapest sentence of `symbols`, unless there is none of at most `limit` tokens.
    pub fn sentence(
        &self,
        grammar: &Grammar,
        symbols: &[Symbol],
        limit: usize,
    ) -> Option<Vec<TerminalId>> {
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect_vec();
        let mut sentence = Vec::new();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Terminal(_) if sentence.len() == limit => return None,
                Symbol::Terminal(terminal) => sentence.push(terminal),
                Symbol::Nonterminal(nonterminal) => match self.best[nonterminal.index()]? {
                    (0, _) => {}
                    (_, production) => pending.extend(grammar[production].rhs.iter().rev()),
                },
            }
        }
        Some(sentence)
    }
}
