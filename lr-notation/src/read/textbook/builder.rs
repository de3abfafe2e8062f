//! Makes symbols and productions of words.

use super::syntax::{Alternative, extent};
use super::words::{self, Word};
use crate::subject::{Spelling, Subject};
use lr_core::grammar::{NonterminalId, Symbol, TerminalId};
use std::collections::BTreeMap;

pub struct Builder<'a> {
    pub subject: Subject<'a>,
    pub rules: BTreeMap<String, NonterminalId>,
    /// By text.
    pub terminals: BTreeMap<String, TerminalId>,
}

impl Builder<'_> {
    pub fn production(
        &mut self,
        head: &str,
        words: Vec<Word>,
        Alternative { pieces, opener }: &Alternative<'_>,
    ) {
        let rhs = words.into_iter().map(|word| self.symbol(word)).collect();
        self.subject.grammar.add_production(self.rules[head], rhs);
        self.subject.places.push(if pieces.is_empty() { opener.clone() } else { extent(pieces) });
    }

    pub fn symbol(&mut self, word: Word) -> Symbol {
        match word {
            Word::Bare(name) if self.rules.contains_key(&name) => {
                Symbol::Nonterminal(self.rules[&name])
            }
            Word::Bare(text) | Word::Quoted(text) => {
                Symbol::Terminal(*self.terminals.entry(text).or_insert_with_key(|text| {
                    let is_bare = words::is_bare(text) && !self.rules.contains_key(text);
                    let name = if is_bare { text.clone() } else { words::quote(text) };
                    self.subject
                        .add_terminal(name, Spelling { name: None, text: Some(text.clone()) })
                }))
            }
        }
    }
}
