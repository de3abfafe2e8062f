//! Keeps the longest match linear in time.
//!
//! With the tokens `a` and `a*b`, each `a` of a long run would scan to its end in search of a `b`.
//! Reps (1998) cures that by remembering every pair of a state and a position from which no match
//! was found. A failed scan is a path through the DFA, so its first state is enough to replay it:
//! a *trail*. Trails move along beside the scan, which gives up on meeting one. There is at most
//! one trail for each DFA state, whatever the length of the input.

use super::storage::{Buffer, Storage};
use super::tables::LexerTables;

/// A scan that fails within this many bytes is cheaper to repeat than to remember.
pub const SHORT_OVERRUN: usize = 16;

#[derive(Clone, Copy, Default)]
struct Trail {
    /// Its state at [`Trails::position`].
    state: u32,
    /// Its state at the position of the scan.
    beside: u32,
    /// The contextual tokens that matched on it but could not be shifted. It holds only while
    /// that is still so.
    refused: u64,
}

pub struct Trails<S: Storage> {
    trails: S::Buffer<Trail>,
    position: usize,
}

impl<S: Storage> Default for Trails<S> {
    fn default() -> Self {
        Self { trails: S::Buffer::default(), position: 0 }
    }
}

impl<S: Storage> Clone for Trails<S> {
    fn clone(&self) -> Self {
        Self { trails: self.trails.clone(), position: self.position }
    }
}

impl<S: Storage> Trails<S> {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.trails.is_empty()
    }

    /// Brings the trails to `position`, where a scan begins. They cannot go back.
    pub fn seek(&mut self, tables: &LexerTables<'_>, input: &[u8], position: usize) {
        let passed = input.get(self.position..position);
        let mut kept = 0;
        for index in 0..passed.map_or(0, |_| self.trails.len()) {
            let Trail { state, refused, .. } = self.trails[index];
            let bytes = passed.unwrap_or_default().iter();
            let state = bytes.fold(state as usize, |state, &byte| tables.step(state, byte)) as u32;
            // Of two trails that have met, the later knows better which refusals lie ahead.
            let twin = self.trails[..kept].iter().position(|trail| trail.state == state);
            if state != LexerTables::DEAD as u32 {
                self.trails[twin.unwrap_or(kept)] = Trail { state, beside: state, refused };
                kept += usize::from(twin.is_none());
            }
        }
        self.trails.shorten(kept);
        self.position = position;
    }

    /// Moves the trails over `byte`, beside a scan that is then in `state`. If it has met one,
    /// returns the refusals on that.
    pub fn step(&mut self, tables: &LexerTables<'_>, byte: u8, state: usize) -> Option<u64> {
        let mut met = None;
        for trail in self.trails.iter_mut() {
            trail.beside = tables.step(trail.beside as usize, byte) as u32;
            if trail.beside as usize == state {
                met = Some(trail.refused);
            }
        }
        met
    }

    /// Records that nothing matches after `state` at `position`. A full stack forgets it.
    pub fn add(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        (state, position): (usize, usize),
        refused: u64,
    ) {
        self.seek(tables, input, position);
        self.trails.try_push(Trail { state: state as u32, beside: state as u32, refused });
    }
}
