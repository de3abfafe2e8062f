//! Lets the fast path look keywords up after it has scanned a word.
//!
//! In the DFA, keywords are a tree of states in front of the one state that loops on the letters of
//! a name. Walking that tree mispredicts a branch wherever a name leaves it. Instead the whole word
//! is scanned as that state's run, and a perfect hash of its bytes gives the state that the DFA
//! would be in.
//!
//! The *key* of a word is its bytes, padded with zeros. With the keywords `if` and `in`:
//!
//! ```text
//! word   entry with its hash   state
//! if     "if"                  that after `if`
//! is     "if" or "in"          that of a name, since the keys differ
//! ```
//!
//! Here a *letter* is any byte of that run, so digits and `_` usually count too.

use super::runs::run;
use super::writer::Writer;
use crate::bit_set::BitSet;
use crate::collections::{CollectVec, Sort};
use crate::lexer::Lexer;
use crate::lexer::dfa::DEAD;

/// The bytes in a key. A keyword must be shorter, so that no longer word has its key.
const KEY_BYTES: usize = 16;
/// With more keywords, a perfect hash takes too long to find or too much room.
const MOST_KEYWORDS: usize = 128;
/// The most states of the tree that are visited.
const MOST_VISITS: usize = 4_000;
/// The bit that makes an ASCII letter lower case.
const LOWER_CASE: u8 = 0x20;
/// 2⁶⁴ over the golden ratio. It spreads the small multiplier in the tables over 64 bits.
const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// A perfect hash table from keywords to states of the DFA.
#[derive(Default)]
pub(super) struct Keywords {
    /// The state that loops. It is [`DEAD`] if there is no look-up.
    pub word: usize,
    /// The bytes that begin a word.
    pub firsts: BitSet,
    /// The bits that are set in every byte of a key: [`LOWER_CASE`] to ignore case, or none.
    fold: u8,
    /// The key and the state of each word whose state does not behave as `word` does.
    entries: Vec<(u128, usize)>,
    /// By byte: whether a match may go on with it past a word. It is empty if none can.
    continuations: Vec<u8>,
    multiplier: u32,
    /// By hash: an entry. There is a power of two of them.
    slots: Vec<usize>,
}

impl Keywords {
    /// The look-up for the names that begin with a letter, if they have keywords among them.
    pub fn of(lexer: &Lexer) -> Option<Self> {
        let dfa = &lexer.dfa;
        // A word that is longer than any keyword leads to the state of a name.
        let word = [b'a', b'A'].into_iter().find_map(|letter| {
            let state = dfa.run(dfa.starts[0], &[letter; KEY_BYTES]);
            (state != DEAD && dfa.step(state, letter) == state).then_some(state)
        })?;
        let mut letters = BitSet::default();
        for (first, last) in run(lexer, word, false)? {
            for byte in first..=last {
                letters.insert(byte.into());
            }
        }
        let gather = |fold| Self::gather(lexer, word, &letters, fold);
        let mut keywords = gather(0).or_else(|| gather(LOWER_CASE))?;
        (!keywords.entries.is_empty() && keywords.find_hash()).then_some(keywords)
    }

    /// Walks the tree of keywords under each first byte. A byte is left to the DFA if some word
    /// that begins with it leads to the dead state, or stays in the tree for as long as a key.
    fn gather(lexer: &Lexer, word: usize, letters: &BitSet, fold: u8) -> Option<Self> {
        let dfa = &lexer.dfa;
        let mut inside = Vec::new();
        let mut exits = Vec::new();
        for byte in 0..=u8::MAX {
            if letters.contains(byte.into()) {
                inside.push(byte);
            } else {
                exits.push(byte);
            }
        }
        let class = |byte: &u8| dfa.classes[usize::from(*byte)];
        // Bytes with one key must be alike to the DFA, and none may look like the padding.
        let can_fold = |byte: &u8| {
            let twin = byte ^ fold;
            (byte | fold) != 0 && (!letters.contains(twin.into()) || class(&twin) == class(byte))
        };
        if !inside.iter().all(can_fold) {
            return None;
        }
        // Of the letters with one key, and of the exits in one class, only one has to be tried.
        let is_first_of_key =
            |byte: &u8| byte & fold == 0 || !letters.contains((byte ^ fold).into());
        let distinct: Vec<u8> = inside.into_iter().filter(is_first_of_key).collect_vec();
        exits.order_by(class);
        exits.dedup_by_key(|byte| class(byte));
        let is_like_word = |state: usize| {
            dfa.labels[state] == dfa.labels[word]
                && exits.iter().all(|&byte| dfa.step(state, byte) == dfa.step(word, byte))
        };
        let mut keywords = Self { word, fold, ..Self::default() };
        let mut visits = 0;
        'firsts: for &first in &distinct {
            let mut pending = vec![(u128::from(first | fold), 1, dfa.step(dfa.starts[0], first))];
            let mut entries = Vec::new();
            while let Some((key, length, state)) = pending.pop() {
                visits += 1;
                if state == DEAD || length == KEY_BYTES {
                    continue 'firsts;
                }
                if visits > MOST_VISITS || keywords.entries.len() + entries.len() > MOST_KEYWORDS {
                    return None;
                }
                if !is_like_word(state) {
                    entries.push((key, state));
                }
                for &byte in &distinct {
                    let target = dfa.step(state, byte);
                    if target != word {
                        let longer_key = key | (u128::from(byte | fold) << (8 * length));
                        pending.push((longer_key, length + 1, target));
                    }
                }
            }
            keywords.entries.append(&mut entries);
            for twin in [usize::from(first), usize::from(first ^ fold)] {
                if letters.contains(twin) {
                    keywords.firsts.insert(twin);
                }
            }
        }
        let ends = keywords.entries.iter().map(|&(_, state)| state).chain([word]).collect_vec();
        exits.retain(|&byte| ends.iter().any(|&state| dfa.step(state, byte) != DEAD));
        if !exits.is_empty() {
            let goes_on = |byte: u8| exits.iter().any(|it| class(it) == class(&byte));
            keywords.continuations =
                (0..=u8::MAX).map(|byte| u8::from(goes_on(byte))).collect_vec();
        }
        // The runtime takes any token whose first byte leads to `word` for a word. If that byte is
        // no letter, it finds an empty word, and the DFA takes the byte from `word`.
        let is_known = |byte: u8| {
            let loops = !letters.contains(byte.into()) && dfa.step(word, byte) == word;
            dfa.step(dfa.starts[0], byte) != word || keywords.firsts.contains(byte.into()) || loops
        };
        let is_usable = !keywords.firsts.is_empty() && (0..=u8::MAX).all(is_known);
        is_usable.then_some(keywords)
    }

    /// Tries multipliers until no two keys share a slot, and says whether one was found.
    fn find_hash(&mut self) -> bool {
        let count = self.entries.len();
        let size = (count * count / 4).max(2 * count).max(2).next_power_of_two();
        'attempts: for attempt in 1..200u32 {
            self.multiplier = attempt.wrapping_mul(0x9E37_79B9) | 1;
            self.slots = vec![0; size];
            let mut taken = BitSet::default();
            for (index, &(key, _)) in self.entries.iter().enumerate() {
                let slot = slot(key, self.multiplier, size);
                if !taken.insert(slot) {
                    continue 'attempts;
                }
                self.slots[slot] = index;
            }
            return true;
        }
        false
    }

    /// Appends the arrays of `lr_runtime`'s `Keywords`.
    pub fn write(&self, out: &mut Writer) {
        out.array(&[self.word as u32, self.fold.into(), self.multiplier]);
        out.byte_string(&self.continuations);
        out.numbers(self.slots.iter().copied());
        let mut keys = Vec::new();
        for (key, _) in &self.entries {
            keys.extend_from_slice(&key.to_le_bytes());
        }
        out.byte_string(&keys);
        out.numbers(self.entries.iter().map(|&(_, state)| state));
    }
}

/// The hash, which `lr_runtime` computes in the same way.
fn slot(key: u128, multiplier: u32, slots: usize) -> usize {
    let mixed = (key as u64).wrapping_add(((key >> 64) as u64).rotate_left(3));
    let multiplier = u64::from(multiplier).wrapping_mul(GOLDEN_RATIO);
    (mixed.wrapping_mul(multiplier) >> (64 - slots.ilog2())) as usize
}
