//! Parses the stale chunks of a document again, and builds their pieces of the tree.

use super::chunk::{Chunk, PieceBoundaries, TextRecovery, placed};
use crate::event::Event;
use crate::grammar::traits::Grammar;
use crate::parse::Stop;
use crate::recover::Finish;
use crate::recover::checkpoint::Placed;
use crate::tree::build::{Builder, BuilderState};
use crate::tree::store::NodeStore;
use crate::tree::trivia::Trivia;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::ops::Range;
use lr_driver::corrupt;

/// The length that a chunk aims at. A valid one has from a quarter of it to about twice as much.
const CHUNK: usize = 256;

pub struct Reparse<'a, 'text, G: Grammar> {
    pub recovery: TextRecovery<'text, G>,
    chunks: ChunkSplice<'a, G>,
}

/// The chunks of a document while some are being replaced.
///
/// The old ones stay until the parser meets one of them again. An unclosed opener takes the parser
/// to the end of the text, but its repair brings it back, and then they serve after all.
struct ChunkSplice<'a, G: Grammar> {
    old: &'a mut Vec<Chunk<G>>,
    /// It has a piece for each old chunk.
    store: &'a mut NodeStore,
    /// The old chunks before this one are right.
    done: usize,
    /// What comes after those.
    new: Vec<Placed<Chunk<G>>>,
}

impl<G: Grammar> ChunkSplice<'_, G> {
    /// Those that are right, last first.
    fn earlier(&self) -> impl Iterator<Item = Placed<&Chunk<G>>> {
        let old = placed(&self.store.starts, &self.old[..self.done]);
        old.chain(self.new.iter().map(Placed::as_ref)).rev()
    }

    /// The index of the first old chunk that is not done and starts at `offset` or later.
    fn old_from(&self, offset: usize) -> usize {
        self.done + self.store.starts[self.done..].partition_point(|&it| (it as usize) < offset)
    }

    fn old_start(&self, index: usize) -> Option<usize> {
        self.store.starts.get(index).map(|&it| it as usize)
    }

    /// Takes out the first chunk that is not done.
    fn take(&mut self) -> Placed<Chunk<G>> {
        Placed { origin: self.store.starts[self.done] as usize, value: self.old[self.done].take() }
    }

    /// Takes out the last chunk that is right.
    fn undo(&mut self) -> Placed<Chunk<G>> {
        self.new.pop().unwrap_or_else(|| {
            self.done -= 1;
            self.take()
        })
    }

    /// Puts the new chunks in place of the old ones before `end`.
    fn replace(&mut self, end: usize) {
        let (range, count) = (self.done..end, self.new.len());
        self.store.replace_pieces(range.clone(), self.new.iter().map(|it| it.origin as u32));
        self.old.splice(range, self.new.drain(..).map(|it| it.value));
        self.done += count;
    }
}

impl<'a, 'text, G: Grammar> Reparse<'a, 'text, G> {
    /// The chunks before `done` are right, and the others are from before the edit.
    pub fn new(
        recovery: TextRecovery<'text, G>,
        old: &'a mut Vec<Chunk<G>>,
        store: &'a mut NodeStore,
        done: usize,
    ) -> Self {
        Self { recovery, chunks: ChunkSplice { old, store, done, new: Vec::new() } }
    }

    /// Brings all chunks up to date, and gives the text of those that have changed.
    pub fn finish(&mut self) -> Range<usize> {
        let (mut own, mut first) = (self.resume(), usize::MAX);
        let last = loop {
            let next = self.parse(own);
            first = first.min(self.chunks.done);
            let Some(mut next) = next else {
                self.chunks.replace(self.chunks.old.len());
                break self.chunks.done;
            };
            let met = self.chunks.old_from(next.origin);
            let reusable = match self.chunks.old_start(met) == Some(next.origin) {
                true => reusable(&self.chunks.old[met..], &next.value),
                false => 0,
            };
            if reusable > 0 {
                self.chunks.replace(met);
                let last = self.chunks.done;
                let old = &mut self.chunks.old[last];
                core::mem::swap(&mut old.body.checkpoint, &mut next.value.body.checkpoint);
                self.chunks.done += reusable;
                if self.chunks.done == self.chunks.old.len() {
                    break last;
                }
                next = self.resume();
            }
            own = next;
        };
        self.build(first..last);
        let store = &self.chunks.store;
        store.piece_span(first).start..self.chunks.old_start(last).unwrap_or(store.length)
    }

    /// Takes the first chunk that is not done, and puts the parser at its start.
    fn resume(&mut self) -> Placed<Chunk<G>> {
        let chunk = self.chunks.take();
        chunk.as_ref().restore(self.chunks.earlier(), &mut self.recovery);
        chunk
    }

    /// Parses `own`, at whose start the parser stands, and gives the chunk that begins after it.
    fn parse(&mut self, mut own: Placed<Chunk<G>>) -> Option<Placed<Chunk<G>>> {
        let errors = self.recovery.diagnostics.errors.len();
        let stop = self.advance(own.origin);
        let mut is_last = matches!(stop, Stop::Accepted);
        let is_repaired = !is_last && !matches!(stop, Stop::Paused);
        if is_repaired {
            let Self { recovery, chunks } = self;
            let repaired = recovery.repair(|recovery, offset| {
                while own.origin >= offset
                    && chunks.earlier().next().is_some_and(|it| !it.value.is_repaired)
                {
                    own = chunks.undo();
                }
                own.as_ref().restore(chunks.earlier(), recovery);
            });
            if repaired == Err(Finish::GaveUp) {
                recovery.complete();
            }
            is_last = repaired.is_err();
        }
        let mut errors = self.recovery.diagnostics.errors.len() - errors;
        let mut reach = self.recovery.core.source.take_reach(&self.recovery.core.state);
        let log = &self.recovery.log;
        let (count, next) =
            match log.since(0).enumerate().rev().find_map(|(at, it)| Some((at, it.leaf()?))) {
                Some((index, leaf)) if !is_last => (index + 1, Some(leaf.end)),
                _ => (log.len(), None),
            };
        let reductions: Vec<Event> = log.since(count).collect();
        self.recovery.log.truncate(count);
        if is_repaired {
            // A chunk has the steps of all symbols that are popped in it.
            let mut events: Vec<Event> = self.recovery.log.since(0).collect();
            let lost = events.iter().filter_map(|it| match *it {
                Event::Delete(span) => Some(span.start),
                _ => None,
            });
            let (lost, mut earlier) = (lost.min().unwrap_or(usize::MAX), Vec::new());
            while lost < own.origin {
                own = self.chunks.undo();
                earlier.extend(own.as_ref().events().rev());
                errors += usize::from(own.value.errors);
                reach.offset =
                    reach.offset.max(own.origin.saturating_add(own.value.reach as usize));
                reach.to_line_end |= own.value.reads_line;
            }
            events.splice(..0, earlier.into_iter().rev());
            own.value.record(own.origin, events.iter().copied());
        } else {
            own.value.record(own.origin, self.recovery.log.since(0));
        }
        own.value.set_reach(own.origin, reach, next.is_none());
        (own.value.errors, own.value.is_repaired) = (errors as u8, is_repaired);
        self.recovery.log.truncate(0);
        reductions.into_iter().for_each(|it| self.recovery.log.push(it));
        let next = next.map(|start| Chunk::begin(&self.recovery, start, Some(own.as_ref())));
        self.chunks.new.push(own);
        next
    }

    /// Parses from `start` to the end of a leaf with text, where an old chunk begins if it can.
    fn advance(&mut self, start: usize) -> Stop<Infallible> {
        let old = self.chunks.old_start(self.chunks.old_from(start + CHUNK / 4));
        let mut pause = old.filter(|&it| it <= start + 2 * CHUNK).unwrap_or(start + CHUNK);
        loop {
            let stop = self.recovery.advance(pause);
            let last_token = self.recovery.log.since(0).rfind(|it| it.span().is_some());
            if !matches!(stop, Stop::Paused) || last_token.and_then(Event::leaf).is_some() {
                return stop;
            }
            pause = self.recovery.last_end() + 1;
        }
    }

    /// Builds the pieces of the `changed` chunks, and of those before them that lie in other nodes now.
    fn build(&mut self, changed: Range<usize>) {
        let (input, mut builder) = (self.recovery.core.source.input, None);
        let ChunkSplice { old: chunks, store, .. } = &mut self.chunks;
        let after = chunks.get(changed.end);
        let built = after.map(|it| it.body.built.as_ref().unwrap_or_else(|| corrupt()));
        let mut context = built.map_or_else(BuilderState::default, |it| it.at_start.clone());
        for (index, chunk) in chunks[..changed.end].iter_mut().enumerate().rev() {
            if let Some(built) = chunk.body.built.as_ref().filter(|it| it.at_end == context) {
                if index < changed.start {
                    break;
                }
                (context, builder) = (built.at_start.clone(), None);
                continue;
            }
            let (span, mut at) =
                (store.piece_span(index), chunk.body.checkpoint.state.position.clone());
            at.offset = if index == 0 { at.offset } else { span.start };
            let placed = chunk.at(span.start);
            let trivia = Trivia::<G>::of_text(input, span, at, placed.events(), chunk.is_repaired);
            let builder = builder.get_or_insert_with(|| Builder::resume(&context));
            store.set_piece(index, builder.piece(placed.events(), span, trivia));
            let at_end = context.clone();
            builder.save(&mut context);
            chunk.body.built = Some(PieceBoundaries { at_end, at_start: context.clone() });
        }
    }
}

/// How many of the `old` chunks a parser would only repeat that stands as at the start of `next`.
///
/// A repair is never among them, since it goes by the text before it.
fn reusable<G: Grammar>(old: &[Chunk<G>], next: &Chunk<G>) -> usize {
    if !old.first().is_some_and(|it| it.agrees(next)) {
        return 0;
    }
    // The text of these symbols may have changed.
    let mut changed = next.body.checkpoint.depth() as u32;
    let holds = |&(index, chunk): &(usize, &Chunk<G>)| {
        if G::OBSERVES_RULES && index > 0 {
            changed = changed.min(chunk.body.checkpoint.older_symbols as u32);
        }
        !chunk.is_stale && !chunk.is_repaired && chunk.observed_depth >= changed
    };
    old.iter().enumerate().take_while(holds).count()
}
