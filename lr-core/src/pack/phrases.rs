//! Packs what an error says beyond its expected tokens: which phrase is open, and which token is
//! unfinished.
//!
//! To name the bracket that is not closed, the runtime walks down the stack. So each state says
//! which closer it waits for, and how many symbols back the opener is:
//!
//! ```text
//! item                                 closer   distance
//! call → NAME "(" arguments • ")"      ")"      2
//! ```
//!
//! To name a token that breaks off, such as a string without its last quote, each state of the DFA
//! says which terminal it leads to, if there is only one.

use super::classes::{Classifier, Enclosure, TerminalFacts};
use super::parser::PackedParser;
use super::writer::{Writer, optional};
use crate::automaton::{Item, State, lr0};
use crate::bit_set::BitSet;
use crate::collections::{CollectVec, Sort};
use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lexer::Lexer;
use crate::lexer::dfa::DEAD;

/// The innermost opener and closer that the dot of an item stands between.
#[derive(Clone, Copy)]
struct OpenPair {
    closer: TerminalId,
    /// How many symbols back from the dot the opener is, if it is in the production.
    distance: Option<usize>,
}

impl PackedParser<'_> {
    /// The bytes of `lr_runtime`'s `PhraseTables`. `facts` are by terminal.
    pub fn phrase_bytes(&self, lexer: &Lexer, facts: &[TerminalFacts]) -> Vec<u8> {
        let grammar = self.grammar;
        let classifier = Classifier::new(grammar, facts);
        let mut out = Writer::default();

        let is_varying_word =
            |it: TerminalId| classifier.is_word(it) && facts[it.index()].patterns > 1;
        let words_vary = grammar.terminal_ids().any(is_varying_word);
        let error = self.options.error.map_or(0, TerminalId::index);
        let has_hidden = facts.iter().any(|it| it.is_hidden);
        out.numbers([usize::from(words_vary), error, usize::from(has_hidden)]);
        out.numbers(self.enclosure_rows(&classifier));

        // By terminal: its class between two flags, and the length of its text unless that varies.
        let mut terminal_rows = Vec::new();
        for (terminal, class) in grammar.terminal_ids().zip(classifier.classes()) {
            let TerminalFacts { literal, patterns, is_hidden, .. } = &facts[terminal.index()];
            let is_word = classifier.is_word(terminal);
            let bits =
                (usize::from(*is_hidden) << 4) | ((class as usize) << 1) | usize::from(is_word);
            let length = if *patterns > 1 { 0 } else { literal.len() };
            terminal_rows.extend([bits, length]);
        }
        out.numbers(terminal_rows);
        out.numbers(unfinished(lexer, facts));
        out.numbers(self.mistaken_pairs());
        out.bytes
    }

    /// Four numbers for each state that has a row: the terminal that leads to it, the closer that
    /// it waits for, the distance to the opener, and how many symbols a search for another closer
    /// may pass. Zero stands for none.
    fn enclosure_rows(&self, classifier: &Classifier<'_>) -> Vec<usize> {
        let grammar = self.grammar;
        let enclosures: Vec<Vec<Enclosure>> =
            grammar.productions.iter().map(|it| classifier.enclosures(it)).collect_vec();
        let open_pair = |item: &Item| {
            let dot = item.dot as usize;
            let is_around = |it: &&Enclosure| it.opener < Some(dot) && dot <= it.closer;
            let around = enclosures[item.production.index()].iter().filter(is_around);
            let innermost = around.min_by_key(|it| it.closer)?;
            let closer = grammar[item.production].rhs[innermost.closer].terminal()?;
            Some(OpenPair { closer, distance: innermost.opener.map(|opener| dot - opener) })
        };
        let mut rows = Vec::new();
        for &id in &self.row_states {
            let state = &self.table.automaton[id];
            let terminal = state.accessing_symbol(grammar).and_then(Symbol::terminal);
            let pairs = state.kernel.iter().filter_map(open_pair);
            let nearest = pairs.min_by_key(|it| it.distance.unwrap_or(usize::MAX));
            let is_surely_open = state.kernel.iter().all(|it| open_pair(it).is_some());
            let least_dot = state.kernel.iter().map(|it| it.dot as usize).min().unwrap_or(0);
            rows.extend([
                terminal.map_or(0, TerminalId::index),
                nearest.map_or(0, |it| it.closer.index()),
                nearest.and_then(|it| it.distance).unwrap_or(0),
                if is_surely_open { 0 } else { least_dot },
            ]);
        }
        rows
    }

    /// A state's code and a terminal in turn, for each pair with which only a `#[mistake]` goes on.
    /// The pairs ascend.
    fn mistaken_pairs(&self) -> Vec<usize> {
        if self.grammar.productions.iter().all(|it| it.mistake.is_none()) {
            return Vec::new();
        }
        let mut correct: Grammar = self.grammar.clone();
        for nonterminal in &mut correct.nonterminals {
            nonterminal.productions.retain(|&it| self.grammar[it].mistake.is_none());
        }
        let mut pairs = Vec::new();
        for (code, &id) in self.row_states.iter().enumerate() {
            for terminal in mistaken_terminals(&correct, &self.table.automaton[id]) {
                pairs.extend([code, terminal.index()]);
            }
        }
        pairs
    }
}

/// The terminals with which only a `#[mistake]` goes on in `state`, ascending. In the `correct`
/// grammar, productions keep their ids, but no nonterminal lists a mistake among its own.
fn mistaken_terminals(correct: &Grammar, state: &State) -> Vec<TerminalId> {
    let is_mistake = |production: ProductionId| correct[production].mistake.is_some();
    let correct_kernel: Vec<Item> =
        state.kernel.iter().copied().filter(|it| !is_mistake(it.production)).collect_vec();
    // If every item is of a mistake, the parser was committed to one before it came here.
    if correct_kernel.is_empty() {
        return Vec::new();
    }
    let mut correct_shifts = BitSet::default();
    for item in lr0::closure(correct, &correct_kernel) {
        if let Some(Symbol::Terminal(terminal)) = item.next(correct) {
            correct_shifts.insert(terminal.index());
        }
    }
    let mut terminals = Vec::new();
    for &(terminal, _) in &state.shifts {
        if !correct_shifts.contains(terminal.index()) {
            terminals.push(terminal);
        }
    }
    // To end a phrase is a mistake where a correct alternative would have gone on with it.
    let ends_too_soon = |item: &Item| {
        is_mistake(item.production)
            && item.next(correct).is_none()
            && correct_kernel.iter().any(|other| other.dot >= item.dot)
    };
    let has_correct_action = |terminal: usize| {
        let mut reductions = state.reductions.iter();
        correct_shifts.contains(terminal)
            || reductions.any(|it| !is_mistake(it.production) && it.lookahead.contains(terminal))
    };
    for reduction in &state.reductions {
        if state.kernel.iter().any(|it| it.production == reduction.production && ends_too_soon(it))
        {
            let lookaheads = reduction.lookahead.terminals();
            terminals.extend(lookaheads.filter(|it| !has_correct_action(it.index())));
        }
    }
    terminals.order();
    terminals
}

/// By state of the DFA: one more than the one terminal that it can lead to, where a comment counts
/// as terminal 0. It is zero if there are several, or if that is a literal or other skipped text.
///
/// Skipped text is a comment if it can go on with words.
fn unfinished(lexer: &Lexer, facts: &[TerminalFacts]) -> Vec<usize> {
    let dfa = &lexer.dfa;
    let targets = |state: usize| {
        let alive = dfa.row(state).iter().filter(|&&it| it != DEAD as u32);
        let mut targets: Vec<usize> = alive.map(|&it| it as usize).collect_vec();
        targets.dedup();
        targets
    };
    // No terminal has this index, so it can stand for a state that takes words.
    let words = facts.len();
    let matched = |state: usize| {
        let outcomes = lexer.outcomes(state).iter();
        let mut set: BitSet = outcomes.map(|it| it.terminal.map_or(0, TerminalId::index)).collect();
        if dfa.run(state, b"a word") != DEAD {
            set.insert(words);
        }
        set
    };
    let (edges, mut reached): (Relation, Vec<BitSet>) =
        (0..dfa.len()).map(|it| (targets(it), matched(it))).unzip();
    digraph::close_over(&edges, &mut reached);
    let only = |set: &BitSet| {
        let takes_words = set.contains(words);
        let is_only = set.len() == 1 + usize::from(takes_words);
        let terminal = set.iter().next().filter(|_| is_only)?;
        (facts[terminal].literal.is_empty() && (terminal != 0 || takes_words)).then_some(terminal)
    };
    reached.iter().map(|set| optional(only(set))).collect_vec()
}
