//! Errors and warnings, drawn on the text that they are about.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use lr_syntax::diagnostic::{Diagnostic, Severity};
use serde_json::{Value, json};
use std::ops::Range;

/// The characters that are shown on each side of a place in a long line, and the most of a place.
const CONTEXT: usize = 120;

/// A text, with `\n` at the end of every line.
pub struct File {
    pub name: String,
    pub text: String,
    line_starts: Vec<usize>,
}

impl File {
    /// A grammar's file. Its line ends are made all alike.
    pub fn new(name: String, text: &str) -> Self {
        Self::verbatim(name, text.replace("\r\n", "\n").replace('\r', "\n"))
    }

    /// An input's file, whose offsets must stay as they are.
    pub fn verbatim(name: String, text: String) -> Self {
        let line_starts =
            [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { name, text, line_starts }
    }

    /// The line of `offset`, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The line and the column of `offset`, from 1.
    pub fn locate(&self, offset: usize) -> (usize, usize) {
        let line = self.line(offset);
        (
            line,
            self.text[self.line_starts[line - 1]..self.text.floor_char_boundary(offset)]
                .chars()
                .count()
                + 1,
        )
    }
}

#[derive(Clone)]
pub struct Message {
    pub severity: Severity,
    pub place: Option<Range<usize>>,
    pub text: String,
    /// Further lines: drawings, notes and help.
    pub detail: String,
}

impl Message {
    pub fn error(place: impl Into<Option<Range<usize>>>, text: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            place: place.into(),
            text: text.into(),
            detail: String::new(),
        }
    }

    pub fn warning(place: impl Into<Option<Range<usize>>>, text: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(place, text) }
    }

    pub fn help(self, help: impl std::fmt::Display) -> Self {
        Self { detail: format!("help: {help}"), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message in colour, which the output removes unless it is a terminal.
    pub fn render(&self, file: Option<&File>) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.text));
        if let Some((file, place)) = file.zip(self.place.clone()) {
            let text = &file.text;
            let start = text.floor_char_boundary(place.start);
            let end = text.floor_char_boundary(place.end.clamp(start, start + 4 * CONTEXT));
            let (line, column) = file.locate(start);
            let width = |characters: &mut dyn Iterator<Item = char>| -> usize {
                characters
                    .take_while(|&it| it != '\n' && it != '\r')
                    .take(CONTEXT)
                    .map(char::len_utf8)
                    .sum()
            };
            let shown = start - width(&mut text[..start].chars().rev())
                ..end + width(&mut text[end..].chars());
            let marked = AnnotationKind::Primary.span(start - shown.start..end - shown.start);
            let snippet = Snippet::source(&text[shown]).line_start(line).annotation(marked);
            // A snippet counts the column itself, which it cannot do on part of a line.
            group = match column <= CONTEXT {
                true => group.element(snippet.path(&file.name)),
                false => group
                    .element(Origin::path(&file.name).line(line).char_column(column))
                    .element(snippet),
            };
        }
        let mut rendered = Renderer::styled().render(&[group]) + "\n";
        for line in self.detail.lines() {
            rendered += lr_core::text::printable(&format!("   {line}")).trim_end();
            rendered.push('\n');
        }
        rendered
    }

    pub fn json(&self, file: &File) -> Value {
        let (line, column) = self.place.as_ref().map(|place| file.locate(place.start)).unzip();
        let severity = if self.is_error() { "error" } else { "warning" };
        json!({"severity": severity, "line": line, "column": column, "message": self.text, "detail": self.detail.trim_start_matches('\n')})
    }
}

impl From<Diagnostic> for Message {
    fn from(Diagnostic { severity, place, message, detail }: Diagnostic) -> Self {
        Self { severity, place: Some(range(place)), text: message, detail }
    }
}

/// The bytes of `place` in a Rust file.
pub fn range(place: lr_syntax::diagnostic::Place) -> Range<usize> {
    place.first.byte_range().start..place.last.byte_range().end
}
