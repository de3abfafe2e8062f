//! Chomsky normal form. Once ε-productions and unit productions are gone, each terminal in a long
//! right side gets a rule of its own, and `A → B C D` becomes `A → B A'` with `A' → C D`.

use super::draft::Draft;
use super::{epsilon, unit};
use crate::limits::Refused;
use lr_core::grammar::Symbol;
use std::collections::BTreeMap;

pub(super) fn convert(draft: &mut Draft) -> Result<(), Refused> {
    epsilon::remove(draft)?;
    unit::remove(draft)?;
    wrap_terminals(draft, |length| if length > 1 { 0 } else { length })?;
    let mut pairs = BTreeMap::new();
    for rule in draft.rules() {
        let mut alternatives = draft.alternatives(rule);
        for rhs in &mut alternatives {
            while rhs.len() > 2 {
                let pair = rhs.split_off(rhs.len() - 2);
                if !pairs.contains_key(&pair) {
                    let helper = draft.helper(rule);
                    draft.set(helper, [pair.clone()])?;
                    pairs.insert(pair.clone(), helper);
                }
                rhs.push(Symbol::Nonterminal(pairs[&pair]));
            }
        }
        draft.set(rule, alternatives)?;
    }
    Ok(())
}

/// Replaces terminals by new rules `T1 → a`, from the position on that `from` gives for a length.
pub(super) fn wrap_terminals(draft: &mut Draft, from: fn(usize) -> usize) -> Result<(), Refused> {
    let mut wrappers = BTreeMap::new();
    for rule in draft.rules() {
        let mut alternatives = draft.alternatives(rule);
        for rhs in &mut alternatives {
            let first = from(rhs.len());
            for symbol in rhs.iter_mut().skip(first).filter(|symbol| symbol.terminal().is_some()) {
                if !wrappers.contains_key(symbol) {
                    let name = (wrappers.len() + 1..)
                        .map(|it| format!("T{it}"))
                        .find(|it| !draft.names.contains(it));
                    let wrapper =
                        draft.add(name.unwrap_or_default(), vec![u32::MAX, wrappers.len() as u32]);
                    draft.set(wrapper, [vec![*symbol]])?;
                    wrappers.insert(*symbol, wrapper);
                }
                *symbol = Symbol::Nonterminal(wrappers[symbol]);
            }
        }
        draft.set(rule, alternatives)?;
    }
    if !wrappers.is_empty() {
        draft.note("terminals that get a rule", wrappers.into_keys());
    }
    Ok(())
}
