//! What a scanner is asked, and what it answers.

use super::terminal::Terminal;
use lr_driver::TerminalId;

/// Says whether the parser can take a terminal next.
pub type CanShift<'a> = &'a dyn Fn(TerminalId) -> bool;

/// A [`Scanner`](crate::Scanner)'s answer. Lengths are in bytes, from the start of
/// [`Cursor::rest`](crate::Cursor::rest).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scan {
    /// The patterns decide.
    Pass,
    /// This token comes next. One of length 0 sits at the end of the token before it.
    Token(Terminal, usize),
    /// A lexical error with this message, over this much text.
    Fail(&'static str, usize),
    /// This much text is skipped. The grammar's skips go on after it, and then the scanner is asked
    /// again. A length of 0 is an error.
    Skip(usize),
}

/// What a [`Cursor`](crate::Cursor) shows.
pub struct Question<'a, I: ?Sized> {
    pub(crate) input: &'a I,
    /// The end of the last token that had text.
    pub(crate) last_end: usize,
    /// The end of the skipped text after that.
    pub(crate) offset: usize,
    /// The last terminal, or `END` at the start.
    pub(crate) previous: TerminalId,
    /// The terminal that the patterns match, or `END` if there is none.
    pub(crate) matched: TerminalId,
    pub(crate) matched_end: usize,
    pub(crate) can_shift: CanShift<'a>,
}
