//! Recovery at an `error` alternative: reduce what is complete, pop to a state that shifts
//! `error`, and drop tokens until one fits.

use super::plan::{Edit, Plan, Planner};
use super::source::Source;
use crate::engine::stack::States;
use crate::grammar::Grammar;

/// There is no plan if no state on the stack shifts `error`, or no later token fits after it.
pub fn plan<G: Grammar>(planner: &mut Planner<'_, G, impl Source<G>>) -> Option<Plan> {
    let error = G::PARSER.error?;
    let mut plan = Plan { edits: alloc::vec![Edit::Insert(error)], ..Plan::default() };
    let mut at = planner.start.clone();
    if !at.stack.clone().can_shift(G::PARSER, error) {
        let shifts = |state| G::PARSER.is_shift(G::PARSER.action(state, error));
        // The items decide what is complete, not the lookaheads, so every method does the same.
        while !shifts(at.stack.top())
            && let Some(production) = G::AUXILIARY.complete.get(at.stack.top()).checked_sub(1)
        {
            plan.reductions.push(production);
            planner.reduce(&mut at.stack, production);
        }
        while !shifts(at.stack.top()) {
            at.stack.depth().checked_sub(1)?;
            at.stack.pop(1);
            plan.pops += 1;
        }
    }
    planner.feed(&mut at.stack, error).ok()?;
    while !planner.goes_on(&at, 1) {
        plan.skips.push(planner.pass(&mut at)?);
    }
    Some(plan)
}
