//! Work that can explode is counted, and refused past a limit. docs/limits.md gives the reasons.

/// The longest lookahead.
pub const K: usize = 32;
/// Lookahead strings that FIRSTₖ, FOLLOWₖ and an LL(k) table may form, together. Each
/// counts once more for every four tokens of `k`.
pub const LOOKAHEAD_STRINGS: usize = 4_000_000;
/// Productions and symbols that one transformation may write.
pub const TRANSFORMATION: usize = 1_000_000;
/// Moves that the search for a run of the pushdown automaton may try.
pub const PUSHDOWN_MOVES: usize = 3_000_000;
/// Terminals in a regular grammar that is to become a finite automaton.
pub const ALPHABET: usize = 256;

/// Work that was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refused {
    /// FIRSTₖ, FOLLOWₖ or an LL(k) table.
    #[error(
        "this needs more than {LOOKAHEAD_STRINGS} lookahead strings, which is the limit; try a smaller k"
    )]
    Lookahead,
    /// A transformation.
    #[error("the result would have more than {TRANSFORMATION} symbols, which is the limit")]
    Transformation,
    /// The pushdown search.
    #[error(
        "the search needs more than {PUSHDOWN_MOVES} moves, which is the limit; try a shorter input or an LR method"
    )]
    Pushdown,
}

/// What is left of a limit.
pub(crate) struct Budget(usize, Refused);

impl Budget {
    pub fn new(work: Refused) -> Self {
        let limit = match work {
            Refused::Lookahead => LOOKAHEAD_STRINGS,
            Refused::Transformation => TRANSFORMATION,
            Refused::Pushdown => PUSHDOWN_MOVES,
        };
        Self(limit, work)
    }

    pub fn spend(&mut self, amount: usize) -> Result<(), Refused> {
        self.0 = self.0.checked_sub(amount).ok_or(self.1)?;
        Ok(())
    }
}
