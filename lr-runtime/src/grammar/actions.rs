//! The code that makes a grammar's values.

use super::generated::Generated;
use super::traits::Grammar;
use crate::engine::driver::{Failure, KnownReduction, Semantics};
use crate::engine::token::Span;

/// Lets the types of a grammar's parsers be named.
#[diagnostic::on_unimplemented(message = "`{Self}` has generics, so its parser's type has no name")]
pub trait WithoutGenerics: Grammar {
    /// The grammar's actions, with every lifetime `'input`.
    type Actions<'input>;
}

/// A grammar's parameters, and the code that makes its values.
pub trait Actions<'input> {
    /// The grammar.
    type Grammar: Grammar;
    /// A token's text, or an `extern` token.
    type Token;
    /// One stack for each type of value.
    type Values;
    /// The grammar's `ParseError`.
    type SyntaxError;

    /// Whether `look_ahead` does anything.
    const LOOKS_AHEAD: bool = false;

    /// A bit for each terminal and then each production: whether `shift` or `reduce` does anything.
    const HAS_CODE: &'static [u8];

    /// Whether any rule has `#[missing]`.
    const SUBSTITUTES: bool = false;

    /// Empty stacks.
    fn values() -> Self::Values;
    /// The terminal of an `extern` token.
    fn classify(token: &Self::Token) -> Option<usize>;
    /// Tells where the token starts before which the next reductions are made, unless the input ends.
    #[inline(always)]
    fn look_ahead(_values: &mut Self::Values, _start: Option<usize>) {}
    /// Pushes the value of a token.
    fn shift(
        &mut self,
        values: &mut Self::Values,
        terminal: usize,
        token: impl FnOnce() -> Self::Token,
        span: Span,
    ) -> Result<(), ErrorOf<'input, Self>>;
    /// Replaces the values of a right side by that of its left; see `Semantics::reduce_then`.
    fn reduce(
        &mut self,
        values: &mut Self::Values,
        production: usize,
        may_chain: bool,
        then: impl FnMut(KnownReduction) -> usize,
    ) -> Result<usize, Failure<ErrorOf<'input, Self>>>;
    /// Pushes the value of a token that is not in the input.
    fn insert(&mut self, values: &mut Self::Values, terminal: usize, span: Span);
    /// After the action of `production` has failed: pushes its rule's `#[missing]` value, and says
    /// whether there is one.
    fn substitute(&mut self, _values: &mut Self::Values, _production: usize) -> bool {
        false
    }
    /// Where `syntax_error!()` finds its error, if any action uses that.
    fn syntax_error(_values: &mut Self::Values) -> Option<&mut Option<Self::SyntaxError>> {
        None
    }
    /// Drops the value of the topmost symbol. Symbols are numbered terminals first.
    fn discard(values: &mut Self::Values, symbol: usize);
}

/// What [`Parser::parse_owned`](crate::Parser::parse_owned) needs besides.
#[cfg(feature = "alloc")]
pub trait Owning<'input>: Actions<'input> {
    /// The grammar's `type Position`, or `usize`.
    type Position: Clone + Default;
    /// A `Lexeme`, or an `extern` token.
    type Owned;
    /// The grammar's `type Error`, even if that borrows.
    type Failure;
    /// The value of `error`.
    type Skipped;

    /// Whether the grammar has `#[recovery(owned)]`.
    const RECOVERS: bool = false;
    /// What `PackedParser::lookaheads` wrote, if it recovers or has `=>?`.
    const LOOKAHEADS: &'static [u8] = &[];

    /// The span between two positions, if they are offsets.
    fn span(start: &Self::Position, end: &Self::Position) -> Span;
    /// What the action failed with that gave `error`.
    fn failure(values: &mut Self::Values, error: ErrorOf<'input, Self>) -> Self::Failure;
    /// The positions of the symbols, if any action asks for them.
    #[inline(always)]
    fn positions(
        _values: &mut Self::Values,
    ) -> Option<&mut super::positions::Positions<Self::Position>> {
        None
    }
    /// A clone of `token`, if the grammar recovers.
    fn copy(_token: &Self::Owned) -> Self::Owned {
        crate::engine::bug::corrupt()
    }
    /// Pushes the value of `error`.
    fn skipped(_values: &mut Self::Values, _skipped: Self::Skipped) {}
}

/// The `SyntaxError` under `#[recovery(owned)]`, which rules out `recover` and says why.
pub struct RunByParseOwned;

/// Stands in a `ParseError` for an action's error that borrows the input or is generic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failed;

impl core::fmt::Display for Failed {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str("an action failed; `parse_owned` hands back its error")
    }
}

pub type ErrorOf<'input, A> = <<A as Actions<'input>>::Grammar as Grammar>::Error;

/// Actions with their stacks.
pub struct Evaluator<'input, A: Actions<'input>> {
    pub actions: A,
    pub values: A::Values,
}

impl<'input, A: Actions<'input>> Evaluator<'input, A> {
    #[inline]
    pub fn new(actions: A) -> Self {
        Self { actions, values: A::values() }
    }

    /// The semantics in which `carried` gives what the token at a place carries. It is called only
    /// if the token's value needs that.
    #[inline(always)]
    pub fn over<F: FnMut(Span) -> A::Token>(&mut self, carried: F) -> Evaluation<'_, 'input, A, F> {
        Evaluation { evaluator: self, carried }
    }

    /// `Actions::reduce`, in one copy for all but the innermost loop of `parse`.
    #[inline(never)]
    pub fn reduce(&mut self, production: usize) -> Result<(), Failure<ErrorOf<'input, A>>> {
        self.actions.reduce(&mut self.values, production, false, |_| 0).map(drop)
    }
}

pub struct Evaluation<'a, 'input, A: Actions<'input>, F> {
    evaluator: &'a mut Evaluator<'input, A>,
    carried: F,
}

impl<'input, A: Actions<'input>, F: FnMut(Span) -> A::Token> Semantics
    for Evaluation<'_, 'input, A, F>
{
    type Error = ErrorOf<'input, A>;

    const LOOKS_AHEAD: bool = A::LOOKS_AHEAD;

    #[inline(always)]
    fn look_ahead(&mut self, start: Option<usize>) {
        A::look_ahead(&mut self.evaluator.values, start);
    }

    #[inline(always)]
    fn shift(&mut self, terminal: usize, span: Span) -> Result<(), Self::Error> {
        let Evaluator { actions, values } = self.evaluator;
        actions.shift(values, terminal, || (self.carried)(span), span)
    }

    #[inline(always)]
    fn refuses(&mut self, production: usize) -> bool {
        A::Grammar::HAS_MISTAKES && A::Grammar::mistake(production).is_some()
    }

    #[inline(always)]
    fn reduce(&mut self, production: usize) -> Result<(), Failure<Self::Error>> {
        self.evaluator.reduce(production)
    }

    #[inline(always)]
    fn reduce_then(
        &mut self,
        production: usize,
        may_chain: bool,
        then: impl FnMut(KnownReduction) -> usize,
    ) -> Result<usize, Failure<Self::Error>> {
        self.evaluator.actions.reduce(&mut self.evaluator.values, production, may_chain, then)
    }
}
