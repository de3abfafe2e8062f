//! The error of every way of parsing.
//!
//! An error is built in steps, because each part of the parser knows only some of it:
//!
//! 1. A constructor such as `at_dead_end` gives it a kind, a span and what was found.
//! 2. `set_context` adds what the stack tells: the expected terminals and the unclosed opener.
//! 3. `located` adds what the text tells: lines, columns and the first bytes of an invalid token.
//! 4. Under recovery, `set_remedy` adds what was done about it.
//!
//! It can be displayed after any step, and only then is it put into words. It is kept small, since
//! every `Result` of a parse has room for one.

use super::expected::Expected;
use super::opener::Opener;
#[cfg(feature = "alloc")]
use super::{
    remedy::{Remedy, StackPlace},
    repair::Repair,
};
use crate::generated::terminal::Terminal;
use crate::grammar::traits::Grammar;
use crate::input::Sealed;
use crate::locate::{Location, Locator};
use crate::source::{DeadEnd, Limit};
use crate::token::{Cause, Lexed, LexicalError, Span, Token, span_of};
use core::fmt;
use core::num::NonZeroU32;
use core::ops::Range;
use lr_driver::TerminalId;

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
///
/// ```
/// use lr_runtime::ErrorKind;
///
/// lr_macro::grammar! {
///     grammar List;
///     token NAME = r"[a-z]+";
///     pub rule list { "[" sep<NAME, ","> "]" }
/// }
///
/// let error = List::list().parse("[a,]").unwrap_err();
/// assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, 3..4));
/// assert!(error.expected().eq([List::NAME]));
/// assert_eq!(error.to_string(), r#"1:4: expected NAME, found "]""#);
/// ```
pub struct ParseError<G: Grammar> {
    pub(super) facts: ErrorFacts,
    pub(super) expected: Expected<G>,
    pub(super) opener: Option<Opener>,
    pub(super) action: Option<G::Error>,
    #[cfg(feature = "alloc")]
    pub(super) remedy: Option<alloc::boxed::Box<Remedy>>,
}

/// The parts of an error that are the same for every grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ErrorFacts {
    kind: ErrorKind,
    pub span: Span,
    pub found: Option<CompactTerminal>,
    pub location: Option<Location>,
    pub detail: ErrorDetail,
}

/// A terminal's index plus one, in 32 bits. Clippy warns of each `Result` whose error has 128 bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct CompactTerminal(NonZeroU32);

impl CompactTerminal {
    #[inline]
    fn new(terminal: TerminalId) -> Self {
        Self(NonZeroU32::MIN.saturating_add(terminal.index() as u32))
    }

    #[inline]
    pub fn id(self) -> TerminalId {
        TerminalId::new(self.0.get() as usize - 1)
    }
}

/// What a message says beyond the kind of error.
///
/// All cases but one are nested in [`InvalidText`], because with two variants this is no larger
/// than a `&str`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ErrorDetail {
    /// The whole message, as a scanner or a `#[mistake]` gives it.
    Message(&'static str),
    Invalid(InvalidText),
}

/// What is known of an invalid token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum InvalidText {
    /// Nothing is known, or the error is not about an invalid token.
    Unknown,
    /// Its first bytes, and zeros after its end.
    Starts([u8; 4]),
    /// The input ends inside the mode with this number.
    OpenMode(u32),
    /// It would have been this terminal.
    Unfinished(CompactTerminal),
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
        self.expected.terminals()
    }

    /// The terminal that came instead, or whose action failed.
    pub fn found(&self) -> Option<Terminal> {
        self.facts.found.map(|found| G::terminal(found.id()))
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
        self.remedy.as_ref().map_or(&[], |remedy| &remedy.repairs)
    }

    /// The place of the innermost opener that is not closed, such as a `(` or an `if`, if its
    /// closer is among the expected terminals. The push parser and `parse_tokens` keep no places,
    /// and give `None`. So does an opener past the first 4 GiB.
    pub fn opened_at(&self) -> Option<Range<usize>> {
        self.opener.map(Opener::span)
    }

    /// An error of this `kind` at a token or a fault.
    fn new(kind: ErrorKind, lexed: Lexed) -> Self {
        let found = lexed.ok().map(|token| CompactTerminal::new(token.terminal));
        let detail = match lexed.map_err(|fault| fault.cause) {
            Err(Cause::OpenMode(mode)) => ErrorDetail::Invalid(InvalidText::OpenMode(mode)),
            Err(Cause::Unfinished(terminal) | Cause::Hook(terminal)) => {
                ErrorDetail::Invalid(InvalidText::Unfinished(CompactTerminal::new(terminal)))
            }
            Err(Cause::Message(message)) => ErrorDetail::Message(message),
            _ => ErrorDetail::Invalid(InvalidText::Unknown),
        };
        Self {
            facts: ErrorFacts { kind, span: span_of(lexed), found, location: None, detail },
            expected: Expected::NOTHING,
            opener: None,
            action: None,
            #[cfg(feature = "alloc")]
            remedy: None,
        }
    }

    /// The error for a parser that cannot take `lexed`.
    pub(crate) fn unexpected(lexed: Lexed) -> Self {
        Self::at_dead_end(DeadEnd { lexed, limit: None })
    }

    /// The error for a parser that has come to a dead end.
    pub(crate) fn at_dead_end(DeadEnd { lexed, limit }: DeadEnd) -> Self {
        let kind = match (limit, lexed) {
            (Some(Limit::Depth), _) | (_, Err(LexicalError { cause: Cause::TooDeep, .. })) => {
                ErrorKind::TooDeep
            }
            #[cfg(feature = "alloc")]
            (Some(Limit::Work), _) => ErrorKind::TooAmbiguous,
            (None, Ok(token)) if token.is_end() => ErrorKind::UnexpectedEnd,
            (None, Ok(_)) => ErrorKind::UnexpectedToken,
            (None, Err(_)) => ErrorKind::InvalidToken,
        };
        Self::new(kind, lexed)
    }

    /// The error for a parser that cannot take the end of `input`.
    pub(crate) fn at_end_of(input: &G::Input) -> Self {
        let end = Token::new(TerminalId::END, Span::empty(input.as_ref().len()));
        Self::unexpected(Ok(end))
    }

    /// The error for an action that has failed at `span`. It has a `terminal` if it is a token's.
    pub(crate) fn of_action(error: G::Error, span: Span, terminal: Option<TerminalId>) -> Self {
        let mut failed = Self::new(
            ErrorKind::Action,
            Err(LexicalError { cause: Cause::NoMatch, span: span.range().into() }),
        );
        failed.facts.found = terminal.map(CompactTerminal::new);
        failed.action = Some(error);
        failed
    }

    /// The error for a `#[mistake]`.
    pub(crate) fn of_mistake(message: &'static str, span: Span) -> Self {
        Self::new(ErrorKind::Mistake, Err(LexicalError { cause: Cause::Message(message), span }))
    }

    /// Whether a limit has stopped the parser, which says nothing about what would fit.
    pub(crate) fn is_past_limit(&self) -> bool {
        matches!(self.facts.kind, ErrorKind::TooDeep | ErrorKind::TooAmbiguous)
    }

    /// Adds what the parser could have taken, and the opener whose closer is among that.
    #[inline]
    pub(crate) fn set_context(&mut self, expected: Expected<G>, opener: Option<Opener>) {
        self.expected = expected;
        self.opener = opener;
    }

    /// Fails if `input` is too long for a tree.
    #[cfg(feature = "alloc")]
    pub(crate) fn check_length(input: &G::Input) -> Result<(), Self> {
        if u32::try_from(input.as_ref().len()).is_ok() {
            return Ok(());
        }
        let cause = Cause::Message("the input is too long for a tree: the limit is 4 GiB");
        Err(Self::new(ErrorKind::TooLong, Err(LexicalError { cause, span: Span::empty(0) })))
    }

    /// A copy that lacks the action's error.
    pub(crate) fn without_action(&self) -> Self {
        Self {
            action: None,
            #[cfg(feature = "alloc")]
            remedy: self.remedy.clone(),
            ..*self
        }
    }

    /// Says how recovery went on. `locate` gives the line and column of an offset, if it knows
    /// them.
    #[cfg(feature = "alloc")]
    pub(crate) fn set_remedy(
        &mut self,
        mut remedy: Remedy,
        locate: impl FnMut(usize) -> Option<Location>,
    ) {
        remedy.locate(locate);
        self.remedy = Some(remedy.into());
    }

    /// Takes back what was repaired after `offset`, since the parser has gone back there.
    #[cfg(feature = "alloc")]
    pub(crate) fn forget_repairs_after(&mut self, offset: usize) {
        if let Some(remedy) = &mut self.remedy {
            remedy.forget_after(offset);
        }
    }

    /// Takes back what was repaired in the symbols from `popped` up, since those are given up.
    #[cfg(feature = "alloc")]
    pub(crate) fn forget_popped_repairs(&mut self, popped: StackPlace) {
        if let Some(remedy) = &mut self.remedy {
            remedy.forget_popped(popped);
        }
    }

    /// Says that the token is only the start of a comment that never ends.
    #[cfg(feature = "alloc")]
    pub(crate) fn blame_open_comment(&mut self) {
        let comment = InvalidText::Unfinished(CompactTerminal::new(TerminalId::END));
        self.facts.detail = ErrorDetail::Invalid(comment);
    }

    /// This error, with `span` as its place.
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

    /// Adds what only the text can tell: lines, columns and the first bytes of an invalid token.
    pub(crate) fn located(mut self, input: &G::Input, locator: &mut Locator) -> Self {
        self.locate_by(input, |offset| locator.locate(input.as_ref(), G::Input::IS_TEXT, offset));
        self
    }

    /// Adds what only the text can tell, with `locate` to find lines and columns.
    ///
    /// It changes the error in place and is never inlined, because that takes the least code.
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
        if self.facts.kind == ErrorKind::InvalidToken
            && self.facts.detail == ErrorDetail::Invalid(InvalidText::Unknown)
            && let Some(text @ [_, ..]) = input.as_ref().get(start..end)
        {
            let bytes = core::array::from_fn(|index| text.get(index).copied().unwrap_or(0));
            self.facts.detail = ErrorDetail::Invalid(InvalidText::Starts(bytes));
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
        if self.remedy != other.remedy {
            return false;
        }
        self.facts == other.facts
            && self.expected == other.expected
            && self.opener == other.opener
            && self.action == other.action
    }
}

impl<G: Grammar<Error: Eq>> Eq for ParseError<G> {}
