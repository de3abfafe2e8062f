//! What the heads of a file's rules tell of its style, which the lexer needs before it can read them.

use std::collections::BTreeSet;

/// The signs that define a name, longest first.
pub const DEFINERS: [&str; 6] = ["::=", "∷=", ":=", "->", "→", "="];

#[derive(PartialEq)]
pub struct Style {
    /// Whether rules are defined by `::=`, with no braces or angles. Then brackets mostly hold characters.
    pub is_w3c: bool,
    /// Whether the name of each rule stands in angle brackets.
    pub is_angled: bool,
    /// The words that seem to have a rule.
    pub defined: BTreeSet<String>,
}

impl Style {
    pub fn of(text: &str) -> Self {
        let heads = text.lines().filter_map(definition).map(|it| it.0);
        let is_angled = heads.clone().all(|it| it.contains('<'));
        let has_braces = text
            .lines()
            .filter(|it| definition(it).is_some())
            .any(|it| it.contains(" {") && !it.contains("/*"));
        let is_w3c = !is_angled
            && !has_braces
            && text.lines().find_map(definition).is_some_and(|it| it.1 != "=");
        let defined = heads
            .filter(|it| !is_angled || words(it).count() == 1 || !it.trim_start().starts_with('<'))
            .filter_map(|it| words(it).last().map(String::from))
            .collect();
        Self { is_w3c, is_angled, defined }
    }
}

/// What stands before the sign that defines a name in `line`, and that sign.
pub fn definition(line: &str) -> Option<(&str, &'static str)> {
    let end = line.find(|it: char| !it.is_alphanumeric() && !" \t_-<>[]().\u{A0}".contains(it))?;
    let end =
        if line[..end].ends_with("->") { end - 2 } else { line[..end].find("->").unwrap_or(end) };
    Some((&line[..end], DEFINERS.into_iter().find(|it| line[end..].starts_with(it))?))
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty())
}
