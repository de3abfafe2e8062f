//! A tree, and its nodes.

use crate::engine::token::Span;
use crate::grammar::input::{Input, text_of};
use crate::grammar::terminal::Terminal;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

/// A concrete syntax tree. Its leaves, in order, are the input byte for byte.
///
/// The nodes lie in one flat list, so nothing about a tree recurses, however deep it is. Sugar and
/// `#[inline]` rules leave no node. It displays as an indented outline.
pub struct Tree<'input, I: Input + ?Sized = str> {
    pub(super) input: &'input I,
    /// In preorder.
    pub(super) entries: Vec<Entry>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Entry {
    pub kind: NodeKind,
    pub span: Span,
    pub depth: usize,
    /// The index after its last descendant.
    pub end: usize,
}

/// What a [`Node`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A rule, by its name in the grammar.
    Rule(&'static str),
    /// A token.
    Token(Terminal),
    /// One match of a `skip`, or a byte-order mark.
    Skipped,
    /// A token that recovery inserted. It has no text.
    Missing(Terminal),
    /// Text that recovery passed over.
    Error,
}

impl<'input, I: Input + ?Sized> Tree<'input, I> {
    /// The node of the entry rule. It covers the whole input.
    pub fn root(&self) -> Node<'_, 'input, I> {
        Node { tree: self, index: 0 }
    }

    /// All nodes, each before its children.
    pub fn nodes(
        &self,
    ) -> impl DoubleEndedIterator<Item = Node<'_, 'input, I>> + ExactSizeIterator + Clone {
        (0..self.entries.len()).map(|index| Node { tree: self, index })
    }

    /// The nodes that hold text and not other nodes, in the order of the input.
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, 'input, I>> + Clone {
        self.nodes().filter(Node::is_leaf)
    }
}

impl<I: Input + ?Sized> Clone for Tree<'_, I> {
    fn clone(&self) -> Self {
        Self { input: self.input, entries: self.entries.clone() }
    }
}

impl<I: Input + ?Sized> PartialEq for Tree<'_, I> {
    fn eq(&self, other: &Self) -> bool {
        self.input == other.input && self.entries == other.entries
    }
}

impl<I: Input + ?Sized> Eq for Tree<'_, I> {}

/// Indents no further than this, so that the text stays in proportion to the tree.
const DEEPEST_INDENT: usize = 40;

impl<I: Input + ?Sized> fmt::Display for Tree<'_, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for node in self.nodes() {
            write!(formatter, "{:1$}", "", 2 * node.depth().min(DEEPEST_INDENT))?;
            if node.depth() > DEEPEST_INDENT {
                write!(formatter, "[{}] ", node.depth())?;
            }
            writeln!(formatter, "{node:?}")?;
        }
        Ok(())
    }
}

impl<I: Input + ?Sized> fmt::Debug for Tree<'_, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// A node of a [`Tree`].
pub struct Node<'tree, 'input, I: Input + ?Sized = str> {
    tree: &'tree Tree<'input, I>,
    index: usize,
}

impl<'tree, 'input, I: Input + ?Sized> Node<'tree, 'input, I> {
    /// What it stands for.
    pub fn kind(&self) -> NodeKind {
        self.entry().kind
    }

    /// Its place, in bytes. Skipped text before and after a rule belongs to a node further up.
    pub fn span(&self) -> Range<usize> {
        self.entry().span.range()
    }

    /// The input in its span.
    pub fn text(&self) -> &'input I {
        text_of(self.tree.input, self.entry().span)
    }

    /// The number of nodes above it.
    pub fn depth(&self) -> usize {
        self.entry().depth
    }

    /// The nodes right below it, in the order of the input.
    pub fn children(&self) -> impl Iterator<Item = Self> + Clone + use<'tree, 'input, I> {
        let (tree, end) = (self.tree, self.entry().end);
        let at = move |index: usize| (index < end).then_some(Node { tree, index });
        core::iter::successors(at(self.index + 1), move |child| at(child.entry().end))
    }

    fn is_leaf(&self) -> bool {
        self.index > 0 && !matches!(self.kind(), NodeKind::Rule(_))
    }

    fn entry(&self) -> &'tree Entry {
        &self.tree.entries[self.index]
    }
}

impl<I: Input + ?Sized> Clone for Node<'_, '_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Input + ?Sized> Copy for Node<'_, '_, I> {}

/// The node's line in its tree's outline.
impl<I: Input + ?Sized> fmt::Debug for Node<'_, '_, I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            NodeKind::Rule(name) => formatter.write_str(name),
            NodeKind::Token(terminal) => write!(formatter, "{terminal}"),
            NodeKind::Skipped => formatter.write_str("(skipped)"),
            NodeKind::Missing(terminal) => write!(formatter, "(missing {terminal})"),
            NodeKind::Error => formatter.write_str("(error)"),
        }?;
        write!(formatter, " {:?}", self.span())?;
        match self.text() {
            _ if !self.is_leaf() || self.span().is_empty() => Ok(()),
            text if I::IS_TEXT => write!(formatter, " {text:?}"),
            bytes => write!(formatter, " b\"{}\"", bytes.as_ref().escape_ascii()),
        }
    }
}
