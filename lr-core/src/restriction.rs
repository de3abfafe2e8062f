//! Turns `!("{") expr`, "an `expr` that does not start with a brace", into plain BNF.
//!
//! Each rule that could bring the terminal gets a copy without it. Only the first symbol of a
//! production changes, so after one token the parser is back among the original rules:
//!
//! ```text
//! statement → !("{") sum ";"          statement → sum′ ";"
//! sum       → sum "+" atom | atom     sum′      → sum′ "+" atom | atom′
//! atom      → NAME | "{" "}"          atom′     → NAME
//! ```
//!
//! Such a copy is never empty. So where the first symbol can be, the production comes in two forms:
//! one in which that symbol has text, and one in which it is empty and the next is restricted.

use crate::bit_set::TerminalSet;
use crate::collections::{CollectVec, SortedMap};
use crate::grammar::{Grammar, Nonterminal, NonterminalId, Production, ProductionId, Symbol};
use crate::sets::Sets;
use crate::{health, limits};

/// A grammar that needs no restrictions, and where its parts come from.
pub struct Restricted {
    /// It has the old nonterminals and then the copies. An old one that is no longer reached has no
    /// productions.
    pub grammar: Grammar,
    /// By production: the one that it is a form of. They ascend, so conflicts are settled as before.
    pub sources: Vec<ProductionId>,
    /// By nonterminal: the one that it is a copy of, or itself.
    pub originals: Vec<NonterminalId>,
}

/// Which sentences of a nonterminal a copy has.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Subset {
    All,
    Empty,
    /// Those that start with a terminal, but none of these.
    StartingOutside(TerminalSet),
}

/// The start of a right side, and the terminals that may not come next, if it has yet to take one.
#[derive(Clone)]
struct Prefix {
    symbols: Vec<Symbol>,
    forbidden: Option<TerminalSet>,
}

struct Copier<'a> {
    old: &'a Grammar,
    sets: &'a Sets,
    /// By nonterminal of the new grammar.
    copies: Vec<(NonterminalId, Subset)>,
    ids: SortedMap<(NonterminalId, Subset), NonterminalId>,
    /// The symbols in all new right sides.
    size: usize,
}

/// Applies the restrictions of all productions. It fails if that passes [`limits::RESTRICTED_SIZE`].
pub fn apply(old: &Grammar, sets: &Sets) -> Option<Restricted> {
    let copies = old.nonterminal_ids().map(|id| (id, Subset::All)).collect_vec();
    let mut copier = Copier { old, sets, copies, ids: SortedMap::new(), size: 0 };
    let mut forms: Vec<Vec<Production>> = vec![Vec::new(); old.productions.len()];
    let mut next = 0;
    while let Some((original, subset)) = copier.copies.get(next).cloned() {
        for &id in &old[original].productions {
            for rhs in copier.right_sides(&old[id], &subset)? {
                let lhs = NonterminalId::new(next);
                let restrictions = Vec::new();
                forms[id.index()].push(Production { lhs, rhs, restrictions, ..old[id].clone() });
            }
        }
        next += 1;
    }

    // A copy may have no sentence left, and an original no user.
    let mut all = copier.assemble(&forms);
    health::drop_useless(&mut all.grammar);
    let mut useful: Vec<Vec<Production>> = vec![Vec::new(); old.productions.len()];
    for id in all.grammar.production_ids() {
        useful[all.sources[id.index()].index()].push(all.grammar[id].clone());
    }
    Some(copier.assemble(&useful))
}

impl Copier<'_> {
    /// The right sides that together derive that `subset` of what `production` does.
    fn right_sides(
        &mut self,
        production: &Production,
        subset: &Subset,
    ) -> Option<Vec<Vec<Symbol>>> {
        let forbidden = match subset {
            Subset::All => None,
            Subset::Empty => return Some(Vec::from_iter(self.emptied(&production.rhs))),
            Subset::StartingOutside(terminals) => Some(terminals.clone()),
        };
        let mut prefixes = vec![Prefix { symbols: Vec::new(), forbidden }];
        for position in 0..production.rhs.len() {
            for mut prefix in std::mem::take(&mut prefixes) {
                for restriction in &production.restrictions {
                    if restriction.position == position {
                        let terminals = restriction.terminals.iter().map(|it| it.index());
                        prefix.forbidden.get_or_insert_default().union_with(&terminals.collect());
                    }
                }
                self.extend(prefix, &production.rhs[position..], &mut prefixes);
            }
            self.size += prefixes.len();
            if self.size > limits::RESTRICTED_SIZE {
                return None;
            }
        }
        prefixes.retain(|prefix| prefix.forbidden.is_none());
        Some(prefixes.into_iter().map(|prefix| prefix.symbols).collect_vec())
    }

    /// Adds to `longer` each way in which `prefix` can go on with the first symbol of `rest`.
    fn extend(&mut self, mut prefix: Prefix, rest: &[Symbol], longer: &mut Vec<Prefix>) {
        let forbidden = prefix.forbidden.take().filter(|it| self.may_break(rest, it));
        let Some(forbidden) = forbidden else {
            prefix.symbols.push(rest[0]);
            return longer.push(prefix);
        };
        let Symbol::Nonterminal(first) = rest[0] else { return };
        if self.sets.nullable[first.index()] {
            let mut symbols = prefix.symbols.clone();
            symbols.push(self.copy(first, Subset::Empty));
            longer.push(Prefix { symbols, forbidden: Some(forbidden.clone()) });
        }
        let relevant = forbidden.intersection(&self.sets.first[first.index()]);
        prefix.symbols.push(self.copy(first, Subset::StartingOutside(relevant)));
        longer.push(prefix);
    }

    /// Whether `symbols` can be empty, or start with a `forbidden` terminal.
    fn may_break(&self, symbols: &[Symbol], forbidden: &TerminalSet) -> bool {
        let mut first = TerminalSet::default();
        self.sets.add_first(symbols, &mut first) || !first.intersection(forbidden).is_empty()
    }

    /// `symbols` with nothing but ε left of each, if all are nullable.
    fn emptied(&mut self, symbols: &[Symbol]) -> Option<Vec<Symbol>> {
        let mut emptied = Vec::new();
        for &symbol in symbols {
            let nonterminal = symbol.nonterminal().filter(|_| self.sets.is_nullable(symbol))?;
            emptied.push(self.copy(nonterminal, Subset::Empty));
        }
        Some(emptied)
    }

    fn copy(&mut self, original: NonterminalId, subset: Subset) -> Symbol {
        if subset == Subset::Empty && self.sets.first[original.index()].is_empty() {
            return Symbol::Nonterminal(original);
        }
        let id = self.ids.get_or_insert_with((original, subset.clone()), || {
            self.copies.push((original, subset));
            NonterminalId::new(self.copies.len() - 1)
        });
        Symbol::Nonterminal(*id)
    }

    /// The grammar that has these `forms` of each old production.
    fn assemble(&self, forms: &[Vec<Production>]) -> Restricted {
        let mut grammar =
            Grammar { nonterminals: Vec::new(), productions: Vec::new(), ..self.old.clone() };
        let mut originals = Vec::new();
        for (original, subset) in &self.copies {
            grammar.nonterminals.push(Nonterminal {
                name: self.name(*original, subset),
                productions: Vec::new(),
                ..self.old[*original]
            });
            originals.push(*original);
        }
        let mut sources = Vec::new();
        for (source, forms) in forms.iter().enumerate() {
            for form in forms {
                grammar[form.lhs].productions.push(ProductionId::new(sources.len()));
                grammar.productions.push(form.clone());
                sources.push(ProductionId::new(source));
            }
        }
        Restricted { grammar, sources, originals }
    }

    /// A copy is named like a rule with one more argument: `sum<!("{")>`.
    fn name(&self, original: NonterminalId, subset: &Subset) -> String {
        let name = &self.old[original].name;
        let argument = match subset {
            Subset::All => return name.clone(),
            Subset::Empty => "()".into(),
            Subset::StartingOutside(terminals) => spell(self.old, terminals),
        };
        match name.strip_suffix('>') {
            Some(open) => format!("{open}, {argument}>"),
            None => format!("{name}<{argument}>"),
        }
    }
}

/// `!("{" | "function")`.
pub fn spell(grammar: &Grammar, terminals: &TerminalSet) -> String {
    let names = terminals.terminals().map(|it| grammar[it].name.as_str()).collect_vec();
    format!("!({})", names.join(" | "))
}
