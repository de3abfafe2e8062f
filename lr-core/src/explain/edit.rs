//! The changes that advice can name, made to a grammar as its author would make them.

use crate::automaton::Method;
use crate::collections::CollectVec;
use crate::grammar::{
    Associativity, Fork, Grammar, NonterminalId, Precedence, Production, ProductionId, Restriction,
    Role, Symbol, TerminalId,
};
use crate::restriction;
use crate::sets::Sets;

/// The most productions that trying `#[inline]` may add.
const MOST_INLINED: usize = 2_000;

/// A change to a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Advice {
    /// Use a stronger method.
    Method(Method),
    /// Declare a precedence for these terminals.
    Precedence(Vec<TerminalId>),
    /// These terminals have a level, which needs an associativity.
    Associativity(Vec<TerminalId>),
    /// Let the production yield to these terminals.
    PreferShift(ProductionId, Vec<TerminalId>),
    /// Expand these rules where they are used.
    Inline(Vec<NonterminalId>),
    /// Do not let the production start with these terminals.
    Restrict(ProductionId, Vec<TerminalId>),
}

impl Advice {
    /// Makes the change, unless it cannot be made. A method is no part of a grammar.
    pub(super) fn apply(&self, grammar: &mut Grammar) -> Option<()> {
        match self {
            Self::Method(_) => return None,
            Self::Precedence(terminals) => add_level(grammar, terminals),
            Self::Associativity(terminals) => associate(grammar, terminals),
            Self::PreferShift(production, terminals) => {
                prefer_shift(grammar, *production, terminals)?
            }
            Self::Inline(rules) => rules.iter().try_for_each(|&rule| inline(grammar, rule))?,
            Self::Restrict(production, terminals) => restrict(grammar, *production, terminals)?,
        }
        Some(())
    }
}

/// Declares `terminals` as `left`, tighter than all else.
fn add_level(grammar: &mut Grammar, terminals: &[TerminalId]) {
    let level = precedences(grammar).map(|it| it.level + 1).max().unwrap_or(0);
    let precedence = Some(Precedence { level, associativity: Associativity::Left });
    for &terminal in terminals.iter() {
        grammar[terminal].precedence = precedence;
    }
    for id in grammar.production_ids() {
        let last = grammar[id].rhs.iter().rev().find_map(|symbol| symbol.terminal());
        if grammar[id].precedence.is_none() && last.is_some_and(|it| terminals.contains(&it)) {
            grammar[id].precedence = precedence;
        }
    }
}

/// Declares the levels of `terminals` as `left`.
fn associate(grammar: &mut Grammar, terminals: &[TerminalId]) {
    let levels: Vec<Precedence> =
        terminals.iter().filter_map(|&it| grammar[it].precedence).collect_vec();
    for precedence in precedences(grammar).filter(|it| levels.contains(it)) {
        precedence.associativity = Associativity::Left;
    }
}

fn precedences(grammar: &mut Grammar) -> impl Iterator<Item = &mut Precedence> {
    let of_terminals = grammar.terminals.iter_mut().map(|it| &mut it.precedence);
    of_terminals.chain(grammar.productions.iter_mut().map(|it| &mut it.precedence)).flatten()
}

/// Marks the whole alternative that `production` is from. That of a list is written nowhere.
fn prefer_shift(
    grammar: &mut Grammar,
    production: ProductionId,
    terminals: &[TerminalId],
) -> Option<()> {
    let written = grammar[production].written;
    for sibling in grammar.productions.iter_mut().filter(|it| it.written == written) {
        if grammar.nonterminals[sibling.lhs.index()].role == Role::List {
            return None;
        }
        sibling.prefer_shift.extend(terminals);
    }
    Some(())
}

/// Puts `!(terminals)` at the start of the whole alternative that `production` is from.
fn restrict(
    grammar: &mut Grammar,
    production: ProductionId,
    terminals: &[TerminalId],
) -> Option<()> {
    let sets = Sets::new(grammar);
    let written = grammar[production].written;
    for id in grammar.production_ids() {
        if grammar[id].written == written && grammar[grammar[id].lhs].role == Role::Rule {
            grammar[id].rhs.first().filter(|&&first| !sets.is_nullable(first))?;
            grammar[id]
                .restrictions
                .push(Restriction { position: 0, terminals: terminals.to_vec() });
        }
    }
    *grammar = restriction::apply(grammar, &sets)?.grammar;
    Some(())
}

/// Whether the author wrote `rule`, and none of its own alternatives uses it.
pub(super) fn can_inline(grammar: &Grammar, rule: NonterminalId) -> bool {
    let mut parts = vec![rule];
    let mut next = 0;
    while let Some(&part) = parts.get(next) {
        let symbols = grammar[part].productions.iter().flat_map(|&id| &grammar[id].rhs);
        for used in symbols.filter_map(|symbol| symbol.nonterminal()) {
            if used == rule {
                return false;
            }
            if grammar[used].role == Role::Suffix && !parts.contains(&used) {
                parts.push(used);
            }
        }
        next += 1;
    }
    grammar[rule].role == Role::Rule && rule != NonterminalId::START
}

/// Replaces each use of `rule` by each of its right sides.
fn inline(grammar: &mut Grammar, rule: NonterminalId) -> Option<()> {
    can_inline(grammar, rule).then_some(())?;
    let limit = grammar.productions.len() + MOST_INLINED;
    let mut pending = grammar.production_ids();
    while let Some(id) = pending.pop() {
        let found = grammar[id].rhs.iter().position(|&it| it == Symbol::Nonterminal(rule));
        let Some(position) = found.filter(|_| !grammar.accepts(id)) else { continue };
        let lhs = grammar[id].lhs;
        grammar[lhs].productions.retain(|&other| other != id);
        for body in grammar[rule].productions.clone() {
            let production = substitute(grammar, &grammar[id], position, &grammar[body]);
            let added = grammar.add_production(lhs, Vec::new());
            grammar[added] = production;
            pending.push(added);
        }
        if grammar.productions.len() > limit {
            return None;
        }
    }
    Some(())
}

/// `user` with `body` at `position`. What `body` declares holds unless something later overrides it.
fn substitute(
    grammar: &Grammar,
    user: &Production,
    position: usize,
    body: &Production,
) -> Production {
    let (before, after) = (&user.rhs[..position], &user.rhs[position + 1..]);
    let has_terminal = |symbols: &[Symbol]| symbols.iter().any(|it| it.terminal().is_some());
    let mut production = Production { rhs: [before, &body.rhs, after].concat(), ..user.clone() };
    if user.precedence == grammar.implied_precedence(&user.rhs)
        && !has_terminal(after)
        && (body.precedence.is_some() || has_terminal(&body.rhs))
    {
        production.precedence = body.precedence;
    }
    if after.is_empty() {
        production.prefer_shift.extend(&body.prefer_shift);
        production.fork = production.fork.into_iter().chain(body.fork.clone()).reduce(Fork::union);
    }
    production
}
