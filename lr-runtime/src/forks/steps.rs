//! Chooses among the derivations of a reading, and replays it on the real stack.
//!
//! Of two derivations of the same text, the one wins whose move has the lower rank at the first
//! place where they differ, which is a fork.

use super::graph::{Derivation, EdgeId, Graph, Move, NodeId};
use crate::engine::driver::{Failure, Semantics, Stop, enter};
use crate::engine::machine::{Keeps, Machine};
use crate::engine::storage::Storage;
use crate::engine::tables::ParserTables;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// A move, and what it leaves on top of the stack.
#[derive(Clone, Copy)]
pub struct Step {
    /// The move.
    pub made: Move,
    /// The code of the state that it enters.
    pub state: usize,
    /// Where the text of the new symbol starts.
    pub start: usize,
}

/// What is left of a walk in postorder.
#[derive(Clone, Copy, PartialEq)]
enum Pending {
    Symbol(EdgeId),
    /// The last move of the derivation with this index.
    Move(EdgeId, u32),
}

impl Graph<'_> {
    /// The steps that lead from the real stack to `node`, from which there is one way down.
    #[inline]
    pub fn steps(&mut self, node: NodeId) -> Vec<Step> {
        let node = self.normalise(self.tables, node);
        let (mut pending, mut steps) = (self.symbols(node), Vec::new());
        while let Some(next) = pending.pop() {
            match next {
                Pending::Symbol(edge) => self.expand(edge, &mut pending),
                Pending::Move(edge, index) => {
                    let (edge, made) =
                        (self.edge(edge), self.arena.derivations[index as usize].last);
                    steps.push(Step { made, state: self.state(edge.above), start: edge.start });
                }
            }
        }
        steps
    }

    /// Whether the reading at `a` wins over that at `b`. Both have accepted.
    #[inline]
    pub(super) fn wins(&mut self, a: NodeId, b: NodeId) -> bool {
        let (a, b) = (self.symbols(a), self.symbols(b));
        self.compare(a, b).is_lt()
    }

    /// The new symbols under `node`, top first, each left with its best derivation alone.
    #[inline]
    fn symbols(&mut self, mut node: NodeId) -> Vec<Pending> {
        let mut edges = Vec::new();
        while let Some(edge) = self.node(node).oldest.filter(|_| node > self.base()) {
            edges.push(edge);
            node = self.edge(edge).below;
        }
        if self.arena.derivations.iter().any(|it| it.next.is_some()) {
            self.disambiguate(&edges);
        }
        edges.into_iter().map(Pending::Symbol).collect()
    }

    /// Strikes out all but the best derivation of each symbol under `roots`, children first.
    #[inline]
    fn disambiguate(&mut self, roots: &[EdgeId]) {
        let mut pending: Vec<Pending> = roots.iter().copied().map(Pending::Symbol).collect();
        let mut seen = BTreeSet::new();
        while let Some(next) = pending.pop() {
            match next {
                Pending::Symbol(edge) if seen.insert(edge) => {
                    let first = self.edge(edge).derivation;
                    pending.extend(first.map(|first| Pending::Move(edge, first)));
                    for index in self.alternatives(first) {
                        pending.extend(self.children(index).iter().copied().map(Pending::Symbol));
                    }
                }
                Pending::Symbol(_) => {}
                Pending::Move(edge, first) => {
                    let walk = |index| {
                        let mut pending = Vec::new();
                        self.open(edge, index, &mut pending);
                        pending
                    };
                    let alternatives = self.alternatives(Some(first));
                    let best = alternatives.min_by(|&a, &b| self.compare(walk(a), walk(b)));
                    self.edge_mut(edge).derivation = best;
                    self.arena.derivations[best.unwrap_or(first) as usize].next = None;
                }
            }
        }
    }

    #[inline]
    fn alternatives(&self, first: Option<u32>) -> impl Iterator<Item = u32> {
        core::iter::successors(first, |&index| self.arena.derivations[index as usize].next)
    }

    #[inline]
    pub(super) fn children(&self, index: u32) -> &[EdgeId] {
        let Derivation { last, children, .. } = self.arena.derivations[index as usize];
        let Move::Reduce(production) = last else { return &[] };
        &self.arena.children[children as usize..][..self.tables.lengths.get(production)]
    }

    #[inline]
    fn expand(&self, edge: EdgeId, pending: &mut Vec<Pending>) {
        if let Some(index) = self.edge(edge).derivation {
            self.open(edge, index, pending);
        }
    }

    #[inline]
    fn open(&self, edge: EdgeId, index: u32, pending: &mut Vec<Pending>) {
        pending.push(Pending::Move(edge, index));
        pending.extend(self.children(index).iter().copied().map(Pending::Symbol));
    }

    /// Orders two walks from the same stack by their first different move.
    #[inline]
    fn compare(&self, mut a: Vec<Pending>, mut b: Vec<Pending>) -> Ordering {
        let rank = |index: u32| {
            let Derivation { last, candidate, .. } = self.arena.derivations[index as usize];
            let row = if let Move::Reduce(it) = last { it } else { self.tables.productions };
            (candidate, self.tables.ranks.get(row))
        };
        loop {
            match (a.pop(), b.pop()) {
                (Some(x), Some(y)) if x == y => {}
                (Some(Pending::Move(_, x)), Some(Pending::Move(_, y))) => {
                    match rank(x).cmp(&rank(y)) {
                        Ordering::Equal => {}
                        order => return order,
                    }
                }
                // The later symbol may begin with the earlier one, which is then passed as a whole.
                (Some(Pending::Symbol(x)), y) if !matches!(y, Some(Pending::Symbol(y)) if y > x) => {
                    self.expand(x, &mut a);
                    b.extend(y);
                }
                (x, Some(Pending::Symbol(y))) => {
                    self.expand(y, &mut b);
                    a.extend(x);
                }
                (x, y) => return x.is_some().cmp(&y.is_some()),
            }
        }
    }
}

impl<S: Storage> Machine<S> {
    /// Takes `step`, and lets `semantics` hear of it unless it is an insertion.
    pub fn follow<M: Semantics>(
        &mut self,
        tables: &ParserTables<'_>,
        keeps: Keeps,
        semantics: &mut M,
        step: Step,
    ) -> Result<(), Stop<M::Error>> {
        match step.made {
            Move::Shift(terminal, span) => {
                let shifted = semantics.shift(terminal, span);
                shifted.map_err(|error| Stop::Token(terminal, Failure { error, span }))?;
            }
            Move::Insert(..) => {}
            Move::Reduce(production) if semantics.refuses(production) => {
                return Err(Stop::Rejected);
            }
            Move::Reduce(production) => {
                semantics.reduce(production).map_err(Stop::Rule)?;
                self.stack.pop(tables.lengths.get(production));
                self.notes.popped(keeps, self.stack.depth());
            }
        }
        self.notes.pushed(keeps, self.stack.depth(), step.start);
        enter(tables, &mut self.stack, semantics, step.state)
    }
}

/// Lets `semantics` hear where the first token of `steps` starts, if they begin by reducing nothing.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn look_ahead<M: Semantics>(tables: &ParserTables<'_>, semantics: &mut M, steps: &[Step]) {
    if M::LOOKS_AHEAD && matches!(steps[0].made, Move::Reduce(it) if tables.lengths.get(it) == 0) {
        semantics.look_ahead(steps.iter().find_map(|step| match step.made {
            Move::Shift(_, span) | Move::Insert(_, span) => Some(span.start),
            Move::Reduce(_) => None,
        }));
    }
}
