//! Numbers the symbols in use, and lowers their rules one alternative at a time.

use super::nodes::{self, Reachable};
use super::{Lowered, Recipe, expand, forks};
use crate::ast::{self, Atom};
use crate::diagnostic::Diagnostics;
use crate::resolve::{RuleId, Scope, TokenId};
use lr_core::collections::{CollectVec, Sort, SortedMap};
use lr_core::grammar::{Grammar, NonterminalId, Role, Written};

/// Lowers all that the `pub` rules reach. An alternative with a fault is reported and left out.
pub(crate) fn lower(file: &ast::File, scope: &Scope, diagnostics: &mut Diagnostics) -> Lowered {
    let is_entry = |&id: &RuleId| {
        let declared = scope.rules[id].declaration.map(|index| &file.rules[index]);
        declared.is_some_and(|rule| !rule.visibility.is_empty() && rule.parameters.is_empty())
    };
    let entries: Vec<RuleId> = (0..scope.rules.len()).filter(is_entry).collect_vec();
    let mut reachable = Reachable::from_entries(file, scope, &entries, diagnostics);
    // A fork in a list would change the counts that `#[conflicts]` declares.
    if file.header.attributes.conflicts.is_none() {
        forks::spread_to_lists(scope, &mut reachable.alternatives);
    }
    let mut lowered = Lowered {
        grammar: Grammar { is_glr: file.header.attributes.is_glr, ..Grammar::default() },
        terminals: vec![None; scope.tokens.all.len()],
        nonterminals: vec![None; scope.rules.len()],
        copies: SortedMap::new(),
        entries,
        alternatives: Vec::new(),
        recipes: Vec::new(),
        symbol_numbers: Vec::new(),
        used_tokens: reachable.used_tokens,
        used_rules: reachable.used_rules,
        texts: reachable.texts,
        stored_rules: reachable.stored_rules,
        restrictions: reachable.restrictions,
        intact: reachable.intact,
    };
    lowered.add_terminals(file, scope);
    for &id in reachable.alternatives.keys() {
        lowered.add_nonterminal(file, scope, id);
    }
    if let Some(&first) = lowered.entries.first() {
        lowered.grammar[NonterminalId::START].name = format!("{}'", scope.rules[first].name);
    }
    // As in a textbook, production 0 is `S' → S` and the user's productions count from 1. So those
    // of any further entries come last.
    lowered.add_entries(0..lowered.entries.len().min(1));
    let mut size = 0;
    for alternative in reachable.alternatives.into_values().into_iter().flatten() {
        let rule = scope.rules[alternative.rule].first_instance;
        let written = Written { rule, alternative: alternative.index };
        size += expand::expand(&mut lowered, &alternative, written);
        if size > crate::limits::GRAMMAR_SIZE {
            nodes::report_size(alternative.place, diagnostics);
            lowered.intact = false;
            break;
        }
        lowered.alternatives.push(alternative);
    }
    lowered.add_entries(1..lowered.entries.len());
    lowered.restrict(scope, diagnostics);
    lowered
}

impl Lowered {
    /// Gives a terminal to each token that is declared or used. The order is that in which
    /// messages list them: named tokens first, and string literals last, sorted by their text.
    fn add_terminals(&mut self, file: &ast::File, scope: &Scope) {
        let is_wanted =
            |&id: &TokenId| scope.tokens[id].declaration.is_some() || self.used_tokens.contains(id);
        let mut tokens = (0..scope.tokens.all.len()).filter(is_wanted).collect_vec();
        tokens.order_by(|&id| {
            let token = &scope.tokens[id];
            let declared = token.declaration.map(|index| &file.tokens[index]);
            let is_named = declared.is_some_and(|it| matches!(it.name, Some(Atom::Name(_))));
            let is_string = token.name.starts_with('"');
            if is_named { None } else { Some((is_string, &token.name)) }
        });
        for id in tokens {
            let terminal = self.grammar.add_terminal(&scope.tokens[id].name);
            self.grammar[terminal].precedence = scope.levels.of(id);
            self.terminals[id] = Some(terminal);
        }
    }

    fn add_nonterminal(&mut self, file: &ast::File, scope: &Scope, id: RuleId) {
        let rule = &scope.rules[id];
        let declared = rule.declaration.map(|index| &file.rules[index]);
        let role = if declared.is_some() { Role::Rule } else { Role::List };
        let nonterminal = self.grammar.add_nonterminal(&rule.name, role);
        self.grammar[nonterminal].is_observed =
            declared.is_some_and(|it| it.attributes.observe.is_some());
        self.nonterminals[id] = Some(nonterminal);
    }

    /// Adds the production `S' → S` for each entry in `range`. It comes from no alternative, so its
    /// origin is out of range.
    fn add_entries(&mut self, range: std::ops::Range<usize>) {
        for entry in range.filter_map(|index| self.nonterminals[self.entries[index]]) {
            let production = self.grammar.add_entry(entry);
            self.grammar[production].origin = usize::MAX;
            self.grammar[production].written = Written { rule: usize::MAX, alternative: 0 };
            self.recipes.push(Recipe::Accept);
            self.symbol_numbers.push(Vec::new());
        }
    }
}
