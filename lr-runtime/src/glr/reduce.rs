//! Makes all reductions that one lookahead calls for, under every reading.
//!
//! The nodes in front of the lookahead are *active*. Each takes all its actions in turn. A reduction
//! follows every path of the right length down from the node, and makes an active node on top of
//! where that ends. A shift is only noted, for the recogniser to make.
//!
//! Readings that reach the same state share a node. When a node that has had its turn gains an edge,
//! the reductions through that edge are made too, also from the nodes that stand on it over empty
//! text (Nozohoor-Farshi 1991). So empty rules need no care from the grammar.

use super::graph::{Graph, Symbol};
use super::ids::{EdgeId, NodeId};
use super::worklist::{Active, Ready};
use crate::event::Event;
use crate::source::Limit;
use lr_driver::{Action, ProductionId, TerminalId};

/// The token before which reductions are made.
#[derive(Clone, Copy, Default)]
pub struct Lookahead {
    pub terminal: TerminalId,
    /// Which of the lexer's candidates it is.
    pub candidate: u8,
    /// Where its text starts, or would.
    pub start: usize,
}

/// Gives the number of the scanner's state after a reduction, from that before it, the production,
/// and where its text starts.
pub type Observe<'a> = &'a mut dyn FnMut(usize, ProductionId, usize) -> usize;

impl Graph<'_> {
    /// Reduces from `heads` on, and leaves the nodes that can go on in the worklist's `ready`.
    #[inline]
    pub(super) fn reduce_all<'a>(
        &'a mut self,
        heads: &[NodeId],
        lookahead: Lookahead,
        observe: Option<Observe<'a>>,
    ) -> Result<(), Limit> {
        let worklist = &mut self.arena.worklist;
        worklist.active.clear();
        worklist.ready.clear();
        worklist.active.extend(heads.iter().map(|&node| Active { node, scanner: 0 }));
        if self.tables.has_choices() {
            worklist.again.clear();
            worklist.empty_edges.clear();
            worklist.later_edges.clear();
        }
        let first_new = self.next_node();
        Reducer { graph: self, lookahead, observe, first_new, done: 0 }.run()
    }

    /// Whether a reading at `heads` takes `terminal`. The graph stays as it is.
    #[inline]
    pub fn takes(&mut self, heads: &[NodeId], terminal: TerminalId) -> bool {
        self.try_terminal(heads, terminal, |_, _| true)
    }

    /// As `takes` for one reading, which is what a lexer asks. Most refusals need no reduction.
    #[inline]
    pub(super) fn can_shift(&mut self, node: NodeId, terminal: TerminalId) -> bool {
        self.tables.is_viable(self.state(node), terminal) && self.takes(&[node], terminal)
    }

    /// As `takes`, but a reading counts only if the node at which it takes `terminal` is `wanted`.
    /// That is asked about each of them. Past a limit, any terminal counts as taken.
    #[inline]
    pub(super) fn try_terminal(
        &mut self,
        heads: &[NodeId],
        terminal: TerminalId,
        mut wanted: impl FnMut(&Self, NodeId) -> bool,
    ) -> bool {
        let mark = self.arena.mark();
        let mut takes =
            self.reduce_all(heads, Lookahead { terminal, ..Lookahead::default() }, None).is_err();
        for ready in &self.arena.worklist.ready {
            takes |= wanted(self, ready.active.node);
        }
        self.arena.rewind(mark);
        takes
    }
}

struct Reducer<'a, 'graph> {
    graph: &'a mut Graph<'graph>,
    lookahead: Lookahead,
    observe: Option<Observe<'a>>,
    /// The nodes from this one on are made here, and may gain edges.
    first_new: NodeId,
    /// How many of the active nodes have had their turn.
    done: usize,
}

impl Reducer<'_, '_> {
    #[inline]
    fn run(&mut self) -> Result<(), Limit> {
        loop {
            let worklist = &mut self.graph.arena.worklist;
            if let Some(&active) = worklist.active.get(self.done) {
                self.done += 1;
                self.act(active, None)?;
            } else if let Some((active, edge)) = worklist.again.pop() {
                self.act(active, Some(edge))?;
            } else {
                break;
            }
        }
        // A node may have gained an edge after another was put on top of it.
        if !self.graph.arena.worklist.later_edges.is_empty() {
            for node in (self.first_new.0..self.graph.next_node().0).map(NodeId) {
                let is_single_below =
                    self.graph.below(node).is_none_or(|it| self.graph.is_single(it));
                self.graph.node_mut(node).is_single &= is_single_below;
            }
        }
        Ok(())
    }

    /// Takes each action of `active`, or only its reductions whose right sides have `through`.
    #[inline]
    fn act(&mut self, active: Active, through: Option<EdgeId>) -> Result<(), Limit> {
        let tables = self.graph.tables;
        let cell = tables.action_in_any(self.graph.state(active.node), self.lookahead.terminal);
        for action in tables.choices(cell) {
            let ready = &mut self.graph.arena.worklist.ready;
            match action {
                Action::Reduce(production) => self.reduce(active, production, through)?,
                Action::Shift(state) if through.is_none() => {
                    ready.push(Ready { active, target: Some(state) })
                }
                Action::Accept if through.is_none() => ready.push(Ready { active, target: None }),
                _ => {}
            }
        }
        Ok(())
    }

    /// Reduces along each path from `active` that is as long as the right side of `production`. It
    /// is a depth-first search, whose stack is the worklist's `path`.
    #[inline]
    fn reduce(
        &mut self,
        active: Active,
        production: ProductionId,
        through: Option<EdgeId>,
    ) -> Result<(), Limit> {
        let length = self.graph.tables.reduction(production).length;
        self.graph.arena.worklist.path.clear();
        let mut last_tried = None;
        loop {
            let path = &self.graph.arena.worklist.path;
            let node = path.last().map_or(active.node, |&edge| self.graph.edge(edge).below);
            let wanted = through.filter(|edge| !path.contains(edge));
            if path.len() < length {
                if let Some(edge) = self.next_edge(node, last_tried.take(), wanted) {
                    self.graph.arena.worklist.path.push(edge);
                    self.graph.spend(1);
                    continue;
                }
            } else if wanted.is_none() {
                self.goto(active, production, node)?;
                let can_gain_edges =
                    active.node >= self.first_new && self.graph.tables.has_choices();
                if !can_gain_edges && self.graph.is_single(active.node) {
                    return Ok(());
                }
            }
            last_tried = self.graph.arena.worklist.path.pop();
            if last_tried.is_none() {
                return Ok(());
            }
        }
    }

    /// The edge of `node` that comes after `last_tried`, of those that can lead to the `wanted` one.
    #[inline]
    fn next_edge(
        &self,
        node: NodeId,
        last_tried: Option<EdgeId>,
        wanted: Option<EdgeId>,
    ) -> Option<EdgeId> {
        let graph = &*self.graph;
        match (last_tried, wanted) {
            (None, None) => graph.node(node).oldest,
            (Some(edge), None) => graph.edge(edge).next,
            // The wanted edge is that of an active node, so only empty text can lie above it.
            (_, Some(wanted)) => {
                let ways = graph.arena.worklist.empty_edges.iter().copied().chain([wanted]);
                ways.filter(|&it| Some(it) > last_tried && graph.edge(it).above == node).min()
            }
        }
    }

    /// Puts the left side of `production` on `below`, where the worklist's `path` ends.
    #[inline]
    fn goto(&mut self, from: Active, production: ProductionId, below: NodeId) -> Result<(), Limit> {
        let graph = &mut *self.graph;
        let tables = graph.tables;
        graph.arena.steps += 1;
        graph.spend(1);
        if graph.is_overworked(graph.arena.worklist.active[0].node) {
            return Err(Limit::Work);
        }
        let first_child = graph.arena.worklist.path.last();
        let start = first_child.map_or(self.lookahead.start, |&edge| graph.edge(edge).start);
        let derivation = graph.derive(Event::Reduce(production), self.lookahead.candidate);
        graph.adopt_path();
        let symbol = Symbol { below, start, derivation: Some(derivation) };
        let state = tables.goto(graph.state(below), tables.reduction(production).left_side);
        let scanner =
            self.observe.as_mut().map_or(from.scanner, |it| it(from.scanner, production, start));

        let is_same = |it: &Active| {
            it.node >= self.first_new && it.scanner == scanner && graph.state(it.node) == state
        };
        if tables.has_choices()
            && let Some(index) = graph.arena.worklist.active.iter().position(is_same)
        {
            self.merge(index, symbol);
            return Ok(());
        }
        if graph.is_full(below) && tables.sole_reduction(state).is_none() {
            return Err(Limit::Depth);
        }
        let node = graph.add_node(state, symbol);
        graph.arena.worklist.active.push(Active { node, scanner });
        if tables.has_choices() && below >= self.first_new {
            let edge = graph.node(node).oldest;
            graph.arena.worklist.empty_edges.extend(edge);
        }
        Ok(())
    }

    /// Puts `symbol` under the active node at `index`. If that has an edge to the same node already,
    /// the text is ambiguous, and the edge gets a further derivation.
    #[inline]
    fn merge(&mut self, index: usize, symbol: Symbol) {
        let graph = &mut *self.graph;
        let above = graph.arena.worklist.active[index].node;
        let ends = (above, symbol.below);
        let oldest = graph.node(above).oldest.filter(|&it| graph.edge(it).below == symbol.below);
        if let Some(twin) = oldest.or_else(|| graph.arena.worklist.later_edges.get(&ends).copied())
        {
            let others =
                core::mem::replace(&mut graph.edge_mut(twin).derivation, symbol.derivation);
            if let Some(new) = symbol.derivation {
                graph.derivation_mut(new).next = others;
            }
            return;
        }
        let edge = graph.add_edge(above, symbol);
        let worklist = &mut graph.arena.worklist;
        worklist.later_edges.insert(ends, edge);
        if symbol.below >= self.first_new {
            worklist.empty_edges.push(edge);
        }
        if index >= self.done {
            return;
        }
        for position in 0..self.done {
            let active = graph.arena.worklist.active[position];
            let mut empty_edges = graph.arena.worklist.empty_edges.iter();
            if position == index || empty_edges.any(|&it| graph.edge(it).above == active.node) {
                graph.arena.worklist.again.push((active, edge));
            }
        }
    }
}
