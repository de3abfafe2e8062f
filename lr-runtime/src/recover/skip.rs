//! The last resort, after Röhrich (1980): skip input until it fits somewhere on a short way from
//! the error to acceptance, or somewhere down the stack.
//!
//! The places where it may fit are *anchors*. At an error in `{ f(a ? ? ? ; g() }`, the way to
//! acceptance is `)`, `;`, `}`. No anchor takes `?`, so those are skipped. The anchor after `)`
//! takes `;`, and the tokens behind that confirm it, so the plan is to skip `? ? ?` and insert `)`.
//!
//! An anchor down the stack gives up text that has parsed. It is taken only if at least as much text
//! then parses, so a line of junk after a file does not replace the file.
//!
//! Each round drops a token, so the search ends. At the end of the input, [`finish`] takes over.

use super::editable::Editable;
use super::plan::{CONFIRMING_TOKENS, Dropped, Planner, Resynchronisation, join_spans};
use crate::glr::ids::NodeId;
use crate::glr::readings::{Reading, Readings};
use crate::grammar::traits::Grammar;
use crate::token::{Lexed, span_of};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use lr_driver::TerminalId;

/// The most insertions, and the most pops, that are tried for each skipped token.
const MOST_ANCHOR_DISTANCE: usize = 24;
/// The most places at which one token is tried.
const MOST_ANCHORS: usize = 3;
/// After this many tokens have been tried in vain, each series of terminals is tried only once.
/// That can miss a place only where the tokens depend on the parser or on modes.
const PATIENCE: usize = 1_000;
/// After this many steps nothing is popped any more, since each try at that may read far.
const POPPING_BUDGET: usize = 30_000;
/// The steps that finishing the input may take, besides some for each entry of the stack.
const FINISHING_BUDGET: usize = 60_000;
const FINISHING_BUDGET_PER_ENTRY: usize = 64;

/// A stack on which the input may go on.
#[derive(Clone, Copy)]
struct Anchor {
    /// How many symbols are popped to come here.
    pops: usize,
    /// How many terminals of the way to acceptance are inserted to come here.
    insertions: usize,
    /// The stack after both.
    top: NodeId,
    /// The length of the text that is popped.
    loss: usize,
}

/// The plan that skips the fewest tokens from `at` on, of those that are tried.
pub fn plan<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    at: &Reading<S::State>,
) -> Option<Resynchronisation<S::State>> {
    let node = planner.graph().isolate(at.node);
    let node = planner.graph().normalise(G::parser_tables(), node);
    let way = planner.continuation(node, &at.state, MOST_ANCHOR_DISTANCE);
    let anchors = anchors(planner, node, &at.state, &way);

    // By terminal: the first anchors that take it.
    let mut fitting: Vec<Option<Vec<Anchor>>> = alloc::vec![None; G::parser_tables().terminals];
    let mut skipped = None;
    let mut at = Reading { node, ..at.clone() };
    let mut tries = 0;
    let mut tried_series = BTreeSet::new();
    let last_step_with_pops = planner.steps().saturating_add(POPPING_BUDGET);
    loop {
        let state = at.state.clone();
        let Some(Dropped { lexed, .. }) = planner.drop_token(&mut at) else {
            let plan = Resynchronisation { node, pops: 0, skipped, state, insertions: Vec::new() };
            return finish(planner, plan);
        };
        if let Ok(token) = lexed {
            let fitting = fitting[token.terminal.index()]
                .get_or_insert_with(|| anchors_that_take(planner, &anchors, token.terminal));
            if !fitting.is_empty() {
                tries += 1;
                let is_worth_trying =
                    tries <= PATIENCE || tried_series.insert(series(planner, lexed, &at));
                let may_pop = planner.steps() < last_step_with_pops;
                let mut fitting = fitting.iter().filter(|it| it.pops == 0 || may_pop);
                if is_worth_trying
                    && let Some(anchor) = fitting.find(|it| is_confirmed(planner, it, &state, &way))
                {
                    let insertions = way[..anchor.insertions].into();
                    return Some(Resynchronisation {
                        node,
                        pops: anchor.pops,
                        skipped,
                        state,
                        insertions,
                    });
                }
            }
        }
        skipped = join_spans(skipped, Some(span_of(lexed)));
    }
}

/// The plan that skips all the input from `at` on.
pub fn all<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    at: &Reading<S::State>,
) -> Option<Resynchronisation<S::State>> {
    let node = planner.graph().isolate(at.node);
    let node = planner.graph().normalise(G::parser_tables(), node);
    let mut at = Reading { node, ..at.clone() };
    let mut skipped = None;
    while let Some(Dropped { lexed, .. }) = planner.drop_token(&mut at) {
        skipped = join_spans(skipped, Some(span_of(lexed)));
    }
    let insertions = Vec::new();
    finish(planner, Resynchronisation { node, pops: 0, skipped, state: at.state, insertions })
}

/// The anchors of the stack at `node`, best first: that stack itself, those along its `way` to
/// acceptance, and those below it.
fn anchors<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    node: NodeId,
    state: &S::State,
    way: &[TerminalId],
) -> Vec<Anchor> {
    let mut anchors = alloc::vec![Anchor { pops: 0, insertions: 0, top: node, loss: 0 }];
    let mut top = node;
    for (&terminal, insertions) in way.iter().zip(1..) {
        let Some(after) = planner.after(top, state, &[terminal]) else { break };
        top = after[0].node;
        anchors.push(Anchor { pops: 0, insertions, top, loss: 0 });
    }
    let end = planner.recogniser.source.last_end(state);
    let mut top = node;
    for pops in 1..=MOST_ANCHOR_DISTANCE {
        let graph = planner.graph();
        let Some((below, start)) = graph.below(top).zip(graph.start(top)) else { break };
        top = below;
        anchors.push(Anchor { pops, insertions: 0, top, loss: end.saturating_sub(start) });
    }
    anchors
}

/// The first few of `anchors` that take `terminal`.
fn anchors_that_take<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    anchors: &[Anchor],
    terminal: TerminalId,
) -> Vec<Anchor> {
    let takes = |it: &Anchor| planner.takes(it.top, terminal);
    anchors.iter().copied().filter(takes).take(MOST_ANCHORS).collect()
}

/// Whether the input from `state` on goes well at `anchor`.
fn is_confirmed<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    anchor: &Anchor,
    state: &S::State,
    way: &[TerminalId],
) -> bool {
    // The anchor's stack has its insertions already, but the modes and the scanner have not seen
    // them.
    let mut state = state.clone();
    for &terminal in &way[..anchor.insertions] {
        planner.recogniser.source.insert(&mut state, terminal);
    }
    let end = planner.recogniser.source.last_end(&state).saturating_add(anchor.loss);
    planner.goes_on(Readings::new(anchor.top, state), CONFIRMING_TOKENS, end)
}

/// The terminals that would confirm a place: that of `first`, and those after it, from `at` on.
/// Invalid text has none.
fn series<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    first: Lexed,
    at: &Reading<S::State>,
) -> [Option<TerminalId>; CONFIRMING_TOKENS] {
    let terminal = |lexed: Lexed| lexed.ok().map(|token| token.terminal);
    let mut series = [terminal(first); CONFIRMING_TOKENS];
    let mut at = at.clone();
    for later in &mut series[1..] {
        *later = planner.drop_token(&mut at).map_or(Some(TerminalId::END), |it| terminal(it.lexed));
    }
    series
}

/// Adds to `plan`, which has skipped all the input, what it takes to accept. Where insertions alone
/// do not lead there, it pops a symbol and tries again.
pub fn finish<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    mut plan: Resynchronisation<S::State>,
) -> Option<Resynchronisation<S::State>> {
    let for_entries = FINISHING_BUDGET_PER_ENTRY.saturating_mul(planner.graph().depth(plan.node));
    let budget = planner.steps().saturating_add(FINISHING_BUDGET).saturating_add(for_entries);
    let mark = planner.graph().arena.mark();
    let mut node = plan.node;
    while planner.steps() < budget {
        plan.insertions = planner.continuation(node, &plan.state, usize::MAX);
        let after = planner.after(node, &plan.state, &plan.insertions).unwrap_or_default();
        let accepts = after.iter().any(|it| planner.takes(it.node, TerminalId::END));
        planner.graph().arena.rewind(mark);
        if accepts {
            plan.insertions.push(TerminalId::END);
            return Some(plan);
        }
        node = planner.graph().below(node)?;
        plan.pops += 1;
    }
    None
}
