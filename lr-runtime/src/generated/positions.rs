//! The positions that `@start` and `@end` stand for.
//!
//! A marker stands between two symbols. `@start` is where the next one starts, and `@end` is where
//! the previous one ends, so the two differ by the skipped text between them. At the edge of an
//! alternative, where one neighbour is missing, both look at the other.
//!
//! [`Positions`] mirrors the parser's stack: it has one range for each symbol there.

use alloc::vec::Vec;
use core::ops::Range;
use lr_driver::corrupt;

/// Where each symbol on the stack starts and ends. Only a grammar that asks for them keeps them.
///
/// A rule that matches nothing stands where the next token starts.
#[derive(Default)]
pub struct Positions<P> {
    symbols: Vec<Range<P>>,
    /// The token that is to be shifted, unless the input ends.
    pub next: Option<Range<P>>,
}

impl<P: Clone + Default> Positions<P> {
    /// Pushes the next token.
    #[inline]
    pub fn shift(&mut self) {
        self.symbols.push(self.next.take().unwrap_or_else(|| corrupt()));
    }

    /// The value of `@start` before the symbol with the index `at`.
    ///
    /// It stays within the symbols of its `own` alternative. If there are none, it stays within
    /// those of the whole production, which begin at `base`.
    #[inline]
    pub fn start(&self, base: usize, own: Range<usize>, at: usize) -> P {
        let within = if own.is_empty() { base..self.symbols.len() } else { own };
        if within.is_empty() {
            self.ahead()
        } else if at < within.end {
            self.symbols[at].start.clone()
        } else {
            self.symbols[at - 1].end.clone()
        }
    }

    /// The value of `@end` before the symbol with the index `at`. It stays within the same symbols
    /// as [`start`](Self::start) does.
    #[inline]
    pub fn end(&self, base: usize, own: Range<usize>, at: usize) -> P {
        let first = if own.is_empty() { base } else { own.start };
        if at > first { self.symbols[at - 1].end.clone() } else { self.start(base, own, at) }
    }

    /// Replaces the symbols from `base` on by one that covers them.
    #[inline]
    pub fn reduce(&mut self, base: usize) {
        if base == self.symbols.len() {
            self.symbols.push(self.ahead()..self.ahead());
        } else if let [first, .., last] = &mut self.symbols[base..] {
            core::mem::swap(&mut first.end, &mut last.end);
            self.symbols.truncate(base + 1);
        }
    }

    /// Drops the top symbol.
    pub fn discard(&mut self) {
        self.symbols.pop();
    }

    /// The top `count` symbols.
    pub(crate) fn top(&self, count: usize) -> &[Range<P>] {
        &self.symbols[self.symbols.len().saturating_sub(count)..]
    }

    /// Where the next token starts, or else where the last symbol ends.
    fn ahead(&self) -> P {
        let last = self.symbols.last().map(|it| &it.end);
        self.next.as_ref().map(|it| &it.start).or(last).cloned().unwrap_or_default()
    }
}
