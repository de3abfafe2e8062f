//! Stands in for `forking` without `alloc`, where a grammar with forks does not compile.

use crate::engine::bug::corrupt;
use crate::engine::driver::{Semantics, Stop};
use crate::engine::machine::{Keeps, Machine};
use crate::engine::source::Source;
use crate::engine::stack::View;
use crate::engine::tables::ParserTables;
use crate::engine::token::{Lexed, Token};
use crate::error::{Expectation, ParseError};
use crate::grammar::actions::{Actions, Evaluator};
use crate::grammar::generated::Generated;
use crate::grammar::mistakes::Mistakes;
use crate::grammar::traits::Grammar;
use core::marker::PhantomData;

pub fn takes<G: Generated>(_: View<'_>, _: usize) -> bool {
    G::HAS_FORKS
}

#[derive(Default)]
pub struct Forks(());

pub enum Settled {}

impl Forks {
    pub fn settle<G: Grammar, R: Source>(
        &mut self,
        _: &ParserTables<'_>,
        _: &Machine<G::Storage>,
        _: &mut R,
        _: &mut R::State,
        _: Lexed,
    ) -> Result<Settled, ParseError<G>> {
        corrupt()
    }
}

impl Settled {
    pub fn replay<G: Grammar, M: Semantics>(
        self,
        _: Keeps,
        _: &mut Machine<G::Storage>,
        _: &mut M,
    ) -> Result<(), Stop<M::Error>> {
        match self {}
    }
}

pub struct OpenFork<T>(PhantomData<T>);

impl<T> OpenFork<T> {
    pub fn new() -> Self {
        Self(PhantomData)
    }

    pub fn is_open(&self) -> bool {
        false
    }

    pub fn expectation<G: Grammar>(&self, _: View<'_>) -> Expectation<G> {
        corrupt()
    }

    pub fn push<G: Grammar>(
        &mut self,
        _: View<'_>,
        _: Token,
        _: Option<T>,
    ) -> Result<Option<Settled>, ParseError<G>> {
        corrupt()
    }

    pub fn replay<'input, G: Grammar, A: Actions<'input, Grammar = G, Token = T>>(
        &mut self,
        settled: Settled,
        _: &mut Machine<G::Storage>,
        _: &mut Evaluator<'input, A>,
        _: &mut Mistakes<G>,
    ) -> Result<(), Stop<G::Error>> {
        match settled {}
    }
}
