//! Removes useless symbols: first the unproductive ones, then those that this leaves unreachable.
//! The other order can leave some behind.

use super::draft::Draft;
use lr_core::grammar::Symbol;
use lr_core::health;
use lr_core::shortest::Shortest;
use std::collections::BTreeSet;

pub(super) fn remove(draft: &mut Draft) {
    let shortest = Shortest::new(&draft.grammar);
    let mut productive = draft.rules();
    productive.retain(|&rule| shortest.production(rule).is_some());
    productive.sort_by_key(|&rule| &draft.grammar[rule].name);
    draft.note("productive", productive.into_iter().map(Symbol::Nonterminal));

    health::drop_useless(&mut draft.grammar);
    let productions = draft.grammar.production_ids();
    let used = productions.iter().flat_map(|&id| &draft.grammar[id].rhs).copied();
    let mut reachable: Vec<Symbol> = used.collect::<BTreeSet<_>>().into_iter().collect();
    reachable.sort_by_key(|&symbol| symbol.terminal().map(|_| draft.grammar.name(symbol)));
    draft.note("reachable", reachable);
}
