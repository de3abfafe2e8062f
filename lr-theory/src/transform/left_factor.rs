//! Left factoring: `A → α β | α γ` becomes `A → α A'` with `A' → β | γ`, for the longest such α.

use super::draft::{Draft, Rhs};
use crate::limits::Refused;
use lr_core::grammar::Symbol;
use std::collections::{BTreeMap, VecDeque};

pub(super) fn factor(draft: &mut Draft) -> Result<(), Refused> {
    let mut pending = VecDeque::from(draft.rules());
    while let Some(rule) = pending.pop_front() {
        draft.set(rule, draft.alternatives(rule))?;
        let (mut groups, mut by_first) = (Vec::<Vec<Rhs>>::new(), BTreeMap::new());
        for rhs in draft.alternatives(rule) {
            let group = *by_first.entry(rhs.first().copied()).or_insert(groups.len());
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(rhs);
        }
        let mut alternatives = Vec::new();
        for group in groups {
            let shared = |position: &usize| {
                group.iter().all(|rhs| rhs.get(*position) == group[0].get(*position))
            };
            let mut prefix = group[0][..(0..group[0].len()).take_while(shared).count()].to_vec();
            if group.len() > 1 {
                let (name, start) = (&draft.grammar[rule].name, draft.grammar.spell(&prefix));
                draft
                    .working
                    .push(format!("{} alternatives of {name} begin with {start}", group.len()));
                let rest = draft.helper(rule);
                draft.set(rest, group.iter().map(|rhs| rhs[prefix.len()..].to_vec()))?;
                prefix.push(Symbol::Nonterminal(rest));
                pending.push_back(rest);
            }
            alternatives.push(prefix);
        }
        draft.set(rule, alternatives)?;
    }
    Ok(())
}
