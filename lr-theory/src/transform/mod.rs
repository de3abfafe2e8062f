//! Transformations that change a grammar and keep its language.

mod chomsky;
mod epsilon;
mod greibach;
mod left_factor;
mod left_recursion;
mod unit;
mod useless;

use crate::limits::{Budget, Refused};
use lr_core::grammar::{Grammar, NonterminalId, Role, Symbol};
use std::collections::BTreeSet;

/// A transformation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transformation {
    /// Removes what takes part in no sentence.
    Useless,
    /// Removes `A → ε`.
    Epsilon,
    /// Removes `A → B`.
    Unit,
    /// Removes `A ⇒⁺ A α`.
    LeftRecursion,
    /// Makes the alternatives of each rule begin differently.
    LeftFactor,
    /// Leaves only `A → B C` and `A → a`.
    Chomsky,
    /// Leaves only `A → a B C …`.
    Greibach,
}

impl Transformation {
    /// All of them.
    pub const ALL: [Self; 7] = [
        Self::Useless,
        Self::Epsilon,
        Self::Unit,
        Self::LeftRecursion,
        Self::LeftFactor,
        Self::Chomsky,
        Self::Greibach,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["useless", "epsilon", "unit", "left-recursion", "left-factor", "chomsky", "greibach"]
            [self as usize]
    }

    /// The transformed grammar, without precedence, and the sets that were worked out on the way.
    pub fn apply(self, grammar: &Grammar) -> Result<(Grammar, Vec<String>), Refused> {
        let order = grammar.nonterminal_ids().map(|id| vec![id.0]).collect();
        let names = grammar
            .terminals
            .iter()
            .map(|it| &it.name)
            .chain(grammar.nonterminals[1..].iter().map(|it| &it.name));
        let (names, budget) = (names.cloned().collect(), Budget::new(Refused::Transformation));
        let mut draft =
            Draft { grammar: grammar.clone(), order, names, working: Vec::new(), budget };
        match self {
            Self::Useless => useless::remove(&mut draft),
            Self::Epsilon => epsilon::remove(&mut draft)?,
            Self::Unit => unit::remove(&mut draft)?,
            Self::LeftRecursion => left_recursion::remove(&mut draft)?,
            Self::LeftFactor => left_factor::factor(&mut draft)?,
            Self::Chomsky => chomsky::convert(&mut draft)?,
            Self::Greibach => greibach::convert(&mut draft)?,
        }
        Ok((draft.finish(), draft.working))
    }
}

type Rhs = Vec<Symbol>;

/// A grammar that is being rewritten.
struct Draft {
    grammar: Grammar,
    /// By nonterminal: a key that sorts a new one right after the one that it was made for.
    order: Vec<Vec<u32>>,
    names: BTreeSet<String>,
    working: Vec<String>,
    budget: Budget,
}

impl Draft {
    /// The nonterminals that have productions, `S'` aside.
    fn rules(&self) -> Vec<NonterminalId> {
        self.grammar
            .nonterminal_ids()
            .skip(1)
            .filter(|&id| !self.grammar[id].productions.is_empty())
            .collect()
    }

    fn alternatives(&self, rule: NonterminalId) -> Vec<Rhs> {
        self.grammar[rule].productions.iter().map(|&id| self.grammar[id].rhs.clone()).collect()
    }

    /// Replaces the alternatives of `rule`, leaving out repeats.
    fn set(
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
    fn substitute(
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
    fn helper(&mut self, owner: NonterminalId) -> NonterminalId {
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

    fn add(&mut self, name: String, key: Vec<u32>) -> NonterminalId {
        self.names.insert(name.clone());
        self.order.push(key);
        self.grammar.add_nonterminal(name, Role::Rule)
    }

    /// Records a working set, such as `nullable {A, C}`.
    fn note(&mut self, label: &str, members: impl IntoIterator<Item = Symbol>) {
        let names: Vec<&str> =
            members.into_iter().map(|symbol| self.grammar.name(symbol)).collect();
        self.working.push(format!("{label} {{{}}}", names.join(", ")));
    }

    /// The result, numbered afresh.
    fn finish(&self) -> Grammar {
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
