//! The general lexer's questions, which only the parser or the user's code can answer.

use super::ids::DfaState;
use crate::token::Span;
use lr_driver::TerminalId;

/// What the lexer asks of the world around it.
pub trait Host {
    /// Whether the input is UTF-8, so that an invalid token is a character and not a byte.
    fn is_text(&self) -> bool;
    /// Whether the parser can take the contextual `terminal` next.
    fn can_shift(&mut self, terminal: TerminalId) -> bool;
    /// Runs the scan hook of a pattern that `matched`. Returns where the token ends.
    fn hook(&mut self, hook: usize, matched: Span) -> Option<usize>;
    /// A place from `position` on up to which the input leads from `state` back to it.
    #[inline]
    fn run_end(&self, _state: DfaState, position: usize) -> usize {
        position
    }
    /// Whether a later scan may come through the text of one that has failed.
    #[inline]
    fn may_rescan(&self) -> bool {
        true
    }
}
