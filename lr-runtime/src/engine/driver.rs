//! The LR driver.

use super::Span;
use super::stack::{Probe, Stack, States};
use super::storage::Storage;
use super::tables::ParserTables;
use crate::values::corrupt;
use core::convert::Infallible;

/// What generated code knows of a production as constants, each of which saves a look-up on the
/// way to the next action.
#[derive(Clone, Copy, Debug)]
pub enum KnownReduction {
    /// Nothing.
    Unknown,
    /// Its length and its left side.
    LeftSide(usize, usize),
    /// Its length, and the code of the one state that its left side leads to.
    Target(usize, usize),
}

/// What happens at each shift and reduction.
pub trait Semantics {
    /// What a token carries.
    type Token;
    /// What an action can fail with.
    type Error;

    /// A token is consumed.
    fn shift(&mut self, terminal: usize, token: Self::Token, span: Span)
    -> Result<(), Self::Error>;

    /// A production is recognised. A failure comes with its place.
    fn reduce(&mut self, production: usize) -> Result<(), (Self::Error, Span)>;

    /// As `reduce`, and calls `then` with what is known of the production.
    #[inline(always)]
    fn reduce_then<R>(
        &mut self,
        production: usize,
        then: impl FnOnce(KnownReduction) -> R,
    ) -> Result<R, (Self::Error, Span)> {
        self.reduce(production).map(|()| then(KnownReduction::Unknown))
    }

    /// The state with this code is entered, after a shift or a reduction.
    #[inline(always)]
    fn enter(&mut self, _code: usize) {}
}

/// Does nothing, so that the driver only recognises.
impl Semantics for () {
    type Token = ();
    type Error = Infallible;

    #[inline(always)]
    fn shift(&mut self, _: usize, (): (), _: Span) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, _: usize) -> Result<(), (Infallible, Span)> {
        Ok(())
    }
}

/// Why the driver did not go on to the next token.
#[derive(Debug, PartialEq, Eq)]
pub enum Stop<E> {
    /// The input is a sentence.
    Accepted,
    /// The terminal cannot come here.
    Rejected,
    /// The stack is at its limit.
    TooDeep,
    /// The action of this terminal failed, and the token was not shifted.
    Token(E, usize, Span),
    /// An alternative's action failed.
    Rule(E, Span),
}

/// The tokens that the driver has at hand.
pub trait Supply {
    /// What a token carries.
    type Token;

    /// The terminal of the next token, if there is one.
    fn peek(&self) -> Option<usize>;
    /// Consumes the token that `peek` saw.
    fn consume(&mut self) -> (Self::Token, Span);
}

/// One token: its terminal, what it carries, and its place.
impl<T> Supply for Option<(usize, T, Span)> {
    type Token = T;

    #[inline(always)]
    fn peek(&self) -> Option<usize> {
        self.as_ref().map(|token| token.0)
    }

    #[inline(always)]
    fn consume(&mut self) -> (T, Span) {
        let (_, token, span) = self.take().unwrap_or_else(|| corrupt());
        (token, span)
    }
}

/// Shifts and reduces until `tokens` are used up. `lr_core::pack::parser` explains the codes.
#[inline(always)]
pub fn drive<M: Semantics>(
    tables: &ParserTables<'_>,
    stack: &mut impl States,
    semantics: &mut M,
    tokens: &mut impl Supply<Token = M::Token>,
) -> Result<(), Stop<M::Error>> {
    while let Some(terminal) = tokens.peek() {
        let code = tables.action(stack.top(), terminal);
        let production = if tables.is_shift(code) {
            let (token, span) = tokens.consume();
            semantics
                .shift(terminal, token, span)
                .map_err(|error| Stop::Token(error, terminal, span))?;
            match enter(tables, stack, semantics, code)? {
                Some(fused) => fused,
                None => continue,
            }
        } else {
            match code - tables.states - tables.productions {
                production if production < tables.productions => production,
                error if error == tables.productions => return Err(Stop::Rejected),
                _ => return Err(Stop::Accepted),
            }
        };
        reduce(tables, stack, semantics, production)?;
    }
    Ok(())
}

/// Reduces by `production`, and goes on for as long as the state entered can only reduce.
#[inline(always)]
pub fn reduce<M: Semantics>(
    tables: &ParserTables<'_>,
    stack: &mut impl States,
    semantics: &mut M,
    mut production: usize,
) -> Result<(), Stop<M::Error>> {
    loop {
        let code = semantics.reduce_then(
            production,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |known| {
                stack.pop(match known {
                    KnownReduction::Unknown => tables.lengths.get(production),
                    KnownReduction::LeftSide(length, _) | KnownReduction::Target(length, _) => {
                        length
                    }
                });
                match known {
                    KnownReduction::Unknown => {
                        tables.goto(stack.top(), tables.left_sides.get(production))
                    }
                    KnownReduction::LeftSide(_, left_side) => tables.goto(stack.top(), left_side),
                    KnownReduction::Target(_, code) => code,
                }
            },
        );
        match enter(
            tables,
            stack,
            semantics,
            code.map_err(|(error, span)| Stop::Rule(error, span))?,
        )? {
            Some(next) => production = next,
            None => return Ok(()),
        }
    }
}

/// Pushes the state `code`. If that can only reduce, returns the production.
#[inline(always)]
fn enter<M: Semantics>(
    tables: &ParserTables<'_>,
    stack: &mut impl States,
    semantics: &mut M,
    code: usize,
) -> Result<Option<usize>, Stop<M::Error>> {
    semantics.enter(code);
    if let Some(production) = code.checked_sub(tables.states) {
        stack.pass_through();
        return Ok(Some(production));
    }
    if stack.push(code) { Ok(None) } else { Err(Stop::TooDeep) }
}

/// A parser in the middle of its input.
pub struct Machine<S: Storage> {
    pub(crate) stack: Stack<S>,
}

impl<S: Storage> Machine<S> {
    /// A parser at the start of `entry`, whose stack may hold `limit` symbols.
    #[inline]
    pub fn new(entry: usize, limit: usize) -> Self {
        Self { stack: Stack::new(entry, limit) }
    }

    /// Consumes one token: its terminal, what it carries, and its place.
    #[inline(always)]
    pub fn feed<M: Semantics>(
        &mut self,
        tables: &ParserTables<'_>,
        semantics: &mut M,
        token: (usize, M::Token, Span),
    ) -> Result<(), Stop<M::Error>> {
        drive(tables, &mut self.stack, semantics, &mut Some(token))
    }

    /// Whether `terminal` can come next.
    #[inline]
    pub fn can_shift(&self, tables: &ParserTables<'_>, terminal: usize) -> bool {
        self.stack.probe().can_shift(tables, terminal)
    }

    /// The codes of the states on the stack, bottom first.
    pub fn states(&self) -> &[u32] {
        self.stack.states()
    }
}

/// Stops the driver just before it shifts, if it is set.
struct Brake(bool);

impl Semantics for Brake {
    type Token = ();
    type Error = ();

    fn shift(&mut self, _: usize, (): (), _: Span) -> Result<(), ()> {
        if self.0 { Err(()) } else { Ok(()) }
    }

    fn reduce(&mut self, _: usize) -> Result<(), ((), Span)> {
        Ok(())
    }
}

impl<S: Storage> Probe<'_, S> {
    /// Makes the reductions that `terminal` calls for, and says what would stop it, if anything.
    ///
    /// This is the lookahead correction of Denny and Malloy (2010). Default reductions and merged
    /// states can reduce on a wrong terminal but never shift it, so the answer is exact.
    pub fn obstacle(
        &mut self,
        tables: &ParserTables<'_>,
        terminal: usize,
    ) -> Option<Stop<Infallible>> {
        let mut brake = Brake(true);
        loop {
            match drive(tables, self, &mut brake, &mut Some((terminal, (), Span::default()))) {
                Err(Stop::Rejected) => return Some(Stop::Rejected),
                Err(Stop::TooDeep) => return Some(Stop::TooDeep),
                // On a full stack, only the reductions after the shift tell whether it fits.
                Err(Stop::Token(..)) if !self.has_room() => brake.0 = false,
                _ => return None,
            }
        }
    }

    /// Whether `terminal` can come next, the limit on depth aside.
    #[inline]
    pub fn can_shift(mut self, tables: &ParserTables<'_>, terminal: usize) -> bool {
        self.obstacle(tables, terminal) != Some(Stop::Rejected)
    }
}
