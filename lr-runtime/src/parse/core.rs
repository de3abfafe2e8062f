//! A parser in the middle of its input.

use super::client::{CoreClient, StackExtras, StackOf};
use super::settings::{Settings, Stop};
use super::sink::Sink;
use crate::generated::grammar::Generated;
use crate::lexer::fast_path::FirstByte;
use crate::source::{DeadEnd, Source, Text, TextState};
use crate::storage::Storage;
use crate::token::Token;
use lr_driver::{Halt, Stack, StateId, drive};
#[cfg(feature = "alloc")]
use {
    super::fork::{Fork, overflow},
    crate::event::{Event, LocatedEvent},
    crate::token::Lexed,
    lr_driver::corrupt,
};

/// How a parse begins.
pub struct Start<G: Generated> {
    /// The start state.
    pub state: StateId,
    /// The most symbols on the stack, and the most open modes.
    pub limit: usize,
    /// What its scanner starts as.
    pub scanner: G::ScannerState,
}

/// A source of tokens, a place in it, and the stack that the tokens before that place have left.
pub struct Core<G: Generated, S: Source> {
    pub source: S,
    pub state: S::State,
    pub stack: StackOf<G>,
    pub extras: StackExtras<G>,
    /// What an exact run has last stopped at.
    pub dead_end: Option<DeadEnd>,
    /// An array of one in a grammar with forks, and of none in any other, which so pays nothing.
    #[cfg(feature = "alloc")]
    pub(super) fork: G::IfForks<Fork<S::State>>,
}

/// A core that reads text.
pub type TextCore<'input, G, const RESUMES: bool = true> = Core<G, Text<'input, G, RESUMES>>;

impl<'input, G: Generated, const RESUMES: bool> TextCore<'input, G, RESUMES> {
    /// A parser at the start of `input`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of_text(start: &Start<G>, input: &'input G::Text) -> Self {
        Self::new(
            start,
            Text::new(input),
            TextState::new(input, start.scanner.clone(), start.limit),
        )
    }
}

impl<G: Generated, S: Source> Core<G, S> {
    /// A parser that has taken no token yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(start: &Start<G>, source: S, state: S::State) -> Self {
        Self {
            source,
            state,
            stack: Stack::new(start.state, start.limit.min(G::Storage::CAPACITY - 1)),
            extras: StackExtras::new(),
            dead_end: None,
            #[cfg(feature = "alloc")]
            fork: Default::default(),
        }
    }

    /// Parses on, through any forks, and gives `sink` the events.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<K: Sink<S>>(&mut self, settings: Settings, sink: &mut K) -> Stop<K::Error> {
        #[cfg(feature = "alloc")]
        if G::HAS_FORKS {
            loop {
                // A push parser may have had to pause in the middle of a fork.
                let mut token = None;
                if !self.fork.as_ref()[0].is_open() {
                    match self.run_to_fork(settings, sink) {
                        Stop::Fork(first) => token = Some(first),
                        stop => return stop,
                    }
                }
                match self.follow_fork(settings, token, sink) {
                    Ok(false) => {}
                    Ok(true) => return Stop::Accepted,
                    Err(stop) => return stop,
                }
            }
        }
        self.run_to_fork(settings, sink)
    }

    /// Lets the driver parse on, for as long as there is one way to go.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_to_fork<K: Sink<S>>(&mut self, settings: Settings, sink: &mut K) -> Stop<K::Error> {
        let Self { source, state, extras, dead_end, .. } = self;
        let mut client = CoreClient {
            settings,
            bytes: source.bytes(),
            source,
            state,
            extras,
            dead_end,
            sink,
            token: Token::UNKNOWN,
            is_fetched: false,
            byte_after: FirstByte::none(0),
        };
        let result = if S::IS_PUSHED {
            drive(settings.tables, &mut self.stack, &mut client)
        } else {
            // The lexer borrows fields of `self`, so the compiler keeps all of `self` in memory. As a
            // local, the stack can stay in registers. That pays for a run of more than one token.
            let mut stack = core::mem::take(&mut self.stack);
            let result = drive(settings.tables, &mut stack, &mut client);
            self.stack = stack;
            result
        };
        match (result, client.token.known()) {
            (Ok(()), _) => Stop::Accepted,
            (Err(Halt::Client(stop)), _) => stop,
            (Err(Halt::Conflict), Some(token)) if G::HAS_FORKS => Stop::Fork(token),
            (Err(_), _) => Stop::DeadEnd,
        }
    }
}

#[cfg(feature = "alloc")]
impl<G: Generated, S: Source> Core<G, S> {
    /// Moves the source up to the next token and gives that, without taking it.
    pub fn next_token(&mut self) -> Lexed {
        let prefetched = S::prefetch(self.source.bytes(), &mut self.state, None);
        self.extras.next_token(
            G::parser_tables(),
            &self.stack,
            &mut self.source,
            &mut self.state,
            prefetched,
        )
    }

    /// Follows a fork until one reading is left, and carries out the events of that one. `token` is
    /// the first of a new fork, and none for one that is open. Returns whether the input is accepted.
    #[inline(never)]
    fn follow_fork<K: Sink<S>>(
        &mut self,
        settings: Settings,
        token: Option<Token>,
        sink: &mut K,
    ) -> Result<bool, Stop<K::Error>> {
        // Readings are ranked by their productions, so none may be skipped.
        let settings = Settings { tables: G::parser_tables(), ..settings };
        let fork = &mut self.fork.as_mut()[0];
        let graph = (settings.tables, self.stack.view(), &self.extras.starts[..]);
        let winner = fork.decide(graph, &mut self.source, &self.state, token);
        self.dead_end = winner.as_ref().err().copied();
        let winner = winner.map_err(|_| Stop::DeadEnd)?.ok_or(Stop::Paused)?;
        if let Some(dead_end) = overflow(settings.tables, &self.stack, &winner.events) {
            self.dead_end = Some(dead_end);
            return Err(Stop::DeadEnd);
        }
        sink.preview(winner.events.iter().map(|it| it.event)).map_err(Stop::Sink)?;
        fork.close();
        self.state = winner.state;
        for (index, &located) in winner.events.iter().enumerate() {
            if K::LOOKS_AHEAD
                && matches!(located.event, Event::Reduce(it) if settings.tables.reduction(it).length == 0)
            {
                let next = winner.events[index..].iter().find_map(|it| it.event.span());
                sink.look_ahead(next.map(|it| self.source.place(it)));
            }
            self.carry_out(settings, located, sink)?;
        }
        Ok(winner.has_accepted)
    }

    /// Carries out an event that has been decided elsewhere: by a fork, or by recovery. The source
    /// is not moved.
    #[inline]
    pub fn carry_out<K: Sink<S>>(
        &mut self,
        settings: Settings,
        LocatedEvent { event, start }: LocatedEvent,
        sink: &mut K,
    ) -> Result<(), Stop<K::Error>> {
        let tables = settings.tables;
        if let Event::Reduce(production) = event
            && settings.stops_at_mistakes
            && G::mistake(production).is_some()
        {
            return Err(Stop::Mistake(production));
        }
        sink.take(event, &mut self.source).map_err(Stop::Sink)?;
        let state = match event {
            Event::Shift(terminal, _) | Event::Insert(terminal, _) => {
                tables.shift_target(self.stack.top(), terminal).unwrap_or_else(|| corrupt())
            }
            Event::Reduce(production) => {
                let reduction = tables.reduction(production);
                self.pop(reduction.length);
                tables.goto(self.stack.top(), reduction.left_side)
            }
            Event::Pop => {
                self.pop(1);
                return Ok(());
            }
            Event::Delete(_) | Event::Error => return Ok(()),
        };
        if settings.keeps_starts {
            self.extras.pushed(self.stack.depth(), start);
        }
        self.stack.push(tables, state).map_err(|_| Stop::DeadEnd)
    }

    /// Pops `count` symbols, and tells no sink.
    #[inline]
    pub fn pop(&mut self, count: usize) {
        self.stack.pop(count);
        self.extras.popped(self.stack.depth());
    }
}
