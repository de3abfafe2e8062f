//! The parse of a stretch of text, which stays true wherever the stretch moves.

use crate::engine::persistent::Saved;
use crate::engine::phrases::Entry;
use crate::engine::token::Span;
use crate::grammar::text::{Reach, Text, TextState};
use crate::grammar::traits::Grammar;
use crate::recover::log::{Event, Log};
use crate::recover::run::Run;
use crate::recover::snapshot::refill;
use crate::tree::build::Context;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A parse of a document's text.
pub type TextRun<'a, G> = Run<G, Text<'a, G>>;

/// A stretch of text up to the end of a leaf. It starts where its piece of the tree does. An edit
/// that calls for parsing looks at these fields of every chunk.
pub struct Chunk<G: Grammar> {
    /// How far from its start the text was read to parse it.
    pub reach: u32,
    /// Whether it may have been read on from there to the end of the line.
    pub reads_line: bool,
    /// The symbols on the stack at its start that start before the chunk before it.
    pub older_symbols: u32,
    /// The least depth of the stack at which the text of an observed rule starts.
    pub observed_depth: u32,
    /// The errors that were repaired in it. A chunk that has any ends with the last repair.
    pub errors: u8,
    /// Whether recovery has had a hand in it.
    pub is_repaired: bool,
    pub has_mistake: bool,
    /// Whether text that it read has changed.
    pub is_stale: bool,
    pub body: Box<Body<G>>,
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
        let line_break = before.iter().rposition(|it| matches!(it, b'\n' | b'\r')).unwrap_or(0);
        Self { offset, line_break }
    }
}

/// A chunk, or a reference to one, with its start.
#[derive(Clone, Copy)]
pub struct Placed<C> {
    pub start: usize,
    pub chunk: C,
}

/// The `chunks` that have these `starts`.
pub fn placed<'a, G: Grammar>(
    starts: &'a [u32],
    chunks: &'a [Chunk<G>],
) -> impl DoubleEndedIterator<Item = Placed<&'a Chunk<G>>> + Clone {
    starts.iter().zip(chunks).map(|(&start, chunk)| chunk.at(start as usize))
}

pub struct Body<G: Grammar> {
    pub parser: Parser<G>,
    /// Its spans are from the start of the chunk.
    pub log: Log<()>,
    /// How its piece of the tree was built, if it has been.
    pub built: Option<Built>,
}

/// The builder's context on both sides of a piece.
#[derive(Clone)]
pub struct Built {
    pub at_end: Context,
    pub at_start: Context,
}

/// The parser at the start of a chunk, with offsets from there that wrap around.
pub struct Parser<G: Grammar> {
    /// Without the start state.
    states: Saved<u32>,
    /// Where the symbols start that are not older.
    starts: Box<[usize]>,
    pub state: TextState<G>,
    /// The reductions that it has made since the last leaf, which begin the chunk's log.
    reductions: Vec<Event>,
}

impl<G: Grammar> Parser<G> {
    /// Whether the two make the same of the same text.
    pub fn agrees(&self, other: &Self) -> bool {
        (&self.states, &self.state, &self.reductions)
            == (&other.states, &other.state, &other.reductions)
    }
}

impl<G: Grammar> Chunk<G> {
    pub fn at(&self, start: usize) -> Placed<&Self> {
        Placed { start, chunk: self }
    }

    /// The number of symbols on the stack at its start.
    pub fn depth(&self) -> usize {
        self.older_symbols as usize + self.body.parser.starts.len()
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

    /// Moves its steps out into a chunk that begins as it does. What is left is stale.
    pub fn take(&mut self) -> Self {
        let log = core::mem::replace(&mut self.body.log, Log::new());
        let body = Box::new(Body { parser: self.body.parser.clone(), log, built: None });
        self.is_stale = true;
        Self { body, ..*self }
    }

    /// Gives each offset that the parser has at its `start`, and that itself, a new `place`.
    pub fn move_parser(&mut self, start: usize, place: impl Fn(usize) -> usize) {
        let Parser { starts, state, .. } = &mut self.body.parser;
        for offset in starts.iter_mut().chain([&mut state.at.offset]) {
            *offset = place(offset.wrapping_add(start)).wrapping_sub(place(start));
        }
    }

    /// Takes `events` as its steps from `start` on.
    pub fn record(&mut self, start: usize, events: impl ExactSizeIterator<Item = Event> + Clone) {
        self.body.log = Log::of(events.clone().map(|it| moved(it, start.wrapping_neg())));
        (self.body.built, self.is_stale, self.has_mistake, self.observed_depth) =
            (None, false, false, u32::MAX);
        if !G::HAS_MISTAKES && !G::OBSERVES_RULES {
            return;
        }
        let (mut depth, done) = (self.depth(), self.body.parser.reductions.len());
        for (index, event) in events.enumerate() {
            match event {
                Event::Reduce(production) => {
                    self.has_mistake |= G::mistake(production).is_some();
                    if index >= done {
                        let base = depth.saturating_sub(G::parser_tables().lengths.get(production));
                        if G::rule_observer(production).is_some() {
                            self.observed_depth = self.observed_depth.min(base as u32);
                        }
                        depth = base + 1;
                    }
                }
                Event::Shift(..) | Event::Insert(..) => depth += 1,
                Event::Pop => depth -= 1,
                Event::Pass(_) | Event::Error => {}
            }
        }
    }
}

impl<G: Grammar> Placed<Chunk<G>> {
    /// A chunk that begins where `run` stands, and has no events yet. `last` is the one before it.
    pub fn begin(run: &mut TextRun<'_, G>, start: usize, last: Option<&Self>) -> Self {
        let mut states = last.map(|it| it.chunk.body.parser.states.clone()).unwrap_or_default();
        let (stack, notes) = (&run.machine.stack.view().states()[1..], &mut run.machine.notes);
        states.update(stack.len(), notes.unchanged.saturating_sub(1), |it| stack[it]);
        notes.unchanged = stack.len() + 1;
        let starts = &notes.starts[..stack.len()];
        let older = starts.partition_point(|&it| it < last.map_or(0, |last| last.start));
        let parser = Parser {
            states,
            starts: starts[older..].iter().map(|it| it.wrapping_sub(start)).collect(),
            state: run.state.moved(start.wrapping_neg()),
            reductions: run.log.since(0).collect(),
        };
        let chunk = Chunk {
            reach: 0,
            reads_line: false,
            older_symbols: older as u32,
            observed_depth: u32::MAX,
            errors: 0,
            is_repaired: false,
            has_mistake: false,
            is_stale: false,
            body: Box::new(Body { parser, log: Log::new(), built: None }),
        };
        Self { start, chunk }
    }

    pub fn as_ref(&self) -> Placed<&Chunk<G>> {
        self.chunk.at(self.start)
    }
}

impl<G: Grammar> Placed<&Chunk<G>> {
    /// Puts `run` at its start. `earlier` are the chunks before it, nearest first.
    pub fn restore(self, earlier: impl Iterator<Item = Self>, run: &mut TextRun<'_, G>) {
        let (parser, mut unknown) = (&self.chunk.body.parser, self.chunk.depth());
        let mut entries: Vec<Entry> =
            parser.states.to_vec().into_iter().map(|state| Entry { state, start: 0 }).collect();
        for Placed { start, chunk } in [self].into_iter().chain(earlier) {
            let older = chunk.older_symbols as usize;
            if older < unknown {
                let starts = entries[older..unknown].iter_mut().zip(&chunk.body.parser.starts);
                starts.for_each(|(entry, it)| entry.start = it.wrapping_add(start));
                unknown = older;
            }
            if unknown == 0 {
                break;
            }
        }
        refill(&mut run.machine, entries);
        run.state = parser.state.moved(self.start);
        run.log.truncate(0);
        parser.reductions.iter().for_each(|&it| run.log.push(it));
    }

    /// Its steps, at their places in the text.
    pub fn events(self) -> impl DoubleEndedIterator<Item = Event> + ExactSizeIterator + Clone {
        self.chunk.body.log.since(0).map(move |event| moved(event, self.start))
    }
}

#[inline]
fn moved(event: Event, distance: usize) -> Event {
    event.moved(|span| Span {
        start: span.start.wrapping_add(distance),
        end: span.end.wrapping_add(distance),
    })
}

impl<G: Grammar> Clone for Parser<G> {
    fn clone(&self) -> Self {
        Self {
            states: self.states.clone(),
            starts: self.starts.clone(),
            state: self.state.clone(),
            reductions: self.reductions.clone(),
        }
    }
}

impl<G: Grammar> Clone for Chunk<G> {
    fn clone(&self) -> Self {
        let Body { parser, log, built } = &*self.body;
        Self {
            body: Box::new(Body { parser: parser.clone(), log: log.clone(), built: built.clone() }),
            ..*self
        }
    }
}
