//! Looks a word up among the keywords, without a branch.
//!
//! In the DFA, keywords are a tree of states in front of the one state that loops on the letters of
//! a name. To walk that tree mispredicts a branch wherever a name leaves it, as `whim` leaves
//! `while`. So the fast path scans the whole word first. A perfect hash of its bytes then picks the
//! only keyword that it can be, and one comparison settles it.
//!
//! The result is the state that the DFA would be in. `lr_core::pack::keywords` finds the hash
//! function, and has to compute it just as this module does.

use super::ids::DfaState;
use super::runs::BLOCK_BYTES;
use lr_driver::{Numbers, item};

/// 2⁶⁴ over the golden ratio. It spreads the small seed in the tables over all bits of the
/// multiplier.
const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// A perfect hash table from keywords to states of the DFA.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'a> {
    /// The state of a word that is no keyword. It is `DEAD` if the lexer has no such table.
    pub word: DfaState,
    /// By byte: whether a match may go on with it past a word. It is empty if none can.
    continuations: &'a [u8],
    /// The bits that are set in every byte of a key, so that keywords can ignore case.
    fold: u128,
    multiplier: u64,
    /// By hash: the one entry that may have the key.
    slots: Numbers<'a>,
    /// By entry: the keyword's bytes, padded with zeros.
    keys: &'a [[u8; BLOCK_BYTES]],
    /// By entry: the state after the keyword.
    states: Numbers<'a>,
}

impl<'a> Keywords<'a> {
    /// Reads the table from the front of `bytes`, and moves them past it.
    pub const fn read(bytes: &mut &'a [u8]) -> Self {
        let header = Numbers::read(bytes);
        Self {
            word: DfaState::new(header.get(0)),
            fold: u128::from_le_bytes([header.get(1) as u8; BLOCK_BYTES]),
            multiplier: (header.get(2) as u64).wrapping_mul(GOLDEN_RATIO),
            continuations: Numbers::read(bytes).bytes(),
            slots: Numbers::read(bytes),
            keys: Numbers::read(bytes).bytes().as_chunks().0,
            states: Numbers::read(bytes),
        }
    }

    /// Whether a token whose first byte leads to `state` begins with a word.
    #[inline]
    pub fn is_word(&self, state: DfaState) -> bool {
        self.word != DfaState::DEAD && state == self.word
    }

    /// Whether a match may go on after a word that ends before `byte`, as a name does with `é`.
    #[inline(always)]
    pub fn may_go_on(&self, byte: u8) -> bool {
        self.continuations.get(usize::from(byte)).is_some_and(|&it| it != 0)
    }

    /// Applies `fact` to the DFA's state after the word that `mask` picks out of `bytes`.
    ///
    /// It is applied to both possible states before one is chosen, so it need not wait for the
    /// choice.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn after(&self, bytes: u128, mask: u128, fact: impl Fn(DfaState) -> usize) -> usize {
        let key = (bytes | self.fold) & mask;
        let mixed = (key as u64).wrapping_add(((key >> 64) as u64).rotate_left(3));
        let hash = mixed.wrapping_mul(self.multiplier) >> (u64::BITS - self.slots.len().ilog2());
        let entry = self.slots.get(hash as usize);
        let is_keyword = u128::from_le_bytes(*item(self.keys, entry)) == key;
        let keyword = DfaState::new(self.states.get(entry));
        core::hint::select_unpredictable(is_keyword, fact(keyword), fact(self.word))
    }
}
