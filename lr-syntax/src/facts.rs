//! What recovery and messages need to know of a grammar's source, besides its productions.
//!
//! Plain BNF does not say which tokens recovery can insert, or that the rule `expr` has
//! `#[name = "an expression"]`. Such facts are gathered here, to be stored beside the tables.

use crate::Definition;
use crate::ast::{self, Atom, Text};
use crate::resolve::TokenId;
use lr_core::bit_set::BitSet;
use lr_core::collections::Sort;
use lr_core::lexer::{Lexer, Outcome};
use lr_core::pack::{PackedParser, TerminalFacts, switch};
use lr_core::sets::Sets;

/// A rule with a `#[name]`. Its two sets are bit sets, written out as bytes.
pub struct NamedRule<'a> {
    /// What messages call it.
    pub name: &'a str,
    /// The terminals that it can begin with.
    pub first: Vec<u8>,
    /// The states in which it can begin.
    pub states: Vec<u8>,
}

impl Definition {
    /// The declaration of a token. A pattern that only stands in rules has none.
    pub fn declared(&self, id: TokenId) -> Option<&ast::Token> {
        self.scope.tokens[id].declaration.map(|index| &self.file.tokens[index])
    }

    /// What messages call a token.
    pub fn display_name(&self, id: TokenId) -> &str {
        let given = self.declared(id).and_then(|token| token.attributes.name.as_deref());
        given.unwrap_or(&self.scope.tokens[id].name)
    }

    /// By terminal: what scanners and recovery need to know. `outcomes` are by declaration.
    pub fn terminal_facts(&self, lexer: &Lexer, outcomes: &[Outcome]) -> Vec<TerminalFacts> {
        let Self { scope, lowered, .. } = self;
        let mut facts = vec![TerminalFacts::default(); lowered.grammar.terminals.len()];
        for (terminal, id) in lowered.tokens() {
            let token = &scope.tokens[id];
            let declared = self.declared(id);
            let can_make_value = declared.is_some_and(|it| it.attributes.missing.is_some())
                || token.computed.as_ref().is_none_or(|ty| ty.is_unit());
            let patterns = match declared {
                Some(declared) if declared.external.is_none() => declared.patterns.len(),
                // The token is one Rust pattern under `extern`, or one pattern in a rule.
                _ => 1,
            };
            facts[terminal.index()] = TerminalFacts {
                is_insertable: can_make_value
                    && lowered.used_tokens.contains(id)
                    && Some(terminal) != lowered.error(),
                is_hidden: declared.is_some_and(|it| it.attributes.is_hidden),
                switch: token.declaration.map_or(0, |it| switch(lexer, outcomes[it])),
                literal: self.literal(id).map(|it| it.value.clone()).unwrap_or_default(),
                patterns,
            };
        }
        facts
    }

    /// The first of a token's patterns that is a literal. Under `extern` it is its name.
    pub fn literal(&self, id: TokenId) -> Option<&Text> {
        let declared = self.declared(id);
        if let Some(pattern) = &self.scope.tokens[id].pattern
            && !pattern.is_regex
        {
            return Some(pattern);
        }
        if let Some(Atom::Text(name)) = &declared?.name
            && !name.is_regex
        {
            return Some(name);
        }
        declared?.patterns.iter().find(|it| !it.is_regex)
    }

    /// The rules with a `#[name]`, those that can begin with the most terminals first.
    pub fn named_rules(&self, parser: &PackedParser<'_>, sets: &Sets) -> Vec<NamedRule<'_>> {
        let Self { file, scope, lowered, .. } = self;
        let mut named = Vec::new();
        for id in lowered.used_rules.iter() {
            let Some(declaration) = scope.rules[id].declaration else { continue };
            let Some(name) = &file.rules[declaration].attributes.name else { continue };
            let mut first = BitSet::default();
            lowered.first_of_rule(scope, sets, id, &mut first);
            if let Some(error) = lowered.error() {
                first.remove(error.index());
            }
            let mut states = BitSet::default();
            for nonterminal in lowered.nonterminals_of(id) {
                states.union_with(&parser.states_predicting(nonterminal));
            }
            named.push(NamedRule { name, first: first.to_bytes(), states: states.to_bytes() });
        }
        named.order_by(|rule| std::cmp::Reverse(count_members(&rule.first)));
        named
    }
}

fn count_members(bit_set: &[u8]) -> u32 {
    bit_set.iter().map(|byte| byte.count_ones()).sum()
}
