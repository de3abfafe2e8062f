//! Remembers whether a terminal can be shifted, where finding out takes many reductions.
//!
//! The lexer asks about each soft keyword. In a right-recursive list, a probe would reduce the whole
//! list each time, only to find that the word is a name, and parsing would take quadratic time.
//!
//! A probe that has popped into the real stack has forgotten where it began: its outcome depends only
//! on the terminal, its top state and the stack under that. So it leaves its outcome at every
//! sixteenth depth, and a later probe that comes there stops. An outcome holds until the parser pops
//! the stack under it.

use crate::storage::Storage;
use core::ops::ControlFlow;
use lr_driver::{Action, Buffer, Outcome, ParserTables, Probe, StackView, StateId, TerminalId};

/// An outcome is remembered once for this many symbols that the reductions go through.
const STRIDE: usize = 16;

/// What came of `terminal` with `top` over the lowest `depth` states of the real stack.
#[derive(Clone, Copy, Default)]
struct Known {
    depth: usize,
    top: StateId,
    terminal: TerminalId,
    /// There is none until the probe has ended.
    outcome: Option<Outcome>,
}

pub struct ShiftCache<S: Storage> {
    /// Ascending by depth.
    known: S::Cache<Known>,
    /// How many states at the bottom of the stack are as they were at the last question.
    unchanged: usize,
}

impl<S: Storage> Default for ShiftCache<S> {
    #[inline]
    fn default() -> Self {
        Self { known: S::Cache::default(), unchanged: 0 }
    }
}

impl<S: Storage> ShiftCache<S> {
    /// The parser has popped its stack down to `depth` symbols.
    #[inline(always)]
    pub fn popped(&mut self, depth: usize) {
        if depth < self.unchanged {
            self.unchanged = depth + 1;
        }
    }

    /// What `terminal` comes to after `stack`, up to its shift.
    pub fn outcome(
        &mut self,
        tables: &ParserTables<'_>,
        stack: StackView<'_>,
        terminal: TerminalId,
    ) -> Outcome {
        let old = self.known.partition_point(|it| it.depth <= self.unchanged);
        self.known.truncate(old);
        self.unchanged = usize::MAX;

        let mut probe = Probe::<S::Buffer<StateId>>::new(stack, terminal);
        let mut stride = (stack.depth() / STRIDE).saturating_sub(1);
        let mut first_unsorted = old;
        let outcome = loop {
            let action = probe.next_action(tables);
            if matches!(action, Action::Shift(_)) {
                break Outcome::Fits;
            }
            if let ControlFlow::Break(outcome) = probe.take(tables, action) {
                break outcome;
            }
            let Some(depth) = probe.shared_depth().filter(|it| it / STRIDE < stride) else {
                continue;
            };
            stride = depth / STRIDE;
            first_unsorted = self.known[..old].partition_point(|it| it.depth < depth);
            let mut here =
                self.known[first_unsorted..old].iter().take_while(|it| it.depth == depth);
            let known = here.find(|it| it.top == probe.top() && it.terminal == terminal);
            if let Some(outcome) = known.and_then(|it| it.outcome) {
                break outcome;
            }
            self.known.push(Known { depth, top: probe.top(), terminal, outcome: None });
        };
        if self.known.len() > old {
            for new in &mut self.known[old..] {
                new.outcome = Some(outcome);
            }
            self.known[first_unsorted..].sort_unstable_by_key(|it| it.depth);
        }
        outcome
    }
}
