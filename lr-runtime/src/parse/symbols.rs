//! Keeps account of the symbols on the stack, so that recovery can drop their values.
//!
//! Values lie on a stack for each type, and `Actions::discard` needs to be told the symbol. That is
//! not always one for each state. Alternatives with many options share their *suffixes*, and reducing
//! a suffix leaves the values of its symbols where they are.

use crate::event::Event;
use crate::generated::grammar::Generated;
use alloc::vec::Vec;
use core::ops::Range;
use lr_driver::ProductionId;

/// Symbols are numbered terminals first.
#[derive(Default)]
pub struct SymbolStack {
    /// Each symbol that has a value.
    symbols: Vec<u32>,
    /// The symbols of each shared suffix, which are one entry of the parser's stack. Any other symbol
    /// is an entry by itself.
    suffixes: Vec<Range<usize>>,
}

impl SymbolStack {
    /// Takes note of `event`, and returns how many of the symbols stay as they are. `discard` is given
    /// those that a `Pop` gives up, last first.
    #[inline(always)]
    pub fn follow<G: Generated>(&mut self, event: Event, discard: impl FnMut(usize)) -> usize {
        let before = self.symbols.len();
        match event {
            Event::Shift(terminal, _) | Event::Insert(terminal, _) => {
                self.symbols.push(terminal.index() as u32)
            }
            Event::Reduce(production) => return self.reduce::<G>(production),
            Event::Pop => {
                let base = self.pop(1);
                self.symbols.drain(base..).rev().map(|it| it as usize).for_each(discard);
                return base;
            }
            Event::Delete(_) | Event::Error => {}
        }
        before
    }

    #[inline]
    fn reduce<G: Generated>(&mut self, production: ProductionId) -> usize {
        let reduction = G::parser_tables().reduction(production);
        let base = self.pop(reduction.length);
        if G::auxiliary_tables().is_suffix(production) {
            core::hint::cold_path();
            self.suffixes.push(base..self.symbols.len());
            return self.symbols.len();
        }
        self.symbols.truncate(base);
        self.symbols.push((G::parser_tables().terminals + reduction.left_side.index()) as u32);
        base
    }

    /// Forgets the suffixes among the top `count` entries, and returns where those entries begin.
    #[inline]
    fn pop(&mut self, mut count: usize) -> usize {
        let mut base = self.symbols.len();
        while let Some(suffix) = self.suffixes.pop_if(|it| count > base - it.end) {
            count -= base - suffix.end + 1;
            base = suffix.start;
        }
        base - count
    }
}
