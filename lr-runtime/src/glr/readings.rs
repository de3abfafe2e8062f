//! The readings of a parser, of which there is one except in a fork.

use super::graph::NodeId;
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

/// An imagined parser. Recovery copies it at each step, so a single reading takes no allocation.
#[derive(Clone)]
pub enum Readings<T> {
    /// The usual case.
    One(Reading<T>),
    /// Any number of them.
    Many(Vec<Reading<T>>),
}

impl<T> Readings<T> {
    /// One reading that is under way.
    #[inline]
    pub fn new(node: NodeId, state: T) -> Self {
        Self::One(Reading { node, state, has_accepted: false })
    }

    pub(crate) fn push(&mut self, reading: Reading<T>) {
        match self {
            Self::Many(all) if all.is_empty() => *self = Self::One(reading),
            Self::Many(all) => all.push(reading),
            Self::One(_) => *self = Self::Many(alloc::vec![self.remove(0), reading]),
        }
    }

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
