//! Writes `@L` and `@R` so that they give the side that [LALRPOP gives](super::sides).
//!
//! Where the side depends on which neighbours are absent, both sides are bound and the action picks:
//!
//! ```text
//! "a" <l:@L> <x:X?> "b" => …
//! "a" l:@start l_across:@end x:X? "b" => { let l = if x.is_none() { l_across } else { l }; … }
//! ```

use super::sides::{Case, Crossing};
use super::syntax::{Choice, Form, Symbol};
use super::writer::Writer;
use crate::message::Message;
use std::collections::BTreeMap;

/// What makes the markers of an alternative cross their gaps where LALRPOP's do.
#[derive(Default)]
pub struct Crossed {
    /// By the position of a marker: the name for the other side of its gap.
    pub others: BTreeMap<usize, String>,
    /// By the position of a symbol whose value does not show that it is absent: the names for the
    /// `@end` before it and the one after it, which are then equal.
    pub probes: BTreeMap<usize, [String; 2]>,
    pub statements: String,
}

/// The symbols for the side that `marker` is named after, and for the other.
pub fn sides(marker: &Symbol<'_>) -> [&'static str; 2] {
    if matches!(marker.form, Form::Left) { ["@start", "@end"] } else { ["@end", "@start"] }
}

fn is_optional(symbol: &Symbol<'_>) -> bool {
    matches!(symbol.repeats.last(), Some(&"?" | &"*"))
}

impl Writer<'_> {
    /// Whether `symbol` is a marker whose side an action has to pick.
    pub fn needs_action(&self, symbol: &Symbol<'_>) -> bool {
        matches!(self.crossings.get(&symbol.place.start), Some(Crossing::When(_)))
    }

    /// Picks the side of each marker that is `used`, and adds to `names` the options that decide it.
    pub fn crossed(
        &self,
        symbols: &[Symbol<'_>],
        used: &[bool],
        names: &mut [Option<String>],
    ) -> Crossed {
        let mut crossed = Crossed::default();
        for (index, symbol) in symbols.iter().enumerate() {
            let Some(Crossing::When(all)) = self.crossings.get(&symbol.place.start) else {
                continue;
            };
            let Some(name) = names[index].clone().filter(|_| used[index]) else { continue };
            // Another lexer's positions need not be comparable, and its tokens may have no width.
            let is_visible = |it: &Case| {
                symbols
                    .get(it.index)
                    .is_some_and(|it| is_optional(it) || self.model.token.is_none())
            };
            if !symbol.repeats.is_empty() || !all.iter().flatten().all(is_visible) {
                continue;
            }
            let mut test = |case: &Case| self.test(*case, symbols, names, &mut crossed);
            let each = all.iter().map(|it| Vec::from_iter(it.iter().map(&mut test)).join(" && "));
            let condition = Vec::from_iter(each).join(" || ");
            let other = self.model.fresh(&format!("{name}_across"));
            let is_mutable = matches!(symbol.choice, Choice::Named { is_mutable: true, .. });
            crossed.statements += &format!(
                "let {}{name} = if {condition} {{ {other} }} else {{ {name} }}; ",
                if is_mutable { "mut " } else { "" }
            );
            crossed.others.insert(index, other);
        }
        crossed
    }

    /// The Rust that tells whether `case` holds.
    fn test(
        &self,
        Case { index, is_absent }: Case,
        symbols: &[Symbol<'_>],
        names: &mut [Option<String>],
        crossed: &mut Crossed,
    ) -> String {
        let fresh = |stem: &str| self.model.fresh(&format!("{stem}_{index}"));
        if !is_optional(&symbols[index]) {
            let [before, after] =
                crossed.probes.entry(index).or_insert_with(|| ["before", "after"].map(fresh));
            return format!("{before} {} {after}", if is_absent { "==" } else { "!=" });
        }
        let option = names[index].get_or_insert_with(|| fresh("option"));
        match (symbols[index].repeats.last(), is_absent) {
            (Some(&"?"), true) => format!("{option}.is_none()"),
            (Some(&"?"), false) => format!("{option}.is_some()"),
            (_, true) => format!("{option}.is_empty()"),
            (_, false) => format!("!{option}.is_empty()"),
        }
    }

    /// Writes a marker whose side no action picks.
    pub fn marker(&mut self, symbol: &Symbol<'_>, is_used: bool) {
        if self.model.token.is_some() && !self.model.has_locations() {
            return self.error(&symbol.place, "this needs `type Location` in `extern`");
        }
        let [own, other] = sides(symbol);
        let reason = match self.crossings.get(&symbol.place.start).filter(|_| is_used) {
            None => return self.out.push(own),
            Some(Crossing::Always) => return self.out.push(other),
            Some(Crossing::When(_)) => "it depends on whether a symbol beside it is absent".into(),
            Some(Crossing::Unknown) => "it depends on where this is used, or on `#[cfg]`".into(),
            Some(Crossing::Beyond(limit)) => limit.describe(),
        };
        let text =
            format!("the side of the gap that LALRPOP gives here cannot be kept, as {reason}");
        let help = "put `@L` right before a symbol that is always there, or `@R` right after one";
        self.messages.push(Message::error(symbol.place.clone(), text).help(help));
    }
}
