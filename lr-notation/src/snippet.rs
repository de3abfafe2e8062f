//! Draws a message on the text that it is about, however long the lines are.

use annotate_snippets::{AnnotationKind, Group, Origin, Snippet};
use std::ops::Range;

pub use annotate_snippets::{Level, Renderer};

/// Where a character stands.
#[derive(Clone, Copy)]
pub struct Position {
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
}

/// How much of a place is shown.
#[derive(Clone, Copy)]
pub enum Extent {
    /// All of it, with context after its end.
    Whole,
    /// As much of its first line as the context after its start holds.
    Start,
}

/// A place in a text, and how to show it.
pub struct Excerpt<'a> {
    /// The file's name.
    pub name: &'a str,
    /// The file's whole text.
    pub text: &'a str,
    /// The bytes to mark.
    pub place: Range<usize>,
    /// Where they start.
    pub position: Position,
    /// The most characters that are shown on each side.
    pub context: usize,
    /// How much of the place is shown.
    pub extent: Extent,
}

/// The message `title`, over the `excerpt` if there is one.
pub fn draw(
    renderer: &Renderer,
    level: Level<'_>,
    title: &str,
    excerpt: Option<Excerpt<'_>>,
) -> String {
    let group = Group::with_title(level.primary_title(title));
    renderer.render(&[match excerpt {
        Some(excerpt) => excerpt.add_to(group),
        None => group,
    }])
}

impl<'a> Excerpt<'a> {
    fn add_to(&self, group: Group<'a>) -> Group<'a> {
        let (Range { start, end }, Position { line, column }) = (self.place.clone(), self.position);
        let last = match self.extent {
            Extent::Whole => end,
            Extent::Start => start,
        };
        let from = start - self.context_length(self.text[..start].chars().rev());
        let to = last + self.context_length(self.text[last..].chars());
        let marked = AnnotationKind::Primary.span(start - from..end.min(to) - from);
        let shown = with_line_feeds(&self.text[from..to]);
        let snippet = Snippet::source(shown).line_start(line).annotation(marked);
        // A snippet counts the column itself, which it cannot do on part of a line.
        match column <= self.context {
            true => group.element(snippet.path(self.name)),
            false => group
                .element(Origin::path(self.name).line(line).char_column(column))
                .element(snippet),
        }
    }

    /// The bytes of context that `characters` give before their line ends.
    fn context_length(&self, characters: impl Iterator<Item = char>) -> usize {
        let in_line = characters.take_while(|&it| it != '\n' && it != '\r');
        in_line.take(self.context).map(char::len_utf8).sum()
    }
}

/// `text` with `\n` for each lone `\r`, which the renderer does not take for a line end.
fn with_line_feeds(text: &str) -> String {
    let lines: Vec<String> = text.split("\r\n").map(|it| it.replace('\r', "\n")).collect();
    lines.join("\r\n")
}
