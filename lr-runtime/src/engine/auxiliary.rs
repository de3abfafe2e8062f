//! What recovery, trees and traces need to know beyond ACTION and GOTO.
//!
//! It is a byte string of its own, so that a program that only parses does not link it.

use super::modes::Switch;
use super::tables::Numbers;

/// A view of what `PackedParser::auxiliary` wrote.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "all its readers allocate"))]
pub struct AuxiliaryTables<'a> {
    /// By code: the state's number in the printed table.
    pub(crate) state_numbers: Numbers<'a>,
    /// By production: 0 for that of a rule, 1 of a list, 2 of a shared suffix.
    pub(crate) roles: Numbers<'a>,
    /// By terminal: one if recovery can make its value, plus two if it can lead a phrase.
    terminals: Numbers<'a>,
    /// By state: a production that is complete there, plus one, or zero.
    pub(crate) complete: Numbers<'a>,
    /// By state: the next step towards acceptance. It is a terminal, or the number of terminals
    /// plus a production.
    pub(crate) continuations: Numbers<'a>,
    /// By terminal.
    switches: Numbers<'a>,
    /// By terminal: where the text of its literal begins. It ends where that of the next does.
    literal_starts: Numbers<'a>,
    literals: &'a [u8],
    /// By code: the fields of a [`Phrase`].
    phrases: Numbers<'a>,
    /// By start state: its nonterminal.
    pub(crate) entries: Numbers<'a>,
}

impl<'a> AuxiliaryTables<'a> {
    /// Reads what `PackedParser::auxiliary` wrote.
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
        }
    }

    /// What `terminal` does to the modes.
    #[inline(always)]
    pub(crate) fn switch(&self, terminal: usize) -> Switch {
        Switch(self.switches.get_or_zero(terminal) as u32)
    }

    /// The text of `terminal`. It is empty unless that has a literal among its patterns.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn literal(&self, terminal: usize) -> &'a [u8] {
        &self.literals[self.literal_starts.get(terminal)..self.literal_starts.get(terminal + 1)]
    }
}

#[cfg(feature = "alloc")]
impl AuxiliaryTables<'_> {
    /// Whether recovery can make the value of `terminal`.
    #[inline]
    pub(crate) fn is_insertable(&self, terminal: usize) -> bool {
        self.terminals.get(terminal) & 1 != 0
    }

    /// Whether `terminal` can begin the input, or a phrase right after a token.
    #[inline]
    pub(crate) fn can_lead(&self, terminal: usize) -> bool {
        self.terminals.get(terminal) & 2 != 0
    }

    /// The phrase that the state with this code is in the middle of.
    #[inline]
    pub(crate) fn phrase(&self, code: usize) -> Phrase {
        let [reach, dot, is_in_list] = [0, 1, 2].map(|column| self.phrases.get(3 * code + column));
        Phrase { reach, dot, is_in_list: is_in_list != 0 }
    }

    /// Whether the grammar's author wrote the left side of `production` as a rule.
    #[inline(always)]
    pub(crate) fn is_rule(&self, production: usize) -> bool {
        self.roles.get(production) == 0
    }

    /// Whether `production` is of a shared suffix, whose reduction leaves all values where they are.
    #[inline]
    pub(crate) fn is_suffix(&self, production: usize) -> bool {
        self.roles.get(production) == 2
    }
}

/// `lr_core::pack::layout` describes it.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
pub(crate) struct Phrase {
    pub reach: usize,
    pub dot: usize,
    pub is_in_list: bool,
}
