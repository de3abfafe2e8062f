//! What the actions of a derived AST call.
//!
//! The compiler's code for dropping or cloning a tree recurses, so a tree may not be deeper than the
//! parser's limit. The parser's stack does not see to that: it stays short over a sum of a million
//! terms, whose tree is a million deep. So the height of each value is kept beside it.

use crate::quick_push::append;
use alloc::vec::Vec;

/// The height of each rule's value on the stack.
pub struct Heights {
    heights: Vec<usize>,
    limit: usize,
}

impl Heights {
    /// No value may be higher than `limit`.
    #[inline]
    pub fn new(limit: usize) -> Self {
        Self { heights: Vec::new(), limit }
    }

    /// Replaces the top `count` by a value that is `levels` above the highest of them. Says whether
    /// that is within the limit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, count: usize, levels: usize) -> bool {
        let base = self.heights.len() - count;
        let mut height = 0;
        for &child in &self.heights[base..] {
            height = height.max(child);
        }
        height += levels;
        match self.heights.get_mut(base) {
            Some(first) => *first = height,
            None => append(&mut self.heights, height),
        }
        self.heights.truncate(base + 1);
        height <= self.limit
    }

    /// Drops the top `count`.
    #[inline]
    pub fn discard(&mut self, count: usize) {
        self.heights.truncate(self.heights.len() - count);
    }
}

/// Adds `more` to `list`, without a copy if that is empty.
#[inline]
pub fn concatenate<T>(list: &mut Vec<T>, mut more: Vec<T>) {
    if list.is_empty() {
        *list = more;
    } else {
        list.append(&mut more);
    }
}

/// `change` of each of a `list`.
#[inline]
pub fn map_list<T, U>(list: Vec<T>, change: impl FnMut(T) -> U) -> Vec<U> {
    list.into_iter().map(change).collect()
}
