//! What an editor can fold: the text between an opener and its closer, and a run of comments.

use crate::leaves::{TextGrammar, comment, is_one_line_end, starts_line};
use lr_runtime::__editor::pairs;
use lr_runtime::{Document, Node, NodeKind, Terminal};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// From an opener to the start of its closer, or from the first comment to the end of the last.
pub struct Fold {
    pub span: Range<usize>,
    pub is_comment: bool,
}

/// In the order of their starts. Some may lie within a line.
pub fn folds<G: TextGrammar>(document: &Document<G>) -> Vec<Fold> {
    let (text, pairs) = (document.text(), Pairs::of::<G>());
    let mut folds = Vec::new();
    let mut runs: Vec<Range<usize>> = Vec::new();
    for node in document.root().descendants() {
        if let NodeKind::Rule(_) = node.kind() {
            folds.extend(
                pairs.among_children(node).into_iter().map(|span| Fold { span, is_comment: false }),
            );
        } else if let Some(span) = comment(node) {
            match runs.last_mut() {
                Some(run)
                    if starts_line(text, run.start)
                        && is_one_line_end(&text[run.end..span.start]) =>
                {
                    run.end = span.end
                }
                _ => runs.push(span),
            }
        }
    }
    folds.extend(runs.into_iter().map(|span| Fold { span, is_comment: true }));
    folds.sort_by_key(|it| it.span.start);
    folds
}

#[derive(Default)]
struct Pairs {
    /// By opener.
    closers: HashMap<Terminal, HashSet<Terminal>>,
    /// The closers that can end a rule whose opener stands before it, as `end` does a function's body.
    lone_closers: HashSet<Terminal>,
}

impl Pairs {
    fn of<G: TextGrammar>() -> Self {
        let mut all = Self::default();
        for (opener, closer) in pairs::<G>() {
            match opener {
                Some(opener) => all.closers.entry(opener).or_default().insert(closer),
                None => all.lone_closers.insert(closer),
            };
        }
        all
    }

    fn among_children(&self, rule: Node<'_, '_>) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        // By closer: where the openers start that wait for it.
        let mut waiting = HashMap::<Terminal, Vec<usize>>::new();
        for child in rule.children() {
            let NodeKind::Token(terminal) = child.kind() else { continue };
            let start = child.span().start;
            if let Some(opener) = waiting.get_mut(&terminal).and_then(Vec::pop) {
                spans.push(opener..start);
            } else if let Some(closers) = self.closers.get(&terminal) {
                closers.iter().for_each(|&it| waiting.entry(it).or_default().push(start));
            } else if self.lone_closers.contains(&terminal) {
                spans.push(rule.span().start..start);
            }
        }
        spans
    }
}
