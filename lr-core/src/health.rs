//! Faults of a grammar that show without an automaton: useless and cyclic rules.

use crate::bit_set::BitSet;
use crate::collections::CollectVec;
use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::limits;
use crate::sets::Sets;
use crate::shortest::Shortest;

/// The nonterminals that derive no sentence.
pub fn unproductive(grammar: &Grammar) -> Vec<NonterminalId> {
    let shortest = Shortest::new(grammar);
    grammar.nonterminal_ids().skip(1).filter(|&id| shortest.production(id).is_none()).collect_vec()
}

/// For each nonterminal, those on the right sides of its productions.
pub fn uses(grammar: &Grammar) -> Relation {
    relation(grammar, |rhs| rhs)
}

/// The nonterminals that an entry reaches.
pub fn reachable(grammar: &Grammar) -> BitSet {
    digraph::reachable(&uses(grammar), [NonterminalId::START.index()])
}

/// Drops the productions that derive no sentence. Entries stay.
pub fn drop_unproductive(grammar: &mut Grammar) {
    let shortest = Shortest::new(grammar);
    let Grammar { nonterminals, productions, .. } = grammar;
    for nonterminal in &mut nonterminals[1..] {
        nonterminal.productions.retain(|id| shortest.cost(&productions[id.index()].rhs).is_some());
    }
}

/// Drops the productions that take part in no sentence. Entries stay.
pub fn drop_useless(grammar: &mut Grammar) {
    drop_unproductive(grammar);
    let reachable = reachable(grammar);
    for id in grammar.nonterminal_ids().filter(|id| !reachable.contains(id.index())) {
        grammar[id].productions.clear();
    }
}

/// One shortest chain of productions for each group of nonterminals with `A ⇒⁺ A`.
///
/// Such a grammar gives some sentence endlessly many trees, whatever precedence says.
pub fn cycles(grammar: &Grammar, sets: &Sets) -> Vec<Vec<ProductionId>> {
    let alone = |rhs| derived_alone(sets, rhs);
    let groups = digraph::cycles(&relation(grammar, alone));
    let chain = |members: Vec<usize>| {
        let first = NonterminalId::new(*members.iter().min()?);
        let mut via: Vec<Option<ProductionId>> = vec![None; grammar.nonterminals.len()];
        let mut queue = std::collections::VecDeque::from([first]);
        while via[first.index()].is_none() {
            for &id in &grammar[queue.pop_front()?].productions {
                for next in alone(&grammar[id].rhs).iter().filter_map(|symbol| symbol.nonterminal())
                {
                    if via[next.index()].is_none() {
                        via[next.index()] = Some(id);
                        queue.push_back(next);
                    }
                }
            }
        }
        let mut chain = vec![via[first.index()]?];
        while grammar[*chain.last()?].lhs != first {
            chain.push(via[grammar[*chain.last()?].lhs.index()]?);
        }
        chain.reverse();
        Some(chain)
    };
    groups.into_iter().filter_map(chain).collect_vec()
}

/// A production by which the empty string has a tree of more than [`limits::EMPTY_TREE`] nodes. A
/// parser would build all that between two tokens.
pub fn oversized_empty_tree(grammar: &Grammar, sets: &Sets) -> Option<ProductionId> {
    let is_empty = |rhs: &[Symbol]| rhs.iter().all(|&it| sets.is_nullable(it));
    let mut sizes = vec![0; grammar.nonterminals.len()];
    // Each component comes after those that it reaches.
    for rule in digraph::components(&relation(grammar, |rhs| if is_empty(rhs) { rhs } else { &[] }))
        .concat()
    {
        for &id in
            grammar.nonterminals[rule].productions.iter().filter(|&&id| is_empty(&grammar[id].rhs))
        {
            let parts = grammar[id].rhs.iter().filter_map(|it| it.nonterminal());
            let size = parts.fold(1, |size: usize, it| size.saturating_add(sizes[it.index()]));
            if size > limits::EMPTY_TREE {
                return Some(id);
            }
            sizes[rule] = sizes[rule].max(size);
        }
    }
    None
}

/// What to say of the production that [`oversized_empty_tree`] finds.
pub fn oversized_empty_tree_message() -> String {
    format!("to match nothing, this takes more reductions than the limit of {}", limits::EMPTY_TREE)
}

/// The symbols of `rhs` that it can shrink to, all others deriving ε.
fn derived_alone<'a>(sets: &Sets, rhs: &'a [Symbol]) -> &'a [Symbol] {
    let mut solid = (0..rhs.len()).filter(|&index| !sets.is_nullable(rhs[index]));
    match (solid.next(), solid.next()) {
        (None, _) => rhs,
        (Some(only), None) => &rhs[only..=only],
        _ => &[],
    }
}

/// Whether `A ⇒⁺ α A β` for some α that is nullable but not empty.
///
/// Only then can reductions by ε-productions pile up without end.
pub fn has_hidden_left_recursion(grammar: &Grammar, sets: &Sets) -> bool {
    let mut group = vec![0; grammar.nonterminals.len()];
    let components = digraph::components(&relation(grammar, |rhs| sets.left_corners(rhs)));
    for (number, members) in components.iter().enumerate() {
        for &member in members.iter() {
            group[member] = number;
        }
    }
    grammar.production_ids().into_iter().any(|id| {
        let hidden = sets.left_corners(&grammar[id].rhs).iter().skip(1);
        let mut hidden = hidden.filter_map(|symbol| symbol.nonterminal());
        hidden.any(|corner| group[corner.index()] == group[grammar[id].lhs.index()])
    })
}

/// Relates each nonterminal to those that `select` picks from its right sides.
pub fn relation<'a>(
    grammar: &'a Grammar,
    select: impl Fn(&'a [Symbol]) -> &'a [Symbol],
) -> Relation {
    let related = |id: NonterminalId| {
        let symbols = grammar[id].productions.iter().flat_map(|&id| select(&grammar[id].rhs));
        symbols.filter_map(|symbol| symbol.nonterminal()).map(NonterminalId::index).collect_vec()
    };
    grammar.nonterminal_ids().map(related).collect_vec()
}

/// The unproductive nonterminals that are so by their own fault: those that need no unproductive
/// one outside their own recursion.
pub fn unproductive_roots(grammar: &Grammar) -> Vec<NonterminalId> {
    let barren: BitSet = unproductive(grammar).into_iter().map(NonterminalId::index).collect();
    let mut needs = uses(grammar);
    for (user, used) in needs.iter_mut().enumerate() {
        used.retain(|&it| barren.contains(user) && barren.contains(it));
    }
    let is_root = |members: &Vec<usize>| {
        let own: BitSet = members.iter().copied().collect();
        barren.contains(members[0])
            && members.iter().flat_map(|&it| &needs[it]).all(|&it| own.contains(it))
    };
    digraph::components(&needs)
        .into_iter()
        .filter(is_root)
        .flatten()
        .map(NonterminalId::new)
        .collect_vec()
}
