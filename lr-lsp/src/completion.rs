//! What could stand in place of the word that is being typed. The editor matches it with that word.
//!
//! The parser knows which keywords could. For names it takes an experiment: put one there in a copy of
//! the text, and see what the language makes of it. That is the *probe*.

use crate::kind::Kind;
use crate::language::{Completion, Language};
use crate::leaves::{LINE_ENDS, TextGrammar, comment, is_keyword, is_word_character};
use crate::names::Definition;
use crate::resolution::{Resolution, key, nearness};
use lr_runtime::__editor::literal;
use lr_runtime::{Document, NodeKind, Terminal};
use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

impl<G: TextGrammar> Language<G> {
    pub(crate) fn completions(
        &self,
        document: &Document<G>,
        resolution: &Resolution,
        offset: usize,
    ) -> Vec<Completion> {
        let Some(word) = word_at(document, resolution, offset) else { return Vec::new() };
        let expected: Vec<Terminal> = document.expected_at(word.start).collect();
        let mut all = Vec::new();

        let mut untried: HashSet<Terminal> = expected.iter().copied().collect();
        for definition in &resolution.definitions {
            if first_terminal(document, definition).is_some_and(|it| untried.remove(&it)) {
                all.extend(self.names_at(document.text(), word.clone(), &definition.name));
            }
        }
        for terminal in expected {
            let kind = self.classes.get(&terminal).copied().unwrap_or(Kind::Keyword);
            all.extend(
                literal::<G>(terminal)
                    .filter(|it| is_keyword(it))
                    .map(|it| Completion::new(kind, it)),
            );
        }
        all.extend(self.complete.iter().flat_map(|complete| complete(document, word.start)));

        let mut seen = HashSet::new();
        all.retain(|it| seen.insert(key(&it.label, self.ignores_case).into_owned()));
        all
    }

    /// The names that a reference could mean if `probe` stood in place of `word`, the nearest first.
    fn names_at(&self, text: &str, word: Range<usize>, probe: &str) -> Vec<Completion> {
        let copy = (self.open)([&text[..word.start], probe, &text[word.end..]].concat());
        let resolution = self.resolve(&copy);
        let probe = resolution.at(word.start).filter(|it| it.span.start == word.start);
        let Some(reference) = probe.and_then(|it| it.reference.as_ref()) else { return Vec::new() };
        let mut visible: Vec<_> = resolution.definitions.iter().enumerate().collect();
        visible.retain(|(_, it)| {
            it.visible.contains(&word.start)
                && it.depth <= reference.depth
                && reference.takes(it.kind)
        });
        visible.sort_by_key(|&(index, it)| {
            let (depth, from, index) = nearness(index, it);
            (Reverse((depth, from)), index)
        });
        visible.into_iter().map(|(_, it)| Completion::new(it.kind, &it.name)).collect()
    }
}

/// The kind of token that a defined name begins with.
fn first_terminal<G: TextGrammar>(
    document: &Document<G>,
    definition: &Definition,
) -> Option<Terminal> {
    match &definition.span {
        Some(span) => match document.root().leaf_at(span.start)?.kind() {
            NodeKind::Token(terminal) => Some(terminal),
            _ => None,
        },
        None => Some(G::tokens(&definition.name).next()?.ok()?.terminal()),
    }
}

/// The word around `offset`, which may be empty. There is none inside a comment or a string.
fn word_at<G: TextGrammar>(
    document: &Document<G>,
    resolution: &Resolution,
    offset: usize,
) -> Option<Range<usize>> {
    if let Some(name) = resolution.at(offset) {
        return Some(name.span.clone());
    }
    let text = document.text();
    let start = text[..offset].trim_end_matches(is_word_character).len();
    let end = text.len() - text[offset..].trim_start_matches(is_word_character).len();
    let Some(leaf) = offset.checked_sub(1).and_then(|it| document.root().leaf_at(it)) else {
        return Some(start..end);
    };
    let is_inside = match comment(leaf) {
        // One that goes to the end of its line would take what is typed there.
        Some(comment) if comment.end <= offset => {
            let rest = text[comment.end..].trim_start_matches([' ', '\t']);
            offset <= text.len() - rest.len() && (rest.is_empty() || rest.starts_with(LINE_ENDS))
        }
        Some(comment) => comment.start < offset,
        None => {
            matches!(leaf.kind(), NodeKind::Token(_))
                && leaf.span().start < start
                && offset < leaf.span().end
        }
    };
    (!is_inside).then_some(start..end)
}
