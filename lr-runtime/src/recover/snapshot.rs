//! Where a parse stood between two tokens.

use crate::engine::machine::{Keeps, Machine};
use crate::engine::persistent::PersistentStack;
use crate::engine::phrases::Entry;
use crate::engine::stack::States;
use crate::engine::storage::Storage;
use alloc::vec::Vec;

/// The stack, and the state of the source: its offset, modes and scanner.
///
/// It shares with the snapshot before it all that has not been popped since, so it costs what the
/// parser did in between, at any depth.
pub struct Snapshot<T> {
    entries: PersistentStack<Entry>,
    depth: usize,
    pub state: T,
    /// The length of the log.
    pub events: usize,
}

impl<T> Snapshot<T> {
    /// `last` is the snapshot that `machine` was last taken into or restored from.
    pub fn take<S: Storage>(
        machine: &mut Machine<S>,
        last: Option<&Self>,
        state: T,
        events: usize,
    ) -> Self {
        let (mut entries, mut depth) =
            last.map_or_else(Default::default, |last| (last.entries.clone(), last.depth));
        while depth > 0 && depth >= machine.notes.unchanged {
            entries.pop();
            depth -= 1;
        }
        let (states, starts) = (machine.stack.view().states(), &machine.notes.starts);
        for (&state, &start) in states[1..].iter().zip(starts.iter()).skip(depth) {
            entries.push(Entry { state, start });
        }
        machine.notes.unchanged = states.len();
        Self { entries, depth: states.len() - 1, state, events }
    }

    /// Gives `machine` the stack that it had.
    pub fn restore<S: Storage>(&self, machine: &mut Machine<S>) {
        machine.stack.pop(machine.stack.depth());
        machine.notes.popped(Keeps::ALL, 0);
        for Entry { state, start } in self.entries.iter().collect::<Vec<_>>().into_iter().rev() {
            machine.notes.pushed(Keeps::ALL, machine.stack.depth(), start);
            machine.stack.push(state as usize);
        }
        machine.notes.unchanged = self.depth + 1;
    }
}
