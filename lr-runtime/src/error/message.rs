//! An error in words.
//!
//! Where a repair tells the cause, that is the whole message: `1:7: missing ","`. Otherwise the message
//! has the fault, and what was done or would be needed in brackets:
//!
//! ```text
//! 2:1: expected "," or "]", found end of input (needs "]" to close "[" at 1:5)
//! └─┘  └─────────────────────────────────────┘ └─────────────────────────────┘
//! place                 fault                               remedy
//! ```
//!
//! Nothing here allocates. To fit the list of expected terminals to the line, the rest of the
//! message is written twice, first only to be measured.

use super::listing::write_expected;
use super::opener::Opener;
use super::parse_error::{ErrorDetail, ErrorKind, InvalidText, ParseError};
#[cfg(feature = "alloc")]
use super::remedy::{Claim, ErrorPlace, Remedy};
use super::render::{Label, Labels, render};
use crate::generated::phrases::Class;
use crate::generated::terminal::bare;
use crate::grammar::traits::Grammar;
use crate::input::Sealed;
use crate::locate::CharOrByte;
use core::fmt::{self, Display, Write};
use lr_driver::TerminalId;

/// The characters that a message aims to stay within, so that it fits a line with its place.
const MESSAGE_WIDTH: usize = 108;

/// Counts the characters that are written to it.
#[derive(Default)]
struct CharacterCounter(usize);

impl Write for CharacterCounter {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.chars().count();
        Ok(())
    }
}

impl<G: Grammar<Error: Display>> ParseError<G> {
    /// The message without its place, for a program that shows places in its own way.
    pub fn message(&self) -> impl Display {
        fmt::from_fn(|out| {
            #[cfg(feature = "alloc")]
            if let Some(remedy) = self.remedy.as_ref().filter(|it| it.tells_cause())
                && !self.has_own_words()
            {
                return remedy.describe::<G>(out, 0, self.place());
            }
            self.write_fault(out)?;
            self.write_remedy(out)
        })
    }

    /// The message, then the lines of `input` with carets under the fault, and labels at the unclosed
    /// opener and the repair.
    pub fn render<'a>(&'a self, input: &'a G::Input) -> impl Display + 'a {
        fmt::from_fn(move |out| {
            let labels = self.side_labels();
            render(out, &self.message(), input.as_ref(), G::Input::IS_TEXT, self.span(), labels)
        })
    }

    /// The places of note besides that of the error.
    pub(super) fn side_labels(&self) -> Labels<'_> {
        // An invalid token gets no opener, since "opened here" would seem to mean that token's
        // start.
        let opener = self.opener.filter(|_| self.kind() != ErrorKind::InvalidToken);
        let opened = |it: Opener| Label { span: it.span(), text: &"opened here" };
        #[cfg(feature = "alloc")]
        if let Some(remedy) = &self.remedy {
            let clauses: [_; Remedy::MOST_CLAUSES] =
                core::array::from_fn(|it| remedy.clauses.get(it));
            let closed = clauses.iter().flatten().find_map(|it| match &it.claim {
                Claim::Missing(omission) => omission.closed,
                _ => None,
            });
            let [first, second] =
                clauses.map(|it| Some(Label { span: it?.span.range(), text: it? }));
            return [first, second, closed.or(opener).map(opened)];
        }
        [None, None, opener.map(opened)]
    }

    /// Whether more is known of the fault than that something does not fit.
    #[cfg(feature = "alloc")]
    fn has_own_words(&self) -> bool {
        use InvalidText::{Starts, Unknown};
        self.action.is_some()
            || !matches!(self.facts.detail, ErrorDetail::Invalid(Unknown | Starts(_)))
    }

    #[cfg(feature = "alloc")]
    fn place(&self) -> ErrorPlace {
        let is_at_end = self.kind() == ErrorKind::UnexpectedEnd;
        ErrorPlace { location: self.facts.location, is_at_end }
    }

    /// Writes what is wrong, which is the main part of the message.
    fn write_fault(&self, out: &mut dyn Write) -> fmt::Result {
        let expected = self.expected.without_hidden();
        match (&self.action, self.kind(), self.facts.detail) {
            (Some(error), ..) => write!(out, "{error}"),
            (_, ErrorKind::TooDeep, _) => out.write_str("the input is nested too deeply"),
            (_, ErrorKind::TooAmbiguous, _) => {
                out.write_str("the input has too many readings to follow")
            }
            (.., ErrorDetail::Message(message)) => out.write_str(message),
            (.., ErrorDetail::Invalid(InvalidText::OpenMode(mode))) => {
                let name = G::mode_names().get(mode as usize).unwrap_or(&"text");
                write!(out, "unfinished {name}: the input ends inside it")
            }
            (.., ErrorDetail::Invalid(InvalidText::Unfinished(terminal))) => match terminal.id() {
                TerminalId::END => out.write_str("unfinished comment"),
                terminal => write!(out, "unfinished {}", bare(G::terminal(terminal).name())),
            },
            _ if expected.ids().next().is_none() => {
                out.write_str(if self.found().is_some() { "unexpected " } else { "" })?;
                self.write_found(out)
            }
            _ => {
                let mut rest = CharacterCounter("expected , found ".len());
                self.write_found(&mut rest)?;
                self.write_remedy(&mut rest)?;
                out.write_str("expected ")?;
                write_expected(out, expected, MESSAGE_WIDTH.saturating_sub(rest.0))?;
                out.write_str(", found ")?;
                self.write_found(out)
            }
        }
    }

    /// Writes the terminal that was found, or what is known of the invalid token.
    fn write_found(&self, out: &mut dyn Write) -> fmt::Result {
        #[cfg(feature = "alloc")]
        if let Some(text) = self.remedy.as_ref().and_then(|it| it.found.as_ref()) {
            return out.write_str(text);
        }
        match (self.facts.found.map(|it| it.id()), self.facts.detail) {
            (Some(found), _) if G::phrase_tables().is_hidden(found) => {
                out.write_str("something else")
            }
            (Some(found), _) => write!(out, "{}", G::terminal(found)),
            (None, ErrorDetail::Invalid(InvalidText::Starts(bytes)))
                if let Some(first) = CharOrByte::first(&bytes, G::Input::IS_TEXT) =>
            {
                write!(out, "an invalid token starting with {first}")
            }
            (None, _) => out.write_str("an invalid token"),
        }
    }

    /// Writes what recovery did. Without recovery, if a closer or the end of the input comes too
    /// soon, it names the closer that an opener on an earlier line still needs.
    fn write_remedy(&self, out: &mut dyn Write) -> fmt::Result {
        #[cfg(feature = "alloc")]
        if let Some(remedy) = &self.remedy {
            // An unclosed comment has swallowed the rest of the input, which may well hold the
            // tokens that recovery inserted. So they are not called missing.
            let is_comment = match self.facts.detail {
                ErrorDetail::Invalid(InvalidText::Unfinished(it)) => it.id() == TerminalId::END,
                other => matches!(other, ErrorDetail::Invalid(InvalidText::OpenMode(_))),
            };
            // The fault has told of the invalid token already.
            let first = usize::from(remedy.begins_with_invalid_token());
            if is_comment || first == remedy.clauses.len() {
                return Ok(());
            }
            out.write_str(" (")?;
            remedy.describe::<G>(out, first, self.place())?;
            return out.write_str(")");
        }
        let is_closer =
            |terminal: &TerminalId| G::phrase_tables().class(*terminal) == Class::Closer;
        let ends_phrase =
            self.facts.found.is_some_and(|it| it.id() == TerminalId::END || is_closer(&it.id()));
        if let Some(opener) = self.opener.filter(|_| ends_phrase)
            && let Some(at) = opener.location()
            && self.facts.location.is_some_and(|it| at.line < it.line)
            && let Some(closer) = self.expected.without_hidden().ids().find(is_closer)
        {
            write!(
                out,
                " (needs {} to close {} at {at})",
                G::terminal(closer),
                G::terminal(opener.terminal())
            )?;
        }
        Ok(())
    }
}

/// Where a person would type the tokens that the repair of `error` inserts `at` this offset.
#[cfg(feature = "alloc")]
pub fn typed_at<G: Grammar>(error: &ParseError<G>, at: usize) -> usize {
    let mut clauses = error.remedy.iter().flat_map(|it| &it.clauses);
    let own = clauses.find(|it| matches!(&it.claim, Claim::Missing(it) if it.inserted_at == at));
    own.map_or(at, |it| it.span.start)
}

/// Each thing that the repair of `error` has found wrong, with its place. A message tells only the first few.
#[cfg(feature = "alloc")]
pub fn claims<G: Grammar>(
    error: &ParseError<G>,
) -> impl Iterator<Item = (core::ops::Range<usize>, impl Display)> {
    let remedy = error.remedy.iter().filter(|it| it.tells_cause());
    remedy.flat_map(|it| &it.clauses).map(|it| (it.span.range(), it))
}

impl<G: Grammar<Error: Display>> Display for ParseError<G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.facts.location {
            Some(location) => write!(formatter, "{location}: ")?,
            None => write!(formatter, "at byte {}: ", self.facts.span.start)?,
        }
        write!(formatter, "{}", self.message())
    }
}

impl<G: Grammar<Error: fmt::Debug + Display>> core::error::Error for ParseError<G> {}
