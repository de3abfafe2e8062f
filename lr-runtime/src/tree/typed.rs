//! What the accessors of typed nodes share.
//!
//! A typed node is a thin view that the macro generates over a [`Node`]. Each node of the tree has a
//! *field*: a number that stands for the bindings that it has in its parent. So the accessor for `left`
//! in `left:sum "+" right:term` looks for the child whose field is one of those that include `left`.

use super::node::{Node, field, production};
use crate::grammar::traits::Grammar;
use crate::input::Input;
use lr_driver::corrupt;

/// Ties a module of typed nodes to its grammar, which it cannot name if both are in a function.
pub trait NodesOf {
    /// The grammar.
    type Grammar: Grammar;
}

/// The production that made `node`, if it is one of the grammar of `M`.
#[inline]
pub fn production_in<M: NodesOf>(
    node: Node<'_, '_, <M::Grammar as Grammar>::Input>,
) -> Option<usize> {
    production::<M::Grammar, _>(node).map(lr_driver::ProductionId::index)
}

/// The children of `node` that have one of `fields`.
#[inline]
pub fn children<'tree, 'input, I: Input + ?Sized>(
    node: Node<'tree, 'input, I>,
    fields: &'static [u16],
) -> impl Iterator<Item = Node<'tree, 'input, I>> + Clone + use<'tree, 'input, I> {
    node.children().filter(|&child| fields.contains(&field(child)))
}

/// The first of [`children`].
pub fn child<'tree, 'input, I: Input + ?Sized>(
    node: Node<'tree, 'input, I>,
    fields: &'static [u16],
) -> Option<Node<'tree, 'input, I>> {
    children(node, fields).next()
}

/// Unwraps a child that the grammar says is there. Every tree follows its grammar, a repaired one too.
#[inline]
pub fn required<T>(found: Option<T>) -> T {
    found.unwrap_or_else(|| corrupt())
}
