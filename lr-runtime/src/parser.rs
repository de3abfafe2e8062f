//! A grammar's entry, ready to be given input.

use crate::engine::driver::{KnownReduction, Machine, Semantics, Stop, drive};
use crate::engine::fast_path::FastPath;
use crate::engine::lexer::{Lexer, Match};
use crate::engine::storage::Storage;
use crate::engine::{END, Span};
use crate::error::{Locator, ParseError};
use crate::grammar::{Actions, Evaluator, Grammar, HasLexer, Input, WithoutGenerics, text_of};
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
    let stop = loop {
        let first = next_token::<G>(&mut lexer, input, machine.stack.probe(), &mut |_| {});
        if !first.is_valid() {
            break Stop::Rejected;
        }
        let ahead = if lexer.allows_fast_path() { input.as_ref() } else { &[] };
        let mut tokens = FastPath::new((G::FAST_PATH, G::LEXER), ahead, first);
        match drive(
            G::SHORT_PARSER,
            &mut machine.stack,
            &mut OnText(&mut evaluator, input),
            &mut tokens,
        ) {
            Ok(()) => lexer.position = tokens.position(),
            Err(stop) => break stop,
        }
    };
    match stop {
        Stop::Accepted => Ok(evaluator.values),
        stop => Err(diagnose(stop, (entry, limit), input)),
    }
}

/// Cuts a token's text out of the input only if its value needs it.
struct OnText<'a, 'input, A: Actions<'input>, I: ?Sized>(&'a mut Evaluator<'input, A>, &'input I);

impl<'input, I: Input + ?Sized, A: Actions<'input, Token = &'input I>> Semantics
    for OnText<'_, 'input, A, I>
{
    type Token = ();
    type Error = <A::Grammar as Grammar>::Error;

    #[inline(always)]
    fn shift(&mut self, terminal: usize, (): (), span: Span) -> Result<(), Self::Error> {
        let Self(Evaluator { actions, values }, input) = self;
        actions.shift(values, terminal, || text_of(*input, span), span)
    }

    #[inline(always)]
    fn reduce(&mut self, production: usize) -> Result<(), (Self::Error, Span)> {
        self.0.reduce(production)
    }

    #[inline(always)]
    fn reduce_then<R>(
        &mut self,
        production: usize,
        then: impl FnOnce(KnownReduction) -> R,
    ) -> Result<R, (Self::Error, Span)> {
        self.0.actions.reduce(&mut self.0.values, production, then)
    }
}

#[cold]
fn diagnose<G: Grammar>(
    stop: Stop<G::Error>,
    start: (usize, usize),
    input: &G::Input,
) -> ParseError<G> {
    if matches!(stop, Stop::Rejected | Stop::TooDeep)
        && let Err(error) = recognise(start, input, &mut (), |_| {})
    {
        return error;
    }
    ParseError::stopped(stop, Match::new(END, Span::empty(input.as_ref().len())))
        .located(input, &mut Locator::default())
}

impl<'input, G, T, A: Actions<'input>> fmt::Debug for Parser<'input, G, T, A> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Parser").field("max_depth", &self.limit).finish_non_exhaustive()
    }
}
