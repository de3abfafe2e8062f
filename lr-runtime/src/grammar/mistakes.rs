//! Finds the places of the `#[mistake]` alternatives that a parse goes through.

use super::generated::{Generated, Mistake};
use super::values::Spans;
use crate::engine::driver::{Failure, KnownReduction, Semantics};
use crate::engine::token::Span;

/// A mistake that was made.
#[derive(Clone, Copy)]
pub struct Made {
    pub message: &'static str,
    pub span: Span,
}

/// Follows the steps of a parse. In a grammar without mistakes it does nothing.
pub struct Mistakes<G: Generated> {
    spans: Option<Spans<G::Storage>>,
    /// The last one that stopped the driver.
    pub made: Option<Made>,
}

impl<G: Generated> Mistakes<G> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { spans: G::HAS_MISTAKES.then(Spans::default), made: None }
    }

    #[inline(always)]
    fn spans(&mut self) -> Option<&mut Spans<G::Storage>> {
        self.spans.as_mut().filter(|_| G::HAS_MISTAKES)
    }

    #[inline(always)]
    pub fn shift(&mut self, span: Span) {
        self.spans().into_iter().for_each(|spans| spans.push(span));
    }

    /// The mistake that reducing by `production` would be.
    #[inline(always)]
    pub fn of(&mut self, production: usize) -> Option<Made> {
        let (spans, Mistake { message, from, to }) = self.spans().zip(G::mistake(production))?;
        let base = spans.base(G::parser_tables().lengths.get(production));
        Some(Made { message, span: spans.over(base + from, base + to).range().into() })
    }

    #[inline(always)]
    pub fn reduce(&mut self, production: usize) {
        if let Some(spans) = self.spans() {
            spans.reduce(spans.base(G::parser_tables().lengths.get(production)));
        }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn pop(&mut self) {
        self.spans().into_iter().for_each(Spans::discard);
    }

    #[cfg(feature = "alloc")]
    pub fn depth(&self) -> usize {
        self.spans.as_ref().map_or(0, |spans| spans.base(0))
    }

    /// `semantics`, which are stopped at the first mistake.
    #[inline(always)]
    pub fn over<'a, M>(&'a mut self, semantics: &'a mut M) -> Watched<'a, G, M> {
        Watched { mistakes: self, semantics }
    }
}

pub struct Watched<'a, G: Generated, M> {
    mistakes: &'a mut Mistakes<G>,
    semantics: &'a mut M,
}

impl<G: Generated, M: Semantics> Semantics for Watched<'_, G, M> {
    type Error = M::Error;

    const LOOKS_AHEAD: bool = M::LOOKS_AHEAD;

    #[inline(always)]
    fn look_ahead(&mut self, start: Option<usize>) {
        self.semantics.look_ahead(start);
    }

    #[inline(always)]
    fn shift(&mut self, terminal: usize, span: Span) -> Result<(), M::Error> {
        self.mistakes.shift(span);
        self.semantics.shift(terminal, span)
    }

    #[inline(always)]
    fn refuses(&mut self, production: usize) -> bool {
        G::HAS_MISTAKES && {
            self.mistakes.made = self.mistakes.of(production);
            self.mistakes.made.is_some()
        }
    }

    #[inline(always)]
    fn reduce(&mut self, production: usize) -> Result<(), Failure<M::Error>> {
        self.mistakes.reduce(production);
        self.semantics.reduce(production)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce_then(
        &mut self,
        production: usize,
        may_chain: bool,
        then: impl FnMut(KnownReduction) -> usize,
    ) -> Result<usize, Failure<M::Error>> {
        self.mistakes.reduce(production);
        self.semantics.reduce_then(production, may_chain && !G::HAS_MISTAKES, then)
    }

    #[inline(always)]
    fn enter(&mut self, code: usize) {
        self.semantics.enter(code);
    }
}
