//! A map whose keys are hashes already. `alloc` has no hash map, and recovery looks up several
//! keys for each token that it tries.
//!
//! A key is made by [`mix`]ing in its parts. Two things with the same key count as one, which with 64
//! bits is too rare to matter for a guess.

use alloc::vec::Vec;

/// Adds `value` to `hash`. The multiplier is 2⁶⁴ over the golden ratio, and the rotation brings the
/// well-mixed high bits of the product down.
#[inline]
pub fn mix(hash: u64, value: usize) -> u64 {
    const ROTATION: u32 = 29;
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    (hash ^ value as u64).wrapping_add(1).wrapping_mul(MULTIPLIER).rotate_left(ROTATION)
}

/// Open addressing with linear probing. At least half of the slots are empty, and their number is a
/// power of two.
#[derive(Clone)]
pub struct HashTable<V> {
    slots: Vec<Option<(u64, V)>>,
    len: usize,
}

impl<V: Copy> HashTable<V> {
    const FEWEST_SLOTS: usize = 256;

    pub const fn new() -> Self {
        Self { slots: Vec::new(), len: 0 }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn get(&self, key: u64) -> Option<V> {
        if self.is_empty() {
            return None;
        }
        self.slots[self.slot_of(key)].map(|(_, value)| value)
    }

    /// The value for `key`, which is `first` if it has had none.
    #[inline]
    pub fn entry(&mut self, key: u64, first: V) -> &mut V {
        if 2 * self.len >= self.slots.len() {
            self.grow();
        }
        let index = self.slot_of(key);
        self.len += usize::from(self.slots[index].is_none());
        &mut self.slots[index].get_or_insert((key, first)).1
    }

    /// The slot that has `key`, or the empty one that would get it.
    #[inline]
    fn slot_of(&self, key: u64) -> usize {
        let mask = self.slots.len() - 1;
        let mut index = key as usize & mask;
        while self.slots[index].is_some_and(|(other, _)| other != key) {
            index = (index + 1) & mask;
        }
        index
    }

    fn grow(&mut self) {
        let larger = alloc::vec![None; Self::FEWEST_SLOTS.max(4 * self.slots.len())];
        for (key, value) in core::mem::replace(&mut self.slots, larger).into_iter().flatten() {
            let index = self.slot_of(key);
            self.slots[index] = Some((key, value));
        }
    }
}
