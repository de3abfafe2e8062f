//! Keeps account of the symbols on the stack, so that their values can be dropped.

use crate::grammar::generated::Generated;
use alloc::vec::Vec;

/// Symbols are numbered terminals first.
#[derive(Default)]
pub struct SymbolStack {
    /// Each symbol that has a value.
    symbols: Vec<u32>,
    /// For each entry of the parser's stack: its first symbol. A shared suffix has several.
    entries: Vec<u32>,
}

impl SymbolStack {
    #[inline]
    pub fn shift(&mut self, terminal: usize) {
        self.entries.push(self.symbols.len() as u32);
        self.symbols.push(terminal as u32);
    }

    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Returns how many of the symbols stay as they are.
    #[inline]
    pub fn reduce<G: Generated>(&mut self, production: usize) -> usize {
        let base = self.pop(G::parser_tables().lengths.get(production));
        self.entries.push(base as u32);
        let nonterminal = G::parser_tables().left_sides.get(production);
        if G::auxiliary_tables().is_suffix(nonterminal) {
            return self.symbols.len();
        }
        self.symbols.truncate(base);
        self.symbols.push((G::parser_tables().terminals + nonterminal) as u32);
        base
    }

    /// Pops one entry, and gives its symbols, last first.
    pub fn discard(&mut self) -> impl Iterator<Item = usize> {
        let base = self.pop(1);
        self.symbols.drain(base..).rev().map(|symbol| symbol as usize)
    }

    /// Pops `count` entries, and returns their first symbol.
    #[inline]
    fn pop(&mut self, count: usize) -> usize {
        let kept = self.entries.len() - count;
        let base = self.entries.get(kept).map_or(self.symbols.len(), |&it| it as usize);
        self.entries.truncate(kept);
        base
    }
}
