//! A grammar's entry, ready to be given input.

use crate::engine::driver::{Machine, Stop};
use crate::engine::lexer::{Lexer, Match};
use crate::engine::Span;
use crate::engine::sprint::Batch;
use crate::engine::stack::Probe;
use crate::engine::storage::Storage;
use crate::error::{Locator, ParseError};
use crate::grammar::{Actions, Evaluator, Grammar, HasLexer, WithoutGenerics, text_of};
use crate::push::PushParser;
use crate::text::{next_token, recognise};
use crate::tokens::StreamItem;
use core::fmt;
use core::marker::PhantomData;

/// A parser for one `pub rule` of the grammar `G`, whose value is a `T`.
///
/// It is what `Calc::expr()` returns. It costs nothing to make, so its methods take `self`. The
/// last type parameter is the macro's own; leave it out.
#[must_use = "a parser does nothing until it is given input"]
pub struct Parser<'input, G, T, A: Actions<'input> = <G as WithoutGenerics>::Actions<'input>> {
    pub(crate) actions: A,
    pub(crate) entry: usize,
    pub(crate) limit: usize,
    pub(crate) result: fn(&mut A::Values) -> T,
    grammar: PhantomData<fn() -> G>,
}

/// The parser that starts in state `entry`, and whose value `result` takes off the stacks.
#[inline]
pub fn parser<'input, G: Grammar, T, A: Actions<'input>>(
    actions: A,
    entry: usize,
    result: fn(&mut A::Values) -> T,
) -> Parser<'input, G, T, A> {
    Parser { actions, entry, limit: G::Storage::DEFAULT_DEPTH, result, grammar: PhantomData }
}

impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// The same parser with another limit on the symbols that its stack holds, and on open modes.
    ///
    /// The default is 10,000. Input that nests deeper is [`ErrorKind::TooDeep`], which keeps
    /// recursive code that works on the value, its `Drop` included, within bounds. Under
    /// `#[capacity]` the limit can only be lowered.
    ///
    /// [`ErrorKind::TooDeep`]: crate::ErrorKind::TooDeep
    pub fn max_depth(self, depth: usize) -> Self {
        Self { limit: depth, ..self }
    }

    /// Parses the whole of `input`.
    ///
    /// # Errors
    ///
    /// The first fault in the input, or the first action that fails. Actions that end just before
    /// a bad token may run, and their error wins.
    pub fn parse(self, input: &'input G::Input) -> Result<T, ParseError<G>>
    where
        G: HasLexer,
        A: Actions<'input, Token = &'input G::Input>,
    {
        match evaluate(self.actions, (self.entry, self.limit), input) {
            Ok(mut values) => Ok((self.result)(&mut values)),
            Err(error) => Err(error),
        }
    }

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
        PushParser::new(self)
    }
}

/// The hot loop. It takes no care to leave the stack as a bad token found it; instead a syntax
/// error is found again by [`recognise`], so that valid input pays nothing for exact errors.
fn evaluate<'input, G: Grammar, A>(
    actions: A,
    (entry, limit): (usize, usize),
    input: &'input G::Input,
) -> Result<A::Values, ParseError<G>>
where
    A: Actions<'input, Grammar = G, Token = &'input G::Input>,
{
    let mut evaluator = Evaluator::new(actions);
    let mut machine = Machine::<G::Storage>::new(entry, limit);
    let mut lexer = Lexer::<G::Storage>::new(G::LEXER, input.as_ref(), limit);
    let (mut batch, mut next, mut count) = (Batch::EMPTY, 0, 0);
    let (stop, token) = loop {
        if next == count {
            (next, count) = (0, refill::<G>(&mut lexer, input, machine.stack.probe(), &mut batch, count));
            if count == 0 {
                break (Stop::Rejected, Match::new(Match::INVALID, Span::default()));
            }
        }
        let (terminal, span) = batch.get(next);
        next += 1;
        if let Err(stop) = machine.feed(G::PARSER, &mut evaluator, (terminal, text_of(input, span), span)) {
            break (stop, Match::new(terminal, span));
        }
    };
    match stop {
        Stop::Accepted => Ok(evaluator.values),
        stop => Err(diagnose(stop, token, (entry, limit), input)),
    }
}

/// Puts the next tokens into `batch`, and returns their number, or zero for an invalid token.
#[inline(never)]
fn refill<G: Grammar>(lexer: &mut Lexer<G::Storage>, input: &G::Input, stack: Probe<'_, G::Storage>, batch: &mut Batch, _last: usize) -> usize {
    if G::SPRINT.exists() && let count @ 1.. = lexer.sprint(G::SPRINT, input.as_ref(), batch) {
        return count;
    }
    let token = next_token::<G>(lexer, input, stack, &mut |_| {});
    if token.is_valid() { batch.set_only(token.terminal, token.span) } else { 0 }
}

#[cold]
fn diagnose<G: Grammar>(
    stop: Stop<G::Error>,
    token: Match,
    start: (usize, usize),
    input: &G::Input,
) -> ParseError<G> {
    if matches!(stop, Stop::Rejected | Stop::TooDeep)
        && let Err(error) = recognise(start, input, &mut (), |_| {})
    {
        return error;
    }
    ParseError::stopped(stop, token).located(input, &mut Locator::default())
}

impl<'input, G, T, A: Actions<'input>> fmt::Debug for Parser<'input, G, T, A> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Parser").field("max_depth", &self.limit).finish_non_exhaustive()
    }
}
