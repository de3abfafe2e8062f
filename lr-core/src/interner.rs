//! Gives each distinct sequence of numbers a dense id.
//!
//! Kernels, subsets and table rows all come through here. The standard hash map is generic, so
//! it would run unoptimised inside the macro, at many times the cost.

pub(crate) struct Interner {
    /// Open addressing: an id plus one, or zero where free.
    slots: Vec<u32>,
    /// Sequence `id` is `data[ends[id]..ends[id + 1]]`.
    ends: Vec<usize>,
    data: Vec<u32>,
}

impl Interner {
    pub fn new() -> Self {
        Self { slots: vec![0; 64], ends: vec![0], data: Vec::new() }
    }

    /// The id of `key`, and whether it is new. Ids count up from zero.
    pub fn intern(&mut self, key: &[u32]) -> (usize, bool) {
        let slot = self.find(key);
        let found = self.slots.as_slice()[slot];
        if found != 0 {
            return (found as usize - 1, false);
        }
        self.data.extend_from_slice(key);
        self.ends.push(self.data.len());
        self.slots[slot] = self.len() as u32;
        if self.len() * 2 > self.slots.len() {
            self.slots = vec![0; self.slots.len() * 4];
            for id in 0..self.len() {
                let slot = self.find(self.get(id));
                self.slots[slot] = id as u32 + 1;
            }
        }
        (self.len() - 1, true)
    }

    pub fn get(&self, id: usize) -> &[u32] {
        &self.data[self.ends[id]..self.ends[id + 1]]
    }

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    /// The total length of all sequences.
    pub fn entries(&self) -> usize {
        self.data.len()
    }

    /// The slot that holds `key`, or the free one where it belongs.
    fn find(&self, key: &[u32]) -> usize {
        let (slots, ends, data) = (&*self.slots, &*self.ends, &*self.data);
        let (mut hash, mut index) = (key.len() as u64, 0);
        while index < key.len() {
            hash =
                (hash ^ hash >> 29 ^ (key[index] as u64) << 8).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            index += 1;
        }
        let mut slot = (hash >> 36) as usize;
        loop {
            slot = (slot + 1) & (slots.len() - 1);
            let id = slots[slot] as usize;
            if id == 0 {
                return slot;
            }
            let start = ends[id - 1];
            if ends[id] - start == key.len() {
                index = 0;
                while index < key.len() && data[start + index] == key[index] {
                    index += 1;
                }
                if index == key.len() {
                    return slot;
                }
            }
        }
    }
}
