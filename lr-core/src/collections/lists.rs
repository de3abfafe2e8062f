//! Making and sorting lists.

use super::order::{permute, sorted};

/// `collect` into a `Vec`, for which only the iterator's `next` is compiled.
pub trait CollectVec: Iterator + Sized {
    /// All the items.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}

/// A stable sort.
pub trait Sort<T> {
    /// Sorts by `key`, which is called at most once for each element.
    fn order_by<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
    /// Sorts by the elements' own order.
    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Sort<T> for [T] {
    fn order_by<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let mut keys = Vec::new();
            for element in &*self {
                keys.push(key(element));
            }
            permute(indices_in_order(&keys), &mut |left, right| self.swap(left, right));
        }
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        permute(indices_in_order(self), &mut |left, right| self.swap(left, right));
    }
}

fn indices_in_order<K: Ord>(keys: &[K]) -> Vec<u32> {
    sorted(keys.len(), &|left, right| keys[left].cmp(&keys[right]))
}
