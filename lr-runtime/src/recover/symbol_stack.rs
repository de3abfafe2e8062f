//! Keeps account of the symbols on the stack, so that their values can be dropped.

use crate::engine::Span;
use crate::engine::driver::Semantics;
use crate::grammar::{Actions, Evaluator, Grammar};
use alloc::vec::Vec;

/// Semantics that can follow the changes that recovery makes.
pub trait Mending: Semantics {
    /// A token that is not in the input is shifted.
    fn insert(&mut self, terminal: usize, span: Span);
    /// The top symbol is popped. Symbols are numbered terminals first.
    fn discard(&mut self, symbol: usize);
}

impl<'input, A: Actions<'input>> Mending for Evaluator<'input, A> {
    fn insert(&mut self, terminal: usize, span: Span) {
        self.actions.insert(&mut self.values, terminal, span);
    }

    fn discard(&mut self, symbol: usize) {
        A::discard(&mut self.values, symbol);
    }
}

pub struct SymbolStack<'a, G: Grammar, M: Semantics> {
    inner: &'a mut M,
    convert: fn(M::Error) -> G::Error,
    /// Each symbol that has a value, and where its first token starts.
    symbols: Vec<(usize, Option<usize>)>,
    /// For each entry of the parser's stack: its first symbol. A shared suffix has several.
    entries: Vec<usize>,
}

impl<'a, G: Grammar, M: Mending> SymbolStack<'a, G, M> {
    pub fn new(inner: &'a mut M, convert: fn(M::Error) -> G::Error) -> Self {
        Self { inner, convert, symbols: Vec::new(), entries: Vec::new() }
    }

    /// Drops the values of the top `count` entries, and returns where their text starts.
    pub fn discard(&mut self, count: usize) -> Option<usize> {
        let (base, start) = self.pop(count);
        self.symbols.drain(base..).rev().for_each(|(symbol, _)| self.inner.discard(symbol));
        start
    }

    /// Pops `count` entries. Returns their first symbol, and where their text starts.
    fn pop(&mut self, count: usize) -> (usize, Option<usize>) {
        let kept = self.entries.len() - count;
        let base = self.entries.get(kept).copied().unwrap_or(self.symbols.len());
        self.entries.truncate(kept);
        (base, self.symbols[base..].iter().find_map(|&(_, start)| start))
    }
}

impl<G: Grammar, M: Mending> Semantics for SymbolStack<'_, G, M> {
    /// `None` for an inserted token.
    type Token = Option<M::Token>;
    type Error = G::Error;

    fn shift(&mut self, terminal: usize, token: Self::Token, span: Span) -> Result<(), G::Error> {
        match token {
            Some(token) => self.inner.shift(terminal, token, span).map_err(self.convert)?,
            None => self.inner.insert(terminal, span),
        }
        self.entries.push(self.symbols.len());
        self.symbols.push((terminal, (span.start < span.end).then_some(span.start)));
        Ok(())
    }

    #[inline(never)]
    fn reduce(&mut self, production: usize) -> Result<(), (G::Error, Span)> {
        self.inner.reduce(production).map_err(|(error, span)| ((self.convert)(error), span))?;
        let (base, start) = self.pop(G::PARSER.lengths.get(production));
        self.entries.push(base);
        let nonterminal = G::PARSER.left_sides.get(production);
        if !G::AUXILIARY.is_suffix(nonterminal) {
            self.symbols.truncate(base);
            self.symbols.push((G::PARSER.terminals + nonterminal, start));
        }
        Ok(())
    }
}
