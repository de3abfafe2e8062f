//! The indices of the graph's nodes, edges and derivations.

/// The top of a stack in the graph. A node's id is greater than those of all that were made before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct EdgeId(pub(super) u32);

#[derive(Clone, Copy, PartialEq)]
pub struct DerivationId(pub(super) u32);
