//! Keeps the longest match linear in time.
//!
//! With the tokens `a` and `a*b`, each `a` of a long run would scan to its end in search of a `b`.
//! Reps (1998) cures that by remembering every pair of a state and a position from which no match
//! was found. A failed scan is a path through the DFA, so its first state is enough to replay it.
//! Failed scans move along beside the current one, which gives up on meeting one. There is at most
//! one for each DFA state, whatever the length of the input.

use super::tables::LexerTables;
use crate::storage::Storage;
use lr_driver::Buffer;

/// A scan that fails within this many bytes is cheaper to repeat than to remember.
pub const SHORT_OVERRUN: usize = 16;

#[derive(Clone, Copy, Default)]
struct FailedScan {
    /// Its state at [`FailedScans::position`].
    state: u32,
    /// Its state at the position of the scan.
    beside: u32,
    /// The contextual tokens that matched on it but could not be shifted. It holds only while
    /// that is still so.
    refused: u64,
}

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
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.scans.is_empty()
    }

    /// Brings the failed scans to `position`, where a scan begins. They cannot go back.
    pub fn seek(&mut self, tables: &LexerTables<'_>, input: &[u8], position: usize) {
        let mut kept = 0;
        if let Some(passed) = input.get(self.position..position) {
            let scans = &mut *self.scans;
            for index in 0..scans.len() {
                let FailedScan { mut state, refused, .. } = scans[index];
                for &byte in passed {
                    if state == LexerTables::DEAD as u32 {
                        break;
                    }
                    state = tables.step(state as usize, byte) as u32;
                }
                // Of two that have met, the later knows better which refusals lie ahead.
                let mut places = scans.iter_mut().enumerate();
                if state != LexerTables::DEAD as u32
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

    /// Moves the failed scans over `byte`, beside a scan that is then in `state`. If it has met one,
    /// returns the refusals on that.
    pub fn step(&mut self, tables: &LexerTables<'_>, byte: u8, state: usize) -> Option<u64> {
        let mut met = None;
        for scan in self.scans.iter_mut() {
            scan.beside = tables.step(scan.beside as usize, byte) as u32;
            if scan.beside as usize == state {
                met = Some(scan.refused);
            }
        }
        met
    }

    /// Records that nothing matches after `state` at `position`. A full stack forgets it.
    pub fn add(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        state: usize,
        position: usize,
        refused: u64,
    ) {
        self.seek(tables, input, position);
        self.scans.push(FailedScan { state: state as u32, beside: state as u32, refused });
    }
}
