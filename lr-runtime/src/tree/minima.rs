//! Finds the nearest number in a list that is no greater than a bound, in logarithmic time.
//!
//! It is a segment tree. The list is the bottom row of a complete binary tree, in which each other
//! node holds the lesser of its two children. The root has the index 1, and the children of `n`
//! are `2n` and `2n + 1`. This is the list `[4, 2, 5]`:
//!
//! ```text
//!        2
//!    2       5
//!  4   2   5  MAX
//! ```

use alloc::vec::Vec;

/// A list of numbers, with the minimum of each aligned run of 2, 4, 8 and so on.
#[derive(Clone, Default)]
pub struct Minima {
    /// The bottom row is padded with `u32::MAX`.
    nodes: Vec<u32>,
}

impl Minima {
    /// The index of the first node in the bottom row.
    #[inline]
    fn bottom(&self) -> usize {
        self.nodes.len() / 2
    }

    /// Takes `numbers` as its list.
    pub fn assign(&mut self, numbers: impl ExactSizeIterator<Item = u32>) {
        self.nodes.clear();
        self.nodes.resize(2 * numbers.len().next_power_of_two(), u32::MAX);
        let bottom = self.bottom();
        for (node, number) in self.nodes[bottom..].iter_mut().zip(numbers) {
            *node = number;
        }
        for node in (1..bottom).rev() {
            self.nodes[node] = self.nodes[2 * node].min(self.nodes[2 * node + 1]);
        }
    }

    /// Changes the number at `index`.
    #[inline]
    pub fn set(&mut self, index: usize, number: u32) {
        let mut node = self.bottom() + index;
        self.nodes[node] = number;
        while node > 1 {
            node /= 2;
            self.nodes[node] = self.nodes[2 * node].min(self.nodes[2 * node + 1]);
        }
    }

    /// The index of the nearest number on that `side` of `index` which is at most `bound`.
    #[inline]
    pub fn nearest(&self, index: usize, side: Side, bound: u32) -> Option<usize> {
        // Climb until a sibling on that side has such a number.
        let mut node = self.bottom() + index;
        while node > 1 && (side.has(node) || self.nodes[sibling(node)] > bound) {
            node /= 2;
        }
        if node <= 1 {
            return None;
        }
        // Go down into it, keeping as near to `index` as can be.
        node = sibling(node);
        while node < self.bottom() {
            let further = side.child_of(node);
            let nearer = sibling(further);
            node = if self.nodes[nearer] <= bound { nearer } else { further };
        }
        Some(node - self.bottom())
    }
}

/// A direction in the list. Its value is the lowest bit in the index of a child on that side.
#[derive(Clone, Copy)]
pub enum Side {
    Before = 0,
    After = 1,
}

impl Side {
    /// Whether `node` is its parent's child on this side.
    #[inline]
    fn has(self, node: usize) -> bool {
        node % 2 == self as usize
    }

    #[inline]
    fn child_of(self, node: usize) -> usize {
        2 * node + self as usize
    }
}

#[inline]
fn sibling(node: usize) -> usize {
    node ^ 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_a_scan_finds() {
        for length in 1..20 {
            let mut numbers: Vec<u32> = (0..length).map(|it| it * 7 % 11).collect();
            let mut minima = Minima::default();
            minima.assign(numbers.iter().copied());
            for index in 0..numbers.len() {
                for bound in 0..12 {
                    let is_low = |&it: &usize| numbers[it] <= bound;
                    let after = (index + 1..numbers.len()).find(is_low);
                    assert_eq!(minima.nearest(index, Side::After, bound), after);
                    assert_eq!(
                        minima.nearest(index, Side::Before, bound),
                        (0..index).rfind(is_low)
                    );
                }
                numbers[index] = 10 - numbers[index];
                minima.set(index, numbers[index]);
            }
        }
    }
}
