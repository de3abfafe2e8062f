//! What recovery needs of text and of streams.

use super::log::Log;
use crate::engine::driver::Stop;
use crate::engine::machine::{Keeps, Machine, Scanned};
use crate::engine::modes::Modes;
use crate::engine::source::{CanShift, Progress, Source};
use crate::engine::token::{Cause, END, Fault, Lexed, Span, Token};
use crate::error::{ErrorKind, ParseError};
use crate::grammar::input::Sealed;
use crate::grammar::locate::Locator;
use crate::grammar::text::{Text, TextState};
use crate::grammar::traits::Grammar;
use crate::parse::run::{Halt, Options, run};
use crate::parse::stream::Opened;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// A source whose tokens can be edited.
pub trait Editable<G: Grammar>: Source {
    /// How far the parser runs from one snapshot to the next.
    const STRIDE: usize;
    /// How far before an error a repair is first looked for.
    const LOOK_BACK: usize;

    /// Parses at full speed up to the first token that ends at `pause` or later. If it
    /// `is_in_step`, text also pauses before any but the first token that could call a scan hook.
    fn run(
        &mut self,
        machine: &mut Machine<G::Storage>,
        state: &mut Self::State,
        log: &mut Log<G::Error>,
        pause: usize,
        is_in_step: bool,
    ) -> Halt<G::Error>;
    /// Moves `state` over what `scan` gave, without the parser having taken it.
    fn pass(&self, state: &mut Self::State, lexed: Lexed);
    /// Tells `state` of a token that is not in the input.
    fn insert(&self, state: &mut Self::State, terminal: usize);
    /// The text, if the source's spans lie in one.
    fn text(&self) -> Option<&[u8]> {
        None
    }
    /// Whether passing over tokens from `earlier` on comes to those that follow `later`.
    fn cuts_alike(&self, _earlier: &Self::State, _later: &Self::State) -> bool {
        true
    }
    /// All the text that goes with `fault`, which is next at `state`.
    fn widen(&self, _state: &Self::State, fault: Fault) -> Fault {
        fault
    }
    /// The bytes that have been read in vain on the way to `state`.
    fn waste(&self, _state: &Self::State) -> usize {
        0
    }
    /// Drops what `state` remembers only to save time.
    fn forget_scans(&self, _state: &mut Self::State) {}
    /// The end of the last token before `state`.
    fn last_end(&self, state: &Self::State) -> usize;
    /// The place that users know `span` by.
    fn place(&self, span: Span) -> Span;
    /// Adds what the source knows to an error at one of its own spans.
    fn complete(&mut self, error: ParseError<G>, locator: &mut Locator) -> ParseError<G> {
        self.locate(error, locator)
    }
    /// Adds a line and a column to an error at a place that users know, if the source has them.
    fn locate(&self, error: ParseError<G>, _locator: &mut Locator) -> ParseError<G> {
        error
    }
}

impl<G: Grammar> Editable<G> for Text<'_, G> {
    const STRIDE: usize = 2_048;
    const LOOK_BACK: usize = 256;

    #[inline(never)]
    fn run(
        &mut self,
        machine: &mut Machine<G::Storage>,
        state: &mut TextState<G>,
        log: &mut Log<G::Error>,
        pause: usize,
        is_in_step: bool,
    ) -> Halt<G::Error> {
        let options = Options {
            tables: G::parser_tables(),
            keeps: Keeps::ALL,
            pause: Some(pause),
            is_in_step,
        };
        run::<G, _, true>(options, machine, self, state, log)
    }

    fn pass(&self, state: &mut TextState<G>, lexed: Lexed) {
        Text::pass(self, state, lexed);
    }

    fn insert(&self, state: &mut TextState<G>, terminal: usize) {
        Text::insert(self, state, terminal);
    }

    #[inline(always)]
    fn text(&self) -> Option<&[u8]> {
        Some(self.input.as_ref())
    }

    /// A token that is passed over switches no mode, so with modes the two can drift apart.
    fn cuts_alike(&self, earlier: &TextState<G>, later: &TextState<G>) -> bool {
        G::mode_names().is_empty() && earlier.scanner == later.scanner
    }

    /// An unfinished token takes the rest of its line. One that is only malformed ends where the
    /// character that it began with comes again.
    fn widen(&self, state: &TextState<G>, fault: Fault) -> Fault {
        let (input, start) = (self.input.as_ref(), fault.span.start);
        let line = |from: usize| input[from..].iter().take_while(|it| !matches!(it, b'\n' | b'\r'));
        let end = match fault.cause {
            Cause::Hook(_) => fault.span.end + line(fault.span.end).count(),
            Cause::Unfinished(_) => {
                let found = G::phrase_tables().unfinished(
                    G::lexer_tables(),
                    input,
                    state.at.modes.top().number(),
                    start,
                );
                let end = found.map_or(start, |it| it.end);
                let again = line(end)
                    .take(256)
                    .position(|&it| it == input[start] && b"\"'`/".contains(&it));
                again.map_or(end, |it| end + it + 1)
            }
            _ => return fault,
        };
        let end = (fault.span.end..=end).rfind(|&it| self.input.part(it..it).is_some());
        Fault { span: Span { start, end: end.unwrap_or(fault.span.end) }, ..fault }
    }

    #[inline(always)]
    fn waste(&self, state: &TextState<G>) -> usize {
        state.lexer.waste
    }

    fn forget_scans(&self, state: &mut TextState<G>) {
        *state = state.moved(0);
    }

    #[inline(always)]
    fn last_end(&self, state: &TextState<G>) -> usize {
        state.last_end
    }

    #[inline(always)]
    fn place(&self, span: Span) -> Span {
        span
    }

    fn locate(&self, mut error: ParseError<G>, locator: &mut Locator) -> ParseError<G> {
        let bytes = self.input.as_ref();
        error.locate_by(self.input, |at| {
            locator.seek(bytes, at).locate(bytes, G::Input::IS_TEXT, at)
        });
        error
    }
}

/// A stream. Its items may be anywhere, so inside recovery the span of an item is its number.
pub struct Stream<G: Grammar, T, I> {
    items: core::iter::Fuse<I>,
    /// The items that have been read.
    read: Vec<Item>,
    /// What the last of them carry, or their own errors.
    payloads: VecDeque<Result<T, ParseError<G>>>,
}

#[derive(Clone, Copy)]
struct Item {
    terminal: Result<usize, Cause>,
    place: Span,
}

impl<G: Grammar, T, I: Iterator<Item = Opened<G, T>>> Stream<G, T, I> {
    pub fn new(items: I) -> Self {
        Self { items: items.fuse(), read: Vec::new(), payloads: VecDeque::new() }
    }

    /// What the token at `span` carries. All that those before it carry is dropped.
    pub fn payload(&mut self, span: Span) -> Option<T> {
        self.payloads.drain(..span.start - (self.read.len() - self.payloads.len()));
        self.payloads.pop_front()?.ok()
    }
}

impl<G: Grammar, T, I: Iterator<Item = Opened<G, T>>> Source for Stream<G, T, I> {
    /// The number of the next item.
    type State = usize;

    fn scan(&mut self, &mut index: &mut usize, _: CanShift<'_>) -> Lexed {
        if index == self.read.len()
            && let Some(opened) = self.items.next()
        {
            self.read.push(match &opened {
                Ok(it) => Item { terminal: Ok(it.token.terminal), place: it.token.span },
                Err(error) => {
                    let is_deep = error.kind() == ErrorKind::TooDeep;
                    let cause = if is_deep { Cause::TooDeep } else { Cause::NoMatch };
                    Item { terminal: Err(cause), place: error.span().into() }
                }
            });
            self.payloads.push_back(opened.map(|it| it.payload));
        }
        let Some(item) = self.read.get(index) else {
            return Ok(Token::new(END, Span::empty(index)));
        };
        let span = Span { start: index, end: index + 1 };
        item.terminal.map(|it| Token::new(it, span)).map_err(|cause| Fault { cause, span })
    }

    fn shift(&self, index: &mut usize, _: Token) {
        *index += 1;
    }

    fn token_at(&self, _: usize, index: usize) -> Option<Span> {
        self.read.get(index).map(|item| item.place)
    }

    fn progress(&self, &offset: &usize) -> Progress {
        Progress { offset, empty_tokens: 0 }
    }
}

impl<G: Grammar, T, I: Iterator<Item = Opened<G, T>>> Editable<G> for Stream<G, T, I> {
    const STRIDE: usize = 96;
    const LOOK_BACK: usize = 32;

    fn run(
        &mut self,
        machine: &mut Machine<G::Storage>,
        state: &mut usize,
        log: &mut Log<G::Error>,
        pause: usize,
        _: bool,
    ) -> Halt<G::Error> {
        while *state < pause {
            let Ok(token) = self.scan(state, &|_| true) else {
                return Halt::Stopped(Stop::Rejected);
            };
            match machine.take(
                G::parser_tables(),
                Keeps::ALL,
                Scanned { source: self, state, token },
                log,
            ) {
                Ok(()) => {}
                Err(Stop::Forked) => return Halt::Forked(token),
                Err(stop) => return Halt::Stopped(stop),
            }
        }
        Halt::Paused
    }

    fn pass(&self, index: &mut usize, _: Lexed) {
        *index += 1;
    }

    fn insert(&self, _: &mut usize, _: usize) {}

    fn last_end(&self, &index: &usize) -> usize {
        index
    }

    fn place(&self, span: Span) -> Span {
        let end = span.end.checked_sub(1).map_or(0, |last| self.read[last].place.end);
        Span { start: if span.is_empty() { end } else { self.read[span.start].place.start }, end }
    }

    /// The stream's own error may know its line and column.
    fn complete(&mut self, error: ParseError<G>, _: &mut Locator) -> ParseError<G> {
        let (span, first) = (Span::from(error.span()), self.read.len() - self.payloads.len());
        let mut error = error.moved(self.place(span));
        let own = span.start.checked_sub(first).and_then(|it| self.payloads.get_mut(it));
        if let Some(Err(own)) = own.filter(|_| error.found().is_none()) {
            error.locate_as(own);
        }
        error
    }
}
