//! What lowering gives.

use super::nodes::RestrictionUse;
use super::{Alternative, Target};
use crate::resolve::{RuleId, Scope, Term, TermKind, TokenId, Tokens};
use lr_core::bit_set::BitSet;
use lr_core::collections::{CollectVec, Sort, SortedMap};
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
    /// The copies that `!(…)` has made of some of those.
    pub(super) copies: SortedMap<NonterminalId, Vec<NonterminalId>>,
    /// The `pub` rules, in the order of their start states.
    pub entries: Vec<RuleId>,
    /// The alternatives that became productions.
    pub alternatives: Vec<Alternative>,
    /// By production.
    pub recipes: Vec<Recipe>,
    /// By production: the numbers that its symbols have in its alternative. A suffix has none.
    pub symbol_numbers: Vec<Vec<usize>>,
    /// The tokens that rules in use have.
    pub used_tokens: BitSet,
    /// The rules that an entry reaches.
    pub used_rules: BitSet,
    /// The tokens whose text some alternative needs.
    pub texts: BitSet,
    /// The rules whose values are kept. A list that no use needs the value of is not among them.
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
#[derive(Clone)]
pub enum Recipe {
    /// Nothing, as it is never reduced.
    Accept,
    /// It is a whole alternative with these selections, and makes the value.
    Whole(Vec<Selection>),
    /// It is the end of an alternative. It notes these selections and leaves all values where they are.
    Suffix(Vec<Selection>),
    /// It is the start of such an alternative. It notes these selections, and makes the value by all.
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

    /// The nonterminal of `rule` and its copies, as far as they have productions.
    pub fn nonterminals_of(&self, rule: RuleId) -> Vec<NonterminalId> {
        let Some(original) = self.nonterminals[rule] else { return Vec::new() };
        let mut all = vec![original];
        all.extend_from_slice(self.copies.get(&original).map_or(&[], Vec::as_slice));
        all.retain(|&it| !self.grammar[it].productions.is_empty());
        all
    }

    /// The productions of those.
    pub fn productions_of(&self, rule: RuleId) -> Vec<ProductionId> {
        let mut productions = Vec::new();
        for nonterminal in self.nonterminals_of(rule) {
            productions.extend_from_slice(&self.grammar[nonterminal].productions);
        }
        productions
    }

    /// The tokens that have terminals, in the order of those.
    pub fn tokens(&self) -> Vec<(TerminalId, TokenId)> {
        let pairs =
            self.terminals.iter().enumerate().filter_map(|(token, it)| Some(((*it)?, token)));
        let mut pairs = pairs.collect_vec();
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

    pub(super) fn first_of_choice(
        &self,
        scope: &Scope,
        sets: &Sets,
        options: &[Rc<Term>],
        terminals: &mut BitSet,
    ) -> bool {
        let mut may_be_empty = false;
        for option in options {
            may_be_empty |= match &option.kind {
                &TermKind::Token { token, .. } => {
                    self.terminals[token].inspect(|it| _ = terminals.insert(it.index()));
                    false
                }
                &TermKind::Rule(rule) => self.first_of_rule(scope, sets, rule, terminals),
                TermKind::Choice(options) => self.first_of_choice(scope, sets, options, terminals),
                TermKind::Sequence(sequence) => sequence
                    .items
                    .chunks(1)
                    .all(|item| self.first_of_choice(scope, sets, item, terminals)),
            };
        }
        may_be_empty
    }

    /// The terminal `error`, if a rule in use has it.
    pub fn error(&self) -> Option<TerminalId> {
        self.terminals[Tokens::ERROR]
    }
}
