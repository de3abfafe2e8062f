//! Where a parse stood between two tokens.

use crate::engine::machine::{Keeps, Machine};
use crate::engine::persistent::Saved;
use crate::engine::phrases::Entry;
use crate::engine::storage::Storage;

/// The stack, and the state of the source: its offset, modes and scanner.
///
/// It shares with the snapshot before it all that has not been popped since, so it costs what the
/// parser did in between, at any depth.
pub struct Snapshot<T> {
    entries: Saved<Entry>,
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
        let mut entries = last.map(|it| it.entries.clone()).unwrap_or_default();
        let (states, notes) = (machine.stack.view().states(), &mut machine.notes);
        let entry = |depth: usize| Entry { state: states[depth + 1], start: notes.starts[depth] };
        entries.update(states.len() - 1, notes.unchanged.saturating_sub(1), entry);
        notes.unchanged = states.len();
        Self { entries, state, events }
    }

    /// Gives `machine` the stack that it had.
    pub fn restore<S: Storage>(&self, machine: &mut Machine<S>) {
        refill(machine, self.entries.to_vec());
    }
}

/// Gives `machine` a stack of `entries`, which has just been saved.
pub fn refill<S: Storage>(machine: &mut Machine<S>, entries: impl IntoIterator<Item = Entry>) {
    machine.stack.pop(machine.stack.depth());
    machine.notes.popped(Keeps::ALL, 0);
    for Entry { state, start } in entries {
        machine.notes.pushed(Keeps::ALL, machine.stack.depth(), start);
        machine.stack.push(state as usize);
    }
    machine.notes.unchanged = machine.stack.depth() + 1;
}
