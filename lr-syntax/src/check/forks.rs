//! Warns of forks at which both readings can survive.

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
    let (grammar, alternatives) = (&definition.lowered.grammar, &definition.lowered.alternatives);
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

/// The reduction with the earlier mark, or else yacc's choice.
fn winner(definition: &Definition, rivals: &Rivals) -> Action {
    let order = |action| match action {
        Action::Reduce(id) => definition.lowered.grammar[id].fork.as_ref().map(|it| it.order),
        _ => None,
    };
    let [first, second] = rivals.actions.map(|it| order(it).unwrap_or(usize::MAX));
    rivals.actions[usize::from(second < first)]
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
    let own = lowered.alternatives.get(production.origin).and_then(|alternative| {
        let rule = &file.rules[scope.rules[alternative.rule].declaration?];
        Some(allows(rule, &rule.alternatives[alternative.index]))
    });
    let mut all =
        file.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |it| allows(rule, it)));
    own == Some(true) || production.fork.as_ref().and_then(|it| all.nth(it.order)) == Some(true)
}
