//! The parser's stack of states.
//!
//! The start state is at the bottom, and is never popped. Above it is a state for each symbol.
//!
//! A state with a sole reduction is popped again at once. So it is only kept as the `top`: it is
//! not stored, and does not count towards the limit.

use crate::buffer::{Buffer, extended};
use crate::bug::{corrupt, item};
use crate::ids::StateId;
use crate::tables::ParserTables;

/// The stack, in a buffer of the type `B`.
#[derive(Clone, Default)]
pub struct Stack<B> {
    /// The states up to `depth`, then some that were popped. It never outgrows the limit, so one
    /// comparison checks both for room and for the limit.
    slots: B,
    depth: usize,
    top: StateId,
    limit: usize,
}

/// The stack is at its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overflow;

impl<B: Buffer<StateId>> Stack<B> {
    /// A stack that may hold `limit` symbols. `B` must have room for one state more.
    #[inline]
    pub fn new(start: StateId, limit: usize) -> Self {
        Self { slots: extended(B::default(), start), depth: 0, top: start, limit }
    }

    /// The number of symbols.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The state on top.
    #[inline]
    pub fn top(&self) -> StateId {
        self.top
    }

    /// Whether it is below its limit.
    #[inline]
    pub fn has_room(&self) -> bool {
        self.depth < self.limit
    }

    /// The state that popping `count` symbols would leave on top. It must have a row.
    #[inline]
    pub fn under(&self, count: usize) -> StateId {
        *item(&self.slots, self.depth - count)
    }

    /// Pops `count` symbols, down to a state that has a row.
    #[inline(always)]
    pub fn pop(&mut self, count: usize) {
        self.top = self.under(count);
        self.depth -= count;
    }

    /// Pushes a symbol that leads to `state`. Unless that has a sole reduction, `store_top` must follow.
    #[inline(always)]
    pub fn enter(&mut self, state: StateId) {
        self.depth += 1;
        self.top = state;
    }

    /// Stores the state on top, so that others can go over it.
    #[inline(always)]
    pub fn store_top(&mut self) -> Result<(), Overflow> {
        match self.slots.get_mut(self.depth) {
            Some(slot) => *slot = self.top,
            None if self.depth > self.limit => return Err(Overflow),
            None => self.slots = extended(core::mem::take(&mut self.slots), self.top),
        }
        Ok(())
    }

    /// `enter`, and `store_top` if that is needed.
    #[inline]
    pub fn push(&mut self, tables: &ParserTables<'_>, state: StateId) -> Result<(), Overflow> {
        self.enter(state);
        if tables.sole_reduction(state).is_some() { Ok(()) } else { self.store_top() }
    }

    /// The stack, to be looked at.
    #[inline(always)]
    pub fn view(&self) -> StackView<'_> {
        let below = self.slots.get(..self.depth).unwrap_or_else(|| corrupt());
        StackView { below, top: self.top, limit: self.limit }
    }
}

/// A stack to look at, whatever buffer it lives in.
#[derive(Clone, Copy)]
pub struct StackView<'a> {
    /// The states under the top, bottom first.
    pub below: &'a [StateId],
    /// The state on top.
    pub top: StateId,
    /// The most symbols that the stack may hold.
    pub limit: usize,
}

impl StackView<'_> {
    /// The number of symbols.
    #[inline]
    pub fn depth(self) -> usize {
        self.below.len()
    }

    /// The state that has `depth` symbols under it.
    #[inline]
    pub fn state(self, depth: usize) -> StateId {
        self.below.get(depth).copied().unwrap_or(self.top)
    }
}
