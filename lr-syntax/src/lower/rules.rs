//! Numbers the symbols in use, and lowers their rules one alternative at a time.

use super::nodes::{self, Uses};
use super::{Lowered, Recipe, expand, forks};
use crate::ast::{self, Atom};
use crate::diagnostic::Diagnostics;
use crate::resolve::{RuleId, Scope, TokenId};
use lr_core::collections::{CollectVec, Sort, SortedMap};
use lr_core::grammar::{Grammar, NonterminalId, Role, Written};

pub(crate) fn lower(file: &ast::File, scope: &Scope, diagnostics: &mut Diagnostics) -> Lowered {
    let is_entry = |&id: &RuleId| {
        let declared = scope.rules[id].declaration.map(|index| &file.rules[index]);
        declared.is_some_and(|rule| !rule.visibility.is_empty() && rule.parameters.is_empty())
    };
    let entries: Vec<RuleId> = (0..scope.rules.len()).filter(is_entry).collect_vec();
    let mut uses = Uses::of(file, scope, &entries, diagnostics);
    // A fork in a list would change the counts that a released grammar has declared.
    if file.header.attributes.conflicts.is_none() {
        forks::spread_to_lists(scope, &mut uses.alternatives);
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
        used_tokens: uses.tokens,
        used_rules: uses.rules,
        texts: uses.texts,
        stored_rules: uses.stored,
        restrictions: uses.restrictions,
        intact: uses.intact,
    };
    lowered.add_terminals(file, scope);
    for &id in uses.alternatives.keys() {
        let role = if scope.rules[id].declaration.is_some() { Role::Rule } else { Role::List };
        let nonterminal = lowered.grammar.add_nonterminal(&scope.rules[id].name, role);
        lowered.grammar[nonterminal].is_observed = scope.rules[id]
            .declaration
            .is_some_and(|it| file.rules[it].attributes.observe.is_some());
        lowered.nonterminals[id] = Some(nonterminal);
    }
    if let Some(&first) = lowered.entries.first() {
        lowered.grammar[NonterminalId::START].name = format!("{}'", scope.rules[first].name);
    }
    // Production 0 is `S' → S` and the user's count from 1, so further entries come last.
    lowered.add_entries(0..lowered.entries.len().min(1));
    let mut size = 0;
    for alternative in uses.alternatives.into_values().into_iter().flatten() {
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
    /// Named tokens come first and literals in the order of their text, as messages list them.
    fn add_terminals(&mut self, file: &ast::File, scope: &Scope) {
        let mut tokens: Vec<TokenId> = (0..scope.tokens.all.len()).collect_vec();
        tokens
            .retain(|&id| scope.tokens[id].declaration.is_some() || self.used_tokens.contains(id));
        tokens.order_by(|&id| {
            let token = &scope.tokens[id];
            let is_named = token
                .declaration
                .is_some_and(|it| matches!(file.tokens[it].name, Some(Atom::Name(_))));
            (!is_named).then(|| (token.name.starts_with('"'), &token.name))
        });
        for id in tokens {
            let terminal = self.grammar.add_terminal(&scope.tokens[id].name);
            self.grammar[terminal].precedence = scope.levels.of(id);
            self.terminals[id] = Some(terminal);
        }
    }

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
