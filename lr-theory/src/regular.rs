//! The finite automaton of a right- or left-linear grammar.
//!
//! Its states are the nonterminals, and one more. `A → w B` is a path from `A` to `B` that spells
//! `w`, and the extra state is the end. In a left-linear grammar `A → B w` is a path from `B` to
//! `A`, the extra state is the start, and the start symbol accepts.

use crate::{forms, limits};
use lr_core::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use lr_core::lexer::nfa::{Edge, Nfa, NfaState};
use std::collections::BTreeSet;

/// A grammar's NFA. Byte `n` stands for the terminal at `alphabet[n]`.
pub struct Regular {
    /// The automaton.
    pub nfa: Nfa,
    /// The names of its states.
    pub names: Vec<String>,
    /// The terminals that it reads.
    pub alphabet: Vec<TerminalId>,
}

impl Regular {
    /// The automaton for the sentences of `entry`. There is none if the grammar is not linear in
    /// one direction, or has more than [`limits::ALPHABET`] terminals.
    pub fn new(grammar: &Grammar, entry: NonterminalId) -> Option<Self> {
        let rightwards = forms::not_right_linear(grammar).is_none();
        if !rightwards && forms::not_left_linear(grammar).is_some() {
            return None;
        }
        let productions: Vec<_> =
            grammar.production_ids().into_iter().filter(|&id| !grammar.accepts(id)).collect();
        let used = productions
            .iter()
            .flat_map(|&id| &grammar[id].rhs)
            .filter_map(|symbol| symbol.terminal());
        let alphabet: Vec<TerminalId> = used.collect::<BTreeSet<_>>().into_iter().collect();
        if alphabet.len() > limits::ALPHABET {
            return None;
        }
        let mut regular = Self { nfa: Nfa::default(), names: Vec::new(), alphabet };
        grammar.nonterminals[1..]
            .iter()
            .for_each(|nonterminal| _ = regular.state(nonterminal.name.clone()));
        let state = |nonterminal: NonterminalId| nonterminal.0 - 1;
        let extra = regular.state(if rightwards { "end" } else { "start" }.into());
        let (start, end) = if rightwards { (state(entry), extra) } else { (extra, state(entry)) };
        regular.nfa.starts.push(start);
        regular.nfa.states[end as usize].accepts = true;
        for id in productions {
            let (own, rhs) = (state(grammar[id].lhs), &grammar[id].rhs);
            let other = rhs.iter().find_map(|symbol| symbol.nonterminal()).map_or(extra, state);
            let (from, to) = if rightwards { (own, other) } else { (other, own) };
            regular.path(from, to, id, rhs);
        }
        Some(regular)
    }

    /// The byte that stands for `terminal`.
    pub fn byte(&self, terminal: TerminalId) -> Option<u8> {
        self.alphabet.binary_search(&terminal).ok().map(|index| index as u8)
    }

    fn state(&mut self, name: String) -> u32 {
        self.names.push(name);
        self.nfa.states.push(NfaState::default());
        self.names.len() as u32 - 1
    }

    /// A path that spells the terminals of `rhs`. States on the way are named after `production`.
    fn path(&mut self, mut from: u32, to: u32, production: ProductionId, rhs: &[Symbol]) {
        let bytes: Vec<u8> =
            rhs.iter().filter_map(|symbol| self.byte(symbol.terminal()?)).collect();
        if bytes.is_empty() {
            self.nfa.states[from as usize].epsilon.push(to);
        }
        for (count, &byte) in (1..).zip(&bytes) {
            let target = if count == bytes.len() {
                to
            } else {
                self.state(format!("{}.{count}", production.0))
            };
            self.nfa.states[from as usize].edges.push(Edge { first: byte, last: byte, target });
            from = target;
        }
    }
}
