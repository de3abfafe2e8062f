//! Removes unit productions: `A` takes the other alternatives of every `B` with `A ⇒* B` by unit
//! productions alone.

use super::draft::{Draft, Rhs};
use crate::limits::Refused;
use lr_core::grammar::Symbol;
use lr_core::health;
use std::collections::BTreeSet;

pub(super) fn remove(draft: &mut Draft) -> Result<(), Refused> {
    let mut results = Vec::new();
    for rule in draft.rules() {
        let (mut reached, mut alternatives) = (BTreeSet::new(), Vec::new());
        let mut pending: Vec<Rhs> = vec![vec![Symbol::Nonterminal(rule)]];
        while let Some(rhs) = pending.pop() {
            draft.budget.spend(1)?;
            match rhs[..] {
                [Symbol::Nonterminal(inner)] if reached.insert(inner) => {
                    pending.extend(draft.alternatives(inner).into_iter().rev())
                }
                [Symbol::Nonterminal(_)] => {}
                _ => alternatives.push(rhs),
            }
        }
        if reached.len() > 1 {
            draft.note(
                &format!("{} reaches", draft.grammar[rule].name),
                reached.into_iter().map(Symbol::Nonterminal),
            );
        }
        results.push((rule, alternatives));
    }
    results.into_iter().try_for_each(|(rule, alternatives)| draft.set(rule, alternatives))?;

    let before = draft.rules();
    health::drop_useless(&mut draft.grammar);
    let gone: Vec<_> =
        before.into_iter().filter(|&rule| draft.grammar[rule].productions.is_empty()).collect();
    if !gone.is_empty() {
        draft.note("no longer of use", gone.into_iter().map(Symbol::Nonterminal));
    }
    Ok(())
}
