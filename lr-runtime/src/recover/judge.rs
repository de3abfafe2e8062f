//! Judges a repair by parsing on after it.

use super::costs;
use super::editable::Editable;
use super::layout::{Layout, MISPLACED};
use super::plan::{CONFIRMING_TOKENS, Edit, Planner};
use crate::glr::readings::Readings;
use crate::grammar::traits::Grammar;

/// Repairs are compared on this many tokens from the error on.
const HORIZON: usize = 48;
/// Their layout is compared on this many.
const LAYOUT_HORIZON: usize = 24;

/// What the judge knows of an error, and of the other repairs for it.
pub struct Case {
    /// Where the token of the error starts.
    pub error: usize,
    /// The `#[mistake]` alternatives before it.
    pub mistakes: usize,
    /// The penalty at which the repair has lost.
    pub bound: usize,
    /// Whether it has lost if the very next token is misplaced.
    pub is_strict: bool,
    /// The step at which the search ends.
    pub budget: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TrialResult {
    /// It reached the horizon or the end of the input.
    GoesOn,
    /// It met an error.
    Fails,
    /// It could no longer win.
    Loses,
}

pub struct Verdict {
    pub outcome: TrialResult,
    /// The tokens that were shifted.
    pub kept: usize,
    /// Those of them that have text and do not come before the error.
    pub past: usize,
    /// What their layout and their mistakes cost.
    pub penalty: usize,
    /// How many were shifted before the first misplaced one.
    pub misplaced: Option<usize>,
}

/// Lets `readings` go on. The graph stays as it is.
pub fn judge<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    mut readings: Readings<S::State>,
    mut layout: Layout,
    case: &Case,
) -> Verdict {
    let mark = planner.graph().arena.mark();
    let (mut kept, mut past, mut penalty, mut misplaced) = (0, 0, 0, None);
    let mut has_counted = !G::HAS_MISTAKES;
    let outcome = loop {
        if past == HORIZON || readings.iter().all(|it| it.has_accepted) {
            break TrialResult::GoesOn;
        }
        let before = planner.last_end(&readings);
        let Some(cost) = planner.edit(&mut readings, &mut layout, Edit::Keep) else {
            break TrialResult::Fails;
        };
        if past < LAYOUT_HORIZON {
            penalty += cost;
            misplaced = misplaced.or((cost == MISPLACED).then_some(kept));
        }
        kept += 1;
        let has_text = readings.len() > 1 || planner.last_end(&readings) != before;
        past += usize::from(has_text && planner.offset(&readings) > case.error);
        if !has_counted && (past >= CONFIRMING_TOKENS || readings[0].has_accepted) {
            penalty += costs::MISTAKE * planner.mistakes(&readings).saturating_sub(case.mistakes);
            has_counted = true;
        }
        if penalty >= case.bound
            || (case.is_strict && misplaced == Some(0))
            || planner.steps() >= case.budget
        {
            break TrialResult::Loses;
        }
    };
    planner.graph().arena.rewind(mark);
    Verdict { outcome, kept, past, penalty, misplaced }
}
