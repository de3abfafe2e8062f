//! A place to return to: the stack and the source's state, between two tokens.
//!
//! Checkpoints form a series, and each holds only what is new since the one before. A symbol that
//! starts before that one's *origin* was on its stack too, at the same depth. So a checkpoint costs what
//! the parser has done since the last, at any depth.
//!
//! Offsets are counted from the origin, and wrap around. So a checkpoint stays true when an edit of a
//! document moves its text.

use super::editable::Editable;
use crate::grammar::traits::Grammar;
use crate::parse::Core;
use crate::shared_stack::SavedStack;
use alloc::boxed::Box;
use lr_driver::{StateId, corrupt};

/// Something that counts offsets from its `origin`.
#[derive(Clone, Copy)]
pub struct Placed<T> {
    pub origin: usize,
    pub value: T,
}

impl<T> Placed<T> {
    pub fn as_ref(&self) -> Placed<&T> {
        Placed { origin: self.origin, value: &self.value }
    }
}

/// `T` is the state of the source.
#[derive(Clone)]
pub struct Checkpoint<T> {
    /// The state after each symbol.
    states: SavedStack<StateId>,
    /// The number of symbols that start before the origin of the checkpoint before it.
    pub older_symbols: usize,
    /// Where the others start.
    starts: Box<[usize]>,
    pub state: T,
}

impl<T: PartialEq> Checkpoint<T> {
    /// Where `core` stands. It has come there by way of `previous`, and none of its later symbols will
    /// start before `origin`.
    pub fn take<G: Grammar, S: Editable<G, State = T>>(
        core: &Core<G, S>,
        origin: usize,
        previous: Option<Placed<&Self>>,
    ) -> Self {
        let stack = core.stack.view();
        let starts = &core.extras.starts[..stack.depth()];
        let older_symbols =
            previous.map_or(0, |previous| starts.partition_point(|&it| it < previous.origin));
        let mut states = previous.map(|it| it.value.states.clone()).unwrap_or_default();
        // The topmost of the older symbols may have been reduced to another.
        states
            .update(stack.depth(), older_symbols.saturating_sub(1), |index| stack.state(index + 1));
        Self {
            states,
            older_symbols,
            starts: starts[older_symbols..].iter().map(|it| it.wrapping_sub(origin)).collect(),
            state: S::moved(&core.state, origin.wrapping_neg()),
        }
    }

    /// The number of symbols on the stack.
    pub fn depth(&self) -> usize {
        self.older_symbols + self.starts.len()
    }

    /// Whether the two make the same of the same input from here on.
    pub fn agrees(&self, other: &Self) -> bool {
        self.states == other.states && self.state == other.state
    }

    /// Gives the start of each symbol, and its own `origin`, a new `place`.
    pub fn move_starts(&mut self, origin: usize, place: impl Fn(usize) -> usize) {
        for start in &mut self.starts {
            *start = place(start.wrapping_add(origin)).wrapping_sub(place(origin));
        }
    }
}

/// Puts `core` where it stood at the first of `series`. The others are those before it, nearest first.
pub fn restore<'a, G: Grammar, S: Editable<G, State: 'a>>(
    core: &mut Core<G, S>,
    series: impl Iterator<Item = Placed<&'a Checkpoint<S::State>>>,
) {
    let mut series = series.peekable();
    let &Placed { origin, value: own } = series.peek().unwrap_or_else(|| corrupt());
    core.state = S::moved(&own.state, origin);
    core.pop(core.stack.depth());
    for state in own.states.to_vec() {
        core.extras.pushed(core.stack.depth(), 0);
        core.stack.push(G::parser_tables(), state).unwrap_or_else(|_| corrupt());
    }
    let mut unknown = own.depth();
    while unknown > 0
        && let Some(Placed { origin, value }) = series.next()
    {
        if value.older_symbols < unknown {
            for (slot, start) in
                core.extras.starts[value.older_symbols..unknown].iter_mut().zip(&value.starts)
            {
                *slot = start.wrapping_add(origin);
            }
            unknown = value.older_symbols;
        }
    }
}
