//! Runs the checks in order: the lexer, the rules, the table and its conflicts, then the warnings.
//!
//! The lexer and the rules are checked independently, so one run reports the faults of both. A
//! table is built only if the rules pass.

use super::{Lexing, attributes, conflicts, forks, lexer, modes, unused};
use crate::Definition;
use crate::diagnostic::Diagnostics;
use lr_core::automaton::Method;
use lr_core::collections::CollectVec;
use lr_core::explain::Budget;
use lr_core::grammar::{ProductionId, Role};
use lr_core::health;
use lr_core::sets::Sets;
use lr_core::table::Table;

/// All that the macro generates a parser from.
pub struct Checked {
    /// Nullable and FIRST.
    pub sets: Sets,
    /// The parse table.
    pub table: Table,
    /// The lexer.
    pub lexing: Lexing,
}

/// Runs every check. There is a result only if there is no error.
pub fn check(definition: &Definition, diagnostics: &mut Diagnostics) -> Option<Checked> {
    let lexing = lexer::build(definition, diagnostics);
    let sets = rules(definition, diagnostics)?;
    let method = definition.file.header.attributes.method.unwrap_or_default();
    let table = build_table(definition, &sets, method, diagnostics)?;
    conflicts::report(definition, &sets, &table, lexing.as_ref(), Budget::MACRO, diagnostics);
    let checked = Checked { sets, table, lexing: lexing? };
    with_table(definition, &checked.table, &checked.lexing, diagnostics);
    (!diagnostics.has_errors()).then_some(checked)
}

/// Checks that there is an entry, and that every rule derives some sentence, and that no rule
/// derives itself. If all is well, it gives the grammar's sets.
pub fn rules(definition: &Definition, diagnostics: &mut Diagnostics) -> Option<Sets> {
    let Definition { file, scope, lowered, intact, .. } = definition;
    if !intact {
        return None;
    }
    if lowered.entries.is_empty() {
        diagnostics
            .error(&file.header.name, "this grammar has no entry")
            .help("make at least one rule a `pub rule`");
        return None;
    }
    let grammar = &lowered.grammar;
    let sets = Sets::new(grammar);
    // A rule that `!(…)` has replaced by copies everywhere has no productions, which is no fault.
    let reachable = health::reachable(grammar);
    let mut unproductive = health::unproductive_roots(grammar);
    unproductive.retain(|it| reachable.contains(it.index()));
    for (rule, nonterminal) in scope.rules.iter().zip(&lowered.nonterminals) {
        if let Some(id) = *nonterminal
            && rule.declaration.is_some()
            && unproductive.contains(&id)
        {
            let help = if grammar[id].productions.is_empty() {
                "give it an alternative; the empty one is `()`"
            } else {
                "each of its alternatives needs it again; \
                add one that ends the recursion, or look for a missing `,` between two"
            };
            diagnostics
                .error(rule.place, format!("`{}` can never match any input", rule.name))
                .help(help);
        }
    }
    let cycles = health::cycles(grammar, &sets);
    for cycle in &cycles {
        report_cycle(definition, cycle, diagnostics);
    }
    let oversized_empty_tree = health::oversized_empty_tree(grammar, &sets);
    if cycles.is_empty()
        && let Some(production) = oversized_empty_tree
        && let Some(alternative) = lowered.alternatives.get(grammar[production].origin)
    {
        diagnostics.error(alternative.place, health::oversized_empty_tree_message());
    }
    if !unproductive.is_empty() && !diagnostics.has_errors() {
        diagnostics.error(
            &file.header.name,
            "an #[inline] rule without alternatives can never match any input",
        );
    }
    (unproductive.is_empty() && cycles.is_empty() && oversized_empty_tree.is_none()).then_some(sets)
}

/// Reports the productions by which a nonterminal derives itself, as in `a → b`, `b → a`.
fn report_cycle(definition: &Definition, cycle: &[ProductionId], diagnostics: &mut Diagnostics) {
    let grammar = &definition.lowered.grammar;
    let alternatives = &definition.lowered.alternatives;
    let first = &grammar[cycle[0]];
    let place = alternatives[first.origin].place;
    let lhs = &grammar[first.lhs];
    if lhs.role == Role::List && cycle.len() == 1 {
        diagnostics
            .error(place, format!("`{}` repeats something that can be empty", lhs.name))
            .note("it would match the same input in endlessly many ways")
            .help("repeat only what takes a token");
        return;
    }
    let mut origins = cycle.iter().map(|&id| grammar[id].origin).collect_vec();
    origins.dedup();
    let mut steps = Vec::new();
    for origin in origins {
        let alternative = &alternatives[origin];
        let line = diagnostics.line(alternative.place, place);
        steps.push(format!("`{}` (line {line})", alternative.text));
    }
    let steps = lr_core::text::list(steps, "and");
    let message =
        format!("`{}` derives itself, so some input has endlessly many readings", lhs.name);
    diagnostics
        .error(place, message)
        .note(format!("it does so through {steps}, where all else can be empty"))
        .help("make the recursion take a token each time round");
}

/// Builds the table, and checks that no settled conflict makes the parser loop.
fn build_table(
    definition: &Definition,
    sets: &Sets,
    method: Method,
    diagnostics: &mut Diagnostics,
) -> Option<Table> {
    let header = &definition.file.header;
    let lowered = &definition.lowered;
    let table = match Table::new(&lowered.grammar, sets, method) {
        Ok(table) => table,
        Err(error) => {
            let message = lr_core::text::wrap(&error.to_string(), lr_core::explain::WIDTH, 0);
            diagnostics.error(&header.name, message);
            return None;
        }
    };
    let is_settled = table.conflicts.is_empty() || header.attributes.conflicts.is_some();
    if is_settled
        && let Some((terminal, production)) = table.endless_reduction(&lowered.grammar, sets)
    {
        let place = lowered.alternatives[lowered.grammar[production].origin].place;
        let message = format!(
            "before {} the parser would reduce this empty alternative without end",
            lowered.grammar[terminal].name
        );
        diagnostics.error(place, message).help(
            "a conflict is settled in its favour; let it shift, or remove the recursion behind it",
        );
    }
    Some(table)
}

/// The checks that need both the table and the lexer: ties between contextual tokens, ambiguous
/// forks, and all that has no effect.
pub fn with_table(
    definition: &Definition,
    table: &Table,
    lexing: &Lexing,
    diagnostics: &mut Diagnostics,
) {
    lexing.report_contextual_ties(table, diagnostics);
    if !diagnostics.has_errors() {
        forks::warn_of_ambiguities(definition, table, lexing, diagnostics);
    }
    // After a misspelt name, the thing that was meant would seem unused.
    if !diagnostics.has_errors() && !definition.file.header.attributes.allow_unused {
        unused::warn(definition, table, lexing, diagnostics);
        attributes::warn(definition, table, lexing, diagnostics);
        warn_of_undeliverable_tokens(definition, lexing, diagnostics);
    }
}

/// The warnings that hold only if the grammar's own lexer makes every token that has a pattern.
fn warn_of_undeliverable_tokens(
    definition: &Definition,
    lexing: &Lexing,
    diagnostics: &mut Diagnostics,
) {
    if definition.file.scanner.is_some() {
        return;
    }
    modes::warn(definition, lexing, diagnostics);
    lexing.warn_of_overlaps(diagnostics);
}
