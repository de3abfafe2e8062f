//! The push parser.

use super::check::admit;
use super::forking::OpenFork;
use super::parser::Parser;
use super::stream::{Carried, StreamItem};
use crate::engine::bug::corrupt;
use crate::engine::driver::Stop;
use crate::engine::machine::Machine;
use crate::engine::tables::Action;
use crate::engine::token::{END, Span, Token};
use crate::error::{Expectation, ParseError};
use crate::grammar::actions::{Actions, Evaluator, WithoutGenerics};
use crate::grammar::mistakes::Mistakes;
use crate::grammar::terminal::Terminal;
use crate::grammar::traits::Grammar;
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
    fork: OpenFork<A::Token>,
    mistakes: Mistakes<G>,
    result: fn(&mut A::Values) -> T,
    /// The end of the last token.
    position: usize,
    /// Whether an action failed or panicked, which leaves the stacks of no use.
    broken: bool,
}

impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// As [`parse`](Self::parse), from a stream of tokens; see [`StreamItem`].
    ///
    /// # Errors
    ///
    /// As for `parse`. Only an error that [`Grammar::tokens`] made has a line and a column.
    pub fn parse_tokens(
        self,
        tokens: impl IntoIterator<Item: StreamItem<G, A::Token>>,
    ) -> Result<T, ParseError<G>> {
        let mut parser = self.start();
        for token in tokens {
            parser.push(token)?;
        }
        parser.finish()
    }

    /// A parser that is given its tokens one at a time.
    pub fn start(self) -> PushParser<'input, G, T, A> {
        PushParser {
            machine: Machine::new(self.start.entry, self.start.limit),
            evaluator: Evaluator::new(self.actions),
            fork: OpenFork::new(),
            mistakes: Mistakes::new(),
            result: self.result,
            position: 0,
            broken: false,
        }
    }
}

impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G>> PushParser<'input, G, T, A> {
    /// Consumes one token; see [`StreamItem`].
    ///
    /// # Errors
    ///
    /// A token that cannot come here is refused, and leaves the parser as it was. After an
    /// [`ErrorKind::Action`](crate::ErrorKind::Action), every token is refused.
    #[inline]
    pub fn push(&mut self, token: impl StreamItem<G, A::Token>) -> Result<(), ParseError<G>> {
        match token.open(A::classify) {
            Ok(Carried { token, payload }) => self.feed(token.terminal, token.span, Some(payload)),
            Err(error) => Err(error.expecting(|| self.expectation())),
        }
    }

    /// Exactly the terminals that can come next. [`Terminal::END`] is last, if the tokens so far
    /// are a sentence.
    pub fn expected(&self) -> impl Iterator<Item = Terminal> + Clone + use<G, T, A> {
        self.expectation().terminals()
    }

    /// Ends the input, and gives the value.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::UnexpectedEnd`](crate::ErrorKind::UnexpectedEnd) if the tokens so far are no
    /// sentence, or a failed action.
    pub fn finish(mut self) -> Result<T, ParseError<G>> {
        self.feed(END, Span::empty(self.position), None)?;
        Ok((self.result)(&mut self.evaluator.values))
    }

    fn expectation(&self) -> Expectation<G> {
        match self.machine.stack.view() {
            _ if self.broken => Expectation::NOTHING,
            stack if G::HAS_FORKS => self.fork.expectation(stack),
            stack => Expectation::of(stack),
        }
    }

    /// A `Token` would be passed through memory, and its parts are passed in registers.
    #[inline]
    fn feed(
        &mut self,
        terminal: usize,
        span: Span,
        mut payload: Option<A::Token>,
    ) -> Result<(), ParseError<G>> {
        let token = Token::new(terminal, span);
        if self.broken {
            return Err(ParseError::refusing(Ok(token)));
        }
        let Self { machine, evaluator, fork, mistakes, .. } = self;
        let (tables, stack) = (
            if G::HAS_MISTAKES { G::parser_tables() } else { G::short_parser_tables() },
            &machine.stack,
        );
        let action = tables.decode(tables.action(stack.top(), token.terminal));
        let fits = matches!(action, Action::Shift(_)) && stack.has_room()
            || stack.probe().obstacle(tables, token.terminal).is_none();
        let result = if G::HAS_FORKS && (fork.is_open() || !fits) {
            let settled = fork.push(stack.view(), token, payload)?;
            self.broken = true;
            settled.map_or(Ok(()), |settled| fork.replay(settled, machine, evaluator, mistakes))
        } else {
            if !fits {
                admit(stack.view(), Ok(token))?;
            }
            self.broken = true;
            let semantics = &mut evaluator.over(|_| payload.take().unwrap_or_else(|| corrupt()));
            machine.feed(tables, &mut mistakes.over(semantics), token)
        };
        match result {
            Ok(()) | Err(Stop::Accepted) => {
                (self.broken, self.position) = (false, token.span.end);
                Ok(())
            }
            Err(_)
                if G::HAS_MISTAKES
                    && let Some(made) = self.mistakes.made =>
            {
                Err(ParseError::mistaken(made))
            }
            Err(stop) => Err(ParseError::stopped(stop, Ok(token))),
        }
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
