//! A type for each kind of index into the lexer's tables, so that none can be taken for another.
//!
//! They hold a `usize`, as the tables give it, so the lexer's inner loop converts nothing.

/// A state of the lexer's DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DfaState(usize);

impl DfaState {
    /// The state from which nothing matches. Every byte leads from it back to it.
    pub const DEAD: Self = Self(0);

    /// The state with this index.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// Its place in a table by state.
    #[inline]
    pub const fn index(self) -> usize {
        self.0
    }
}

/// An entry in the list of the patterns that match in some state of the DFA.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LexerCandidate(usize);

impl LexerCandidate {
    /// Stands for no match.
    pub const NONE: Self = Self(0);

    /// The candidate with this index.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// Its place in a table by candidate.
    #[inline]
    pub const fn index(self) -> usize {
        self.0
    }

    /// The entry after this one, which is tried if this one yields.
    #[inline]
    pub const fn next(self) -> Self {
        Self(self.0 + 1)
    }
}
