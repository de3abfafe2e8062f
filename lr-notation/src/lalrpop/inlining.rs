//! The order in which LALRPOP inlines, and what each symbol can leave behind.
//!
//! It takes `#[inline]` rules, groups, `X?`, `X*`, `@L` and `@R` in the order of their names, but
//! before each, all that it has inside, from the last symbol to the first.

use super::expansion::{Expansion, NonterminalId, Production, Term};
use std::collections::BTreeMap;

/// What inlining does to a symbol.
#[derive(Clone, Copy)]
pub struct Fate {
    /// When it is inlined. Those of one name have the same turn.
    pub turn: usize,
    /// Whether it can leave no symbol.
    pub can_vanish: bool,
    /// Whether it can leave some.
    pub can_stay: bool,
    /// Whether it is `@L` or `@R`, or one is inlined into it.
    pub has_marker: bool,
}

impl Fate {
    const NOT_INLINED: Self =
        Self { turn: usize::MAX, can_vanish: false, can_stay: true, has_marker: false };
}

pub struct Inlining {
    /// All nonterminals, each after those that are inlined into it.
    pub order: Vec<NonterminalId>,
    fates: Vec<Fate>,
}

impl Inlining {
    pub fn new(expansion: &Expansion<'_>) -> Self {
        let nonterminals = &expansion.nonterminals;
        let turns = turns(expansion);
        let turn = |id: NonterminalId| turns.get(nonterminals[id].name.as_str()).copied();
        let mut order = Vec::from_iter(0..nonterminals.len());
        order.sort_by_cached_key(|&id| turn(id).unwrap_or(usize::MAX));
        let mut inlining = Self { order: Vec::new(), fates: vec![Fate::NOT_INLINED; order.len()] };
        for &id in &order {
            let Some(turn) = turn(id) else { break };
            let productions = &nonterminals[id].productions;
            let bodies = Vec::from_iter(productions.iter().map(|it| inlining.fates(it)));
            inlining.fates[id] = Fate {
                turn,
                can_vanish: bodies.iter().any(|body| body.iter().all(|it| it.can_vanish)),
                can_stay: bodies.iter().flatten().any(|it| it.can_stay),
                has_marker: nonterminals[id].marker.is_some()
                    || bodies.iter().flatten().any(|it| it.has_marker),
            };
        }
        Self { order, ..inlining }
    }

    /// One for each term of `production`.
    pub fn fates(&self, production: &Production<'_>) -> Vec<Fate> {
        let fate = |term: &Term<'_>| term.nonterminal().map(|id| self.fates[id]);
        production.terms.iter().map(|it| fate(it).unwrap_or(Fate::NOT_INLINED)).collect()
    }
}

/// By name. The stack is explicit because the grammar decides the depth.
fn turns<'e>(expansion: &'e Expansion<'_>) -> BTreeMap<&'e str, usize> {
    let nonterminals = &expansion.nonterminals;
    let mut waiting = BTreeMap::new();
    for nonterminal in nonterminals.iter().filter(|it| it.is_inline) {
        let inside = nonterminal.productions.iter().flat_map(Production::nonterminals);
        let names = Vec::from_iter(inside.map(|id| nonterminals[id].name.as_str()));
        waiting.insert(nonterminal.name.as_str(), names);
    }
    let mut turns = BTreeMap::new();
    while let Some(root) = waiting.pop_first() {
        let mut stack = vec![root];
        while let Some((name, mut inside)) = stack.pop() {
            if let Some(last) = inside.pop() {
                stack.push((name, inside));
                stack.extend(waiting.remove_entry(last));
            } else {
                turns.insert(name, turns.len());
            }
        }
    }
    turns
}
