//! Plans for getting past an error, and the means of trying them out.

use super::source::{Cursor, Source};
use crate::engine::driver::{self, Machine, Stop};
use crate::engine::lexer::Match;
use crate::engine::stack::Probe;
use crate::engine::{END, Span};
use crate::grammar::Grammar;
use alloc::vec::Vec;

/// A repair counts as one if this many tokens follow it without error, or the input ends well.
pub const CONFIRMING_TOKENS: usize = 3;

/// What to do, in this order.
#[derive(Default)]
pub struct Plan {
    /// Productions to reduce by, whatever comes next.
    pub reductions: Vec<usize>,
    /// Entries to pop off the stack.
    pub pops: usize,
    /// Tokens to pass over as one stretch.
    pub skips: Vec<Match>,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy)]
pub enum Edit {
    Insert(usize),
    Delete(Match),
    /// Shifts the next token.
    Keep(Match),
}

/// An imagined parser: a stack, and a place in the input.
pub struct Configuration<'a, G: Grammar> {
    pub stack: Probe<'a, G::Storage>,
    pub cursor: Cursor,
}

impl<G: Grammar> Clone for Configuration<'_, G> {
    fn clone(&self) -> Self {
        Self { stack: self.stack.clone(), cursor: self.cursor }
    }
}

/// How far an imagined parser got.
#[derive(Clone, Copy)]
pub struct Progress {
    pub tokens: usize,
    pub accepted: bool,
}

pub struct Planner<'a, G: Grammar, S> {
    /// The parser at the error.
    pub start: Configuration<'a, G>,
    source: &'a mut S,
    /// The driver's steps so far. Budgets count these, never time.
    pub steps: usize,
}

impl<'a, G: Grammar, S: Source<G>> Planner<'a, G, S> {
    pub fn new(machine: &'a Machine<G::Storage>, source: &'a mut S) -> Self {
        Self { start: Configuration { stack: machine.stack.probe(), cursor: 0 }, source, steps: 0 }
    }

    /// The token that `at` sees, and the cursor after it.
    pub fn look(&mut self, at: &Configuration<'a, G>) -> (Match, Cursor) {
        self.source.look(at.cursor, &|terminal| at.stack.clone().can_shift(G::PARSER, terminal))
    }

    /// The cursor for `cursor` once `terminals` are inserted there.
    pub fn past(&mut self, cursor: Cursor, terminals: &[usize]) -> Cursor {
        terminals.iter().fold(cursor, |at, &terminal| self.source.look_past_insertion(at, terminal))
    }

    /// Feeds `terminal` to `stack`, which is of no more use if that fails.
    #[inline(never)]
    pub fn feed(
        &mut self,
        stack: &mut Probe<'a, G::Storage>,
        terminal: usize,
    ) -> Result<(), Stop<core::convert::Infallible>> {
        let depth = stack.depth();
        let result =
            driver::drive(G::PARSER, stack, &mut (), &mut Some((terminal, (), Span::default())));
        self.steps += 1 + depth.saturating_sub(stack.depth()) / 8 + stack.above.len() / 32;
        result
    }

    /// Reduces `stack` by `production`, and says whether there was room.
    pub fn reduce(&mut self, stack: &mut Probe<'a, G::Storage>, production: usize) -> bool {
        self.steps += 1;
        driver::reduce(G::PARSER, stack, &mut (), production).is_ok()
    }

    /// Parses on from `from` for at most `limit` tokens.
    pub fn run(&mut self, from: &Configuration<'a, G>, limit: usize) -> Progress {
        let mut at = from.clone();
        for tokens in 0..limit {
            let (token, next) = self.look(&at);
            let result = if token.is_valid() {
                self.feed(&mut at.stack, token.terminal)
            } else {
                Err(Stop::Rejected)
            };
            if result.is_err() {
                return Progress { tokens, accepted: result == Err(Stop::Accepted) };
            }
            at.cursor = next;
        }
        Progress { tokens: limit, accepted: false }
    }

    /// Whether `tokens` tokens follow `from` without error, or the input ends well before that.
    pub fn goes_on(&mut self, from: &Configuration<'a, G>, tokens: usize) -> bool {
        let progress = self.run(from, tokens);
        progress.accepted || progress.tokens == tokens
    }

    /// Moves `at` over its token without shifting that, unless the input ends there.
    pub fn pass(&mut self, at: &mut Configuration<'a, G>) -> Option<Match> {
        let (token, next) = self.look(at);
        at.cursor = if token.terminal == END { return None } else { next };
        Some(token)
    }
}
