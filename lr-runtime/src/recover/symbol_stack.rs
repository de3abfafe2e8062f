//! Keeps account of the symbols on the stack, so that their values can be dropped.

use crate::grammar::generated::Generated;
use alloc::vec::Vec;
use core::ops::Range;

/// Symbols are numbered terminals first.
#[derive(Default)]
pub struct SymbolStack {
    /// Each symbol that has a value.
    symbols: Vec<u32>,
    /// The symbols of each shared suffix, which are one entry of the parser's stack. Any other is an entry itself.
    suffixes: Vec<Range<usize>>,
}

impl SymbolStack {
    #[inline]
    pub fn shift(&mut self, terminal: usize) {
        self.symbols.push(terminal as u32);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Returns how many of the symbols stay as they are.
    #[inline]
    pub fn reduce<G: Generated>(&mut self, production: usize) -> usize {
        let base = self.pop(G::parser_tables().lengths.get(production));
        let nonterminal = G::parser_tables().left_sides.get(production);
        if G::auxiliary_tables().is_suffix(production) {
            core::hint::cold_path();
            self.suffixes.push(base..self.symbols.len());
            return self.symbols.len();
        }
        self.symbols.truncate(base);
        self.symbols.push((G::parser_tables().terminals + nonterminal) as u32);
        base
    }

    /// Pops one entry, and gives its symbols, last first.
    #[inline]
    pub fn discard(&mut self) -> impl Iterator<Item = usize> {
        let base = self.pop(1);
        self.symbols.drain(base..).rev().map(|symbol| symbol as usize)
    }

    /// Pops `count` entries, and returns their first symbol.
    #[inline]
    fn pop(&mut self, mut count: usize) -> usize {
        let mut base = self.symbols.len();
        while let Some(suffix) = self.suffixes.pop_if(|it| count > base - it.end) {
            (count, base) = (count - (base - suffix.end) - 1, suffix.start);
        }
        base - count
    }
}
