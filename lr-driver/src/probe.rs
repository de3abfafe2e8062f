//! Looks ahead: what would a terminal come to, if it were next?
//!
//! ACTION alone cannot tell. With default reductions and merged states, a parser may reduce on a
//! terminal that cannot come. But it never shifts one, so making the reductions gives the exact
//! answer: the *lookahead correction* of Denny and Malloy (2010). They are made on an imagined stack
//! that shares its bottom with the real one, so a probe costs the same at any depth.

use crate::buffer::{Buffer, extended};
use crate::bug::item;
use crate::ids::{StateId, TerminalId};
use crate::stack::StackView;
use crate::tables::{Action, ParserTables};
use core::ops::ControlFlow::{self, Break, Continue};

/// What a terminal comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It is shifted, or it ends a sentence.
    Fits,
    /// It cannot come here.
    Rejected,
    /// The way leads to a conflict.
    Conflict,
    /// The stack would pass its limit.
    Overflow,
}

/// An imagined parser in front of one terminal. Its stack is the shared states, then its `own`, then `top`.
#[derive(Clone)]
pub struct Probe<'a, B> {
    /// The real stack, of which it shares the lowest `shared` states.
    real: StackView<'a>,
    shared: usize,
    own: B,
    top: StateId,
    /// Whether `top` is the real stack's next state too.
    is_top_real: bool,
    /// There is none once it is shifted.
    terminal: Option<TerminalId>,
}

impl<'a, B: Buffer<StateId>> Probe<'a, B> {
    /// A copy of `stack`, with `terminal` next.
    #[inline]
    pub fn new(stack: StackView<'a>, terminal: TerminalId) -> Self {
        Self {
            real: stack,
            shared: stack.depth(),
            own: B::default(),
            top: stack.top,
            is_top_real: true,
            terminal: Some(terminal),
        }
    }

    /// Takes all steps that bear on the outcome. `visit` sees each state that has the terminal ahead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(&mut self, tables: &ParserTables<'_>, mut visit: impl FnMut(StateId)) -> Outcome {
        loop {
            if self.terminal.is_some() {
                visit(self.top);
            }
            // On a full stack, only the sole reductions after a shift tell whether it fits.
            match self.next_action(tables) {
                Action::Shift(_) if self.has_room() => return Outcome::Fits,
                action => {
                    if let Break(outcome) = self.take(tables, action) {
                        return outcome;
                    }
                }
            }
        }
    }

    /// What the driver would do next. Where it would ask for another terminal, this is `Accept`.
    #[inline(always)]
    pub fn next_action(&self, tables: &ParserTables<'_>) -> Action {
        match self.terminal {
            Some(terminal) => tables.action_in_any(self.top, terminal),
            None => tables.sole_reduction(self.top).map_or(Action::Accept, Action::Reduce),
        }
    }

    /// Takes `action` as the driver would.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, tables: &ParserTables<'_>, action: Action) -> ControlFlow<Outcome> {
        let next_state = match action {
            Action::Shift(state) => {
                self.terminal = None;
                state
            }
            Action::Reduce(production) => {
                let reduction = tables.reduction(production);
                self.pop(reduction.length);
                tables.goto(self.top, reduction.left_side)
            }
            Action::Accept => return Break(Outcome::Fits),
            Action::Error => return Break(Outcome::Rejected),
            Action::Conflict(_) => return Break(Outcome::Conflict),
        };
        self.push(tables, next_state)
    }

    /// The state on top.
    #[inline]
    pub fn top(&self) -> StateId {
        self.top
    }

    /// The number of symbols, if all under the top are those of the real stack.
    #[inline]
    pub fn shared_depth(&self) -> Option<usize> {
        self.own.is_empty().then_some(self.shared)
    }

    /// Pops `count` symbols.
    #[inline]
    pub fn pop(&mut self, count: usize) {
        if count > self.own.len() {
            self.shared -= count - self.own.len();
            self.top = self.real.state(self.shared);
            self.is_top_real = true;
            self.own.truncate(0);
        } else if count > 0 {
            let kept = self.own.len() - count;
            self.top = *item(&self.own, kept);
            self.own.truncate(kept);
        }
    }

    /// Pushes a symbol that leads to `state`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, tables: &ParserTables<'_>, state: StateId) -> ControlFlow<Outcome> {
        if tables.sole_reduction(state).is_none() && !self.has_room() {
            return Break(Outcome::Overflow);
        }
        if core::mem::take(&mut self.is_top_real) {
            self.shared += 1;
        } else {
            self.own = extended(core::mem::take(&mut self.own), self.top);
        }
        self.top = state;
        Continue(())
    }

    #[inline]
    fn has_room(&self) -> bool {
        self.shared + self.own.len() < self.real.limit
    }
}
