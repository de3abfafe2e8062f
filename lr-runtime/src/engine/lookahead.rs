//! Whether a terminal can come next: the lookahead correction of Denny and Malloy (2010).
//!
//! Default reductions and merged states can reduce on a wrong terminal but never shift it, so
//! making the reductions on a probe of the stack gives the exact answer.

use super::driver::Stop;
use super::stack::Probe;
use super::storage::{Buffer, Storage};
use super::tables::{Action, ParserTables};
use core::convert::Infallible;
use core::ops::ControlFlow;

impl<S: Storage> Probe<'_, S> {
    /// Makes the reductions that `terminal` calls for, and says what would stop it, if anything.
    #[inline]
    pub fn obstacle(
        &mut self,
        tables: &ParserTables<'_>,
        terminal: usize,
    ) -> Option<Stop<Infallible>> {
        self.walk(tables, terminal, |_, _| ControlFlow::Continue(()))
    }

    /// As `obstacle`. After each reduction `reduced` sees the stack and the code of the state that
    /// was entered, and may know the outcome.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn walk(
        &mut self,
        tables: &ParserTables<'_>,
        terminal: usize,
        mut reduced: impl FnMut(&Self, usize) -> ControlFlow<Option<Stop<Infallible>>>,
    ) -> Option<Stop<Infallible>> {
        let mut is_shifted = false;
        loop {
            let action = match tables.only_reduction(self.top()) {
                Some(production) => Action::Reduce(production),
                None if is_shifted => return None,
                None => tables.decode(tables.action(self.top(), terminal)),
            };
            let code = match action {
                Action::Reduce(production) => {
                    self.pop(tables.lengths.get(production));
                    tables.goto(self.top(), tables.left_sides.get(production))
                }
                // On a full stack, only the reductions after the shift tell whether it fits.
                Action::Shift(code) if !self.has_room() => {
                    is_shifted = true;
                    code
                }
                Action::Shift(_) | Action::Accept => return None,
                Action::Error => return Some(Stop::Rejected),
                Action::Fork(_) => return Some(Stop::Forked),
            };
            if tables.only_reduction(code).is_none() && !self.has_room() {
                return Some(Stop::TooDeep);
            }
            self.push(code);
            if !is_shifted && let ControlFlow::Break(outcome) = reduced(self, code) {
                return outcome;
            }
        }
    }
}

/// An answer is remembered once for this many entries that the reductions went through.
const STRIDE: usize = 16;

/// What came of `terminal` with `top` over the first `shared` states of the real stack.
#[derive(Clone, Copy, Default)]
struct Answer {
    shared: usize,
    top: u32,
    terminal: u32,
    can_shift: Option<bool>,
}

/// Remembers the outcomes of long series of reductions. Without it, each soft keyword in a
/// right-recursive list would reduce the whole list, only to find that it is a name.
pub struct Answers<S: Storage> {
    /// Ascending by `shared`.
    known: S::Cache<Answer>,
    /// How many states at the bottom of the stack are as they were at the last question.
    pub unchanged: usize,
}

impl<S: Storage> Default for Answers<S> {
    #[inline]
    fn default() -> Self {
        Self { known: S::Cache::default(), unchanged: 0 }
    }
}

impl<S: Storage> Answers<S> {
    /// Whether `terminal` can come after `stack`, the limit on depth aside. There is no answer if
    /// the way leads through a fork.
    pub fn can_shift(
        &mut self,
        tables: &ParserTables<'_>,
        mut stack: Probe<'_, S>,
        terminal: usize,
    ) -> Option<bool> {
        let old = self.known.partition_point(|it| it.shared <= self.unchanged);
        self.known.shorten(old);
        self.unchanged = usize::MAX;
        let (mut stride, mut lowest) = ((stack.shared / STRIDE).saturating_sub(1), old);
        let obstacle = stack.walk(tables, terminal, |stack, top| {
            if stack.above.is_empty() && stack.shared / STRIDE < stride {
                let (shared, top, terminal) = (stack.shared, top as u32, terminal as u32);
                stride = shared / STRIDE;
                lowest = self.known[..old].partition_point(|it| it.shared < shared);
                let mut here = self.known[lowest..old].iter().take_while(|it| it.shared == shared);
                if let Some(known) = here.find(|it| (it.top, it.terminal) == (top, terminal)) {
                    return ControlFlow::Break(match known.can_shift {
                        Some(can_shift) => (!can_shift).then_some(Stop::Rejected),
                        None => Some(Stop::Forked),
                    });
                }
                self.known.try_push(Answer { shared, top, terminal, can_shift: None });
            }
            ControlFlow::Continue(())
        });
        let can_shift =
            (obstacle != Some(Stop::Forked)).then_some(obstacle != Some(Stop::Rejected));
        if self.known.len() > old {
            self.known[old..].iter_mut().for_each(|it| it.can_shift = can_shift);
            self.known[lowest..].sort_unstable_by_key(|it| it.shared);
        }
        can_shift
    }
}
