//! Moves a set of readings over the tokens of a source.
//!
//! Each reading has a place of its own in the source, since contextual tokens and scanners may cut
//! the same text differently for each. Those that are furthest behind move first.

use super::graph::{Derivation, Edge, Graph, Move, NodeId, WORK_PER_TOKEN};
pub use super::level::Limit;
use super::level::{Lookahead, Observe};
use super::readings::{Reading, Readings};
use crate::engine::bug::corrupt;
use crate::engine::source::{Progress, Source};
use crate::engine::tables::{Action, ParserTables};
use crate::engine::token::{Lexed, Span, Token};
use alloc::vec::Vec;
use core::cell::RefCell;

/// Why no reading is left.
#[derive(Clone, Copy)]
pub struct DeadEnd {
    /// What the last ones met.
    pub lexed: Lexed,
    /// The limit, if that is what stopped them.
    pub limit: Option<Limit>,
}

/// A reading in front of a token.
struct Facing<T> {
    reading: Reading<T>,
    token: Token,
    candidate: u8,
}

/// A graph, and a source to feed it from.
pub struct Recogniser<'a, R: Source> {
    /// The stacks of all readings.
    pub graph: Graph<'a>,
    /// The tokens.
    pub source: &'a mut R,
    /// The readings that last tried to move, as they stood before.
    pub tried: Vec<NodeId>,
    facing: Vec<Facing<R::State>>,
    heads: Vec<NodeId>,
    states: Vec<R::State>,
}

impl<'a, R: Source> Recogniser<'a, R> {
    /// A recogniser without readings.
    pub fn new(graph: Graph<'a>, source: &'a mut R) -> Self {
        let (tried, facing, heads, states) = Default::default();
        Self { graph, source, tried, facing, heads, states }
    }

    /// Whether one stack is all that is left of `readings`.
    pub fn is_settled(&self, readings: &[Reading<R::State>]) -> bool {
        matches!(readings, [only] if self.graph.is_single(only.node))
    }

    /// Reads on from the real stack, before which `lexed` has been scanned, until one reading is left.
    pub fn settle(&mut self, state: R::State, lexed: Lexed) -> Result<Reading<R::State>, DeadEnd> {
        let mut readings = Readings::new(self.graph.base(), state);
        let reading = readings.remove(0);
        self.tried = alloc::vec![reading.node];
        self.face(reading, lexed);
        self.take_all(&mut readings, lexed)?;
        while !self.is_settled(&readings) {
            self.shift(&mut readings)?;
        }
        Ok(readings.remove(0))
    }

    /// What comes next for `reading`, which moves up to it.
    #[inline]
    pub fn scan(&mut self, reading: &mut Reading<R::State>) -> Lexed {
        self.graph.arena.steps += 1;
        let (graph, node) = (RefCell::new(&mut self.graph), reading.node);
        self.source.scan(&mut reading.state, &|it| graph.borrow_mut().takes(&[node], it, drop))
    }

    /// How far the readings that are furthest behind have come.
    pub fn progress(&self, readings: &[Reading<R::State>]) -> Option<Progress> {
        let under_way = readings.iter().filter(|it| !it.has_accepted);
        under_way.map(|it| self.source.progress(&it.state)).min()
    }

    /// Moves the readings that are furthest behind over their next token.
    pub fn shift(&mut self, readings: &mut Readings<R::State>) -> Result<(), DeadEnd> {
        self.shift_by(self.graph.tables, readings)
    }

    /// As `shift`. `tables` are the graph's, which are quicker to read as constants.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn shift_by(
        &mut self,
        tables: &ParserTables<'_>,
        readings: &mut Readings<R::State>,
    ) -> Result<(), DeadEnd> {
        self.tried.clear();
        if let Some(only) = self.lone(readings) {
            let lexed = self.scan(only);
            self.tried.push(only.node);
            if let Ok(token) = lexed
                && let Some(fits) =
                    self.take_alone(tables, only, token, Move::Shift(token.terminal, token.span))
            {
                if !fits {
                    *readings = Readings::default();
                    return Err(DeadEnd { lexed, limit: None });
                }
                self.graph.arena.debt = self.graph.arena.debt.saturating_sub(WORK_PER_TOKEN);
                self.source.shift(&mut only.state, token);
                return Ok(());
            }
            self.face(readings.remove(0), lexed);
            return self.take_all(readings, lexed);
        }
        self.shift_all(readings)
    }

    fn shift_all(&mut self, readings: &mut Readings<R::State>) -> Result<(), DeadEnd> {
        let (least, mut met, mut index) = (self.progress(readings), None, 0);
        while let Some(reading) = readings.get(index) {
            if reading.has_accepted || Some(self.source.progress(&reading.state)) != least {
                index += 1;
                continue;
            }
            let mut reading = readings.remove(index);
            let lexed = self.scan(&mut reading);
            self.tried.push(reading.node);
            met = met.or(Some(lexed));
            self.face(reading, lexed);
        }
        let met = met.unwrap_or_else(|| corrupt());
        self.take_all(readings, met)
    }

    /// The only reading, if it has one stack and no reduction can change its scanner.
    #[inline]
    fn lone<'r>(&self, readings: &'r mut Readings<R::State>) -> Option<&'r mut Reading<R::State>> {
        let [only] = &mut readings[..] else { return None };
        (!R::OBSERVES_RULES && !only.has_accepted && self.graph.is_single(only.node))
            .then_some(only)
    }

    /// Lets the one stack of `reading` take `token` as the driver would, by the move `last`, and
    /// says whether it could. A fork, a limit or the end of the input leaves that open.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_alone(
        &mut self,
        tables: &ParserTables<'_>,
        reading: &mut Reading<R::State>,
        token: Token,
        last: Move,
    ) -> Option<bool> {
        let (graph, mut node) = (&mut self.graph, reading.node);
        let (mark, start) = (graph.arena.mark(), self.source.progress(&reading.state).offset);
        let outcome = loop {
            let state = graph.state(node);
            let action = match tables.only_reduction(state) {
                Some(production) => Action::Reduce(production),
                None => tables.decode(tables.action(state, token.terminal)),
            };
            match action {
                _ if token.forks || graph.depth(node) >= graph.limit => break None,
                Action::Reduce(production) => node = graph.reduce(tables, node, production, start),
                Action::Shift(target) => {
                    let derivation =
                        graph.derive(Derivation { last, candidate: 0, children: 0, next: None });
                    let edge = Edge { above: node, below: node, next: None, start, derivation };
                    reading.node = graph.add_node(target, edge);
                    return Some(true);
                }
                Action::Error => break Some(false),
                Action::Accept | Action::Fork(_) => break None,
            }
        };
        graph.arena.rewind(mark);
        outcome
    }

    /// Lets `readings` take `terminal`, which is not in the input, at the `place` that each gives
    /// it. Those that cannot are dropped. `inserted` tells the source's state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn insert(
        &mut self,
        tables: &ParserTables<'_>,
        readings: &mut Readings<R::State>,
        terminal: usize,
        place: impl Fn(&R, &R::State) -> Span,
        inserted: impl Fn(&R, &mut R::State),
    ) -> Result<(), Limit> {
        if let Some(only) = self.lone(readings) {
            let span = place(self.source, &only.state);
            self.graph.arena.steps += 1;
            if let Some(fits) = self.take_alone(
                tables,
                only,
                Token::new(terminal, span),
                Move::Insert(terminal, span),
            ) {
                match fits {
                    true => inserted(self.source, &mut only.state),
                    false => *readings = Readings::default(),
                }
                return Ok(());
            }
        }
        let mut outcome = Ok(());
        for _ in 0..readings.len() {
            let reading = readings.remove(0);
            if !reading.has_accepted {
                let token = Token::new(terminal, place(self.source, &reading.state));
                self.heads.clear();
                self.heads.push(reading.node);
                let (facing, made) =
                    (Facing { reading, token, candidate: 0 }, Move::Insert(terminal, token.span));
                outcome = outcome.and(self.take(facing, made, &inserted, readings));
            }
        }
        outcome
    }

    /// Sets `reading` before its token, and a copy before each further candidate that is to be tried.
    fn face(&mut self, reading: Reading<R::State>, lexed: Lexed) {
        let Ok(mut token) = lexed else { return };
        let mut refused = Vec::new();
        while token.forks {
            refused.push(token.terminal);
            let graph = RefCell::new(&mut self.graph);
            let can_shift =
                |it| !refused.contains(&it) && graph.borrow_mut().takes(&[reading.node], it, drop);
            let next = self.source.rescan(&reading.state, &can_shift);
            let Some(next) = next.filter(|it| can_shift(it.terminal)) else {
                refused.pop();
                break;
            };
            let candidate = refused.len() as u8 - 1;
            self.facing.push(Facing { reading: reading.clone(), token, candidate });
            token = next;
        }
        self.facing.push(Facing { reading, token, candidate: refused.len() as u8 });
    }

    /// Lets each reading take the token that it faces. Those that agree in all else go together.
    fn take_all(&mut self, readings: &mut Readings<R::State>, met: Lexed) -> Result<(), DeadEnd> {
        self.graph.arena.debt = self.graph.arena.debt.saturating_sub(WORK_PER_TOKEN);
        while !self.facing.is_empty() {
            let first = self.facing.remove(0);
            self.heads.clear();
            self.heads.push(first.reading.node);
            self.facing.retain(|it| {
                let is_alike = (it.token, it.candidate) == (first.token, first.candidate)
                    && it.reading.state == first.reading.state;
                self.heads.extend(is_alike.then_some(it.reading.node));
                !is_alike
            });
            let token = first.token;
            let made = Move::Shift(token.terminal, token.span);
            // Readings whose scanners differ share nothing, so their number is work too.
            let taken = match self.graph.spend(self.facing.len(), first.reading.node) {
                true => self.take(first, made, |it, state| it.shift(state, token), readings),
                false => Err(Limit::Work),
            };
            if let Err(limit) = taken {
                self.facing.clear();
                return Err(DeadEnd { lexed: Ok(token), limit: Some(limit) });
            }
        }
        while readings.len() > 1 && readings.iter().all(|it| it.has_accepted) {
            let loser = usize::from(!self.graph.wins(readings[1].node, readings[0].node));
            readings.remove(loser);
        }
        if readings.is_empty() { Err(DeadEnd { lexed: met, limit: None }) } else { Ok(()) }
    }

    /// Lets the stacks at `heads` take a token by the move `made`.
    fn take(
        &mut self,
        Facing { reading, token, candidate }: Facing<R::State>,
        made: Move,
        taken: impl Fn(&R, &mut R::State),
        readings: &mut Readings<R::State>,
    ) -> Result<(), Limit> {
        let Self { graph, source, states, heads, .. } = self;
        let start = source.progress(&reading.state).offset;
        states.clear();
        states.push(reading.state);
        let mut observe = |before: usize, production: usize, start: usize| {
            if !source.observes(production) {
                return before;
            }
            let mut state = states[before].clone();
            source.reduce(&mut state, production, start);
            states.iter().position(|it| *it == state).unwrap_or_else(|| {
                states.push(state);
                states.len() - 1
            })
        };
        let observe = R::OBSERVES_RULES.then_some::<Observe<'_>>(&mut observe);
        graph.reduce_all(
            heads,
            Lookahead { terminal: token.terminal, candidate, start },
            observe,
        )?;

        let (first, count) = (readings.len(), graph.arena.scratch.ready.len());
        for index in 0..count {
            let (active, target) = graph.arena.scratch.ready[index];
            let mut state = match index + 1 == count {
                true => states.swap_remove(active.scanner),
                false => states[active.scanner].clone(),
            };
            let Some(target) = target else {
                readings.push(Reading { node: active.node, state, has_accepted: true });
                continue;
            };
            if !graph.has_room(active.node, target) {
                return Err(Limit::Depth);
            }
            taken(source, &mut state);
            let derivation =
                graph.derive(Derivation { last: made, candidate, children: 0, next: None });
            let edge =
                Edge { above: active.node, below: active.node, next: None, start, derivation };
            let is_same = |it: &&Reading<R::State>| {
                !it.has_accepted && graph.state(it.node) == target && it.state == state
            };
            match readings[first..].iter().find(is_same) {
                Some(same) => _ = graph.add_edge(Edge { above: same.node, ..edge }),
                None => readings.push(Reading {
                    node: graph.add_node(target, edge),
                    state,
                    has_accepted: false,
                }),
            }
        }
        Ok(())
    }
}
