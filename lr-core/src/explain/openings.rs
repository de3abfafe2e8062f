//! Finds conflicts that come from two phrases with the same first token.
//!
//! If a statement can be a block, and also an expression that starts with an object, then `{` opens
//! either. The parser follows both, and the conflicts show only later and all over the two rules: at
//! `{}`, at `{ a:`, at `{ a }`. They have one cause, which a `!("{")` before the expression removes.

use super::context::Context;
use super::{Derivation, Phrase};
use crate::bit_set::BitSet;
use crate::collections::CollectVec;
use crate::grammar::{ProductionId, Role, Symbol, TerminalId, Written};
use crate::{digraph, health};

/// A token that opens a phrase under each of two alternatives of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SharedOpening {
    /// The token.
    pub terminal: TerminalId,
    /// The alternative that comes to it the longer way, through its first symbol.
    pub general: ProductionId,
    /// The phrase that it opens there.
    pub hidden: ProductionId,
    /// The other alternative.
    pub special: ProductionId,
}

impl Context<'_> {
    /// The opening at which two `derivations` part, if that is how they do.
    pub(super) fn shared_opening(&self, derivations: &[Derivation; 2]) -> Option<SharedOpening> {
        let grammar = self.grammar;
        let leaves = derivations[0].leaves();
        let phrases = [derivations[0].phrases(grammar), derivations[1].phrases(grammar)];
        for (start, leaf) in leaves[..derivations[0].dot()].iter().enumerate() {
            let first = starting_at(&phrases[0], start);
            let second = starting_at(&phrases[1], start);
            if let Symbol::Terminal(terminal) = *leaf
                && let Some((&own, &other)) = first.first().zip(second.first())
                && grammar[own].lhs != grammar[other].lhs
            {
                return self.part(terminal, &first, &second);
            }
        }
        None
    }

    /// Finds the innermost rule that two nests of phrases have in common.
    fn part(
        &self,
        terminal: TerminalId,
        first: &[ProductionId],
        second: &[ProductionId],
    ) -> Option<SharedOpening> {
        let grammar = self.grammar;
        let (mut general, mut special) = (0..first.len()).find_map(|own| {
            let other = second.iter().position(|&it| grammar[it].lhs == grammar[first[own]].lhs)?;
            Some((&first[..=own], &second[..=other]))
        })?;
        if general.len() < special.len() {
            std::mem::swap(&mut general, &mut special);
        }
        let opening = SharedOpening {
            terminal,
            general: *general.last()?,
            hidden: general[0],
            special: *special.last()?,
        };
        let opens = |id: ProductionId| matches!(grammar[id].rhs[..], [Symbol::Terminal(first), _, ..] if first == terminal);
        let can_be_written = grammar[grammar[opening.general].lhs].role == Role::Rule
            && grammar[opening.general].written != grammar[opening.special].written;
        (opens(general[0]) && opens(special[0]) && can_be_written).then_some(opening)
    }

    /// Whether ruling the token out would take nothing from the general alternative but the hidden rule.
    pub(super) fn hides_one_rule(&self, opening: SharedOpening) -> bool {
        let grammar = self.grammar;
        let Symbol::Nonterminal(first) = grammar[opening.general].rhs[0] else { return false };
        let corners = health::relation(grammar, |rhs| self.sets.left_corners(rhs));
        let starters: BitSet = digraph::reachable(&corners, [first.index()]);
        let Written { rule, .. } = grammar[opening.hidden].written;
        grammar.productions.iter().all(|production| {
            !starters.contains(production.lhs.index())
                || production.rhs.first() != Some(&Symbol::Terminal(opening.terminal))
                || production.written.rule == rule
        })
    }
}

/// The productions of the phrases whose first leaf is at `start`, innermost first.
fn starting_at(phrases: &[Phrase], start: usize) -> Vec<ProductionId> {
    let starts = |it: &&Phrase| it.leaves.start == start && !it.leaves.is_empty();
    phrases.iter().filter(starts).map(|it| it.production).collect_vec()
}
