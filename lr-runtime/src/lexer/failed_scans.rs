//! Keeps the longest match linear in time.
//!
//! With the tokens `a` and `a*b`, each `a` of a long run would scan to its end in search of a `b`.
//! Reps (1998) cures that by remembering every pair of a state and a position from which no match
//! was found. A failed scan is a path through the DFA, so its first state is enough to replay it.
//! Failed scans move along beside the current one, which gives up on meeting one. There is at most
//! one for each DFA state, whatever the length of the input.

use super::ids::{ContextualSet, DfaState};
use super::tables::LexerTables;
use crate::storage::Storage;
use lr_driver::Buffer;

/// A scan that fails within this many bytes is cheaper to repeat than to remember.
pub const SHORT_OVERRUN: usize = 16;

/// A state of the DFA in 32 bits, which keeps a fixed buffer of failed scans small.
#[derive(Clone, Copy, Default, PartialEq)]
struct StoredState(u32);

impl StoredState {
    const DEAD: Self = Self::new(DfaState::DEAD);

    #[inline]
    const fn new(state: DfaState) -> Self {
        Self(state.index() as u32)
    }

    #[inline]
    fn get(self) -> DfaState {
        DfaState::new(self.0 as usize)
    }
}

/// A path through the DFA on which nothing more matches.
#[derive(Clone, Copy, Default)]
struct FailedScan {
    /// Its state at [`FailedScans::position`].
    state: StoredState,
    /// Its state at the byte that the current scan has come to.
    beside: StoredState,
    /// The contextual tokens that matched on it but could not be shifted. It counts as failed only
    /// while the parser still refuses them.
    refused: ContextualSet,
}

/// The failed scans that are still alive at one position of the input.
pub struct FailedScans<S: Storage> {
    scans: S::Buffer<FailedScan>,
    position: usize,
}

impl<S: Storage> Default for FailedScans<S> {
    fn default() -> Self {
        Self { scans: S::Buffer::default(), position: 0 }
    }
}

impl<S: Storage> Clone for FailedScans<S> {
    fn clone(&self) -> Self {
        Self { scans: self.scans.clone(), position: self.position }
    }
}

impl<S: Storage> FailedScans<S> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.scans.is_empty()
    }

    /// Brings the failed scans to `position`, where a scan begins, and drops those that die on the
    /// way. The DFA cannot run backwards, so an earlier `position` drops them all.
    pub fn seek(&mut self, tables: &LexerTables<'_>, input: &[u8], position: usize) {
        let mut kept = 0;
        if let Some(passed) = input.get(self.position..position) {
            let scans = &mut *self.scans;
            for index in 0..scans.len() {
                let FailedScan { mut state, refused, .. } = scans[index];
                for &byte in passed {
                    if state == StoredState::DEAD {
                        break;
                    }
                    state = StoredState::new(tables.step(state.get(), byte));
                }
                // A survivor goes after those that are kept, unless one of them is in its state.
                // Then it replaces that one, because the later scan knows better which refusals lie
                // ahead.
                let mut places = scans.iter_mut().enumerate();
                if state != StoredState::DEAD
                    && let Some((place, scan)) =
                        places.find(|(place, scan)| *place == kept || scan.state == state)
                {
                    *scan = FailedScan { state, beside: state, refused };
                    kept += usize::from(place == kept);
                }
            }
        }
        self.scans.truncate(kept);
        self.position = position;
    }

    /// Moves the failed scans over `byte`, beside a scan that is then in `state`. If it has met
    /// one, returns the refusals on that.
    pub fn step(
        &mut self,
        tables: &LexerTables<'_>,
        byte: u8,
        state: DfaState,
    ) -> Option<ContextualSet> {
        let mut met = None;
        for scan in self.scans.iter_mut() {
            scan.beside = StoredState::new(tables.step(scan.beside.get(), byte));
            if scan.beside.get() == state {
                met = Some(scan.refused);
            }
        }
        met
    }

    /// Records that nothing matches after `state` at `position`. A full buffer drops the record,
    /// which costs only time.
    pub fn add(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        state: DfaState,
        position: usize,
        refused: ContextualSet,
    ) {
        self.seek(tables, input, position);
        let state = StoredState::new(state);
        self.scans.push(FailedScan { state, beside: state, refused });
    }
}
