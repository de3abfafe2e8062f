//! The checks in their order, and those of the rules and the table.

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
    let (lexing, sets) = (lexer::build(definition, diagnostics), rules(definition, diagnostics));
    let method = definition.file.header.attributes.method.unwrap_or_default();
    let table = table(definition, sets.as_ref()?, method, diagnostics)?;
    conflicts::report(
        definition,
        sets.as_ref()?,
        &table,
        lexing.as_ref(),
        Budget::MACRO,
        diagnostics,
    );
    let checked = Checked { sets: sets?, table, lexing: lexing? };
    with_table(definition, &checked.table, &checked.lexing, diagnostics);
    (!diagnostics.has_errors()).then_some(checked)
}

/// Checks that there is an entry, and that every rule derives some sentence in finitely many ways.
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
    // What `!(…)` has left without users has lost its productions too.
    let reachable = health::reachable(grammar);
    let mut unproductive = health::unproductive_roots(grammar);
    unproductive.retain(|it| reachable.contains(it.index()));
    for (rule, nonterminal) in scope.rules.iter().zip(&lowered.nonterminals) {
        if let Some(id) =
            nonterminal.filter(|id| rule.declaration.is_some() && unproductive.contains(id))
        {
            let help = match grammar[id].productions.is_empty() {
                true => "give it an alternative; the empty one is `()`",
                false => {
                    "each of its alternatives needs it again; add one that ends the recursion, or look for a missing `,` between two"
                }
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
    let vast = health::vast_empty_tree(grammar, &sets).filter(|_| cycles.is_empty());
    if let Some(alternative) = vast.and_then(|id| lowered.alternatives.get(grammar[id].origin)) {
        diagnostics.error(alternative.place, health::vast_empty_tree_message());
    }
    if !unproductive.is_empty() && !diagnostics.has_errors() {
        diagnostics.error(
            &file.header.name,
            "an #[inline] rule without alternatives can never match any input",
        );
    }
    (unproductive.is_empty() && cycles.is_empty() && vast.is_none()).then_some(sets)
}

fn report_cycle(definition: &Definition, cycle: &[ProductionId], diagnostics: &mut Diagnostics) {
    let (grammar, alternatives) = (&definition.lowered.grammar, &definition.lowered.alternatives);
    let (first, lhs) = (&alternatives[grammar[cycle[0]].origin], &grammar[grammar[cycle[0]].lhs]);
    if lhs.role == Role::List && cycle.len() == 1 {
        let error = diagnostics
            .error(first.place, format!("`{}` repeats something that can be empty", lhs.name));
        error
            .note("it would match the same input in endlessly many ways")
            .help("repeat only what takes a token");
        return;
    }
    let mut origins: Vec<usize> = cycle.iter().map(|&id| grammar[id].origin).collect_vec();
    origins.dedup();
    let steps = origins.iter().map(|&it| {
        format!(
            "`{}` (line {})",
            alternatives[it].text,
            diagnostics.line(alternatives[it].place, first.place)
        )
    });
    let steps = lr_core::text::list(steps.collect_vec(), "and");
    diagnostics
        .error(
            first.place,
            format!("`{}` derives itself, so some input has endlessly many readings", lhs.name),
        )
        .note(format!("it does so through {steps}, where all else can be empty"))
        .help("make the recursion take a token each time round");
}

/// Builds the table, and checks that no settled conflict makes the parser loop.
fn table(
    definition: &Definition,
    sets: &Sets,
    method: Method,
    diagnostics: &mut Diagnostics,
) -> Option<Table> {
    let (header, lowered) = (&definition.file.header, &definition.lowered);
    let table = Table::new(&lowered.grammar, sets, method).map_err(|error| {
        diagnostics.error(
            &header.name,
            lr_core::text::wrap(&error.to_string(), lr_core::explain::WIDTH, 0),
        );
    });
    let table = table.ok()?;
    let settled = table.conflicts.is_empty() || header.attributes.conflicts.is_some();
    if settled && let Some((terminal, production)) = table.endless_reduction(&lowered.grammar, sets)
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

/// Checks the ties between contextual tokens, and warns of what has no effect.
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
