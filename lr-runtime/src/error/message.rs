//! An error in words.

use super::listing::write_expected;
use super::parse_error::{Detail, ErrorKind, Invalid, ParseError};
use super::render::{Label, render};
use crate::generated::phrases::Class;
use crate::generated::terminal::bare;
use crate::grammar::traits::Grammar;
use crate::input::Sealed;
use crate::locate::CharOrByte;
use core::fmt::{self, Display, Write};
use lr_driver::TerminalId;

/// The characters that a message aims to stay within, so that it fits a line with its place.
const LINE: usize = 108;

/// Counts the characters that are written to it.
#[derive(Default)]
struct Counter(usize);

impl Write for Counter {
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
            self.write_fault(out)?;
            self.write_remedy(out)
        })
    }

    /// The message, then the line of `input` with carets under the fault. The unclosed opener and
    /// the repair follow as further labels.
    pub fn render<'a>(&'a self, input: &'a G::Input) -> impl Display + 'a {
        fmt::from_fn(move |out| {
            let mut lines =
                render(out, &self.message(), input.as_ref(), G::Input::IS_TEXT, self.span())?;
            self.each_label(&mut |label| lines.add(out, label))
        })
    }

    /// Calls `show` with each place of note besides that of the error.
    pub(super) fn each_label(&self, show: &mut dyn FnMut(Label<'_>) -> fmt::Result) -> fmt::Result {
        // Beside a fault of the lexer, it would be taken for the start of that token.
        let mut opener = self.opener.filter(|_| self.kind() != ErrorKind::InvalidToken);
        #[cfg(feature = "alloc")]
        for clause in self.remedy.iter().flat_map(|it| &it.clauses).take(3) {
            show(Label { span: clause.span.range(), text: &clause.label() })?;
            if let super::remedy::Claim::Missing(_, Some(closed)) = clause.claim {
                opener = Some(closed);
            }
        }
        opener.take().map_or(Ok(()), |it| show(Label { span: it.span(), text: &"opened here" }))
    }

    fn write_fault(&self, out: &mut dyn Write) -> fmt::Result {
        match (&self.action, self.kind(), self.facts.detail) {
            (Some(error), ..) => write!(out, "{error}"),
            (_, ErrorKind::TooDeep, _) => out.write_str("the input is nested too deeply"),
            (_, ErrorKind::TooAmbiguous, _) => {
                out.write_str("the input has too many readings to follow")
            }
            (.., Detail::Message(message)) => out.write_str(message),
            (.., Detail::Invalid(Invalid::OpenMode(mode))) => {
                let name = G::mode_names().get(mode as usize).unwrap_or(&"text");
                write!(out, "unfinished {name}: the input ends inside it")
            }
            (.., Detail::Invalid(Invalid::Unfinished(TerminalId::END))) => {
                out.write_str("unfinished comment")
            }
            (.., Detail::Invalid(Invalid::Unfinished(terminal))) => {
                write!(out, "unfinished {}", bare(G::terminal(terminal).name()))
            }
            _ if self.expected().next().is_none() => {
                out.write_str(if self.found().is_some() { "unexpected " } else { "" })?;
                self.write_found(out)
            }
            _ => {
                let mut rest = Counter("expected , found ".len());
                self.write_found(&mut rest)?;
                self.write_remedy(&mut rest)?;
                out.write_str("expected ")?;
                write_expected(out, self.expected, LINE.saturating_sub(rest.0))?;
                out.write_str(", found ")?;
                self.write_found(out)
            }
        }
    }

    fn write_found(&self, out: &mut dyn Write) -> fmt::Result {
        match (self.found(), self.facts.detail) {
            (Some(found), _) => write!(out, "{found}"),
            (None, Detail::Invalid(Invalid::Starts(bytes)))
                if let Some(unit) = CharOrByte::first(&bytes, G::Input::IS_TEXT) =>
            {
                write!(out, "an invalid token starting with {unit}")
            }
            (None, _) => out.write_str("an invalid token"),
        }
    }

    /// What recovery did, or else the opener of a phrase that something ends too soon.
    fn write_remedy(&self, out: &mut dyn Write) -> fmt::Result {
        #[cfg(feature = "alloc")]
        if let Some(remedy) = &self.remedy {
            // What a comment has swallowed is not missing.
            if matches!(self.facts.detail, Detail::Invalid(Invalid::OpenMode(_))) {
                return Ok(());
            }
            return remedy.describe::<G>(out, self.facts.location);
        }
        let is_closer =
            |terminal: &TerminalId| G::phrase_tables().class(*terminal) == Class::Closer;
        let ends =
            self.facts.found.is_some_and(|it| it.id() == TerminalId::END || is_closer(&it.id()));
        if let Some(opener) = self.opener.filter(|_| ends)
            && let Some(at) = opener.before(self.facts.location)
            && let Some(closer) = self.expected.ids().find(is_closer)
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
