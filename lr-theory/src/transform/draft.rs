//! A grammar that is being rewritten, and the edits that the transformations share.

use crate::limits::{Budget, Refused};
use lr_core::grammar::{Grammar, NonterminalId, Role, Symbol};
use std::collections::BTreeSet;

pub type Rhs = Vec<Symbol>;

pub struct Draft {
    pub grammar: Grammar,
    /// By nonterminal: a key that sorts a new one right after the one that it was made for.
    pub order: Vec<Vec<u32>>,
    pub names: BTreeSet<String>,
    pub working: Vec<String>,
    pub budget: Budget,
}

impl Draft {
    pub fn new(grammar: &Grammar) -> Self {
        let terminals = grammar.terminals.iter().map(|it| &it.name);
        let names = terminals.chain(grammar.nonterminals[1..].iter().map(|it| &it.name));
        Self {
            grammar: grammar.clone(),
            order: grammar.nonterminal_ids().map(|id| vec![id.0]).collect(),
            names: names.cloned().collect(),
            working: Vec::new(),
            budget: Budget::new(Refused::Transformation),
        }
    }

    /// The nonterminals that have productions, `S'` aside.
    pub fn rules(&self) -> Vec<NonterminalId> {
        self.grammar
            .nonterminal_ids()
            .skip(1)
            .filter(|&id| !self.grammar[id].productions.is_empty())
            .collect()
    }

    pub fn alternatives(&self, rule: NonterminalId) -> Vec<Rhs> {
        self.grammar[rule].productions.iter().map(|&id| self.grammar[id].rhs.clone()).collect()
    }

    /// Replaces the alternatives of `rule`, leaving out repeats.
    pub fn set(
        &mut self,
        rule: NonterminalId,
        alternatives: impl IntoIterator<Item = Rhs>,
    ) -> Result<(), Refused> {
        let mut seen = BTreeSet::new();
        self.grammar[rule].productions.clear();
        for rhs in alternatives {
            self.budget.spend(1 + rhs.len())?;
            if seen.insert(rhs.clone()) {
                self.grammar.add_production(rule, rhs);
            }
        }
        Ok(())
    }

    /// Replaces `first` by each of its alternatives, where it begins an alternative of `rule`.
    pub fn substitute(
        &mut self,
        rule: NonterminalId,
        first: impl Fn(NonterminalId) -> bool,
    ) -> Result<(), Refused> {
        let leader = |rhs: &Rhs| rhs.first()?.nonterminal().filter(|&it| first(it));
        let (old, mut new) = (self.alternatives(rule), Vec::new());
        if !old.iter().any(|rhs| leader(rhs).is_some()) {
            return Ok(());
        }
        for rhs in old {
            let Some(inner) = leader(&rhs) else {
                new.push(rhs);
                continue;
            };
            for start in self.alternatives(inner) {
                self.budget.spend(start.len() + rhs.len())?;
                new.push([&start[..], &rhs[1..]].concat());
            }
        }
        self.set(rule, new)
    }

    /// A new nonterminal made for `owner`: `A'`, `A''`, and then `A3`, `A4` and so on.
    pub fn helper(&mut self, owner: NonterminalId) -> NonterminalId {
        let name = &self.grammar[owner].name;
        let (stem, close) = name
            .strip_suffix('>')
            .filter(|_| name.starts_with('<'))
            .map_or((&name[..], ""), |it| (it, ">"));
        let stem = stem.trim_end_matches('\'');
        let primed = [format!("{stem}'{close}"), format!("{stem}''{close}")]
            .into_iter()
            .find(|it| !self.names.contains(it));
        let numbered = |number: usize| format!("{stem}{number}{close}");
        let from = if self.names.contains(&numbered(200)) { self.names.len() } else { 3 };
        let name = primed.or_else(|| (from..).map(numbered).find(|it| !self.names.contains(it)));
        let key = vec![self.order[owner.index()][0], self.order.len() as u32];
        self.add(name.unwrap_or_default(), key)
    }

    pub fn add(&mut self, name: String, key: Vec<u32>) -> NonterminalId {
        self.names.insert(name.clone());
        self.order.push(key);
        self.grammar.add_nonterminal(name, Role::Rule)
    }

    /// Records a working set, such as `nullable {A, C}`.
    pub fn note(&mut self, label: &str, members: impl IntoIterator<Item = Symbol>) {
        let names: Vec<&str> =
            members.into_iter().map(|symbol| self.grammar.name(symbol)).collect();
        self.working.push(format!("{label} {{{}}}", names.join(", ")));
    }

    /// The result, numbered afresh.
    pub fn finish(&self) -> Grammar {
        let mut result = Grammar::default();
        self.grammar.terminals[1..]
            .iter()
            .for_each(|terminal| _ = result.add_terminal(&terminal.name));
        let productions = self.grammar.production_ids();
        let mentioned = productions
            .iter()
            .flat_map(|&id| &self.grammar[id].rhs)
            .filter_map(|it| it.nonterminal());
        let mut rules: Vec<NonterminalId> = mentioned.chain(self.rules()).collect();
        rules.sort_by_key(|rule| &self.order[rule.index()]);
        rules.dedup();
        let mut new = vec![NonterminalId::START; self.order.len()];
        rules.iter().for_each(|&old| {
            new[old.index()] = result.add_nonterminal(&self.grammar[old].name, Role::Rule)
        });
        for old in [NonterminalId::START].into_iter().chain(rules) {
            for mut rhs in self.alternatives(old) {
                for symbol in &mut rhs {
                    *symbol = symbol
                        .nonterminal()
                        .map_or(*symbol, |it| Symbol::Nonterminal(new[it.index()]));
                }
                result.add_production(new[old.index()], rhs);
            }
        }
        result
    }
}
