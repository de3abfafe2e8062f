//! Turns the repair of an error into edits of the text.
//!
//! A repair speaks of tokens. Edits must also keep those apart, and should look typed: `a b` with a
//! missing `=` becomes `a = b`, and a token that replaces another takes its place.

use crate::diagnostic::{Edit, Fix};
use crate::leaves::{TextGrammar, is_keyword, is_punctuation, is_word_character};
use lr_runtime::__editor::{literal, typed_at};
use lr_runtime::{ParseError, Repair};
use std::ops::Range;

/// A title quotes at most this many characters of the text.
const LONGEST_QUOTE: usize = 30;

/// Insertions and deletions with only white space between them.
struct Change {
    /// From the first deleted token to the last, or else the place of the insertion.
    span: Range<usize>,
    inserted: Vec<&'static str>,
}

/// There is none if a repair gives text up, or inserts a token whose text nobody knows.
pub fn quick_fix<G: TextGrammar>(text: &str, error: &ParseError<G>) -> Option<Fix> {
    let mut changes: Vec<Change> = Vec::new();
    for repair in error.repairs() {
        let (span, inserted) = match repair {
            Repair::Insert { terminal, at, .. } => {
                let at = typed_at(error, *at);
                (at..at, Some(literal::<G>(*terminal)?))
            }
            Repair::Delete { span, .. } if !span.is_empty() => (span.clone(), None),
            _ => return None,
        };
        let adjoins = |it: &&mut Change| {
            text.get(it.span.end..span.start).is_none_or(|it| it.trim().is_empty())
        };
        match changes.last_mut().filter(adjoins) {
            None => changes.push(Change { span, inserted: Vec::from_iter(inserted) }),
            Some(last) if inserted.is_some() => last.inserted.extend(inserted),
            Some(last) if last.span.is_empty() => last.span = span,
            Some(last) => last.span.end = span.end,
        }
    }
    let titles: Vec<_> = changes.iter().map(|it| it.title(text)).collect();
    let edits: Vec<_> = changes.iter().map(|it| it.edit(text)).collect();
    (!edits.is_empty()).then(|| Fix { title: titles.join(", and "), edits })
}

impl Change {
    fn title(&self, text: &str) -> String {
        let quote = |text: &str| match text.char_indices().nth(LONGEST_QUOTE) {
            Some((end, _)) => format!("{:?}…", &text[..end]),
            None => format!("{text:?}"),
        };
        match (&text[self.span.clone()], &*self.inserted.join(" ")) {
            ("", inserted) => format!("insert {}", quote(inserted)),
            (deleted, "") => format!("delete {}", quote(deleted)),
            (deleted, inserted) => format!("replace {} with {}", quote(deleted), quote(inserted)),
        }
    }

    fn edit(&self, text: &str) -> Edit {
        let mut span = self.span.clone();
        // An opener stands right before what it opens.
        if span.is_empty() && matches!(self.inserted[..], ["(" | "["]) {
            let at = text.len() - text[span.end..].trim_start_matches(' ').len();
            span = at..at;
        }
        let (before, after) =
            (text[..span.start].chars().next_back(), text[span.end..].chars().next());
        let (mut new, mut last) = (String::new(), before);
        for literal in &self.inserted {
            // An operator gets a space before it if it has one after it.
            let is_spaced = !is_punctuation(literal) && (is_keyword(literal) || after == Some(' '));
            let follows_text = last.is_some_and(|it| !it.is_whitespace() && !"([{".contains(it));
            if would_join(last, literal.chars().next()) || is_spaced && follows_text {
                new.push(' ');
            }
            new.push_str(literal);
            last = literal.chars().next_back();
        }
        let wants_space = self.inserted.last().is_some_and(|it| is_keyword(it))
            && after.is_some_and(|it| "\"'{".contains(it));
        if would_join(last, after) || wants_space {
            new.push(' ');
        } else if new.is_empty() && before == Some(' ') && after == Some(' ') {
            span.end += 1;
        }
        Edit { span, text: new }
    }
}

/// Whether two characters, side by side, could be read as one token.
fn would_join(left: Option<char>, right: Option<char>) -> bool {
    let is_mark =
        |it: char| !is_word_character(it) && !it.is_whitespace() && !"()[]{},;\"'".contains(it);
    left.zip(right).is_some_and(|(left, right)| {
        is_word_character(left) && is_word_character(right) || is_mark(left) && is_mark(right)
    })
}
