//! The readings of a parser, of which there is one except in a fork.
//!
//! A *reading* is one way to understand the input so far. Where `a * b` may be a product or a
//! declaration, there are two until a later token rules one out. Each has its own place in the
//! source, because readings may cut the text into different tokens.
//!
//! [`Readings`] is used as a slice. Its `push` and `remove` keep a lone reading off the heap.

use super::ids::NodeId;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

/// The stacks under one node, and where they stand in the source.
#[derive(Clone)]
pub struct Reading<T> {
    /// The top of the stacks.
    pub node: NodeId,
    /// The place in the source.
    pub state: T,
    /// Whether it has taken the end of the input.
    pub has_accepted: bool,
}

/// All the readings of a parser. Recovery copies them at each step that it tries, so a single
/// reading takes no allocation.
#[derive(Clone)]
pub enum Readings<T> {
    /// The usual case.
    One(Reading<T>),
    /// Several readings in a fork, or none once all have failed.
    Many(Vec<Reading<T>>),
}

impl<T> Readings<T> {
    /// One reading that is under way.
    #[inline]
    pub fn new(node: NodeId, state: T) -> Self {
        Self::One(Reading { node, state, has_accepted: false })
    }

    /// Adds `reading` after the others.
    pub(crate) fn push(&mut self, reading: Reading<T>) {
        match self {
            Self::Many(all) if all.is_empty() => *self = Self::One(reading),
            Self::Many(all) => all.push(reading),
            Self::One(_) => *self = Self::Many(alloc::vec![self.remove(0), reading]),
        }
    }

    /// Takes out the reading at `index`, which must exist. The others keep their order.
    pub(crate) fn remove(&mut self, index: usize) -> Reading<T> {
        match core::mem::take(self) {
            Self::One(only) => only,
            Self::Many(mut all) => {
                let removed = all.remove(index);
                *self = if all.len() == 1 { Self::One(all.remove(0)) } else { Self::Many(all) };
                removed
            }
        }
    }
}

impl<T> Default for Readings<T> {
    fn default() -> Self {
        Self::Many(Vec::new())
    }
}

impl<T> Deref for Readings<T> {
    type Target = [Reading<T>];

    #[inline(always)]
    fn deref(&self) -> &[Reading<T>] {
        match self {
            Self::One(only) => core::slice::from_ref(only),
            Self::Many(all) => all,
        }
    }
}

impl<T> DerefMut for Readings<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Reading<T>] {
        match self {
            Self::One(only) => core::slice::from_mut(only),
            Self::Many(all) => all,
        }
    }
}
