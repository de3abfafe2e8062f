//! Looks a word up among the keywords, without a branch. `lr_core::pack::keywords` has the idea.

use super::tables::LexerTables;
use lr_driver::{Numbers, item};

#[derive(Clone, Copy, Debug)]
pub struct Keywords<'a> {
    /// The state of a word that is no keyword.
    pub word: usize,
    /// Whether no match goes on past a word.
    pub are_closed: bool,
    /// What is set in every byte of a key.
    fold: u128,
    multiplier: u64,
    /// By hash: the one entry that may have the key.
    slots: Numbers<'a>,
    keys: &'a [[u8; 16]],
    states: Numbers<'a>,
}

impl<'a> Keywords<'a> {
    pub const fn read(bytes: &mut &'a [u8]) -> Self {
        let header = Numbers::read(bytes);
        Self {
            word: header.get(0),
            fold: u128::from_le_bytes([header.get(1) as u8; 16]),
            multiplier: (header.get(2) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15),
            are_closed: header.get(3) != 0,
            slots: Numbers::read(bytes),
            keys: Numbers::read(bytes).bytes().as_chunks().0,
            states: Numbers::read(bytes),
        }
    }

    /// Whether a token whose first byte leads to `state` begins with a word.
    #[inline(always)]
    pub fn is_word(&self, state: usize) -> bool {
        self.word != LexerTables::DEAD && state == self.word
    }

    /// `fact` of the DFA's state after the word that the `mask` picks out of `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn after(&self, bytes: u128, mask: u128, fact: impl Fn(usize) -> usize) -> usize {
        let key = (bytes | self.fold) & mask;
        let mixed = (key as u64).wrapping_add(((key >> 64) as u64).rotate_left(3));
        let entry = self
            .slots
            .get((mixed.wrapping_mul(self.multiplier) >> (64 - self.slots.len().ilog2())) as usize);
        let is_keyword = u128::from_le_bytes(*item(self.keys, entry)) == key;
        core::hint::select_unpredictable(is_keyword, fact(self.states.get(entry)), fact(self.word))
    }
}
