//! The last resort, after Röhrich (1980): skip input until it fits somewhere on a short way from
//! the error to acceptance, or somewhere down the stack.

use super::plan::{CONFIRMING_TOKENS, Configuration, Edit, Plan, Planner};
use super::source::Source;
use crate::engine::END;
use crate::engine::driver::Stop;
use crate::engine::stack::{Probe, States};
use crate::grammar::Grammar;
use alloc::vec::Vec;

/// The most insertions, and the most pops, that are tried for each skipped token.
const REACH: usize = 24;
/// The steps that finishing the input may take, besides some for each entry of the stack.
const FINISHING_BUDGET: usize = 60_000;

pub fn plan<'a, G: Grammar>(planner: &mut Planner<'a, G, impl Source<G>>) -> Option<Plan> {
    let start = planner.start.clone();
    let way = continuation(planner, start.stack.clone());
    let mut anchors = alloc::vec![(0, 0, start.stack.clone())];
    let mut stack = start.stack.clone();
    for (inserted, &terminal) in way.iter().take(REACH).enumerate() {
        if planner.feed(&mut stack, terminal).is_err() {
            break;
        }
        anchors.push((0, inserted + 1, stack.clone()));
    }
    anchors.extend(
        (1..=start.stack.depth().min(REACH)).map(|pops| (pops, 0, popped::<G>(&start.stack, pops))),
    );

    let (mut skips, mut at) = (Vec::new(), start.clone());
    while planner.look(&at).0.terminal != END {
        for (pops, inserted, stack) in &anchors {
            let cursor = planner.past(at.cursor, &way[..*inserted]);
            let anchor = Configuration { stack: stack.clone(), cursor };
            if planner.goes_on(&anchor, CONFIRMING_TOKENS) {
                return Some(Plan {
                    pops: *pops,
                    skips,
                    edits: insertions(&way[..*inserted]),
                    ..Plan::default()
                });
            }
        }
        skips.extend(planner.pass(&mut at));
    }

    let budget = planner.steps + FINISHING_BUDGET + 64 * start.stack.depth();
    for pops in 0..=start.stack.depth() {
        let mut stack = popped::<G>(&start.stack, pops);
        let way = continuation(planner, stack.clone());
        if way.iter().all(|&terminal| planner.feed(&mut stack, terminal).is_ok())
            && planner.feed(&mut stack, END) == Err(Stop::Accepted)
        {
            return Some(Plan { pops, skips, edits: insertions(&way), ..Plan::default() });
        }
        if planner.steps > budget {
            break;
        }
    }
    None
}

fn popped<'a, G: Grammar>(stack: &Probe<'a, G::Storage>, count: usize) -> Probe<'a, G::Storage> {
    let mut stack = stack.clone();
    stack.pop(count);
    stack
}

fn insertions(terminals: &[usize]) -> Vec<Edit> {
    terminals.iter().copied().map(Edit::Insert).collect()
}

/// Terminals that lead from `stack` towards acceptance, as far as they can be inserted.
fn continuation<'a, G: Grammar>(
    planner: &mut Planner<'a, G, impl Source<G>>,
    mut stack: Probe<'a, G::Storage>,
) -> Vec<usize> {
    let mut way = Vec::new();
    for _ in 0..256 + 16 * stack.depth() {
        let step = G::AUXILIARY.continuations.get(stack.top());
        let went = match step.checked_sub(G::PARSER.terminals) {
            Some(production) => planner.reduce(&mut stack, production),
            None if G::AUXILIARY.insertable.get(step) == 0 => false,
            None => {
                way.push(step);
                planner.feed(&mut stack, step).is_ok()
            }
        };
        if !went {
            break;
        }
    }
    way
}
