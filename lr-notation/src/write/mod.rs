//! Writes a grammar in each of the three notations.

pub mod bnf;
pub mod rust;
pub mod yacc;

use crate::names::Names;
use crate::subject::Subject;
use lr_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use lr_core::precedence::Precedence;
use lr_core::table::{ConflictCounts, Table};
use std::collections::{BTreeMap, BTreeSet};

/// A grammar with its LR table, for the notations that declare a method and conflicts.
pub struct Input<'a> {
    /// The grammar as it was read.
    pub subject: &'a Subject<'a>,
    /// The same without useless productions.
    pub grammar: &'a Grammar,
    /// The table of `grammar`.
    pub table: &'a Table,
    /// The conflicts of `table`.
    pub counts: ConflictCounts,
}

/// A grammar's precedence, as declarations would give it.
struct Levels {
    /// Loosest first.
    all: Vec<Level>,
}

struct Level {
    precedence: Precedence,
    /// There may be none.
    terminals: Vec<TerminalId>,
}

/// What a production needs so as to have its precedence.
enum Override {
    /// The level at this position of [`Levels::all`].
    Level(usize),
    /// It has none, although its last terminal does.
    Nothing,
}

impl Levels {
    fn of(grammar: &Grammar) -> Self {
        let mut all: BTreeMap<Precedence, Vec<TerminalId>> = BTreeMap::new();
        for id in grammar.terminal_ids() {
            grammar[id]
                .precedence
                .inspect(|&precedence| all.entry(precedence).or_default().push(id));
        }
        for precedence in
            grammar.production_ids().into_iter().filter_map(|id| grammar[id].precedence)
        {
            all.entry(precedence).or_default();
        }
        Self {
            all: all
                .into_iter()
                .map(|(precedence, terminals)| Level { precedence, terminals })
                .collect(),
        }
    }

    fn needed_by(&self, grammar: &Grammar, id: ProductionId) -> Option<Override> {
        let position = |own| self.all.partition_point(|level| level.precedence < own);
        let differs = grammar[id].precedence != grammar.implied_precedence(&grammar[id].rhs);
        differs.then(|| {
            grammar[id].precedence.map_or(Override::Nothing, |own| Override::Level(position(own)))
        })
    }

    /// The line for each level, after `prefix`. One without terminals gets a name of its own.
    fn lines(&self, prefix: &str, spelled: &Spelled) -> Vec<String> {
        let line = |(position, Level { precedence, terminals }): (usize, &Level)| {
            let names: Vec<&str> =
                terminals.iter().map(|it| spelled.terminals[it.index()].as_str()).collect();
            format!(
                "{prefix}{} {}",
                precedence.associativity.keyword(),
                if names.is_empty() { self.name(position, spelled) } else { names.join(" ") }
            )
        };
        self.all.iter().enumerate().map(line).collect()
    }

    /// A name for the level at `position`. The last terminal is likeliest to be there for that.
    fn name(&self, position: usize, spelled: &Spelled) -> String {
        self.all[position].terminals.last().map_or_else(
            || spelled.fresh(&format!("LEVEL_{}", position + 1)),
            |it| spelled.terminals[it.index()].clone(),
        )
    }
}

/// Every symbol as a notation spells it.
struct Spelled {
    terminals: Vec<String>,
    nonterminals: Vec<String>,
    /// The terminals that are no literals, and so have to be declared.
    named: Vec<TerminalId>,
}

impl Spelled {
    /// Terminals for which `literal` gives nothing, or nothing new, are named, as all nonterminals are.
    fn new(
        grammar: &Grammar,
        is_allowed: fn(&str) -> bool,
        literal: impl Fn(TerminalId) -> Option<String>,
    ) -> Self {
        let mut seen = BTreeSet::new();
        let literals: Vec<Option<String>> = grammar
            .terminal_ids()
            .map(|id| literal(id).filter(|it| seen.insert(it.clone())))
            .collect();
        let named = grammar.terminals.iter().zip(&literals).filter(|it| it.1.is_none());
        let named = named
            .map(|(terminal, _)| if terminal.name == "$" { "END_OF_FILE" } else { &terminal.name });
        let wanted: Vec<&str> =
            grammar.nonterminals.iter().skip(1).map(|it| it.name.as_str()).chain(named).collect();
        let mut names = Names::assign(is_allowed, &wanted).into_iter();
        let nonterminals = [String::new()]
            .into_iter()
            .chain(names.by_ref().take(grammar.nonterminals.len() - 1))
            .collect();
        Self {
            named: grammar.terminal_ids().filter(|id| literals[id.index()].is_none()).collect(),
            terminals: literals
                .into_iter()
                .filter_map(|literal| literal.or_else(|| names.next()))
                .collect(),
            nonterminals,
        }
    }

    fn of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => &self.terminals[id.index()],
            Symbol::Nonterminal(id) => &self.nonterminals[id.index()],
        }
    }

    /// `symbols` with spaces between them, or `empty`.
    fn all(&self, symbols: &[Symbol], empty: &str) -> String {
        if symbols.is_empty() {
            empty.into()
        } else {
            symbols.iter().map(|&it| self.of(it)).collect::<Vec<_>>().join(" ")
        }
    }

    /// `name`, with as many `_` as make it no symbol's.
    fn fresh(&self, name: &str) -> String {
        let mut names =
            std::iter::successors(Some(name.to_owned()), |name| Some(format!("{name}_")));
        names
            .find(|name| !self.terminals.contains(name) && !self.nonterminals.contains(name))
            .unwrap_or_default()
    }
}

/// The productions that the user wrote, in order.
fn productions(grammar: &Grammar) -> Vec<ProductionId> {
    grammar.production_ids().into_iter().filter(|&id| !grammar.accepts(id)).collect()
}

/// Whether a rule has `terminal`.
pub fn is_used(grammar: &Grammar, terminal: TerminalId) -> bool {
    productions(grammar).iter().any(|&id| grammar[id].rhs.contains(&Symbol::Terminal(terminal)))
}
