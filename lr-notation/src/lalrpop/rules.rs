//! Rules, with their layout and their comments.

use super::alternatives::Context;
use super::code;
use super::syntax::{Item, Rule};
use super::tiers::{Tier, Variant, variants};
use super::writer::Writer;
use crate::message::Message;

/// The columns that a rule on one line may take.
const WIDTH: usize = 96;

impl<'a> Writer<'a> {
    pub fn rule(&mut self, item: &Item<'_>, rule: &'a Rule<'a>) {
        self.types.retry();
        let Some(ty) = self.types.of_rule(rule) else {
            let name = rule.name.text;
            let reason =
                self.types.obstacle.as_ref().map_or(String::new(), |it| format!(", as {it}"));
            let text = format!("the type of `{name}` cannot be inferred{reason}");
            let help = format!("write it, as in `{name}: Type = …`");
            return self.messages.push(Message::error(rule.name.place.clone(), text).help(help));
        };
        let variants = match variants(rule, self.model) {
            Ok(variants) => variants,
            Err(message) => return self.messages.push(message),
        };
        if variants.iter().any(|it| it.tiers.len() > 1) && !rule.parameters.is_empty() {
            return self.error(
                &rule.name.place,
                "a macro with `#[precedence]` is not supported; make a macro of each level",
            );
        }
        for (number, variant) in variants.iter().enumerate() {
            self.out.push(if number > 0 { "\n\n" } else { "" });
            self.variant(item, rule, variant, &ty);
        }
    }

    /// A rule for each level.
    fn variant(&mut self, item: &Item<'_>, rule: &Rule<'_>, variant: &Variant<'_>, ty: &str) {
        let Variant { predicates, tiers } = variant;
        let model = self.model;
        let mut tighter = String::new();
        for (number, tier) in tiers.iter().enumerate() {
            let is_last = number + 1 == tiers.len();
            let mut name = model.identifier(rule.name.text);
            if !is_last {
                name = model.fresh(&format!("{name}{}", tier.level));
            }
            self.out.push(if number > 0 { "\n\n" } else { "" });
            for predicate in predicates {
                self.out.push(&format!("#[cfg({predicate})]\n"));
            }
            self.head(item, rule, &name, ty, is_last);
            match rule.has_braces {
                true => self.body(rule, tier, &name, &tighter, is_last),
                false => self.only_alternative(rule),
            }
            let last = self.out.text.rsplit('\n').next().and_then(|it| code::pieces(it).last());
            self.out.push(if last.is_some_and(|it| it.text.starts_with("//")) {
                "\n}"
            } else {
                "}"
            });
            tighter = name;
        }
    }

    fn is_unit(&mut self, rule: &Rule<'_>) -> bool {
        self.types.of_rule(rule).as_deref() == Some("()")
    }

    /// The alternatives of `tier`, which is called `name`, and then the `tighter` level if there is one.
    fn body(&mut self, rule: &Rule<'_>, tier: &Tier, name: &str, tighter: &str, is_last: bool) {
        let (model, is_unit, mut indentation) = (self.model, self.is_unit(rule), "    ");
        for member in &tier.members {
            let (alternative, (before, after)) =
                (&rule.alternatives[member.index], self.gaps(rule, member.index));
            if let Some((_, line)) = model.at(&before).rsplit_once('\n') {
                indentation = &line[..line.len() - line.trim_start().len()];
            }
            self.gap(before);
            self.alternative(
                alternative,
                &Context { rule, is_unit, renamed: member.uses(rule, alternative, name, tighter) },
            );
            let ends_rule = member.index + 1 == rule.alternatives.len()
                && !model.at(&(alternative.place.end..rule.inside.end)).contains('\n');
            self.out.push(if ends_rule && tighter.is_empty() && is_last { "" } else { "," });
            self.comments_or(after, "");
        }
        if !tighter.is_empty() {
            self.out.push(&format!("\n{indentation}{tighter},"));
        }
        let last = rule.alternatives.len().checked_sub(1);
        match is_last {
            true => self.gap(
                last.map_or(rule.inside.start, |it| self.gaps(rule, it).1.end)..rule.inside.end,
            ),
            false => self.out.push("\n"),
        }
    }

    /// What stands between `=` and `;`. It gets lines of its own unless it is short.
    fn only_alternative(&mut self, rule: &Rule<'_>) {
        let (alternative, is_unit) = (&rule.alternatives[0], self.is_unit(rule));
        let (before, after) =
            (rule.inside.start..alternative.place.start, alternative.place.end..rule.inside.end);
        let has_own_line = self.model.at(&before).contains('\n');
        self.comments_or(before.clone(), "");
        let is_placed = self.out.text.ends_with([' ', '\t', '\n']);
        let text = self.apart(|it| {
            it.alternative(alternative, &Context { rule, is_unit, renamed: Default::default() })
        });
        let width = self.out.text.rsplit('\n').next().map_or(0, str::len) + text.text.len();
        let is_short = !has_own_line && !text.text.contains('\n') && width < WIDTH;
        self.out.push(if is_placed {
            ""
        } else if is_short {
            " "
        } else {
            "\n    "
        });
        self.out.append(&if has_own_line { text } else { super::indent::indented(&text) });
        self.out.push(if is_short { "" } else { "," });
        self.comments_or(after, "");
        self.out.push(if is_short { " " } else { "\n" });
    }

    fn head(&mut self, item: &Item<'_>, rule: &Rule<'_>, name: &str, ty: &str, is_last: bool) {
        let start = self.after(&item.attributes, item.place.start);
        self.attributes(&item.attributes, start, &["inline", "cfg"], &[]);
        self.out.mark(start);
        if let Some(visibility) = rule.visibility.as_ref().filter(|_| is_last) {
            self.out.push(&format!("{} ", self.model.at(visibility)));
        }
        self.out.push("rule ");
        self.out.mark(rule.name.place.start);
        self.out.push(name);
        if !rule.parameters.is_empty() {
            self.out.push(&format!("<{}>", rule.parameters.join(", ")));
        }
        if ty != "()" {
            self.out.push(" -> ");
            rule.ty.iter().for_each(|it| self.out.mark(it.start));
            self.out.push(ty);
        }
        self.out.push(" {");
    }

    /// The gap before the alternative at `index`, and the rest of its last line.
    fn gaps(
        &self,
        rule: &Rule<'_>,
        index: usize,
    ) -> (std::ops::Range<usize>, std::ops::Range<usize>) {
        let line_end = |index: usize| {
            let gap = rule.alternatives[index].place.end
                ..rule.alternatives.get(index + 1).map_or(rule.inside.end, |it| it.place.start);
            let is_break =
                |it: &code::Piece<'_>| it.kind == code::Kind::Blank && it.text.contains('\n');
            gap.start
                + code::pieces(self.model.at(&gap)).find(is_break).map_or(0, |it| it.place.start)
        };
        let own = &rule.alternatives[index].place;
        (
            index.checked_sub(1).map_or(rule.inside.start, line_end)..own.start,
            own.end..line_end(index),
        )
    }
}
