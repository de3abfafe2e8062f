//! Sets of small integers, one bit each.

use crate::collections::CollectVec;
use crate::grammar::TerminalId;

/// A set of indices. It grows as needed and never ends in a zero word, so equal sets compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet {
    words: Vec<u64>,
}

/// A set of terminals, by their indices.
pub type TerminalSet = BitSet;

impl BitSet {
    /// Adds `index`, and says whether it was new.
    pub fn insert(&mut self, index: usize) -> bool {
        if index / 64 >= self.words.len() {
            self.words.resize(index / 64 + 1, 0);
        }
        let word = &mut self.words.as_mut_slice()[index / 64];
        let before = *word;
        *word |= 1 << (index % 64);
        *word != before
    }

    /// Takes `index` out.
    pub fn remove(&mut self, index: usize) {
        if let Some(word) = self.words.get_mut(index / 64) {
            *word &= !(1 << (index % 64));
        }
        self.trim();
    }

    /// Whether `index` is a member.
    pub fn contains(&self, index: usize) -> bool {
        let words = self.words.as_slice();
        index / 64 < words.len() && words[index / 64] >> (index % 64) & 1 == 1
    }

    /// Adds all of `other`, and says whether anything was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let from = other.words.as_slice();
        if from.len() > self.words.len() {
            self.words.resize(from.len(), 0);
        }
        let into = self.words.as_mut_slice();
        let (mut index, mut added) = (0, 0);
        while index < from.len() {
            added |= from[index] & !into[index];
            into[index] |= from[index];
            index += 1;
        }
        added != 0
    }

    /// The members of both sets.
    pub fn intersection(&self, other: &Self) -> Self {
        let words = self.words.iter().zip(&other.words).map(|(a, b)| a & b).collect_vec();
        let mut common = Self { words };
        common.trim();
        common
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The least member.
    pub fn first(&self) -> Option<usize> {
        self.iter().next()
    }

    /// The members, ascending.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let words = self.words.as_slice();
        let (mut next, mut word) = (0, 0u64);
        std::iter::from_fn(move || {
            while word == 0 {
                if next == words.len() {
                    return None;
                }
                word = words[next];
                next += 1;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some((next - 1) * 64 + bit)
        })
    }

    /// The members of a [`TerminalSet`], ascending.
    pub fn terminals(&self) -> impl Iterator<Item = TerminalId> + '_ {
        self.iter().map(TerminalId::new)
    }

    /// The bits, eight to a byte, lowest first.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for word in &self.words {
            bytes.extend_from_slice(&word.to_le_bytes());
        }
        bytes
    }

    /// The bits, 64 to a word.
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    fn trim(&mut self) {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
    }
}

impl FromIterator<usize> for BitSet {
    fn from_iter<I: IntoIterator<Item = usize>>(indices: I) -> Self {
        let mut set = Self::default();
        for index in indices {
            set.insert(index);
        }
        set
    }
}
