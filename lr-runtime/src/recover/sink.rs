//! The sink of `recover`. It runs the actions, also for what recovery inserts and gives up, and reports
//! the errors that only they can find.

use super::editable::Editable;
use super::repairer::{Diagnostics, MOST_ERRORS};
use crate::error::ParseError;
use crate::event::Event;
use crate::generated::grammar::{Policy, error_terminal};
use crate::grammar::actions::Actions;
use crate::grammar::traits::Grammar;
use crate::parse::{ActionFailure, Evaluator, MistakeFinder, Sink, SymbolStack};
use crate::token::{Span, Token};
use alloc::vec::Vec;
use lr_driver::ProductionId;

/// The actions of one `recover`, and what they need to know of the stack.
pub struct Evaluation<'input, G: Grammar, A: Actions<'input>, F> {
    pub evaluator: Evaluator<'input, A>,
    /// Gives what the token at a place in the source carries.
    payload: F,
    symbols: SymbolStack,
    mistakes: MistakeFinder<G>,
    /// The `error` terminals on the stack.
    error_symbols: Vec<ErrorSymbol>,
    /// How many of the errors lie before the next event.
    pub reported: usize,
    /// The token at which a first try has failed. The actions before it have run already.
    pub already_failed: Option<ActionFailure<G::Error>>,
}

struct ErrorSymbol {
    /// Its position among the symbols.
    position: usize,
    /// The index of the error that led to it.
    error: usize,
}

/// Why the actions cannot go on with the next event.
pub enum Interruption<G: Grammar> {
    /// This token's action has failed, and nothing can stand in for its value.
    FailedToken(Token, ParseError<G>),
    /// A rule's action has failed likewise, or there are too many errors.
    GaveUp,
}

impl<'input, G: Grammar, A: Actions<'input>, F> Evaluation<'input, G, A, F> {
    pub fn new(evaluator: Evaluator<'input, A>, payload: F) -> Self {
        Self {
            evaluator,
            payload,
            symbols: SymbolStack::default(),
            mistakes: MistakeFinder::new(),
            error_symbols: Vec::new(),
            reported: 0,
            already_failed: None,
        }
    }

    /// A sink that adds its errors to `diagnostics`.
    pub fn sink<'a, T>(
        &'a mut self,
        diagnostics: &'a mut Diagnostics<G, T>,
    ) -> RecoverySink<'a, 'input, G, A, F, T> {
        RecoverySink { evaluation: self, diagnostics }
    }
}

pub struct RecoverySink<'a, 'input, G: Grammar, A: Actions<'input>, F, T> {
    evaluation: &'a mut Evaluation<'input, G, A, F>,
    diagnostics: &'a mut Diagnostics<G, T>,
}

impl<'input, G: Grammar, S: Editable<G>, A, F> Sink<S>
    for RecoverySink<'_, 'input, G, A, F, S::State>
where
    A: Actions<'input, Grammar = G, SyntaxError = ParseError<G>>,
    F: Fn(&mut S, Span) -> A::Token,
{
    type Error = Interruption<G>;

    const LOOKS_AHEAD: bool = A::LOOKS_AHEAD;

    #[inline(always)]
    fn take(&mut self, event: Event, source: &mut S) -> Result<(), Interruption<G>> {
        let evaluation = &mut *self.evaluation;
        match event {
            Event::Shift(terminal, span) => {
                let place = source.place(span);
                let shifted = match &evaluation.already_failed {
                    None => evaluation
                        .evaluator
                        .shift(terminal, place, || (evaluation.payload)(source, span)),
                    Some(_) => evaluation
                        .already_failed
                        .take_if(|it| it.failure.span == span)
                        .map_or(Ok(()), Err),
                };
                if let Err(failure) = shifted {
                    self.replace_token(Token::new(terminal, span), failure, source)?;
                }
            }
            Event::Reduce(production) => return self.reduce_with_errors(production, source),
            Event::Insert(terminal, span) => {
                evaluation.evaluator.insert(terminal, source.place(span))
            }
            Event::Error if evaluation.reported == MOST_ERRORS => return Err(Interruption::GaveUp),
            Event::Error => evaluation.reported += 1,
            Event::Pop | Event::Delete(_) => {}
        }
        self.follow(event.moved(|span| source.place(span)));
        Ok(())
    }

    #[inline]
    fn look_ahead(&mut self, next: Option<Span>) {
        self.evaluation.evaluator.look_ahead(next);
    }
}

impl<'input, G: Grammar, A, F, T> RecoverySink<'_, 'input, G, A, F, T>
where
    A: Actions<'input, Grammar = G, SyntaxError = ParseError<G>>,
{
    /// Keeps account of the stack. If `event` takes any `error` off it, gives the index of the error
    /// that led to the last.
    #[inline(always)]
    fn follow(&mut self, event: Event) -> Option<usize> {
        let Evaluation { evaluator, symbols, mistakes, error_symbols, reported, .. } =
            &mut *self.evaluation;
        mistakes.follow(event);
        let kept = symbols.follow::<G>(event, |symbol| evaluator.discard(symbol));
        let error = error_terminal::<G>()?;
        let mut cause = None;
        while let Some(gone) = error_symbols.pop_if(|it| it.position >= kept) {
            cause = cause.or(Some(gone.error));
        }
        if matches!(event, Event::Insert(it, _) if it == error) {
            error_symbols.push(ErrorSymbol { position: kept, error: *reported - 1 });
        }
        cause
    }

    /// Reports that the action of `token` has failed, and gives the token its `#[missing]` value if the
    /// grammar lets a repair do that.
    #[cold]
    fn replace_token<S: Editable<G>>(
        &mut self,
        token: Token,
        failure: ActionFailure<G::Error>,
        source: &mut S,
    ) -> Result<(), Interruption<G>> {
        let error =
            source.complete(failure.into_error().moved(token.span), &mut self.diagnostics.locator);
        let repairs = match G::recovery_policy() {
            Policy::RepairFirst => true,
            Policy::ErrorFirst => error_terminal::<G>().is_none(),
            Policy::ErrorOnly => false,
        };
        if !repairs
            || !G::auxiliary_tables().is_insertable(token.terminal)
            || self.evaluation.reported >= MOST_ERRORS
        {
            return Err(Interruption::FailedToken(token, error));
        }
        self.report(error)?;
        self.evaluation.evaluator.insert(token.terminal, source.place(token.span));
        Ok(())
    }

    /// Runs the action of `production`, and reports it if it is a `#[mistake]` or fails.
    #[inline(always)]
    fn reduce_with_errors<S: Editable<G>>(
        &mut self,
        production: ProductionId,
        source: &S,
    ) -> Result<(), Interruption<G>> {
        if let Some(mistake) = self.evaluation.mistakes.error(production) {
            let mistake = source.locate(mistake, &mut self.diagnostics.locator);
            self.report(mistake)?;
        }
        let cause = self.follow(Event::Reduce(production));
        if self.evaluation.already_failed.is_some() {
            return Ok(());
        }
        // `syntax_error!()` borrows the error that led to the alternative, so it is lent to the values.
        let evaluator = &mut self.evaluation.evaluator;
        let errors = &mut self.diagnostics.errors;
        if let Some((slot, index)) = A::syntax_error(&mut evaluator.values).zip(cause) {
            *slot = Some(errors.remove(index));
        }
        let reduced = evaluator.reduce(production);
        if let Some((error, index)) =
            A::syntax_error(&mut evaluator.values).and_then(Option::take).zip(cause)
        {
            errors.insert(index, error);
        }
        match reduced {
            Ok(()) => Ok(()),
            Err(failure) => self.replace_rule(production, failure, source),
        }
    }

    /// Reports that the action of `production` has failed, and gives its rule the `#[missing]` value.
    #[cold]
    fn replace_rule<S: Editable<G>>(
        &mut self,
        production: ProductionId,
        failure: ActionFailure<G::Error>,
        source: &S,
    ) -> Result<(), Interruption<G>> {
        let error = source.locate(failure.into_error(), &mut self.diagnostics.locator);
        let is_too_deep = error.is_past_limit();
        self.report(error)?;
        let Evaluator { actions, values } = &mut self.evaluation.evaluator;
        if !is_too_deep && actions.substitute(values, production) {
            Ok(())
        } else {
            Err(Interruption::GaveUp)
        }
    }

    /// Puts `error` before those that lie after the current event, unless there are too many.
    fn report(&mut self, error: ParseError<G>) -> Result<(), Interruption<G>> {
        if self.evaluation.reported >= MOST_ERRORS {
            return Err(Interruption::GaveUp);
        }
        self.diagnostics.errors.insert(self.evaluation.reported, error);
        self.evaluation.reported += 1;
        Ok(())
    }
}
