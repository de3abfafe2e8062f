//! Warnings about what has no effect.

use super::Lexing;
use crate::Definition;
use crate::ast::{File, Text, spelling};
use crate::diagnostic::{Diagnostics, Place};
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
    let Definition { file, scope, lowered, .. } = definition;
    let mut warn = |place: Place, message: String| _ = diagnostics.warning(place, message);

    let used: BitSet =
        lowered.used_rules.iter().filter_map(|id| scope.rules[id].declaration).collect();
    for (index, rule) in file.rules.iter().enumerate() {
        if !used.contains(index) && !rule.attributes.allow_unused {
            warn(
                (&rule.name).into(),
                format!(
                    "the rule `{}` is never used: no `pub rule` leads to it",
                    spelling(&rule.name)
                ),
            );
        }
    }
    for (_, token) in
        scope.tokens.all.iter().enumerate().filter(|&(id, _)| !lowered.used_tokens.contains(id))
    {
        match (token.declaration, token.contextual) {
            (Some(index), _) if !file.tokens[index].attributes.allow_unused => {
                warn(
                    token.span.into(),
                    format!("the token `{}` is never used in a rule", token.name),
                );
            }
            (None, Some(span)) if !token.allow_unused => warn(
                span.into(),
                format!("{} is contextual, but is never used in a rule", token.name),
            ),
            _ => {}
        }
    }
    for restriction in &lowered.restrictions {
        for &id in restriction.tokens.iter().filter(|&&id| !lowered.used_tokens.contains(id)) {
            let name = &scope.tokens[id].name;
            warn(
                restriction.place,
                format!("{name} is in no rule, so there is no need to rule it out"),
            );
        }
    }
    for (member, span) in scope.levels.unnamed() {
        let name = match member {
            &Member::Token(id) if lowered.terminals[id].is_some() => continue,
            &Member::Token(id) => &scope.tokens[id].name,
            Member::Name(name) => name,
        };
        warn(
            span.into(),
            format!("the precedence of `{name}` is never used: no rule or #[prec] has it"),
        );
    }
    let entered: BitSet = lexing.pushed_modes();
    for (mode, number) in file.modes.iter().zip(1..).filter(|it| !entered.contains(it.1)) {
        let mut tokens = file.tokens.iter().filter(|token| token.mode == number).peekable();
        if tokens.peek().is_some() && tokens.all(|token| token.attributes.allow_unused) {
            continue;
        }
        warn(
            mode.into(),
            format!("the mode `{mode}` is never entered: no token has #[push({mode})]"),
        );
    }
    // A token with several patterns can match if any of them can.
    let matching: BitSet = lexing
        .lexer
        .matching
        .iter()
        .filter_map(|it| lexing.rules[it].outcome.terminal)
        .map(|it| it.index())
        .collect();
    for (index, (rule, origin)) in lexing.rules.iter().zip(&lexing.origins).enumerate() {
        let matches = rule
            .outcome
            .terminal
            .map_or(lexing.lexer.matching.contains(index), |it| matching.contains(it.index()));
        if !matches && !origin.allow_unused {
            warn(
                origin.span.into(),
                format!("`{}` can never match: another pattern always wins", origin.name),
            );
        }
    }

    let declared = file.tokens.iter().filter(|token| !token.attributes.allow_unused);
    for text in
        declared.flat_map(|token| &token.patterns).filter(|text| is_meant_as_regex(text, file))
    {
        warn(
            text.span.into(),
            "this matches only its own text: a regex is written `r\"…\"`".into(),
        );
    }

    let grammar = &lowered.grammar;
    let never: BitSet = table.never_reduced(grammar).into_iter().map(|id| id.index()).collect();
    let reduced = grammar.production_ids().into_iter().filter(|&id| {
        !never.contains(id.index())
            && !grammar.accepts(id)
            && grammar[grammar[id].lhs].role != Role::Suffix
    });
    let reduced: BitSet = reduced.map(|id| grammar[id].origin).collect();
    let possible: BitSet = grammar
        .productions
        .iter()
        .filter(|it| it.origin != usize::MAX)
        .map(|it| it.origin)
        .collect();
    for (origin, alternative) in
        lowered.alternatives.iter().enumerate().filter(|&(origin, _)| !reduced.contains(origin))
    {
        let Some(rule) = scope.rules[alternative.rule].declaration.map(|index| &file.rules[index])
        else {
            continue;
        };
        if rule.attributes.allow_unused
            || rule.alternatives[alternative.index].attributes.allow_unused
        {
            continue;
        }
        if possible.contains(origin) || lowered.restrictions.is_empty() {
            let message =
                "this alternative can never be reduced: it loses every conflict on its way";
            warn(alternative.place, message.into());
        } else if rule.parameters.is_empty() {
            let message =
                "this alternative can never match: `!(…)` rules it out wherever it is used";
            warn(alternative.place, message.into());
        }
    }
}

/// Whether `text` is a literal with a range like `[a-z` in it, a repeated class like `\s+`, or the
/// use of a fragment.
fn is_meant_as_regex(text: &Text, file: &File) -> bool {
    let has_class = |start: usize| match text.value[start..] {
        [b'[', low, b'-', high, ..] => low.is_ascii_alphanumeric() && low < high,
        [b'\\', b'd' | b's' | b'w', b'+' | b'*', ..] => true,
        [b'(', b'?', b'&', ref rest @ ..] => file
            .fragments
            .iter()
            .any(|it| rest.starts_with(format!("{})", spelling(&it.name)).as_bytes())),
        _ => false,
    };
    !text.is_regex && (0..text.value.len()).any(has_class)
}
