//! LR parsing by symbol occurrences, after Lewis, Rosenkrantz and Stearns (1976).
//!
//! Each symbol on a right side is a stack symbol of its own, and `X` OBLOW `Y` holds where `Y` can
//! lie directly on `X`. Where two occurrences of one symbol can lie on the same stack symbol, they
//! merge into one.
//!
//! An occurrence is an item by another name: the one with the dot after it. The bottom, `⊥`, is the
//! item `S' → • S`. So OBLOW is CLOSURE and then GOTO, the merged symbols are the kernels of the
//! LR(0) automaton, and with reductions on FOLLOW the table is the SLR table.

use lr_core::automaton::{Item, lr0};
use lr_core::grammar::{Grammar, Symbol};

/// A row of the relation OBLOW.
pub struct Oblow {
    /// An occurrence.
    pub below: Item,
    /// Those that can lie directly on it.
    pub above: Vec<Item>,
}

/// Each occurrence, with those that can lie directly on it, if there are any.
pub fn oblow(grammar: &Grammar) -> impl Iterator<Item = Oblow> {
    let occurrences = grammar.production_ids().into_iter().flat_map(|production| {
        let first = u32::from(!grammar.accepts(production));
        (first..grammar[production].rhs.len() as u32).map(move |dot| Item { production, dot })
    });
    occurrences.map(|below| {
        let mut above = lr0::closure(grammar, &[below]);
        above.retain(|item| item.next(grammar).is_some());
        above.sort_by_key(|item| matches!(item.next(grammar), Some(Symbol::Terminal(_))));
        let above = above.into_iter().map(|item| Item { dot: item.dot + 1, ..item }).collect();
        Oblow { below, above }
    })
}

/// `F1` for the `F` of production 1, `F1,5` for that merged with the `F` of production 5, and
/// `C1.2` for the second of several `C` in production 1.
pub fn name(grammar: &Grammar, merged: &[Item]) -> String {
    let symbol =
        |item: &Item| Some(grammar[item.production].rhs[(item.dot as usize).checked_sub(1)?]);
    let Some(own) = merged.first().and_then(symbol) else { return "⊥".into() };
    let mark = |item: &Item| {
        let rhs = &grammar[item.production].rhs;
        let count = |symbols: &[Symbol]| symbols.iter().filter(|&&symbol| symbol == own).count();
        match count(rhs) {
            1 => item.production.0.to_string(),
            _ => format!("{}.{}", item.production.0, count(&rhs[..item.dot as usize])),
        }
    };
    format!("{}{}", grammar.name(own), merged.iter().map(mark).collect::<Vec<_>>().join(","))
}
