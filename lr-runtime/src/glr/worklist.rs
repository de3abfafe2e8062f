//! What is left to do before one lookahead, while the readings reduce.

use super::ids::{EdgeId, NodeId};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use lr_driver::StateId;

/// A node in front of the lookahead.
#[derive(Clone, Copy)]
pub struct Active {
    pub node: NodeId,
    /// The caller's number for the state of the scanner, which a reduction may change.
    pub scanner: usize,
}

/// An active node that takes the lookahead.
#[derive(Clone, Copy)]
pub struct Ready {
    pub active: Active,
    /// The state that it shifts to, or none if it accepts.
    pub target: Option<StateId>,
}

/// The work on one lookahead. It is kept in the arena only so that its lists are allocated once.
#[derive(Default)]
pub struct Worklist {
    pub active: Vec<Active>,
    /// Nodes whose reductions are to be made again, through a new edge.
    pub again: Vec<(Active, EdgeId)>,
    /// The edges between two active nodes, which stand for empty text.
    pub empty_edges: Vec<EdgeId>,
    /// The edges of active nodes by their ends, except for the oldest of each node.
    pub later_edges: BTreeMap<(NodeId, NodeId), EdgeId>,
    /// The way down that a reduction is on.
    pub path: Vec<EdgeId>,
    /// The result.
    pub ready: Vec<Ready>,
}
