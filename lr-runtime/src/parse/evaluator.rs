//! Runs a grammar's actions. Each sink that makes values has one of these.

use crate::error::ParseError;
use crate::grammar::actions::{Actions, ErrorOf, Failure};
use crate::grammar::traits::Grammar;
use crate::token::{Cause, LexicalError, Span};
use lr_driver::{ProductionId, Reduction, TerminalId};

/// Actions with their stacks of values.
pub struct Evaluator<'input, A: Actions<'input>> {
    pub actions: A,
    pub values: A::Values,
}

/// An action that has failed.
pub struct ActionFailure<E> {
    pub failure: Failure<E>,
    /// The terminal, if the action is that of a token.
    pub terminal: Option<TerminalId>,
}

impl<E> ActionFailure<E> {
    pub fn into_error<G: Grammar<Error = E>>(self) -> ParseError<G> {
        match self.failure.error {
            Some(error) => ParseError::of_action(error, self.failure.span, self.terminal),
            None => {
                let span = self.failure.span.range().into();
                ParseError::unexpected(Err(LexicalError { cause: Cause::TooDeep, span }))
            }
        }
    }
}

pub type Evaluated<'input, A, T = ()> = Result<T, ActionFailure<ErrorOf<'input, A>>>;

impl<'input, A: Actions<'input>> Evaluator<'input, A> {
    #[inline]
    pub fn new(actions: A, max_depth: usize) -> Self {
        Self { actions, values: A::values(max_depth) }
    }

    /// Pushes the value of a token. `payload` gives its text, or the `extern` token, if that is needed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(
        &mut self,
        terminal: TerminalId,
        span: Span,
        payload: impl FnOnce() -> A::Token,
    ) -> Evaluated<'input, A> {
        let shifted = self.actions.shift(&mut self.values, terminal, payload, span);
        shifted.map_err(|error| ActionFailure {
            failure: Failure { error: Some(error), span },
            terminal: Some(terminal),
        })
    }

    /// Runs the action of `production`. All callers share this one copy of the actions.
    #[inline(never)]
    pub fn reduce(&mut self, production: ProductionId) -> Evaluated<'input, A> {
        self.reduce_chain(production, |_| None).map(drop)
    }

    /// As `reduce`, in a copy for the driver's loop that goes on with a chain; see `Actions::reduce`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce_chain(
        &mut self,
        production: ProductionId,
        next: impl Fn(Reduction) -> Option<ProductionId>,
    ) -> Evaluated<'input, A, Reduction> {
        let reduced = self.actions.reduce(&mut self.values, production, next);
        reduced.map_err(|failure| ActionFailure { failure, terminal: None })
    }

    /// Pushes the value of a token that is not in the input.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn insert(&mut self, terminal: TerminalId, span: Span) {
        self.actions.insert(&mut self.values, terminal, span);
    }

    /// Drops the value of the topmost `symbol`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn discard(&mut self, symbol: usize) {
        A::discard(&mut self.values, symbol);
    }

    /// See `Sink::look_ahead`.
    #[inline(always)]
    pub fn look_ahead(&mut self, next: Option<Span>) {
        A::look_ahead(&mut self.values, next.map(|it| it.start));
    }
}
