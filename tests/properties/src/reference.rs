//! Knuth's LR(1) construction and the LR parser, straight from the textbook.

use lr_core::automaton::{Item, StateId};
use lr_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use lr_core::precedence::Action;
use lr_core::table::Table;
use std::collections::BTreeSet;

/// A set of LR(1) items.
pub type ItemSet = BTreeSet<(Item, TerminalId)>;

/// By nonterminal: FIRST, with `None` for ε, by iteration until nothing changes.
fn first_sets(grammar: &Grammar) -> Vec<BTreeSet<Option<TerminalId>>> {
    let mut sets = vec![BTreeSet::new(); grammar.nonterminals.len()];
    loop {
        let before = sets.clone();
        for id in grammar.production_ids() {
            sets[grammar[id].lhs.index()].extend(first(&before, &grammar[id].rhs));
        }
        if sets == before {
            return sets;
        }
    }
}

fn first(
    sets: &[BTreeSet<Option<TerminalId>>],
    symbols: &[Symbol],
) -> BTreeSet<Option<TerminalId>> {
    let mut found = BTreeSet::from([None]);
    for symbol in symbols {
        if found.remove(&None) {
            match symbol {
                Symbol::Terminal(terminal) => found.extend([Some(*terminal)]),
                Symbol::Nonterminal(rule) => found.extend(&sets[rule.index()]),
            }
        }
    }
    found
}

/// The canonical collection.
pub fn item_sets(grammar: &Grammar) -> BTreeSet<ItemSet> {
    let sets = first_sets(grammar);
    let closure = |mut pending: Vec<(Item, TerminalId)>| {
        let mut items = ItemSet::new();
        while let Some((item, lookahead)) = pending.pop() {
            if items.insert((item, lookahead))
                && let [Symbol::Nonterminal(rule), rest @ ..] = item.rest(grammar)
            {
                for next in first(&sets, rest) {
                    pending.extend(grammar[*rule].productions.iter().map(|&production| {
                        (Item { production, dot: 0 }, next.unwrap_or(lookahead))
                    }));
                }
            }
        }
        items
    };
    let (mut found, mut pending) = (
        BTreeSet::new(),
        vec![closure(vec![(Item { production: grammar.entries()[0], dot: 0 }, TerminalId::END)])],
    );
    while let Some(items) = pending.pop() {
        if found.insert(items.clone()) {
            for symbol in
                items.iter().filter_map(|(item, _)| item.next(grammar)).collect::<BTreeSet<_>>()
            {
                let moving = items.iter().filter(|(item, _)| item.next(grammar) == Some(symbol));
                pending.push(closure(
                    moving
                        .map(|&(item, lookahead)| (Item { dot: item.dot + 1, ..item }, lookahead))
                        .collect(),
                ));
            }
        }
    }
    found
}

/// The reductions that `table` makes of `input`, or the number of tokens before its error.
pub fn parse(
    grammar: &Grammar,
    table: &Table,
    input: &[TerminalId],
) -> Result<Vec<ProductionId>, usize> {
    let (mut stack, mut position, mut reductions) = (vec![StateId(0)], 0, Vec::new());
    loop {
        match table
            .action(stack[stack.len() - 1], input.get(position).copied().unwrap_or(TerminalId::END))
        {
            Action::Error => return Err(position),
            Action::Reduce(id) if grammar.accepts(id) => return Ok(reductions),
            Action::Shift(state) => {
                stack.push(state);
                position += 1;
            }
            Action::Reduce(id) => {
                stack.truncate(stack.len() - grammar[id].rhs.len());
                stack.push(
                    table.automaton[stack[stack.len() - 1]]
                        .target(Symbol::Nonterminal(grammar[id].lhs))
                        .unwrap(),
                );
                reductions.push(id);
                assert!(stack.len() < 100_000, "the parser loops");
            }
        }
    }
}
