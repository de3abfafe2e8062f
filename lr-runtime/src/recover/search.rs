//! The search for a least-cost repair, after Diekmann and Tratt's CPCT+ (2020).
//!
//! An insertion and a deletion cost one each, and up to two good tokens may stand between edits.
//! Sequences are tried in order of cost, and among those that let parsing go on, the one that gets
//! furthest wins.
//!
//! A cheap repair can be a false one that only moves the error a few tokens on. So when none of
//! the cheapest gets far, slightly dearer ones are tried, and one wins if it does get far.

use super::plan::{CONFIRMING_TOKENS, Configuration, Edit, Plan, Planner};
use super::source::Source;
use crate::engine::stack::States;
use crate::grammar::Grammar;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// The steps that the search may take for one error.
const BUDGET: usize = 60_000;
/// Repairs are compared on this many tokens from the error on.
const HORIZON: usize = 500;
/// How much dearer than the cheapest a repair may be.
const SLACK: usize = 2;

/// A sequence of edits, and the parser after it.
struct Attempt<'a, G: Grammar> {
    at: Configuration<'a, G>,
    edits: Vec<Edit>,
    /// The tokens that the edits keep or delete.
    consumed: usize,
}

impl<'a, G: Grammar> Attempt<'a, G> {
    fn then(&self, edit: Edit, at: Configuration<'a, G>) -> Self {
        let consumed = self.consumed + usize::from(!matches!(edit, Edit::Insert(_)));
        Self { at, edits: [&self.edits[..], &[edit]].concat(), consumed }
    }
}

pub fn plan<G: Grammar>(planner: &mut Planner<'_, G, impl Source<G>>) -> Option<Plan> {
    let budget = planner.steps + BUDGET;
    let first = Attempt { at: planner.start.clone(), edits: Vec::new(), consumed: 0 };
    // Only after a failed token action can the input fit as it stands.
    if planner.goes_on(&first.at, CONFIRMING_TOKENS) {
        return Some(Plan::default());
    }
    let mut level = alloc::vec![first];
    let mut seen = BTreeSet::new();
    let mut best: Option<(usize, Vec<Edit>)> = None;
    let mut slack = SLACK + 1;
    while slack > 0 && !level.is_empty() && planner.steps < budget {
        let dearer = best.is_some();
        let mut next_level = Vec::new();
        for attempt in &level {
            for next in successors(planner, attempt, budget) {
                // Tokens have to confirm a repair, and this one leaves no room for them.
                if next.consumed + CONFIRMING_TOKENS > HORIZON {
                    continue;
                }
                let stack = &next.at.stack;
                if !seen.insert((next.at.cursor, stack.top(), stack.shared, stack.above.to_vec())) {
                    continue;
                }
                let progress = planner.run(&next.at, HORIZON - next.consumed);
                let reach =
                    if progress.accepted { HORIZON } else { next.consumed + progress.tokens };
                if reach >= HORIZON {
                    return Some(Plan { edits: next.edits, ..Plan::default() });
                }
                if progress.tokens < CONFIRMING_TOKENS {
                    keep_tokens(planner, next, progress.tokens, &mut next_level);
                    continue;
                }
                if !dearer && best.as_ref().is_none_or(|(furthest, _)| reach > *furthest) {
                    best = Some((reach, next.edits.clone()));
                }
                next_level.push(next);
            }
        }
        slack -= usize::from(best.is_some());
        level = next_level;
    }
    best.map(|(_, edits)| Plan { edits, ..Plan::default() })
}

/// The attempts with one more edit. Insertions come first, as they lose nothing of the input.
fn successors<'a, G: Grammar>(
    planner: &mut Planner<'a, G, impl Source<G>>,
    attempt: &Attempt<'a, G>,
    budget: usize,
) -> Vec<Attempt<'a, G>> {
    let mut successors = Vec::new();
    if planner.steps >= budget {
        return successors;
    }
    // To delete and then insert is the same as to insert and then delete.
    if !matches!(attempt.edits.last(), Some(Edit::Delete(_))) {
        for terminal in (0..G::PARSER.terminals).filter(|&it| G::AUXILIARY.insertable.get(it) != 0)
        {
            let mut at = attempt.at.clone();
            if planner.feed(&mut at.stack, terminal).is_ok() {
                at.cursor = planner.past(at.cursor, &[terminal]);
                successors.push(attempt.then(Edit::Insert(terminal), at));
            }
        }
    }
    let mut at = attempt.at.clone();
    successors.extend(planner.pass(&mut at).map(|token| attempt.then(Edit::Delete(token), at)));
    successors
}

/// Adds `attempt` to `level`, and also as it is after each of the next `count` tokens.
fn keep_tokens<'a, G: Grammar>(
    planner: &mut Planner<'a, G, impl Source<G>>,
    mut attempt: Attempt<'a, G>,
    count: usize,
    level: &mut Vec<Attempt<'a, G>>,
) {
    for _ in 0..count {
        let mut at = attempt.at.clone();
        let Some(token) = planner.pass(&mut at) else { break };
        if planner.feed(&mut at.stack, token.terminal).is_err() {
            break;
        }
        let next = attempt.then(Edit::Keep(token), at);
        level.push(core::mem::replace(&mut attempt, next));
    }
    level.push(attempt);
}
