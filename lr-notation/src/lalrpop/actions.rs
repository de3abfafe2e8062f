//! Actions, with `<>` spelled out and what they need before them.

use super::code;
use super::sides::{Case, Crossing, crossing};
use super::syntax::{Choice, Code, Symbol};
use super::values::placeholders;
use super::writer::Writer;
use std::collections::BTreeMap;

/// What makes the markers of an alternative cross their gaps where LALRPOP's do.
#[derive(Default)]
pub struct Crossed {
    /// By the position of a marker: the name for the other side of its gap.
    pub others: BTreeMap<usize, String>,
    pub statements: String,
}

impl Writer<'_> {
    /// Adds to `names` the options that decide where a marker stands.
    pub fn crossed(
        &self,
        symbols: &[Symbol<'_>],
        names: &mut [Option<String>],
        action: &str,
    ) -> Crossed {
        let mut crossed = Crossed::default();
        for index in 0..symbols.len() {
            let is_used = |it: &String| !it.starts_with('_') || code::mentions(action, it);
            let (Some(name), Crossing::When(all)) =
                (names[index].clone().filter(is_used), crossing(symbols, index, &self.order))
            else {
                continue;
            };
            let mut test = |&Case { index, is_absent }: &Case| {
                let option =
                    names[index].get_or_insert_with(|| self.model.fresh(&format!("option{index}")));
                match (symbols[index].repeats.last(), is_absent) {
                    (Some(&"?"), true) => format!("{option}.is_none()"),
                    (Some(&"?"), false) => format!("{option}.is_some()"),
                    (_, true) => format!("{option}.is_empty()"),
                    (_, false) => format!("!{option}.is_empty()"),
                }
            };
            let condition = Vec::from_iter(
                all.iter().map(|it| Vec::from_iter(it.iter().map(&mut test)).join(" && ")),
            )
            .join(" || ");
            let (other, is_mutable) = (
                self.model.fresh(&format!("{name}_across")),
                matches!(symbols[index].choice, Choice::Named { is_mutable: true, .. }),
            );
            crossed.statements += &format!(
                "let {}{name} = if {condition} {{ {other} }} else {{ {name} }}; ",
                if is_mutable { "mut " } else { "" }
            );
            crossed.others.insert(index, other);
        }
        crossed
    }

    /// `names` are those of `<>`, and `unpacking` is what has to come before the action.
    pub fn action(
        &mut self,
        action: &Code<'_>,
        symbols: &[Symbol<'_>],
        names: &[Option<String>],
        mut unpacking: String,
    ) {
        let tokens: Vec<&str> = code::tokens(action.text).map(|it| it.text).collect();
        let is_word = |it: &str| it.chars().all(|it| it.is_alphanumeric() || it == '_');
        let is_taken = |at: usize| match tokens[at..] {
            _ if at > 0 && tokens[at - 1] == "::" => false,
            ["span", "!", "(" | "[" | "{", ")" | "]" | "}", ..] => true,
            ["span", "!", "(" | "[" | "{", only, ")" | "]" | "}", ..] => {
                is_word(only) || only == "<>"
            }
            _ => false,
        };
        if (0..tokens.len()).any(is_taken) {
            self.error(&action.place, "in `grammar!`, `span!()` and `span!(name)` have a meaning of their own; call this macro by a path, or rename it");
        }
        if tokens.first() == Some(&"@") {
            self.error(
                &action.place,
                "`=>@L` and `=>@R` are not supported; write `<@L>` or `<@R>` as a symbol",
            );
        }
        let mut values = Vec::new();
        for (symbol, name) in
            symbols.iter().zip(names).filter_map(|(symbol, name)| Some((symbol, name.as_deref()?)))
        {
            if let Choice::Tuple(pattern) = symbol.choice {
                unpacking += &format!("let {pattern} = {name}; ");
                values.extend(
                    code::tokens(pattern)
                        .map(|it| it.text)
                        .filter(|it| is_word(it) && *it != "mut"),
                );
            } else {
                values.push(name);
            }
        }
        let (places, mut text) = (placeholders(action.text), action.text.to_owned());
        let is_each = places.len() > 1
            && places.len() == values.len()
            && !symbols.iter().any(|it| matches!(it.choice, Choice::Named { .. }));
        for (index, &at) in places.iter().enumerate().rev() {
            text.replace_range(
                at..at + 2,
                &if is_each { values[index].into() } else { values.join(", ") },
            );
        }
        // `grammar!` ends an action after a leading block, and at a `=>` outside brackets.
        let is_block = code::is_block(&text);
        self.out.mark(action.place.start);
        self.out.push(if action.is_fallible { "=>?" } else { "=>" });
        match text.split_once('{') {
            _ if unpacking.is_empty() && (is_block || tokens.first() != Some(&"{")) => {
                self.out.push(if text.starts_with(char::is_whitespace) { "" } else { " " });
                self.out.push(&text);
            }
            Some((before, inner)) if is_block && before.trim().is_empty() => {
                self.out.push(&format!("{before}{{ {}{inner}", unpacking.trim_end()))
            }
            _ if tokens.first() == Some(&"{") => {
                self.out.push(&format!(" {{ {unpacking}({}) }}", text.trim_start()))
            }
            _ => self.out.push(&format!(" {{ {unpacking}{} }}", text.trim_start())),
        }
    }
}
