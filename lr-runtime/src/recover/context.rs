//! What a [`Model`](super::Model) knows of the text before a token.
//!
//! The last few terminals say much about the next, but not all. After `a + b` comes `)` in a call,
//! and `then` in a condition. The parser knows which it is: its *goal* is the innermost phrase that
//! still lacks a token.

use crate::generated::auxiliary::Continuation;
use crate::generated::grammar::Generated;
use lr_driver::{StateId, TerminalId};

/// The reductions that are followed to find a goal, and how many symbols they may add to the stack.
const MOST_REDUCTIONS: usize = 32;
const MOST_PUSHES: usize = 8;

#[derive(Clone, Copy)]
pub struct Context {
    /// The last terminals, the latest first. `END` stands for any that are not known.
    pub recent: [TerminalId; 3],
    pub goal: Goal,
}

/// The first shift on a short way to acceptance.
#[derive(Clone, Copy)]
pub struct Goal {
    pub state: StateId,
    pub terminal: TerminalId,
}

impl Context {
    /// That of a `stack`, top first, with nothing known of its tokens.
    pub fn new<G: Generated>(stack: impl Iterator<Item = StateId>) -> Self {
        Self { recent: [TerminalId::END; 3], goal: goal::<G>(stack) }
    }

    /// Moves on over `terminal`, whose shift has left this `stack`.
    #[inline]
    pub fn shift<G: Generated>(
        &mut self,
        terminal: TerminalId,
        stack: impl Iterator<Item = StateId>,
    ) {
        self.recent = [terminal, self.recent[0], self.recent[1]];
        self.goal = goal::<G>(stack);
    }
}

/// The goal of a `stack`, top first. Its terminal is `END` if it has none, or if that is far down.
#[inline]
pub fn goal<G: Generated>(mut stack: impl Iterator<Item = StateId>) -> Goal {
    let tables = G::parser_tables();
    // `states[..=top]` are the states above what is left of `stack`.
    let mut states = [stack.next().unwrap_or_default(); MOST_PUSHES];
    let mut top = 0;
    for _ in 0..MOST_REDUCTIONS {
        let state = states[top];
        let next = match tables.sole_reduction(state) {
            Some(production) => Continuation::Reduce(production),
            None => G::auxiliary_tables().continuation(state),
        };
        let reduction = match next {
            Continuation::Shift(terminal) => return Goal { state, terminal },
            Continuation::Reduce(production) => tables.reduction(production),
        };
        if let Some(deeper) = reduction.length.checked_sub(top + 1) {
            states[0] = stack.nth(deeper).unwrap_or_default();
        }
        top = top.saturating_sub(reduction.length) + 1;
        if top == MOST_PUSHES {
            break;
        }
        states[top] = tables.goto(states[top - 1], reduction.left_side);
    }
    Goal { state: StateId::default(), terminal: TerminalId::END }
}
