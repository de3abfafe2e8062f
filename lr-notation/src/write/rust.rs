//! Writes a `grammar!` that compiles as it is.

use super::{Input, Levels, Override, Spelled, is_used, productions};
use crate::names::{grammar_name, is_rust_name};
use crate::subject::{Rust, Spelling};
use lr_core::automaton::Method;
use lr_core::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use lr_core::sets::Sets;
use lr_core::table::{ConflictCounts, Table};
use lr_syntax::Definition;
use lr_syntax::ast::{self, Atom, Folding};

/// The file's lines. What `grammar!` cannot say goes to `losses`.
pub fn write(input: &Input<'_>, losses: &mut Vec<String>) -> Vec<String> {
    let (grammar, subject) = (input.grammar, input.subject);
    let literal = |id: TerminalId| match &subject.spellings[id.index()] {
        _ if Some(id) == subject.error => Some("error".into()),
        _ if subject.rust.is_some() && grammar[id].name.ends_with(['"', '#']) => {
            Some(grammar[id].name.clone())
        }
        Spelling { name: None, text: Some(text) } if id != TerminalId::END && !text.is_empty() => {
            Some(format!("{text:?}"))
        }
        _ => None,
    };
    let (spelled, levels) = (Spelled::new(grammar, is_rust_name, literal), Levels::of(grammar));
    let mut body = header(input);
    match &subject.rust {
        Some(Rust { definition, .. }) if definition.file.external.is_none() => {
            body.extend(own_lexer(definition, &spelled))
        }
        _ => {
            let is_literal = |blank: &char| {
                subject.spellings.iter().any(|it| {
                    it.name.is_none()
                        && it.text.as_ref().is_some_and(|text| text.starts_with(*blank))
                })
            };
            let blanks: String = " \t\r\n"
                .chars()
                .filter(|blank| !is_literal(blank))
                .flat_map(char::escape_debug)
                .collect();
            body.extend((!blanks.is_empty()).then(|| format!("skip r\"[{blanks}]+\";")));
            let named =
                spelled.named.iter().filter(|&&id| id != TerminalId::END || is_used(grammar, id));
            for id in named {
                let alias = subject.spellings[id.index()]
                    .text
                    .as_ref()
                    .map(|alias| format!("#[name = {alias:?}] "));
                body.push(format!(
                    "{}token {};",
                    alias.unwrap_or_default(),
                    spelled.terminals[id.index()]
                ));
            }
        }
    }
    body.extend((!levels.all.is_empty()).then(String::new));
    body.extend(levels.lines("", &spelled).into_iter().map(|line| line + ";"));

    let mut rules: Vec<NonterminalId> = grammar
        .nonterminal_ids()
        .skip(1)
        .filter(|&id| !grammar[id].productions.is_empty())
        .collect();
    rules.sort_by_key(|&rule| grammar[rule].productions[0]);
    losses.extend(reordered(input));
    // Without conflicts it does not matter whether a production has its terminal's precedence.
    let lacks_level = |id| {
        !(input.table.conflicts.is_empty() && input.table.forks.is_empty())
            && matches!(levels.needed_by(grammar, id), Some(Override::Nothing))
    };
    let no_level = spelled.fresh("NO_PRECEDENCE");
    body.extend(
        productions(grammar).into_iter().any(lacks_level).then(|| format!("token {no_level};")),
    );
    for rule in rules {
        let is_entry = (0..grammar.entries().len()).any(|entry| grammar.entry(entry) == rule);
        body.extend([
            String::new(),
            format!(
                "{}rule {} {{",
                if is_entry { "pub " } else { "" },
                spelled.nonterminals[rule.index()]
            ),
        ]);
        for &id in &grammar[rule].productions {
            let precedence = match levels.needed_by(grammar, id) {
                Some(Override::Level(position)) => {
                    format!("#[prec({})] ", levels.name(position, &spelled))
                }
                _ if lacks_level(id) => format!("#[prec({no_level})] "),
                _ => String::new(),
            };
            body.push(format!(
                "    {precedence}{}{}{},",
                fork(grammar, id, &spelled),
                prefer_shift(grammar, id, &spelled),
                spelled.all(&grammar[id].rhs, "()")
            ));
        }
        body.push("}".into());
    }
    let indented =
        body.into_iter().map(|line| if line.is_empty() { line } else { format!("    {line}") });
    ["lr_macro::grammar! {".into()].into_iter().chain(indented).chain(["}".into()]).collect()
}

fn prefer_shift(grammar: &Grammar, id: ProductionId, spelled: &Spelled) -> String {
    let names: Vec<&str> =
        grammar[id].prefer_shift.iter().map(|it| spelled.terminals[it.index()].as_str()).collect();
    if names.is_empty() { String::new() } else { format!("#[prefer_shift({})] ", names.join(", ")) }
}

fn fork(grammar: &Grammar, id: ProductionId, spelled: &Spelled) -> String {
    match grammar[id].fork.as_ref().map(|fork| fork.on.as_deref()) {
        None | Some(Some([])) => String::new(),
        Some(None) => "#[fork] ".into(),
        Some(Some(on)) => {
            let names: Vec<&str> = on.iter().map(|it| &*spelled.terminals[it.index()]).collect();
            format!("#[fork({})] ", names.join(", "))
        }
    }
}

/// A rule cannot name the end of the input. It becomes a token, which may make for fewer conflicts.
fn conflicts(input: &Input<'_>) -> ConflictCounts {
    if !is_used(input.grammar, TerminalId::END) {
        return input.counts;
    }
    let mut grammar = input.grammar.clone();
    let token = grammar.add_terminal("");
    grammar[token].precedence = grammar[TerminalId::END].precedence.take();
    let symbols = grammar.productions.iter_mut().flat_map(|production| &mut production.rhs);
    symbols
        .filter(|it| it.terminal() == Some(TerminalId::END))
        .for_each(|it| *it = Symbol::Terminal(token));
    let table = Table::new(&grammar, &Sets::new(&grammar), input.table.method);
    table.map_or(input.counts, |table| table.conflict_counts(&grammar))
}

/// What a header has to say of the method and the conflicts.
pub fn table_attributes(input: &Input<'_>) -> Vec<String> {
    let (ConflictCounts { shift_reduce, reduce_reduce }, method) =
        (conflicts(input), input.table.method);
    let method = match input.grammar.is_glr {
        true => Some("#[method(glr)]".into()),
        false => (method != Method::default()).then(|| format!("#[method({})]", method.name())),
    };
    let conflicts = (shift_reduce + reduce_reduce > 0).then(|| {
        format!("#[conflicts(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]")
    });
    method.into_iter().chain(conflicts).collect()
}

fn header(input: &Input<'_>) -> Vec<String> {
    let subject = input.subject;
    let own = subject.rust.as_ref().map(|rust| &rust.definition.file.header);
    let name = own.map_or_else(|| grammar_name(subject.file), |header| header.name.to_string());
    let allowed = [
        Some("#[allow(unused)]".into()),
        (!input.table.forks.is_empty()).then(|| "#[allow(ambiguous)]".into()),
    ];
    let lines = [
        own.and_then(|header| header.attributes.ignore_case).map(|folding| match folding {
            Folding::Ascii => "#[ignore_case]".into(),
            Folding::Unicode => "#[ignore_case(unicode)]".into(),
        }),
        own.filter(|header| header.attributes.bytes).map(|_| "#[bytes]".into()),
        Some(format!("pub grammar {name};")),
        Some(String::new()),
    ];
    allowed
        .into_iter()
        .flatten()
        .chain(table_attributes(input))
        .chain(lines.into_iter().flatten())
        .collect()
}

/// The fragments, tokens, skips and modes of a `grammar!`, without their actions.
fn own_lexer(
    Definition { file, scope, lowered, .. }: &Definition,
    spelled: &Spelled,
) -> Vec<String> {
    let name = |token: usize| {
        lowered.terminals[token].map(|terminal| &spelled.terminals[terminal.index()])
    };
    let written =
        |text: &ast::Text| text.span.source_text().unwrap_or_else(|| text.spelling.clone());
    let line = |(index, token): (usize, &ast::Token)| {
        let ast::Attributes { name: shown, priority, scan, not_before, push, pop, .. } =
            &token.attributes;
        let attributes = [
            shown.as_ref().map(|shown| format!("#[name = {shown:?}] ")),
            (*priority != 0).then(|| format!("#[priority({priority})] ")),
            scan.as_ref().map(|path| format!("#[scan({path})] ")),
            not_before.as_ref().map(|text| format!("#[not_before({})] ", written(text))),
            pop.then(|| "#[pop] ".into()),
            push.as_ref().map(|mode| format!("#[push({mode})] ")),
        ];
        let patterns = token.patterns.iter().map(written).collect::<Vec<_>>().join(" | ");
        let own =
            scope.tokens.all.iter().position(|it| it.declaration == Some(index)).and_then(name);
        attributes.into_iter().flatten().collect::<String>()
            + &match (&token.name, own) {
                (Some(Atom::Name(_)), Some(own)) if patterns.is_empty() => format!("token {own};"),
                (Some(_), Some(own)) => format!("token {own} = {patterns};"),
                _ => format!("skip {patterns};"),
            }
    };
    let of_mode =
        |mode: usize| file.tokens.iter().enumerate().filter(move |it| it.1.mode == mode).map(line);
    let fragment = |it: &ast::Fragment| {
        Some(format!("fragment {} = {};", it.name, written(it.pattern.as_ref()?)))
    };
    let mut lines: Vec<String> =
        file.fragments.iter().filter_map(fragment).chain(of_mode(0)).collect();
    for (mode, name) in (1..).zip(&file.modes) {
        lines.push(format!("mode {name} {{"));
        lines.extend(of_mode(mode).map(|line| format!("    {line}")).chain(["}".into()]));
    }
    let contextual =
        (0..scope.tokens.all.len()).filter(|&id| scope.tokens[id].contextual.is_some());
    lines.extend(contextual.filter_map(|id| {
        let fork = if scope.tokens[id].forks { "#[fork] " } else { "" };
        Some(format!("{fork}contextual {};", name(id)?))
    }));
    lines
}

/// A `grammar!` has each rule in one place. If the file had one in several, that may change which
/// production comes first in a reduce/reduce conflict.
fn reordered(input: &Input<'_>) -> Option<String> {
    let grammar = input.grammar;
    let place = |&id: &ProductionId| (grammar[grammar[id].lhs].productions[0], id);
    let mark = |&id: &ProductionId| grammar[id].fork.as_ref().map(|fork| fork.order);
    let conflicts = input.table.conflicts.iter().chain(&input.table.forks);
    let changed = conflicts.map(|conflict| &conflict.contest.reductions).find_map(|all| {
        let before = all.iter().min_by_key(|id| mark(id).unwrap_or(usize::MAX))?;
        let after = all.iter().min_by_key(|id| (mark(id).is_none(), place(id)))?;
        (before != after).then_some(*before)
    })?;
    Some(format!(
        "`{}` no longer wins its reduce/reduce conflict, as each rule is now in one place",
        grammar.spell_production(changed)
    ))
}
