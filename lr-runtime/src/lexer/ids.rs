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

/// A set of contextual terminals, by their index in the tables.
///
/// It has a bit for each of the first 63, and one that all others share. So it may seem to hold
/// more than was put in, which at worst makes the lexer repeat a scan.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct ContextualSet(u64);

impl ContextualSet {
    pub const EMPTY: Self = Self(0);

    const SHARED_BIT: usize = 63;

    /// The set with the bit `1 << index` for each member.
    #[inline]
    pub const fn from_bits(bits: usize) -> Self {
        Self(bits as u64)
    }

    #[inline]
    pub fn insert(&mut self, index: usize) {
        self.0 |= 1 << index.min(Self::SHARED_BIT);
    }

    #[inline]
    pub fn insert_all(&mut self, other: Self) {
        self.0 |= other.0;
    }

    /// Those of the first `count` indices that it holds.
    #[inline]
    pub fn members(self, count: usize) -> impl Iterator<Item = usize> {
        let first = (self.0.trailing_zeros() as usize).min(count);
        (first..count).filter(move |&index| (self.0 >> index.min(Self::SHARED_BIT)) & 1 == 1)
    }
}
