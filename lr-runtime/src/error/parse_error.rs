//! The error of every way of parsing.

use super::expected::Expectation;
use super::opener::Opener;
#[cfg(feature = "alloc")]
use super::{
    mending::{Claim, Mending},
    repair::Repair,
};
use crate::engine::driver::{Failure, Stop};
use crate::engine::token::{Cause, END, Fault, Lexed, Span, span_of};
use crate::grammar::input::Sealed;
use crate::grammar::locate::{Location, Locator};
use crate::grammar::mistakes::Made;
use crate::grammar::terminal::Terminal;
use crate::grammar::traits::Grammar;
use core::fmt;
use core::num::NonZeroU32;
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
    /// The input matches an alternative with `#[mistake]`.
    Mistake,
    /// The input has 4 GiB or more, which is too long for a tree.
    TooLong,
}

/// A fault in the input of the grammar `G`. It does not borrow the input.
///
/// It displays as `1:5: expected number, "(" or "-", found "*"`.
pub struct ParseError<G: Grammar> {
    pub(super) facts: Facts,
    pub(super) expectation: Expectation<G>,
    pub(super) opener: Option<Opener>,
    pub(super) action: Option<G::Error>,
    #[cfg(feature = "alloc")]
    pub(super) mending: Option<alloc::boxed::Box<Mending>>,
}

/// The parts of an error that are the same for every grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Facts {
    kind: ErrorKind,
    pub span: Span,
    pub found: Option<Found>,
    pub location: Option<Location>,
    pub detail: Detail,
}

/// A terminal, in a form that leaves room for `None`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Found(NonZeroU32);

impl Found {
    #[inline]
    fn new(terminal: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(terminal as u32))
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// What more there is to say. With two variants it is no larger than a `&str`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    Message(&'static str),
    Invalid(Invalid),
}

/// What is known of an invalid token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Invalid {
    Unknown,
    /// Its first bytes, and zeros after its end.
    Starts([u8; 4]),
    /// The input ends inside the mode with this number.
    OpenMode(u32),
    /// It would have been this terminal.
    Unfinished(u32),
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
        self.facts.found.map(|found| G::terminal(found.index()))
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
        self.mending.as_ref().map_or(&[], |mending| &mending.repairs)
    }

    /// The place of the innermost opener that is not closed, such as a `(` or an `if`, if its
    /// closer is among the expected terminals. The push parser and `parse_tokens` keep no places,
    /// and give `None`. So does an opener past the first 4 GiB.
    pub fn opened_at(&self) -> Option<Range<usize>> {
        self.opener.map(Opener::span)
    }

    /// An error of this `kind` at a token or a fault.
    pub(crate) fn new(kind: ErrorKind, lexed: Lexed) -> Self {
        let found = lexed.ok().map(|token| Found::new(token.terminal));
        let detail = match lexed.map_err(|fault| fault.cause) {
            Err(Cause::OpenMode(mode)) => Detail::Invalid(Invalid::OpenMode(mode)),
            Err(Cause::Unfinished(terminal) | Cause::Hook(terminal)) => {
                Detail::Invalid(Invalid::Unfinished(terminal))
            }
            Err(Cause::Scanner(message)) => Detail::Message(message),
            _ => Detail::Invalid(Invalid::Unknown),
        };
        Self {
            facts: Facts { kind, span: span_of(lexed), found, location: None, detail },
            expectation: Expectation::NOTHING,
            opener: None,
            action: None,
            #[cfg(feature = "alloc")]
            mending: None,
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
            Stop::Token(terminal, failure) => (Some(Found::new(terminal)), failure),
            Stop::Rule(failure) => (None, failure),
            Stop::TooDeep => return Self::new(ErrorKind::TooDeep, lexed),
            Stop::Accepted | Stop::Rejected | Stop::Forked => return Self::refusing(lexed),
        };
        let mut failed = Self::new(ErrorKind::Action, lexed);
        failed.facts = Facts {
            span: span.range().into(),
            found,
            detail: Detail::Invalid(Invalid::Unknown),
            ..failed.facts
        };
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

    /// The error for a `#[mistake]`.
    pub(crate) fn mistaken(Made { message, span }: Made) -> Self {
        Self::new(ErrorKind::Mistake, Err(Fault { cause: Cause::Scanner(message), span }))
    }

    /// The error for `input`, if it is too long for a tree.
    #[cfg(feature = "alloc")]
    pub(crate) fn too_long(input: &G::Input) -> Option<Self> {
        let cause = Cause::Scanner("the input is too long for a tree: the limit is 4 GiB");
        let error = || Self::new(ErrorKind::TooLong, Err(Fault { cause, span: Span::empty(0) }));
        u32::try_from(input.as_ref().len()).is_err().then(error)
    }

    /// A copy that lacks the action's error.
    pub(crate) fn without_action(&self) -> Self {
        Self {
            action: None,
            #[cfg(feature = "alloc")]
            mending: self.mending.clone(),
            ..*self
        }
    }

    /// Adds the opener that `find` gives for the closers that are expected.
    #[inline]
    pub(crate) fn opened(mut self, find: impl FnOnce(Expectation<G>) -> Option<Opener>) -> Self {
        self.opener = find(self.expectation);
        self
    }

    /// Says how recovery went on. `locate` gives the line and column of an offset, if it knows them.
    #[cfg(feature = "alloc")]
    pub(crate) fn mend(
        &mut self,
        mut mending: Mending,
        mut locate: impl FnMut(usize) -> Option<Location>,
    ) {
        let mut said = self.facts.location;
        for clause in mending.clauses.iter_mut().take(3) {
            if let Claim::Missing(_, Some(opener)) = &mut clause.claim {
                locate(opener.span().start).into_iter().for_each(|at| opener.locate(at));
            }
            let at = locate(clause.span.start);
            let is_plain = match clause.claim {
                _ if clause.adjoins_error && said == self.facts.location => true,
                Claim::Missing(..) | Claim::Skipped => {
                    at.map(|it| it.line) == said.map(|it| it.line)
                }
                _ => {
                    at == said
                        || (said != self.facts.location
                            && at.map(|it| it.line) == said.map(|it| it.line))
                }
            };
            clause.location = at.filter(|_| !is_plain);
            said = clause.location.or(said);
        }
        self.mending = Some(mending.into());
    }

    /// Takes back what was repaired after `offset`, since the parser has gone back there.
    #[cfg(feature = "alloc")]
    pub(crate) fn forget_repairs_after(&mut self, offset: usize) {
        self.mending.iter_mut().for_each(|it| it.forget_after(offset));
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
        self.locate_by(input, |offset| locator.locate(input.as_ref(), G::Input::IS_TEXT, offset));
        self
    }

    /// The same, where `locate` finds lines and columns. In place and out of line, it takes least code.
    #[inline(never)]
    pub(crate) fn locate_by(
        &mut self,
        input: &G::Input,
        mut locate: impl FnMut(usize) -> Location,
    ) {
        let Span { start, end } = self.facts.span;
        if let Some(opener) = &mut self.opener {
            opener.locate(locate(opener.span().start));
        }
        self.facts.location = Some(locate(start));
        if (self.facts.kind, self.facts.detail)
            == (ErrorKind::InvalidToken, Detail::Invalid(Invalid::Unknown))
            && let Some(own @ [_, ..]) = input.as_ref().get(start..end)
        {
            let bytes = core::array::from_fn(|index| own.get(index).copied().unwrap_or(0));
            self.facts.detail = Detail::Invalid(Invalid::Starts(bytes));
        }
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

impl<G: Grammar<Error: Clone>> Clone for ParseError<G> {
    fn clone(&self) -> Self {
        Self { action: self.action.clone(), ..self.without_action() }
    }
}

impl<G: Grammar<Error: PartialEq>> PartialEq for ParseError<G> {
    fn eq(&self, other: &Self) -> bool {
        #[cfg(feature = "alloc")]
        if self.mending != other.mending {
            return false;
        }
        (self.facts, self.expectation, self.opener, &self.action)
            == (other.facts, other.expectation, other.opener, &other.action)
    }
}

impl<G: Grammar<Error: Eq>> Eq for ParseError<G> {}
