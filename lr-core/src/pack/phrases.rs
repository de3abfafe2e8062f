//! Packs what an error says beyond its expected tokens: which phrase is open, and which token is
//! unfinished.

use super::classes::{Classes, Enclosure, TerminalFacts};
use super::parser::PackedParser;
use super::writer::{Writer, optional};
use crate::automaton::{Item, State, lr0};
use crate::bit_set::BitSet;
use crate::collections::{CollectVec, Sort};
use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::lexer::Lexer;
use crate::lexer::dfa::DEAD;

/// The innermost pair that an item is inside of.
#[derive(Clone, Copy)]
struct Open {
    closer: TerminalId,
    /// How many symbols back from the dot its opener is, if it is in the production.
    opener: Option<usize>,
}

impl PackedParser<'_> {
    /// The bytes of `lr_runtime`'s `PhraseTables`. `facts` are by terminal.
    pub fn phrases(&self, lexer: &Lexer, facts: &[TerminalFacts]) -> Vec<u8> {
        let (grammar, classes) = (self.grammar, Classes::new(self.grammar, facts));
        let enclosures: Vec<Vec<Enclosure>> =
            grammar.productions.iter().map(|it| classes.enclosures(it)).collect_vec();
        let open = |item: &Item| {
            let dot = item.dot as usize;
            let around = enclosures[item.production.index()]
                .iter()
                .filter(|it| it.opener < Some(dot) && dot <= it.closer);
            let inner = around.min_by_key(|it| it.closer)?;
            let closer = grammar[item.production].rhs[inner.closer].terminal()?;
            Some(Open { closer, opener: inner.opener.map(|it| dot - it) })
        };
        let mut rows = Vec::new();
        for state in self.stored.iter().map(|&id| &self.table.automaton[id]) {
            let found = state
                .kernel
                .iter()
                .filter_map(open)
                .min_by_key(|it| it.opener.unwrap_or(usize::MAX));
            let is_certain = state.kernel.iter().all(|it| open(it).is_some());
            let least_dot = state.kernel.iter().map(|it| it.dot as usize).min().unwrap_or(0);
            rows.extend([
                state
                    .accessing_symbol(grammar)
                    .and_then(Symbol::terminal)
                    .map_or(0, TerminalId::index),
                found.map_or(0, |it| it.closer.index()),
                found.and_then(|it| it.opener).unwrap_or(0),
                if is_certain { 0 } else { least_dot },
            ]);
        }
        let mut out = Writer::default();
        let varies = |it: TerminalId| classes.is_word(it) && facts[it.index()].patterns > 1;
        let error = self.options.error.map_or(0, TerminalId::index);
        let has_hidden = facts.iter().any(|it| it.is_hidden);
        out.numbers([
            usize::from(grammar.terminal_ids().any(varies)),
            error,
            usize::from(has_hidden),
        ]);
        out.numbers(rows);
        out.numbers(grammar.terminal_ids().zip(classes.all()).flat_map(|(terminal, class)| {
            let TerminalFacts { literal, patterns, is_hidden, .. } = &facts[terminal.index()];
            [
                usize::from(*is_hidden) << 4
                    | (class as usize) << 1
                    | usize::from(classes.is_word(terminal)),
                if *patterns > 1 { 0 } else { literal.len() },
            ]
        }));
        out.numbers(unfinished(lexer, facts));
        out.numbers(
            self.mistaken_pairs().into_iter().flat_map(|(code, terminal)| [code, terminal.index()]),
        );
        out.bytes
    }

    /// The states, by their codes, in which only a `#[mistake]` goes on with a terminal. Ascending.
    fn mistaken_pairs(&self) -> Vec<(usize, TerminalId)> {
        let mistaken = |item: &Item| self.grammar[item.production].mistake.is_some();
        if self.grammar.productions.iter().all(|it| it.mistake.is_none()) {
            return Vec::new();
        }
        let mut sound: Grammar = self.grammar.clone();
        for nonterminal in &mut sound.nonterminals {
            nonterminal.productions.retain(|&it| self.grammar[it].mistake.is_none());
        }
        let pairs = |(code, state): (usize, &State)| {
            let kernel: Vec<Item> =
                state.kernel.iter().copied().filter(|it| !mistaken(it)).collect_vec();
            let items = lr0::closure(&sound, &kernel).into_iter();
            let shifted: BitSet =
                items.filter_map(|it| Some(it.next(&sound)?.terminal()?.index())).collect();
            let shifts = state
                .shifts
                .iter()
                .filter(|it| !kernel.is_empty() && !shifted.contains(it.0.index()));
            let mut terminals: Vec<TerminalId> = shifts.map(|it| it.0).collect_vec();
            // To end a phrase is a mistake where a sound alternative would have gone on with it.
            let is_decided = |it: &Item| {
                mistaken(it)
                    && it.next(&sound).is_none()
                    && kernel.iter().any(|other| other.dot >= it.dot)
            };
            for reduction in state.reductions.iter().filter(|it| {
                state.kernel.iter().any(|item| item.production == it.production && is_decided(item))
            }) {
                let is_sound = |on: &TerminalId| {
                    shifted.contains(on.index())
                        || state.reductions.iter().any(|it| {
                            sound[it.production].mistake.is_none()
                                && it.lookahead.contains(on.index())
                        })
                };
                terminals.extend(reduction.lookahead.terminals().filter(|on| !is_sound(on)));
            }
            terminals.order();
            terminals.into_iter().map(move |terminal| (code, terminal))
        };
        self.stored
            .iter()
            .map(|&id| &self.table.automaton[id])
            .enumerate()
            .flat_map(pairs)
            .collect_vec()
    }
}

/// By state of the DFA: one more than the one terminal that it can lead to, where a comment counts
/// as terminal 0. It is zero if there are several, or if that is a literal or other skipped text.
///
/// Skipped text is a comment if it can go on with words.
fn unfinished(lexer: &Lexer, facts: &[TerminalFacts]) -> Vec<usize> {
    let dfa = &lexer.dfa;
    let targets = |state: usize| {
        let mut targets: Vec<usize> = dfa
            .row(state)
            .iter()
            .filter(|&&it| it != DEAD as u32)
            .map(|&it| it as usize)
            .collect_vec();
        targets.dedup();
        targets
    };
    // No terminal has this index, so it can stand for a state that takes words.
    let words = facts.len();
    let own = |state: usize| {
        let outcomes = lexer.outcomes(state).iter();
        let mut own: BitSet = outcomes.map(|it| it.terminal.map_or(0, TerminalId::index)).collect();
        if dfa.run(state, b"a word") != DEAD {
            own.insert(words);
        }
        own
    };
    let (edges, mut reached): (Relation, Vec<BitSet>) =
        (0..dfa.len()).map(|it| (targets(it), own(it))).unzip();
    digraph::close_over(&edges, &mut reached);
    let only = |set: &BitSet| {
        let takes_words = set.contains(words);
        let is_only = set.len() == 1 + usize::from(takes_words);
        let terminal = set.iter().next().filter(|_| is_only)?;
        (facts[terminal].literal.is_empty() && (terminal != 0 || takes_words)).then_some(terminal)
    };
    reached.iter().map(|set| optional(only(set))).collect_vec()
}
