//! The tokens and comments of a document, and what their text says of them.

use lr_runtime::__private::HasLexer;
use lr_runtime::{Document, Grammar, Node, NodeKind, Terminal};
use std::fmt::Display;
use std::ops::Range;

pub const LINE_ENDS: [char; 2] = ['\n', '\r'];
pub const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// A grammar that can be served: one with a lexer of its own, for text and not `#[bytes]`, whose
/// `type Error` can be displayed. Every such grammar has this trait.
pub trait TextGrammar: Grammar<Input = str, Error: Display> + HasLexer {}

impl<G: Grammar<Input = str, Error: Display> + HasLexer> TextGrammar for G {}

/// A token or a comment.
pub struct Leaf {
    pub span: Range<usize>,
    /// A comment has none.
    pub terminal: Option<Terminal>,
    /// Whether recovery passed over it, so that it is in no rule.
    pub is_stray: bool,
}

/// The tokens that have text, and the comments, in order.
pub fn leaves<G: TextGrammar>(document: &Document<G>) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    // By depth: whether the node there, above the current one, is an error.
    let mut are_errors = Vec::new();
    for node in document.root().descendants() {
        are_errors.truncate(node.depth());
        let is_stray = are_errors.last() == Some(&true);
        are_errors.push(node.kind() == NodeKind::Error);
        let span = node.span();
        match node.kind() {
            _ if span.is_empty() => {}
            NodeKind::Token(it) => leaves.push(Leaf { span, terminal: Some(it), is_stray }),
            NodeKind::Skipped => {
                leaves.extend(comment(node).map(|span| Leaf { span, terminal: None, is_stray }))
            }
            NodeKind::Error if node.children().next().is_none() => {
                let tokens = G::tokens(node.text()).flatten().filter(|it| !it.span().is_empty());
                leaves.extend(tokens.map(|it| Leaf {
                    span: span.start + it.span().start..span.start + it.span().end,
                    terminal: Some(it.terminal()),
                    is_stray: true,
                }));
            }
            _ => {}
        }
    }
    leaves
}

/// The place of `leaf` without the white space around it, if it is skipped text and more than that.
pub fn comment(leaf: Node<'_, '_>) -> Option<Range<usize>> {
    if leaf.kind() != NodeKind::Skipped {
        return None;
    }
    let rest =
        leaf.text().trim_start_matches(|it: char| it.is_whitespace() || it == BYTE_ORDER_MARK);
    let start = leaf.span().end - rest.len();
    (!rest.is_empty()).then(|| start..start + rest.trim_end().len())
}

/// Whether only white space stands before `offset` on its line.
pub fn starts_line(text: &str, offset: usize) -> bool {
    let is_blank =
        |it: char| (it.is_whitespace() || it == BYTE_ORDER_MARK) && !LINE_ENDS.contains(&it);
    text[..offset].chars().rev().find(|&it| !is_blank(it)).is_none_or(|it| LINE_ENDS.contains(&it))
}

/// Whether `gap` is white space that leads to the very next line.
pub fn is_one_line_end(gap: &str) -> bool {
    gap.trim().is_empty() && gap.matches(LINE_ENDS).count() - gap.matches("\r\n").count() == 1
}

pub fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether a literal with this `text` is a keyword.
pub fn is_keyword(text: &str) -> bool {
    text.contains(char::is_alphabetic)
}

/// Whether a literal with this `text` is a bracket or a separator.
pub fn is_punctuation(text: &str) -> bool {
    text.contains(['(', ')', '[', ']', '{', '}']) || matches!(text.trim(), "," | ";" | ":" | "")
}
