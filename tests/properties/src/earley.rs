//! Earley's recogniser, as plainly as it can be written.

use lr_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    production: ProductionId,
    dot: usize,
    /// Where it began.
    origin: usize,
}

/// For each prefix of `input` that some sentence begins with: the terminals that can follow it,
/// the end among them if it is a sentence. Prefixes are exact only without useless rules.
pub fn continuations(grammar: &Grammar, input: &[TerminalId]) -> Vec<BTreeSet<TerminalId>> {
    let next = |item: &Item| grammar[item.production].rhs.get(item.dot).copied();
    let moved = |set: &BTreeSet<Item>, over| {
        set.iter()
            .filter(|it| next(it) == Some(over))
            .map(|&item| Item { dot: item.dot + 1, ..item })
            .collect::<Vec<_>>()
    };
    let predicted = |production, origin| Item { production, dot: 0, origin };
    let mut sets: Vec<BTreeSet<Item>> = vec![[predicted(grammar.entries()[0], 0)].into()];
    loop {
        let position = sets.len() - 1;
        let mut size = 0;
        while std::mem::replace(&mut size, sets[position].len()) != size {
            for item in sets[position].clone() {
                let added = match next(&item) {
                    Some(Symbol::Nonterminal(rule)) => grammar[rule]
                        .productions
                        .iter()
                        .map(|&id| predicted(id, position))
                        .collect(),
                    Some(Symbol::Terminal(_)) => Vec::new(),
                    None => {
                        moved(&sets[item.origin], Symbol::Nonterminal(grammar[item.production].lhs))
                    }
                };
                sets[position].extend(added);
            }
        }
        match input
            .get(position)
            .map(|&terminal| moved(&sets[position], Symbol::Terminal(terminal)))
        {
            Some(scanned) if !scanned.is_empty() => sets.push(scanned.into_iter().collect()),
            _ => break,
        }
    }
    let follower = |item: &Item| match next(item) {
        Some(symbol) => symbol.terminal(),
        None => grammar.accepts(item.production).then_some(TerminalId::END),
    };
    sets.iter().map(|set| set.iter().filter_map(follower).collect()).collect()
}

/// Whether `input` is a sentence.
pub fn accepts(grammar: &Grammar, input: &[TerminalId]) -> bool {
    continuations(grammar, input)
        .get(input.len())
        .is_some_and(|next| next.contains(&TerminalId::END))
}
