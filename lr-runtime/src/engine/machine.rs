//! A parser in the middle of its input.

use super::bug::corrupt;
use super::driver::{Semantics, Stop, Supply, drive};
use super::lookahead::Answers;
use super::phrases::Entry;
use super::source::Source;
use super::stack::{Stack, View};
use super::storage::{Buffer, Storage};
use super::tables::ParserTables;
use super::token::{Span, Token};

/// The stack, and what is kept beside it.
pub struct Machine<S: Storage> {
    pub(crate) stack: Stack<S>,
    pub(crate) notes: Notes<S>,
}

/// Which notes are kept. It is a constant, so that the others cost nothing.
#[derive(Clone, Copy)]
pub struct Keeps {
    /// Where each symbol starts.
    pub starts: bool,
    /// How deep the stack has been popped.
    pub changes: bool,
}

impl Keeps {
    /// No notes.
    pub const NOTHING: Self = Self { starts: false, changes: false };
    /// All of them.
    pub const ALL: Self = Self { starts: true, changes: true };
}

/// What only some grammars, and some ways of parsing, need to know of the stack.
pub struct Notes<S: Storage> {
    /// By depth: where the text of the symbol starts.
    pub starts: S::Buffer<usize>,
    pub answers: Answers<S>,
    /// How many states at the bottom are as they were at the last snapshot.
    pub unchanged: usize,
}

impl<S: Storage> Default for Notes<S> {
    #[inline]
    fn default() -> Self {
        Self { starts: S::Buffer::default(), answers: Answers::default(), unchanged: 0 }
    }
}

impl<S: Storage> Notes<S> {
    /// A symbol that starts at `start` is pushed over `depth` others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pushed(&mut self, keeps: Keeps, depth: usize, start: usize) {
        if keeps.starts {
            match self.starts.get_mut(depth) {
                Some(slot) => *slot = start,
                None => _ = self.starts.try_push(start),
            }
        }
    }

    /// The stack is popped down to `depth` symbols.
    #[inline(always)]
    pub fn popped(&mut self, keeps: Keeps, depth: usize) {
        if keeps.changes {
            self.answers.unchanged = self.answers.unchanged.min(depth + 1);
            self.unchanged = self.unchanged.min(depth + 1);
        }
    }

    /// As `popped`, for a right side of `length` symbols. An empty one starts at `next`.
    #[inline(always)]
    pub fn reduced(&mut self, keeps: Keeps, depth: usize, length: usize, next: usize) {
        self.popped(keeps, depth);
        if length == 0 {
            self.pushed(keeps, depth, next);
        }
    }
}

impl<S: Storage> Machine<S> {
    /// A parser at the start of `entry`, whose stack may hold `limit` symbols.
    #[inline(always)]
    pub fn new(entry: usize, limit: usize) -> Self {
        Self { stack: Stack::new(entry, limit), notes: Notes::default() }
    }

    /// Its stack.
    pub fn view(&self) -> View<'_> {
        self.stack.view()
    }

    /// Its symbols, top first. It has to have kept their starts.
    #[inline(always)]
    pub(crate) fn entries(&self) -> impl DoubleEndedIterator<Item = Entry> {
        let states = self.stack.view().states().iter().skip(1);
        states.zip(self.notes.starts.iter()).map(|(&state, &start)| Entry { state, start }).rev()
    }

    /// Consumes one token, for a parser whose lexer asks it nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn feed<M: Semantics>(
        &mut self,
        tables: &ParserTables<'_>,
        semantics: &mut M,
        token: Token,
    ) -> Result<(), Stop<M::Error>> {
        drive(tables, &mut self.stack, semantics, &mut Some(token))
    }

    /// Consumes the token that `scanned` has, and lets its source hear of each step.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take<R: Source, M: Semantics>(
        &mut self,
        tables: &ParserTables<'_>,
        keeps: Keeps,
        scanned: Scanned<'_, R>,
        semantics: &mut M,
    ) -> Result<(), Stop<M::Error>> {
        let next = scanned.source.progress(scanned.state).offset;
        let mut supply =
            Heard { tables, keeps, notes: &mut self.notes, scanned, next, is_consumed: false };
        drive(tables, &mut self.stack, semantics, &mut supply)
    }
}

/// A token, and the state of its source in front of it.
pub struct Scanned<'a, R: Source> {
    pub source: &'a R,
    pub state: &'a mut R::State,
    pub token: Token,
}

/// Supplies one token, and keeps the notes.
struct Heard<'a, 'b, S: Storage, R: Source> {
    tables: &'a ParserTables<'a>,
    keeps: Keeps,
    notes: &'a mut Notes<S>,
    scanned: Scanned<'b, R>,
    /// Where the token's text starts, or would.
    next: usize,
    is_consumed: bool,
}

impl<S: Storage, R: Source> Supply<S> for Heard<'_, '_, S, R> {
    #[inline(always)]
    fn peek(&mut self, _: &Stack<S>) -> Option<usize> {
        (!self.is_consumed).then_some(self.scanned.token.terminal)
    }

    #[inline(always)]
    fn start(&self) -> usize {
        self.scanned.token.span.start
    }

    #[inline(always)]
    fn consume<T>(&mut self, stack: &Stack<S>, shift: impl FnOnce(Span) -> T) -> T {
        self.is_consumed = true;
        self.notes.pushed(self.keeps, stack.depth(), self.next);
        self.scanned.source.shift(self.scanned.state, self.scanned.token);
        shift(self.scanned.token.span)
    }

    #[inline(always)]
    fn hears_each_reduction(&self) -> bool {
        true
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduced(&mut self, stack: &Stack<S>, production: usize) {
        if self.keeps.starts || self.keeps.changes {
            let length = self.tables.lengths.get(production);
            self.notes.reduced(self.keeps, stack.depth(), length, self.next);
        }
        if R::OBSERVES_RULES {
            let start = *self.notes.starts.get(stack.depth()).unwrap_or_else(|| corrupt());
            self.scanned.source.reduce(self.scanned.state, production, start);
        }
    }
}
