//! A graph-structured stack on top of a real one, with the derivations of its symbols.
//!
//! Nodes are states and edges are symbols, so each path down is one stack. The real stack is not
//! copied: its states and symbols have the lowest ids.

use crate::engine::stack::View;
use crate::engine::tables::ParserTables;
use crate::engine::token::{Span, Token};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// The steps that the readings of a fork may take, besides a few for each symbol on the stack.
pub const WORK: u64 = 2_000_000;
/// The steps that each token gives back.
pub const WORK_PER_TOKEN: u64 = 1_000;

/// The top of a stack in a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EdgeId(pub u32);

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub state: u32,
    /// The symbols under it, by its oldest edge.
    pub depth: u32,
    /// Only the start state has none. Its other edges follow from this one.
    pub oldest: Option<EdgeId>,
    /// Whether there is one way down from it.
    pub is_single: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub above: NodeId,
    pub below: NodeId,
    pub next: Option<EdgeId>,
    /// Where its text starts.
    pub start: usize,
    /// Its first derivation. A symbol of the real stack has none.
    pub derivation: Option<u32>,
}

/// What a parser does to its stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// It shifts this terminal, which is in the input.
    Shift(usize, Span),
    /// It shifts this terminal, which is not.
    Insert(usize, Span),
    /// It reduces by this production.
    Reduce(usize),
}

/// One way in which a symbol came about.
#[derive(Clone, Copy)]
pub(super) struct Derivation {
    pub last: Move,
    /// Which of the lexer's candidates the lookahead was.
    pub candidate: u8,
    /// Where the symbols of its right side begin in [`Arena::children`], last first.
    pub children: u32,
    /// Another derivation of the same symbol.
    pub next: Option<u32>,
}

/// A node that stands before the current lookahead.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Active {
    pub node: NodeId,
    /// The caller's number for the state of the scanner, which a reduction may change.
    pub scanner: usize,
}

/// Room for the work on one token.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    pub active: Vec<Active>,
    /// Nodes whose reductions are to be made again, through a new edge.
    pub again: Vec<(Active, EdgeId)>,
    /// The edges between two active nodes, which stand for empty text.
    pub empty_edges: Vec<EdgeId>,
    /// The edges of active nodes, except for the oldest of each.
    pub later_edges: BTreeMap<(NodeId, NodeId), EdgeId>,
    pub path: Vec<EdgeId>,
    /// The nodes that can go on, each with the state that it shifts to, or none if it accepts.
    pub ready: Vec<(Active, Option<usize>)>,
}

/// All that a [`Graph`] has added to the real stack.
#[derive(Clone, Default)]
pub struct Arena {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) derivations: Vec<Derivation>,
    pub(super) children: Vec<EdgeId>,
    pub(super) scratch: Scratch,
    /// The steps so far. Budgets count these, never time.
    pub steps: usize,
    /// The steps that no token has given back.
    pub(super) debt: u64,
}

/// A size that a [`Graph`] can go back to.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    nodes: usize,
    edges: usize,
    derivations: usize,
    children: usize,
    debt: u64,
}

impl Arena {
    /// Forgets all that was added since `mark`.
    #[inline]
    pub fn rewind(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes);
        self.edges.truncate(mark.edges);
        self.derivations.truncate(mark.derivations);
        self.children.truncate(mark.children);
        self.debt = mark.debt;
    }

    /// Its size now.
    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len(),
            edges: self.edges.len(),
            derivations: self.derivations.len(),
            children: self.children.len(),
            debt: self.debt,
        }
    }
}

/// A real stack, and an [`Arena`] over it.
pub struct Graph<'a> {
    pub(crate) tables: &'a ParserTables<'a>,
    states: &'a [u32],
    /// By depth: where a symbol of the real stack starts. It is empty if no one needs to know.
    starts: &'a [usize],
    pub(super) limit: usize,
    pub(crate) arena: &'a mut Arena,
}

impl<'a> Graph<'a> {
    /// Whatever `arena` holds must have been built on the same `stack`.
    #[inline]
    pub fn new(
        tables: &'a ParserTables<'a>,
        stack: View<'a>,
        starts: &'a [usize],
        arena: &'a mut Arena,
    ) -> Self {
        Self { tables, states: stack.states(), starts, limit: stack.limit, arena }
    }

    /// Counts `work` that is done on the stacks at `node`, and says whether that is within the limit.
    #[inline]
    pub(super) fn spend(&mut self, work: usize, node: NodeId) -> bool {
        self.arena.debt += work as u64;
        !self.tables.has_forks() || self.arena.debt <= WORK + 16 * self.depth(node) as u64
    }

    /// The top of the real stack.
    #[inline]
    pub fn base(&self) -> NodeId {
        NodeId(self.states.len() as u32 - 1)
    }

    /// The code of the state at `node`.
    #[inline]
    pub fn state(&self, node: NodeId) -> usize {
        self.node(node).state as usize
    }

    /// The number of symbols under `node`.
    #[inline]
    pub fn depth(&self, node: NodeId) -> usize {
        self.node(node).depth as usize
    }

    /// The node under `node`, by its oldest edge.
    #[inline]
    pub fn below(&self, node: NodeId) -> Option<NodeId> {
        self.node(node).oldest.map(|edge| self.edge(edge).below)
    }

    /// Where the text of the symbol under `node` starts.
    #[inline]
    pub fn start(&self, node: NodeId) -> Option<usize> {
        self.node(node).oldest.map(|edge| self.edge(edge).start)
    }

    /// The token under `node`, if its oldest edge is one that was shifted in the graph.
    #[inline]
    pub fn token(&self, node: NodeId) -> Option<Token> {
        let derivation = self.edge(self.node(node).oldest?).derivation?;
        match self.arena.derivations[derivation as usize].last {
            Move::Shift(terminal, span) => Some(Token::new(terminal, span)),
            _ => None,
        }
    }

    /// Whether there is one way down from `node`.
    #[inline]
    pub fn is_single(&self, node: NodeId) -> bool {
        self.node(node).is_single
    }

    /// The top of a stack that is the oldest way down from `node`, and no other.
    #[inline]
    pub fn isolate(&mut self, mut node: NodeId) -> NodeId {
        let mut path = Vec::new();
        while let Node { is_single: false, oldest: Some(edge), .. } = self.node(node) {
            node = path.push_mut(self.edge(edge)).below;
        }
        for edge in path.into_iter().rev() {
            node = self.add_node(self.state(edge.above), Edge { below: node, ..edge });
        }
        node
    }

    /// Reduces the oldest way down from `node` by `production`, whatever comes next. An empty
    /// right side starts at `next`. `tables` are its own, which a caller may have as constants.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(
        &mut self,
        tables: &ParserTables<'_>,
        mut node: NodeId,
        production: usize,
        next: usize,
    ) -> NodeId {
        let (children, mut start) = (self.arena.children.len() as u32, next);
        for _ in 0..tables.lengths.get(production) {
            let Some(edge) = self.node(node).oldest else { break };
            self.arena.children.push(edge);
            Edge { below: node, start, .. } = self.edge(edge);
        }
        self.arena.steps += 1;
        let last = Move::Reduce(production);
        let derivation = self.derive(Derivation { last, candidate: 0, children, next: None });
        let state = tables.goto(self.state(node), tables.left_sides.get(production));
        self.add_node(state, Edge { above: node, below: node, next: None, start, derivation })
    }

    /// Makes the reductions at `node` that need no lookahead, as the driver does at once.
    #[inline]
    pub fn normalise(&mut self, tables: &ParserTables<'_>, mut node: NodeId) -> NodeId {
        while let Some(production) = tables.only_reduction(self.state(node)) {
            node = self.reduce(tables, node, production, 0);
        }
        node
    }

    /// Whether `state` fits on `node`. On a full stack it does if the reductions that follow at once
    /// make room, as in the driver.
    #[inline]
    pub(super) fn has_room(&mut self, node: NodeId, state: usize) -> bool {
        if self.depth(node) < self.limit {
            return true;
        }
        let mark = self.arena.mark();
        let edge = Edge { above: node, below: node, next: None, start: 0, derivation: None };
        let shifted = self.add_node(state, edge);
        let reduced = self.normalise(self.tables, shifted);
        let fits = self.depth(reduced) <= self.limit;
        self.arena.rewind(mark);
        fits
    }

    #[inline]
    pub(super) fn node(&self, NodeId(id): NodeId) -> Node {
        match self.states.get(id as usize) {
            Some(&state) => {
                Node { state, depth: id, oldest: (id > 0).then_some(EdgeId(id)), is_single: true }
            }
            None => self.arena.nodes[id as usize - self.states.len()],
        }
    }

    #[inline]
    pub(super) fn edge(&self, EdgeId(id): EdgeId) -> Edge {
        match (id as usize).checked_sub(self.states.len()) {
            Some(index) => self.arena.edges[index],
            None => Edge {
                above: NodeId(id),
                below: NodeId(id - 1),
                next: None,
                start: self.starts.get(id as usize - 1).copied().unwrap_or(0),
                derivation: None,
            },
        }
    }

    #[inline]
    pub(super) fn node_mut(&mut self, NodeId(id): NodeId) -> &mut Node {
        &mut self.arena.nodes[id as usize - self.states.len()]
    }

    #[inline]
    pub(super) fn edge_mut(&mut self, EdgeId(id): EdgeId) -> &mut Edge {
        &mut self.arena.edges[id as usize - self.states.len()]
    }

    /// The id of the next node.
    #[inline]
    pub fn next_node(&self) -> NodeId {
        NodeId((self.states.len() + self.arena.nodes.len()) as u32)
    }

    #[inline]
    pub(super) fn derive(&mut self, derivation: Derivation) -> Option<u32> {
        self.arena.derivations.push(derivation);
        Some(self.arena.derivations.len() as u32 - 1)
    }

    /// A node in `state`, with `edge` under it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn add_node(&mut self, state: usize, edge: Edge) -> NodeId {
        let (above, below) = (self.next_node(), self.node(edge.below));
        let oldest = Some(self.push_edge(Edge { above, next: None, ..edge }));
        self.arena.nodes.push(Node {
            state: state as u32,
            depth: below.depth + 1,
            oldest,
            ..below
        });
        above
    }

    /// Gives `edge` to the node above it, which has one already.
    #[inline]
    pub(super) fn add_edge(&mut self, edge: Edge) -> EdgeId {
        let node = self.node_mut(edge.above);
        node.is_single = false;
        let oldest = node.oldest.unwrap_or(EdgeId(0));
        let id = self.push_edge(Edge { next: self.edge(oldest).next, ..edge });
        self.edge_mut(oldest).next = Some(id);
        id
    }

    #[inline]
    fn push_edge(&mut self, edge: Edge) -> EdgeId {
        self.arena.edges.push(edge);
        EdgeId((self.states.len() + self.arena.edges.len() - 1) as u32)
    }
}
