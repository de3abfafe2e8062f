//! Packs what recovery, trees and traces need to know beyond ACTION and GOTO.

use super::classes::TerminalFacts;
use super::layout::{Phrase, Phrases};
use super::parser::PackedParser;
use super::writer::{Writer, optional};
use crate::automaton::{Item, State};
use crate::bit_set::TerminalSet;
use crate::collections::CollectVec;
use crate::grammar::{Grammar, Role, Symbol};
use crate::lexer::Lexer;
use crate::sets::Sets;
use crate::shortest::Shortest;

/// The cost of a token that recovery cannot insert, so that sentences avoid it if they can.
const UNAVAILABLE: u64 = 1 << 32;
/// That of a `#[mistake]`, which recovery would report though nobody made it.
const MISTAKEN: u64 = 1 << 20;
/// That of a `#[hidden]` token, which is inserted only where no other will do.
const HIDDEN: u64 = 1 << 10;
/// The frequencies of all terminals add up to about this. `lr_runtime` has the same number.
const ALL_FREQUENCIES: usize = 4_096;

impl PackedParser<'_> {
    /// The bytes of `lr_runtime`'s `AuxiliaryTables`. `facts` are by terminal.
    pub fn auxiliary(&self, lexer: &Lexer, facts: &[TerminalFacts]) -> Vec<u8> {
        let grammar = self.grammar;
        let terminals = grammar.terminals.len();
        let states = || self.stored.iter().map(|&id| &self.table.automaton[id]);
        let mut out = Writer::default();

        let mut numbers = vec![0; self.stored.len() + grammar.productions.len()];
        for (&code, number) in self.codes.iter().zip(0..) {
            numbers[code as usize] = number;
        }
        out.array(&numbers);
        out.numbers(grammar.productions.iter().map(|it| {
            match grammar.nonterminals[it.lhs.index()].role {
                Role::Rule => 0,
                Role::List => 1,
                Role::Suffix => 2,
            }
        }));
        let leading = leading_terminals(grammar);
        out.numbers((0..terminals).map(|terminal| {
            usize::from(facts[terminal].is_insertable)
                | usize::from(leading.contains(terminal)) << 1
        }));
        out.numbers(states().map(|state| {
            let complete =
                |item: &&Item| item.next(grammar).is_none() && !grammar.accepts(item.production);
            optional(state.kernel.iter().filter(complete).map(|item| item.production.index()).min())
        }));
        // Of two operands, a name or a number is a smaller guess than a keyword.
        let cost = |terminal: usize| match &facts[terminal] {
            TerminalFacts { is_insertable: false, .. } => UNAVAILABLE,
            TerminalFacts { is_hidden: true, .. } => HIDDEN,
            it => 8 + u64::from(!it.literal.is_empty()),
        };
        let shortest =
            Shortest::weighted(grammar, (0..terminals).map(cost).collect_vec(), MISTAKEN);
        out.numbers(states().map(|state| continuation(grammar, &shortest, state).unwrap_or(0)));
        let switches = facts.iter().any(|it| it.switch != 0);
        out.numbers(facts.iter().map(|it| it.switch).filter(|_| switches));
        let mut ends = vec![0];
        let mut literals = Vec::new();
        for terminal in facts {
            literals.extend_from_slice(&terminal.literal);
            ends.push(literals.len());
        }
        out.numbers(ends);
        out.byte_string(&literals);
        let (phrases, mut by_code) =
            (Phrases::new(grammar), vec![Phrase::default(); numbers.len()]);
        for (state, &code) in self.table.automaton.states.iter().zip(&self.codes) {
            by_code[code as usize] = phrases.of(state);
        }
        let mut rows = Vec::new();
        for phrase in &by_code {
            rows.extend_from_slice(&[phrase.reach, phrase.dot, usize::from(phrase.is_in_list)]);
        }
        out.numbers(rows);
        out.numbers((0..grammar.entries().len()).map(|entry| grammar.entry(entry).index()));
        out.numbers(frequencies(grammar, &self.table.automaton.states));
        out.numbers((0..terminals).map(|terminal| optional(name_for(lexer, facts, terminal))));
        out.bytes
    }
}

/// By terminal: a guess at how often it is written. A terminal that the grammar uses in many ways
/// leads to many states, so those are counted.
fn frequencies(grammar: &Grammar, states: &[State]) -> Vec<usize> {
    let mut counts = vec![1; grammar.terminals.len()];
    let mut total = counts.len();
    for state in states {
        if let Some(Symbol::Terminal(terminal)) = state.accessing_symbol(grammar) {
            counts[terminal.index()] += 1;
            total += 1;
        }
    }
    for count in &mut counts {
        *count = (*count * ALL_FREQUENCIES).div_ceil(total);
    }
    counts
}

/// If `keyword` is one, the terminal that it would be with one more letter.
fn name_for(lexer: &Lexer, facts: &[TerminalFacts], keyword: usize) -> Option<usize> {
    let literal = &facts[keyword].literal;
    let last = literal.last().filter(|it| it.is_ascii_alphabetic())?;
    let longer = lexer.dfa.step(lexer.dfa.run(*lexer.dfa.starts.first()?, literal), *last);
    let name = lexer.outcomes(longer).first()?.terminal?.index();
    facts[name].literal.is_empty().then_some(name)
}

/// The terminals that can begin the input, or a phrase right after a token. A word that is not
/// among them, such as `elif` or `catch`, only ever goes on with what came before it.
fn leading_terminals(grammar: &Grammar) -> TerminalSet {
    let (sets, mut leading) = (Sets::new(grammar), TerminalSet::default());
    for entry in 0..grammar.entries().len() {
        sets.add_first(&[Symbol::Nonterminal(grammar.entry(entry))], &mut leading);
    }
    for production in &grammar.productions {
        for pair in production.rhs.windows(2) {
            if let [Symbol::Terminal(_), phrase @ Symbol::Nonterminal(_)] = *pair {
                sets.add_first(&[phrase], &mut leading);
            }
        }
    }
    leading
}

/// The first step of a short way from `state` to acceptance, after Röhrich (1980): a terminal, or
/// the number of terminals plus a production to reduce by.
///
/// It finishes the item that reaches deepest into the stack, since that shrinks the stack most.
fn continuation(grammar: &Grammar, shortest: &Shortest, state: &State) -> Option<usize> {
    let item = state.kernel.iter().min_by_key(|item| {
        let production = &grammar[item.production];
        let returns_here =
            item.dot == 1 && production.rhs[0] == Symbol::Nonterminal(production.lhs);
        let cost = shortest.cost(item.rest(grammar)).unwrap_or(u64::MAX);
        let opens = !grammar.accepts(item.production) && item.dot == 1;
        let is_mistake = production.mistake.is_some() || cost >= MISTAKEN;
        (returns_here, cost >= UNAVAILABLE, is_mistake, opens, cost)
    })?;
    let mut item = *item;
    loop {
        match item.next(grammar) {
            None if grammar.accepts(item.production) => return None,
            None => return Some(grammar.terminals.len() + item.production.index()),
            Some(Symbol::Terminal(terminal)) => return Some(terminal.index()),
            Some(Symbol::Nonterminal(next)) => {
                item = Item { production: shortest.production(next)?, dot: 0 }
            }
        }
    }
}
