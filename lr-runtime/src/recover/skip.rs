//! The last resort, after Röhrich (1980): skip input until it fits somewhere on a short way from
//! the error to acceptance, or somewhere down the stack.

use super::editable::Editable;
use super::plan::{CONFIRMING_TOKENS, Dropped, Planner, Resynchronisation, join};
use crate::glr::graph::NodeId;
use crate::glr::readings::{Reading, Readings};
use crate::grammar::traits::Grammar;
use crate::token::{Lexed, span_of};
use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use lr_driver::TerminalId;

/// The most insertions, and the most pops, that are tried for each skipped token.
const REACH: usize = 24;
/// The most places at which one token is tried.
const MOST_ANCHORS: usize = 3;
/// After this many tokens have been tried in vain, each series of terminals is tried only once.
/// That can miss a place only where the tokens depend on the parser or on modes.
const PATIENCE: usize = 1_000;
/// The steps that finishing the input may take, besides some for each entry of the stack.
const FINISHING_BUDGET: usize = 60_000;

/// A stack on which the input may go on.
#[derive(Clone, Copy)]
struct Anchor {
    pops: usize,
    insertions: usize,
    /// The stack after both.
    top: NodeId,
}

pub fn plan<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    at: &Reading<S::State>,
) -> Option<Resynchronisation<S::State>> {
    let node = planner.graph().isolate(at.node);
    let node = planner.graph().normalise(G::parser_tables(), node);
    let way = planner.continuation(node, &at.state, REACH);
    let mut anchors = alloc::vec![Anchor { pops: 0, insertions: 0, top: node }];
    for (&terminal, insertions) in way.iter().zip(1..) {
        let Some(after) = planner.after(anchors[insertions - 1].top, &at.state, &[terminal]) else {
            break;
        };
        anchors.push(Anchor { insertions, top: after[0].node, ..anchors[0] });
    }
    let below = core::iter::successors(Some(node), |&it| planner.recogniser.graph.below(it));
    let popped = below.zip(0..).map(|(top, pops)| Anchor { pops, insertions: 0, top });
    anchors.extend(popped.skip(1).take(REACH));

    // By terminal: the first anchors that take it.
    let mut fitting: Vec<Option<Vec<Anchor>>> = alloc::vec![None; G::parser_tables().terminals];
    let (mut skipped, mut at) = (None, Reading { node, ..at.clone() });
    let (mut tries, mut tried) = (0, BTreeSet::new());
    loop {
        let state = at.state.clone();
        let Some(Dropped { lexed, .. }) = planner.drop_token(&mut at) else {
            return finish(
                planner,
                Resynchronisation { node, pops: 0, skipped, state, insertions: Vec::new() },
            );
        };
        let anchors = lexed.ok().map(|token| {
            fitting[token.terminal.index()].get_or_insert_with(|| {
                let takes = |it: &Anchor| planner.takes(it.top, token.terminal);
                anchors.iter().copied().filter(takes).take(MOST_ANCHORS).collect()
            })
        });
        let anchors = anchors.filter(|anchors| {
            tries += usize::from(!anchors.is_empty());
            !anchors.is_empty() && (tries <= PATIENCE || tried.insert(series(planner, lexed, &at)))
        });
        for &mut Anchor { pops, insertions, top } in anchors.into_iter().flatten() {
            let mut reading = Reading { node: top, state: state.clone(), has_accepted: false };
            way[..insertions]
                .iter()
                .for_each(|&it| planner.recogniser.source.insert(&mut reading.state, it));
            if planner.goes_on(Readings::One(reading), CONFIRMING_TOKENS) {
                return Some(Resynchronisation {
                    node,
                    pops,
                    skipped,
                    state,
                    insertions: way[..insertions].into(),
                });
            }
        }
        skipped = join(skipped, Some(span_of(lexed)));
    }
}

/// The terminals that would confirm a place: that of `first`, and those after it, from `at` on.
/// Invalid text has none.
fn series<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    first: Lexed,
    at: &Reading<S::State>,
) -> [Option<TerminalId>; CONFIRMING_TOKENS] {
    let terminal = |lexed: Lexed| lexed.ok().map(|token| token.terminal);
    let (mut series, mut at) = ([terminal(first); CONFIRMING_TOKENS], at.clone());
    for later in &mut series[1..] {
        *later = planner.drop_token(&mut at).map_or(Some(TerminalId::END), |it| terminal(it.lexed));
    }
    series
}

/// Adds to `plan`, which has skipped all the input, what it takes to accept.
pub fn finish<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    mut plan: Resynchronisation<S::State>,
) -> Option<Resynchronisation<S::State>> {
    let budget = planner.steps() + FINISHING_BUDGET + 64 * planner.graph().depth(plan.node);
    let (mark, mut node) = (planner.graph().arena.mark(), plan.node);
    while planner.steps() < budget {
        plan.insertions = planner.continuation(node, &plan.state, usize::MAX);
        let after = planner.after(node, &plan.state, &plan.insertions).unwrap_or_default();
        let accepts = after.iter().any(|it| planner.takes(it.node, TerminalId::END));
        planner.graph().arena.rewind(mark);
        if accepts {
            plan.insertions.push(TerminalId::END);
            return Some(plan);
        }
        (node, plan.pops) = (planner.graph().below(node)?, plan.pops + 1);
    }
    None
}
