//! A context-free grammar in plain BNF.

use crate::collections::{CollectVec, Sort};
use crate::id;
use std::ops::{Index, IndexMut};

id!(
    /// A terminal of a [`Grammar`].
    TerminalId
);
id!(
    /// A nonterminal of a [`Grammar`].
    NonterminalId
);
id!(
    /// A production of a [`Grammar`].
    ProductionId
);

impl TerminalId {
    /// The end of the input, `$` in textbooks.
    pub const END: Self = Self(0);
}

impl NonterminalId {
    /// The added start symbol, `S'` in textbooks. It has one production for each entry.
    pub const START: Self = Self(0);
}

/// What stands on the right side of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token of the input.
    Terminal(TerminalId),
    /// A symbol that productions define.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// The terminal, if it is one.
    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Nonterminal(_) => None,
        }
    }

    /// The nonterminal, if it is one.
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Terminal(_) => None,
            Self::Nonterminal(nonterminal) => Some(nonterminal),
        }
    }
}

/// What happens between two operators of one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Associativity {
    /// Reduce: `(a - b) - c`.
    Left,
    /// Shift: `a ^ (b ^ c)`.
    Right,
    /// A syntax error: `a < b < c`.
    Nonassoc,
    /// Nothing is declared, so it stays a conflict.
    Undeclared,
}

impl Associativity {
    /// All of them.
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Undeclared];

    /// The word that declares it: as it is in `grammar!`, after `%` in yacc.
    pub fn keyword(self) -> &'static str {
        ["left", "right", "nonassoc", "precedence"][self as usize]
    }
}

/// A level of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Precedence {
    /// A higher level binds tighter.
    pub level: u32,
    /// The level's associativity.
    pub associativity: Associativity,
}

/// A kind of token.
#[derive(Clone, Debug)]
pub struct Terminal {
    /// How the grammar's author spells it.
    pub name: String,
    /// Its declared precedence.
    pub precedence: Option<Precedence>,
}

/// Where a nonterminal comes from, which decides how trees and messages show it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The author wrote it.
    Rule,
    /// It stands for sugar such as `x+`, and is named so.
    List,
    /// It is the shared end of an alternative with many optional parts, and is never shown.
    Suffix,
}

/// A symbol that productions define.
#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// How the grammar's author spells it.
    pub name: String,
    /// Where it comes from.
    pub role: Role,
    /// Whether the lexer hears of its reductions, which then always wait for the lookahead.
    pub is_observed: bool,
    /// Its productions, ascending.
    pub productions: Vec<ProductionId>,
}

/// A request to try every action of a conflict, and keep the reading that survives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fork<T> {
    /// The terminals on which to do so, or `None` for all.
    pub on: Option<Vec<T>>,
    /// Its place among the requests. If two readings survive, that of the earlier one wins.
    pub order: usize,
}

impl<T> Fork<T> {
    /// Both requests in one.
    pub fn union(self, other: Self) -> Self {
        let on = self.on.zip(other.on).map(|(a, b)| a.into_iter().chain(b).collect_vec());
        Self { on, order: self.order.min(other.order) }
    }

    /// Whether `other` adds nothing to it.
    pub fn covers(&self, other: &Self) -> bool
    where
        T: PartialEq,
    {
        self.order <= other.order
            && match (&self.on, &other.on) {
                (None, _) => true,
                (Some(_), None) => false,
                (Some(own), Some(others)) => others.iter().all(|it| own.contains(it)),
            }
    }

    /// The same, on the terminals that `convert` makes of its own.
    pub fn map<U>(&self, convert: impl FnMut(&T) -> Option<U>) -> Fork<U> {
        Fork {
            on: self.on.as_ref().map(|on| on.iter().filter_map(convert).collect_vec()),
            order: self.order,
        }
    }
}

/// What is wrong with the text that a production matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mistake {
    /// What to say.
    pub message: String,
    /// The symbols of the right side that it is about.
    pub symbols: std::ops::Range<usize>,
}

/// Forbids some terminals at a place in a production. What follows there must not be nullable.
#[derive(Clone, Debug)]
pub struct Restriction {
    /// How many symbols stand before the place.
    pub position: usize,
    /// The terminals that may not come next.
    pub terminals: Vec<TerminalId>,
}

/// `lhs → rhs`.
#[derive(Clone, Debug)]
pub struct Production {
    /// The left side.
    pub lhs: NonterminalId,
    /// The right side, which is empty for ε.
    pub rhs: Vec<Symbol>,
    /// What it brings to a conflict with a shift.
    pub precedence: Option<Precedence>,
    /// The terminals whose shift it yields to.
    pub prefer_shift: Vec<TerminalId>,
    /// Whether it is recognised only to be reported.
    pub mistake: Option<Mistake>,
    /// Which of its conflicts are left to parse time.
    pub fork: Option<Fork<TerminalId>>,
    /// The caller's number for the alternative that it was made from.
    pub origin: usize,
    /// The alternative as it is written. All instances of a rule with parameters share theirs.
    pub written: Written,
    /// Only [`restriction::apply`](crate::restriction::apply) heeds these, and it leaves none.
    pub restrictions: Vec<Restriction>,
}

/// An alternative in the grammar's source, by the caller's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Written {
    /// Its rule.
    pub rule: usize,
    /// What tells it from the others of that rule.
    pub alternative: usize,
}

/// An augmented grammar. Ids stay the same when productions are dropped.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The terminals, [`TerminalId::END`] first.
    pub terminals: Vec<Terminal>,
    /// The nonterminals, [`NonterminalId::START`] first.
    pub nonterminals: Vec<Nonterminal>,
    /// Every production ever added. One that its nonterminal no longer lists is dropped.
    pub productions: Vec<Production>,
    /// Whether every conflict is left to parse time.
    pub is_glr: bool,
}

impl Default for Grammar {
    fn default() -> Self {
        let mut grammar = Self {
            terminals: Vec::new(),
            nonterminals: Vec::new(),
            productions: Vec::new(),
            is_glr: false,
        };
        grammar.add_terminal("$");
        grammar.add_nonterminal("S'", Role::Rule);
        grammar
    }
}

impl Grammar {
    /// Adds a terminal without precedence.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> TerminalId {
        self.terminals.push(Terminal { name: name.into(), precedence: None });
        TerminalId::new(self.terminals.len() - 1)
    }

    /// Adds a nonterminal without productions.
    pub fn add_nonterminal(&mut self, name: impl Into<String>, role: Role) -> NonterminalId {
        self.nonterminals.push(Nonterminal {
            name: name.into(),
            role,
            is_observed: false,
            productions: Vec::new(),
        });
        NonterminalId::new(self.nonterminals.len() - 1)
    }

    /// Adds a production with the precedence of its last terminal, and itself as its origin.
    pub fn add_production(&mut self, lhs: NonterminalId, rhs: Vec<Symbol>) -> ProductionId {
        let id = ProductionId::new(self.productions.len());
        let precedence = self.implied_precedence(&rhs);
        let origin = id.index();
        self.productions.push(Production {
            lhs,
            rhs,
            precedence,
            prefer_shift: Vec::new(),
            fork: None,
            mistake: None,
            origin,
            written: Written { rule: lhs.index(), alternative: origin },
            restrictions: Vec::new(),
        });
        self[lhs].productions.push(id);
        id
    }

    /// The precedence of the last terminal of `rhs`.
    pub fn implied_precedence(&self, rhs: &[Symbol]) -> Option<Precedence> {
        self[rhs.iter().rev().find_map(|symbol| symbol.terminal())?].precedence
    }

    /// Adds `S' → entry`. The automaton's state `n` is the start of entry `n`.
    pub fn add_entry(&mut self, entry: NonterminalId) -> ProductionId {
        self.add_production(NonterminalId::START, vec![Symbol::Nonterminal(entry)])
    }

    /// The productions of `S'`.
    pub fn entries(&self) -> &[ProductionId] {
        &self[NonterminalId::START].productions
    }

    /// The nonterminal that entry number `entry` parses.
    pub fn entry(&self, entry: usize) -> NonterminalId {
        self[self.entries()[entry]].rhs[0].nonterminal().expect("an entry is a nonterminal")
    }

    /// Whether a conflict on `terminal` in which `production` could be reduced is a fork.
    pub fn forks(&self, production: ProductionId, terminal: TerminalId) -> bool {
        let has =
            |fork: &Fork<TerminalId>| fork.on.as_ref().is_none_or(|on| on.contains(&terminal));
        self.is_glr || self[production].fork.as_ref().is_some_and(has)
    }

    /// The same with no conflict left to parse time.
    pub fn without_forks(mut self) -> Self {
        for production in &mut self.productions {
            production.fork = None;
        }
        Self { is_glr: false, ..self }
    }

    /// Whether reducing by `production` means accepting.
    pub fn accepts(&self, production: ProductionId) -> bool {
        self[production].lhs == NonterminalId::START
    }

    /// All terminals, the end first.
    pub fn terminal_ids(&self) -> impl Iterator<Item = TerminalId> + use<> {
        (0..self.terminals.len()).map(TerminalId::new)
    }

    /// All nonterminals, `S'` first.
    pub fn nonterminal_ids(&self) -> impl Iterator<Item = NonterminalId> + use<> {
        (0..self.nonterminals.len()).map(NonterminalId::new)
    }

    /// The productions that are not dropped, ascending.
    pub fn production_ids(&self) -> Vec<ProductionId> {
        let lists = self.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        let mut ids: Vec<ProductionId> = lists.copied().collect_vec();
        ids.order();
        ids
    }

    /// The author's spelling of `symbol`.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self[nonterminal].name,
        }
    }

    /// `symbols` with spaces between them, or `ε`.
    pub fn spell(&self, symbols: &[Symbol]) -> String {
        let names: Vec<&str> = symbols.iter().map(|&symbol| self.name(symbol)).collect_vec();
        if names.is_empty() { "ε".into() } else { names.join(" ") }
    }

    /// `A → a B`.
    pub fn spell_production(&self, production: ProductionId) -> String {
        let production = &self[production];
        format!("{} → {}", self[production.lhs].name, self.spell(&production.rhs))
    }
}

macro_rules! index_by {
    ($($id:ty => $field:ident: $output:ty),*) => {$(
        impl Index<$id> for Grammar {
            type Output = $output;

            #[inline(always)]
            fn index(&self, id: $id) -> &$output {
                &self.$field.as_slice()[id.index()]
            }
        }

        impl IndexMut<$id> for Grammar {
            fn index_mut(&mut self, id: $id) -> &mut $output {
                &mut self.$field[id.index()]
            }
        }
    )*};
}

index_by!(
    TerminalId => terminals: Terminal,
    NonterminalId => nonterminals: Nonterminal,
    ProductionId => productions: Production
);
