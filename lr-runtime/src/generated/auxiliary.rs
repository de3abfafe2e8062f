//! What recovery, trees and traces need to know beyond ACTION and GOTO.
//!
//! `lr_core::pack::auxiliary` writes it. It is a byte string of its own, so that a program that only
//! parses does not link it.

use crate::token::Effect;
#[cfg(feature = "alloc")]
use lr_driver::{NonterminalId, ProductionId, StateId};
use lr_driver::{Numbers, TerminalId};

/// A view of what `PackedParser::auxiliary` wrote.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "most of its readers allocate"))]
pub struct AuxiliaryTables<'a> {
    /// By state.
    state_numbers: Numbers<'a>,
    /// By production: 0 for that of a rule, 1 of a list, 2 of a shared suffix.
    roles: Numbers<'a>,
    /// By terminal: one if recovery can make its value, plus two if it can lead a phrase.
    terminals: Numbers<'a>,
    /// By state: a production plus one, or zero.
    complete: Numbers<'a>,
    /// By state: a terminal, or the number of terminals plus a production.
    continuations: Numbers<'a>,
    /// By terminal.
    switches: Numbers<'a>,
    /// By terminal: where the text of its literal begins. It ends where that of the next does.
    literal_starts: Numbers<'a>,
    literals: &'a [u8],
    /// By state: the fields of a [`Phrase`].
    phrases: Numbers<'a>,
    /// By start state.
    entries: Numbers<'a>,
    /// By terminal.
    frequencies: Numbers<'a>,
    /// By terminal: for a keyword, the terminal of a name plus one. Otherwise zero.
    names: Numbers<'a>,
}

impl<'a> AuxiliaryTables<'a> {
    /// Reads the tables from their `bytes`.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        Self {
            state_numbers: Numbers::read(bytes),
            roles: Numbers::read(bytes),
            terminals: Numbers::read(bytes),
            complete: Numbers::read(bytes),
            continuations: Numbers::read(bytes),
            switches: Numbers::read(bytes),
            literal_starts: Numbers::read(bytes),
            literals: Numbers::read(bytes).bytes(),
            phrases: Numbers::read(bytes),
            entries: Numbers::read(bytes),
            frequencies: Numbers::read(bytes),
            names: Numbers::read(bytes),
        }
    }

    /// What `terminal` does to the modes.
    #[inline]
    pub(crate) fn switch(&self, terminal: TerminalId) -> Effect {
        Effect::of_switch(self.switches.get_or_zero(terminal.index()))
    }

    /// The text of `terminal`. It is empty unless that has a literal among its patterns.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn literal(&self, terminal: TerminalId) -> &'a [u8] {
        let start = |index| self.literal_starts.get(index);
        &self.literals[start(terminal.index())..start(terminal.index() + 1)]
    }
}

#[cfg(feature = "alloc")]
impl AuxiliaryTables<'_> {
    /// What the frequencies of all terminals add up to, roughly.
    pub(crate) const ALL_FREQUENCIES: u64 = 4_096;

    /// A guess from the grammar alone at how often `terminal` is written. It is never zero.
    #[inline]
    pub(crate) fn frequency(&self, terminal: TerminalId) -> u64 {
        self.frequencies.get(terminal.index()) as u64
    }

    /// The terminal that `keyword` would be if it were not reserved.
    #[inline]
    pub(crate) fn name_for(&self, keyword: TerminalId) -> Option<TerminalId> {
        self.names.get(keyword.index()).checked_sub(1).map(TerminalId::new)
    }

    /// The number of `state` in the printed table.
    #[inline]
    pub(crate) fn state_number(&self, state: StateId) -> usize {
        self.state_numbers.get(state.index())
    }

    /// The rule that a parse from the state `start` recognises.
    #[inline]
    pub(crate) fn entry(&self, start: StateId) -> NonterminalId {
        NonterminalId::new(self.entries.get(start.index()))
    }

    /// A production whose right side is complete in `state`.
    #[inline]
    pub(crate) fn complete(&self, state: StateId) -> Option<ProductionId> {
        self.complete.get(state.index()).checked_sub(1).map(ProductionId::new)
    }

    /// The next step from `state` on a short way to acceptance.
    #[inline]
    pub(crate) fn continuation(&self, state: StateId) -> Continuation {
        let code = self.continuations.get(state.index());
        match code.checked_sub(self.terminals.len()) {
            Some(production) => Continuation::Reduce(ProductionId::new(production)),
            None => Continuation::Shift(TerminalId::new(code)),
        }
    }

    /// Whether recovery can make the value of `terminal`.
    #[inline]
    pub(crate) fn is_insertable(&self, terminal: TerminalId) -> bool {
        self.terminals.get(terminal.index()) & 1 != 0
    }

    /// Whether `terminal` can begin the input, or a phrase right after a token.
    #[inline]
    pub(crate) fn can_lead(&self, terminal: TerminalId) -> bool {
        self.terminals.get(terminal.index()) & 2 != 0
    }

    /// The phrase that `state` is in the middle of.
    #[inline]
    pub(crate) fn phrase(&self, state: StateId) -> Phrase {
        let field = |column: usize| self.phrases.get(3 * state.index() + column);
        Phrase { reach: field(0), dot: field(1), is_in_list: field(2) != 0 }
    }

    /// Whether the grammar's author wrote the left side of `production` as a rule.
    #[inline]
    pub(crate) fn is_rule(&self, production: ProductionId) -> bool {
        self.roles.get(production.index()) == 0
    }

    /// Whether `production` is of a shared suffix, whose reduction leaves all values where they are.
    #[inline]
    pub(crate) fn is_suffix(&self, production: ProductionId) -> bool {
        self.roles.get(production.index()) == 2
    }
}

/// A step towards acceptance.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
pub(crate) enum Continuation {
    Shift(TerminalId),
    Reduce(ProductionId),
}

/// The phrase that a new line would continue. `lr_core::pack::layout` works it out.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
pub(crate) struct Phrase {
    /// How many symbols back it starts. It is zero where it calls for no indentation.
    pub reach: usize,
    /// The symbols before the dot.
    pub dot: usize,
    /// Whether the last symbol separates the elements of a list, or begins one.
    pub is_in_list: bool,
}
