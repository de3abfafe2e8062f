//! The loop of an LR parser: Algorithm 4.44 in Aho, Lam, Sethi and Ullman, *Compilers* (2006).
//!
//! The stack holds a state for each symbol that has been recognised. ACTION, given the state on top
//! and the next terminal, says what to do. With `sum → sum "+" NUM | NUM`, on `1 + 2`:
//!
//! ```text
//! symbols       lookahead   action
//!               NUM         shift
//! NUM                       reduce sum → NUM
//! sum           "+"         shift
//! sum "+"       NUM         shift
//! sum "+" NUM               reduce sum → sum "+" NUM
//! sum           end         accept
//! ```
//!
//! It departs from the book in three ways:
//!
//! - A state with a *sole reduction* makes it without a lookahead, as the two reductions above are
//!   made. It needs no row in ACTION, and is not stored on the stack.
//! - The client may make several sole reductions in one call, and reports them as one.
//! - A cell of ACTION may hold a conflict. The driver halts there, for its caller to decide.

use crate::buffer::Buffer;
use crate::ids::{ProductionId, StateId, TerminalId};
use crate::stack::Stack;
use crate::tables::{Action, ParserTables, Reduction};

/// Runs the parser until it accepts, or something halts it. It can be run again from there.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn drive<B: Buffer<StateId>, C: Client<B>>(
    tables: &ParserTables<'_>,
    stack: &mut Stack<B>,
    client: &mut C,
) -> Result<(), Halt<C::Stop>> {
    loop {
        let action = match tables.sole_reduction(stack.top()) {
            Some(production) => Action::Reduce(production),
            None => {
                stack.store_top().map_err(|_| Halt::Overflow)?;
                tables.action(stack.top(), client.lookahead(stack).map_err(Halt::Client)?)
            }
        };
        let next_state = match action {
            Action::Shift(state) => {
                client.shift(stack).map_err(Halt::Client)?;
                state
            }
            Action::Reduce(production) => {
                let reduction = client.reduce(stack, production).map_err(Halt::Client)?;
                stack.pop(reduction.length);
                tables.goto(stack.top(), reduction.left_side)
            }
            Action::Accept => return Ok(()),
            Action::Error => return Err(Halt::Rejected),
            Action::Conflict(_) => return Err(Halt::Conflict),
        };
        // The book's push. `store_top` above completes it, unless the state is popped at once.
        stack.enter(next_state);
    }
}

/// Gives the driver its terminals, and is told of its steps. Each call sees the stack as it is
/// before the step.
pub trait Client<B> {
    /// Why the client halts the driver.
    type Stop;

    /// The next terminal. It stays the same until `shift` is called.
    fn lookahead(&mut self, stack: &Stack<B>) -> Result<TerminalId, Self::Stop>;

    /// The lookahead is consumed.
    fn shift(&mut self, stack: &Stack<B>) -> Result<(), Self::Stop>;

    /// The right side of `production` is on top of the stack.
    ///
    /// The answer is [`ParserTables::reduction`] of that production. A client may also deal with
    /// the sole reductions that follow it, and answer with what they come to together.
    fn reduce(
        &mut self,
        stack: &Stack<B>,
        production: ProductionId,
    ) -> Result<Reduction, Self::Stop>;
}

/// Why the driver stopped without accepting.
#[derive(Debug, PartialEq, Eq)]
pub enum Halt<S> {
    /// The lookahead cannot come here.
    Rejected,
    /// ACTION has several actions for the lookahead, and none has been taken.
    Conflict,
    /// The stack is at its limit.
    Overflow,
    /// The client has asked for it.
    Client(S),
}
