//! Greibach normal form. Without ε-productions and left recursion, "begins with" puts the rules in
//! an order. Substituting along it brings a terminal to the front of every alternative.

use super::draft::Draft;
use super::{chomsky, epsilon, left_recursion, unit};
use crate::limits::Refused;
use lr_core::grammar::{NonterminalId, Symbol};
use lr_core::{digraph, health};

pub(super) fn convert(draft: &mut Draft) -> Result<(), Refused> {
    epsilon::remove(draft)?;
    unit::remove(draft)?;
    left_recursion::remove(draft)?;
    health::drop_useless(&mut draft.grammar);
    let begins_with = health::relation(&draft.grammar, |rhs| &rhs[..rhs.len().min(1)]);
    let mut order: Vec<NonterminalId> =
        digraph::components(&begins_with).into_iter().flatten().map(NonterminalId::new).collect();
    order.retain(|&rule| {
        rule != NonterminalId::START && !draft.grammar[rule].productions.is_empty()
    });
    draft.note("order of substitution", order.iter().copied().map(Symbol::Nonterminal));
    order.into_iter().try_for_each(|rule| draft.substitute(rule, |_| true))?;
    health::drop_useless(&mut draft.grammar);
    chomsky::wrap_terminals(draft, |_| 1)
}
