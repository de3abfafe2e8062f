//! What a document says, faulty or not: its words, its variables and its faults.

use crate::ast::{Name, Span, Tree};
use crate::diagnostic::{Fault, Finding, MAX_DEPTH};
use crate::grammar::{Logical, nodes};
use crate::{names, syntax, words};
use lr_runtime::{Grammar, Node, NodeKind, Terminal};
use std::prelude::rust_2024::*;

/// The syntax errors after which recovery stops.
const MOST_ERRORS: usize = 100;

pub type Document = lr_runtime::Document<Logical>;

/// A token that is in the text.
pub struct Token<'a> {
    pub terminal: Terminal,
    pub text: &'a str,
    pub span: Span,
}

pub fn open(text: impl Into<String>) -> Document {
    Logical::program(&mut Tree::default()).max_depth(MAX_DEPTH).open(text)
}

/// The tokens in order, with those that recovery passed over: a rename must not miss them.
pub fn tokens(document: &Document) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    for node in document.root().descendants() {
        let (text, span) = (node.text(), node.span());
        match node.kind() {
            NodeKind::Token(terminal) => tokens.push(Token { terminal, text, span }),
            NodeKind::Error if node.children().next().is_none() => {
                tokens.extend(Logical::tokens(text).flatten().map(|it| Token {
                    terminal: it.terminal(),
                    text: it.text(),
                    span: span.start + it.span().start..span.start + it.span().end,
                }));
            }
            _ => {}
        }
    }
    tokens
}

/// The well-formed names after `VAR`.
fn declared(document: &Document) -> Vec<Name<'_>> {
    declarations(document).filter_map(name).collect()
}

/// What `logical check` finds, in the order of the text.
pub fn faults(document: &Document) -> Vec<Finding> {
    let (text, uses) = (document.text(), uses(document));
    let mut faults: Vec<_> = document.errors().iter().map(|it| syntax::finding(text, it)).collect();
    let stop = faults.get(MOST_ERRORS - 1).map(|last| last.span.clone());
    // A document runs no action, so no word has been judged yet.
    faults.extend(declarations(document).chain(uses.iter().copied()).filter_map(|node| {
        let fault = words::check(node.text()).err()?;
        let fault = Fault::Word { word: words::excerpt(node.text()), fault };
        Some(Finding { span: node.span(), fault })
    }));
    faults.extend(stop.map(|span| Finding { span, fault: Fault::Stopped }));

    let first = document.root().descendants().find_map(nodes::Statement::cast);
    let head = &text[..first.map_or(text.len(), |it| it.node().span().start)];
    let excused = syntax::lost_names(head, &faults);
    let uses: Vec<Name<'_>> = uses.into_iter().filter_map(name).collect();
    names::resolve(&declared(document), uses.iter(), &excused, &mut faults);
    faults.sort_by_key(|it| it.span.start);
    faults.dedup();
    faults
}

fn declarations(document: &Document) -> impl Iterator<Item = Node<'_, '_>> {
    let declaration = document.root().descendants().find_map(nodes::Declaration::cast);
    declaration.into_iter().flat_map(|it| it.names().items())
}

fn uses(document: &Document) -> Vec<Node<'_, '_>> {
    document.root().descendants().flat_map(used_by).collect()
}

/// The names that `node` uses itself, and not through the nodes below it.
pub fn used_by<'tree, 'input>(node: Node<'tree, 'input>) -> Vec<Node<'tree, 'input>> {
    match nodes::Statement::cast(node) {
        Some(nodes::Statement::Assign(assign)) => Vec::from([assign.target()]),
        Some(nodes::Statement::Transfer(transfer)) => transfer.names().items().collect(),
        Some(nodes::Statement::If(_)) => Vec::new(),
        None => Vec::from_iter(nodes::Expr::cast(node).and_then(nodes::Expr::name)),
    }
}

/// The name at a leaf, unless it is missing or malformed.
fn name<'a>(leaf: Node<'a, 'a>) -> Option<Name<'a>> {
    let text = words::check(leaf.text()).ok().filter(|it| !it.is_empty())?;
    Some(Name { text, span: leaf.span() })
}
