//! The search for the likeliest repair.
//!
//! It begins with an [`Attempt`] before the error, and one at each earlier [suspect](super::suspects).
//! The cheapest attempt moves next: it keeps a token, or undoes a [slip](super::slips). One that comes
//! well past the error is a repair.
//!
//! Every token has a [cost](super::score), so an attempt that has read further would seem dearer. So each
//! place has a *par*: what it cost the first parser that came there. Attempts are compared by how far
//! they are over par, as in sequential decoding (Fano 1963). One that reads on as well as any other
//! keeps its turn, and runs straight to the end.

use super::attempt::{Attempt, Origin};
use super::editable::Editable;
use super::layout::is_above_block;
use super::plan::{CONFIRMING_TOKENS, Configuration, Edit, Planner};
use super::slips::{self, Move};
use super::spelling::Literals;
use super::suspects::{self, NEAR};
use super::weights::{BIT, Cost, Weights};
use crate::generated::grammar::terminals_of;
use crate::generated::phrases::Class;
use crate::grammar::traits::Grammar;
use crate::hash_table::HashTable;
use crate::token::{Span, span_of};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use lr_driver::TerminalId;

/// Repairs are compared on this many tokens from the error on.
const HORIZON: usize = 28;
/// No repair is this far over par.
const MOST_COST: Cost = 80 * BIT;
/// An attempt is followed while it is within this of the best repair, since it may yet gain on that.
const MARGIN: Cost = 3 * BIT;
/// An attempt has its turn this much sooner for each token that it has come further. So a first repair
/// is found early, and what the budget cuts off is the least promising.
const HEAD_START: Cost = BIT / 2;
/// The steps that a search may take in all, and once a repair has reached the horizon.
const BUDGET: usize = 8_000;
const BUDGET_AFTER_REPAIR: usize = 500;
/// Both grow by this for each token of a long history, which an early repair has to read again.
const BUDGET_PER_TOKEN: usize = 24;
const LONG_HISTORY: usize = 4 * NEAR;

/// A repair.
pub struct Candidate {
    /// The configuration of the history at which it begins.
    pub from: usize,
    pub edits: Vec<Edit>,
    /// How far it is over par, with any errors that follow soon.
    pub cost: Cost,
    /// Whether none does.
    pub is_clean: bool,
}

/// Something to do with an attempt.
#[derive(Clone, Copy)]
struct Task {
    attempt: usize,
    work: Work,
    /// About how far over par it leads.
    cost: Cost,
}

/// Most edits are never tried, so even the listing of them waits for its turn.
#[derive(Clone, Copy)]
enum Work {
    /// Make this move, whose slip has this cost.
    Make(Move, Cost),
    /// List the marks that may have been left out, or the other tokens.
    ListOmissions { of_marks: bool },
    /// List the ways in which the next token may be mistyped.
    ListMistypings,
}

struct Search<'a, 'p, G: Grammar, S: Editable<G>> {
    planner: &'a mut Planner<'p, G, S>,
    weights: &'a Weights,
    literals: Literals,
    /// The token of the error.
    error: Span,
    attempts: Vec<Attempt<S::State>>,
    tasks: Vec<Task>,
    /// The indices of the tasks that are still to do, each after its rank.
    queue: BinaryHeap<Reverse<(Cost, u32)>>,
    /// By place.
    pars: HashTable<Cost>,
    /// By the signature of a parser: the least that it was reached for.
    seen: HashTable<Cost>,
    /// The index of the best repair so far, after its cost.
    best: Option<(Cost, usize)>,
    /// The step at which the search ends.
    last_step: usize,
    /// What the length of the history adds to each budget.
    further_steps: usize,
}

/// The likeliest repair for the error after the last configuration of `history`. The graph stays as
/// it is.
pub fn plan<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    history: &[Configuration<S::State>],
) -> Option<Candidate> {
    let mark = planner.graph().arena.mark();
    let mut search = Search::new(planner, history);
    while let Some(Reverse((rank, index))) = search.queue.pop()
        && rank < search.bound() + HEAD_START * NEAR as Cost
        && search.planner.steps() < search.last_step
    {
        let Task { attempt, work, cost } = search.tasks[index as usize];
        match work {
            _ if cost >= search.bound() => {}
            Work::Make(step, slip) => search.make(attempt, step, slip),
            Work::ListOmissions { of_marks } => search.list_omissions(attempt, of_marks),
            Work::ListMistypings => search.list_mistypings(attempt),
        }
    }
    search.planner.graph().arena.rewind(mark);
    search.best.map(|(cost, attempt)| search.candidate(attempt, cost))
}

/// Beginning and end.
impl<'a, 'p, G: Grammar, S: Editable<G>> Search<'a, 'p, G, S> {
    fn new(planner: &'a mut Planner<'p, G, S>, history: &[Configuration<S::State>]) -> Self {
        let literals = Literals::of::<G>();
        let mut attempts = Vec::with_capacity(1_024);
        let mut pars = HashTable::new();
        let mut seen = HashTable::new();
        suspects::each(planner, &literals, history, |planner, mut attempt, is_suspect| {
            pars.entry(planner.place(&attempt.readings), attempt.par);
            // An attempt that comes to the same parser has changed nothing about the error.
            seen.entry(planner.signature(&mut attempt.readings), Cost::MIN);
            attempts.extend(is_suspect.then_some(attempt));
        });
        let error = span_of(planner.peek(&history[history.len() - 1].readings));
        let further_steps = BUDGET_PER_TOKEN * history.len().saturating_sub(LONG_HISTORY);
        let mut search = Self {
            weights: &planner.model.weights,
            literals,
            error,
            attempts,
            tasks: Vec::with_capacity(1_024),
            queue: BinaryHeap::with_capacity(1_024),
            pars,
            seen,
            best: None,
            last_step: planner.steps() + BUDGET + further_steps,
            further_steps,
            planner,
        };
        for index in 0..search.attempts.len() {
            search.add_edits(index);
        }
        search
    }

    /// The first repair on the way to the attempt `last`.
    fn candidate(&self, last: usize, cost: Cost) -> Candidate {
        let first_repair = self.attempts[last].first_repair;
        let is_clean = first_repair.is_none() && cost == self.attempts[last].over_par();
        let mut edits = Vec::new();
        let mut attempt = first_repair.unwrap_or(last);
        loop {
            match self.attempts[attempt].origin {
                Origin::Move(parent, step) => {
                    if step != Move::Keep || !edits.is_empty() {
                        edits.extend(step.edits().rev());
                    }
                    attempt = parent;
                }
                Origin::History(from) => {
                    edits.reverse();
                    return Candidate { from, edits, cost, is_clean };
                }
            }
        }
    }
}

/// Adding tasks. An `index` is that of an attempt.
impl<G: Grammar, S: Editable<G>> Search<'_, '_, G, S> {
    /// What is this far over par will not win.
    fn bound(&self) -> Cost {
        self.best.map_or(MOST_COST, |(cost, _)| cost + MARGIN)
    }

    /// Adds `work`, which takes the attempt about this much further over par.
    #[inline]
    fn add(&mut self, index: usize, work: Work, cost: Cost) {
        let attempt = &self.attempts[index];
        let cost = attempt.over_par() + cost;
        if cost < self.bound() {
            let rank = cost - HEAD_START * (attempt.passed as Cost - attempt.behind as Cost);
            self.queue.push(Reverse((rank, self.tasks.len() as u32)));
            self.tasks.push(Task { attempt: index, work, cost });
        }
    }

    fn add_edits(&mut self, index: usize) {
        let attempt = &self.attempts[index];
        let last = attempt.last_move();
        let goal = attempt.score.context.goal.terminal;
        let slip = match last {
            Move::Insert(_) | Move::Finish(_) => self.weights.broken_off,
            _ if attempt.passed > 0 && self.closes_line(attempt, goal) => self.weights.left_open,
            _ => slips::omission::<G>(
                self.weights,
                last,
                goal,
                slips::is_mark::<G>(goal, self.is_above_block(index)),
            ),
        };
        self.add_insertion(index, goal, slip);
        for of_marks in [true, false] {
            let least = slips::least_omission(self.weights, last, of_marks);
            self.add(index, Work::ListOmissions { of_marks }, least + BIT);
        }
        if let Some(least) = slips::least_mistyping(self.weights, last) {
            self.add(index, Work::ListMistypings, least);
        }
    }

    fn list_omissions(&mut self, index: usize, of_marks: bool) {
        if self.planner.is_between_empty_tokens(&self.attempts[index].readings) {
            return;
        }
        let last = self.attempts[index].last_move();
        let goal = self.attempts[index].score.context.goal.terminal;
        let above_block = self.is_above_block(index);
        for terminal in terminals_of::<G>() {
            if slips::is_mark::<G>(terminal, above_block) == of_marks && terminal != goal {
                let slip = slips::omission::<G>(self.weights, last, terminal, of_marks);
                self.add_insertion(index, terminal, slip);
            }
        }
    }

    /// Whether the attempt stands between a line that has opened nothing and one that is indented,
    /// where no scanner makes tokens of that.
    fn is_above_block(&mut self, index: usize) -> bool {
        let Attempt { readings, score, .. } = &self.attempts[index];
        let end = self.planner.last_end(readings);
        G::phrase_tables().class(score.context.recent[0]) != Class::Opener
            && self.planner.text().is_some_and(|text| is_above_block(text, end))
            && !span_of(self.planner.peek(readings)).is_empty()
    }

    #[inline]
    fn add_insertion(&mut self, index: usize, terminal: TerminalId, slip: Cost) {
        let Attempt { readings, score, .. } = &self.attempts[index];
        if self.planner.may_insert(readings, terminal) {
            let surprise = self.planner.model.surprise(&score.context, terminal);
            self.add(index, Work::Make(Move::Insert(terminal), slip), slip + surprise);
        }
    }

    fn list_mistypings(&mut self, index: usize) {
        let attempt = &self.attempts[index];
        let context = &attempt.score.context;
        let last = attempt.last_move();
        for (step, slip) in
            slips::mistypings(self.planner, &self.literals, &attempt.readings[0], context, last)
        {
            match step {
                Move::Respell { meant, .. } | Move::Finish(meant) | Move::Insert(meant)
                    if !self.planner.may_insert(&self.attempts[index].readings, meant) => {}
                _ => self.add(index, Work::Make(step, slip), slip),
            }
        }
    }
}

/// Moving.
impl<G: Grammar, S: Editable<G>> Search<'_, '_, G, S> {
    /// Adds the attempt that comes of `step`, for a `slip` of this cost, after the attempt `parent`.
    fn make(&mut self, parent: usize, step: Move, slip: Cost) {
        let mut attempt = self.attempts[parent].clone();
        if step != Move::Keep && self.is_for_another_error(&attempt, step) {
            attempt.first_repair.get_or_insert(parent);
        }
        let mark = self.planner.graph().arena.mark();
        if attempt.make(self.planner, step, self.error).is_none() {
            return;
        }
        let signature = self.planner.signature(&mut attempt.readings);
        attempt.origin = Origin::Move(parent, step);
        attempt.slips += slip;
        if attempt.passed <= CONFIRMING_TOKENS && self.planner.has_reduced_mistake(mark) {
            attempt.slips += self.weights.relapse;
        }
        if !matches!(step, Move::Insert(_)) {
            let first = attempt.par + attempt.score.usual() - self.attempts[parent].score.usual();
            attempt.par = *self.pars.entry(self.planner.place(&attempt.readings), first);
        }
        let cost = attempt.slips + attempt.score.cost;
        let least = self.seen.entry(signature, Cost::MAX);
        if cost < *least {
            *least = cost;
            self.attempts.push(attempt);
            self.follow_up(self.attempts.len() - 1);
        }
    }

    /// Takes a new attempt as a repair if it is one, and adds its tasks.
    fn follow_up(&mut self, index: usize) {
        let attempt = &self.attempts[index];
        let has_accepted = attempt.readings.iter().all(|it| it.has_accepted);
        if has_accepted || (attempt.is_confirmed() && attempt.passed >= HORIZON) {
            let steps = BUDGET_AFTER_REPAIR + self.further_steps;
            self.last_step = self.last_step.min(self.planner.steps() + steps);
            self.offer(index, 0);
            return;
        }
        // Up to the error, the input is taken to have one slip, though that may be of several tokens.
        let may_edit = attempt.last_move() != Move::Keep || attempt.passed > 0;
        if attempt.is_confirmed() {
            // It may stop at another error. The sooner it does, the likelier that is its own fault.
            let tokens_left = (HORIZON - attempt.passed) as Cost;
            self.offer(index, self.weights.relapse + tokens_left * BIT / 4);
        }
        self.add(index, Work::Make(Move::Keep, 0), 0);
        if may_edit {
            self.add_edits(index);
        }
    }

    /// Takes the attempt as the repair, if with this further `cost` it is the best so far.
    fn offer(&mut self, index: usize, cost: Cost) {
        let cost = self.attempts[index].over_par() + cost;
        if self.best.is_none_or(|(best, _)| cost < best) {
            self.best = Some((cost, index));
        }
    }

    /// Whether the edit `step` would not belong to the repair that `attempt` has made: that has read on
    /// into another line, or for a while.
    fn is_for_another_error(&self, attempt: &Attempt<S::State>, step: Move) -> bool {
        let has_left_line =
            attempt.line_end.is_some_and(|it| self.planner.last_end(&attempt.readings) > it);
        match step {
            Move::Insert(terminal) if self.closes_line(attempt, terminal) => false,
            _ => attempt.is_confirmed() || (attempt.kept > 0 && has_left_line),
        }
    }

    /// Whether `terminal` after `attempt` would be a closer on the line of its first edit.
    fn closes_line(&self, attempt: &Attempt<S::State>, terminal: TerminalId) -> bool {
        G::phrase_tables().class(terminal) == Class::Closer
            && attempt.line_end.is_some_and(|it| self.planner.last_end(&attempt.readings) <= it)
    }
}
