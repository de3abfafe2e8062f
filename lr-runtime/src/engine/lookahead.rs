//! Whether a terminal can come next: the lookahead correction of Denny and Malloy (2010).
//!
//! Default reductions and merged states can reduce on a wrong terminal but never shift it, so
//! making the reductions on a probe of the stack gives the exact answer.

use super::driver::{Stop, drive, reduce};
use super::stack::{Probe, States};
use super::storage::{Buffer, Storage};
use super::tables::{Action, ParserTables};
use super::token::{Span, Token};
use core::convert::Infallible;

impl<S: Storage> Probe<'_, S> {
    /// Makes the reductions that `terminal` calls for, and says what would stop it, if anything.
    pub fn obstacle(
        &mut self,
        tables: &ParserTables<'_>,
        terminal: usize,
    ) -> Option<Stop<Infallible>> {
        loop {
            match self.step(tables, terminal) {
                Ok(true) => {}
                // On a full stack, only the reductions after the shift tell whether it fits.
                Ok(false) if !self.has_room() => {
                    let mut token = Some(Token::new(terminal, Span::default()));
                    return drive(tables, self, &mut (), &mut token).err();
                }
                Ok(false) | Err(Stop::Accepted) => return None,
                Err(stop) => return Some(stop),
            }
        }
    }

    /// Reduces if `terminal` calls for that, and says whether it did. If not, it is to be shifted.
    #[inline]
    fn step(
        &mut self,
        tables: &ParserTables<'_>,
        terminal: usize,
    ) -> Result<bool, Stop<Infallible>> {
        match tables.decode(tables.action(self.top(), terminal)) {
            Action::Shift(_) => Ok(false),
            Action::Reduce(production) => {
                reduce(tables, self, &mut (), &mut None, production).map(|()| true)
            }
            Action::Error => Err(Stop::Rejected),
            Action::Accept => Err(Stop::Accepted),
            Action::Fork(_) => Err(Stop::Forked),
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
        let can_shift = loop {
            match stack.step(tables, terminal) {
                Ok(true) => {}
                Err(Stop::Rejected) => break Some(false),
                Err(Stop::Forked) => break None,
                _ => break Some(true),
            }
            if stack.above.is_empty() && stack.shared / STRIDE < stride {
                let (shared, top, terminal) = (stack.shared, stack.top() as u32, terminal as u32);
                stride = shared / STRIDE;
                lowest = self.known[..old].partition_point(|it| it.shared < shared);
                let mut here = self.known[lowest..old].iter().take_while(|it| it.shared == shared);
                if let Some(known) = here.find(|it| (it.top, it.terminal) == (top, terminal)) {
                    break known.can_shift;
                }
                self.known.try_push(Answer { shared, top, terminal, can_shift: None });
            }
        };
        if self.known.len() > old {
            self.known[old..].iter_mut().for_each(|it| it.can_shift = can_shift);
            self.known[lowest..].sort_unstable_by_key(|it| it.shared);
        }
        can_shift
    }
}
