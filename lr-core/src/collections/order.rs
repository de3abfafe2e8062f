//! The order of a list's elements, as their indices.

use std::cmp::Ordering;

/// A full block is split, so an insertion moves no more indices than this.
const BLOCK: usize = 512;

/// Indices in the order of their elements. No block is empty.
#[derive(Clone, Default)]
pub struct Order {
    blocks: Vec<Vec<u32>>,
}

/// A place in an [`Order`].
#[derive(Clone, Copy, Default)]
pub struct Slot {
    block: usize,
    offset: usize,
}

impl Order {
    /// The index that is sought, or else the slot where it belongs. `compare` sets the element at an
    /// index against the one that is sought.
    pub fn search(&self, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, Slot> {
        let blocks = self.blocks.as_slice();
        let Some(last) = blocks.len().checked_sub(1) else { return Err(Slot::default()) };
        let (Ok(block) | Err(block)) =
            bisect(last, &|it| compare(blocks[it].as_slice()[blocks[it].len() - 1] as usize));
        let indices = blocks[block].as_slice();
        match bisect(indices.len(), &|it| compare(indices[it] as usize)) {
            Ok(offset) => Ok(indices[offset] as usize),
            Err(offset) => Err(Slot { block, offset }),
        }
    }

    pub fn insert(&mut self, slot: Slot, index: usize) {
        if self.blocks.is_empty() {
            self.blocks.push(Vec::new());
        }
        let block = &mut self.blocks[slot.block];
        block.insert(slot.offset, index as u32);
        if block.len() == BLOCK {
            let upper = block.split_off(BLOCK / 2);
            self.blocks.insert(slot.block + 1, upper);
        }
    }

    /// The index at `slot`, which then moves on.
    pub fn next(&self, slot: &mut Slot) -> Option<usize> {
        let block = self.blocks.get(slot.block)?;
        let index = block[slot.offset] as usize;
        slot.offset += 1;
        if slot.offset == block.len() {
            *slot = Slot { block: slot.block + 1, offset: 0 };
        }
        Some(index)
    }

    /// Puts the elements in this order, by calls of `swap`.
    pub fn arrange(&self, swap: &mut dyn FnMut(usize, usize)) {
        permute(self.blocks.concat(), swap);
    }
}

/// Binary search in `0..count`.
fn bisect(count: usize, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, usize> {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = (low + high) / 2;
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
    }
    Err(low)
}

/// The indices of `count` elements in their order. Equal elements keep theirs.
pub fn sorted(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<u32> {
    let mut indices: Vec<u32> = (0..count as u32).collect();
    indices.sort_by(|&left, &right| compare(left as usize, right as usize));
    indices
}

/// Brings the element at `sources[place]` to each `place`, a cycle at a time.
pub fn permute(mut sources: Vec<u32>, swap: &mut dyn FnMut(usize, usize)) {
    let sources = sources.as_mut_slice();
    for first in 0..sources.len() {
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place as u32) as usize;
            if source == first {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}
