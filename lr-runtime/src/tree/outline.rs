//! A tree as text: a line for each node, indented by its depth.
//!
//! The plain outline has every leaf and every offset. The labelled one has neither offsets nor skipped
//! text, so it stays the same when only the layout of the input changes.

use super::kind::NodeKind;
use super::node::{Node, bindings, label};
use super::whole::Tree;
use crate::input::Input;
use core::fmt::{self, Debug, Display, Formatter};

/// An outline is indented no further than this, so that it stays in proportion to the tree.
const DEEPEST_INDENT: usize = 40;

impl<'tree, 'input, I: Input + ?Sized> Node<'tree, 'input, I> {
    /// An outline of this node to compare in tests, without offsets or skipped text. Under `#[nodes]`
    /// or `#[ast]` it has the bindings and the labels.
    ///
    /// ```
    /// lr_macro::grammar! {
    ///     #[nodes(nodes)]
    ///     grammar Lisp;
    ///     skip " ";
    ///     token NAME = r"[a-z]+";
    ///     pub rule form { #[node(Atom)] NAME, #[node(List)] "(" items:form* ")" }
    /// }
    ///
    /// let outline = Lisp::form().tree("( a )").unwrap().root().labelled().to_string();
    /// assert_eq!(outline, r#"form (List)
    ///   "("
    ///   items: form (Atom)
    ///     NAME "a"
    ///   ")"
    /// "#);
    /// ```
    pub fn labelled(&self) -> impl Display + use<'tree, 'input, I> {
        let top = *self;
        fmt::from_fn(move |out| {
            for node in top.descendants().filter(|it| it.kind() != NodeKind::Skipped) {
                indent(node.depth() - top.depth(), out)?;
                if node != top && !bindings(node).is_empty() {
                    write!(out, "{}: ", bindings(node))?;
                }
                write_kind(node, out)?;
                if let Some(label) = label(node) {
                    write!(out, " ({label})")?;
                }
                if !is_named_by_text(node) {
                    write_text(node, out)?;
                }
                writeln!(out)?;
            }
            Ok(())
        })
    }
}

impl<I: Input + ?Sized> Tree<'_, I> {
    /// The [labelled outline](Node::labelled) of its root.
    pub fn labelled(&self) -> impl Display {
        self.root().labelled()
    }
}

/// The node's line in its tree's outline.
impl<I: Input + ?Sized> Debug for Node<'_, '_, I> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write_kind(*self, out)?;
        write!(out, " {:?}", self.span())?;
        write_text(*self, out)
    }
}

impl<I: Input + ?Sized> Display for Tree<'_, I> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for node in self.nodes() {
            indent(node.depth(), out)?;
            writeln!(out, "{node:?}")?;
        }
        Ok(())
    }
}

impl<I: Input + ?Sized> Debug for Tree<'_, I> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, out)
    }
}

fn indent(depth: usize, out: &mut Formatter<'_>) -> fmt::Result {
    write!(out, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
    if depth > DEEPEST_INDENT { write!(out, "[{depth}] ") } else { Ok(()) }
}

fn write_kind<I: Input + ?Sized>(node: Node<'_, '_, I>, out: &mut Formatter<'_>) -> fmt::Result {
    match node.kind() {
        NodeKind::Rule(name) => out.write_str(name),
        NodeKind::Token(terminal) => write!(out, "{terminal}"),
        NodeKind::Skipped => out.write_str("(skipped)"),
        NodeKind::Missing(terminal) => write!(out, "(missing {terminal})"),
        NodeKind::Error => out.write_str("(error)"),
    }
}

/// Writes the text of a leaf that has some, after a space.
fn write_text<I: Input + ?Sized>(node: Node<'_, '_, I>, out: &mut Formatter<'_>) -> fmt::Result {
    match node.text() {
        _ if !node.is_leaf() || node.span().is_empty() => Ok(()),
        text if I::IS_TEXT => write!(out, " {text:?}"),
        bytes => write!(out, " b\"{}\"", bytes.as_ref().escape_ascii()),
    }
}

/// Whether the name of `node` is just its text in quotes.
fn is_named_by_text<I: Input + ?Sized>(node: Node<'_, '_, I>) -> bool {
    let NodeKind::Token(terminal) = node.kind() else { return false };
    let literal = terminal.name().strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    literal.is_some_and(|it| it.as_bytes() == node.text().as_ref())
}
