//! What recovery, trees and traces need to know beyond ACTION and GOTO.
//!
//! It is a byte string of its own, so that a program that only parses does not link it.

use super::tables::Numbers;

/// A view of what `PackedParser::auxiliary` wrote.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "all its readers allocate"))]
pub struct AuxiliaryTables<'a> {
    /// By code: the state's number in the printed table.
    pub(crate) state_numbers: Numbers<'a>,
    /// By nonterminal: 0 for a rule, 1 for a list, 2 for a shared suffix.
    pub(crate) roles: Numbers<'a>,
    /// By terminal: whether recovery can make its value.
    pub(crate) insertable: Numbers<'a>,
    /// By state: a production that is complete there, plus one, or zero.
    pub(crate) complete: Numbers<'a>,
    /// By state: the next step towards acceptance. It is a terminal, or the number of terminals
    /// plus a production.
    pub(crate) continuations: Numbers<'a>,
}

impl<'a> AuxiliaryTables<'a> {
    /// Reads what `PackedParser::auxiliary` wrote.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        Self {
            state_numbers: Numbers::read(bytes),
            roles: Numbers::read(bytes),
            insertable: Numbers::read(bytes),
            complete: Numbers::read(bytes),
            continuations: Numbers::read(bytes),
        }
    }
}

#[cfg(feature = "alloc")]
impl AuxiliaryTables<'_> {
    /// Whether the grammar's author wrote `nonterminal` as a rule.
    pub(crate) fn is_rule(&self, nonterminal: usize) -> bool {
        self.roles.get(nonterminal) == 0
    }

    /// Whether `nonterminal` is a shared suffix, whose reduction leaves all values where they are.
    pub(crate) fn is_suffix(&self, nonterminal: usize) -> bool {
        self.roles.get(nonterminal) == 2
    }
}
