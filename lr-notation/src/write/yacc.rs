//! Writes a grammar that Bison reads.

use super::{Input, Levels, Override, Spelled, is_used, productions};
use crate::subject::Spelling;
use lr_core::automaton::Method;
use lr_core::grammar::TerminalId;
use lr_core::precedence::Action;
use lr_core::sets::Sets;
use lr_core::table::{ConflictCounts, Table};

fn is_name(name: &str) -> bool {
    let is_reserved = name == "error" || name.starts_with("YY");
    !is_reserved
        && name.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
        && name.chars().all(|it| it.is_ascii_alphanumeric() || "_.".contains(it))
}

fn quote(text: &str, quote: char) -> String {
    let escape = |character: char| match character {
        '\n' | '\t' | '\r' | '\\' => character.escape_debug().to_string(),
        _ if character == quote => format!("\\{quote}"),
        _ if character.is_ascii_control() => format!("\\{:03o}", u32::from(character)),
        _ => character.into(),
    };
    format!("{quote}{}{quote}", text.chars().map(escape).collect::<String>())
}

/// The file's lines, with `%glr-parser` if it `forks`. What yacc cannot say goes to `losses`.
pub fn write(input: &Input<'_>, forks: bool, losses: &mut Vec<String>) -> Vec<String> {
    let (grammar, subject) = (input.grammar, input.subject);
    let literal = |id: TerminalId| match &subject.spellings[id.index()] {
        _ if Some(id) == subject.error => Some("error".into()),
        Spelling { name: None, text: Some(text) } if id != TerminalId::END => {
            Some(quote(text, if text.len() == 1 && text != "\0" { '\'' } else { '"' }))
        }
        _ => None,
    };
    let (spelled, levels) = (Spelled::new(grammar, is_name, literal), Levels::of(grammar));
    let mut lines = Vec::from_iter(forks.then(|| "%glr-parser".into()));
    match input.table.method {
        Method::Ielr => lines.push("%define lr.type ielr".into()),
        Method::Canonical => lines.push("%define lr.type canonical-lr".into()),
        _ => lines.push("%define lr.type lalr".into()),
    }
    // Bison allows `%expect-rr` only in a GLR parser, and with `%expect` alone wants there to be none.
    let ConflictCounts { shift_reduce, reduce_reduce } = conflicts(input, losses);
    lines.extend(
        (shift_reduce > 0 && (forks || reduce_reduce == 0))
            .then(|| format!("%expect {shift_reduce}")),
    );
    lines.extend((forks && reduce_reduce > 0).then(|| format!("%expect-rr {reduce_reduce}")));
    for &id in &spelled.named {
        let name = &spelled.terminals[id.index()];
        match (id, &subject.spellings[id.index()].text) {
            (TerminalId::END, _) => lines.extend(
                (is_used(grammar, id) || grammar[id].precedence.is_some())
                    .then(|| format!("%token {name} 0")),
            ),
            (_, Some(alias)) => lines.push(format!("%token {name} {}", quote(alias, '"'))),
            (_, None) => lines.push(format!("%token {name}")),
        }
    }
    let (all, no_level) = (productions(grammar), spelled.fresh("NO_PRECEDENCE"));
    lines.extend(
        all.iter()
            .any(|&id| matches!(levels.needed_by(grammar, id), Some(Override::Nothing)))
            .then(|| format!("%token {no_level}")),
    );
    lines.extend(levels.lines("%", &spelled));
    let starts: Vec<&str> = (0..grammar.entries().len())
        .map(|entry| spelled.nonterminals[grammar.entry(entry).index()].as_str())
        .collect();
    lines.extend([format!("%start {}", starts.join(" ")), String::new(), "%%".into()]);
    for rule in all.chunk_by(|&a, &b| grammar[a].lhs == grammar[b].lhs) {
        lines.extend([String::new(), spelled.nonterminals[grammar[rule[0]].lhs.index()].clone()]);
        for (position, &id) in rule.iter().enumerate() {
            let precedence = levels.needed_by(grammar, id).map(|needed| match needed {
                Override::Level(position) => format!(" %prec {}", levels.name(position, &spelled)),
                Override::Nothing => format!(" %prec {no_level}"),
            });
            let mark = if position == 0 { ':' } else { '|' };
            lines.push(format!(
                "    {mark} {}{}",
                spelled.all(&grammar[id].rhs, "%empty"),
                precedence.unwrap_or_default()
            ));
        }
        lines.push("    ;".into());
    }
    lines
}

/// yacc has no `#[prefer_shift]`. It shifts by default, so those become expected conflicts.
fn conflicts(input: &Input<'_>, losses: &mut Vec<String>) -> ConflictCounts {
    let mut grammar = input.grammar.clone();
    let yielding: Vec<_> = grammar
        .productions
        .iter_mut()
        .map(|production| std::mem::take(&mut production.prefer_shift))
        .collect();
    if yielding.iter().all(Vec::is_empty) && input.table.method >= Method::Lalr {
        return input.counts;
    }
    let Ok(table) =
        Table::new(&grammar, &Sets::new(&grammar), input.table.method.max(Method::Lalr))
    else {
        return input.counts;
    };
    let overruled = table.resolutions.iter().find(|it| {
        yielding[it.production.index()].contains(&it.terminal)
            && !matches!(it.winner, Action::Shift(_))
    });
    losses.extend(overruled.map(|it| {
        format!(
            "yacc has no #[prefer_shift], and precedence keeps `{}` from yielding to {}",
            grammar.spell_production(it.production),
            grammar[it.terminal].name
        )
    }));
    table.conflict_counts(&grammar)
}
