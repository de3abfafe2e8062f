//! The exact set of terminals that can come next.

use crate::engine::driver::Stop;
use crate::engine::stack::{States, View};
use crate::engine::token::END;
use crate::grammar::terminal::Terminal;
use crate::grammar::traits::Grammar;
use core::fmt;

/// One bit for each terminal that can come next, then one for each named rule that can.
pub struct Expectation<G: Grammar>(G::Expected);

fn has(bits: &[u8], index: usize) -> bool {
    bits.get(index / 8).is_some_and(|byte| byte >> (index % 8) & 1 == 1)
}

impl<G: Grammar> Expectation<G> {
    pub const NOTHING: Self = Self(G::NOTHING_EXPECTED);

    /// Tries every terminal on a probe of `stack`, in a grammar without forks.
    pub fn of(stack: View<'_>) -> Self {
        let mut expectation = Self::NOTHING;
        for terminal in Self::candidates() {
            let mut probe = stack.probe::<G::Storage>();
            if probe.obstacle(G::PARSER, terminal) != Some(Stop::Rejected) {
                expectation.add(terminal, probe.top());
            }
        }
        expectation
    }

    /// The terminals that can ever be expected.
    pub fn candidates() -> impl Iterator<Item = usize> {
        (0..G::PARSER.terminals).filter(|&it| Some(it) != G::PARSER.error)
    }

    /// Adds `terminal`, which would be taken in `state`.
    pub fn add(&mut self, terminal: usize, state: usize) {
        self.set(terminal, true);
        for (index, rule) in G::NAMED_RULES.iter().enumerate() {
            if has(rule.first, terminal) && has(rule.states, state) {
                self.set(G::PARSER.terminals + index, true);
            }
        }
    }

    pub fn terminals(self) -> impl Iterator<Item = Terminal> + Clone {
        self.indices().map(G::terminal)
    }

    fn indices(self) -> impl Iterator<Item = usize> + Clone {
        (1..G::PARSER.terminals).chain([END]).filter(move |&index| self.has(index))
    }

    fn has(&self, index: usize) -> bool {
        has(self.0.as_ref(), index)
    }

    fn set(&mut self, index: usize, member: bool) {
        let byte = &mut self.0.as_mut()[index / 8];
        *byte = *byte & !(1 << (index % 8)) | u8::from(member) << (index % 8);
    }

    /// What a message lists: a named rule stands for its first terminals if all of them can come.
    fn words(self) -> impl Iterator<Item = &'static str> + Clone {
        let (mut shown, terminals) = (self, G::PARSER.terminals);
        for (index, rule) in G::NAMED_RULES.iter().enumerate() {
            let first = || (0..terminals).filter(|&terminal| has(rule.first, terminal));
            let useful = self.has(terminals + index)
                && first().all(|terminal| self.has(terminal))
                && first().any(|terminal| shown.has(terminal));
            shown.set(terminals + index, useful);
            first().filter(|_| useful).for_each(|terminal| shown.set(terminal, false));
        }
        let rules = G::NAMED_RULES.iter().zip(terminals..).filter(move |&(_, bit)| shown.has(bit));
        let all = rules.map(|(rule, _)| rule.name).chain(shown.indices().map(|it| G::NAMES[it]));
        // Several tokens may share a `#[name]`. Unnamed literals cannot, and may be very many.
        let earlier = all.clone();
        let is_new = move |&(position, word): &(usize, &str)| {
            word.starts_with('"') || !earlier.clone().take(position).any(|other| other == word)
        };
        all.enumerate().filter(is_new).map(|(_, word)| word)
    }
}

/// `number, "(" or "-"`.
impl<G: Grammar> fmt::Display for Expectation<G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = self.words().enumerate().peekable();
        while let Some((position, word)) = words.next() {
            if position > 0 {
                formatter.write_str(if words.peek().is_some() { ", " } else { " or " })?;
            }
            formatter.write_str(word)?;
        }
        Ok(())
    }
}

impl<G: Grammar> Clone for Expectation<G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Grammar> Copy for Expectation<G> {}

impl<G: Grammar> PartialEq for Expectation<G> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}
