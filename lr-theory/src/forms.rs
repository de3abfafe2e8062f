//! Tests of a grammar's form. Each gives the first production that breaks it, if any does.

use lr_core::grammar::{Grammar, Production, ProductionId, Symbol};

fn first_unlike(grammar: &Grammar, fits: impl Fn(&Production) -> bool) -> Option<ProductionId> {
    grammar.production_ids().into_iter().find(|&id| !grammar.accepts(id) && !fits(&grammar[id]))
}

fn all_terminals(symbols: &[Symbol]) -> bool {
    symbols.iter().all(|symbol| symbol.terminal().is_some())
}

/// Right-linear: `A → w B` or `A → w`, where `w` is any string of terminals.
pub fn not_right_linear(grammar: &Grammar) -> Option<ProductionId> {
    first_unlike(grammar, |it| it.rhs.split_last().is_none_or(|(_, others)| all_terminals(others)))
}

/// Left-linear: `A → B w` or `A → w`.
pub fn not_left_linear(grammar: &Grammar) -> Option<ProductionId> {
    first_unlike(grammar, |it| it.rhs.split_first().is_none_or(|(_, others)| all_terminals(others)))
}

/// Chomsky form: `A → B C` or `A → a`.
pub fn not_chomsky(grammar: &Grammar) -> Option<ProductionId> {
    first_unlike(grammar, |production| match production.rhs[..] {
        [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)] => true,
        _ => is_allowed_empty(grammar, production),
    })
}

/// Greibach form: `A → a B C …`.
pub fn not_greibach(grammar: &Grammar) -> Option<ProductionId> {
    first_unlike(grammar, |production| match &production.rhs[..] {
        [Symbol::Terminal(_), others @ ..] => {
            others.iter().all(|symbol| symbol.nonterminal().is_some())
        }
        _ => is_allowed_empty(grammar, production),
    })
}

/// The normal forms allow `S → ε` for a start symbol that stands on no right side.
fn is_allowed_empty(grammar: &Grammar, production: &Production) -> bool {
    let own = Symbol::Nonterminal(production.lhs);
    production.rhs.is_empty() && first_unlike(grammar, |other| !other.rhs.contains(&own)).is_none()
}
