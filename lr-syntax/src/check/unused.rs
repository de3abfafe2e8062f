//! Warns of declarations that have no effect: rules, tokens, precedences and modes that nothing
//! uses, and patterns and alternatives that can never match.
//!
//! None of these stops the parser from working, but each suggests that the grammar does not say
//! what its author meant.

use super::Lexing;
use crate::Definition;
use crate::ast::{File, Text, spelling};
use crate::diagnostic::Diagnostics;
use crate::lower::Lowered;
use crate::resolve::Member;
use lr_core::bit_set::BitSet;
use lr_core::grammar::Role;
use lr_core::table::Table;

pub(super) fn warn(
    definition: &Definition,
    table: &Table,
    lexing: &Lexing,
    diagnostics: &mut Diagnostics,
) {
    check_rules(definition, diagnostics);
    check_tokens(definition, diagnostics);
    check_restrictions(definition, diagnostics);
    check_precedences(definition, diagnostics);
    check_modes(&definition.file, lexing, diagnostics);
    check_patterns(lexing, diagnostics);
    check_literals(&definition.file, diagnostics);
    check_alternatives(definition, table, diagnostics);
}

fn check_rules(
    Definition { file, scope, lowered, .. }: &Definition,
    diagnostics: &mut Diagnostics,
) {
    let used: BitSet =
        lowered.used_rules.iter().filter_map(|id| scope.rules[id].declaration).collect();
    for (index, rule) in file.rules.iter().enumerate() {
        if !used.contains(index) && !rule.attributes.allow_unused {
            let name = spelling(&rule.name);
            let message = format!("the rule `{name}` is never used: no `pub rule` leads to it");
            diagnostics.warning(&rule.name, message);
        }
    }
}

fn check_tokens(definition: &Definition, diagnostics: &mut Diagnostics) {
    let Definition { file, scope, lowered, .. } = definition;
    for (id, token) in scope.tokens.all.iter().enumerate() {
        if lowered.used_tokens.contains(id) {
            continue;
        }
        let name = &token.name;
        match (token.declaration, token.contextual) {
            (Some(index), _) if !file.tokens[index].attributes.allow_unused => {
                let message = format!("the token `{name}` is never used in a rule");
                diagnostics.warning(token.span, message);
            }
            (None, Some(span)) if !token.allow_unused => {
                let message = format!("{name} is contextual, but is never used in a rule");
                diagnostics.warning(span, message);
            }
            _ => {}
        }
    }
}

/// Warns of each token in a `!(…)` that could not come anyway, as no rule has it.
fn check_restrictions(
    Definition { scope, lowered, .. }: &Definition,
    diagnostics: &mut Diagnostics,
) {
    for restriction in &lowered.restrictions {
        for &id in &restriction.tokens {
            if !lowered.used_tokens.contains(id) {
                let name = &scope.tokens[id].name;
                let message = format!("{name} is in no rule, so there is no need to rule it out");
                diagnostics.warning(restriction.place, message);
            }
        }
    }
}

fn check_precedences(
    Definition { scope, lowered, .. }: &Definition,
    diagnostics: &mut Diagnostics,
) {
    for (member, span) in scope.levels.unnamed() {
        let name = match member {
            &Member::Token(id) if lowered.terminals[id].is_some() => continue,
            &Member::Token(id) => &scope.tokens[id].name,
            Member::Name(name) => name,
        };
        let message =
            format!("the precedence of `{name}` is never used: no rule or #[prec] has it");
        diagnostics.warning(span, message);
    }
}

/// Warns of each mode that is never entered, unless it has tokens and all have `#[allow(unused)]`.
fn check_modes(file: &File, lexing: &Lexing, diagnostics: &mut Diagnostics) {
    let entered = lexing.pushed_modes();
    for (mode, number) in file.modes.iter().zip(1..) {
        let mut tokens = file.tokens.iter().filter(|token| token.mode == number).peekable();
        let is_allowed = tokens.peek().is_some() && tokens.all(|it| it.attributes.allow_unused);
        if !entered.contains(number) && !is_allowed {
            let message =
                format!("the mode `{mode}` is never entered: no token has #[push({mode})]");
            diagnostics.warning(mode, message);
        }
    }
}

/// Warns of the patterns that win on no text. A token with several can match if any of them can.
fn check_patterns(lexing: &Lexing, diagnostics: &mut Diagnostics) {
    let mut matching_terminals = BitSet::default();
    for rule in lexing.lexer.matching.iter() {
        if let Some(terminal) = lexing.rules[rule].outcome.terminal {
            matching_terminals.insert(terminal.index());
        }
    }
    for (index, (rule, origin)) in lexing.rules.iter().zip(&lexing.origins).enumerate() {
        let can_match = match rule.outcome.terminal {
            Some(terminal) => matching_terminals.contains(terminal.index()),
            None => lexing.lexer.matching.contains(index),
        };
        if !can_match && !origin.allow_unused {
            let message = format!("`{}` can never match: another pattern always wins", origin.name);
            diagnostics.warning(origin.span, message);
        }
    }
}

/// Warns of each declared literal that looks like a regex without its `r`.
fn check_literals(file: &File, diagnostics: &mut Diagnostics) {
    for token in file.tokens.iter().filter(|token| !token.attributes.allow_unused) {
        for text in &token.patterns {
            if is_meant_as_regex(text, file) {
                let message = "this matches only its own text: a regex is written `r\"…\"`";
                diagnostics.warning(text.span, message);
            }
        }
    }
}

/// Warns of each alternative that the parser never reduces.
fn check_alternatives(definition: &Definition, table: &Table, diagnostics: &mut Diagnostics) {
    let Definition { file, scope, lowered, .. } = definition;
    let reduced = reduced_alternatives(lowered, table);
    let mut with_productions = BitSet::default();
    for production in &lowered.grammar.productions {
        // The production of an entry comes from no alternative.
        if production.origin != usize::MAX {
            with_productions.insert(production.origin);
        }
    }
    for (origin, alternative) in lowered.alternatives.iter().enumerate() {
        let Some(declaration) = scope.rules[alternative.rule].declaration else { continue };
        let rule = &file.rules[declaration];
        if reduced.contains(origin)
            || rule.attributes.allow_unused
            || rule.alternatives[alternative.index].attributes.allow_unused
        {
            continue;
        }
        if with_productions.contains(origin) || lowered.restrictions.is_empty() {
            let message =
                "this alternative can never be reduced: it loses every conflict on its way";
            diagnostics.warning(alternative.place, message);
        } else if rule.parameters.is_empty() {
            let message =
                "this alternative can never match: `!(…)` rules it out wherever it is used";
            diagnostics.warning(alternative.place, message);
        }
    }
}

/// The indices of the alternatives that the table reduces by some production other than a suffix's.
fn reduced_alternatives(Lowered { grammar, .. }: &Lowered, table: &Table) -> BitSet {
    let never_reduced: BitSet =
        table.never_reduced(grammar).into_iter().map(|id| id.index()).collect();
    let mut reduced = BitSet::default();
    for id in grammar.production_ids() {
        let is_suffix = grammar[grammar[id].lhs].role == Role::Suffix;
        if !never_reduced.contains(id.index()) && !grammar.accepts(id) && !is_suffix {
            reduced.insert(grammar[id].origin);
        }
    }
    reduced
}

/// Whether `text` is a literal with a range like `[a-z` in it, a repeated class like `\s+`, or the
/// use of a fragment.
fn is_meant_as_regex(text: &Text, file: &File) -> bool {
    let has_regex_syntax_at = |start: usize| match text.value[start..] {
        [b'[', low, b'-', high, ..] => low.is_ascii_alphanumeric() && low < high,
        [b'\\', b'd' | b's' | b'w', b'+' | b'*', ..] => true,
        [b'(', b'?', b'&', ref rest @ ..] => file.fragments.iter().any(|fragment| {
            let name_and_closer = format!("{})", spelling(&fragment.name));
            rest.starts_with(name_and_closer.as_bytes())
        }),
        _ => false,
    };
    !text.is_regex && (0..text.value.len()).any(has_regex_syntax_at)
}
