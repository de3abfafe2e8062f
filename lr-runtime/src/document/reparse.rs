//! Parses the stale chunks of a document again.
//!
//! The parser is restored at the first stale chunk, and makes new chunks one at a time. It tries to end
//! each where an old one begins. If it stands there as it did before the edit, it would only repeat
//! itself, so the old chunks are kept up to the next that is stale or has a repair.
//!
//! Between chunks, the log holds only the reductions that the parser has made since the last leaf.

use super::chunk::{Chunk, TextRecovery};
use super::rebuild::rebuild;
use super::splice::ChunkSplice;
use crate::event::Event;
use crate::grammar::traits::Grammar;
use crate::parse::Stop;
use crate::recover::Finish;
use crate::recover::checkpoint::Placed;
use crate::source::{Reach, ScannerSkips};
use crate::tree::store::NodeStore;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;

/// The length that a chunk aims at. A valid one has from a quarter of it to about twice as much.
const CHUNK_LENGTH: usize = 256;

/// The parsing that one edit calls for.
pub struct Reparse<'a, 'text, G: Grammar> {
    pub recovery: TextRecovery<'text, G>,
    chunks: ChunkSplice<'a, G>,
}

impl<'a, 'text, G: Grammar> Reparse<'a, 'text, G> {
    /// The first `settled` of the `old` chunks are right, and the others are from before the edit.
    pub fn new(
        mut recovery: TextRecovery<'text, G>,
        old: &'a mut Vec<Chunk<G>>,
        store: &'a mut NodeStore,
        settled: usize,
    ) -> Self {
        recovery.core.source.skips = ScannerSkips::recording();
        Self { recovery, chunks: ChunkSplice { old, store, settled, new: Vec::new() } }
    }

    /// Brings all chunks and pieces up to date, and returns the range of text that was parsed again.
    pub fn finish(&mut self) -> Range<usize> {
        let changed = self.parse_unsettled();
        let chunks = &mut self.chunks;
        rebuild(self.recovery.core.source.input, chunks.old, chunks.store, changed.clone());
        let start = chunks.store.piece_span(changed.start).start;
        let end = chunks.old_start(changed.end).unwrap_or(chunks.store.length);
        start..end
    }

    /// Parses until all chunks are settled. Returns a range of numbers that includes all new chunks.
    fn parse_unsettled(&mut self) -> Range<usize> {
        let mut chunk = self.resume();
        let mut first = usize::MAX;
        loop {
            let next = self.parse_chunk(chunk);
            // A repair may have reached back into chunks that were settled.
            first = first.min(self.chunks.settled);
            let Some(next) = next else {
                self.chunks.replace_before(self.chunks.old.len());
                return first..self.chunks.settled;
            };
            let reusable = self.chunks.reusable(next.as_ref());
            if reusable.is_empty() {
                chunk = next;
                continue;
            }
            let first_reused = self.chunks.reuse(reusable, next.value);
            if self.chunks.settled == self.chunks.old.len() {
                return first..first_reused;
            }
            chunk = self.resume();
        }
    }

    /// Takes the first chunk that is not settled, and puts the parser at its start.
    fn resume(&mut self) -> Placed<Chunk<G>> {
        let chunk = self.chunks.take_unsettled();
        chunk.as_ref().restore(self.chunks.earlier(), &mut self.recovery);
        chunk
    }

    /// Parses `chunk`, at whose start the parser stands, and adds it to the new ones. Returns the
    /// chunk that begins after it, unless the parse is over.
    fn parse_chunk(&mut self, mut chunk: Placed<Chunk<G>>) -> Option<Placed<Chunk<G>>> {
        let earlier_errors = self.recovery.diagnostics.errors.len();
        let stop = self.advance(chunk.origin);
        let is_repaired = !matches!(stop, Stop::Accepted | Stop::Paused);
        let is_last = if is_repaired {
            self.repair(&mut chunk).is_err()
        } else {
            matches!(stop, Stop::Accepted)
        };
        let mut errors = self.recovery.diagnostics.errors.len() - earlier_errors;
        let mut reach = self.recovery.core.source.take_reach(&self.recovery.core.state);

        let (event_count, next_start) = self.find_chunk_end(is_last);
        let early_reductions: Vec<Event> = self.recovery.log.since(event_count).collect();
        self.recovery.log.truncate(event_count);
        if is_repaired {
            let events = self.absorb_popped(&mut chunk, &mut errors, &mut reach);
            chunk.value.record(chunk.origin, events.iter().copied());
        } else {
            chunk.value.record(chunk.origin, self.recovery.log.since(0));
        }
        let skips = self.recovery.core.source.skips.take_before(next_start.unwrap_or(usize::MAX));
        chunk.value.record_skips(chunk.origin, skips);
        chunk.value.set_reach(chunk.origin, reach, next_start.is_none());
        chunk.value.error_count = errors as u8;
        chunk.value.is_repaired = is_repaired;

        self.recovery.log.truncate(0);
        for event in early_reductions {
            self.recovery.log.push(event);
        }
        let next = next_start.map(|it| Chunk::begin(&self.recovery, it, Some(chunk.as_ref())));
        self.chunks.new.push(chunk);
        next
    }

    /// Parses from `start` to the end of a leaf with text, where an old chunk begins if it can.
    fn advance(&mut self, start: usize) -> Stop<Infallible> {
        let old = self.chunks.first_old_from(start + CHUNK_LENGTH / 4);
        let old_start = self.chunks.old_start(old).filter(|&it| it <= start + 2 * CHUNK_LENGTH);
        let mut pause = old_start.unwrap_or(start + CHUNK_LENGTH);
        loop {
            let stop = self.recovery.advance(pause);
            let last_token = self.recovery.log.since(0).rfind(|it| it.span().is_some());
            if !matches!(stop, Stop::Paused) || last_token.and_then(Event::leaf).is_some() {
                return stop;
            }
            pause = self.recovery.last_end() + 1;
        }
    }

    /// Gets past the dead end in `chunk`, and fails if the parse ends with that.
    ///
    /// If recovery wants to begin further back, an earlier chunk becomes `chunk`, and is parsed again.
    /// As in a fresh parse, it may not go back past the previous repair.
    fn repair(&mut self, chunk: &mut Placed<Chunk<G>>) -> Result<(), Finish> {
        let Self { recovery, chunks } = self;
        let result = recovery.repair(|recovery, offset| {
            while chunk.origin >= offset
                && chunks.earlier().next().is_some_and(|it| !it.value.is_repaired)
            {
                *chunk = chunks.take_previous();
            }
            chunk.as_ref().restore(chunks.earlier(), recovery);
        });
        if result == Err(Finish::GaveUp) {
            recovery.complete();
        }
        result
    }

    /// How many events of the log belong to the chunk just parsed, and where the next one starts.
    /// A chunk ends with its last leaf that has text, but the last chunk takes all that is left.
    fn find_chunk_end(&self, is_last: bool) -> (usize, Option<usize>) {
        let log = &self.recovery.log;
        let mut backwards = log.since(0).enumerate().rev();
        match backwards.find_map(|(index, event)| Some((index, event.leaf()?))) {
            Some((index, leaf)) if !is_last => (index + 1, Some(leaf.end)),
            _ => (log.len(), None),
        }
    }

    /// Extends `chunk` backwards over all the text that its repair has given up, and returns its events.
    /// The `errors` and the `reach` take in those of the chunks that it absorbs.
    ///
    /// The builder needs this: it must find the events of a popped symbol in the same chunk as the pop.
    fn absorb_popped(
        &mut self,
        chunk: &mut Placed<Chunk<G>>,
        errors: &mut usize,
        reach: &mut Reach,
    ) -> Vec<Event> {
        let mut events: Vec<Event> = self.recovery.log.since(0).collect();
        let deleted_starts = events.iter().filter_map(|it| match *it {
            Event::Delete(span) => Some(span.start),
            _ => None,
        });
        let first_deleted = deleted_starts.min().unwrap_or(usize::MAX);
        let mut earlier_events = Vec::new();
        while first_deleted < chunk.origin {
            *chunk = self.chunks.take_previous();
            earlier_events.extend(chunk.as_ref().events().rev());
            for skip in chunk.as_ref().scanner_skips() {
                self.recovery.core.source.skips.add(skip);
            }
            *errors += usize::from(chunk.value.error_count);
            reach.offset =
                reach.offset.max(chunk.origin.saturating_add(chunk.value.reach as usize));
            reach.to_line_end |= chunk.value.reads_line;
        }
        events.splice(..0, earlier_events.into_iter().rev());
        events
    }
}
