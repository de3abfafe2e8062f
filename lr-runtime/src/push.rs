//! The push parser.

use crate::engine::driver::{Machine, Semantics, Stop};
use crate::engine::lexer::Match;
use crate::engine::stack::States;
use crate::engine::{END, Span};
use crate::error::{ErrorKind, Expectation, ParseError};
use crate::grammar::{Actions, Evaluator, Grammar, WithoutGenerics};
use crate::parser::Parser;
use crate::terminal::Terminal;
use crate::text::refusal;
use crate::tokens::StreamItem;
use crate::values::corrupt;
use core::fmt;

/// A parser that is given its tokens one at a time, from [`Parser::start`].
///
/// For a grammar without generics its type is `PushParser<'input, Calc, i64>`, so it can be kept
/// in a struct. The last type parameter is the macro's own; leave it out.
#[must_use = "a parser does nothing until it is given input"]
pub struct PushParser<
    'input,
    G: Grammar,
    T,
    A: Actions<'input> = <G as WithoutGenerics>::Actions<'input>,
> {
    machine: Machine<G::Storage>,
    evaluator: Evaluator<'input, A>,
    result: fn(&mut A::Values) -> T,
    /// The end of the last token.
    position: usize,
    /// Whether an action failed or panicked, which leaves the stacks of no use.
    broken: bool,
}

impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G>> PushParser<'input, G, T, A> {
    pub(crate) fn new(parser: Parser<'input, G, T, A>) -> Self {
        Self {
            machine: Machine::new(parser.entry, parser.limit),
            evaluator: Evaluator::new(parser.actions),
            result: parser.result,
            position: 0,
            broken: false,
        }
    }

    /// Consumes one token; see [`StreamItem`].
    ///
    /// # Errors
    ///
    /// A token that cannot come here is refused, and leaves the parser as it was. After an
    /// [`ErrorKind::Action`], every token is refused.
    #[inline]
    pub fn push(&mut self, token: impl StreamItem<G, A::Token>) -> Result<(), ParseError<G>> {
        match token.open(A::classify) {
            Ok((terminal, token, span)) => self.feed(Match::new(terminal, span), Some(token)),
            Err(error) if self.broken => Err(error),
            Err(error) => Err(error.expecting(&self.machine)),
        }
    }

    /// Exactly the terminals that can come next. [`Terminal::END`] is last, if the tokens so far
    /// are a sentence.
    pub fn expected(&self) -> impl Iterator<Item = Terminal> + Clone + use<G, T, A> {
        let expectation =
            if self.broken { Expectation::<G>::NOTHING } else { Expectation::of(&self.machine) };
        expectation.terminals()
    }

    /// Ends the input, and gives the value.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::UnexpectedEnd`] if the tokens so far are no sentence, or a failed action.
    pub fn finish(mut self) -> Result<T, ParseError<G>> {
        self.feed(Match::new(END, Span::empty(self.position)), None)?;
        Ok((self.result)(&mut self.evaluator.values))
    }

    fn feed(&mut self, token: Match, carried: Option<A::Token>) -> Result<(), ParseError<G>> {
        if self.broken {
            let kind = if token.terminal == END {
                ErrorKind::UnexpectedEnd
            } else {
                ErrorKind::UnexpectedToken
            };
            return Err(ParseError::new(kind, token));
        }
        let stack = &self.machine.stack;
        let certain =
            G::PARSER.is_shift(G::PARSER.action(stack.top(), token.terminal)) && stack.has_room();
        if !certain && let Some(error) = refusal(&self.machine, token) {
            return Err(error);
        }
        self.broken = true;
        match self.machine.feed(
            G::PARSER,
            &mut Optional(&mut self.evaluator),
            (token.terminal, carried, token.span),
        ) {
            Ok(()) | Err(Stop::Accepted) => {
                (self.broken, self.position) = (false, token.span.end);
                Ok(())
            }
            Err(stop) => Err(ParseError::stopped(stop, token)),
        }
    }
}

/// Lets the end of the input, which is never shifted, carry nothing.
struct Optional<'a, M>(&'a mut M);

impl<M: Semantics> Semantics for Optional<'_, M> {
    type Token = Option<M::Token>;
    type Error = M::Error;

    #[inline(always)]
    fn shift(&mut self, terminal: usize, token: Self::Token, span: Span) -> Result<(), M::Error> {
        self.0.shift(terminal, token.unwrap_or_else(|| corrupt()), span)
    }

    #[inline(always)]
    fn reduce(&mut self, production: usize) -> Result<(), (M::Error, Span)> {
        self.0.reduce(production)
    }
}

impl<'input, G: Grammar, T, A: Actions<'input>> fmt::Debug for PushParser<'input, G, T, A> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("PushParser")
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}
