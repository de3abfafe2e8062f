//! Removes left recursion, by Paull's algorithm and without new ε-productions.
//!
//! The rules of one recursion are put in order. Each has the earlier ones substituted at its left
//! end, which leaves only direct recursion, and `A → A α | β` becomes `A → β A' | β` with
//! `A' → α A' | α`.

use super::draft::{Draft, Rhs};
use super::{epsilon, unit};
use crate::limits::Refused;
use lr_core::grammar::{NonterminalId, Symbol};
use lr_core::sets::Sets;
use lr_core::{digraph, health};

pub(super) fn remove(draft: &mut Draft) -> Result<(), Refused> {
    health::drop_unproductive(&mut draft.grammar);
    let sets = Sets::new(&draft.grammar);
    if health::has_hidden_left_recursion(&draft.grammar, &sets)
        || !health::cycles(&draft.grammar, &sets).is_empty()
    {
        draft.working.push(
            "a cycle, or recursion behind a nullable symbol: ε-rules and unit rules go first"
                .into(),
        );
        epsilon::remove(draft)?;
        unit::remove(draft)?;
    }
    for mut group in
        digraph::cycles(&health::relation(&draft.grammar, |rhs| &rhs[..rhs.len().min(1)]))
    {
        group.sort_unstable();
        let group: Vec<NonterminalId> = group.into_iter().map(NonterminalId::new).collect();
        draft.note("left-recursive", group.iter().copied().map(Symbol::Nonterminal));
        for (position, &rule) in group.iter().enumerate() {
            for &earlier in &group[..position] {
                draft.budget.spend(1)?;
                draft.substitute(rule, |first| first == earlier)?;
            }
            remove_direct(draft, rule)?;
        }
    }
    Ok(())
}

fn remove_direct(draft: &mut Draft, rule: NonterminalId) -> Result<(), Refused> {
    let is_recursive = |rhs: &Rhs| rhs.first() == Some(&Symbol::Nonterminal(rule));
    let (recursive, others): (Vec<Rhs>, Vec<Rhs>) =
        draft.alternatives(rule).into_iter().partition(is_recursive);
    if recursive.is_empty() {
        return Ok(());
    }
    let tail = draft.helper(rule);
    let with_and_without = |all: Vec<Rhs>| {
        let with: Vec<Rhs> =
            all.iter().map(|rhs| [&rhs[..], &[Symbol::Nonterminal(tail)]].concat()).collect();
        with.into_iter().chain(all)
    };
    draft.set(rule, with_and_without(others))?;
    draft.set(tail, with_and_without(recursive.iter().map(|rhs| rhs[1..].to_vec()).collect()))
}
