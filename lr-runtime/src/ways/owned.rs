//! `parse_owned`: hands tokens and errors back by value, with positions of any type.
//!
//! It stops exactly where a textbook's table does, as LALRPOP's parsers do: it makes no reduction
//! before it has seen the next token, and none by default. That decides which actions run before a
//! syntax error, and which states an `error` alternative finds on the stack.

use super::owned_sink::{OwnedSink, OwnedStop, OwnedToken, Triple};
use super::pushed::Pushed;
use super::rejection::{Rejection, Skipped, Unexpected};
use crate::error::{ErrorKind, ParseError};
use crate::event::{Event, LocatedEvent};
use crate::generated::grammar::error_terminal;
use crate::grammar::actions::{Actions, Owning};
use crate::grammar::traits::Grammar;
use crate::parse::{Core, Settings, Start, Stop, try_terminal};
use crate::source::{DeadEnd, Limit};
use crate::storage::HeapBuffer;
use crate::token::{Cause, Lexed, LexicalError, Token};
use alloc::vec::Vec;
use core::ops::Range;
use lr_driver::{Action, Outcome, Probe, StateId, TerminalId, corrupt};

/// The error of `parse_owned`, for a lexer whose error is `L`.
pub type Rejected<'input, G, A, L> = Rejection<
    G,
    <A as Owning<'input>>::Position,
    <A as Owning<'input>>::Owned,
    L,
    <A as Owning<'input>>::Failure,
>;

type Triples<'a, 'input, A, L> = &'a mut dyn Iterator<Item = Result<Triple<'input, A>, L>>;

pub struct OwnedParse<'input, G: Grammar, A: Owning<'input>> {
    /// Between two tokens, a state with a sole reduction may wait on top of its stack.
    core: Core<G, Pushed>,
    sink: OwnedSink<'input, G, A>,
    /// The end of the last token.
    after: A::Position,
}

impl<'input, G: Grammar, A> OwnedParse<'input, G, A>
where
    A: Actions<'input, Grammar = G>
        + Owning<
            'input,
            Owned: OwnedToken<G, A::Token>,
            Skipped = Skipped<G, <A as Owning<'input>>::Position, <A as Owning<'input>>::Owned>,
        >,
{
    pub fn new(start: &Start<G>, actions: A) -> Self {
        Self {
            core: Core::new(start, Pushed::default(), 0),
            sink: OwnedSink::new(actions, start.limit),
            after: Default::default(),
        }
    }

    /// Parses `tokens`, and gives the stacks with the value on top.
    pub fn run<L>(
        mut self,
        tokens: Triples<'_, 'input, A, L>,
    ) -> Result<A::Values, Rejected<'input, G, A, L>> {
        let mut next = tokens.next().transpose().map_err(Rejection::Lexer)?;
        loop {
            let token = match self.admit(self.classify(next.as_ref())) {
                Ok(token) => token,
                Err(dead_end) => {
                    self.core.dead_end = Some(dead_end);
                    let error = self.core.error();
                    next = self.recover(
                        Unexpected { token: next, after: self.after.clone(), error },
                        tokens,
                    )?;
                    continue;
                }
            };
            self.look_at(next.as_ref());
            let end = next.as_ref().map(|it| it.2.clone());
            self.core.source = Pushed { token, number: self.core.state };
            self.sink.offer(next);
            match self.core.run(Self::settings(), &mut self.sink) {
                Stop::Accepted => return Ok(self.sink.evaluator.values),
                Stop::Paused | Stop::Sink(OwnedStop::Shifted) => {
                    self.after = end.unwrap_or_else(|| corrupt())
                }
                stop => {
                    let unshifted = self.sink.token.take();
                    return Err(self.rejection(stop, unshifted));
                }
            }
            next = tokens.next().transpose().map_err(Rejection::Lexer)?;
        }
    }

    #[inline(always)]
    fn settings() -> Settings {
        Settings {
            keeps_starts: false,
            stops_at_mistakes: false,
            ..Settings::plain::<G>(G::parser_tables())
        }
    }

    /// `next` as the tables know it, unless no pattern matches it.
    fn classify(&self, next: Option<&Triple<'input, A>>) -> Lexed {
        let Some((start, owned, end)) = next else {
            return Ok(Token::new(TerminalId::END, A::span(&self.after, &self.after)));
        };
        let span = A::span(start, end);
        let terminal =
            owned.terminal(A::classify).ok_or(LexicalError { cause: Cause::NoMatch, span })?;
        Ok(Token::new(terminal, span))
    }

    /// The token, if it fits. An exact run of the core would first make the sole reductions that wait.
    #[inline]
    fn admit(&self, lexed: Lexed) -> Result<Token, DeadEnd> {
        match lexed.map(|token| {
            (token, try_terminal::<G>(&self.core.stack.view(), token.terminal).outcome)
        }) {
            Ok((token, Outcome::Fits)) => Ok(token),
            Ok((_, Outcome::Overflow)) => Err(DeadEnd { lexed, limit: Some(Limit::Depth) }),
            _ => Err(DeadEnd { lexed, limit: None }),
        }
    }

    fn look_at(&mut self, next: Option<&Triple<'input, A>>) {
        if let Some(positions) = A::positions(&mut self.sink.evaluator.values) {
            positions.next = next.map(|(start, _, end)| start.clone()..end.clone());
        }
    }

    #[cold]
    fn rejection<L>(
        &mut self,
        stop: Stop<OwnedStop<G>>,
        token: Option<Triple<'input, A>>,
    ) -> Rejected<'input, G, A, L> {
        let error = match stop {
            Stop::Sink(OwnedStop::Action(error)) => {
                return Rejection::Action(A::failure(&mut self.sink.evaluator.values, error));
            }
            Stop::Sink(OwnedStop::Refused(error)) => error,
            _ => ParseError::at_dead_end(DeadEnd {
                lexed: self.classify(token.as_ref()),
                limit: Some(Limit::Depth),
            }),
        };
        Rejection::Syntax(Unexpected { token, after: self.after.clone(), error })
    }

    fn carry_out(&mut self, event: Event) -> Result<(), Stop<OwnedStop<G>>> {
        self.core.carry_out(Self::settings(), LocatedEvent { event, start: 0 }, &mut self.sink)
    }

    /// Makes the reductions that have `terminal` among their lookaheads, and none by default.
    fn reduce_before(&mut self, terminal: TerminalId) -> Result<(), Stop<OwnedStop<G>>> {
        let tables = G::parser_tables();
        let is_lookahead = |state: StateId| {
            let byte = A::LOOKAHEADS
                .get(state.index() * tables.terminals.div_ceil(8) + terminal.index() / 8);
            byte.is_some_and(|byte| byte >> (terminal.index() % 8) & 1 == 1)
        };
        while let Action::Reduce(production) = tables.action_in_any(self.core.stack.top(), terminal)
            && is_lookahead(self.core.stack.top())
        {
            self.carry_out(Event::Reduce(production))?;
        }
        Ok(())
    }

    /// Reduces what the token of `cause` can follow, and what `error` can. Then it drops tokens until
    /// one fits after an `error` in some state on the stack, and gives that token.
    #[cold]
    fn recover<L>(
        &mut self,
        cause: Unexpected<G, A::Position, A::Owned>,
        tokens: Triples<'_, 'input, A, L>,
    ) -> Result<Option<Triple<'input, A>>, Rejected<'input, G, A, L>> {
        let is_syntax =
            matches!(cause.error.kind(), ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd);
        let Some(found) = self.classify(cause.token.as_ref()).ok().filter(|_| is_syntax) else {
            return Err(Rejection::Syntax(cause));
        };
        let error = error_terminal::<G>().filter(|_| A::RECOVERS);
        self.look_at(cause.token.as_ref());
        for terminal in [found.terminal].into_iter().chain(error) {
            if let Err(stop) = self.reduce_before(terminal) {
                return Err(self.rejection(stop, cause.token));
            }
        }
        let Some(error) = error else { return Err(Rejection::Syntax(cause)) };

        let mut next =
            cause.token.as_ref().map(|(start, it, end)| (start.clone(), A::copy(it), end.clone()));
        let mut dropped = Vec::new();
        // By terminal: whether no state takes it. Otherwise each dropped token would try them all.
        let mut is_hopeless = alloc::vec![false; G::parser_tables().terminals];
        let pops = loop {
            let terminal = match self.classify(next.as_ref()) {
                Ok(token) => token.terminal,
                invalid => {
                    let error = ParseError::unexpected(invalid);
                    return Err(Rejection::Syntax(Unexpected {
                        token: next,
                        after: self.after.clone(),
                        error,
                    }));
                }
            };
            if !is_hopeless[terminal.index()]
                && let Some(pops) = self.pops_to_resume(error, terminal)
            {
                break pops;
            }
            is_hopeless[terminal.index()] = true;
            let Some(token) = next else { return Err(Rejection::Syntax(cause)) };
            self.after = token.2.clone();
            dropped.push(token);
            next = tokens.next().transpose().map_err(Rejection::Lexer)?;
        };

        let place = self.place_of_error(pops, &dropped, next.as_ref());
        let span = place.as_ref().map_or(found.span, |it| A::span(&it.start, &it.end));
        (0..pops)
            .try_for_each(|_| self.carry_out(Event::Pop))
            .map_err(|stop| self.rejection(stop, None))?;
        let values = &mut self.sink.evaluator.values;
        if let Some(positions) = A::positions(values) {
            positions.next = place;
        }
        A::skipped(values, Skipped { cause, tokens: dropped });
        self.carry_out(Event::Insert(error, span)).map_err(|stop| self.rejection(stop, None))?;
        Ok(next)
    }

    /// The fewest symbols to pop so that `error` and then `terminal` fit.
    fn pops_to_resume(&self, error: TerminalId, terminal: TerminalId) -> Option<usize> {
        let tables = G::parser_tables();
        (0..=self.core.stack.depth()).find(|&pops| {
            let mut probe = Probe::<HeapBuffer<StateId>>::new(self.core.stack.view(), terminal);
            probe.pop(pops);
            let after_error = tables.shift_target(probe.top(), error);
            after_error.is_some_and(|state| {
                probe.push(tables, state).is_continue()
                    && probe.finish(tables, drop) == Outcome::Fits
            })
        })
    }

    /// Where an `error` stands: over what is popped and dropped, or else in the gap before `next`.
    fn place_of_error(
        &mut self,
        pops: usize,
        dropped: &[Triple<'input, A>],
        next: Option<&Triple<'input, A>>,
    ) -> Option<Range<A::Position>> {
        let positions = A::positions(&mut self.sink.evaluator.values)?;
        let popped = positions.top(pops);
        let last_end = positions.top(1).first().map(|it| &it.end);
        let start =
            popped.first().map(|it| &it.start).or(dropped.first().map(|it| &it.0)).or(last_end);
        let start = start.cloned().unwrap_or_default();
        let end = dropped
            .last()
            .map(|it| &it.2)
            .or(popped.last().map(|it| &it.end))
            .or(next.map(|it| &it.0));
        Some(start.clone()..end.cloned().unwrap_or(start))
    }
}
