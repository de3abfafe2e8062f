//! The parse of a stretch of text, which stays true wherever the stretch moves.
//!
//! A chunk runs from the end of one leaf to the end of a later one. It has the checkpoint at its start,
//! the events from there on, and how far the text was read to get them. All its offsets count from its
//! start, which only the tree's store knows.
//!
//! How far the text was read is the chunk's *reach*, and may go beyond its end. To be sure that `1` is a
//! whole number in `1.x`, a lexer may have had to read the `x`. A chunk stays true for as long as the
//! parser stands at its start as before, and no text within its reach changes.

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

/// The parse of one stretch of text.
///
/// An edit that calls for parsing looks at these fields of every chunk, so they are kept small.
pub struct Chunk<G: Grammar> {
    /// How far from its start the text was read to parse it.
    pub reach: u32,
    /// Whether a scanner or a scan hook may have read on from there to the end of the line.
    pub reads_line: bool,
    /// The least depth of the stack at which a rule starts that is reduced in this chunk and whose text
    /// the scanner observes, or `u32::MAX` if there is none.
    pub observed_depth: u32,
    /// How many errors were repaired in it. A chunk that has any ends with the last repair.
    pub error_count: u8,
    /// Whether any of its events come from recovery.
    pub is_repaired: bool,
    /// Whether it reduces an alternative that is marked as a `#[mistake]`.
    pub has_mistake: bool,
    /// Whether text that it read has changed.
    pub is_stale: bool,
    pub parse: Box<ChunkParse<G>>,
}

/// The bulk of a [`Chunk`], which is needed only near an edit.
pub struct ChunkParse<G: Grammar> {
    /// The parser at its start.
    pub checkpoint: Checkpoint<TextState<G>>,
    /// The reductions that the parser had made by then since the last leaf. They begin the log.
    pub early_reductions: Vec<Event>,
    /// Its events, with offsets from its start.
    pub log: Log,
    /// What a scanner has skipped in it, likewise.
    pub scanner_skips: Vec<Span>,
    /// This is `None` until its piece of the tree has been built from these events.
    pub boundaries: Option<PieceBoundaries>,
}

/// The builder's state on both sides of a piece. While that at its end stays the same, so does the piece.
#[derive(Clone)]
pub struct PieceBoundaries {
    pub at_end: BuilderState,
    pub at_start: BuilderState,
}

/// Where an edit starts, for comparing with the reach of chunks.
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

/// Pairs each of the `chunks` with its start.
pub fn placed<'a, G: Grammar>(
    starts: &'a [u32],
    chunks: &'a [Chunk<G>],
) -> impl DoubleEndedIterator<Item = Placed<&'a Chunk<G>>> + Clone {
    starts.iter().zip(chunks).map(|(&start, chunk)| chunk.at(start as usize))
}

/// How many errors were repaired in `chunks`.
pub fn count_errors<G: Grammar>(chunks: &[Chunk<G>]) -> usize {
    chunks.iter().map(|it| usize::from(it.error_count)).sum()
}

impl<G: Grammar> Chunk<G> {
    /// A chunk that begins at `start`, where `recovery` stands, and has no events yet.
    pub fn begin(
        recovery: &TextRecovery<'_, G>,
        start: usize,
        previous: Option<Placed<&Self>>,
    ) -> Placed<Self> {
        let parse = ChunkParse {
            checkpoint: Checkpoint::take(&recovery.core, start, previous.map(Placed::checkpoint)),
            early_reductions: recovery.log.since(0).collect(),
            log: Log::default(),
            scanner_skips: Vec::new(),
            boundaries: None,
        };
        let chunk = Self {
            reach: 0,
            reads_line: false,
            observed_depth: u32::MAX,
            error_count: 0,
            is_repaired: false,
            has_mistake: false,
            is_stale: false,
            parse: Box::new(parse),
        };
        Placed { origin: start, value: chunk }
    }

    /// The chunk, given that it begins at `start`.
    pub fn at(&self, start: usize) -> Placed<&Self> {
        Placed { origin: start, value: self }
    }

    /// Whether the two begin alike, and so make the same of the same text.
    pub fn agrees(&self, other: &Self) -> bool {
        self.parse.checkpoint.agrees(&other.parse.checkpoint)
            && self.parse.early_reductions == other.parse.early_reductions
    }

    /// Whether the text was read as far as `edit` to parse it from `start`.
    pub fn has_read(&self, start: u32, edit: EditStart) -> bool {
        let offset = if self.reads_line { edit.line_break } else { edit.offset };
        start.saturating_add(self.reach) as usize >= offset
    }

    /// Takes note of how far the text was read to parse it from `start`. The last chunk has seen
    /// the end of the text, so it has no limit.
    pub fn set_reach(&mut self, start: usize, reach: Reach, is_last: bool) {
        let distance = u32::try_from(reach.offset - start).ok();
        self.reach = distance.filter(|_| !is_last).unwrap_or(u32::MAX);
        self.reads_line = reach.to_line_end;
    }

    /// Moves its events out into a chunk that begins as it does. What is left is stale.
    pub fn take(&mut self) -> Self {
        self.is_stale = true;
        let log = core::mem::take(&mut self.parse.log);
        self.with_parse(log, None)
    }

    /// A copy of the chunk, with another `log` and other `boundaries`.
    fn with_parse(&self, log: Log, boundaries: Option<PieceBoundaries>) -> Self {
        let checkpoint = self.parse.checkpoint.clone();
        let early_reductions = self.parse.early_reductions.clone();
        let scanner_skips = self.parse.scanner_skips.clone();
        Self {
            parse: Box::new(ChunkParse {
                checkpoint,
                early_reductions,
                log,
                scanner_skips,
                boundaries,
            }),
            ..*self
        }
    }

    /// Replaces its log by `events`, whose offsets are those of a text in which it begins at `start`.
    pub fn record(&mut self, start: usize, events: impl ExactSizeIterator<Item = Event> + Clone) {
        self.parse.log = Log::of(events.clone().map(|it| moved(it, start.wrapping_neg())));
        self.parse.boundaries = None;
        self.is_stale = false;
        let is_mistake = |event| matches!(event, Event::Reduce(it) if G::mistake(it).is_some());
        self.has_mistake = G::HAS_MISTAKES && events.clone().any(is_mistake);
        self.observed_depth =
            if G::OBSERVES_RULES { self.find_observed_depth(events) } else { u32::MAX };
    }

    /// Replaces its scanner's skips by those of `skips` that lie in it, if it begins at `start`.
    pub fn record_skips(&mut self, start: usize, skips: Vec<Span>) {
        let own = skips.into_iter().filter(|it| it.start >= start);
        self.parse.scanner_skips = own.map(|it| moved_span(it, start.wrapping_neg())).collect();
    }

    /// Follows the depth of the stack through `events`, for [`observed_depth`](Self::observed_depth).
    fn find_observed_depth(&self, events: impl Iterator<Item = Event>) -> u32 {
        let mut least = u32::MAX;
        let mut depth = self.parse.checkpoint.depth();
        for event in events.skip(self.parse.early_reductions.len()) {
            match event {
                Event::Reduce(production) => {
                    let base =
                        depth.saturating_sub(G::parser_tables().reduction(production).length);
                    if G::rule_observer(production).is_some() {
                        least = least.min(base as u32);
                    }
                    depth = base + 1;
                }
                Event::Shift(..) | Event::Insert(..) => depth += 1,
                Event::Pop => depth -= 1,
                Event::Delete(_) | Event::Error => {}
            }
        }
        least
    }
}

impl<'a, G: Grammar> Placed<&'a Chunk<G>> {
    fn checkpoint(self) -> Placed<&'a Checkpoint<TextState<G>>> {
        Placed { origin: self.origin, value: &self.value.parse.checkpoint }
    }

    /// Puts `recovery` at its start. `earlier` are the chunks before it, nearest first.
    pub fn restore(self, earlier: impl Iterator<Item = Self>, recovery: &mut TextRecovery<'_, G>) {
        restore(&mut recovery.core, [self].into_iter().chain(earlier).map(Self::checkpoint));
        recovery.log.truncate(0);
        for &event in &self.value.parse.early_reductions {
            recovery.log.push(event);
        }
        // The checkpoint may lie past some skipped text, which will not be read again.
        let offset = recovery.core.state.position.offset;
        for skip in self.scanner_skips().take_while(|it| it.end <= offset) {
            recovery.core.source.skips.add(skip);
        }
    }

    /// What a scanner has skipped in it, at the places in the text.
    pub fn scanner_skips(self) -> impl Iterator<Item = Span> {
        self.value.parse.scanner_skips.iter().map(move |&it| moved_span(it, self.origin))
    }

    /// Its events, at their places in the text.
    pub fn events(self) -> impl DoubleEndedIterator<Item = Event> + ExactSizeIterator + Clone {
        self.value.parse.log.since(0).map(move |event| moved(event, self.origin))
    }
}

/// Moves `event` by `distance`, which wraps around to move it back.
#[inline]
fn moved(event: Event, distance: usize) -> Event {
    event.moved(|span| moved_span(span, distance))
}

#[inline]
fn moved_span(span: Span, distance: usize) -> Span {
    Span { start: span.start.wrapping_add(distance), end: span.end.wrapping_add(distance) }
}

impl<G: Grammar> Clone for Chunk<G> {
    fn clone(&self) -> Self {
        self.with_parse(self.parse.log.clone(), self.parse.boundaries.clone())
    }
}
