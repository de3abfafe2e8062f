//! Checks each `!(…)`, and has [`lr_core::restriction`] turn them into plain BNF.
//!
//! `!("{") expr` is an `expr` that does not start with a brace. It is valid only if `expr` cannot
//! be empty, and can start with some other token.

use super::Lowered;
use super::nodes::RestrictionUse;
use crate::diagnostic::Diagnostics;
use crate::resolve::Scope;
use lr_core::bit_set::TerminalSet;
use lr_core::collections::CollectVec;
use lr_core::health;
use lr_core::restriction::{self, Restricted};
use lr_core::sets::Sets;

impl Lowered {
    /// Replaces the grammar by one without restrictions.
    pub(super) fn restrict(&mut self, scope: &Scope, diagnostics: &mut Diagnostics) {
        let Some(place) = self.restrictions.first().map(|it| it.place) else { return };
        // A rule that can never match is reported later, and must still be there for that.
        if !scope.intact || !self.intact || !health::unproductive(&self.grammar).is_empty() {
            return;
        }
        let sets = Sets::new(&self.grammar);
        let mut are_valid = true;
        for used in &self.restrictions {
            are_valid &= self.check_restriction(scope, &sets, used, diagnostics);
        }
        if !are_valid {
            self.intact = false;
            return;
        }
        let Some(Restricted { grammar, sources, originals }) =
            restriction::apply(&self.grammar, &sets)
        else {
            let message = format!(
                "the copies of rules that `!(…)` needs have more than {} symbols",
                lr_core::limits::RESTRICTED_SIZE
            );
            diagnostics.error(place, message).help("use fewer different sets of tokens");
            self.intact = false;
            return;
        };
        // Each new production is a form of an old one, and makes its value in the same way.
        self.recipes = sources.iter().map(|it| self.recipes[it.index()].clone()).collect_vec();
        self.symbol_numbers =
            sources.iter().map(|it| self.symbol_numbers[it.index()].clone()).collect_vec();
        self.grammar = grammar;
        for (copy, original) in self.grammar.nonterminal_ids().zip(originals) {
            if copy != original {
                self.copies.get_or_default(original).push(copy);
            }
        }
    }

    /// Says whether a `!(…)` is valid, and reports it if not.
    fn check_restriction(
        &self,
        scope: &Scope,
        sets: &Sets,
        RestrictionUse { place, tokens, next }: &RestrictionUse,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        let mut allowed = TerminalSet::default();
        if self.first_of_term(scope, sets, next, &mut allowed) {
            let message = format!("`!(…)` cannot stand before `{}`, which can be empty", next.name);
            diagnostics.error(*place, message).help("put it inside, as in `(!(\"a\") item)?`");
            return false;
        }
        for terminal in tokens.iter().filter_map(|&token| self.terminals[token]) {
            allowed.remove(terminal.index());
        }
        if allowed.is_empty() {
            let message = format!("`{}` always starts with one of these tokens", next.name);
            diagnostics.error(*place, message).note("so this alternative could never match");
        }
        !allowed.is_empty()
    }
}
