//! Errors and warnings, drawn on the text that they are about.

use crate::file::File;
use crate::snippet::{self, Excerpt, Extent, Level, Renderer};
use crate::sources;
use lr_syntax::diagnostic::{Diagnostic, Severity};
use std::ops::Range;

/// The characters that are shown on each side of a place in a long line, and the most of a place.
const CONTEXT: usize = 120;

/// An error or a warning.
#[derive(Clone)]
pub struct Message {
    /// Whether it is an error.
    pub severity: Severity,
    /// The bytes that it is about.
    pub place: Option<Range<usize>>,
    /// Its first line.
    pub text: String,
    /// Further lines: drawings, notes and help.
    pub detail: String,
}

impl Message {
    /// An error without detail.
    pub fn error(place: impl Into<Option<Range<usize>>>, text: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            place: place.into(),
            text: text.into(),
            detail: String::new(),
        }
    }

    /// A warning without detail.
    pub fn warning(place: impl Into<Option<Range<usize>>>, text: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, text) }
    }

    /// An error from one of the readers' own grammars.
    pub(crate) fn syntax<G: lr_runtime::Grammar<Error: std::fmt::Display>>(
        error: &lr_runtime::ParseError<G>,
    ) -> Self {
        Self::error(error.span(), error.message().to_string())
    }

    /// The same, with `help` as its detail.
    pub fn help(self, help: impl std::fmt::Display) -> Self {
        Self { detail: format!("help: {help}"), ..self }
    }

    /// Whether it is more than a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message in colour, which the output removes unless it is a terminal.
    pub fn render(&self, file: Option<&File>) -> String {
        match file.zip(self.place.as_ref()) {
            Some((file, place)) => sources::in_file(file, place.start, |file, start| {
                self.draw(Some((file, start..start + place.len())))
            }),
            None => self.draw(None),
        }
    }

    fn draw(&self, place: Option<(&File, Range<usize>)>) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let excerpt = place.map(|(file, place)| {
            let start = file.text.floor_char_boundary(place.start);
            let end = file.text.floor_char_boundary(place.end.clamp(start, start + 4 * CONTEXT));
            Excerpt {
                name: &file.name,
                text: &file.text,
                place: start..end,
                position: file.locate(start),
                context: CONTEXT,
                extent: Extent::Whole,
            }
        });
        let mut rendered = snippet::draw(&Renderer::styled(), level, &self.text, excerpt) + "\n";
        for line in self.detail.lines() {
            rendered += lr_core::text::printable(&format!("   {line}")).trim_end();
            rendered.push('\n');
        }
        rendered
    }
}

impl From<Diagnostic> for Message {
    fn from(Diagnostic { severity, place, message, detail }: Diagnostic) -> Self {
        Self { severity, place: Some(range(place)), text: message, detail }
    }
}

/// The bytes of `place` in a Rust file.
pub fn range(place: lr_syntax::diagnostic::Place) -> Range<usize> {
    sources::range(place.first, place.last)
}

/// The line and column of `span` in a Rust file, as `lr_syntax` asks for them.
pub const LOCATE: lr_syntax::diagnostic::Locate = |span| lr_syntax::diagnostic::Position {
    file: sources::name(span),
    line: sources::position(span).line,
    column: sources::position(span).column,
};
