//! Stands between the driver, the source and the sink. This is the hot path of every parse.
//!
//! | The driver | The client |
//! |---|---|
//! | wants a lookahead | gets a token from the source, unless it has one |
//! | shifts | moves the source over the token, tells the sink, and prefetches the next token |
//! | reduces | tells the sink, which may run an action |
//!
//! It prefetches at the shift so that lexing goes on while the processor resolves the parser's
//! branches. But whatever needs the parser's state or the user's code waits until the driver asks.

use super::settings::{Settings, Stop};
use super::shift_cache::ShiftCache;
use super::sink::Sink;
use super::trial::{ProbeOf, events_of, try_terminal};
use crate::event::Event;
use crate::generated::grammar::Generated;
use crate::lexer::fast_path::FirstByte;
use crate::source::{DeadEnd, Limit, Source};
use crate::storage::Storage;
use crate::token::{Lexed, Token};
use core::cell::RefCell;
use lr_driver::{
    Action, Buffer, Client, Outcome, ParserTables, ProductionId, Reduction, Stack, StackView,
    StateId, TerminalId, item,
};

pub type BufferOf<G, T> = <<G as Generated>::Storage as Storage>::Buffer<T>;
pub type StackOf<G> = Stack<BufferOf<G, StateId>>;

/// What is kept beside the stack of states, where a grammar or a way of parsing needs it.
pub struct StackExtras<G: Generated> {
    /// By depth: where the text of the symbol starts. Past the stack's depth it is stale.
    pub starts: BufferOf<G, usize>,
    cache: G::IfAsks<RefCell<ShiftCache<G::Storage>>>,
}

impl<G: Generated> StackExtras<G> {
    #[inline]
    pub fn new() -> Self {
        Self { starts: Default::default(), cache: Default::default() }
    }

    /// A symbol that starts at `start` is pushed over `depth` others.
    #[inline(always)]
    pub fn pushed(&mut self, depth: usize, start: usize) {
        match self.starts.get_mut(depth) {
            Some(slot) => *slot = start,
            None => self.starts.push(start),
        }
    }

    /// The stack is popped down to `depth` symbols.
    #[inline(always)]
    pub fn popped(&mut self, depth: usize) {
        if let [cache] = self.cache.as_mut() {
            cache.get_mut().popped(depth);
        }
    }

    /// The next token of `source`, for a parser with this `stack`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token<S: Source>(
        &mut self,
        tables: &ParserTables<'_>,
        stack: &StackOf<G>,
        source: &mut S,
        state: &mut S::State,
        prefetched: Option<Token>,
    ) -> Lexed {
        if !G::ASKS {
            return source.next_token(state, prefetched, &|_| true);
        }
        let cache = &self.cache.as_mut()[0];
        let view = stack.view();
        source.next_token(state, prefetched, &move |terminal| {
            tables.is_viable(view.top, terminal) && can_shift::<G>(tables, cache, view, terminal)
        })
    }
}

/// Whether `terminal` can come after `stack`, the limit on depth aside.
#[inline(never)]
fn can_shift<G: Generated>(
    tables: &ParserTables<'_>,
    cache: &RefCell<ShiftCache<G::Storage>>,
    stack: StackView<'_>,
    terminal: TerminalId,
) -> bool {
    if matches!(tables.action_in_any(stack.top, terminal), Action::Shift(_)) {
        return true;
    }
    match cache.borrow_mut().outcome(tables, stack, terminal) {
        #[cfg(feature = "alloc")]
        Outcome::Conflict if G::HAS_FORKS => {
            use crate::glr::graph::{Arena, Graph};
            let arena = &mut Arena::default();
            let mut graph = Graph::new(G::parser_tables(), stack, &[], arena);
            graph.takes(&[graph.base()], terminal)
        }
        outcome => outcome != Outcome::Rejected,
    }
}

/// The driver's client for one run.
pub struct CoreClient<'a, G: Generated, S: Source, K> {
    pub settings: Settings,
    pub source: &'a mut S,
    /// A copy of the source's, which can stay in registers.
    pub bytes: S::Bytes,
    pub state: &'a mut S::State,
    pub extras: &'a mut StackExtras<G>,
    pub dead_end: &'a mut Option<DeadEnd>,
    pub sink: &'a mut K,
    /// The next token, which may be [`Token::UNKNOWN`] until the driver asks for it.
    pub token: Token,
    /// Whether `token` has been through `fetch`, or has no need to.
    pub is_fetched: bool,
    /// What the source has said of the place after `token`.
    pub byte_after: FirstByte,
}

impl<G: Generated, S: Source, K: Sink<S>> Client<BufferOf<G, StateId>> for CoreClient<'_, G, S, K> {
    type Stop = Stop<K::Error>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lookahead(&mut self, stack: &StackOf<G>) -> Result<TerminalId, Self::Stop> {
        let trusts_prefetch = S::PREFETCH_IS_FINAL && !self.settings.is_exact;
        let has_token =
            if trusts_prefetch { self.token.known().is_some() } else { self.is_fetched };
        if has_token { Ok(self.token.terminal) } else { self.fetch(stack) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, stack: &StackOf<G>) -> Result<(), Self::Stop> {
        let token = core::mem::replace(&mut self.token, Token::UNKNOWN);
        if self.settings.keeps_starts {
            self.extras.pushed(stack.depth(), self.source.progress(self.state).offset);
        }
        // Recovery goes on after a token whose action has failed, so the source moves first.
        self.source.shift(self.state, token);
        self.is_fetched = false;
        self.sink
            .take(Event::Shift(token.terminal, token.span), self.source)
            .map_err(Stop::Sink)?;
        if self.settings.favours_speed
            && !self.is_paused()
            && let Some(next) = S::prefetch(self.bytes, self.state, Some(self.byte_after))
        {
            self.set_token(next);
            self.is_fetched = !self.settings.is_exact && S::is_final(self.bytes, self.state, next);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(
        &mut self,
        stack: &StackOf<G>,
        production: ProductionId,
    ) -> Result<Reduction, Self::Stop> {
        let Settings { tables, keeps_starts, stops_at_mistakes, .. } = self.settings;
        if stops_at_mistakes && G::mistake(production).is_some() {
            return Err(Stop::Mistake(production));
        }
        if K::LOOKS_AHEAD && tables.reduction(production).length == 0 {
            let next = self.token.known().filter(|it| !it.is_end());
            self.sink.look_ahead(next.map(|it| self.source.place(it.span)));
        }
        if keeps_starts {
            let base = stack.depth() - tables.reduction(production).length;
            if base == stack.depth() {
                self.extras.pushed(base, self.source.progress(self.state).offset);
            }
            if S::OBSERVES_RULES {
                self.source.reduce(self.state, production, *item(&self.extras.starts, base));
            }
        }
        let chained = self.sink.reduce(
            production,
            self.source,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |it: Reduction| {
                tables.sole_reduction(tables.goto(stack.under(it.length), it.left_side))
            },
        );
        let reduction = match chained.map_err(Stop::Sink)? {
            Some(reduction) => reduction,
            None => tables.reduction(production),
        };
        self.extras.popped(stack.depth() - reduction.length);
        Ok(reduction)
    }
}

impl<G: Generated, S: Source, K: Sink<S>> CoreClient<'_, G, S, K> {
    /// Gets the next token, and stops unless the driver can be given it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fetch(&mut self, stack: &StackOf<G>) -> Result<TerminalId, Stop<K::Error>> {
        if self.is_paused() {
            return Err(Stop::Paused);
        }
        let before = self.settings.restores_scanner.then(|| self.state.clone());
        let tables = self.settings.tables;
        let lexed =
            self.extras.next_token(tables, stack, self.source, self.state, self.token.known());
        let outcome = match lexed {
            Ok(token) if G::HAS_FORKS && token.effect.forks() => Outcome::Conflict,
            Ok(token) if self.settings.is_exact => self.outcome(stack, token.terminal),
            Ok(_) => Outcome::Fits,
            Err(_) => Outcome::Rejected,
        };
        if let Some(before) = before.filter(|_| outcome != Outcome::Fits) {
            *self.state = before;
        }
        match (lexed, outcome) {
            (Ok(token), Outcome::Fits) => {
                if K::PREVIEWS {
                    self.sink.preview(events_of::<G>(stack.view(), token)).map_err(Stop::Sink)?;
                }
                self.set_token(token);
                self.is_fetched = true;
                Ok(token.terminal)
            }
            (Ok(token), Outcome::Conflict) if G::HAS_FORKS => Err(Stop::Fork(token)),
            _ => {
                if self.settings.is_exact {
                    let limit = (outcome == Outcome::Overflow).then_some(Limit::Depth);
                    *self.dead_end = Some(DeadEnd { lexed, limit });
                }
                Err(Stop::DeadEnd)
            }
        }
    }

    #[inline(always)]
    fn set_token(&mut self, token: Token) {
        self.token = token;
        self.byte_after = S::byte_after(self.bytes, token);
    }

    /// What `terminal` would come to. Most are shifted at once, and need no probe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn outcome(&self, stack: &StackOf<G>, terminal: TerminalId) -> Outcome {
        match self.settings.tables.action(stack.top(), terminal) {
            Action::Shift(_) if stack.has_room() => Outcome::Fits,
            _ if self.settings.favours_speed => {
                ProbeOf::<G>::new(stack.view(), terminal).finish(self.settings.tables, |_| {})
            }
            _ => try_terminal::<G>(&stack.view(), terminal).outcome,
        }
    }

    #[inline(always)]
    fn is_paused(&self) -> bool {
        let is_there = |pause| self.source.last_end(self.state) >= pause;
        self.settings.pause.is_some_and(is_there) || !self.source.has_token(self.state)
    }
}
