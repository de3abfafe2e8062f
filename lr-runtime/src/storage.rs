//! Where a parser's stacks live: on the heap, or under `#[capacity(N)]` in arrays.

use lr_driver::{Array, Buffer};
#[cfg(feature = "alloc")]
use {
    alloc::vec::Vec,
    core::ops::{Deref, DerefMut},
};

/// A family of buffers.
pub trait Storage: 'static {
    /// The most entries that a buffer can hold.
    const CAPACITY: usize;
    /// The limit on a parser's stack, unless the user sets another.
    const DEFAULT_DEPTH: usize;
    /// A buffer of `T`.
    type Buffer<T: Copy + Default>: Buffer<T>;
    /// A buffer for what only saves time on deep input. It may hold nothing at all.
    type Cache<T: Copy + Default>: Buffer<T>;
}

/// Buffers of `N` entries.
#[derive(Debug)]
pub struct Fixed<const N: usize>;

impl<const N: usize> Storage for Fixed<N> {
    const CAPACITY: usize = N;
    const DEFAULT_DEPTH: usize = N;
    type Buffer<T: Copy + Default> = Array<T, N>;
    type Cache<T: Copy + Default> = Array<T, 0>;
}

/// Buffers that grow.
#[cfg(feature = "alloc")]
#[derive(Debug)]
pub struct Heap;

#[cfg(feature = "alloc")]
impl Storage for Heap {
    const CAPACITY: usize = usize::MAX;
    const DEFAULT_DEPTH: usize = 10_000;
    type Buffer<T: Copy + Default> = HeapBuffer<T>;
    type Cache<T: Copy + Default> = HeapBuffer<T>;
}

/// A `Vec` as a [`Buffer`].
#[cfg(feature = "alloc")]
#[derive(Clone, Default)]
pub struct HeapBuffer<T>(Vec<T>);

#[cfg(feature = "alloc")]
impl<T: Copy + Default> Buffer<T> for HeapBuffer<T> {
    #[inline]
    fn push(&mut self, value: T) {
        self.0.push(value);
    }

    #[inline]
    fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }
}

#[cfg(feature = "alloc")]
impl<T> Deref for HeapBuffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

#[cfg(feature = "alloc")]
impl<T> DerefMut for HeapBuffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
