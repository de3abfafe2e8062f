//! The tree of a whole input, built at once.
//!
//! A [`Tree`] never changes, so its store has exactly one piece. Its nodes in preorder are simply that
//! piece's list.

use super::node::Node;
use super::store::{NodeAddress, NodeStore};
use crate::input::Input;

/// A concrete syntax tree. Its leaves, in order, are the input byte for byte.
///
/// The nodes lie in one flat list, so nothing about a tree recurses, however deep it is. Sugar and
/// `#[inline]` rules leave no node. It displays as an indented outline.
///
/// ```
/// lr_macro::grammar! {
///     grammar Lisp;
///     skip " ";
///     token ATOM = r"[a-z]+";
///     pub rule form { ATOM, "(" form* ")" }
/// }
///
/// let tree = Lisp::form().tree("(a b)").unwrap();
/// let leaves: Vec<_> = tree.leaves().map(|leaf| leaf.text()).collect();
/// assert_eq!(leaves, ["(", "a", " ", "b", ")"]);
///
/// let tree = Lisp::form().tree("a").unwrap();
/// assert_eq!(tree.to_string(), "form 0..1\n  ATOM 0..1 \"a\"\n");
/// ```
pub struct Tree<'input, I: Input + ?Sized = str> {
    pub(super) input: &'input I,
    pub(super) store: NodeStore,
}

impl<'input, I: Input + ?Sized> Tree<'input, I> {
    /// The node of the entry rule. It covers the whole input.
    pub fn root(&self) -> Node<'_, 'input, I> {
        Node::root(&self.store, self.input)
    }

    /// All nodes, each before its children.
    pub fn nodes(
        &self,
    ) -> impl DoubleEndedIterator<Item = Node<'_, 'input, I>> + ExactSizeIterator + Clone {
        (0..self.store.pieces[0].nodes.len())
            .map(|index| self.root().at(NodeAddress::new(0, index)))
    }

    /// The nodes that hold text and not other nodes, in the order of the input.
    pub fn leaves(&self) -> impl DoubleEndedIterator<Item = Node<'_, 'input, I>> + Clone {
        self.nodes().filter(Node::is_leaf)
    }
}

impl<I: Input + ?Sized> Clone for Tree<'_, I> {
    fn clone(&self) -> Self {
        Self { input: self.input, store: self.store.clone() }
    }
}

impl<I: Input + ?Sized> PartialEq for Tree<'_, I> {
    fn eq(&self, other: &Self) -> bool {
        let facts = |node: Node<'_, '_, I>| (node.kind(), node.span(), node.depth());
        self.input == other.input && self.nodes().map(facts).eq(other.nodes().map(facts))
    }
}

impl<I: Input + ?Sized> Eq for Tree<'_, I> {}
