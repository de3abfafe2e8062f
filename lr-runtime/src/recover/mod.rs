//! Goes on after errors.
//!
//! Each token is tried on a probe first, so an error finds the stack as the last good token left
//! it. A [`Plan`] is then worked out on probes, by the first of three ways that gives one, and
//! only then carried out:
//!
//! 1. [`resume`]: an `error` alternative.
//! 2. [`search`]: the cheapest insertions and deletions.
//! 3. [`skip`]: leave out input until something fits.

mod plan;
mod resume;
mod search;
mod skip;
mod source;
mod symbol_stack;

pub(crate) use source::TextSource;
pub(crate) use symbol_stack::Mending;

use crate::engine::driver::{self, Machine, Stop};
use crate::engine::lexer::Match;
use crate::engine::stack::States;
use crate::engine::{END, Span};
use crate::error::{ErrorKind, ParseError, Repair};
use crate::grammar::{Actions, Evaluator, Grammar, HasLexer, text_of};
use crate::parser::Parser;
use crate::terminal::Terminal;
use crate::text::refusal;
use crate::tokens::StreamItem;
use alloc::vec::Vec;
use core::fmt;
use plan::{Edit, Plan, Planner};
use source::{Source, StreamSource};
use symbol_stack::SymbolStack;

/// Recovery gives up at this many errors. With a bounded effort for each, its time is linear.
const MOST_ERRORS: usize = 100;

/// What parsing with recovery gives: all errors, and the value if there is one.
pub struct Recovered<G: Grammar, T> {
    /// The value of the input as it was repaired.
    pub value: Option<T>,
    /// The errors, in the order in which they were found. It is empty if the input is valid.
    pub errors: Vec<ParseError<G>>,
}

impl<G: Grammar<Error: fmt::Debug>, T: fmt::Debug> fmt::Debug for Recovered<G, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Recovered")
            .field("value", &self.value)
            .field("errors", &self.errors)
            .finish()
    }
}

impl<G: Grammar<Error: Clone>, T: Clone> Clone for Recovered<G, T> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), errors: self.errors.clone() }
    }
}

impl<G: Grammar<Error: PartialEq>, T: PartialEq> PartialEq for Recovered<G, T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value && self.errors == other.errors
    }
}

impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// Parses `input`, going on after errors.
    ///
    /// It uses an `error` alternative where one is in reach. Otherwise it finds the cheapest
    /// insertions and deletions that let parsing go on, and reports them in
    /// [`ParseError::repairs`]. There is no value if an alternative's action fails, the input nests
    /// too deeply, no repair reaches the end, or there are more than 100 errors.
    pub fn recover(self, input: &'input G::Input) -> Recovered<G, T>
    where
        G: HasLexer,
        A: Actions<'input, Token = &'input G::Input>,
    {
        let source = TextSource::new(input, self.limit, |span| text_of(input, span), |_| {});
        self.recover_from(source)
    }

    /// As [`recover`](Self::recover), from a stream of tokens; see [`StreamItem`].
    pub fn recover_tokens(
        self,
        tokens: impl IntoIterator<Item: StreamItem<G, A::Token>>,
    ) -> Recovered<G, T> {
        self.recover_from(StreamSource::new(
            tokens.into_iter().map(|token| token.open(A::classify)),
        ))
    }

    fn recover_from(self, source: impl Source<G, Token = A::Token>) -> Recovered<G, T> {
        let mut evaluator = Evaluator::new(self.actions);
        let (stopped_at, errors) =
            recover((self.entry, self.limit), source, &mut evaluator, |error| error);
        Recovered {
            value: stopped_at.is_none().then(|| (self.result)(&mut evaluator.values)),
            errors,
        }
    }
}

/// Parses all of `source`. Returns where it gave up, if it did, and the errors.
pub(crate) fn recover<G: Grammar, M: Mending>(
    (entry, limit): (usize, usize),
    source: impl Source<G, Token = M::Token>,
    semantics: &mut M,
    convert: fn(M::Error) -> G::Error,
) -> (Option<usize>, Vec<ParseError<G>>) {
    let (machine, symbol_stack) =
        (Machine::new(entry, limit), SymbolStack::new(semantics, convert));
    let mut run = Run { machine, symbol_stack, source, errors: Vec::new(), position: 0 };
    let stopped_at = loop {
        match run.step() {
            Ok(()) => {}
            Err(Halt::Accepted) => break None,
            Err(Halt::GaveUp) => break Some(run.position),
        }
    };
    (stopped_at, run.errors)
}

enum Halt {
    Accepted,
    GaveUp,
}

struct Run<'a, G: Grammar, M: Mending, S> {
    machine: Machine<G::Storage>,
    symbol_stack: SymbolStack<'a, G, M>,
    source: S,
    errors: Vec<ParseError<G>>,
    /// The end of the last token that was shifted.
    position: usize,
}

impl<G: Grammar, M: Mending, S: Source<G, Token = M::Token>> Run<'_, G, M, S> {
    /// Deals with the next token.
    fn step(&mut self) -> Result<(), Halt> {
        let token = self.peek();
        let Some(error) = refusal(&self.machine, token) else { return self.consume(token) };
        let error = self.source.complete(error, &self.machine);
        let hopeless = error.kind() == ErrorKind::TooDeep;
        self.report(error)?;
        if hopeless {
            return Err(Halt::GaveUp);
        }
        self.mend(None)
    }

    fn peek(&mut self) -> Match {
        self.source.peek(&|terminal| self.machine.can_shift(G::PARSER, terminal))
    }

    fn report(&mut self, error: ParseError<G>) -> Result<(), Halt> {
        if self.errors.len() == MOST_ERRORS {
            return Err(Halt::GaveUp);
        }
        self.errors.push(error);
        Ok(())
    }

    /// Shifts `token`, which is next in the source and fits.
    fn consume(&mut self, token: Match) -> Result<(), Halt> {
        let carried = self.source.take(token);
        match self.feed(token, carried) {
            Err(stop @ Stop::Token(..)) => {
                let error = self.source.complete(ParseError::stopped(stop, token), &self.machine);
                self.report(error)?;
                self.mend(Some(token))
            }
            result => self.check(result, token),
        }
    }

    /// The driver is inlined, so everything comes through here.
    #[inline(never)]
    fn feed(&mut self, token: Match, carried: Option<M::Token>) -> Result<(), Stop<G::Error>> {
        self.machine.feed(
            G::PARSER,
            &mut self.symbol_stack,
            (token.terminal, carried, token.span),
        )?;
        self.position = token.span.end;
        Ok(())
    }

    /// Turns a stop of the driver into the end of the run.
    fn check(&mut self, result: Result<(), Stop<G::Error>>, token: Match) -> Result<(), Halt> {
        match result {
            Ok(()) => Ok(()),
            Err(Stop::Accepted) => Err(Halt::Accepted),
            Err(stop) => {
                let error = self.source.complete(ParseError::stopped(stop, token), &self.machine);
                self.report(error).and(Err(Halt::GaveUp))
            }
        }
    }

    fn insert(&mut self, terminal: usize, span: Span) -> Result<(), Halt> {
        let token = Match::new(terminal, span);
        let result = self.feed(token, None);
        self.check(result, token)
    }

    /// Gets past the last error. `failed` is a token that was consumed, but whose action failed.
    fn mend(&mut self, failed: Option<Match>) -> Result<(), Halt> {
        let mut planner = Planner::new(&self.machine, &mut self.source);
        let mut plan = resume::plan(&mut planner);
        if let Some(token) =
            failed.filter(|it| plan.is_none() && G::AUXILIARY.insertable.get(it.terminal) != 0)
        {
            return self.insert(token.terminal, token.span);
        }
        plan = plan.or_else(|| search::plan(&mut planner)).or_else(|| skip::plan(&mut planner));
        let (error, mut repairs) = (self.errors.len() - 1, Vec::new());
        let result = self.carry_out(plan.ok_or(Halt::GaveUp)?, failed, &mut repairs);
        self.errors[error].repairs = repairs.into();
        result
    }

    fn carry_out(
        &mut self,
        plan: Plan,
        failed: Option<Match>,
        repairs: &mut Vec<Repair>,
    ) -> Result<(), Halt> {
        for production in plan.reductions {
            let result = driver::reduce(
                G::PARSER,
                &mut self.machine.stack,
                &mut self.symbol_stack,
                production,
            );
            self.check(result, Match::new(END, Span::empty(self.position)))?;
        }
        let popped =
            self.symbol_stack.discard(plan.pops).map(|start| Span { start, end: self.position });
        self.machine.stack.pop(plan.pops);
        let skipped = plan.skips.iter().inspect(|&&token| drop(self.source.take(token)));
        let spans = popped.into_iter().chain(failed.iter().chain(skipped).map(|token| token.span));
        let lost = spans.reduce(|a, b| Span { start: a.start, end: b.end });
        repairs.extend(lost.map(|span| Repair::Skip { span: span.range() }));

        for edit in plan.edits {
            match edit {
                Edit::Insert(terminal) if Some(terminal) == G::PARSER.error => {
                    self.insert(terminal, lost.unwrap_or(Span::empty(self.position)))?;
                }
                Edit::Insert(index) => {
                    repairs.push(Repair::Insert {
                        terminal: Terminal::of::<G>(index),
                        at: self.position,
                    });
                    self.source.insert(index);
                    self.insert(index, Span::empty(self.position))?;
                }
                Edit::Delete(token) => {
                    let terminal = token.is_valid().then(|| Terminal::of::<G>(token.terminal));
                    repairs.push(Repair::Delete { terminal, span: token.span.range() });
                    self.source.take(token);
                }
                Edit::Keep(token) => {
                    // If its action fails, that error brings a plan of its own.
                    let errors = self.errors.len();
                    self.consume(token)?;
                    if self.errors.len() > errors {
                        break;
                    }
                }
            }
        }
        Ok(())
    }
}
