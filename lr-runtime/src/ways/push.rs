//! The push parser, and with it `parse_tokens`.
//!
//! Each `push` runs the core until it wants another token. The run is exact, so a token that is refused
//! has changed nothing.

use super::pushed::Pushed;
use super::tokens::{Carried, StreamItem};
use crate::error::{Expected, ParseError};
use crate::event::Event;
use crate::generated::terminal::Terminal;
use crate::grammar::actions::{Actions, WithoutGenerics};
use crate::grammar::traits::Grammar;
use crate::parse::{ActionFailure, Core, Evaluator, MistakeFinder, Settings, Sink, Start, Stop};
use crate::token::{Span, Token};
use core::fmt;
use lr_driver::{ProductionId, Reduction, TerminalId, corrupt};

/// A parser that is given its tokens one at a time, from [`Parser::start`](crate::Parser::start).
///
/// For a grammar without generics its type is `PushParser<'input, Calc, i64>`, so it can be kept
/// in a struct. The last type parameter is the macro's own; leave it out.
///
/// ```
/// use lr_runtime::Grammar;
///
/// lr_macro::grammar! {
///     grammar Command;
///     skip " ";
///     pub rule command -> &'input str { "go" way:("north" | "south") }
/// }
///
/// let mut parser = Command::command().start();
/// let mut tokens = Command::tokens("go go south");
/// assert!(parser.push(tokens.next().unwrap()).is_ok());
/// assert_eq!(parser.expected().count(), 2);
/// assert!(parser.push(tokens.next().unwrap()).is_err());
/// assert!(parser.push(tokens.next().unwrap()).is_ok());
/// assert_eq!(parser.finish(), Ok("south"));
/// ```
#[must_use = "a parser does nothing until it is given input"]
pub struct PushParser<
    'input,
    G: Grammar,
    T,
    A: Actions<'input> = <G as WithoutGenerics>::Actions<'input>,
> {
    core: Core<G, Pushed>,
    evaluator: Evaluator<'input, A>,
    mistakes: MistakeFinder<G>,
    /// What the tokens carry that an open fork holds back.
    #[cfg(feature = "alloc")]
    held: alloc::collections::VecDeque<A::Token>,
    result: fn(&mut A::Values) -> T,
    /// The end of the last token.
    position: usize,
    /// Whether an action has failed or panicked, which leaves the stacks of no use.
    is_broken: bool,
}

impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G>> PushParser<'input, G, T, A> {
    pub(crate) fn new(start: &Start<G>, actions: A, result: fn(&mut A::Values) -> T) -> Self {
        Self {
            core: Core::new(start, Pushed::default(), 0),
            evaluator: Evaluator::new(actions, start.limit),
            mistakes: MistakeFinder::new(),
            #[cfg(feature = "alloc")]
            held: alloc::collections::VecDeque::new(),
            result,
            position: 0,
            is_broken: false,
        }
    }

    /// Consumes one token; see [`StreamItem`].
    ///
    /// # Errors
    ///
    /// A token that cannot come here, or that would complete a `#[mistake]`, is refused, and leaves
    /// the parser as it was. After an [`ErrorKind::Action`](crate::ErrorKind::Action), every token is
    /// refused.
    #[inline]
    pub fn push(&mut self, token: impl StreamItem<G, A::Token>) -> Result<(), ParseError<G>> {
        let Carried { token, payload } =
            token.open(A::classify).map_err(|it| self.expecting(it))?;
        self.feed(token.terminal, token.span, Some(payload))
    }

    /// Exactly the terminals that can come next. [`Terminal::END`] is last, if the tokens so far
    /// are a sentence.
    pub fn expected(&self) -> impl Iterator<Item = Terminal> + Clone + use<G, T, A> {
        self.expected_set().terminals()
    }

    /// Ends the input, and gives the value.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::UnexpectedEnd`](crate::ErrorKind::UnexpectedEnd) if the tokens so far are no
    /// sentence, or a failed action.
    pub fn finish(mut self) -> Result<T, ParseError<G>> {
        self.feed(TerminalId::END, Span::empty(self.position), None)?;
        Ok((self.result)(&mut self.evaluator.values))
    }

    /// `push` for each token, and `finish`. It has one call of `feed`, so that can be inlined.
    #[inline]
    pub(crate) fn push_all(
        mut self,
        mut tokens: impl Iterator<Item: StreamItem<G, A::Token>>,
    ) -> Result<T, ParseError<G>> {
        loop {
            let (terminal, span, payload) = match tokens.next().map(|it| it.open(A::classify)) {
                Some(Ok(Carried { token, payload })) => (token.terminal, token.span, Some(payload)),
                Some(Err(error)) => return Err(self.expecting(error)),
                None => (TerminalId::END, Span::empty(self.position), None),
            };
            let is_end = payload.is_none();
            self.feed(terminal, span, payload)?;
            if is_end {
                return Ok((self.result)(&mut self.evaluator.values));
            }
        }
    }

    /// `error`, for an item that is no token, with what could have come instead.
    #[cold]
    fn expecting(&self, mut error: ParseError<G>) -> ParseError<G> {
        if !error.is_past_limit() {
            error.set_context(self.expected_set(), None);
        }
        error
    }

    fn expected_set(&self) -> Expected<G> {
        if self.is_broken { Expected::NOTHING } else { self.core.expected() }
    }

    /// A `Token` would be passed through memory, and its parts are passed in registers.
    #[inline]
    fn feed(
        &mut self,
        terminal: TerminalId,
        span: Span,
        payload: Option<A::Token>,
    ) -> Result<(), ParseError<G>> {
        let token = Token::new(terminal, span);
        if core::mem::replace(&mut self.is_broken, true) {
            return Err(ParseError::unexpected(Ok(token)));
        }
        self.core.source.token = token;
        let mut sink = PushSink {
            evaluator: &mut self.evaluator,
            mistakes: &mut self.mistakes,
            #[cfg(feature = "alloc")]
            held: &mut self.held,
            payload,
        };
        let settings = Settings {
            is_exact: true,
            keeps_starts: false,
            stops_at_mistakes: false,
            ..Settings::plain::<G>(G::short_parser_tables())
        };
        let refusal = match self.core.run(settings, &mut sink) {
            Stop::Sink(Refusal::Action(failure)) => return Err(failure.into_error()),
            Stop::Sink(Refusal::Mistake(error)) => error,
            Stop::DeadEnd => self.core.error(),
            _ => {
                #[cfg(feature = "alloc")]
                if G::HAS_FORKS
                    && let Some(payload) = sink.payload
                {
                    self.held.push_back(payload);
                }
                self.core.source.number = self.core.source.number.wrapping_add(1);
                self.position = span.end;
                self.is_broken = false;
                return Ok(());
            }
        };
        self.is_broken = false;
        Err(refusal)
    }
}

/// Hands the events of one `push` to the actions.
struct PushSink<'a, 'input, A: Actions<'input>> {
    evaluator: &'a mut Evaluator<'input, A>,
    mistakes: &'a mut MistakeFinder<A::Grammar>,
    #[cfg(feature = "alloc")]
    held: &'a mut alloc::collections::VecDeque<A::Token>,
    /// What the pushed token carries, until that is shifted.
    payload: Option<A::Token>,
}

enum Refusal<G: Grammar> {
    Action(ActionFailure<G::Error>),
    Mistake(ParseError<G>),
}

impl<'input, G: Grammar, A: Actions<'input, Grammar = G>> PushSink<'_, 'input, A> {
    /// What the token carries that is shifted next.
    #[inline(always)]
    fn next_payload(&mut self) -> A::Token {
        #[cfg(feature = "alloc")]
        if G::HAS_FORKS
            && let Some(payload) = self.held.pop_front()
        {
            return payload;
        }
        self.payload.take().unwrap_or_else(|| corrupt())
    }
}

impl<'input, G: Grammar, A: Actions<'input, Grammar = G>> Sink<Pushed> for PushSink<'_, 'input, A> {
    type Error = Refusal<G>;

    const LOOKS_AHEAD: bool = A::LOOKS_AHEAD;
    const PREVIEWS: bool = G::HAS_MISTAKES;

    #[inline(always)]
    fn take(&mut self, event: Event, _: &mut Pushed) -> Result<(), Refusal<G>> {
        self.mistakes.follow(event);
        let evaluated = match event {
            Event::Shift(terminal, span) => {
                let payload = self.next_payload();
                self.evaluator.shift(terminal, span, || payload)
            }
            Event::Reduce(production) => self.evaluator.reduce(production),
            _ => corrupt(),
        };
        evaluated.map_err(Refusal::Action)
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        production: ProductionId,
        _: &mut Pushed,
        next: impl Fn(Reduction) -> Option<ProductionId>,
    ) -> Result<Option<Reduction>, Refusal<G>> {
        // The finder of mistakes has to see each reduction, so with one there are no chains.
        self.mistakes.follow(Event::Reduce(production));
        let next = |reduction| if G::HAS_MISTAKES { None } else { next(reduction) };
        self.evaluator.reduce_chain(production, next).map(Some).map_err(Refusal::Action)
    }

    #[inline]
    fn look_ahead(&mut self, next: Option<Span>) {
        self.evaluator.look_ahead(next);
    }

    #[inline]
    fn preview(&self, events: impl Iterator<Item = Event> + Clone) -> Result<(), Refusal<G>> {
        self.mistakes.first_among(events).map_or(Ok(()), |error| Err(Refusal::Mistake(error)))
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
