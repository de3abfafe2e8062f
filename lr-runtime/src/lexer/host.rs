//! The general lexer's questions, which only the parser or the user's code can answer.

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
    /// Whether a later scan may come through the text of one that has failed.
    #[inline]
    fn may_rescan(&self) -> bool {
        true
    }
}
