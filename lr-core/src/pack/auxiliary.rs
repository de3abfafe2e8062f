//! Packs what recovery, trees and traces need to know beyond ACTION and GOTO.
//!
//! It is a byte string of its own, so that a program that only parses does not link it. Its arrays
//! are, in order:
//!
//! | By | Holds |
//! |---|---|
//! | code of a state | the state's number in the printed table |
//! | production | whether it is of a rule, a list or a shared suffix |
//! | terminal | whether recovery can insert it, and whether it can lead a phrase |
//! | state with a row | a production that is complete there |
//! | state with a row | its [`continuation`] |
//! | terminal | what it does to the lexer's modes |
//! | terminal | where its literal lies in the next array, which has the bytes of them all |
//! | code of a state | its [`Phrase`] |
//! | entry | its nonterminal |
//! | terminal | its [frequency](frequencies) |
//! | terminal | for a keyword, the [terminal of a name](name_for) |

use super::classes::TerminalFacts;
use super::layout::{Phrase, PhraseFinder};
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
const UNINSERTABLE_COST: u64 = 1 << 32;
/// The cost of a `#[mistake]`, which recovery would report though nobody made it.
const MISTAKE_COST: u64 = 1 << 20;
/// The cost of a `#[hidden]` token, which is inserted only where no other will do.
const HIDDEN_COST: u64 = 1 << 10;
/// The frequencies of all terminals add up to about this. `lr_runtime` has the same number.
const ALL_FREQUENCIES: usize = 4_096;

impl PackedParser<'_> {
    /// The bytes of `lr_runtime`'s `AuxiliaryTables`. `facts` are by terminal.
    pub fn auxiliary_bytes(&self, lexer: &Lexer, facts: &[TerminalFacts]) -> Vec<u8> {
        let grammar = self.grammar;
        let terminals = grammar.terminals.len();
        let states = || self.row_states.iter().map(|&id| &self.table.automaton[id]);
        let mut out = Writer::default();

        let code_count = self.row_states.len() + grammar.productions.len();
        let mut state_numbers = vec![0; code_count];
        for (number, &code) in (0..).zip(&self.codes) {
            state_numbers[code as usize] = number;
        }
        out.array(&state_numbers);

        out.numbers(grammar.productions.iter().map(|it| {
            match grammar.nonterminals[it.lhs.index()].role {
                Role::Rule => 0,
                Role::List => 1,
                Role::Suffix => 2,
            }
        }));

        let leading = leading_terminals(grammar);
        out.numbers((0..terminals).map(|terminal| {
            let can_lead = leading.contains(terminal);
            usize::from(facts[terminal].is_insertable) | (usize::from(can_lead) << 1)
        }));

        out.numbers(states().map(|state| optional(complete_production(grammar, state))));
        let costs = (0..terminals).map(|terminal| insertion_cost(&facts[terminal])).collect_vec();
        let shortest = Shortest::weighted(grammar, costs, MISTAKE_COST);
        out.numbers(states().map(|state| continuation(grammar, &shortest, state).unwrap_or(0)));

        // The array is left empty if it would be all zeros.
        let switches = facts.iter().map(|it| it.switch as u32).collect_vec();
        out.array(if switches.iter().any(|&it| it != 0) { &switches } else { &[] });

        let mut ends = vec![0];
        let mut literals = Vec::new();
        for terminal in facts {
            literals.extend_from_slice(&terminal.literal);
            ends.push(literals.len());
        }
        out.numbers(ends);
        out.byte_string(&literals);

        let phrases = PhraseFinder::new(grammar);
        let mut by_code = vec![Phrase::default(); code_count];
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

/// The earliest production whose right side is complete in `state`, other than one that accepts.
fn complete_production(grammar: &Grammar, state: &State) -> Option<usize> {
    let is_complete = |it: &&Item| it.next(grammar).is_none() && !grammar.accepts(it.production);
    state.kernel.iter().filter(is_complete).map(|item| item.production.index()).min()
}

/// What a terminal adds to the cost of a sentence that recovery makes up.
fn insertion_cost(terminal: &TerminalFacts) -> u64 {
    match terminal {
        TerminalFacts { is_insertable: false, .. } => UNINSERTABLE_COST,
        TerminalFacts { is_hidden: true, .. } => HIDDEN_COST,
        // Of two operands, a name or a number is a smaller guess than a keyword.
        TerminalFacts { literal, .. } if literal.is_empty() => 8,
        _ => 9,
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

/// If the terminal `keyword` is a keyword, the terminal of the names that it is reserved from. That
/// is what its text matches when the last letter is doubled, as `iff` does for `if`.
fn name_for(lexer: &Lexer, facts: &[TerminalFacts], keyword: usize) -> Option<usize> {
    let literal = &facts[keyword].literal;
    let last = literal.last().filter(|it| it.is_ascii_alphabetic())?;
    let after_keyword = lexer.dfa.run(*lexer.dfa.starts.first()?, literal);
    let longer = lexer.dfa.step(after_keyword, *last);
    let name = lexer.outcomes(longer).first()?.terminal?.index();
    facts[name].literal.is_empty().then_some(name)
}

/// The terminals that can begin the input, or a phrase right after a token. A word that is not
/// among them, such as `elif` or `catch`, only ever goes on with what came before it.
fn leading_terminals(grammar: &Grammar) -> TerminalSet {
    let sets = Sets::new(grammar);
    let mut leading = TerminalSet::default();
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
/// It finishes the cheapest kernel item, but prefers one that has more than one symbol before its
/// dot, since that shrinks the stack. An item `A → A • …` comes last, as it would lead back here.
fn continuation(grammar: &Grammar, shortest: &Shortest, state: &State) -> Option<usize> {
    let item = state.kernel.iter().min_by_key(|item| {
        let production = &grammar[item.production];
        let returns_here =
            item.dot == 1 && production.rhs[0] == Symbol::Nonterminal(production.lhs);
        let cost = shortest.cost(item.rest(grammar)).unwrap_or(u64::MAX);
        let has_just_begun = !grammar.accepts(item.production) && item.dot == 1;
        let is_mistake = production.mistake.is_some() || cost >= MISTAKE_COST;
        (returns_here, cost >= UNINSERTABLE_COST, is_mistake, has_just_begun, cost)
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
