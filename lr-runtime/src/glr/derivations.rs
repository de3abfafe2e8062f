//! Turns the reading that is left into events, and chooses where its text has several derivations.
//!
//! Each edge of the graph knows how its symbol was derived, and from which edges. That is a parse
//! forest, and a walk through it in postorder gives the events.
//!
//! Of two derivations of the same text, compare their events. The first place at which they differ
//! is a fork. There the lexer's earlier candidate wins, which is a soft keyword before a name. With the
//! same token, the lower rank wins. The ranks come with the tables: first the alternatives that are
//! marked `#[fork]`, then a shift, then the others in their order.

use super::graph::Graph;
use super::ids::{DerivationId, EdgeId, NodeId};
use crate::event::{Event, LocatedEvent};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// What is left of a walk in postorder, last first. The user's input decides its depth, so it is a
/// list and not a recursion.
type Walk = Vec<Pending>;

#[derive(Clone, Copy, PartialEq)]
enum Pending {
    /// A symbol whose children are still to come.
    Symbol(EdgeId),
    /// The event that completes a symbol by this derivation.
    Event(EdgeId, DerivationId),
}

impl Graph<'_> {
    /// The events that lead from the real stack to `node`, from which there is one way down.
    #[inline]
    pub fn events(&mut self, node: NodeId) -> Vec<LocatedEvent> {
        let node = self.normalise(self.tables, node);
        let mut walk = self.walk_to(node);
        let mut events = Vec::new();
        while let Some(next) = walk.pop() {
            match next {
                Pending::Symbol(edge) => self.expand(edge, &mut walk),
                Pending::Event(edge, derivation) => {
                    events.push(LocatedEvent {
                        event: self.derivation(derivation).event,
                        start: self.edge(edge).start,
                    });
                }
            }
        }
        events
    }

    /// Whether the reading at `a` wins over that at `b`. Both have accepted.
    #[inline]
    pub(super) fn wins(&mut self, a: NodeId, b: NodeId) -> bool {
        let walk_a = self.walk_to(a);
        let walk_b = self.walk_to(b);
        self.compare(walk_a, walk_b).is_lt()
    }

    /// A walk through the new symbols under `node`, each left with its best derivation alone.
    #[inline]
    fn walk_to(&mut self, mut node: NodeId) -> Walk {
        let mut walk = Walk::new();
        while let Some(edge) = self.node(node).oldest.filter(|_| node > self.base()) {
            walk.push(Pending::Symbol(edge));
            node = self.edge(edge).below;
        }
        if self.is_ambiguous() {
            self.disambiguate(walk.clone());
        }
        walk
    }

    /// Strikes out all but the best derivation of each symbol in `walk`, children first.
    #[inline]
    fn disambiguate(&mut self, mut walk: Walk) {
        let mut seen = BTreeSet::new();
        while let Some(next) = walk.pop() {
            match next {
                Pending::Symbol(edge) => {
                    let Some(first) = self.edge(edge).derivation.filter(|_| seen.insert(edge))
                    else {
                        continue;
                    };
                    walk.push(Pending::Event(edge, first));
                    for derivation in self.alternatives(first) {
                        walk.extend(self.children(derivation).iter().copied().map(Pending::Symbol));
                    }
                }
                Pending::Event(edge, first) => {
                    let walk_of = |derivation| {
                        let mut walk = Walk::new();
                        self.open(edge, derivation, &mut walk);
                        walk
                    };
                    let best = self
                        .alternatives(first)
                        .min_by(|&a, &b| self.compare(walk_of(a), walk_of(b)));
                    self.edge_mut(edge).derivation = best;
                    self.derivation_mut(best.unwrap_or(first)).next = None;
                }
            }
        }
    }

    #[inline]
    fn alternatives(&self, first: DerivationId) -> impl Iterator<Item = DerivationId> {
        core::iter::successors(Some(first), |&it| self.derivation(it).next)
    }

    /// Puts the first derivation of `edge` on `walk`, unless it is a symbol of the real stack.
    #[inline]
    fn expand(&self, edge: EdgeId, walk: &mut Walk) {
        if let Some(derivation) = self.edge(edge).derivation {
            self.open(edge, derivation, walk);
        }
    }

    #[inline]
    fn open(&self, edge: EdgeId, derivation: DerivationId, walk: &mut Walk) {
        walk.push(Pending::Event(edge, derivation));
        walk.extend(self.children(derivation).iter().copied().map(Pending::Symbol));
    }

    /// A soft keyword is the lexer's first candidate, so it wins before the tables are asked.
    #[inline]
    fn rank(&self, derivation: DerivationId) -> (u8, usize) {
        let derivation = self.derivation(derivation);
        let production = if let Event::Reduce(it) = derivation.event { Some(it) } else { None };
        (derivation.candidate, self.tables.rank(production))
    }

    /// Orders two walks from the same stack by their first different event.
    #[inline]
    fn compare(&self, mut a: Walk, mut b: Walk) -> Ordering {
        loop {
            match (a.pop(), b.pop()) {
                (Some(x), Some(y)) if x == y => {}
                (Some(Pending::Event(_, x)), Some(Pending::Event(_, y))) => {
                    match self.rank(x).cmp(&self.rank(y)) {
                        Ordering::Equal => {}
                        order => return order,
                    }
                }
                // Of two symbols, open the newer one. The older may be its first child, and then both
                // walks skip that at once, by the first arm.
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
