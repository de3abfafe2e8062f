//! The parser's stack of states, and a copy-on-write view of it for trying things out.

use super::bug::{corrupt, item};
use super::storage::{Buffer, Storage};

/// The real stack. The start state is never popped.
pub struct Stack<S: Storage> {
    /// The states up to `depth`, then spare room. It never outgrows the limit, so that one
    /// comparison checks both.
    slots: S::Buffer<u32>,
    depth: usize,
    /// A copy of `slots[depth]` that can stay in a register.
    top: usize,
    /// The most symbols that the stack may hold.
    limit: usize,
}

impl<S: Storage> Stack<S> {
    #[inline]
    pub fn new(start: usize, limit: usize) -> Self {
        let limit = limit.min(S::CAPACITY - 1);
        Self { slots: grown::<S>(S::Buffer::default(), start, limit), depth: 0, top: start, limit }
    }

    /// The number of symbols.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    pub fn top(&self) -> usize {
        self.top
    }

    /// Pops `count` states.
    #[inline(always)]
    pub fn pop(&mut self, count: usize) {
        self.depth -= count;
        self.top = *item(&self.slots, self.depth) as usize;
    }

    /// Whether one more state fits.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.depth < self.limit
    }

    /// Pushes `state` if it fits, and says whether it did.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, state: usize) -> bool {
        match self.slots.get_mut(self.depth + 1) {
            Some(slot) => *slot = state as u32,
            None if self.depth >= self.limit => return false,
            None => self.slots = grown::<S>(core::mem::take(&mut self.slots), state, self.limit),
        }
        self.depth += 1;
        self.top = state;
        true
    }

    /// Counts a state that is to be popped next, and so need not be stored.
    #[inline(always)]
    pub fn pass_through(&mut self) {
        self.depth += 1;
    }

    /// Moves the stack out, so that a call can have its address while the parser's loop keeps the
    /// original in registers. What is left is of no use until it is put back.
    #[inline(always)]
    pub fn take(&mut self) -> Self {
        Self { slots: core::mem::take(&mut self.slots), ..*self }
    }

    /// A view that can be changed without changing this stack.
    #[inline]
    pub fn probe(&self) -> Probe<'_, S> {
        self.view().probe()
    }

    #[inline(always)]
    pub fn view(&self) -> View<'_> {
        View { slots: &self.slots, depth: self.depth, limit: self.limit }
    }
}

/// A stack to look at. It is a copy of the fields, so the address of the stack does not escape.
#[derive(Clone, Copy)]
pub struct View<'a> {
    slots: &'a [u32],
    pub depth: usize,
    pub limit: usize,
}

impl<'a> View<'a> {
    /// The codes of the states, bottom first.
    #[inline]
    pub fn states(self) -> &'a [u32] {
        self.slots.get(..=self.depth).unwrap_or_else(|| corrupt())
    }

    #[inline]
    pub fn probe<S: Storage>(self) -> Probe<'a, S> {
        let (real, above, top) =
            (self.states(), S::Buffer::default(), *item(self.slots, self.depth));
        Probe { real, shared: self.depth, above, top: top as usize, limit: self.limit }
    }
}

/// `slots`, which are full, with `state` and then spare room. It takes them by value, so that the
/// address of a `Stack` never escapes the parser's loop.
#[cold]
fn grown<S: Storage>(mut slots: S::Buffer<u32>, state: usize, limit: usize) -> S::Buffer<u32> {
    let full = slots.len();
    slots.resize_to((full * 2).max(32).min(limit + 1));
    *slots.get_mut(full).unwrap_or_else(|| corrupt()) = state as u32;
    slots
}

/// An imagined stack: the first `shared` states of the real one, then `above`, then `top`.
pub struct Probe<'a, S: Storage> {
    real: &'a [u32],
    pub shared: usize,
    pub above: S::Buffer<u32>,
    top: usize,
    limit: usize,
}

impl<S: Storage> Probe<'_, S> {
    #[inline]
    pub fn top(&self) -> usize {
        self.top
    }

    /// Whether one more state fits.
    #[inline]
    pub fn has_room(&self) -> bool {
        self.shared + self.above.len() < self.limit
    }

    /// Pops `count` states.
    #[inline]
    pub fn pop(&mut self, count: usize) {
        if count == 0 {
            return;
        }
        if let Some(kept) = self.above.len().checked_sub(count) {
            self.top = *item(&self.above, kept) as usize;
            self.above.shorten(kept);
        } else {
            self.shared -= count - self.above.len();
            self.top = *item(self.real, self.shared) as usize;
            self.above.shorten(0);
        }
    }

    /// Pushes `state`. One that is to be popped next may go past the limit.
    #[inline]
    pub fn push(&mut self, state: usize) {
        if self.above.is_empty() && self.real.get(self.shared) == Some(&(self.top as u32)) {
            self.shared += 1;
        } else {
            self.above.try_push(self.top as u32);
        }
        self.top = state;
    }
}
