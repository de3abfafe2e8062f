//! Warns of forks at which both readings can survive.
//!
//! A fork leaves a conflict until parse time, in the hope that later input rules out all readings
//! but one. If the grammar is ambiguous there, several survive and a fixed order picks the winner.
//! The warning says which that is.

use super::Lexing;
use super::conflicts::MacroSource;
use crate::Definition;
use crate::ast;
use crate::diagnostic::Diagnostics;
use lr_core::explain::{Budget, Explainer, Rivals, Wording};
use lr_core::grammar::ProductionId;
use lr_core::precedence::Action;
use lr_core::sets::Sets;
use lr_core::table::Table;

pub(super) fn warn_of_ambiguities(
    definition: &Definition,
    table: &Table,
    lexing: &Lexing,
    diagnostics: &mut Diagnostics,
) {
    if table.forks.is_empty() || definition.file.header.attributes.allow_ambiguous {
        return;
    }
    let grammar = &definition.lowered.grammar;
    let alternatives = &definition.lowered.alternatives;
    let sets = Sets::new(grammar);
    let mut explainer = Explainer::new(grammar, &sets, table, Budget::FORKS);
    let diagnoses =
        explainer.ambiguous_forks(|it| !it.reductions().any(|id| is_allowed(definition, id)));
    let source = MacroSource::new(definition, Some(lexing), diagnostics.locate);
    let wording = Wording { explainer: &explainer, source: &source };
    for diagnosis in &diagnoses {
        let rivals = &diagnosis.cause.rivals[0];
        let winner = winner(definition, rivals);
        let production = if let Action::Reduce(id) = winner { id } else { rivals.production };
        let Some(alternative) = alternatives.get(grammar[production].origin) else { continue };
        let warning = diagnostics.warning(alternative.place, wording.headline(diagnosis));
        warning.detail = format!("\n{}", wording.body(diagnosis));
        warning
            .note(format!("the reading that wins is: {}", wording.label(rivals, winner)))
            .help("if that is meant, put #[allow(ambiguous)] on this alternative");
    }
}

/// The action that wins if both readings survive: the reduction whose `#[fork]` comes first, or
/// else yacc's choice, which is the first of the `rivals`.
fn winner(definition: &Definition, rivals: &Rivals) -> Action {
    let fork_order = |action| match action {
        Action::Reduce(id) if let Some(fork) = &definition.lowered.grammar[id].fork => fork.order,
        _ => usize::MAX,
    };
    let [first, second] = rivals.actions;
    if fork_order(second) < fork_order(first) { second } else { first }
}

/// Whether `#[allow(ambiguous)]` covers the alternative of `production`, or the one that has its
/// `#[fork]`. They differ where a rule is inlined.
fn is_allowed(
    Definition { file, scope, lowered, .. }: &Definition,
    production: ProductionId,
) -> bool {
    let production = &lowered.grammar[production];
    let allows = |rule: &ast::Rule, alternative: &ast::Alternative| {
        rule.attributes.allow_ambiguous || alternative.attributes.allow_ambiguous
    };
    if let Some(origin) = lowered.alternatives.get(production.origin)
        && let Some(declaration) = scope.rules[origin.rule].declaration
    {
        let rule = &file.rules[declaration];
        if allows(rule, &rule.alternatives[origin.index]) {
            return true;
        }
    }
    let Some(fork) = &production.fork else { return false };
    file.rules
        .iter()
        .any(|rule| rule.alternatives.iter().any(|it| it.order == fork.order && allows(rule, it)))
}
