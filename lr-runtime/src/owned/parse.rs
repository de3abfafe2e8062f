//! The loop of `parse_owned`.
//!
//! It makes no default reduction, so it stops exactly where a textbook's table does. That decides
//! which actions run before a syntax error, and which states an `error` alternative finds on the stack.

use super::rejection::{Rejection, Skipped, Unexpected};
use crate::engine::bug::corrupt;
use crate::engine::driver::{Semantics, Stop};
use crate::engine::stack::Stack;
use crate::engine::tables::Action;
use crate::engine::token::{Cause, END, Fault, Token};
use crate::error::{ErrorKind, ParseError};
use crate::grammar::actions::{Actions, Evaluator, Owning};
use crate::grammar::input::Input;
use crate::grammar::lexeme::Lexeme;
use crate::grammar::mistakes::Mistakes;
use crate::grammar::traits::Grammar;
use crate::parse::check::admit;
use crate::parse::parser::Parser;
use crate::recover::symbol_stack::SymbolStack;
use alloc::vec::Vec;
use core::ops::Range;

/// A token of `parse_owned`, which gives its action a `T`.
pub trait OwnedToken<G: Grammar, T> {
    /// Its terminal, if the grammar knows it.
    fn terminal(&self, classify: impl Fn(&T) -> Option<usize>) -> Option<usize>;
    /// What its action takes.
    fn payload(self) -> T;
}

impl<G: Grammar, T> OwnedToken<G, T> for T {
    #[inline]
    fn terminal(&self, classify: impl Fn(&T) -> Option<usize>) -> Option<usize> {
        classify(self)
    }

    #[inline]
    fn payload(self) -> T {
        self
    }
}

impl<'input, G: Grammar, I: Input + ?Sized> OwnedToken<G, &'input I> for Lexeme<'input, I> {
    #[inline]
    fn terminal(&self, _: impl Fn(&&'input I) -> Option<usize>) -> Option<usize> {
        G::index_of(Lexeme::terminal(self))
    }

    #[inline]
    fn payload(self) -> &'input I {
        self.text()
    }
}

type Triple<'input, A> = (
    <A as Owning<'input>>::Position,
    <A as Owning<'input>>::Owned,
    <A as Owning<'input>>::Position,
);
type Rejected<'input, G, A, L> = Rejection<
    G,
    <A as Owning<'input>>::Position,
    <A as Owning<'input>>::Owned,
    L,
    <A as Owning<'input>>::Failure,
>;

impl<'input, G: Grammar, T, A> Parser<'input, G, T, A>
where
    A: Actions<'input, Grammar = G>
        + Owning<
            'input,
            Owned: OwnedToken<G, A::Token>,
            Skipped = Skipped<G, <A as Owning<'input>>::Position, <A as Owning<'input>>::Owned>,
        >,
{
    /// Parses tokens that come between their start and their end, and hands back by value whatever
    /// stops it.
    ///
    /// A token is a [`Lexeme`], or under `extern` your own. A position is a `usize`, or the grammar's
    /// `type Position`. Under `#[recovery(owned)]` it takes `error` alternatives. A grammar with
    /// forks is a compile error.
    ///
    /// # Errors
    ///
    /// The first token that does not fit, error of the stream, or action that fails.
    pub fn parse_owned<L>(
        self,
        tokens: impl IntoIterator<Item = Result<Triple<'input, A>, L>>,
    ) -> Result<T, Rejected<'input, G, A, L>> {
        const { assert!(!G::HAS_FORKS, "`parse_owned` cannot follow forks; call `parse_tokens`") };
        let mut parse = Parse::<G, A> {
            stack: Stack::new(self.start.entry, self.start.limit),
            evaluator: Evaluator::new(self.actions),
            mistakes: Mistakes::new(),
            symbols: SymbolStack::default(),
            after: Default::default(),
        };
        parse.run(&mut tokens.into_iter().fuse())?;
        Ok((self.result)(&mut parse.evaluator.values))
    }
}

struct Parse<'input, G: Grammar, A: Owning<'input>> {
    /// A state that can only reduce waits on top of it, like any other.
    stack: Stack<G::Storage>,
    evaluator: Evaluator<'input, A>,
    mistakes: Mistakes<G>,
    /// Kept only if `error` alternatives are taken.
    symbols: SymbolStack,
    /// The end of the last token.
    after: A::Position,
}

impl<'input, G: Grammar, A> Parse<'input, G, A>
where
    A: Actions<'input, Grammar = G>
        + Owning<
            'input,
            Owned: OwnedToken<G, A::Token>,
            Skipped = Skipped<G, <A as Owning<'input>>::Position, <A as Owning<'input>>::Owned>,
        >,
{
    fn run<L>(
        &mut self,
        tokens: &mut dyn Iterator<Item = Result<Triple<'input, A>, L>>,
    ) -> Result<(), Rejected<'input, G, A, L>> {
        let mut next = tokens.next().transpose().map_err(Rejection::Lexer)?;
        loop {
            let token = match self.admit(next.as_ref()) {
                Ok(token) => token,
                Err(error) => {
                    let cause = Unexpected { token: next, after: self.after.clone(), error };
                    next = self.recover(cause, tokens)?;
                    continue;
                }
            };
            self.look_at(next.as_ref());
            let code = match self.reduce_before(token.terminal, true) {
                Ok(code) => code,
                Err(Stop::Accepted) => return Ok(()),
                Err(stop) => return Err(self.rejection(stop, token, next)),
            };
            let Some((_, owned, end)) = next else { corrupt() };
            let (Evaluator { actions, values }, payload) =
                (&mut self.evaluator, || owned.payload());
            let shifted = actions.shift(values, token.terminal, payload, token.span);
            shifted.map_err(|error| Rejection::Action(A::failure(values, error)))?;
            self.after = end;
            self.push(token, code).map_err(|stop| self.rejection(stop, token, None))?;
            next = tokens.next().transpose().map_err(Rejection::Lexer)?;
        }
    }

    /// `next` as the tables know it, unless no pattern matches it.
    fn token(&self, next: Option<&Triple<'input, A>>) -> Result<Token, Fault> {
        let Some((start, owned, end)) = next else {
            return Ok(Token::new(END, A::span(&self.after, &self.after)));
        };
        let span = A::span(start, end);
        owned
            .terminal(A::classify)
            .map(|it| Token::new(it, span))
            .ok_or(Fault { cause: Cause::NoMatch, span })
    }

    #[inline]
    fn admit(&self, next: Option<&Triple<'input, A>>) -> Result<Token, ParseError<G>> {
        match self.token(next) {
            Ok(token) if self.shift_of(self.stack.top(), token.terminal).is_some() => Ok(token),
            lexed => admit(self.stack.view(), lexed),
        }
    }

    fn shift_of(&self, code: usize, terminal: usize) -> Option<usize> {
        G::parser_tables()
            .only_reduction(code)
            .is_none()
            .then(|| G::parser_tables().shift(code, terminal))?
    }

    fn reduces_on(code: usize, terminal: usize) -> bool {
        let byte =
            A::LOOKAHEADS.get(code * G::parser_tables().terminals.div_ceil(8) + terminal / 8);
        byte.is_some_and(|byte| byte >> (terminal % 8) & 1 == 1)
    }

    fn look_at(&mut self, next: Option<&Triple<'input, A>>) {
        if let Some(positions) = A::positions(&mut self.evaluator.values) {
            positions.next = next.map(|(start, _, end)| start.clone()..end.clone());
        }
    }

    /// Makes the reductions that `terminal` calls for, and gives the state that it then leads to.
    /// One that `fits` needs no check that a reduction is more than a default.
    fn reduce_before(&mut self, terminal: usize, fits: bool) -> Result<usize, Stop<G::Error>> {
        loop {
            let top = self.stack.top();
            let action = match G::parser_tables().only_reduction(top) {
                Some(production) => Action::Reduce(production),
                None => G::parser_tables().decode(G::parser_tables().action(top, terminal)),
            };
            let production = match action {
                Action::Shift(code) => return Ok(code),
                Action::Reduce(production) if fits || Self::reduces_on(top, terminal) => production,
                Action::Accept => return Err(Stop::Accepted),
                _ => return Err(Stop::Rejected),
            };
            let evaluation = &mut self.evaluator.over(|_| corrupt());
            let semantics = &mut self.mistakes.over(evaluation);
            if semantics.refuses(production) {
                return Err(Stop::Rejected);
            }
            semantics.reduce(production).map_err(Stop::Rule)?;
            if A::RECOVERS {
                self.symbols.reduce::<G>(production);
            }
            self.stack.pop(G::parser_tables().lengths.get(production));
            let code = G::parser_tables()
                .goto(self.stack.top(), G::parser_tables().left_sides.get(production));
            self.stack.push(code).then_some(()).ok_or(Stop::TooDeep)?;
        }
    }

    fn push(&mut self, token: Token, code: usize) -> Result<(), Stop<G::Error>> {
        self.mistakes.shift(token.span);
        if A::RECOVERS {
            self.symbols.shift(token.terminal);
        }
        self.stack.push(code).then_some(()).ok_or(Stop::TooDeep)
    }

    #[cold]
    fn rejection<L>(
        &mut self,
        stop: Stop<G::Error>,
        token: Token,
        next: Option<Triple<'input, A>>,
    ) -> Rejected<'input, G, A, L> {
        let error = match (stop, self.mistakes.made) {
            (Stop::Rule(failure), _) => {
                return Rejection::Action(A::failure(&mut self.evaluator.values, failure.error));
            }
            (_, Some(made)) => ParseError::mistaken(made),
            (stop, None) => ParseError::stopped(stop, Ok(token)),
        };
        Rejection::Syntax(Unexpected { token: next, after: self.after.clone(), error })
    }

    /// Reduces what the token of `cause` can follow, and what `error` can. Then it drops tokens until one fits after an `error` in some
    /// state on the stack, the topmost if several do, and gives that token.
    #[cold]
    fn recover<L>(
        &mut self,
        cause: Unexpected<G, A::Position, A::Owned>,
        tokens: &mut dyn Iterator<Item = Result<Triple<'input, A>, L>>,
    ) -> Result<Option<Triple<'input, A>>, Rejected<'input, G, A, L>> {
        let is_syntax =
            matches!(cause.error.kind(), ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd);
        let Some(found) = self.token(cause.token.as_ref()).ok().filter(|_| is_syntax) else {
            return Err(Rejection::Syntax(cause));
        };
        let error = G::parser_tables().error.filter(|_| A::RECOVERS);
        self.look_at(cause.token.as_ref());
        for terminal in [found.terminal].into_iter().chain(error) {
            match self.reduce_before(terminal, false) {
                Err(stop) if !matches!(stop, Stop::Rejected) || self.mistakes.made.is_some() => {
                    return Err(self.rejection(stop, found, cause.token));
                }
                _ => {}
            }
        }
        let Some(error) = error else { return Err(Rejection::Syntax(cause)) };
        let mut next =
            cause.token.as_ref().map(|(start, it, end)| (start.clone(), A::copy(it), end.clone()));
        let at_error = Token::new(error, found.span);
        // By terminal: whether no state takes it. Otherwise each dropped token would try them all.
        let (mut dropped, mut is_hopeless) =
            (Vec::new(), alloc::vec![false; G::parser_tables().terminals]);
        let (pops, code) = loop {
            let terminal = match self.token(next.as_ref()) {
                Ok(token) => token.terminal,
                Err(fault) => {
                    let (after, error) = (self.after.clone(), ParseError::refusing(Err(fault)));
                    return Err(Rejection::Syntax(Unexpected { token: next, after, error }));
                }
            };
            match (!is_hopeless[terminal]).then(|| self.resumption(error, terminal)).flatten() {
                Some(found) => break found,
                None => is_hopeless[terminal] = true,
            }
            let Some(token) = next else { return Err(Rejection::Syntax(cause)) };
            self.after = token.2.clone();
            dropped.push(token);
            next = tokens.next().transpose().map_err(Rejection::Lexer)?;
        };
        let place = self.place(pops, &dropped, next.as_ref());
        let Evaluator { actions, values } = &mut self.evaluator;
        for _ in 0..pops {
            self.symbols.discard().for_each(|it| A::discard(values, it));
            self.mistakes.pop();
        }
        self.stack.pop(pops);
        let span = place.as_ref().map_or(at_error.span, |it| A::span(&it.start, &it.end));
        A::positions(values).into_iter().for_each(|it| it.next = place.clone());
        A::skipped(values, Skipped { cause, tokens: dropped });
        actions.insert(values, error, span);
        self.push(Token { span, ..at_error }, code)
            .map_err(|stop| self.rejection(stop, at_error, None))?;
        Ok(next)
    }

    /// How many symbols to pop so that `error` and then `terminal` fit, and the state after `error`.
    fn resumption(&self, error: usize, terminal: usize) -> Option<(usize, usize)> {
        self.stack.view().states().iter().rev().enumerate().find_map(|(pops, &state)| {
            let (code, mut probe) = (self.shift_of(state as usize, error)?, self.stack.probe());
            probe.pop(pops);
            if !probe.has_room() {
                return None;
            }
            probe.push(code);
            probe.obstacle(G::parser_tables(), terminal).is_none().then_some((pops, code))
        })
    }

    /// Where an `error` stands: over what is popped and dropped, or else in the gap before `next`.
    fn place(
        &mut self,
        pops: usize,
        dropped: &[Triple<'input, A>],
        next: Option<&Triple<'input, A>>,
    ) -> Option<Range<A::Position>> {
        let positions = A::positions(&mut self.evaluator.values)?;
        let (popped, last_end) = (positions.top(pops), positions.top(1).first().map(|it| &it.end));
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
