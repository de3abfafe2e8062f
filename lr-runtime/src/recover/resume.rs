//! Recovery at an `error` alternative: reduce what is complete, pop to a state that shifts
//! `error`, and drop tokens until one fits.

use super::plan::{Planner, Retreat, join};
use super::source::Editable;
use crate::engine::token::{END, span_of};
use crate::forks::readings::{Reading, Readings};
use crate::grammar::traits::Grammar;
use alloc::vec::Vec;

/// A search to the end of the input in which no token fitted. Later errors need not repeat it.
pub struct FailedSearch<T> {
    /// Where it began.
    source_state: T,
    /// The state after `error`, on which contextual tokens and scanners go.
    parser_state: usize,
    /// By terminal: how far on it still occurs.
    last_seen: Vec<usize>,
}

/// There is no plan if no state on the stack shifts `error`, or no later token fits after it.
pub fn plan<G: Grammar, R: Editable<G>>(
    planner: &mut Planner<'_, G, R>,
    at: &Reading<R::State>,
    failed: &mut Option<FailedSearch<R::State>>,
) -> Option<Retreat<R::State>> {
    let error = G::parser_tables().error?;
    let next = planner.recogniser.source.progress(&at.state).offset;
    let graph = planner.graph();
    let (mut node, mut pops) = (graph.isolate(at.node), 0);
    node = graph.normalise(G::parser_tables(), node);
    let mut top = node;
    if !graph.takes(&[node], error, drop) {
        let shifts = |state| G::parser_tables().shift(state, error).is_some();
        // The items decide what is complete, not the lookaheads, so every method does the same.
        while !shifts(graph.state(node))
            && let Some(production) =
                G::auxiliary_tables().complete.get(graph.state(node)).checked_sub(1)
        {
            node = graph.reduce(G::parser_tables(), node, production, next);
            node = graph.normalise(G::parser_tables(), node);
        }
        top = node;
        while !shifts(graph.state(top)) {
            (top, pops) = (graph.below(top)?, pops + 1);
        }
    }
    let mut after = planner.after(top, &at.state, &[error])?.remove(0);
    let mut takes: Vec<Option<bool>> = alloc::vec![None; G::parser_tables().terminals];
    let mut fits = |planner: &mut Planner<'_, G, R>, node, terminal: usize| {
        *takes[terminal].get_or_insert_with(|| planner.takes(node, terminal))
    };
    let parser_state = planner.graph().state(after.node);
    if let Some(FailedSearch { source_state, parser_state: earlier, last_seen }) = failed
        && (!G::ASKS || *earlier == parser_state)
        && planner.recogniser.source.cuts_alike(source_state, &at.state)
    {
        let mut later = (0..last_seen.len()).filter(|&it| last_seen[it] > next);
        if !later.any(|terminal| fits(planner, after.node, terminal)) {
            return None;
        }
    }
    let (mut skipped, mut seen) = (None, alloc::vec![0; G::parser_tables().terminals]);
    loop {
        let state = after.state.clone();
        let lexed = planner.pass(&mut after).map(|it| it.lexed);
        let terminal = lexed.map_or(Some(END), |it| it.ok().map(|token| token.terminal));
        // A scanner may offer a token without text for ever, so text must follow such a one.
        let is_empty = lexed.is_some_and(|it| span_of(it).is_empty());
        if terminal.is_some_and(|it| fits(planner, after.node, it))
            && (!is_empty || planner.goes_on(Readings::new(after.node, state.clone()), 1))
        {
            return Some(Retreat { node, pops, skipped, state, insertions: alloc::vec![error] });
        }
        let end = lexed.map_or(usize::MAX, |it| span_of(it).end + 1);
        terminal.into_iter().for_each(|it| seen[it] = end);
        let Some(lexed) = lexed else {
            let source_state = at.state.clone();
            *failed = Some(FailedSearch { source_state, parser_state, last_seen: seen });
            return None;
        };
        skipped = join(skipped, Some(span_of(lexed)));
    }
}
