//! The stacks on which generated code keeps values and spans.
//!
//! There is one for each type, so a value is never wrapped in an enum, and an alternative that
//! passes its value on does no work at all.

#[cfg(feature = "alloc")]
use crate::quick_push::{abort, append};
use crate::storage::Storage;
use crate::token::Span;
#[cfg(feature = "alloc")]
use core::mem::ManuallyDrop;
use lr_driver::{Buffer, corrupt};

/// Values of one type, on the heap.
#[cfg(feature = "alloc")]
#[derive(Debug)]
pub struct HeapValues<T>(alloc::vec::Vec<T>);

#[cfg(feature = "alloc")]
impl<T> Default for HeapValues<T> {
    #[inline]
    fn default() -> Self {
        Self(alloc::vec::Vec::new())
    }
}

#[cfg(feature = "alloc")]
impl<T> HeapValues<T> {
    /// Drops the top value.
    #[inline]
    pub fn discard(&mut self) {
        self.0.pop();
    }

    /// Pushes `value`.
    #[inline]
    pub fn push(&mut self, value: T) {
        append(&mut self.0, value);
    }

    /// Takes the top value.
    #[inline]
    pub fn pop(&mut self) -> T {
        self.0.pop().unwrap_or_else(|| abort())
    }

    /// The top value, to be changed in place.
    #[inline]
    pub fn top(&mut self) -> &mut T {
        self.0.last_mut().unwrap_or_else(|| abort())
    }
}

/// A list that starts with `first`. It has the room that a first `push` would give it.
#[cfg(feature = "alloc")]
#[inline]
pub fn list_of<T>(first: T) -> alloc::vec::Vec<T> {
    let first = ManuallyDrop::new(first);
    let mut list = alloc::vec::Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
    append(&mut list, ManuallyDrop::into_inner(first));
    list
}

/// Up to `N` values of one type. The parser's stack of states fills first.
#[derive(Debug)]
pub struct FixedValues<T, const N: usize> {
    slots: [Option<T>; N],
    len: usize,
}

impl<T, const N: usize> Default for FixedValues<T, N> {
    #[inline]
    fn default() -> Self {
        Self { slots: [const { None }; N], len: 0 }
    }
}

impl<T, const N: usize> FixedValues<T, N> {
    /// Drops the top value.
    #[inline]
    pub fn discard(&mut self) {
        self.pop();
    }

    /// Pushes `value`.
    #[inline]
    pub fn push(&mut self, value: T) {
        self.slots[self.len] = Some(value);
        self.len += 1;
    }

    /// Takes the top value.
    #[inline]
    pub fn pop(&mut self) -> T {
        self.len -= 1;
        self.slots[self.len].take().unwrap_or_else(|| corrupt())
    }
}

/// The span of each symbol on the stack. Only a grammar that needs them keeps them.
pub struct Spans<S: Storage>(S::Buffer<Span>);

impl<S: Storage> Default for Spans<S> {
    fn default() -> Self {
        Self(S::Buffer::default())
    }
}

impl<S: Storage> Clone for Spans<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<S: Storage> Spans<S> {
    /// Pushes a token's span.
    #[inline]
    pub fn push(&mut self, span: Span) {
        self.0.push(span);
    }

    /// The position of the first of the top `count` symbols.
    #[inline]
    pub fn base(&self, count: usize) -> usize {
        self.0.len() - count
    }

    /// The span of the symbols at the positions `from..to`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn over(&self, from: usize, to: usize) -> Span {
        match &self.0[from..to] {
            [first, .., last] | [first @ last] if first.start != Span::NO_TOKEN => {
                Span { start: first.start, end: last.end }
            }
            _ => self.over_empty_start(from, to),
        }
    }

    /// As `over`, where there is no symbol or the first has no token.
    #[inline(never)]
    fn over_empty_start(&self, from: usize, to: usize) -> Span {
        let mut starts = self.0[from..to].iter().map(|span| span.start);
        Span {
            start: starts.find(|&start| start != Span::NO_TOKEN).unwrap_or(Span::NO_TOKEN),
            end: self.0[..to].last().map_or(0, |span| span.end),
        }
    }

    /// Replaces the spans from `base` on by the one that covers them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, base: usize) {
        match &mut self.0[base..] {
            [first, .., last] if first.start != Span::NO_TOKEN => {
                first.end = last.end;
                self.0.truncate(base + 1);
            }
            _ => self.reduce_any(base),
        }
    }

    #[inline(never)]
    fn reduce_any(&mut self, base: usize) {
        let span = self.over(base, self.0.len());
        self.0.truncate(base);
        self.push(span);
    }

    /// Drops the top span.
    pub fn discard(&mut self) {
        self.0.truncate(self.base(1));
    }
}

/// A grammar's parameter has to be `Copy` or a `&mut` reference.
#[inline(always)]
pub fn copy_of_parameter<T: Copy>(parameter: &T) -> T {
    *parameter
}
