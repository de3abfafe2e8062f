//! What went wrong, and where.

mod expected;
mod locate;
#[cfg(feature = "miette")]
mod miette;
mod render;
#[cfg(feature = "alloc")]
mod repair;
mod width;

pub(crate) use expected::Expectation;
pub(crate) use locate::Locator;
#[cfg(feature = "alloc")]
pub use repair::Repair;

use crate::engine::Span;
use crate::engine::driver::{Machine, Stop};
use crate::engine::lexer::Match;
use crate::grammar::{Grammar, sealed::Sealed};
use crate::terminal::Terminal;
use core::fmt;
use core::ops::Range;
use locate::{Location, Unit};

/// The kinds of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ends too soon. A REPL asks for more.
    UnexpectedEnd,
    /// Text that is no token, or an item of a stream that the grammar does not know.
    InvalidToken,
    /// The input nests deeper than the parser's limit.
    TooDeep,
    /// An action failed; see [`ParseError::action_error`].
    Action,
}

/// A fault in the input of the grammar `G`. It does not borrow the input.
///
/// It displays as `1:5: expected number, "(" or "-", found "*"`.
pub struct ParseError<G: Grammar> {
    facts: Facts,
    expectation: Expectation<G>,
    action: Option<G::Error>,
    #[cfg(feature = "alloc")]
    pub(crate) repairs: alloc::boxed::Box<[Repair]>,
}

/// The parts of an error that are the same for every grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Facts {
    kind: ErrorKind,
    span: Span,
    found: Option<u32>,
    location: Option<Location>,
    /// What an invalid token begins with.
    invalid: Option<Unit>,
}

impl<G: Grammar> ParseError<G> {
    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.facts.kind
    }

    /// The place, in bytes. For [`ErrorKind::Action`] it is that of the alternative or token.
    pub fn span(&self) -> Range<usize> {
        self.facts.span.range()
    }

    /// The line, from 1, if the parser saw the text. `\n`, `\r\n` and `\r` end a line.
    pub fn line(&self) -> Option<usize> {
        self.facts.location.map(|location| location.line.get())
    }

    /// The column, from 1, if the parser saw the text. It counts characters, or under `#[bytes]`
    /// bytes.
    pub fn column(&self) -> Option<usize> {
        self.facts.location.map(|location| location.column)
    }

    /// Exactly the terminals that could have come here, with [`Terminal::END`] last.
    pub fn expected(&self) -> impl Iterator<Item = Terminal> + Clone + use<G> {
        self.expectation.terminals()
    }

    /// The terminal that came instead, or whose action failed.
    pub fn found(&self) -> Option<Terminal> {
        self.facts.found.map(|index| Terminal::of::<G>(index as usize))
    }

    /// What the action failed with.
    pub fn action_error(&self) -> Option<&G::Error> {
        self.action.as_ref()
    }

    /// What the action failed with, by value.
    pub fn into_action_error(self) -> Option<G::Error> {
        self.action
    }

    /// How recovery changed the input to go on. It is empty for an error from `parse`.
    #[cfg(feature = "alloc")]
    pub fn repairs(&self) -> &[Repair] {
        &self.repairs
    }

    /// The message without its place, for a program that shows places in its own way.
    pub fn message(&self) -> impl fmt::Display
    where
        G::Error: fmt::Display,
    {
        fmt::from_fn(|formatter| {
            self.write_fault(formatter)?;
            #[cfg(feature = "alloc")]
            repair::describe(formatter, &self.repairs, self.facts.span)?;
            Ok(())
        })
    }

    /// The message, then the line of `input` with carets under the fault.
    pub fn render<'a>(&'a self, input: &'a G::Input) -> impl fmt::Display + 'a
    where
        G::Error: fmt::Display,
    {
        fmt::from_fn(move |formatter| {
            render::render(
                formatter,
                &self.message(),
                input.as_ref(),
                G::Input::IS_TEXT,
                self.span(),
            )
        })
    }

    pub(crate) fn new(kind: ErrorKind, token: Match) -> Self {
        let found = token.is_valid().then_some(token.terminal as u32);
        Self {
            facts: Facts { kind, span: token.span, found, location: None, invalid: None },
            expectation: Expectation::NOTHING,
            action: None,
            #[cfg(feature = "alloc")]
            repairs: Default::default(),
        }
    }

    /// The error for a driver that stopped at `token`.
    pub(crate) fn stopped(stop: Stop<G::Error>, token: Match) -> Self {
        let (kind, token, action) = match stop {
            Stop::Token(error, terminal, span) => {
                (ErrorKind::Action, Match::new(terminal, span), Some(error))
            }
            Stop::Rule(error, span) => {
                (ErrorKind::Action, Match::new(Match::INVALID, span.range().into()), Some(error))
            }
            Stop::TooDeep => (ErrorKind::TooDeep, token, None),
            Stop::Accepted | Stop::Rejected => (ErrorKind::UnexpectedToken, token, None),
        };
        Self { action, ..Self::new(kind, token) }
    }

    /// Adds what `machine` could have taken.
    pub(crate) fn expecting(mut self, machine: &Machine<G::Storage>) -> Self {
        if self.facts.kind != ErrorKind::TooDeep {
            self.expectation = Expectation::of(machine);
        }
        self
    }

    /// Adds what only the text can tell.
    pub(crate) fn located(mut self, input: &G::Input, locator: &mut Locator) -> Self {
        let (bytes, is_text, start) = (input.as_ref(), G::Input::IS_TEXT, self.facts.span.start);
        self.facts.location = Some(locator.locate(bytes, is_text, start));
        if self.facts.kind == ErrorKind::InvalidToken {
            self.facts.invalid = Unit::first(bytes.get(start..).unwrap_or_default(), is_text);
        }
        self
    }

    fn write_fault(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result
    where
        G::Error: fmt::Display,
    {
        if let Some(error) = &self.action {
            return write!(formatter, "{error}");
        }
        if self.facts.kind == ErrorKind::TooDeep {
            return formatter.write_str("the input is nested too deeply");
        }
        let expects = self.expectation != Expectation::NOTHING;
        if expects {
            write!(formatter, "expected {}, found ", self.expectation)?;
        }
        match (self.found(), self.facts.invalid) {
            (Some(found), _) if expects => write!(formatter, "{found}"),
            (Some(found), _) => write!(formatter, "unexpected {found}"),
            (None, Some(unit)) => write!(formatter, "an invalid token starting with {unit}"),
            (None, None) => formatter.write_str("an invalid token"),
        }
    }
}

impl<G: Grammar<Error: fmt::Display>> fmt::Display for ParseError<G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.facts.location {
            Some(Location { line, column }) => write!(formatter, "{line}:{column}: ")?,
            None => write!(formatter, "at byte {}: ", self.facts.span.start)?,
        }
        write!(formatter, "{}", self.message())
    }
}

impl<G: Grammar<Error: fmt::Debug>> fmt::Debug for ParseError<G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expected =
            fmt::from_fn(|formatter| formatter.debug_list().entries(self.expected()).finish());
        let mut fields = formatter.debug_struct("ParseError");
        fields.field("kind", &self.kind()).field("span", &self.span());
        fields.field("expected", &expected).field("found", &self.found());
        if let Some(error) = &self.action {
            fields.field("action_error", error);
        }
        fields.finish_non_exhaustive()
    }
}

impl<G: Grammar<Error: fmt::Debug + fmt::Display>> core::error::Error for ParseError<G> {}

impl<G: Grammar<Error: Clone>> Clone for ParseError<G> {
    fn clone(&self) -> Self {
        Self {
            action: self.action.clone(),
            #[cfg(feature = "alloc")]
            repairs: self.repairs.clone(),
            ..*self
        }
    }
}

impl<G: Grammar<Error: PartialEq>> PartialEq for ParseError<G> {
    fn eq(&self, other: &Self) -> bool {
        #[cfg(feature = "alloc")]
        if self.repairs != other.repairs {
            return false;
        }
        (self.facts, self.expectation, &self.action)
            == (other.facts, other.expectation, &other.action)
    }
}

impl<G: Grammar<Error: Eq>> Eq for ParseError<G> {}
