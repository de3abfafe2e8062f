//! The exact set of terminals that can come next.

use crate::generated::grammar::{error_terminal, terminals_of};
use crate::generated::terminal::Terminal;
use crate::grammar::traits::Grammar;
use lr_driver::{StateId, TerminalId, corrupt};

/// One bit for each terminal that can come next, then one for each rule with a `#[name]` that can.
///
/// Its size is known when the grammar is compiled, so an error needs no allocation.
pub struct Expected<G: Grammar>(G::Expected);

impl<G: Grammar> Expected<G> {
    pub const NOTHING: Self = Self(G::NOTHING_EXPECTED);

    /// Calls `try_terminal` with each terminal. That [adds](Self::add) it if it can come next, and
    /// says whether only a `#[mistake]` goes on with it.
    ///
    /// Such a terminal is left out, unless there are no others. That is so in the middle of a mistake.
    #[inline(always)]
    pub fn collect(mut try_terminal: impl FnMut(TerminalId, &mut Self) -> bool) -> Self {
        let mut all = Self::NOTHING;
        let mut sound = Self::NOTHING;
        // A loop over a count that the compiler knows would be unrolled, and make the JSON parser 3%
        // larger.
        let terminals =
            (0..core::hint::black_box(G::parser_tables().terminals)).map(TerminalId::new);
        for terminal in terminals.filter(|&it| Some(it) != error_terminal::<G>()) {
            if !G::HAS_MISTAKES {
                try_terminal(terminal, &mut sound);
                continue;
            }
            let mut own = Self::NOTHING;
            if !try_terminal(terminal, &mut own) {
                sound.add_all(own);
            }
            all.add_all(own);
        }
        if G::HAS_MISTAKES && sound == Self::NOTHING { all } else { sound }
    }

    /// Adds `terminal`, which would be taken in `state`.
    pub fn add(&mut self, terminal: TerminalId, state: StateId) {
        self.set(terminal.index(), true);
        for (index, rule) in G::named_rules().iter().enumerate() {
            if bit(rule.first, terminal.index()) && bit(rule.states, state.index()) {
                self.set(Self::rule_bit(index), true);
            }
        }
    }

    fn add_all(&mut self, other: Self) {
        for (own, other) in self.0.as_mut().iter_mut().zip(other.0.as_ref()) {
            *own |= other;
        }
    }

    pub(super) fn remove(&mut self, terminal: TerminalId) {
        self.set(terminal.index(), false);
    }

    pub fn has(&self, terminal: TerminalId) -> bool {
        bit(self.0.as_ref(), terminal.index())
    }

    /// Its terminals, with `END` last.
    pub fn ids(self) -> impl Iterator<Item = TerminalId> + Clone {
        terminals_of::<G>().skip(1).chain([TerminalId::END]).filter(move |&it| self.has(it))
    }

    /// The same set without the `#[hidden]` terminals.
    #[inline(always)]
    pub fn without_hidden(mut self) -> Self {
        for terminal in terminals_of::<G>().filter(|&it| G::phrase_tables().is_hidden(it)) {
            self.remove(terminal);
        }
        self
    }

    /// Its terminals as users see them.
    pub fn terminals(self) -> impl Iterator<Item = Terminal> + Clone {
        self.ids().map(G::terminal)
    }

    /// The terminals that the named rule at `index` can begin with.
    pub(super) fn first_of(index: usize) -> impl Iterator<Item = TerminalId> {
        terminals_of::<G>().filter(move |it| bit(G::named_rules()[index].first, it.index()))
    }

    /// Whether the named rule at `index` can begin here, with any of its first terminals. An inline
    /// rule has no states, so with `or_inline` its terminals alone decide.
    pub(super) fn has_rule(&self, index: usize, or_inline: bool) -> bool {
        let is_inline = G::named_rules()[index].states.is_empty();
        let can_begin = self.has_rule_bit(index) || (or_inline && is_inline);
        can_begin && Self::first_of(index).all(|it| self.has(it))
    }

    pub(super) fn has_rule_bit(&self, index: usize) -> bool {
        bit(self.0.as_ref(), Self::rule_bit(index))
    }

    pub(super) fn set_rule_bit(&mut self, index: usize, is_member: bool) {
        self.set(Self::rule_bit(index), is_member);
    }

    /// The name of a rule that can begin here with `terminal`.
    #[cfg(feature = "alloc")]
    pub fn rule_with(&self, terminal: TerminalId) -> Option<&'static str> {
        let mut rules = G::named_rules().iter().enumerate();
        let found = rules
            .find(|(index, rule)| bit(rule.first, terminal.index()) && self.has_rule(*index, true));
        found.map(|(_, rule)| rule.name)
    }

    fn rule_bit(index: usize) -> usize {
        G::parser_tables().terminals + index
    }

    fn set(&mut self, index: usize, is_member: bool) {
        let byte = self.0.as_mut().get_mut(index / 8).unwrap_or_else(|| corrupt());
        let mask = 1 << (index % 8);
        *byte = if is_member { *byte | mask } else { *byte & !mask };
    }
}

#[inline]
fn bit(bits: &[u8], index: usize) -> bool {
    bits.get(index / 8).is_some_and(|byte| byte >> (index % 8) & 1 == 1)
}

impl<G: Grammar> Clone for Expected<G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Grammar> Copy for Expected<G> {}

impl<G: Grammar> PartialEq for Expected<G> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}
