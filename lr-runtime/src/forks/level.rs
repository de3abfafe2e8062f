//! Makes all reductions that one lookahead calls for, under every reading.
//!
//! Readings that reach the same state share a node. When a node that has been dealt with gains an
//! edge, the reductions through that edge are made too, also from the nodes that stand on it over
//! empty text (Nozohoor-Farshi 1991). So empty rules need no care from the grammar.

use super::graph::{Active, Derivation, Edge, EdgeId, Graph, Move, NodeId};
use crate::engine::tables::Action;

/// A limit that a recogniser has met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// That on the depth of the stack.
    Depth,
    /// That on the work at a fork.
    Work,
}

/// The token before which reductions are made.
#[derive(Clone, Copy, Default)]
pub(super) struct Lookahead {
    pub terminal: usize,
    /// Which of the lexer's candidates it is.
    pub candidate: u8,
    /// Where its text starts, or would.
    pub start: usize,
}

/// Gives the number of the scanner's state after a reduction, from that before it, the production,
/// and where its text starts.
pub(super) type Observe<'a> = &'a mut dyn FnMut(usize, usize, usize) -> usize;

struct Level<'a, 'g> {
    graph: &'a mut Graph<'g>,
    lookahead: Lookahead,
    observe: Option<Observe<'a>>,
    /// The nodes from this one on are made here, and may gain edges.
    first_new: NodeId,
    /// How many of the active nodes have been dealt with.
    done: usize,
}

impl Graph<'_> {
    /// Reduces from `heads` on, and leaves the nodes that can go on in the scratch's `ready`.
    #[inline]
    pub(super) fn reduce_all<'a>(
        &'a mut self,
        heads: &[NodeId],
        lookahead: Lookahead,
        observe: Option<Observe<'a>>,
    ) -> Result<(), Limit> {
        let scratch = &mut self.arena.scratch;
        scratch.active.clear();
        scratch.ready.clear();
        scratch.active.extend(heads.iter().map(|&node| Active { node, scanner: 0 }));
        if self.tables.has_forks() {
            scratch.again.clear();
            scratch.empty_edges.clear();
            scratch.later_edges.clear();
        }
        let first_new = self.next_node();
        Level { graph: self, lookahead, observe, first_new, done: 0 }.run()
    }

    /// Calls `found` with each state in which a reading at `heads` would take `terminal`, and says
    /// whether there is any. The graph stays as it is.
    #[inline]
    pub fn takes(
        &mut self,
        heads: &[NodeId],
        terminal: usize,
        mut found: impl FnMut(usize),
    ) -> bool {
        let mark = self.arena.mark();
        let limit = self.reduce_all(heads, Lookahead { terminal, ..Lookahead::default() }, None);
        let ready = &self.arena.scratch.ready;
        ready.iter().for_each(|(active, _)| found(self.state(active.node)));
        let takes = limit.is_err() || !ready.is_empty();
        self.arena.rewind(mark);
        takes
    }
}

impl Graph<'_> {
    /// Whether a reading at `heads` takes `terminal` without acting in a state that is `barred`.
    #[inline]
    pub fn takes_avoiding(
        &mut self,
        heads: &[NodeId],
        terminal: usize,
        barred: impl Fn(usize) -> bool,
    ) -> bool {
        let (mark, lookahead) = (self.arena.mark(), Lookahead { terminal, ..Lookahead::default() });
        let limit = self.reduce_all(heads, lookahead, None);
        // A node comes from the one that its last child leads up to, or else from the one below.
        let earlier = |&node: &NodeId| {
            let edge = self.edge(self.node(node).oldest.filter(|_| !heads.contains(&node))?);
            let last = self.children(edge.derivation?).first();
            Some(last.map_or(edge.below, |&it| self.edge(it).above))
        };
        let is_free =
            |node| core::iter::successors(Some(node), earlier).all(|it| !barred(self.state(it)));
        let takes = limit.is_err() || self.arena.scratch.ready.iter().any(|it| is_free(it.0.node));
        self.arena.rewind(mark);
        takes
    }
}

impl Level<'_, '_> {
    #[inline]
    fn run(&mut self) -> Result<(), Limit> {
        loop {
            let scratch = &mut self.graph.arena.scratch;
            if let Some(&active) = scratch.active.get(self.done) {
                self.done += 1;
                self.act(active, None)?;
            } else if let Some((active, edge)) = scratch.again.pop() {
                self.act(active, Some(edge))?;
            } else {
                break;
            }
        }
        if !self.graph.arena.scratch.later_edges.is_empty() {
            for node in (self.first_new.0..self.graph.next_node().0).map(NodeId) {
                let below = self.graph.below(node).is_none_or(|it| self.graph.is_single(it));
                self.graph.node_mut(node).is_single &= below;
            }
        }
        Ok(())
    }

    /// Takes each action of `active`, or only its reductions whose right sides have `through`.
    #[inline]
    fn act(&mut self, active: Active, through: Option<EdgeId>) -> Result<(), Limit> {
        let (tables, state) = (self.graph.tables, self.graph.state(active.node));
        let action = match tables.only_reduction(state) {
            Some(production) => Action::Reduce(production),
            None => tables.decode(tables.action(state, self.lookahead.terminal)),
        };
        match action {
            Action::Fork(_) => {
                tables.alternatives(action).try_for_each(|it| self.take(it, active, through))
            }
            only => self.take(only, active, through),
        }
    }

    #[inline]
    fn take(
        &mut self,
        action: Action,
        active: Active,
        through: Option<EdgeId>,
    ) -> Result<(), Limit> {
        let ready = &mut self.graph.arena.scratch.ready;
        match (action, through) {
            (Action::Reduce(production), _) => return self.reduce(active, production, through),
            (Action::Shift(code), None) => ready.push((active, Some(code))),
            (Action::Accept, None) => ready.push((active, None)),
            _ => {}
        }
        Ok(())
    }

    /// Reduces along each path from `active` that is as long as the right side of `production`.
    #[inline]
    fn reduce(
        &mut self,
        active: Active,
        production: usize,
        through: Option<EdgeId>,
    ) -> Result<(), Limit> {
        let length = self.graph.tables.lengths.get(production);
        self.graph.arena.scratch.path.clear();
        let mut after = None;
        loop {
            let graph = &mut *self.graph;
            let path = &graph.arena.scratch.path;
            let node = path.last().map_or(active.node, |&edge| graph.edge(edge).below);
            let wanted = through.filter(|edge| !path.contains(edge));
            let edge = match (after, wanted) {
                _ if path.len() == length => None,
                (None, None) => graph.node(node).oldest,
                (Some(edge), None) => graph.edge(edge).next,
                // Only edges over empty text lead on to a new one.
                (_, Some(wanted)) => {
                    let ways = graph.arena.scratch.empty_edges.iter().copied().chain([wanted]);
                    ways.filter(|&it| Some(it) > after && graph.edge(it).above == node).min()
                }
            };
            let is_whole = path.len() == length && wanted.is_none();
            if let Some(edge) = edge {
                graph.arena.scratch.path.push(edge);
                graph.arena.debt += 1;
                after = None;
                continue;
            }
            if is_whole {
                self.goto(active, production, node)?;
                let is_old = active.node < self.first_new || !self.graph.tables.has_forks();
                if is_old && self.graph.is_single(active.node) {
                    return Ok(());
                }
            }
            after = self.graph.arena.scratch.path.pop();
            if after.is_none() {
                return Ok(());
            }
        }
    }

    /// Puts the left side of `production` on `below`, where the scratch's `path` ends.
    #[inline]
    fn goto(&mut self, from: Active, production: usize, below: NodeId) -> Result<(), Limit> {
        let (graph, Lookahead { candidate, start, .. }) = (&mut *self.graph, self.lookahead);
        let tables = graph.tables;
        graph.arena.steps += 1;
        if !graph.spend(1, graph.arena.scratch.active[0].node) {
            return Err(Limit::Work);
        }
        let start = graph.arena.scratch.path.last().map_or(start, |&edge| graph.edge(edge).start);
        let children = graph.arena.children.len() as u32;
        graph.arena.children.extend_from_slice(&graph.arena.scratch.path);
        let derivation =
            Derivation { last: Move::Reduce(production), candidate, children, next: None };
        let edge =
            Edge { above: below, below, next: None, start, derivation: graph.derive(derivation) };
        let state = tables.goto(graph.state(below), tables.left_sides.get(production));
        let scanner =
            self.observe.as_mut().map_or(from.scanner, |it| it(from.scanner, production, start));

        let is_same = |it: &Active| {
            it.node >= self.first_new && it.scanner == scanner && graph.state(it.node) == state
        };
        let active = &graph.arena.scratch.active;
        let Some(index) = tables.has_forks().then(|| active.iter().position(is_same)).flatten()
        else {
            if graph.depth(below) >= graph.limit && tables.only_reduction(state).is_none() {
                return Err(Limit::Depth);
            }
            let node = graph.add_node(state, edge);
            graph.arena.scratch.active.push(Active { node, scanner });
            if tables.has_forks() && below >= self.first_new {
                let oldest = graph.node(node).oldest;
                graph.arena.scratch.empty_edges.extend(oldest);
            }
            return Ok(());
        };
        let edge = Edge { above: active[index].node, ..edge };
        self.merge(index, edge);
        Ok(())
    }

    /// Gives `edge`, or at least its derivation, to the active node at `index`.
    #[inline]
    fn merge(&mut self, index: usize, edge: Edge) {
        let graph = &mut *self.graph;
        let oldest = graph.node(edge.above).oldest.filter(|&it| graph.edge(it).below == edge.below);
        let ends = (edge.above, edge.below);
        if let Some(twin) = oldest.or_else(|| graph.arena.scratch.later_edges.get(&ends).copied()) {
            let others = core::mem::replace(&mut graph.edge_mut(twin).derivation, edge.derivation);
            graph.arena.derivations.last_mut().into_iter().for_each(|new| new.next = others);
            return;
        }
        let id = graph.add_edge(edge);
        let scratch = &mut graph.arena.scratch;
        scratch.later_edges.insert(ends, id);
        scratch.empty_edges.extend((edge.below >= self.first_new).then_some(id));
        if index >= self.done {
            return;
        }
        for position in 0..self.done {
            let active = graph.arena.scratch.active[position];
            let mut empty_edges = graph.arena.scratch.empty_edges.iter();
            if position == index || empty_edges.any(|&it| graph.edge(it).above == active.node) {
                graph.arena.scratch.again.push((active, id));
            }
        }
    }
}
