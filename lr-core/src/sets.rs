//! Nullable, FIRST and FOLLOW.

use crate::bit_set::TerminalSet;
use crate::digraph::{Relation, close_over};
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use crate::shortest::Shortest;

/// What each nonterminal can begin with. Both fields are indexed by nonterminal.
pub struct Sets {
    /// Whether it derives ε.
    pub nullable: Vec<bool>,
    /// FIRST: the terminals that its derivations can begin with. ε is left to `nullable`.
    pub first: Vec<TerminalSet>,
}

impl Sets {
    /// Computes nullable and FIRST.
    ///
    /// FIRST(A) takes in FIRST(X) for each `A → α X β` with α nullable.
    pub fn new(grammar: &Grammar) -> Self {
        let count = grammar.nonterminals.len();
        let mut sets = Self { nullable: Shortest::new(grammar).nullable(), first: Vec::new() };
        let mut first = vec![TerminalSet::default(); count];
        let mut begins_with: Relation = vec![Vec::new(); count];
        for id in grammar.production_ids() {
            let lhs = grammar[id].lhs.index();
            for symbol in sets.left_corners(&grammar[id].rhs) {
                match symbol {
                    Symbol::Terminal(terminal) => _ = first[lhs].insert(terminal.index()),
                    Symbol::Nonterminal(nonterminal) => begins_with[lhs].push(nonterminal.index()),
                }
            }
        }
        close_over(&begins_with, &mut first);
        sets.first = first;
        sets
    }

    /// Whether `symbol` derives ε.
    #[inline(always)]
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.nullable.as_slice()[id.index()])
    }

    /// The symbols that can come first: all up to one that is not nullable.
    pub fn left_corners<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        solid.map_or(symbols, |index| &symbols[..=index])
    }

    /// Adds FIRST(`symbols`) to `set`, and says whether they are all nullable.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => set.insert(terminal.index()),
                Symbol::Nonterminal(nonterminal) => {
                    set.union_with(&self.first[nonterminal.index()])
                }
            };
            if !self.is_nullable(symbol) {
                return false;
            }
        }
        true
    }

    /// Whether `terminal` is in FIRST(`symbols`).
    pub fn can_begin(&self, symbols: &[Symbol], terminal: TerminalId) -> bool {
        self.left_corners(symbols).iter().any(|symbol| match *symbol {
            Symbol::Terminal(first) => first == terminal,
            Symbol::Nonterminal(first) => self.first[first.index()].contains(terminal.index()),
        })
    }

    /// FOLLOW, by nonterminal: the terminals that can come right after it.
    ///
    /// For each `A → α B β`, FOLLOW(B) takes in FIRST(β), and FOLLOW(A) if β is nullable.
    pub fn follow(&self, grammar: &Grammar) -> Vec<TerminalSet> {
        let count = grammar.nonterminals.len();
        let mut follow = vec![TerminalSet::default(); count];
        let mut ends: Relation = vec![Vec::new(); count];
        follow[NonterminalId::START.index()].insert(TerminalId::END.index());
        for id in grammar.production_ids() {
            let production = &grammar[id];
            for (position, symbol) in production.rhs.iter().enumerate() {
                if let Symbol::Nonterminal(inner) = symbol
                    && self.add_first(&production.rhs[position + 1..], &mut follow[inner.index()])
                {
                    ends[inner.index()].push(production.lhs.index());
                }
            }
        }
        close_over(&ends, &mut follow);
        follow
    }
}
