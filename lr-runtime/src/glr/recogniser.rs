//! Moves a set of readings over the tokens of a source.
//!
//! Each reading has a place of its own in the source, since contextual tokens and scanners may cut
//! the same text differently for each. Those that are furthest behind move first. One round is:
//!
//! 1. Each of them gets its token. At a `#[fork] contextual` it gets one for each candidate.
//! 2. Those with the same token and the same place make their reductions together.
//! 3. Each node that can shift the token is a new reading. The others end there.

use super::graph::{Graph, Symbol};
use super::ids::NodeId;
use super::readings::{Reading, Readings};
use super::reduce::{Lookahead, Observe};
use super::worklist::Ready;
use crate::event::Event;
use crate::source::{DeadEnd, Limit, Progress, Source};
use crate::token::{Lexed, Span, Token};
use alloc::vec::Vec;
use core::cell::RefCell;
use lr_driver::{Action, ParserTables, ProductionId, TerminalId, corrupt};

/// A graph, and a source to feed it from.
pub struct Recogniser<'a, S: Source> {
    /// The stacks of all readings.
    pub graph: Graph<'a>,
    /// The tokens.
    pub source: &'a mut S,
    /// The readings that last tried to move, as they stood before.
    pub tried: Vec<NodeId>,
    // These are fields only so that they are allocated once.
    waiting: Vec<Waiting<S::State>>,
    heads: Vec<NodeId>,
    /// The states of the source that rules' observers have brought about before one token.
    observed: Vec<S::State>,
}

/// A reading in front of a token.
struct Waiting<T> {
    reading: Reading<T>,
    token: Token,
    /// Which of the lexer's candidates the token is.
    candidate: u8,
}

impl<'a, S: Source> Recogniser<'a, S> {
    /// A recogniser without readings.
    pub fn new(graph: Graph<'a>, source: &'a mut S) -> Self {
        Self {
            graph,
            source,
            tried: Vec::new(),
            waiting: Vec::new(),
            heads: Vec::new(),
            observed: Vec::new(),
        }
    }

    /// Whether one stack is all that is left of `readings`.
    pub fn is_settled(&self, readings: &[Reading<S::State>]) -> bool {
        matches!(readings, [only] if self.graph.is_single(only.node))
    }

    /// How far the readings that are furthest behind have come, unless all have accepted.
    pub fn progress(&self, readings: &[Reading<S::State>]) -> Option<Progress> {
        let under_way = readings.iter().filter(|it| !it.has_accepted);
        under_way.map(|it| self.source.progress(&it.state)).min()
    }

    /// What comes next for `reading`, which moves up to it.
    #[inline]
    pub(crate) fn next_token(&mut self, reading: &mut Reading<S::State>) -> Lexed {
        self.graph.arena.steps += 1;
        let graph = RefCell::new(&mut self.graph);
        let can_shift = |terminal| graph.borrow_mut().can_shift(reading.node, terminal);
        let prefetched = S::prefetch(self.source.bytes(), &mut reading.state, None);
        self.source.next_token(&mut reading.state, prefetched, &can_shift)
    }

    /// Moves the readings that are furthest behind over their next token.
    pub fn shift(&mut self, readings: &mut Readings<S::State>) -> Result<(), DeadEnd> {
        self.shift_by(self.graph.tables, readings)
    }

    /// As `shift`. `tables` are the graph's own, which are quicker to read as constants.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn shift_by(
        &mut self,
        tables: &ParserTables<'_>,
        readings: &mut Readings<S::State>,
    ) -> Result<(), DeadEnd> {
        self.tried.clear();
        let Some(only) = self.deterministic(readings) else { return self.shift_all(readings) };
        let lexed = self.next_token(only);
        if let Ok(token) = lexed
            && let Some(fits) = self.take_deterministically(
                tables,
                only,
                token,
                Event::Shift(token.terminal, token.span),
            )
        {
            if fits {
                self.graph.repay_work();
                self.source.shift(&mut only.state, token);
                return Ok(());
            }
            self.tried.push(readings.remove(0).node);
            return Err(DeadEnd { lexed, limit: None });
        }
        self.shift_lexed(readings, lexed)
    }

    /// As `shift`, for a single reading whose token has been `lexed` already.
    pub(crate) fn shift_lexed(
        &mut self,
        readings: &mut Readings<S::State>,
        lexed: Lexed,
    ) -> Result<(), DeadEnd> {
        self.wait(readings.remove(0), lexed);
        self.take_all(readings, lexed)
    }

    fn shift_all(&mut self, readings: &mut Readings<S::State>) -> Result<(), DeadEnd> {
        let least = self.progress(readings);
        let mut first_lexed = None;
        let mut index = 0;
        while let Some(reading) = readings.get(index) {
            if reading.has_accepted || Some(self.source.progress(&reading.state)) != least {
                index += 1;
                continue;
            }
            let mut reading = readings.remove(index);
            let lexed = self.next_token(&mut reading);
            first_lexed.get_or_insert(lexed);
            self.wait(reading, lexed);
        }
        self.take_all(readings, first_lexed.unwrap_or_else(|| corrupt()))
    }

    /// Lets `readings` take `terminal`, which is not in the input, at the `place` that each gives
    /// it. Those that cannot are dropped. `inserted` tells the source's state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn insert(
        &mut self,
        tables: &ParserTables<'_>,
        readings: &mut Readings<S::State>,
        terminal: TerminalId,
        place: impl Fn(&S, &S::State) -> Span,
        inserted: impl Fn(&S, &mut S::State),
    ) -> Result<(), Limit> {
        if let Some(only) = self.deterministic(readings) {
            let token = Token::new(terminal, place(self.source, &only.state));
            self.graph.arena.steps += 1;
            if let Some(fits) = self.take_deterministically(
                tables,
                only,
                token,
                Event::Insert(terminal, token.span),
            ) {
                match fits {
                    true => inserted(self.source, &mut only.state),
                    false => *readings = Readings::default(),
                }
                return Ok(());
            }
        }
        while !readings.is_empty() {
            let reading = readings.remove(0);
            if !reading.has_accepted {
                let token = Token::new(terminal, place(self.source, &reading.state));
                self.waiting.push(Waiting { reading, token, candidate: 0 });
            }
        }
        while let Some(first) = self.next_group() {
            let event = Event::Insert(terminal, first.token.span);
            self.take(first, event, &inserted, readings).inspect_err(|_| self.waiting.clear())?;
        }
        Ok(())
    }

    /// Takes the first waiting reading, and puts its node in `heads` with those of all that are like it.
    /// They must move together, or their stacks would never merge, and could double at each token.
    fn next_group(&mut self) -> Option<Waiting<S::State>> {
        if self.waiting.is_empty() {
            return None;
        }
        let first = self.waiting.remove(0);
        let is_alike = |it: &mut Waiting<S::State>| {
            it.token == first.token
                && it.candidate == first.candidate
                && it.reading.state == first.reading.state
        };
        self.heads.clear();
        self.heads.push(first.reading.node);
        self.heads.extend(self.waiting.extract_if(.., is_alike).map(|it| it.reading.node));
        // Readings whose scanners differ share nothing, so their number is work too.
        self.graph.spend(self.waiting.len());
        Some(first)
    }

    /// Sets `reading` before its token, and a copy before each further candidate that is to be tried.
    fn wait(&mut self, reading: Reading<S::State>, lexed: Lexed) {
        self.tried.push(reading.node);
        let Ok(mut token) = lexed else { return };
        let mut earlier = Vec::new();
        while token.effect.forks() {
            let graph = RefCell::new(&mut self.graph);
            let is_new = |terminal| terminal != token.terminal && !earlier.contains(&terminal);
            let can_shift =
                |terminal| is_new(terminal) && graph.borrow_mut().can_shift(reading.node, terminal);
            let other = self.source.other_candidate(&reading.state, &can_shift);
            let Some(other) = other.filter(|it| can_shift(it.terminal)) else { break };
            self.waiting.push(Waiting {
                reading: reading.clone(),
                token,
                candidate: earlier.len() as u8,
            });
            earlier.push(token.terminal);
            token = other;
        }
        self.waiting.push(Waiting { reading, token, candidate: earlier.len() as u8 });
    }

    /// Lets each waiting reading take its token, and adds what comes of them to `readings`. If none
    /// is left, the error is at `lexed`.
    fn take_all(&mut self, readings: &mut Readings<S::State>, lexed: Lexed) -> Result<(), DeadEnd> {
        self.graph.repay_work();
        // Most forks end here, with no reduction made in vain. A single reading does make its default
        // reductions, so that it meets the limit on depth where the driver would.
        if self.waiting.len() > 1 {
            let graph = &self.graph;
            self.waiting.retain(|it| {
                graph.tables.is_viable(graph.state(it.reading.node), it.token.terminal)
            });
        }
        while let Some(first) = self.next_group() {
            let token = first.token;
            let taken = if self.graph.is_overworked(first.reading.node) {
                Err(Limit::Work)
            } else {
                let event = Event::Shift(token.terminal, token.span);
                self.take(first, event, |source, state| source.shift(state, token), readings)
            };
            if let Err(limit) = taken {
                self.waiting.clear();
                return Err(DeadEnd { lexed: Ok(token), limit: Some(limit) });
            }
        }
        while readings.len() > 1 && readings.iter().all(|it| it.has_accepted) {
            let loser = if self.graph.wins(readings[1].node, readings[0].node) { 0 } else { 1 };
            readings.remove(loser);
        }
        if readings.is_empty() { Err(DeadEnd { lexed, limit: None }) } else { Ok(()) }
    }

    /// Lets the stacks at `heads` take a token by `event`. `taken` tells the source's state.
    fn take(
        &mut self,
        Waiting { reading, token, candidate }: Waiting<S::State>,
        event: Event,
        taken: impl Fn(&S, &mut S::State),
        readings: &mut Readings<S::State>,
    ) -> Result<(), Limit> {
        let start = self.source.progress(&reading.state).offset;
        self.reduce_all(reading.state, Lookahead { terminal: token.terminal, candidate, start })?;

        let Self { graph, source, observed, .. } = self;
        let first_new = readings.len();
        let count = graph.arena.worklist.ready.len();
        for index in 0..count {
            let Ready { active, target } = graph.arena.worklist.ready[index];
            let is_last = index + 1 == count;
            let mut state = if is_last {
                observed.swap_remove(active.scanner)
            } else {
                observed[active.scanner].clone()
            };
            let Some(target) = target else {
                readings.push(Reading { node: active.node, state, has_accepted: true });
                continue;
            };
            if !graph.has_room(active.node, target) {
                return Err(Limit::Depth);
            }
            taken(source, &mut state);
            let symbol = Symbol {
                below: active.node,
                start,
                derivation: Some(graph.derive(event, candidate)),
            };
            let is_same = |it: &&Reading<S::State>| {
                !it.has_accepted && graph.state(it.node) == target && it.state == state
            };
            if let Some(same) = readings[first_new..].iter().find(is_same) {
                graph.add_edge(same.node, symbol);
            } else {
                readings.push(Reading {
                    node: graph.add_node(target, symbol),
                    state,
                    has_accepted: false,
                });
            }
        }
        Ok(())
    }

    /// Makes the reductions at `heads`, each with its own copy of `state` where an observer changes that.
    fn reduce_all(&mut self, state: S::State, lookahead: Lookahead) -> Result<(), Limit> {
        let Self { graph, source, observed, heads, .. } = self;
        observed.clear();
        observed.push(state);
        let mut observe = |before: usize, production: ProductionId, start: usize| {
            if !source.observes(production) {
                return before;
            }
            let mut state = observed[before].clone();
            source.reduce(&mut state, production, start);
            observed.iter().position(|it| *it == state).unwrap_or_else(|| {
                observed.push(state);
                observed.len() - 1
            })
        };
        graph.reduce_all(heads, lookahead, S::OBSERVES_RULES.then_some::<Observe<'_>>(&mut observe))
    }
}

/// A shortcut for a single stack, as in Elkhound (McPeak and Necula 2004). Recovery tries its repairs
/// in the graph, nearly always on one stack.
impl<S: Source> Recogniser<'_, S> {
    /// The only reading, if it has one stack and no reduction can change its scanner.
    #[inline]
    fn deterministic<'r>(
        &self,
        readings: &'r mut Readings<S::State>,
    ) -> Option<&'r mut Reading<S::State>> {
        let [only] = &mut readings[..] else { return None };
        (!S::OBSERVES_RULES && !only.has_accepted && self.graph.is_single(only.node))
            .then_some(only)
    }

    /// Lets `reading` take `token` by `event`, and says whether it could. A fork, a limit or the end of
    /// the input leaves that open, and the graph as it was.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_deterministically(
        &mut self,
        tables: &ParserTables<'_>,
        reading: &mut Reading<S::State>,
        token: Token,
        event: Event,
    ) -> Option<bool> {
        let graph = &mut self.graph;
        let mark = graph.arena.mark();
        let start = self.source.progress(&reading.state).offset;
        let mut node = reading.node;
        let fits = loop {
            match tables.action_in_any(graph.state(node), token.terminal) {
                _ if token.effect.forks() || graph.is_full(node) => break None,
                Action::Reduce(production) => node = graph.reduce(tables, node, production, start),
                Action::Shift(target) => {
                    let derivation = Some(graph.derive(event, 0));
                    reading.node =
                        graph.add_node(target, Symbol { below: node, start, derivation });
                    return Some(true);
                }
                Action::Error => break Some(false),
                Action::Accept | Action::Conflict(_) => break None,
            }
        };
        graph.arena.rewind(mark);
        fits
    }
}
