//! Where the engine's stacks live: on the heap, or in arrays of a fixed size.

use core::ops::{Deref, DerefMut};
#[cfg(feature = "alloc")]
use {super::bug::abort, alloc::vec::Vec, core::mem::ManuallyDrop};

/// A family of stacks.
pub trait Storage: 'static {
    /// The most entries that a stack can hold.
    const CAPACITY: usize;
    /// The limit on a parser's stack, unless the user sets another.
    const DEFAULT_DEPTH: usize;
    /// A stack of `T`.
    type Buffer<T: Copy + Default>: Buffer<T>;
    /// A stack of what saves time on deep input, and may as well be forgotten.
    type Cache<T: Copy + Default>: Buffer<T>;
}

/// A stack of plain values.
pub trait Buffer<T>: Clone + Default + DerefMut<Target = [T]> {
    /// Pushes `value` unless the stack is full, and says whether it did.
    fn try_push(&mut self, value: T) -> bool;
    /// Keeps the first `len` entries.
    fn shorten(&mut self, len: usize);
    /// Grows or shrinks to `len` entries, which must fit.
    fn resize_to(&mut self, len: usize);
}

/// Stacks that grow.
#[cfg(feature = "alloc")]
#[derive(Debug)]
pub struct Heap;

#[cfg(feature = "alloc")]
impl Storage for Heap {
    const CAPACITY: usize = usize::MAX;
    const DEFAULT_DEPTH: usize = 10_000;
    type Buffer<T: Copy + Default> = Vec<T>;
    type Cache<T: Copy + Default> = Vec<T>;
}

#[cfg(feature = "alloc")]
impl<T: Copy + Default> Buffer<T> for Vec<T> {
    #[inline]
    fn try_push(&mut self, value: T) -> bool {
        append(self, value);
        true
    }

    #[inline]
    fn shorten(&mut self, len: usize) {
        self.truncate(len);
    }

    #[inline]
    fn resize_to(&mut self, len: usize) {
        // `Vec::resize` does the same in more code.
        self.truncate(len);
        self.extend(core::iter::repeat_n(T::default(), len - self.len()));
    }
}

/// `Vec::push`, but quicker. That has to drop `value` if growing panics, so it builds the value in
/// memory and copies it from there, which stalls the processor. This leaks it instead.
#[cfg(feature = "alloc")]
#[inline]
pub fn append<T>(list: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    list.reserve(1);
    if list.len() == list.capacity() {
        abort();
    }
    list.push(ManuallyDrop::into_inner(value));
}

/// As `Vec::push`. A full list goes by value, so that its address never escapes the caller's loop
/// and its length can stay in a register.
#[cfg(feature = "alloc")]
#[inline(always)]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    #[cold]
    #[inline(never)]
    fn grown<T>(mut list: Vec<T>, item: T) -> Vec<T> {
        list.push(item);
        list
    }
    match list.len() == list.capacity() {
        true => *list = grown(core::mem::take(list), item),
        false => list.push(item),
    }
}

/// Stacks of `N` entries, for `#[capacity(N)]`.
#[derive(Debug)]
pub struct Fixed<const N: usize>;

impl<const N: usize> Storage for Fixed<N> {
    const CAPACITY: usize = N;
    const DEFAULT_DEPTH: usize = N;
    type Buffer<T: Copy + Default> = Array<T, N>;
    type Cache<T: Copy + Default> = Array<T, 0>;
}

#[derive(Clone)]
pub struct Array<T, const N: usize> {
    entries: [T; N],
    len: usize,
}

impl<T: Copy + Default, const N: usize> Default for Array<T, N> {
    fn default() -> Self {
        Self { entries: [T::default(); N], len: 0 }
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
        &self.entries[..self.len]
    }
}

impl<T, const N: usize> DerefMut for Array<T, N> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.entries[..self.len]
    }
}

impl<T: Copy + Default, const N: usize> Buffer<T> for Array<T, N> {
    fn try_push(&mut self, value: T) -> bool {
        let Some(entry) = self.entries.get_mut(self.len) else { return false };
        *entry = value;
        self.len += 1;
        true
    }

    fn shorten(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    fn resize_to(&mut self, len: usize) {
        self.len = len;
    }
}
