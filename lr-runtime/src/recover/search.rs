//! The search for a least-cost repair, after Diekmann and Tratt's CPCT+ (2020).
//!
//! An insertion and a deletion cost one each, and up to two good tokens may stand between edits.
//! Sequences are tried in order of cost, and among those that let parsing go on, the one that gets
//! furthest wins.
//!
//! A cheap repair can be a false one that only moves the error a few tokens on. So when none of
//! the cheapest gets far, slightly dearer ones are tried, and one wins if it does get far.

use super::plan::{CONFIRMING_TOKENS, Edit, Edits, Planner, Readings};
use super::source::Editable;
use crate::grammar::traits::Grammar;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

/// The steps that the search may take for one error.
const BUDGET: usize = 60_000;
/// Repairs are compared on this many tokens from the error on.
const HORIZON: usize = 500;
/// How much dearer than the cheapest a repair may be.
const SLACK: usize = 2;

/// A sequence of edits, and the parser after it.
#[derive(Clone)]
struct Attempt<T> {
    at: Readings<T>,
    edits: Vec<Edit>,
}

impl<T: Clone> Attempt<T> {
    fn then<G: Grammar, R: Editable<G, State = T>>(
        &self,
        planner: &mut Planner<'_, G, R>,
        edit: Edit,
    ) -> Option<Self> {
        let mut at = self.at.clone();
        planner.edit(&mut at, edit).then(|| Self { at, edits: [&self.edits[..], &[edit]].concat() })
    }
}

pub fn plan<G: Grammar, R: Editable<G>>(
    planner: &mut Planner<'_, G, R>,
    history: &[Readings<R::State>],
) -> Option<Edits<R::State>> {
    let (from, budget) = (history.last()?.clone(), planner.steps() + BUDGET);
    // Only after a failed token action can the input fit as it stands.
    if planner.goes_on(from.clone(), CONFIRMING_TOKENS) {
        return Some(Edits { from, edits: Vec::new() });
    }
    let insertable = (0..G::PARSER.terminals).filter(|&it| G::AUXILIARY.insertable.get(it) != 0);
    let edits: Vec<Edit> = insertable.map(Edit::Insert).chain([Edit::Delete]).collect();
    let mut level = alloc::vec![Attempt { at: from.clone(), edits: Vec::new() }];
    let (mut best, mut slack) = (None::<(usize, Vec<Edit>)>, SLACK + 1);
    let mut seen = BTreeSet::new();
    while slack > 0 && !level.is_empty() {
        let dearer = best.is_some();
        for attempt in core::mem::take(&mut level) {
            // To delete and then insert is the same as to insert and then delete.
            let deletes = attempt.edits.last() == Some(&Edit::Delete);
            for &edit in edits.iter().filter(|&&it| !deletes || it == Edit::Delete) {
                let consumed =
                    attempt.edits.iter().filter(|it| !matches!(it, Edit::Insert(_))).count() + 1;
                if planner.steps() >= budget || consumed + CONFIRMING_TOKENS > HORIZON {
                    break;
                }
                let Some(mut next) = attempt.then(planner, edit) else { continue };
                if !seen.insert(planner.signature(&next.at)) {
                    continue;
                }
                let reach = planner.run(next.at.clone(), HORIZON - consumed);
                if reach.has_accepted || consumed + reach.tokens >= HORIZON {
                    return Some(Edits { from, edits: next.edits });
                }
                let further = consumed + reach.tokens + usize::from(edit == Edit::Delete);
                if reach.tokens < CONFIRMING_TOKENS {
                    for _ in 0..reach.tokens {
                        let kept = next.then(planner, Edit::Keep)?;
                        level.push(core::mem::replace(&mut next, kept));
                    }
                } else if !dearer && best.as_ref().is_none_or(|it| further > it.0) {
                    best = Some((further, next.edits.clone()));
                }
                level.push(next);
            }
        }
        slack -= usize::from(best.is_some());
    }
    best.map(|(_, edits)| Edits { from, edits })
}
