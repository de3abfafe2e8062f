//! The error of every way of parsing.

use super::expected::Expectation;
use super::render;
#[cfg(feature = "alloc")]
use super::repair::{self, Repair};
use crate::engine::driver::{Failure, Stop};
use crate::engine::token::{Cause, END, Lexed, Span, span_of};
use crate::grammar::input::Sealed;
use crate::grammar::locate::{Location, Locator, Unit};
use crate::grammar::terminal::Terminal;
use crate::grammar::traits::Grammar;
use core::fmt;
use core::ops::Range;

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
    /// The readings of a fork took more work than the parser's limit allows.
    TooAmbiguous,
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
    detail: Detail,
}

/// What is known of an invalid token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detail {
    Nothing,
    Starts(Unit),
    /// The input ends inside the mode with this number.
    OpenMode(u32),
    Message(&'static str),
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
        self.facts.found.map(|index| G::terminal(index as usize))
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

    /// An error of this `kind` at a token or a fault.
    pub(crate) fn new(kind: ErrorKind, lexed: Lexed) -> Self {
        let found = lexed.ok().map(|token| token.terminal as u32);
        let detail = match lexed.map_err(|fault| fault.cause) {
            Err(Cause::OpenMode(mode)) => Detail::OpenMode(mode),
            Err(Cause::Scanner(message)) => Detail::Message(message),
            _ => Detail::Nothing,
        };
        Self {
            facts: Facts { kind, span: span_of(lexed), found, location: None, detail },
            expectation: Expectation::NOTHING,
            action: None,
            #[cfg(feature = "alloc")]
            repairs: Default::default(),
        }
    }

    /// The error for a parser that cannot take `lexed`.
    pub(crate) fn refusing(lexed: Lexed) -> Self {
        let kind = match lexed {
            Ok(token) if token.terminal == END => ErrorKind::UnexpectedEnd,
            Ok(_) => ErrorKind::UnexpectedToken,
            Err(fault) if fault.cause == Cause::TooDeep => ErrorKind::TooDeep,
            Err(_) => ErrorKind::InvalidToken,
        };
        Self::new(kind, lexed)
    }

    /// The error for a driver that stopped at `lexed`.
    pub(crate) fn stopped(stop: Stop<G::Error>, lexed: Lexed) -> Self {
        let (found, Failure { error, span }) = match stop {
            Stop::Token(terminal, failure) => (Some(terminal as u32), failure),
            Stop::Rule(failure) => (None, failure),
            Stop::TooDeep => return Self::new(ErrorKind::TooDeep, lexed),
            Stop::Accepted | Stop::Rejected | Stop::Forked => return Self::refusing(lexed),
        };
        let mut failed = Self::new(ErrorKind::Action, lexed);
        failed.facts =
            Facts { span: span.range().into(), found, detail: Detail::Nothing, ..failed.facts };
        failed.action = Some(error);
        failed
    }

    /// Adds what the parser could have taken.
    pub(crate) fn expecting(mut self, expectation: impl FnOnce() -> Expectation<G>) -> Self {
        if !matches!(self.facts.kind, ErrorKind::TooDeep | ErrorKind::TooAmbiguous) {
            self.expectation = expectation();
        }
        self
    }

    /// The same error at `span`.
    #[cfg(feature = "alloc")]
    pub(crate) fn moved(mut self, span: Span) -> Self {
        self.facts.span = span;
        self
    }

    /// Takes the place and the words of `other`, if that is of the same kind.
    #[cfg(feature = "alloc")]
    pub(crate) fn locate_as(&mut self, other: &Self) {
        if self.kind() == other.kind() {
            self.facts = other.facts;
        }
    }

    /// Adds what only the text can tell.
    pub(crate) fn located(mut self, input: &G::Input, locator: &mut Locator) -> Self {
        let (bytes, is_text, start) = (input.as_ref(), G::Input::IS_TEXT, self.facts.span.start);
        self.facts.location = Some(locator.locate(bytes, is_text, start));
        if (self.facts.kind, self.facts.detail) == (ErrorKind::InvalidToken, Detail::Nothing)
            && let Some(unit) = Unit::first(bytes.get(start..).unwrap_or_default(), is_text)
        {
            self.facts.detail = Detail::Starts(unit);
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
        let whole = match (self.facts.kind, self.facts.detail) {
            (ErrorKind::TooDeep, _) => Some("the input is nested too deeply"),
            (ErrorKind::TooAmbiguous, _) if G::HAS_FORKS => {
                Some("the input has too many readings to follow")
            }
            (_, Detail::Message(message)) => Some(message),
            (_, Detail::OpenMode(mode)) if let Some(name) = G::MODES.get(mode as usize) => {
                return write!(formatter, "unfinished {name}: the input ends inside it");
            }
            _ => None,
        };
        if let Some(whole) = whole {
            return formatter.write_str(whole);
        }
        let expects = self.expectation != Expectation::NOTHING;
        if expects {
            write!(formatter, "expected {}, found ", self.expectation)?;
        }
        match (self.found(), self.facts.detail) {
            (Some(found), _) if expects => write!(formatter, "{found}"),
            (Some(found), _) => write!(formatter, "unexpected {found}"),
            (None, Detail::Starts(unit)) => {
                write!(formatter, "an invalid token starting with {unit}")
            }
            (None, _) => formatter.write_str("an invalid token"),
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
