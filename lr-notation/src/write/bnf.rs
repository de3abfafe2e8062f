//! Writes textbook notation, so that the reader gives the same grammar back.

use super::{Levels, Override, Spelled, productions};
use crate::names::Names;
use crate::read::textbook::words::{is_bare, is_one_capital, may_mean_epsilon, quote};
use crate::subject::Spelling;
use lr_core::automaton::Method;
use lr_core::grammar::{Grammar, ProductionId};
use lr_core::table::ConflictCounts;

/// A rule that would be wider has one alternative to a line.
const WIDTH: usize = 100;

fn is_nonterminal_name(name: &str) -> bool {
    is_bare(name)
        && name.starts_with(|it: char| it.is_alphabetic() || it == '_' || it == '<')
        && !name.contains("->")
        && !name.contains("::=")
}

fn spell(grammar: &Grammar, spellings: &[Spelling]) -> Spelled {
    let wanted: Vec<&str> =
        grammar.nonterminals.iter().skip(1).map(|it| it.name.as_str()).collect();
    let nonterminals: Vec<String> =
        [String::new()].into_iter().chain(Names::assign(is_nonterminal_name, &wanted)).collect();
    let is_unspaced = productions(grammar).iter().all(|&id| grammar[id].rhs.len() <= 1);
    let all = productions(grammar);
    let is_compact =
        is_unspaced && all.iter().all(|&id| is_one_capital(&nonterminals[grammar[id].lhs.index()]));
    // The reader would take these for the ends of rules, if each rule ends in one.
    let ends = all
        .chunk_by(|&a, &b| grammar[a].lhs == grammar[b].lhs)
        .map(|it| grammar[it[it.len() - 1]].rhs.last());
    let ends: Vec<usize> =
        ends.map(|last| last.and_then(|it| it.terminal()).map_or(0, |it| it.index())).collect();
    let ends_most =
        |terminal: usize| 3 * ends.iter().filter(|&&it| it == terminal).count() >= 2 * ends.len();
    let rules: std::collections::BTreeSet<&str> =
        nonterminals[1..].iter().map(String::as_str).collect();
    let mut taken = std::collections::BTreeSet::new();
    let terminal = |(index, Spelling { name, text }): (usize, &Spelling)| {
        let mut text = name
            .as_ref()
            .or(text.as_ref())
            .filter(|it| !it.is_empty())
            .map_or("END_OF_FILE".into(), String::clone);
        while !taken.insert(text.clone()) {
            text.push('_');
        }
        let mut words =
            text.split_inclusive(|it: char| !it.is_alphanumeric() && it != '_' && it != '\'');
        let has_rule = words.any(|word| {
            rules.contains(
                word.trim_end_matches(|it: char| !it.is_alphanumeric() && it != '_' && it != '\''),
            )
        });
        let would_split = (is_compact && text.chars().count() > 1)
            || has_rule
            || rules.contains(&text[..])
            || (text.contains('<') && text.len() > 2);
        let is_doubtful = may_mean_epsilon(&text)
            || text == "→"
            || [";", ".", ","].contains(&&text[..]) && ends_most(index);
        if is_bare(&text) && !would_split && !is_doubtful { text } else { quote(&text) }
    };
    let terminals = spellings.iter().enumerate().map(terminal).collect();
    Spelled { terminals, nonterminals, named: Vec::new() }
}

/// The rules of `grammar`, after the declarations that it needs.
pub fn write(
    grammar: &Grammar,
    spellings: &[Spelling],
    method: Option<Method>,
    conflicts: Option<ConflictCounts>,
) -> Vec<String> {
    let (spelled, levels, all) =
        (spell(grammar, spellings), Levels::of(grammar), productions(grammar));
    let mut lines: Vec<String> =
        method.map(|method| format!("#%method {}", method.name())).into_iter().collect();
    let ConflictCounts { shift_reduce, reduce_reduce } = conflicts.unwrap_or_default();
    lines.extend((shift_reduce > 0).then(|| format!("#%expect {shift_reduce}")));
    lines.extend((reduce_reduce > 0).then(|| format!("#%expect-rr {reduce_reduce}")));
    if grammar.entries().len() > 1
        || all.first().is_some_and(|&first| grammar[first].lhs != grammar.entry(0))
    {
        lines.extend((0..grammar.entries().len()).map(|entry| {
            format!("#%start {}", spelled.nonterminals[grammar.entry(entry).index()])
        }));
    }
    lines.extend(levels.lines("#%", &spelled));

    let pragmas = |id: ProductionId| {
        let precedence = levels.needed_by(grammar, id).map(|needed| match needed {
            Override::Level(position) => format!("#%prec {}", levels.name(position, &spelled)),
            Override::Nothing => "#%prec".into(),
        });
        let yields: Vec<&str> = grammar[id]
            .prefer_shift
            .iter()
            .map(|it| spelled.terminals[it.index()].as_str())
            .collect();
        precedence
            .into_iter()
            .chain((!yields.is_empty()).then(|| format!("#%prefer_shift {}", yields.join(" "))))
            .collect::<Vec<_>>()
    };
    for rule in all.chunk_by(|&a, &b| grammar[a].lhs == grammar[b].lhs) {
        let name = &spelled.nonterminals[grammar[rule[0]].lhs.index()];
        let alternatives: Vec<String> =
            rule.iter().map(|&id| spelled.all(&grammar[id].rhs, "ε")).collect();
        let line = format!("{name} → {}", alternatives.join(" | "));
        if line.chars().count() <= WIDTH && rule.iter().all(|&id| pragmas(id).is_empty()) {
            lines.push(line);
            continue;
        }
        for (position, (&id, alternative)) in rule.iter().zip(alternatives).enumerate() {
            lines.extend(pragmas(id));
            lines.push(if position == 0 {
                format!("{name} → {alternative}")
            } else {
                format!("{:1$} | {alternative}", "", name.chars().count())
            });
        }
    }
    lines
}
