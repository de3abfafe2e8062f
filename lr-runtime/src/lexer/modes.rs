//! The stack of a lexer's open modes.
//!
//! A *mode* is a set of patterns with a start state of its own. A match may enter one, leave one,
//! or both: `/*` enters the mode of a comment, where another `/*` enters it again and `*/` leaves
//! it.
//!
//! The first mode lies under the stack and is never left. Each entry knows whether it or any entry
//! below it has to be closed, so the top alone says whether the input may end.

use crate::token::Effect;
use lr_driver::{Array, Buffer};

/// An open mode. The default is the one that a lexer starts in.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Mode(u32);

impl Mode {
    /// The lowest bit is [`must_close`](Self::must_close), and the number stands above it.
    const MUST_CLOSE: u32 = 1;
    const NUMBER_SHIFT: u32 = 1;

    #[inline]
    fn new(number: u32, must_close: bool) -> Self {
        Self((number << Self::NUMBER_SHIFT) | u32::from(must_close))
    }

    /// Its index among the grammar's modes. That of the first mode is zero.
    #[inline]
    pub(crate) fn number(self) -> usize {
        self.0 as usize >> Self::NUMBER_SHIFT
    }

    /// Whether this mode, or one below it, has to be left before the input ends.
    #[inline]
    pub(crate) fn must_close(self) -> bool {
        self.0 & Self::MUST_CLOSE != 0
    }
}

/// `Send` and `Sync`, on a target that has the atomics for shared stacks.
#[cfg(target_has_atomic = "ptr")]
pub trait Shareable: Send + Sync {}
#[cfg(target_has_atomic = "ptr")]
impl<T: Send + Sync> Shareable for T {}
/// No bound at all, on a target without atomics.
#[cfg(not(target_has_atomic = "ptr"))]
pub trait Shareable {}
#[cfg(not(target_has_atomic = "ptr"))]
impl<T> Shareable for T {}

/// A stack of modes that is cheap to copy.
pub trait Modes: Clone + Default + PartialEq + Shareable {
    /// The number of modes that have been entered.
    fn depth(&self) -> usize;
    /// The current mode.
    fn top(&self) -> Mode;
    /// Enters `mode`.
    fn push(&mut self, mode: Mode);
    /// Leaves the current mode, unless it is the outermost.
    fn pop(&mut self);

    /// Leaves the modes that the input may not end in, and gives the number of the outermost.
    fn close(&mut self) -> u32 {
        let mut outermost = self.top();
        while self.top().must_close() {
            outermost = self.top();
            self.pop();
        }
        outermost.number() as u32
    }

    /// Leaves the mode, enters another, or both.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn switch(&mut self, switch: Effect) {
        if switch == Effect::NONE {
            return;
        }
        let replaced = self.top();
        if switch.pops() {
            self.pop();
        }
        if let Some(number) = switch.pushes() {
            // A mode that replaces another has to be closed only if that one had to be.
            let must_close = switch.must_close() && (!switch.pops() || replaced.must_close());
            self.push(Mode::new(number, must_close || self.top().must_close()));
        }
    }
}

/// A grammar without modes is always in the first, and stores nothing.
impl Modes for () {
    #[inline]
    fn depth(&self) -> usize {
        0
    }

    #[inline]
    fn top(&self) -> Mode {
        Mode(0)
    }

    #[inline]
    fn push(&mut self, _: Mode) {}

    #[inline]
    fn pop(&mut self) {}
}

/// The modes of a grammar with `#[capacity(N)]`, which may not allocate.
pub type FixedModes<const N: usize> = Array<Mode, N>;

impl<const N: usize> Modes for FixedModes<N> {
    fn depth(&self) -> usize {
        self.len()
    }

    fn top(&self) -> Mode {
        self.last().copied().unwrap_or_default()
    }

    fn push(&mut self, mode: Mode) {
        Buffer::push(self, mode);
    }

    fn pop(&mut self) {
        self.truncate(self.len().saturating_sub(1));
    }
}

/// Modes on the heap. The first that is entered needs no allocation.
#[cfg(feature = "alloc")]
#[derive(Clone, Default, PartialEq)]
pub struct HeapModes {
    depth: usize,
    top: Mode,
    below: crate::shared_stack::PersistentStack<Mode>,
}

#[cfg(feature = "alloc")]
impl Modes for HeapModes {
    #[inline]
    fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    fn top(&self) -> Mode {
        self.top
    }

    fn push(&mut self, mode: Mode) {
        if self.depth > 0 {
            self.below.push(self.top);
        }
        self.top = mode;
        self.depth += 1;
    }

    fn pop(&mut self) {
        self.top = self.below.pop().unwrap_or_default();
        self.depth = self.depth.saturating_sub(1);
    }
}
