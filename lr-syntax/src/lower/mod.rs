//! Resolved rules → plain BNF, and a recipe for the value of each production.
//!
//! Only what an entry reaches is lowered, so an unused rule causes no conflict and reserves no word.

mod expand;
mod nodes;

pub use nodes::{Node, Target};

use crate::ast::{self, Atom};
use crate::diagnostic::{Diagnostics, Place};
use crate::resolve::{RuleId, Scope, TokenId, Tokens};
use lr_core::bit_set::BitSet;
use lr_core::grammar::{Grammar, NonterminalId, Role, Symbol, TerminalId};
use nodes::Uses;

/// A grammar in BNF, and its ties to the source.
pub struct Lowered {
    /// The grammar. A production's origin indexes `alternatives`.
    pub grammar: Grammar,
    /// By token: its terminal, unless it is a pattern that no rule in use has.
    pub terminals: Vec<Option<TerminalId>>,
    /// By rule: its nonterminal, unless it is unused or only inlined.
    pub nonterminals: Vec<Option<NonterminalId>>,
    /// The `pub` rules, in the order of their start states.
    pub entries: Vec<RuleId>,
    /// The alternatives that became productions.
    pub alternatives: Vec<Alternative>,
    /// By production.
    pub recipes: Vec<Recipe>,
    /// The tokens that rules in use have.
    pub used_tokens: BitSet,
    /// The rules that an entry reaches.
    pub used_rules: BitSet,
    /// The tokens whose text some alternative needs.
    pub texts: BitSet,
    /// The rules whose values are kept. A list that no use needs the value of is not among them.
    pub stored_rules: BitSet,
    /// Whether no alternative had to be left out.
    pub intact: bool,
}

/// An alternative with its inline rules expanded.
pub struct Alternative {
    /// Its rule.
    pub rule: RuleId,
    /// Its position in that.
    pub index: usize,
    /// Its symbols, choices and values.
    pub node: Node,
    /// The number of choices in it.
    pub choices: usize,
    /// Where it was written.
    pub place: Place,
    /// As messages show it.
    pub text: String,
}

/// Which option a production takes in a choice, both by number.
pub type Pick = (usize, usize);

/// What reducing by a production does.
pub enum Recipe {
    /// Nothing, as it is never reduced.
    Accept,
    /// It is a whole alternative with these picks, and makes the value.
    Whole(Vec<Pick>),
    /// It is the end of an alternative. It notes these picks and leaves all values where they are.
    Suffix(Vec<Pick>),
    /// It is the start of such an alternative. It notes these picks, and makes the value by all.
    Head(Vec<Pick>),
}

pub(crate) fn lower(file: &ast::File, scope: &Scope, diagnostics: &mut Diagnostics) -> Lowered {
    let is_entry = |&id: &RuleId| {
        let declared = scope.rules[id].declaration.map(|index| &file.rules[index]);
        declared.is_some_and(|rule| !rule.visibility.is_empty() && rule.parameters.is_empty())
    };
    let entries: Vec<RuleId> = (0..scope.rules.len()).filter(is_entry).collect();
    let uses = Uses::of(file, scope, &entries, diagnostics);
    let mut lowered = Lowered {
        grammar: Grammar::default(),
        terminals: vec![None; scope.tokens.all.len()],
        nonterminals: vec![None; scope.rules.len()],
        entries,
        alternatives: Vec::new(),
        recipes: Vec::new(),
        used_tokens: uses.tokens,
        used_rules: uses.rules,
        texts: uses.texts,
        stored_rules: uses.stored,
        intact: uses.intact,
    };
    lowered.add_terminals(file, scope);
    for &id in uses.alternatives.keys() {
        let role = if scope.rules[id].declaration.is_some() { Role::Rule } else { Role::List };
        lowered.nonterminals[id] =
            Some(lowered.grammar.add_nonterminal(&scope.rules[id].name, role));
    }
    if let Some(&first) = lowered.entries.first() {
        lowered.grammar[NonterminalId::START].name = format!("{}'", scope.rules[first].name);
    }
    // Production 0 is `S' → S` and the user's count from 1, so further entries come last.
    lowered.add_entries(0..lowered.entries.len().min(1));
    let mut size = 0;
    for alternative in uses.alternatives.into_values().flatten() {
        size += expand::expand(&mut lowered, &alternative);
        if size > crate::limits::GRAMMAR_SIZE {
            nodes::report_size(alternative.place, diagnostics);
            lowered.intact = false;
            break;
        }
        lowered.alternatives.push(alternative);
    }
    lowered.add_entries(1..lowered.entries.len());
    lowered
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

    /// The tokens that have terminals, in the order of those.
    pub fn tokens(&self) -> Vec<(TerminalId, TokenId)> {
        let pairs =
            self.terminals.iter().enumerate().filter_map(|(token, it)| Some(((*it)?, token)));
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_unstable();
        pairs
    }

    /// The terminal `error`, if a rule in use has it.
    pub fn error(&self) -> Option<TerminalId> {
        self.terminals[Tokens::ERROR]
    }

    /// Named tokens come first and literals in the order of their text, as messages list them.
    fn add_terminals(&mut self, file: &ast::File, scope: &Scope) {
        let mut tokens: Vec<TokenId> = (0..scope.tokens.all.len()).collect();
        tokens
            .retain(|&id| scope.tokens[id].declaration.is_some() || self.used_tokens.contains(id));
        tokens.sort_by_cached_key(|&id| {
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
            self.recipes.push(Recipe::Accept);
        }
    }
}
