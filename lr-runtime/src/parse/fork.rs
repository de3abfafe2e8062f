//! Decides a fork: reads on under every reading until one is left.
//!
//! An action cannot be undone, so none runs meanwhile. The real stack stays where the fork began, and
//! the [recogniser](crate::glr) works on a graph above it. When a single stack is left, its events go
//! back to the core, which carries them out and lets the driver go on. If the input ends with several
//! readings, or two derive the same text, [`derivations`](crate::glr) says which wins.

use crate::event::{Event, LocatedEvent};
use crate::glr::graph::{Arena, Graph, Mark};
use crate::glr::ids::NodeId;
use crate::glr::readings::{Reading, Readings};
use crate::glr::recogniser::Recogniser;
use crate::source::{DeadEnd, Limit, Source};
use crate::token::{Span, Token};
use alloc::vec::Vec;
use lr_driver::{Buffer, ParserTables, Stack, StackView, StateId, TerminalId, corrupt};

/// Room for the forks of one parse. `T` is the state of its source.
pub struct Fork<T> {
    pub arena: Arena,
    /// The readings of a fork that is waiting for a token. Only a push parser ever has any.
    pub open: Readings<T>,
    /// How much of the arena those need.
    mark: Mark,
    /// The readings that have last come to a dead end, as they stood before it.
    pub failed: Vec<NodeId>,
}

/// The reading that is left of a fork.
pub struct Winner<T> {
    /// Its events, from the real stack on.
    pub events: Vec<LocatedEvent>,
    /// Its place in the source.
    pub state: T,
    pub has_accepted: bool,
}

impl<T: Clone> Fork<T> {
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Goes on with the open fork, or begins one at `state` with the `token` that the driver could not
    /// take. There is no winner yet if the source runs out of tokens. At a dead end, an open fork stays
    /// as it was.
    pub fn decide<S: Source<State = T>>(
        &mut self,
        (tables, stack, starts): (&ParserTables<'_>, StackView<'_>, &[usize]),
        source: &mut S,
        state: &T,
        token: Option<Token>,
    ) -> Result<Option<Winner<T>>, DeadEnd> {
        self.arena.rewind(self.mark);
        let mut recogniser =
            Recogniser::new(Graph::new(tables, stack, starts, &mut self.arena), source);
        let mut readings = self.open.clone();
        let mut shifted = match token {
            Some(token) => {
                readings = Readings::new(recogniser.graph.base(), state.clone());
                recogniser.shift_lexed(&mut readings, Ok(token))
            }
            None => recogniser.shift(&mut readings),
        };
        while shifted.is_ok() && !recogniser.is_settled(&readings) {
            if !recogniser.source.has_token(&readings[0].state) {
                self.mark = self.arena.mark();
                self.open = readings;
                return Ok(None);
            }
            shifted = recogniser.shift(&mut readings);
        }
        if let Err(dead_end) = shifted {
            self.failed = recogniser.tried;
            return Err(dead_end);
        }
        let Reading { node, state, has_accepted } = readings.remove(0);
        Ok(Some(Winner { events: recogniser.graph.events(node), state, has_accepted }))
    }

    /// The winner has been taken.
    pub fn close(&mut self) {
        self.open = Readings::default();
        self.mark = Mark::default();
    }
}

impl<T> Default for Fork<T> {
    fn default() -> Self {
        Self {
            arena: Arena::default(),
            open: Readings::default(),
            mark: Mark::default(),
            failed: Vec::new(),
        }
    }
}

/// The place at which the `events` of a winner would overflow `stack`, if they would.
///
/// The recogniser cannot always tell. Readings that share a node may differ in depth, and under
/// `a → b a "c"` with an empty `b`, the depth depends on how many `"c"` are still to come.
pub fn overflow<B: Buffer<StateId> + Clone>(
    tables: &ParserTables<'_>,
    stack: &Stack<B>,
    events: &[LocatedEvent],
) -> Option<DeadEnd> {
    if stack.depth() + events.len() <= stack.view().limit {
        return None;
    }
    let mut stack = stack.clone();
    let failing = events.iter().position(|it| {
        let state = match it.event {
            Event::Shift(terminal, _) | Event::Insert(terminal, _) => {
                tables.shift_target(stack.top(), terminal).unwrap_or_else(|| corrupt())
            }
            Event::Reduce(production) => {
                let reduction = tables.reduction(production);
                stack.pop(reduction.length);
                tables.goto(stack.top(), reduction.left_side)
            }
            _ => corrupt(),
        };
        stack.push(tables, state).is_err()
    })?;
    let next_token = events[failing..].iter().find_map(|it| match it.event {
        Event::Shift(terminal, span) => Some(Token::new(terminal, span)),
        _ => None,
    });
    let token =
        next_token.unwrap_or(Token::new(TerminalId::END, Span::empty(events[failing].start)));
    Some(DeadEnd { lexed: Ok(token), limit: Some(Limit::Depth) })
}
