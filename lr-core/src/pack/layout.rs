//! Says for each state which phrase a new line would continue, so that recovery can compare the
//! indentation with the parse.
//!
//! A line that continues a phrase is usually indented further than the line on which that began,
//! while the elements of a list stand level. So a state tells how far back its phrase *reaches*:
//!
//! ```text
//! item                                   reach
//! statement → "while" expr "do" • block  3, back to "while"
//! list → list "," • element              0, between two elements
//! ```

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

/// Finds the [`Phrase`] of each state.
pub(super) struct PhraseFinder<'a> {
    grammar: &'a Grammar,
    /// By nonterminal: if it is a left-recursive list, the symbols before a further element.
    prefixes: Vec<Option<usize>>,
}

impl<'a> PhraseFinder<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let prefixes = grammar.nonterminal_ids().map(|id| list_prefix(grammar, id)).collect_vec();
        Self { grammar, prefixes }
    }

    /// The phrase of the kernel item that reaches furthest back.
    pub fn of(&self, state: &State) -> Phrase {
        state.kernel.iter().map(|&item| self.of_item(item)).max().unwrap_or_default()
    }

    fn of_item(&self, item: Item) -> Phrase {
        let production = &self.grammar[item.production];
        let dot = item.dot as usize;
        let left_side = Symbol::Nonterminal(production.lhs);
        let list_prefix = self.prefixes[production.lhs.index()];
        let prefix = match list_prefix {
            Some(length) if production.rhs.first() == Some(&left_side) => length.min(dot),
            _ => 0,
        };
        // As in `list → element "," • list`, which is a list by right recursion.
        let is_before_tail = item.rest(self.grammar) == [left_side]
            && production.rhs[0].terminal().is_none()
            && self.grammar[production.lhs].productions.len() <= 3;
        let has_token = production.rhs[prefix..dot].iter().any(|it| it.terminal().is_some());
        Phrase {
            reach: if has_token && !is_before_tail { dot - prefix } else { 0 },
            dot,
            is_in_list: is_before_tail || (list_prefix.is_some() && dot <= prefix + 1),
        }
    }
}

/// If `id` is a left-recursive list, the number of symbols before a further element. For
/// `list → element | list "," element` that is two.
fn list_prefix(grammar: &Grammar, id: NonterminalId) -> Option<usize> {
    let productions = grammar[id].productions.iter().map(|&it| &grammar[it]);
    let (recursive, base): (Vec<_>, Vec<_>) =
        productions.partition(|it| it.rhs.first() == Some(&Symbol::Nonterminal(id)));
    let is_list = grammar[id].role == Role::List || (recursive.len() == 1 && base.len() <= 2);
    if !is_list {
        return None;
    }
    let shortest = |all: &[&Production]| all.iter().map(|it| it.rhs.len()).min();
    let recursive_length = shortest(&recursive)?;
    let base_length = shortest(&base)?;
    Some(if base_length == 0 { 1 } else { recursive_length.saturating_sub(base_length).max(1) })
}
