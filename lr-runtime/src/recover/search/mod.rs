//! The search for the likeliest repair.
//!
//! Edits are tried in order of [cost](super::costs), at the error and at the tokens before it (Burke and
//! Fisher 1987). Each is judged by parsing on: a misplaced line or another error adds to its cost.
//! One that fails soon is the start of a longer repair, as in Diekmann and Tratt's CPCT+ (2020).

mod plausibility;
mod respell;

use super::costs;
use super::editable::Editable;
use super::judge::{Case, TrialResult, Verdict, judge};
use super::layout::{Layout, MISPLACED};
use super::plan::{CONFIRMING_TOKENS, Configuration, Edit, Planner};
use super::spelling::initials;
use super::suspects::{Family, NEAR, Suspect, suspects};
use crate::generated::grammar::terminals_of;
use crate::generated::phrases::Class;
use crate::glr::readings::Readings;
use crate::grammar::traits::Grammar;
use crate::token::{Lexed, span_of};
use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;
use lr_driver::{StateId, TerminalId};

/// The steps that the search may take for one error, besides some for each token before it.
const BUDGET: usize = 15_000;
const BUDGET_PER_TOKEN: usize = 12;
/// What is left of the first once a repair is found against which nothing speaks.
const AFTER_CLEAN: usize = 2_500;
/// What is left of all once the single edits have been tried too.
const AFTER_SINGLE: usize = 500;
/// A failure within this many tokens after the error may be mended by a further edit.
const FOLLOW_UP: usize = 6;

/// A repair.
pub struct Candidate {
    /// The configuration of the history at which it begins.
    pub from: usize,
    pub edits: Vec<Edit>,
    /// What the edits cost.
    pub cost: usize,
    /// The same with all that was held against it.
    total: usize,
    /// Whether no other error followed it soon.
    pub goes_far: bool,
    /// Whether no error and no misplaced line followed it.
    pub is_clean: bool,
}

impl Candidate {
    /// No edit at all.
    #[inline]
    pub fn nothing(from: usize) -> Self {
        Self { from, edits: Vec::new(), cost: 0, total: 0, goes_far: true, is_clean: true }
    }
}

/// Some edits, and the parser after them.
#[derive(Clone)]
struct Attempt<T> {
    readings: Readings<T>,
    layout: Layout,
    from: usize,
    /// Its last edit in [`Search::edits`].
    last: Option<usize>,
    cost: usize,
    /// What the layout has cost so far.
    penalty: usize,
}

/// An edit, and the one before it. Attempts that begin alike share them.
struct EditLink {
    edit: Edit,
    earlier: Option<usize>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    /// The least that its edits and the layout will have cost.
    total: usize,
    /// The share of the edits.
    cost: usize,
    attempt: usize,
    family: Family,
}

struct Search<'a, 'p, G: Grammar, S: Editable<G>> {
    planner: &'a mut Planner<'p, G, S>,
    history: &'a [Configuration<S::State>],
    /// By configuration: the state on top.
    states: Vec<StateId>,
    /// The terminals that can be inserted, each after its cost, in that order.
    insertable: Vec<(usize, TerminalId)>,
    /// The same in their own order, each with the [`initials`] of its literal.
    literals: Vec<(TerminalId, u64)>,
    edits: Vec<EditLink>,
    /// The `#[mistake]` alternatives in the history.
    mistakes: usize,
    /// Where the token of the error starts.
    error: usize,
    attempts: Vec<Attempt<S::State>>,
    tasks: BinaryHeap<Reverse<Task>>,
    /// By signature: the least that a parser was reached for.
    seen: BTreeMap<u64, usize>,
    best: Option<Candidate>,
    budget: usize,
}

/// The likeliest repair for the error after the last configuration of `history`.
pub fn plan<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    history: &[Configuration<S::State>],
) -> Option<Candidate> {
    let last = history.last()?;
    let lexed = planner.peek(&last.readings);
    let (error, suspects) =
        (span_of(lexed).start, suspects::<G, _>(history, lexed, planner.text()));
    let budget = planner.steps() + BUDGET + BUDGET_PER_TOKEN * history.len();
    let states = history.iter().map(|it| planner.graph().state(it.readings[0].node)).collect();
    let insertable = terminals_of::<G>().filter(|&it| G::auxiliary_tables().is_insertable(it));
    let literals = insertable.clone().map(|it| (it, initials(G::auxiliary_tables().literal(it))));
    let literals = literals.collect();
    let mut insertable: Vec<_> = insertable.map(|it| (costs::insertion::<G>(it), it)).collect();
    insertable.sort_unstable();
    let mistakes = planner.mistakes(&last.readings);
    let (edits, attempts, tasks) =
        (Vec::with_capacity(512), Vec::with_capacity(64), BinaryHeap::with_capacity(256));
    let mut search = Search {
        planner,
        history,
        states,
        insertable,
        literals,
        edits,
        mistakes,
        error,
        attempts,
        tasks,
        seen: BTreeMap::new(),
        best: None,
        budget,
    };
    for Suspect { from, families } in suspects {
        let (Configuration { layout, penalty, .. }, cost) =
            (&history[from], costs::distance(history.len() - 1 - from));
        let readings = history[from].readings.clone();
        search.add(
            Attempt { readings, layout: *layout, from, last: None, cost, penalty: *penalty },
            families.into_iter().flatten(),
        );
    }
    while let Some(Reverse(task)) =
        search.tasks.pop().filter(|_| search.planner.steps() < search.budget)
    {
        if task.cost > costs::SINGLE && search.best.as_ref().is_some_and(|it| it.is_clean) {
            search.budget = search.budget.min(search.planner.steps() + AFTER_SINGLE);
        }
        if search.is_worth(task.attempt, task.cost) {
            search.perform(&task);
        }
    }
    search.best
}

impl<G: Grammar, S: Editable<G>> Search<'_, '_, G, S> {
    fn add(&mut self, attempt: Attempt<S::State>, families: impl IntoIterator<Item = Family>) {
        for family in families {
            let least = match family {
                Family::Respell => costs::FINISH,
                Family::Continue => costs::BROKEN_OFF,
                Family::Insert(cost) | Family::Delete(cost) => cost,
                Family::Nothing => 0,
                Family::Open => costs::HEADING,
                Family::Replace => costs::REPLACE,
            };
            // To finish what is begun is one try, and soon gives the others a cost to beat.
            let goes_first = family == Family::Continue && attempt.last.is_some();
            self.tasks.push(Reverse(Task {
                total: if goes_first { 0 } else { attempt.cost + attempt.penalty + least },
                cost: attempt.cost + least,
                attempt: self.attempts.len(),
                family,
            }));
        }
        self.attempts.push(attempt);
    }

    /// Whether edits of this `cost` after `attempt` can still win.
    fn is_worth(&self, attempt: usize, cost: usize) -> bool {
        let total = cost + self.attempts[attempt].penalty;
        cost <= costs::MOST && self.best.as_ref().is_none_or(|best| total < best.total)
    }

    fn perform(&mut self, &Task { attempt, family, .. }: &Task) {
        let insertable = terminals_of::<G>().filter(|&it| G::auxiliary_tables().is_insertable(it));
        if !S::OBSERVES_RULES {
            // Then most terminals fail at the first look.
            self.planner.normalise(&mut self.attempts[attempt].readings);
        }
        let Attempt { readings, last, .. } = &self.attempts[attempt];
        match family {
            Family::Insert(cost) => {
                let after = |cost| self.insertable.partition_point(|it| it.0 <= cost);
                for index in after(cost - 1)..after(cost) {
                    self.insert(attempt, 0, self.insertable[index].1, cost);
                }
            }
            Family::Nothing => self.judge(self.attempts[attempt].clone()),
            Family::Open => {
                for terminal in
                    insertable.filter(|&it| G::phrase_tables().class(it) == Class::Opener)
                {
                    self.insert(attempt, 0, terminal, costs::HEADING);
                }
            }
            Family::Continue => {
                let has_begun = self
                    .inserted(*last)
                    .is_some_and(|it| G::phrase_tables().class(it) != Class::Separator);
                let breaks_off = has_begun && self.ends_line(&self.attempts[attempt]);
                let node = self.planner.graph().isolate(readings[0].node);
                if let [terminal] = self.planner.continuation(node, &readings[0].state, 1)[..] {
                    let cost = if breaks_off {
                        costs::BROKEN_OFF
                    } else {
                        costs::insertion::<G>(terminal)
                    };
                    self.insert(attempt, 0, terminal, cost);
                }
            }
            Family::Delete(cost) => self.try_edits(attempt, 1, None, cost),
            Family::Replace => {
                insertable.for_each(|it| self.insert(attempt, 1, it, costs::REPLACE))
            }
            Family::Respell => self.respell(attempt),
        }
    }

    /// Tries `terminal` in place of the next `deletions` tokens.
    fn insert(&mut self, attempt: usize, deletions: usize, terminal: TerminalId, cost: usize) {
        let Attempt { readings, cost: spent, .. } = &self.attempts[attempt];
        if !self.is_worth(attempt, spent + cost) || !self.planner.may_take(readings, terminal) {
            return;
        }
        self.try_edits(attempt, deletions, Some(terminal), cost);
    }

    /// The terminal, if the edit at `link` is an insertion.
    fn inserted(&self, link: Option<usize>) -> Option<TerminalId> {
        if let Edit::Insert(terminal) = self.edits[link?].edit { Some(terminal) } else { None }
    }

    fn try_edits(
        &mut self,
        parent: usize,
        deletions: usize,
        insertion: Option<TerminalId>,
        cost: usize,
    ) {
        if !self.is_worth(parent, self.attempts[parent].cost + cost)
            || self.planner.steps() >= self.budget
        {
            return;
        }
        let mut attempt = self.attempts[parent].clone();
        attempt.cost += cost;
        let edits =
            core::iter::repeat_n(Edit::Delete, deletions).chain(insertion.map(Edit::Insert));
        if !edits.into_iter().all(|edit| self.apply(&mut attempt, edit)) {
            return;
        }
        if let Some(terminal) = insertion {
            attempt.cost += self.rarity_cost(&attempt);
            if deletions == 0
                && cost != costs::BROKEN_OFF
                && (self.is_arbitrary(&attempt, terminal)
                    || self.only_excuses_closer(&attempt, terminal))
            {
                attempt.cost += costs::KEYWORD.saturating_sub(cost);
                return self.add(attempt, [Family::Nothing]);
            }
        }
        self.judge(attempt);
    }

    fn apply(&mut self, attempt: &mut Attempt<S::State>, edit: Edit) -> bool {
        let earlier = attempt.last.replace(self.edits.len());
        self.edits.push(EditLink { edit, earlier });
        let penalty = self.planner.edit(&mut attempt.readings, &mut attempt.layout, edit);
        attempt.penalty += penalty.unwrap_or(0);
        penalty.is_some()
    }

    /// Parses on after `attempt`, and keeps it if it is the best so far or may lead to that.
    fn judge(&mut self, mut attempt: Attempt<S::State>) {
        let (spent, best) =
            (attempt.cost + attempt.penalty, self.best.as_ref().map_or(usize::MAX, |it| it.total));
        let least =
            self.seen.entry(self.planner.signature(&mut attempt.readings)).or_insert(usize::MAX);
        if spent >= *least {
            return;
        }
        *least = spent;
        let case = Case {
            error: self.error,
            mistakes: self.mistakes,
            bound: best.saturating_sub(spent),
            is_strict: self.history.len() - attempt.from > NEAR,
            budget: self.budget,
        };
        let verdict = judge(self.planner, attempt.readings.clone(), attempt.layout, &case);
        let Verdict { outcome, past, penalty, .. } = verdict;
        let total = match outcome {
            TrialResult::GoesOn => spent + penalty,
            TrialResult::Fails if past >= CONFIRMING_TOKENS => {
                spent + penalty + costs::relapse(past)
            }
            _ => usize::MAX,
        };
        if total < best {
            let is_clean = outcome == TrialResult::GoesOn && penalty < MISPLACED;
            if is_clean {
                let left = AFTER_CLEAN + BUDGET_PER_TOKEN * self.history.len();
                self.budget = self.budget.min(self.planner.steps() + left);
            }
            let links = core::iter::successors(attempt.last, |&it| self.edits[it].earlier);
            let mut edits: Vec<Edit> = links.map(|it| self.edits[it].edit).collect();
            edits.reverse();
            let goes_far = outcome == TrialResult::GoesOn || past >= FOLLOW_UP;
            self.best = Some(Candidate {
                from: attempt.from,
                edits,
                cost: attempt.cost,
                total,
                goes_far,
                is_clean,
            });
        }
        self.follow_up(attempt, &verdict);
    }

    /// Adds the further edits that may make a good repair of `attempt`.
    fn follow_up(&mut self, mut attempt: Attempt<S::State>, verdict: &Verdict) {
        let &Verdict { outcome, kept, past, misplaced, .. } = verdict;
        let (fails, class) = (
            outcome == TrialResult::Fails,
            self.inserted(attempt.last).map(|it| G::phrase_tables().class(it)),
        );
        let is_at_error = self.planner.offset(&attempt.readings) >= self.error
            || attempt.from + 1 == self.history.len();
        let further = |next: Lexed| {
            let insertions = costs::INSERTIONS.map(Family::Insert);
            [Family::Respell, Family::Delete(costs::deletion::<G>(next))]
                .into_iter()
                .chain(insertions)
        };
        if fails
            && kept == 0
            && is_at_error
            && !matches!(class, Some(Class::Operator | Class::Opener | Class::Other))
        {
            let next = self.planner.peek(&attempt.readings);
            self.add(attempt, further(next).chain([Family::Continue]));
        } else if (misplaced == Some(0) || (fails && kept == 0))
            && (is_at_error || self.ends_line(&attempt))
        {
            self.add(attempt, [Family::Continue]);
        } else if fails
            && (1..=NEAR + FOLLOW_UP).contains(&kept)
            && past < FOLLOW_UP
            && (past > 0 || is_at_error)
            && (0..kept).all(|_| self.apply(&mut attempt, Edit::Keep))
            && let next @ Ok(_) = self.planner.peek(&attempt.readings)
        {
            self.add(attempt, further(next));
        } else if let Some(before) = misplaced.filter(|_| is_at_error && !fails) {
            // The phrase that has the error may lack its closer too.
            let mut later = attempt.clone();
            self.add(attempt, [Family::Continue]);
            if (0..before).all(|_| self.apply(&mut later, Edit::Keep)) {
                self.add(later, [Family::Continue]);
            }
        }
    }
}
