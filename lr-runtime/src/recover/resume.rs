//! Recovery at an `error` alternative: reduce what is complete, pop to a state that shifts
//! `error`, and drop tokens until one fits.

use super::plan::{Planner, Retreat, join};
use super::source::Editable;
use crate::engine::token::span_of;
use crate::forks::recogniser::Reading;
use crate::grammar::traits::Grammar;

/// There is no plan if no state on the stack shifts `error`, or no later token fits after it.
pub fn plan<G: Grammar, R: Editable<G>>(
    planner: &mut Planner<'_, G, R>,
    at: &Reading<R::State>,
) -> Option<Retreat<R::State>> {
    let error = G::PARSER.error?;
    let next = planner.recogniser.source.progress(&at.state).offset;
    let graph = planner.graph();
    let (mut node, mut pops) = (graph.isolate(at.node), 0);
    node = graph.normalise(node);
    let mut top = node;
    if !graph.takes(&[node], error, drop) {
        let shifts = |state| G::PARSER.shift(state, error).is_some();
        // The items decide what is complete, not the lookaheads, so every method does the same.
        while !shifts(graph.state(node))
            && let Some(production) = G::AUXILIARY.complete.get(graph.state(node)).checked_sub(1)
        {
            node = graph.reduce(node, production, next);
            node = graph.normalise(node);
        }
        top = node;
        while !shifts(graph.state(top)) {
            (top, pops) = (graph.below(top)?, pops + 1);
        }
    }
    let mut after = planner.after(top, &at.state, &[error])?.swap_remove(0);
    let mut skipped = None;
    while !planner.goes_on(alloc::vec![after.clone()], 1) {
        skipped = join(skipped, Some(span_of(planner.pass(&mut after)?)));
    }
    Some(Retreat { node, pops, skipped, state: after.state, insertions: alloc::vec![error] })
}
