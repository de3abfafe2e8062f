//! A graph-structured stack on top of a real one, with the derivations of its symbols.
//!
//! Nodes are states and edges are symbols, so each path down from a node is one stack. Readings that
//! part share what is below, and readings that reach the same state share a node again:
//!
//! ```text
//!                 ┌── parameter ── 4 ──┐
//! 0 ── "(" ── 2 ──┤                    ├── "," ── 7
//!                 └── expr ─────── 5 ──┘
//! ```
//!
//! The real stack is not copied. Its states and symbols have the lowest ids, and are made up as nodes
//! and edges when they are asked for. All others lie in an [`Arena`].

use super::ids::{DerivationId, EdgeId, NodeId};
use super::worklist::Worklist;
use crate::event::Event;
use crate::token::Token;
use alloc::vec::Vec;
use lr_driver::{ParserTables, ProductionId, StackView, StateId};

/// The steps that the readings of a fork may take, besides a few for each symbol on the stack.
const WORK: u64 = 2_000_000;
const WORK_PER_SYMBOL: u64 = 16;
/// The steps that each token gives back.
const WORK_PER_TOKEN: u64 = 1_000;

#[derive(Clone, Copy)]
pub struct StackNode {
    pub state: StateId,
    /// The symbols under it, by its oldest edge.
    pub depth: u32,
    /// Only the start state has none. Its other edges follow from this one.
    pub oldest: Option<EdgeId>,
    /// Whether there is one way down from it.
    pub is_single: bool,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub above: NodeId,
    pub below: NodeId,
    /// Another edge of the node above.
    pub next: Option<EdgeId>,
    /// Where its text starts.
    pub start: usize,
    /// Its first derivation. A symbol of the real stack has none.
    pub derivation: Option<DerivationId>,
}

/// A symbol that is about to become an [`Edge`].
#[derive(Clone, Copy)]
pub struct Symbol {
    pub below: NodeId,
    pub start: usize,
    pub derivation: Option<DerivationId>,
}

/// One way in which a symbol came about.
#[derive(Clone, Copy)]
pub struct Derivation {
    /// The shift, insertion or reduction that made it.
    pub event: Event,
    /// Which of the lexer's candidates the lookahead was.
    pub candidate: u8,
    /// Where the symbols of its right side begin in [`Arena::children`], last first.
    children: u32,
    /// Another derivation of the same symbol.
    pub next: Option<DerivationId>,
}

/// All that a [`Graph`] has added to the real stack.
#[derive(Default)]
pub struct Arena {
    nodes: Vec<StackNode>,
    edges: Vec<Edge>,
    derivations: Vec<Derivation>,
    children: Vec<EdgeId>,
    /// Room for the work on one token.
    pub(super) worklist: Worklist,
    /// The steps so far. Recovery's budgets count these, never time.
    pub(crate) steps: usize,
    /// The work that no token has given back.
    debt: u64,
}

/// A size that an [`Arena`] can go back to. The default is that of an empty one.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    nodes: usize,
    edges: usize,
    derivations: usize,
    children: usize,
    debt: u64,
}

impl Arena {
    /// Its size now.
    #[inline]
    pub(crate) fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len(),
            edges: self.edges.len(),
            derivations: self.derivations.len(),
            children: self.children.len(),
            debt: self.debt,
        }
    }

    /// The productions of the reductions since `mark`.
    #[inline]
    pub(crate) fn reductions_since(&self, mark: Mark) -> impl Iterator<Item = ProductionId> {
        self.derivations[mark.derivations..].iter().filter_map(|it| match it.event {
            Event::Reduce(production) => Some(production),
            _ => None,
        })
    }

    /// Forgets all that was added since `mark`.
    #[inline]
    pub(crate) fn rewind(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes);
        self.edges.truncate(mark.edges);
        self.derivations.truncate(mark.derivations);
        self.children.truncate(mark.children);
        self.debt = mark.debt;
    }
}

/// A real stack, and an [`Arena`] over it.
pub struct Graph<'a> {
    pub(crate) tables: &'a ParserTables<'a>,
    stack: StackView<'a>,
    /// By depth: where a symbol of the real stack starts. It is empty if no one needs to know.
    starts: &'a [usize],
    /// The nodes and edges of an earlier graph that this one stands on; see [`Graph::on_top_of`].
    borrowed_nodes: &'a [StackNode],
    borrowed_edges: &'a [Edge],
    /// The ids of the first node and the first edge in `arena`.
    first_node: usize,
    first_edge: usize,
    pub(crate) arena: &'a mut Arena,
}

/// What can be asked of the stacks.
impl<'a> Graph<'a> {
    /// Whatever `arena` holds must have been built on the same `stack`.
    #[inline]
    pub fn new(
        tables: &'a ParserTables<'a>,
        stack: StackView<'a>,
        starts: &'a [usize],
        arena: &'a mut Arena,
    ) -> Self {
        let first = stack.depth() + 1;
        Self {
            tables,
            stack,
            starts,
            borrowed_nodes: &[],
            borrowed_edges: &[],
            first_node: first,
            first_edge: first,
            arena,
        }
    }

    /// The same graph, which is empty so far, on top of the stacks in `earlier`. It can try terminals
    /// on those without changing or copying them, but cannot give their events.
    #[inline]
    pub(crate) fn on_top_of(self, earlier: &'a Arena) -> Self {
        Self {
            borrowed_nodes: &earlier.nodes,
            borrowed_edges: &earlier.edges,
            first_node: self.first_node + earlier.nodes.len(),
            first_edge: self.first_edge + earlier.edges.len(),
            ..self
        }
    }

    /// The top of the real stack.
    #[inline]
    pub fn base(&self) -> NodeId {
        NodeId(self.stack.depth() as u32)
    }

    /// The state at `node`.
    #[inline]
    pub(crate) fn state(&self, node: NodeId) -> StateId {
        self.node(node).state
    }

    /// The number of symbols under `node`.
    #[inline]
    pub(crate) fn depth(&self, node: NodeId) -> usize {
        self.node(node).depth as usize
    }

    /// Whether the stack at `node` has as many symbols as it may.
    #[inline]
    pub(super) fn is_full(&self, node: NodeId) -> bool {
        self.depth(node) >= self.stack.limit
    }

    /// The node under `node`, by its oldest edge.
    #[inline]
    pub(crate) fn below(&self, node: NodeId) -> Option<NodeId> {
        self.node(node).oldest.map(|edge| self.edge(edge).below)
    }

    /// The states on the oldest way down from `node`, beginning with its own.
    #[inline]
    pub(crate) fn states(&self, node: NodeId) -> impl Iterator<Item = StateId> {
        let mut next = Some(node);
        core::iter::from_fn(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move || {
                let node = self.node(next?);
                next = node.oldest.map(|edge| self.edge(edge).below);
                Some(node.state)
            },
        )
    }

    /// Where the text of the symbol under `node` starts.
    #[inline]
    pub(crate) fn start(&self, node: NodeId) -> Option<usize> {
        self.node(node).oldest.map(|edge| self.edge(edge).start)
    }

    /// The token under `node`, if its oldest edge is one that was shifted in the graph.
    #[inline]
    pub(crate) fn token(&self, node: NodeId) -> Option<Token> {
        let derivation = self.edge(self.node(node).oldest?).derivation?;
        match self.derivation(derivation).event {
            Event::Shift(terminal, span) => Some(Token::new(terminal, span)),
            _ => None,
        }
    }

    /// Whether there is one way down from `node`.
    #[inline]
    pub(crate) fn is_single(&self, node: NodeId) -> bool {
        self.node(node).is_single
    }

    /// The id that the next node will have.
    #[inline]
    pub(crate) fn next_node(&self) -> NodeId {
        NodeId((self.first_node + self.arena.nodes.len()) as u32)
    }
}

/// Steps on one stack: the oldest way down from a node.
impl Graph<'_> {
    /// The top of a stack that is the oldest way down from `node`, and no other.
    #[inline]
    pub fn isolate(&mut self, mut node: NodeId) -> NodeId {
        let mut path = Vec::new();
        while let StackNode { is_single: false, oldest: Some(edge), .. } = self.node(node) {
            path.push(self.edge(edge));
            node = self.edge(edge).below;
        }
        for Edge { above, start, derivation, .. } in path.into_iter().rev() {
            node = self.add_node(self.state(above), Symbol { below: node, start, derivation });
        }
        node
    }

    /// Reduces by `production`, whatever comes next. An empty right side starts at `next`.
    ///
    /// `tables` are the graph's own. A caller that has them as constants makes them quicker to read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn reduce(
        &mut self,
        tables: &ParserTables<'_>,
        node: NodeId,
        production: ProductionId,
        next: usize,
    ) -> NodeId {
        let reduction = tables.reduction(production);
        let derivation = Some(self.derive(Event::Reduce(production), 0));
        let mut symbol = Symbol { below: node, start: next, derivation };
        for _ in 0..reduction.length {
            let Some(child) = self.node(symbol.below).oldest else { break };
            self.arena.children.push(child);
            let Edge { below, start, .. } = self.edge(child);
            symbol = Symbol { below, start, derivation };
        }
        self.arena.steps += 1;
        self.add_node(tables.goto(self.state(symbol.below), reduction.left_side), symbol)
    }

    /// Makes the sole reductions at `node`, as the driver does at once.
    #[inline]
    pub(crate) fn normalise(&mut self, tables: &ParserTables<'_>, mut node: NodeId) -> NodeId {
        while let Some(production) = tables.sole_reduction(self.state(node)) {
            node = self.reduce(tables, node, production, 0);
        }
        node
    }

    /// Whether `state` fits on `node`. On a full stack it does if its sole reductions make room, as
    /// in the driver.
    #[inline]
    pub(super) fn has_room(&mut self, node: NodeId, state: StateId) -> bool {
        if !self.is_full(node) {
            return true;
        }
        let mark = self.arena.mark();
        let shifted = self.add_node(state, Symbol { below: node, start: 0, derivation: None });
        let reduced = self.normalise(self.tables, shifted);
        let fits = self.depth(reduced) <= self.stack.limit;
        self.arena.rewind(mark);
        fits
    }
}

/// The limit on work. An ambiguous grammar can take cubic time, so each step runs up a debt that
/// each token pays a part of.
impl Graph<'_> {
    #[inline]
    pub(super) fn spend(&mut self, work: usize) {
        self.arena.debt += work as u64;
    }

    /// Takes one token's share off the debt.
    #[inline]
    pub(super) fn repay_work(&mut self) {
        self.arena.debt = self.arena.debt.saturating_sub(WORK_PER_TOKEN);
    }

    /// Whether the work on the stacks at `node` has passed the limit.
    #[inline]
    pub(super) fn is_overworked(&self, node: NodeId) -> bool {
        self.tables.has_choices()
            && self.arena.debt > WORK + WORK_PER_SYMBOL * self.depth(node) as u64
    }
}

/// Nodes, edges and derivations.
impl Graph<'_> {
    #[inline]
    pub(super) fn node(&self, NodeId(id): NodeId) -> StackNode {
        if let Some(index) = (id as usize).checked_sub(self.first_node) {
            return self.arena.nodes[index];
        }
        match (id as usize).checked_sub(self.stack.depth() + 1) {
            Some(index) => self.borrowed_nodes[index],
            None => StackNode {
                state: self.stack.state(id as usize),
                depth: id,
                oldest: (id > 0).then_some(EdgeId(id)),
                is_single: true,
            },
        }
    }

    #[inline]
    pub(super) fn edge(&self, EdgeId(id): EdgeId) -> Edge {
        if let Some(index) = (id as usize).checked_sub(self.first_edge) {
            return self.arena.edges[index];
        }
        match (id as usize).checked_sub(self.stack.depth() + 1) {
            Some(index) => self.borrowed_edges[index],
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
    pub(super) fn derivation(&self, DerivationId(id): DerivationId) -> &Derivation {
        &self.arena.derivations[id as usize]
    }

    /// The symbols of the right side of `derivation`, last first.
    #[inline]
    pub(super) fn children(&self, derivation: DerivationId) -> &[EdgeId] {
        let &Derivation { event, children, .. } = self.derivation(derivation);
        let Event::Reduce(production) = event else { return &[] };
        &self.arena.children[children as usize..][..self.tables.reduction(production).length]
    }

    /// Whether any symbol has more than one derivation.
    #[inline]
    pub(super) fn is_ambiguous(&self) -> bool {
        self.arena.derivations.iter().any(|it| it.next.is_some())
    }

    #[inline]
    pub(super) fn node_mut(&mut self, NodeId(id): NodeId) -> &mut StackNode {
        &mut self.arena.nodes[id as usize - self.first_node]
    }

    #[inline]
    pub(super) fn edge_mut(&mut self, EdgeId(id): EdgeId) -> &mut Edge {
        &mut self.arena.edges[id as usize - self.first_edge]
    }

    #[inline]
    pub(super) fn derivation_mut(&mut self, DerivationId(id): DerivationId) -> &mut Derivation {
        &mut self.arena.derivations[id as usize]
    }

    /// A derivation by `event`. Its children are those that are added next.
    #[inline]
    pub(super) fn derive(&mut self, event: Event, candidate: u8) -> DerivationId {
        let children = self.arena.children.len() as u32;
        self.arena.derivations.push(Derivation { event, candidate, children, next: None });
        DerivationId(self.arena.derivations.len() as u32 - 1)
    }

    /// Gives the last derivation the edges of the worklist's path as its children.
    #[inline]
    pub(super) fn adopt_path(&mut self) {
        self.arena.children.extend_from_slice(&self.arena.worklist.path);
    }

    /// A node in `state`, with `symbol` under it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn add_node(&mut self, state: StateId, symbol: Symbol) -> NodeId {
        let id = self.next_node();
        let StackNode { depth, is_single, .. } = self.node(symbol.below);
        let oldest = Some(self.push_edge(id, symbol, None));
        self.arena.nodes.push(StackNode { state, depth: depth + 1, oldest, is_single });
        id
    }

    /// Puts `symbol` under the node `above`, which has one already.
    #[inline]
    pub(super) fn add_edge(&mut self, above: NodeId, symbol: Symbol) -> EdgeId {
        let node = self.node_mut(above);
        node.is_single = false;
        let oldest = node.oldest.unwrap_or_else(|| lr_driver::corrupt());
        let id = self.push_edge(above, symbol, self.edge(oldest).next);
        self.edge_mut(oldest).next = Some(id);
        id
    }

    #[inline]
    fn push_edge(&mut self, above: NodeId, symbol: Symbol, next: Option<EdgeId>) -> EdgeId {
        let Symbol { below, start, derivation } = symbol;
        self.arena.edges.push(Edge { above, below, next, start, derivation });
        EdgeId((self.first_edge + self.arena.edges.len() - 1) as u32)
    }
}
