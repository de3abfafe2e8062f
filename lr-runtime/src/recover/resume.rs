//! Recovery at an `error` alternative, as in yacc: reduce what is complete, pop to a state that shifts
//! `error`, and drop tokens until one fits.

use super::editable::Editable;
use super::plan::{Planner, Resynchronisation, join_spans};
use crate::generated::grammar::{error_terminal, terminals_of};
use crate::glr::graph::Graph;
use crate::glr::ids::NodeId;
use crate::glr::readings::{Reading, Readings};
use crate::grammar::traits::Grammar;
use crate::token::span_of;
use alloc::vec;
use alloc::vec::Vec;
use lr_driver::{StateId, TerminalId};

/// A search to the end of the input in which no token fitted. Later errors need not repeat it.
pub struct FailedSearch<T> {
    /// Where it began.
    source_state: T,
    /// The state after `error`, by which contextual tokens and scanners go.
    parser_state: StateId,
    /// By terminal: how far on it still occurs.
    last_seen: Vec<usize>,
}

/// There is no plan if no state on the stack shifts `error`, or no later token fits after it.
pub fn plan<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    at: &Reading<S::State>,
    failed: &mut Option<FailedSearch<S::State>>,
) -> Option<Resynchronisation<S::State>> {
    let error = error_terminal::<G>()?;
    let offset = planner.recogniser.source.progress(&at.state).offset;
    let Resumption { reduced, pops, top } =
        find_state::<G>(planner.graph(), at.node, error, offset)?;
    let mut after = planner.after(top, &at.state, &[error])?.remove(0);
    let after_error = after.node;
    let parser_state = planner.graph().state(after_error);
    let mut known: Vec<Option<bool>> = vec![None; G::parser_tables().terminals];
    let mut fits = |planner: &mut Planner<'_, G, S>, terminal: TerminalId| {
        *known[terminal.index()].get_or_insert_with(|| planner.takes(after_error, terminal))
    };

    if let Some(earlier) = failed
        && (!G::ASKS || earlier.parser_state == parser_state)
        && planner.recogniser.source.cuts_alike(&earlier.source_state, &at.state)
        && !terminals_of::<G>()
            .any(|it| earlier.last_seen[it.index()] > offset && fits(planner, it))
    {
        return None;
    }
    let mut skipped = None;
    let mut last_seen = vec![0; G::parser_tables().terminals];
    loop {
        let state = after.state.clone();
        let lexed = planner.drop_token(&mut after).map(|it| it.lexed);
        if let Some(terminal) =
            lexed.map_or(Some(TerminalId::END), |it| it.ok().map(|token| token.terminal))
        {
            // A scanner may offer a token without text for ever, so the parse must go on after such a one.
            let has_no_text = lexed.is_some_and(|it| span_of(it).is_empty());
            if fits(planner, terminal)
                && (!has_no_text
                    || planner.goes_on(Readings::new(after_error, state.clone()), 1, 0))
            {
                return Some(Resynchronisation {
                    node: reduced,
                    pops,
                    skipped,
                    state,
                    insertions: vec![error],
                });
            }
            last_seen[terminal.index()] = lexed.map_or(usize::MAX, |it| span_of(it).end + 1);
        }
        let Some(lexed) = lexed else {
            *failed =
                Some(FailedSearch { source_state: at.state.clone(), parser_state, last_seen });
            return None;
        };
        skipped = join_spans(skipped, Some(span_of(lexed)));
    }
}

/// The way to a stack that takes `error`.
struct Resumption {
    /// The stack once all that is complete has been reduced.
    reduced: NodeId,
    pops: usize,
    /// The stack after the pops.
    top: NodeId,
}

/// An empty production that it reduces starts at `offset`.
fn find_state<G: Grammar>(
    graph: &mut Graph<'_>,
    node: NodeId,
    error: TerminalId,
    offset: usize,
) -> Option<Resumption> {
    let tables = G::parser_tables();
    let node = graph.isolate(node);
    let mut reduced = graph.normalise(tables, node);
    if graph.takes(&[reduced], error) {
        return Some(Resumption { reduced, pops: 0, top: reduced });
    }
    let shifts_error = |state| tables.shift_target(state, error).is_some();
    // The items decide what is complete, not the lookaheads, so every method does the same.
    while !shifts_error(graph.state(reduced))
        && let Some(production) = G::auxiliary_tables().complete(graph.state(reduced))
    {
        let node = graph.reduce(tables, reduced, production, offset);
        reduced = graph.normalise(tables, node);
    }
    let stacks = core::iter::successors(Some(reduced), |&it| graph.below(it));
    let (pops, top) = stacks.enumerate().find(|&(_, it)| shifts_error(graph.state(it)))?;
    Some(Resumption { reduced, pops, top })
}
