//! A node of a tree or of a document, as the user sees it.
//!
//! A [`Node`] owns nothing. It is an address together with the store and the text, so it is `Copy`, and
//! moving from one to another allocates nothing. Its address is always that of a node in the store.

use super::kind::NodeKind;
use super::store::{NodeAddress, NodeStore};
use crate::generated::grammar::Generated;
use crate::input::{Input, text_of};
use core::any::TypeId;
use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::Range;
use lr_driver::ProductionId;

/// A node of a [`Tree`](crate::Tree) or a [`Document`](crate::Document). Two are equal if they are
/// the same node of the same one.
///
/// ```
/// use lr_runtime::NodeKind;
///
/// lr_macro::grammar! {
///     grammar Lisp;
///     skip " ";
///     token ATOM = r"[a-z]+";
///     pub rule form { ATOM, "(" form* ")" }
/// }
///
/// let tree = Lisp::form().tree("(a (b))").unwrap();
/// let leaf = tree.root().leaf_at(4).unwrap();
/// assert_eq!((leaf.text(), leaf.span()), ("b", 4..5));
/// assert_eq!(leaf.parent().unwrap().kind(), NodeKind::Rule("form"));
///
/// let around: Vec<_> = leaf.ancestors().map(|node| node.text()).collect();
/// assert_eq!(around, ["b", "(b)", "(a (b))"]);
/// ```
pub struct Node<'tree, 'input, I: Input + ?Sized = str> {
    store: &'tree NodeStore,
    input: &'input I,
    address: NodeAddress,
}

impl<'tree, 'input, I: Input + ?Sized> Node<'tree, 'input, I> {
    /// What it stands for.
    pub fn kind(&self) -> NodeKind {
        (self.store.decoder.decode)(self.store.node(self.address).kind)
    }

    /// Its range of bytes. Skipped text before and after a rule belongs to a node further up.
    pub fn span(&self) -> Range<usize> {
        self.store.span(self.address).range()
    }

    /// The input in its span.
    pub fn text(&self) -> &'input I {
        text_of(self.input, self.store.span(self.address))
    }

    /// The number of nodes above it.
    pub fn depth(&self) -> usize {
        self.store.node(self.address).depth as usize
    }

    /// The nodes right below it, in the order of the input.
    pub fn children(&self) -> impl Iterator<Item = Self> + Clone + use<'tree, 'input, I> {
        successors(self.next().filter(|it| it.depth() > self.depth()), Self::next_sibling)
    }

    /// The node right above it. The root has none.
    pub fn parent(&self) -> Option<Self> {
        self.store.parent(self.address).map(|it| self.at(it))
    }

    /// The next child of its parent.
    pub fn next_sibling(&self) -> Option<Self> {
        self.store
            .after_subtree(self.address)
            .map(|it| self.at(it))
            .filter(|it| it.depth() == self.depth())
    }

    /// The child of its parent before it.
    pub fn previous_sibling(&self) -> Option<Self> {
        let found = self.store.previous_no_deeper(self.address, self.depth() as u32);
        found.map(|it| self.at(it)).filter(|it| it.depth() == self.depth())
    }

    /// The nodes above it, from its parent up to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + Clone + use<'tree, 'input, I> {
        successors(self.parent(), Self::parent)
    }

    /// Itself and all nodes below it, each before its children.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + Clone + use<'tree, 'input, I> {
        let depth = self.depth();
        successors(Some(*self), move |node| node.next().filter(|it| it.depth() > depth))
    }

    /// The leaf that has the byte at `offset`, if that is in this node's span.
    pub fn leaf_at(&self, offset: usize) -> Option<Self> {
        self.span().contains(&offset).then(|| self.at(self.store.leaf_at(offset)))
    }

    pub(crate) fn root(store: &'tree NodeStore, input: &'input I) -> Self {
        Self { store, input, address: NodeAddress::ROOT }
    }

    /// Another node of the same store.
    pub(super) fn at(&self, address: NodeAddress) -> Self {
        Self { address, ..*self }
    }

    /// Whether it is not a rule. An empty rule has no children, but is no leaf.
    pub(super) fn is_leaf(&self) -> bool {
        self.store.node(self.address).kind.production().is_none()
    }

    /// The next node in preorder.
    fn next(&self) -> Option<Self> {
        self.store.next(self.address).map(|it| self.at(it))
    }
}

/// The bindings that `node` has in its parent; see [`Generated::fields`].
#[inline]
pub fn field<I: Input + ?Sized>(node: Node<'_, '_, I>) -> u16 {
    node.store.field(node.address)
}

/// The names of the bindings that `node` has in its parent, with commas between them.
pub fn bindings<I: Input + ?Sized>(node: Node<'_, '_, I>) -> &'static str {
    node.store.decoder.bindings.get(usize::from(field(node))).copied().unwrap_or_default()
}

/// The label of the alternative that made `node`.
pub fn label<I: Input + ?Sized>(node: Node<'_, '_, I>) -> Option<&'static str> {
    let production = node.store.node(node.address).kind.production()?;
    node.store.decoder.labels.get(production.index()).copied().filter(|it| !it.is_empty())
}

/// The production of `node`, if it is that of a rule of `G`.
#[inline]
pub fn production<G: Generated, I: Input + ?Sized>(node: Node<'_, '_, I>) -> Option<ProductionId> {
    let is_of_grammar = node.store.decoder.grammar == TypeId::of::<G>();
    node.store.node(node.address).kind.production().filter(|_| is_of_grammar)
}

impl<I: Input + ?Sized> PartialEq for Node<'_, '_, I> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.store, other.store) && self.address == other.address
    }
}

impl<I: Input + ?Sized> Eq for Node<'_, '_, I> {}

impl<I: Input + ?Sized> Hash for Node<'_, '_, I> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.address.hash(hasher);
    }
}

impl<I: Input + ?Sized> Clone for Node<'_, '_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Input + ?Sized> Copy for Node<'_, '_, I> {}
