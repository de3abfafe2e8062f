//! Chooses among the patterns that match the same text.
//!
//! The candidates of a DFA state are tried in order. One *yields* to the next if its
//! `#[not_before]` forbids what follows, or if it is a contextual token that the parser cannot
//! shift. The second is a *refusal*. With a contextual `"async"`, the text `async` has the
//! candidates `"async"` and `NAME`, and is a name wherever the parser refuses the keyword.
//!
//! A list whose last candidate may yield is followed by an end marker, so a search never runs into
//! the list of another state.

use super::host::Host;
use super::ids::{ContextualSet, DfaState, LexerCandidate};
use super::tables::LexerTables;

/// A candidate, and where its match ends.
#[derive(Clone, Copy)]
pub struct CandidateMatch {
    pub candidate: LexerCandidate,
    pub end: usize,
}

/// The contextual tokens that one scan matched and the parser would not take.
#[derive(Default)]
pub struct Refusals {
    /// Those that were refused since the scan's best match so far.
    pub since_best: ContextualSet,
    /// The longest refused match. Of several that are as long, it is the first candidate.
    pub longest: Option<CandidateMatch>,
    /// The contextual terminal that the parser was last asked about, and the answer. It is kept
    /// because a pattern such as `[a-z]+` matches, and so asks again, at every byte.
    last_answer: Option<(usize, bool)>,
}

impl Refusals {
    /// The first candidate from that of `found` on that does not yield, or else `NONE`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn choose(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        host: &mut impl Host,
        mut found: CandidateMatch,
    ) -> LexerCandidate {
        loop {
            if !is_forbidden(tables, input, found) {
                let Some(index) = tables.contextual_index(found.candidate) else {
                    return found.candidate;
                };
                if self.can_shift(tables, host, index) {
                    return found.candidate;
                }
                self.since_best.insert(index);
                self.longest = self.longest.filter(|it| it.end == found.end).or(Some(found));
            }
            found.candidate = found.candidate.next();
            if tables.is_end_marker(found.candidate) {
                return LexerCandidate::NONE;
            }
        }
    }

    /// Whether the parser refuses all of `refused`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn still_hold(
        &mut self,
        tables: &LexerTables<'_>,
        host: &mut impl Host,
        refused: ContextualSet,
    ) -> bool {
        for index in refused.members(tables.contextual_count()) {
            if self.can_shift(tables, host, index) {
                return false;
            }
        }
        true
    }

    /// Whether the parser can shift the contextual terminal with this `index`.
    #[inline(always)]
    fn can_shift(&mut self, tables: &LexerTables<'_>, host: &mut impl Host, index: usize) -> bool {
        let answer = match self.last_answer {
            Some((asked, answer)) if asked == index => answer,
            _ => host.can_shift(tables.contextual_terminal(index)),
        };
        self.last_answer = Some((index, answer));
        answer
    }
}

/// Whether the character after `found` is one that its `#[not_before]` forbids.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_forbidden(tables: &LexerTables<'_>, input: &[u8], found: CandidateMatch) -> bool {
    const MOST_CHARACTER_BYTES: usize = 4;
    let mut state = tables.not_before(found.candidate);
    state != DfaState::DEAD
        && input[found.end..].iter().take(MOST_CHARACTER_BYTES).any(|&byte| {
            state = tables.step(state, byte);
            tables.first_candidate(state) != LexerCandidate::NONE
        })
}
