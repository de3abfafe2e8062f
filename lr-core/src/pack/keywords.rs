//! Lets the fast path look keywords up after it has scanned a word.
//!
//! In the DFA, keywords are a tree of states in front of the one state that loops on the letters of
//! a name. Walking that tree mispredicts a branch wherever a name leaves it. Instead the whole word
//! is scanned as that state's run, and a perfect hash of its bytes gives the state that the DFA
//! would be in.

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

#[derive(Default)]
pub(super) struct Keywords {
    /// The state that loops. It is [`DEAD`] if there is no look-up.
    pub word: usize,
    /// The bytes that begin a word.
    pub firsts: BitSet,
    /// What is set in every byte of a key.
    fold: u8,
    /// The words that do not end in `word` or a state like it, and their states.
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
        let after = |letter: u8| dfa.run(dfa.starts[0], &[letter; KEY_BYTES]);
        let loops =
            |&(letter, state): &(u8, usize)| state != DEAD && dfa.step(state, letter) == state;
        let (_, word) =
            [b'a', b'A'].into_iter().map(|letter| (letter, after(letter))).find(loops)?;
        let ranges = run(lexer, word, false)?;
        let letters: BitSet = ranges
            .iter()
            .flat_map(|&(first, last)| usize::from(first)..=usize::from(last))
            .collect();
        let mut keywords = [0, LOWER_CASE]
            .into_iter()
            .find_map(|fold| Self::gather(lexer, word, &letters, fold))?;
        keywords.find_hash().then_some(keywords).filter(|keywords| !keywords.entries.is_empty())
    }

    /// Walks the tree under each first byte. One that leads anywhere odd is left to the DFA.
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
        let is_clear = |byte: &u8| {
            let twin = byte ^ fold;
            byte | fold != 0 && (!letters.contains(twin.into()) || class(&twin) == class(byte))
        };
        let is_first_of_key =
            |byte: &&u8| **byte & fold == 0 || !letters.contains((**byte ^ fold).into());
        let distinct: Vec<u8> = inside.iter().filter(is_first_of_key).copied().collect_vec();
        exits.order_by(class);
        exits.dedup_by_key(|byte| class(byte));
        let is_like_word = |state: usize| {
            dfa.labels[state] == dfa.labels[word]
                && exits.iter().all(|&byte| dfa.step(state, byte) == dfa.step(word, byte))
        };
        let (mut keywords, mut visits) = (Self { word, fold, ..Self::default() }, 0);
        'firsts: for &first in distinct.iter().filter(|_| inside.iter().all(is_clear)) {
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
                entries.extend((!is_like_word(state)).then_some((key, state)));
                for &byte in &distinct {
                    let target = dfa.step(state, byte);
                    if target != word {
                        pending.push((
                            key | u128::from(byte | fold) << (8 * length),
                            length + 1,
                            target,
                        ));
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
        (0..=u8::MAX)
            .all(is_known)
            .then_some(keywords)
            .filter(|keywords| !keywords.firsts.is_empty())
    }

    /// Tries multipliers until no two keys share a slot.
    fn find_hash(&mut self) -> bool {
        let count = self.entries.len();
        let size = (count * count / 4).max(2 * count).max(2).next_power_of_two();
        (1..200u32).any(|attempt| {
            self.multiplier = attempt.wrapping_mul(0x9E37_79B9) | 1;
            self.slots = vec![0; size];
            let mut taken = BitSet::default();
            self.entries.iter().enumerate().all(|(index, &(key, _))| {
                let slot = slot(key, self.multiplier, size);
                self.slots[slot] = index;
                taken.insert(slot)
            })
        })
    }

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
    (mixed.wrapping_mul(u64::from(multiplier).wrapping_mul(0x9E37_79B9_7F4A_7C15))
        >> (64 - slots.ilog2())) as usize
}
