//! Chooses the *window*: the stretch before an error that the repairer parses.
//!
//! The repairer takes a dozen times as long as the core, so its window is short at first, and grows
//! only if it asks. Each window begins at a distance from the error, and not at a checkpoint, so a
//! repair depends on the input alone.

use super::checkpoint::{Checkpoint, Placed, restore};
use super::editable::Editable;
use super::recovery::Recovery;
use super::repairer::{Finish, Reply, Request};
use crate::generated::grammar::error_terminal;
use crate::grammar::traits::Grammar;
use crate::parse::Stop;

/// The longest window, as a multiple of the first. A longer one would cost more than a large file.
const LONGEST: usize = 64;
/// An unclosed opener that is this many first windows before the error gets a window of its own.
const FAR_OPENER: usize = 8;

impl<G: Grammar, S: Editable<G>> Recovery<G, S> {
    /// Gets past the dead end at which `advance` has stopped, and fails if the parse ends with that.
    ///
    /// `go_back` restores a checkpoint from before an offset, but none from before the last repair.
    pub fn repair(&mut self, mut go_back: impl FnMut(&mut Self, usize)) -> Result<(), Finish> {
        let past = Some(self.core.source.progress(&self.core.state));
        let end = self.last_end();
        let longest = LONGEST * S::WINDOW;
        let mut length = S::WINDOW;
        self.core.leave_failed_fork();
        loop {
            let has_more = self.stop_at(end.saturating_sub(length), &mut go_back)?;
            let may_look_further = has_more && length < longest;
            let decision = self.decide(Request::Parse { past, may_look_further });
            let Reply::LookFurther { opener } = decision.reply else {
                return self.carry_out(decision);
            };
            let distance = opener.map_or(0, |it| end.saturating_sub(it));
            if distance > FAR_OPENER * S::WINDOW && error_terminal::<G>().is_none() {
                self.stop_at(end.saturating_sub(distance + S::WINDOW), &mut go_back)?;
                if self.close(end - distance, end)? {
                    return Ok(());
                }
            }
            length = longest.min(if distance > length { distance + S::WINDOW } else { 4 * length });
        }
    }

    /// Puts the core at the first token that ends at `offset` or later, or else after the last repair.
    /// Says whether it could have stopped sooner.
    fn stop_at(
        &mut self,
        offset: usize,
        go_back: &mut impl FnMut(&mut Self, usize),
    ) -> Result<bool, Finish> {
        go_back(self, offset);
        let has_more = self.last_end() < offset;
        if !matches!(self.advance(offset), Stop::Paused) {
            return Err(Finish::GaveUp);
        }
        // The lexer's memory of failed scans saves steps, and steps decide when a search ends. So it is
        // cleared, or the repair would depend on which checkpoint was restored.
        self.core.state = S::moved(&self.core.state, 0);
        Ok(has_more)
    }

    /// Tries to repair the error after `end` near its unclosed `opener`, and says whether that has done.
    /// The core checks the long way from there to the error.
    fn close(&mut self, opener: usize, end: usize) -> Result<bool, Finish> {
        let Some(error) = self.diagnostics.deferred.take() else { return Ok(false) };
        let errors = self.diagnostics.errors.len();
        let decision = self.decide(Request::Close { opener, error });
        let is_one_repair = self.diagnostics.errors.len() == errors + 1;
        if is_one_repair && !matches!(decision.reply, Reply::LookFurther { .. }) {
            self.carry_out(decision)?;
            let closed = Placed { origin: 0, value: Checkpoint::take(&self.core, 0, None) };
            let events = self.log.len();
            if matches!(self.advance(end + 1), Stop::Paused | Stop::Accepted) {
                restore(&mut self.core, [closed.as_ref()].into_iter());
                self.log.truncate(events);
                return Ok(true);
            }
        }
        self.diagnostics.errors.truncate(errors);
        Ok(false)
    }
}
