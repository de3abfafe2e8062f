//! The LR driver.

use super::bug::corrupt;
use super::stack::Stack;
use super::storage::Storage;
use super::tables::{Action, ParserTables};
use super::token::{END, Span, Token};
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

/// What an alternative's action failed with, and where.
#[derive(Debug, PartialEq, Eq)]
pub struct Failure<E> {
    /// The action's error.
    pub error: E,
    /// The place of the alternative.
    pub span: Span,
}

/// What happens at each shift and reduction.
pub trait Semantics {
    /// What an action can fail with.
    type Error;

    /// Whether `look_ahead` does anything.
    const LOOKS_AHEAD: bool = false;

    /// Reductions follow before the token that starts here, or before the end of the input.
    #[inline(always)]
    fn look_ahead(&mut self, _start: Option<usize>) {}

    /// A token is consumed.
    fn shift(&mut self, terminal: usize, span: Span) -> Result<(), Self::Error>;

    /// Whether the input is rejected if it comes to a reduction by `production`.
    #[inline(always)]
    fn refuses(&mut self, _production: usize) -> bool {
        false
    }

    /// A production is recognised.
    fn reduce(&mut self, production: usize) -> Result<(), Failure<Self::Error>>;

    /// As `reduce`, and calls `then` with what is known of the production, for the code of the next
    /// state. If it `may_chain` and that state can only reduce, it may do so too and call `then`
    /// again. It returns the last code.
    #[inline(always)]
    fn reduce_then(
        &mut self,
        production: usize,
        _may_chain: bool,
        mut then: impl FnMut(KnownReduction) -> usize,
    ) -> Result<usize, Failure<Self::Error>> {
        self.reduce(production).map(|()| then(KnownReduction::Unknown))
    }

    /// The state with this code is entered, after a shift or a reduction.
    #[inline(always)]
    fn enter(&mut self, _code: usize) {}
}

/// Does nothing, so that the driver only recognises.
impl Semantics for () {
    type Error = Infallible;

    #[inline(always)]
    fn shift(&mut self, _: usize, _: Span) -> Result<(), Infallible> {
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, _: usize) -> Result<(), Failure<Infallible>> {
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
    /// The table has several actions for the terminal.
    Forked,
    /// The action of this terminal failed, and the token was not shifted.
    Token(usize, Failure<E>),
    /// An alternative's action failed.
    Rule(Failure<E>),
}

/// The tokens that the driver has at hand. They may depend on its stack.
pub trait Supply<S: Storage> {
    /// The terminal of the next token, if there is one.
    fn peek(&mut self, stack: &Stack<S>) -> Option<usize>;
    /// Where the token starts that `peek` saw.
    fn start(&self) -> usize;
    /// Consumes the token that `peek` saw, and has `shift` told its place.
    fn consume<T>(&mut self, stack: &Stack<S>, shift: impl FnOnce(Span) -> T) -> T;
    /// Whether `reduced` has to hear of each reduction in a chain, and not just that there was one.
    #[inline(always)]
    fn hears_each_reduction(&self) -> bool {
        false
    }
    /// Hears that the right side of `production` has been popped off `stack`.
    #[inline(always)]
    fn reduced(&mut self, _stack: &Stack<S>, _production: usize) {}
}

/// One token.
impl<S: Storage> Supply<S> for Option<Token> {
    #[inline(always)]
    fn peek(&mut self, _: &Stack<S>) -> Option<usize> {
        self.map(|token| token.terminal)
    }

    #[inline(always)]
    fn start(&self) -> usize {
        self.map_or(0, |token| token.span.start)
    }

    #[inline(always)]
    fn consume<T>(&mut self, _: &Stack<S>, shift: impl FnOnce(Span) -> T) -> T {
        shift(self.take().unwrap_or_else(|| corrupt()).span)
    }
}

/// Shifts and reduces until `tokens` are used up.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn drive<S: Storage, M: Semantics>(
    tables: &ParserTables<'_>,
    stack: &mut Stack<S>,
    semantics: &mut M,
    tokens: &mut impl Supply<S>,
) -> Result<(), Stop<M::Error>> {
    while let Some(terminal) = tokens.peek(stack) {
        let code = 'entered: {
            let production = match tables.decode(tables.action(stack.top(), terminal)) {
                Action::Shift(code) => {
                    let shifted = tokens.consume(
                        stack,
                        #[cfg_attr(not(debug_assertions), inline(always))]
                        |span| {
                            semantics.shift(terminal, span).map_err(|error| Failure { error, span })
                        },
                    );
                    shifted.map_err(|failure| Stop::Token(terminal, failure))?;
                    semantics.enter(code);
                    let Some(fused) = tables.only_reduction(code) else { break 'entered code };
                    stack.pass_through();
                    fused
                }
                Action::Reduce(production) => {
                    if M::LOOKS_AHEAD {
                        semantics.look_ahead((terminal != END).then(|| tokens.start()));
                    }
                    production
                }
                Action::Error => return Err(Stop::Rejected),
                Action::Accept => return Err(Stop::Accepted),
                Action::Fork(_) => return Err(Stop::Forked),
            };
            reduce(tables, stack, semantics, tokens, production)?
        };
        if !stack.push(code) {
            return Err(Stop::TooDeep);
        }
    }
    Ok(())
}

/// Reduces by `production`, and goes on for as long as the state entered can only reduce. Returns
/// the last state, which is still to be pushed.
#[cfg_attr(not(debug_assertions), inline(always))]
fn reduce<S: Storage, M: Semantics>(
    tables: &ParserTables<'_>,
    stack: &mut Stack<S>,
    semantics: &mut M,
    tokens: &mut impl Supply<S>,
    mut production: usize,
) -> Result<usize, Stop<M::Error>> {
    use KnownReduction::{LeftSide, Target, Unknown};
    loop {
        if semantics.refuses(production) {
            return Err(Stop::Rejected);
        }
        let code = semantics.reduce_then(
            production,
            !tokens.hears_each_reduction(),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |known| {
                stack.pop(match known {
                    Unknown => tables.lengths.get(production),
                    LeftSide(length, _) | Target(length, _) => length,
                });
                match known {
                    Unknown => tables.goto(stack.top(), tables.left_sides.get(production)),
                    LeftSide(_, left_side) => tables.goto(stack.top(), left_side),
                    Target(_, code) => code,
                }
            },
        );
        let code = code.map_err(Stop::Rule)?;
        tokens.reduced(stack, production);
        semantics.enter(code);
        let Some(fused) = tables.only_reduction(code) else { return Ok(code) };
        stack.pass_through();
        production = fused;
    }
}

/// Enters the state `code` and no more, for a caller that knows the steps already.
#[cfg(feature = "alloc")]
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn enter<M: Semantics>(
    tables: &ParserTables<'_>,
    stack: &mut Stack<impl Storage>,
    semantics: &mut M,
    code: usize,
) -> Result<(), Stop<M::Error>> {
    semantics.enter(code);
    if tables.only_reduction(code).is_some() {
        stack.pass_through();
    } else if !stack.push(code) {
        return Err(Stop::TooDeep);
    }
    Ok(())
}
