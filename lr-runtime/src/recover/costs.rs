//! What each edit costs. The likelier a mistake is, the less it costs to mend.

use super::spelling::Likeness;
use crate::generated::grammar::Generated;
use crate::generated::phrases::Class;
use crate::token::Lexed;
use lr_driver::TerminalId;

/// Completing a token that breaks off.
pub const FINISH: usize = 30;
/// Each insertion after the first that completes a line which breaks off.
pub const BROKEN_OFF: usize = 25;
/// Inserting an opener.
pub const OPENER: usize = 110;
/// The same at the end of a line that the next is indented under.
pub const HEADING: usize = 65;
/// Inserting a keyword that begins a phrase, or that stands where any name would do.
pub const KEYWORD: usize = 130;
/// Deleting a token that was typed twice.
pub const DOUBLED: usize = 60;
/// The same for a separator inside a line, where an element may be missing instead.
pub const GAP: usize = 100;
/// Putting one token for another that is nothing like it.
pub const REPLACE: usize = 215;
/// Each cost that [`insertion`] gives.
pub const INSERTIONS: [usize; 4] = [70, 90, 100, OPENER];
/// The most that an insertion or a deletion costs.
pub const SINGLE: usize = 135;
/// The most that the edits of a small repair cost.
pub const SMALL: usize = 220;
/// The most that the edits of any repair cost.
pub const MOST: usize = 520;
/// Completing a `#[mistake]` soon after the error.
pub const MISTAKE: usize = 200;

/// People leave out what ends or parts phrases more often than what says something.
pub fn insertion<G: Generated>(terminal: TerminalId) -> usize {
    INSERTIONS[match G::phrase_tables().class(terminal) {
        Class::Closer | Class::Separator | Class::Connective => 0,
        Class::Operand if G::auxiliary_tables().literal(terminal).is_empty() => 1,
        Class::Operand | Class::Operator | Class::Other => 2,
        Class::Opener => 3,
    }]
}

/// A deletion loses input, so it costs more than the like insertion.
pub fn deletion<G: Generated>(lexed: Lexed) -> usize {
    match lexed.map(|token| G::phrase_tables().class(token.terminal)) {
        Err(_) => 40,
        Ok(Class::Separator) => 80,
        Ok(Class::Closer) => 125,
        Ok(_) => 120,
    }
}

/// Of two like spellings, that is likelier which was begun correctly.
#[inline]
pub fn respelling(likeness: Likeness, is_begun: bool) -> usize {
    let cost = match likeness {
        Likeness::Close => 50,
        Likeness::Faint => 120,
    };
    cost - 5 * usize::from(is_begun)
}

/// An edit this many `tokens` before the error. It only breaks ties.
#[inline]
pub fn distance(tokens: usize) -> usize {
    if tokens == 0 { 0 } else { 5 + tokens.ilog2().min(4) as usize }
}

/// Another error this many `tokens` after the repair. The sooner, the likelier the repair's fault.
#[inline]
pub fn relapse(tokens: usize) -> usize {
    260 - 2 * tokens.min(100)
}
