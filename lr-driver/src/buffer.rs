//! Where a stack lives. The driver has no allocator, so its caller decides.

use core::ops::{Deref, DerefMut};

/// A list of plain values that grows and shrinks at its end.
pub trait Buffer<T>: Clone + Default + DerefMut<Target = [T]> {
    /// Adds `value`. A full buffer drops it, so whatever must not be lost needs a limit of its own.
    fn push(&mut self, value: T);

    /// Keeps the first `len` values.
    fn truncate(&mut self, len: usize);
}

/// A buffer of up to `N` values that needs no heap.
#[derive(Clone)]
pub struct Array<T, const N: usize> {
    values: [T; N],
    len: usize,
}

impl<T: Copy + Default, const N: usize> Buffer<T> for Array<T, N> {
    fn push(&mut self, value: T) {
        if let Some(slot) = self.values.get_mut(self.len) {
            *slot = value;
            self.len += 1;
        }
    }

    fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }
}

impl<T: Copy + Default, const N: usize> Default for Array<T, N> {
    fn default() -> Self {
        Self { values: [T::default(); N], len: 0 }
    }
}

impl<T: PartialEq, const N: usize> PartialEq for Array<T, N> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T, const N: usize> Deref for Array<T, N> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values[..self.len]
    }
}

impl<T, const N: usize> DerefMut for Array<T, N> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.values[..self.len]
    }
}

/// `buffer` with `item` added. It is taken by value: a stack whose address no call sees can stay in
/// registers.
#[cold]
pub fn extended<T: Copy + Default, B: Buffer<T>>(mut buffer: B, item: T) -> B {
    buffer.push(item);
    buffer
}
