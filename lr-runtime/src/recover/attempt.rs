//! A copy of the parser that has made some moves, and what those have cost.

use super::editable::Editable;
use super::layout::line_end;
use super::plan::{CONFIRMING_TOKENS, Edit, Planner, Shifted};
use super::score::Score;
use super::slips::Move;
use super::weights::Cost;
use crate::glr::readings::Readings;
use crate::grammar::traits::Grammar;
use crate::token::{Span, Token, span_of};

#[derive(Clone)]
pub struct Attempt<T> {
    pub readings: Readings<T>,
    pub origin: Origin,
    pub score: Score,
    /// What its slips cost.
    pub slips: Cost,
    /// The [par](super::search) of its place.
    pub par: Cost,
    /// How many tokens it has still to pass before the error, as far as that is near.
    pub behind: usize,
    /// How many tokens with text it has kept or deleted, from that of the error on.
    pub passed: usize,
    /// How many of those it has kept since its last edit.
    pub kept: usize,
    /// The end of the line of its first edit, if the source has lines.
    pub line_end: Option<usize>,
    /// The attempt that ended the first repair, if later edits are for another error.
    pub first_repair: Option<usize>,
}

#[derive(Clone, Copy)]
pub enum Origin {
    /// It is the configuration of the history with this index.
    History(usize),
    /// The attempt with this index has made this move.
    Move(usize, Move),
}

impl<T: Clone> Attempt<T> {
    pub fn over_par(&self) -> Cost {
        self.slips + self.score.cost - self.par
    }

    pub fn last_move(&self) -> Move {
        if let Origin::Move(_, last) = self.origin { last } else { Move::Keep }
    }

    /// Whether it has come far enough past the error to count as a repair.
    pub fn is_confirmed(&self) -> bool {
        self.kept >= CONFIRMING_TOKENS
    }

    /// Makes `step`, and fails if no reading is left. The token of the error is at `error`.
    #[inline]
    pub fn make<G: Grammar, S: Editable<G, State = T>>(
        &mut self,
        planner: &mut Planner<'_, G, S>,
        step: Move,
        error: Span,
    ) -> Option<()> {
        for edit in step.edits() {
            let mut span = Span::default();
            match edit {
                Edit::Keep => {
                    if let Some(Shifted { token, node }) = planner.keep(&mut self.readings).ok()? {
                        self.score.shift(planner, token, node);
                        span = token.span;
                    }
                }
                Edit::Delete => {
                    let lexed = planner.delete(&mut self.readings)?;
                    span = span_of(lexed);
                    self.score.delete(planner.text(), span);
                    // An extra token could have been any, whereas a misspelt one follows from what was
                    // meant.
                    if let (Move::Delete, Ok(token)) = (step, lexed) {
                        self.score.cost += planner.model.rarity(token.terminal);
                    }
                }
                Edit::Insert(terminal) => {
                    planner.insert(&mut self.readings, terminal, None).then_some(())?;
                    self.score.shift(planner, Token::new(terminal, span), self.readings[0].node);
                }
            }
            let has_passed = !span.is_empty() && span.end > error.start;
            self.behind = self.behind.saturating_sub(usize::from(!span.is_empty()));
            self.passed += usize::from(has_passed);
            self.kept = if edit == Edit::Keep { self.kept + usize::from(has_passed) } else { 0 };
        }
        if self.line_end.is_none() {
            self.line_end =
                planner.text().map(|text| line_end(text, planner.last_end(&self.readings)));
        }
        Some(())
    }
}
