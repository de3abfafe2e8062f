//! The parse of a stretch of text, which stays true wherever the stretch moves.
//!
//! A chunk runs from the end of one leaf to the end of a later one. It has the checkpoint at its start,
//! the events from there on, and how far the text was read to get them. All its offsets count from its
//! start, which only the tree's store knows.

use crate::event::Event;
use crate::grammar::traits::Grammar;
use crate::locate::is_line_break;
use crate::parse::Log;
use crate::recover::Recovery;
use crate::recover::checkpoint::{Checkpoint, Placed, restore};
use crate::source::{Reach, Text, TextState};
use crate::token::Span;
use crate::tree::build::BuilderState;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A parse of a document's text.
pub type TextRecovery<'a, G> = Recovery<G, Text<'a, G>>;

/// An edit that calls for parsing looks at these fields of every chunk, so they are kept small.
pub struct Chunk<G: Grammar> {
    /// How far from its start the text was read to parse it.
    pub reach: u32,
    /// Whether it may have been read on from there to the end of the line.
    pub reads_line: bool,
    /// The least depth of the stack at which the text of an observed rule starts.
    pub observed_depth: u32,
    /// The errors that were repaired in it. A chunk that has any ends with the last repair.
    pub errors: u8,
    /// Whether recovery has had a hand in it.
    pub is_repaired: bool,
    pub has_mistake: bool,
    /// Whether text that it read has changed.
    pub is_stale: bool,
    pub body: Box<ChunkParse<G>>,
}

pub struct ChunkParse<G: Grammar> {
    /// The parser at its start.
    pub checkpoint: Checkpoint<TextState<G>>,
    /// The reductions that the parser had made by then since the last leaf. They begin the log.
    pub early_reductions: Vec<Event>,
    pub log: Log,
    /// How its piece of the tree was built, if it has been.
    pub built: Option<PieceBoundaries>,
}

/// The builder's context on both sides of a piece.
#[derive(Clone)]
pub struct PieceBoundaries {
    pub at_end: BuilderState,
    pub at_start: BuilderState,
}

/// Where an edit starts.
#[derive(Clone, Copy)]
pub struct EditStart {
    pub offset: usize,
    /// The line break before it, or `offset` if the grammar has no code that reads whole lines.
    pub line_break: usize,
}

impl EditStart {
    pub fn new<G: Grammar>(text: &[u8], offset: usize) -> Self {
        if !G::HAS_SCANNER && !G::lexer_tables().has_hooks() {
            return Self { offset, line_break: offset };
        }
        // A `\r` right before the edit may be, or become, the first half of a line break.
        let before = text[..offset].strip_suffix(b"\r").unwrap_or(&text[..offset]);
        let line_break = before.iter().rposition(|&it| is_line_break(it)).unwrap_or(0);
        Self { offset, line_break }
    }
}

/// The `chunks` that have these `starts`.
pub fn placed<'a, G: Grammar>(
    starts: &'a [u32],
    chunks: &'a [Chunk<G>],
) -> impl DoubleEndedIterator<Item = Placed<&'a Chunk<G>>> + Clone {
    starts.iter().zip(chunks).map(|(&start, chunk)| chunk.at(start as usize))
}

impl<G: Grammar> Chunk<G> {
    /// A chunk that begins at `start`, where `recovery` stands, and has no events yet.
    pub fn begin(
        recovery: &TextRecovery<'_, G>,
        start: usize,
        previous: Option<Placed<&Self>>,
    ) -> Placed<Self> {
        let body = ChunkParse {
            checkpoint: Checkpoint::take(&recovery.core, start, previous.map(Placed::checkpoint)),
            early_reductions: recovery.log.since(0).collect(),
            log: Log::default(),
            built: None,
        };
        let chunk = Self {
            reach: 0,
            reads_line: false,
            observed_depth: u32::MAX,
            errors: 0,
            is_repaired: false,
            has_mistake: false,
            is_stale: false,
            body: Box::new(body),
        };
        Placed { origin: start, value: chunk }
    }

    pub fn at(&self, start: usize) -> Placed<&Self> {
        Placed { origin: start, value: self }
    }

    /// Whether the two begin alike, and so make the same of the same text.
    pub fn agrees(&self, other: &Self) -> bool {
        self.body.checkpoint.agrees(&other.body.checkpoint)
            && self.body.early_reductions == other.body.early_reductions
    }

    /// Whether the text was read as far as `edit` to parse it from `start`.
    pub fn has_read(&self, start: u32, edit: EditStart) -> bool {
        let offset = if self.reads_line { edit.line_break } else { edit.offset };
        start.saturating_add(self.reach) as usize >= offset
    }

    /// Takes note of how far the text was read to parse it from `start`.
    pub fn set_reach(&mut self, start: usize, reach: Reach, is_last: bool) {
        let distance = u32::try_from(reach.offset - start).ok();
        self.reach = distance.filter(|_| !is_last).unwrap_or(u32::MAX);
        self.reads_line = reach.to_line_end;
    }

    /// Moves its events out into a chunk that begins as it does. What is left is stale.
    pub fn take(&mut self) -> Self {
        self.is_stale = true;
        let log = core::mem::take(&mut self.body.log);
        self.with_body(log, None)
    }

    fn with_body(&self, log: Log, built: Option<PieceBoundaries>) -> Self {
        let checkpoint = self.body.checkpoint.clone();
        let early_reductions = self.body.early_reductions.clone();
        Self { body: Box::new(ChunkParse { checkpoint, early_reductions, log, built }), ..*self }
    }

    /// Takes `events` as its own, from `start` on.
    pub fn record(&mut self, start: usize, events: impl ExactSizeIterator<Item = Event> + Clone) {
        self.body.log = Log::of(events.clone().map(|it| moved(it, start.wrapping_neg())));
        self.body.built = None;
        self.is_stale = false;
        let is_mistake = |event| matches!(event, Event::Reduce(it) if G::mistake(it).is_some());
        self.has_mistake = G::HAS_MISTAKES && events.clone().any(is_mistake);
        self.observed_depth = u32::MAX;
        if !G::OBSERVES_RULES {
            return;
        }
        let mut depth = self.body.checkpoint.depth();
        for event in events.skip(self.body.early_reductions.len()) {
            match event {
                Event::Reduce(production) => {
                    let base =
                        depth.saturating_sub(G::parser_tables().reduction(production).length);
                    if G::rule_observer(production).is_some() {
                        self.observed_depth = self.observed_depth.min(base as u32);
                    }
                    depth = base + 1;
                }
                Event::Shift(..) | Event::Insert(..) => depth += 1,
                Event::Pop => depth -= 1,
                Event::Delete(_) | Event::Error => {}
            }
        }
    }
}

impl<'a, G: Grammar> Placed<&'a Chunk<G>> {
    fn checkpoint(self) -> Placed<&'a Checkpoint<TextState<G>>> {
        Placed { origin: self.origin, value: &self.value.body.checkpoint }
    }

    /// Puts `recovery` at its start. `earlier` are the chunks before it, nearest first.
    pub fn restore(self, earlier: impl Iterator<Item = Self>, recovery: &mut TextRecovery<'_, G>) {
        restore(&mut recovery.core, [self].into_iter().chain(earlier).map(Self::checkpoint));
        recovery.log.truncate(0);
        for &event in &self.value.body.early_reductions {
            recovery.log.push(event);
        }
    }

    /// Its events, at their places in the text.
    pub fn events(self) -> impl DoubleEndedIterator<Item = Event> + ExactSizeIterator + Clone {
        self.value.body.log.since(0).map(move |event| moved(event, self.origin))
    }
}

#[inline]
fn moved(event: Event, distance: usize) -> Event {
    event.moved(|span| Span {
        start: span.start.wrapping_add(distance),
        end: span.end.wrapping_add(distance),
    })
}

impl<G: Grammar> Clone for Chunk<G> {
    fn clone(&self) -> Self {
        self.with_body(self.body.log.clone(), self.body.built.clone())
    }
}
