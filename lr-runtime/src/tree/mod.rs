//! Lossless concrete syntax trees.

mod build;

use crate::engine::Span;
use crate::error::ParseError;
use crate::grammar::{Actions, HasLexer, Input, text_of};
use crate::parser::Parser;
use crate::recover::{Recovered, TextSource, recover};
use crate::terminal::Terminal;
use crate::text::recognise;
use alloc::vec::Vec;
use build::Builder;
use core::fmt;
use core::ops::Range;

impl<'input, G: HasLexer, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// The concrete syntax tree of `input`. No action runs.
    ///
    /// # Errors
    ///
    /// The first fault in the input.
    pub fn tree(self, input: &'input G::Input) -> Result<Tree<'input, G::Input>, ParseError<G>> {
        let (mut builder, mut skipped) = (Builder::<G>::default(), Vec::new());
        recognise((self.entry, self.limit), input, &mut builder, |span| skipped.push(span))?;
        Ok(builder.finish(input, &skipped, None))
    }

    /// As [`tree`](Self::tree), going on after errors as [`recover`](Self::recover) does.
    ///
    /// There is always a tree, and its leaves are always the whole input. If recovery gave up,
    /// the root is a [`NodeKind::Error`].
    pub fn recover_tree(self, input: &'input G::Input) -> Recovered<G, Tree<'input, G::Input>> {
        let (mut builder, mut skipped) = (Builder::<G>::default(), Vec::<Span>::new());
        // Recovery looks ahead, so it can come upon skipped text more than once.
        let note = |span: Span| {
            if skipped.last().is_none_or(|last| last.end <= span.start) {
                skipped.push(span);
            }
        };
        let source = TextSource::<G, _, _>::new(input, self.limit, |_| (), note);
        let (stopped_at, errors) =
            recover((self.entry, self.limit), source, &mut builder, |never| match never {});
        Recovered { value: Some(builder.finish(input, &skipped, stopped_at)), errors }
    }
}

/// A concrete syntax tree. Its leaves, in order, are the input byte for byte.
///
/// The nodes lie in one flat list, so nothing about a tree recurses, however deep it is. Sugar and
/// `#[inline]` rules leave no node. It displays as an indented outline.
pub struct Tree<'input, I: Input + ?Sized = str> {
    input: &'input I,
    /// In preorder.
    entries: Vec<Entry>,
}

#[derive(Clone, PartialEq, Eq)]
struct Entry {
    kind: NodeKind,
    span: Span,
    depth: usize,
    /// The index after its last descendant.
    end: usize,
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
