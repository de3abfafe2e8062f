//! Says for each state which phrase a new line would continue, so that recovery can hold the
//! indentation against the parse.

use crate::automaton::{Item, State};
use crate::collections::CollectVec;
use crate::grammar::{Grammar, NonterminalId, Production, Role, Symbol};

/// The phrase that a state is in the middle of.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Phrase {
    /// How many symbols back it starts. It is zero between the elements of a list, which need no
    /// indentation, and where it has had no token of its own yet.
    pub reach: usize,
    /// The symbols before the dot.
    pub dot: usize,
    /// Whether the last symbol separates the elements of a list, or begins one.
    pub is_in_list: bool,
}

pub(super) struct Phrases<'a> {
    grammar: &'a Grammar,
    /// By nonterminal: if it is a left-recursive list, the symbols before a further element.
    prefixes: Vec<Option<usize>>,
}

impl<'a> Phrases<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let prefix = |id: NonterminalId| {
            let all = grammar[id].productions.iter().map(|&it| &grammar[it]);
            let (longer, first): (Vec<_>, Vec<_>) =
                all.partition(|it| it.rhs.first() == Some(&Symbol::Nonterminal(id)));
            let least = |all: &[&Production]| all.iter().map(|it| it.rhs.len()).min();
            let is_list = grammar[id].role == Role::List || (longer.len() == 1 && first.len() <= 2);
            let (longer, first) = least(&longer).zip(least(&first)).filter(|_| is_list)?;
            Some(if first == 0 { 1 } else { longer.saturating_sub(first).max(1) })
        };
        Self { grammar, prefixes: grammar.nonterminal_ids().map(prefix).collect_vec() }
    }

    /// That of the item which reaches furthest.
    pub fn of(&self, state: &State) -> Phrase {
        state.kernel.iter().map(|&item| self.of_item(item)).max().unwrap_or_default()
    }

    fn of_item(&self, item: Item) -> Phrase {
        let (production, dot) = (&self.grammar[item.production], item.dot as usize);
        let (own, list) =
            (Symbol::Nonterminal(production.lhs), self.prefixes[production.lhs.index()]);
        let prefix = list.filter(|_| production.rhs.first() == Some(&own)).unwrap_or(0).min(dot);
        let goes_on = item.rest(self.grammar) == [own]
            && production.rhs[0].terminal().is_none()
            && self.grammar[production.lhs].productions.len() <= 3;
        let has_token = production.rhs[prefix..dot].iter().any(|it| it.terminal().is_some());
        Phrase {
            reach: if has_token && !goes_on { dot - prefix } else { 0 },
            dot,
            is_in_list: goes_on || (list.is_some() && dot <= prefix + 1),
        }
    }
}
