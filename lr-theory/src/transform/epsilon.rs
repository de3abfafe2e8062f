//! Removes ε-productions: each alternative is written with and without each nullable symbol.
//!
//! If the empty sentence is in the language, the start symbol keeps `S → ε`. It is first replaced
//! by a new one if it stands on a right side.

use super::draft::{Draft, Rhs};
use crate::limits::Refused;
use lr_core::grammar::Symbol;
use lr_core::health;
use lr_core::sets::Sets;

pub(super) fn remove(draft: &mut Draft) -> Result<(), Refused> {
    let sets = Sets::new(&draft.grammar);
    let nullable =
        draft.rules().into_iter().map(Symbol::Nonterminal).filter(|&it| sets.is_nullable(it));
    draft.note("nullable", nullable);

    for rule in draft.rules() {
        let mut alternatives = Vec::new();
        for rhs in draft.alternatives(rule) {
            let mut variants: Vec<Rhs> = vec![Vec::new()];
            for symbol in rhs {
                let without = if sets.is_nullable(symbol) { variants.clone() } else { Vec::new() };
                draft.budget.spend(
                    without.iter().map(|variant| 1 + variant.len()).sum::<usize>()
                        + variants.len() / 8,
                )?;
                variants.iter_mut().for_each(|variant| variant.push(symbol));
                variants.extend(without);
            }
            alternatives.extend(variants.into_iter().filter(|variant| !variant.is_empty()));
        }
        draft.set(rule, alternatives)?;
    }
    // A rule that had only ε now derives nothing.
    health::drop_unproductive(&mut draft.grammar);

    for entry in draft.grammar.entries().to_vec() {
        let symbol = draft.grammar[entry].rhs[0];
        let Some(mut start) = symbol.nonterminal().filter(|_| sets.is_nullable(symbol)) else {
            continue;
        };
        let mut alternatives = draft.alternatives(start);
        if draft
            .rules()
            .into_iter()
            .flat_map(|rule| draft.alternatives(rule))
            .any(|rhs| rhs.contains(&symbol))
        {
            (start, alternatives) = (draft.helper(start), vec![vec![symbol]]);
            draft.order[start.index()] = vec![0, start.0];
            draft.grammar[entry].rhs = vec![Symbol::Nonterminal(start)];
        }
        draft.set(start, alternatives.into_iter().chain([Vec::new()]))?;
    }
    Ok(())
}
