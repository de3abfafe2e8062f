//! The result of lowering: a plain grammar, and the maps between it and the source.
//!
//! The source speaks of tokens, rules and alternatives, and the grammar of terminals, nonterminals
//! and productions. They do not pair off: an inline rule needs no nonterminal, and `!(…)` can give
//! one rule several.

use super::nodes::RestrictionUse;
use super::{Alternative, Target};
use crate::resolve::{RuleId, Scope, Term, TermKind, TokenId, Tokens};
use lr_core::bit_set::BitSet;
use lr_core::collections::{Sort, SortedMap};
use lr_core::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use lr_core::sets::Sets;
use std::rc::Rc;

/// A grammar in BNF, and its ties to the source.
pub struct Lowered {
    /// The grammar. A production's origin indexes `alternatives`.
    pub grammar: Grammar,
    /// By token: its terminal, unless it is a pattern that no rule in use has.
    pub terminals: Vec<Option<TerminalId>>,
    /// By rule: its nonterminal, unless it is unused or only inlined.
    pub nonterminals: Vec<Option<NonterminalId>>,
    /// By nonterminal: the copies of it that `!(…)` needs.
    pub(super) copies: SortedMap<NonterminalId, Vec<NonterminalId>>,
    /// The `pub` rules, in the order of their start states.
    pub entries: Vec<RuleId>,
    /// The alternatives that became productions.
    pub alternatives: Vec<Alternative>,
    /// By production: what reducing by it does.
    pub recipes: Vec<Recipe>,
    /// By production: the numbers that its symbols have in its alternative. If its last symbol is a
    /// suffix, that has no number.
    pub symbol_numbers: Vec<Vec<usize>>,
    /// The tokens that occur in the rules in use.
    pub used_tokens: BitSet,
    /// The rules that an entry reaches.
    pub used_rules: BitSet,
    /// The tokens whose text some alternative needs.
    pub texts: BitSet,
    /// The rules whose values are kept. A list is among them only if some use needs its value.
    pub stored_rules: BitSet,
    /// Each `!(…)` in the rules in use.
    pub(crate) restrictions: Vec<RestrictionUse>,
    /// Whether no alternative had to be left out.
    pub intact: bool,
}

/// The option that a production takes in a choice.
#[derive(Clone, Copy)]
pub struct Selection {
    /// The number of the choice in its alternative.
    pub choice: usize,
    /// The position of the option in the choice.
    pub option: usize,
}

/// What reducing by a production does.
///
/// An alternative with very many combinations of options is cut into a *head* and *suffixes*, which
/// are reduced one after another, the head last.
#[derive(Clone)]
pub enum Recipe {
    /// Nothing: the parser accepts instead of reducing by this production.
    Accept,
    /// The production is a whole alternative with these selections, and makes the value.
    Whole(Vec<Selection>),
    /// The production is a suffix. It records these selections, and leaves all values on their
    /// stacks.
    Suffix(Vec<Selection>),
    /// The production is a head. It makes the value, by these selections and those of its suffixes.
    Head(Vec<Selection>),
}

impl Lowered {
    /// The symbol of a token or rule in use.
    pub fn symbol(&self, target: Target) -> Symbol {
        let symbol = match target {
            Target::Token(token) => self.terminals[token].map(Symbol::Terminal),
            Target::Rule(rule) => self.nonterminals[rule].map(Symbol::Nonterminal),
        };
        symbol.expect("whatever is in use has a symbol")
    }

    /// The nonterminal of `rule` and its copies, without any that has no productions.
    pub fn nonterminals_of(&self, rule: RuleId) -> Vec<NonterminalId> {
        let Some(original) = self.nonterminals[rule] else { return Vec::new() };
        let mut all = vec![original];
        all.extend_from_slice(self.copies.get(&original).map_or(&[], Vec::as_slice));
        all.retain(|&it| !self.grammar[it].productions.is_empty());
        all
    }

    /// The productions of the nonterminal of `rule` and of its copies.
    pub fn productions_of(&self, rule: RuleId) -> Vec<ProductionId> {
        let mut productions = Vec::new();
        for nonterminal in self.nonterminals_of(rule) {
            productions.extend_from_slice(&self.grammar[nonterminal].productions);
        }
        productions
    }

    /// Each terminal that stands for a token, with that token, in the order of the terminals.
    pub fn tokens(&self) -> Vec<(TerminalId, TokenId)> {
        let mut pairs = Vec::new();
        for (token, &terminal) in self.terminals.iter().enumerate() {
            if let Some(terminal) = terminal {
                pairs.push((terminal, token));
            }
        }
        pairs.order();
        pairs
    }

    /// Adds FIRST of `rule`, which is in use, to `terminals`, and says whether it may be empty.
    pub fn first_of_rule(
        &self,
        scope: &Scope,
        sets: &Sets,
        rule: RuleId,
        terminals: &mut BitSet,
    ) -> bool {
        if self.nonterminals[rule].is_none() {
            return self.first_of_choice(scope, sets, &scope.rules[rule].alternatives, terminals);
        }
        let mut may_be_empty = false;
        for nonterminal in self.nonterminals_of(rule) {
            may_be_empty |= sets.add_first(&[Symbol::Nonterminal(nonterminal)], terminals);
        }
        may_be_empty
    }

    /// Adds FIRST of each of the `options` to `terminals`, and says whether any may be empty.
    fn first_of_choice(
        &self,
        scope: &Scope,
        sets: &Sets,
        options: &[Rc<Term>],
        terminals: &mut BitSet,
    ) -> bool {
        let mut may_be_empty = false;
        for option in options {
            may_be_empty |= self.first_of_term(scope, sets, option, terminals);
        }
        may_be_empty
    }

    /// Adds FIRST of `term` to `terminals`, and says whether it may be empty.
    pub(super) fn first_of_term(
        &self,
        scope: &Scope,
        sets: &Sets,
        term: &Term,
        terminals: &mut BitSet,
    ) -> bool {
        match &term.kind {
            &TermKind::Token { token, .. } => {
                if let Some(terminal) = self.terminals[token] {
                    terminals.insert(terminal.index());
                }
                false
            }
            &TermKind::Rule(rule) => self.first_of_rule(scope, sets, rule, terminals),
            TermKind::Choice(options) => self.first_of_choice(scope, sets, options, terminals),
            // This stops at the first item that cannot be empty.
            TermKind::Sequence(sequence) => {
                sequence.items.iter().all(|item| self.first_of_term(scope, sets, item, terminals))
            }
        }
    }

    /// The terminal `error`, if a rule in use has it.
    pub fn error(&self) -> Option<TerminalId> {
        self.terminals[Tokens::ERROR]
    }
}
