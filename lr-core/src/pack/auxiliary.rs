//! Packs what recovery, trees and traces need to know beyond ACTION and GOTO.

use super::parser::PackedParser;
use super::writer::{Writer, optional};
use crate::automaton::{Item, State};
use crate::grammar::{Grammar, Role, Symbol};
use crate::shortest::Shortest;

/// The cost of a token that recovery cannot insert, so that sentences avoid it if they can.
const UNAVAILABLE: u64 = 1 << 32;

/// What only the source of a grammar tells of a terminal.
#[derive(Clone, Debug, Default)]
pub struct TerminalFacts {
    /// Whether recovery can make its value.
    pub is_insertable: bool,
    /// What it does to the lexer's mode; see [`switch`](super::switch).
    pub switch: usize,
    /// The first of its patterns that is a literal, or nothing.
    pub literal: Vec<u8>,
}

impl PackedParser<'_> {
    /// The bytes of `lr_runtime`'s `AuxiliaryTables`. `facts` are by terminal.
    pub fn auxiliary(&self, facts: &[TerminalFacts]) -> Vec<u8> {
        let grammar = self.grammar;
        let terminals = grammar.terminals.len();
        let states = || self.stored.iter().map(|&id| &self.table.automaton[id]);
        let mut out = Writer::default();

        let mut numbers = vec![0; self.stored.len() + grammar.productions.len()];
        self.codes.iter().zip(0..).for_each(|(&code, number)| numbers[code as usize] = number);
        out.array(&numbers);
        out.numbers(grammar.nonterminals.iter().map(|nonterminal| match nonterminal.role {
            Role::Rule => 0,
            Role::List => 1,
            Role::Suffix => 2,
        }));
        out.numbers((0..terminals).map(|terminal| usize::from(facts[terminal].is_insertable)));
        out.numbers(states().map(|state| {
            let complete =
                |item: &&Item| item.next(grammar).is_none() && !grammar.accepts(item.production);
            optional(state.kernel.iter().filter(complete).map(|item| item.production.index()).min())
        }));
        let cost = |terminal: usize| if facts[terminal].is_insertable { 1 } else { UNAVAILABLE };
        let shortest = Shortest::weighted(grammar, (0..terminals).map(cost).collect());
        out.numbers(states().map(|state| continuation(grammar, &shortest, state).unwrap_or(0)));
        let switches = facts.iter().any(|it| it.switch != 0);
        out.numbers(facts.iter().map(|it| it.switch).filter(|_| switches));
        let ends = facts.iter().scan(0, |end, it| {
            *end += it.literal.len();
            Some(*end)
        });
        out.numbers([0].into_iter().chain(ends));
        out.numbers(facts.iter().flat_map(|it| &it.literal).map(|&byte| byte.into()));
        out.bytes
    }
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
        (returns_here, cost >= UNAVAILABLE, opens, cost)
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
