//! The positions that `@start` and `@end` stand for.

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

    /// `@start` before the symbol `at`. It stays within the symbols of its `own` alternative, or
    /// if there are none, within those from `base` on.
    #[inline]
    pub fn start(&self, base: usize, own: Range<usize>, at: usize) -> P {
        match if own.is_empty() { base..self.symbols.len() } else { own } {
            within if within.is_empty() => self.ahead(),
            within if at < within.end => self.symbols[at].start.clone(),
            _ => self.symbols[at - 1].end.clone(),
        }
    }

    /// `@end`, likewise.
    #[inline]
    pub fn end(&self, base: usize, own: Range<usize>, at: usize) -> P {
        match at > if own.is_empty() { base } else { own.start } {
            true => self.symbols[at - 1].end.clone(),
            false => self.start(base, own, at),
        }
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
