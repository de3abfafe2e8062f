//! A node of a tree or of a document.

use super::kind::NodeKind;
use super::store::{NodeAddress, NodeStore};
use crate::generated::grammar::Generated;
use crate::input::{Input, text_of};
use core::any::TypeId;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::successors;
use core::ops::Range;
use lr_driver::ProductionId;

/// A node of a [`Tree`](crate::Tree) or a [`Document`](crate::Document). Two are equal if they are
/// the same node of the same one.
pub struct Node<'tree, 'input, I: Input + ?Sized = str> {
    store: &'tree NodeStore,
    input: &'input I,
    place: NodeAddress,
}

impl<'tree, 'input, I: Input + ?Sized> Node<'tree, 'input, I> {
    /// What it stands for.
    pub fn kind(&self) -> NodeKind {
        (self.store.kinds.of)(self.store.entry(self.place).code)
    }

    /// Its place, in bytes. Skipped text before and after a rule belongs to a node further up.
    pub fn span(&self) -> Range<usize> {
        self.store.span(self.place).range()
    }

    /// The input in its span.
    pub fn text(&self) -> &'input I {
        text_of(self.input, self.store.span(self.place))
    }

    /// The number of nodes above it.
    pub fn depth(&self) -> usize {
        self.store.entry(self.place).depth as usize
    }

    /// The nodes right below it, in the order of the input.
    pub fn children(&self) -> impl Iterator<Item = Self> + Clone + use<'tree, 'input, I> {
        successors(self.next().filter(|it| it.depth() > self.depth()), Self::next_sibling)
    }

    /// The node right above it. The root has none.
    pub fn parent(&self) -> Option<Self> {
        self.store.parent(self.place).map(|it| self.at(it))
    }

    /// The next child of its parent.
    pub fn next_sibling(&self) -> Option<Self> {
        self.store.after(self.place).map(|it| self.at(it)).filter(|it| it.depth() == self.depth())
    }

    /// The child of its parent before it.
    pub fn previous_sibling(&self) -> Option<Self> {
        let found = self.store.last_within(self.place, self.depth() as u32);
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
        Self { store, input, place: NodeAddress::default() }
    }

    pub(super) fn at(&self, place: NodeAddress) -> Self {
        Self { place, ..*self }
    }

    pub(super) fn is_leaf(&self) -> bool {
        self.store.entry(self.place).code.production().is_none()
    }

    fn next(&self) -> Option<Self> {
        self.store.next(self.place).map(|it| self.at(it))
    }
}

/// The bindings that `node` has in its parent; see [`Generated::fields`].
#[inline]
pub fn field<I: Input + ?Sized>(node: Node<'_, '_, I>) -> u16 {
    node.store.field(node.place)
}

/// The production of `node`, if it is that of a rule of `G`.
#[inline]
pub fn production<G: Generated, I: Input + ?Sized>(node: Node<'_, '_, I>) -> Option<ProductionId> {
    let is_own = node.store.kinds.grammar == TypeId::of::<G>();
    node.store.entry(node.place).code.production().filter(|_| is_own)
}

impl<I: Input + ?Sized> PartialEq for Node<'_, '_, I> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.store, other.store) && self.place == other.place
    }
}

impl<I: Input + ?Sized> Eq for Node<'_, '_, I> {}

impl<I: Input + ?Sized> Hash for Node<'_, '_, I> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.place.hash(hasher);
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
