//! Alternatives: their symbols, what those are bound to, their conditions and their actions.

use super::code;
use super::markers::{Crossed, sides};
use super::model::selection;
use super::placeholders::takes_selection;
use super::syntax::{Alternative, Choice, Code, Condition, Form, Rule, Symbol};
use super::types::Pattern;
use super::values::needed;
use super::writer::Writer;
use std::collections::{BTreeMap, BTreeSet};

/// Where an alternative stands.
pub struct Context<'c> {
    pub rule: &'c Rule<'c>,
    pub is_unit: bool,
    /// By its start: the level that a use of the rule itself stands for.
    pub renamed: BTreeMap<usize, &'c str>,
}

impl Writer<'_> {
    pub fn alternative(&mut self, alternative: &Alternative<'_>, context: &Context<'_>) {
        let Alternative { attributes, symbols, condition, action, place } = alternative;
        let start = self.after(attributes, place.start);
        self.attributes(attributes, start, &["cfg"], &["precedence", "assoc"]);
        let needed = needed(alternative, context.is_unit);
        let has_name = symbols.iter().any(|it| matches!(it.choice, Choice::Named { .. }));
        if let Some(it) = symbols.iter().find(|it| has_name && it.choice == Choice::Anonymous) {
            self.error(&it.place, "this needs a name, as others in its alternative have one");
        }
        // `=> <>` says no more than no action does.
        let is_idle = |it: &&Code<'_>| {
            let is_whole = it.text.trim() == "(<>)" || it.text.trim() == "<>";
            is_whole
                && !it.is_fallible
                && !context.is_unit
                && !symbols.is_empty()
                && !symbols.iter().any(Symbol::is_named)
        };
        let is_single = needed.iter().filter(|it| **it).count() == 1;
        let implied = Code {
            is_fallible: false,
            text: if is_single { " <>" } else { " (<>)" },
            place: place.end..place.end,
        };
        let action = match symbols.iter().zip(&needed).any(|it| *it.1 && self.needs_action(it.0)) {
            true => action.as_ref().or(Some(&implied)),
            false => action.as_ref().filter(|it| !is_idle(it)),
        };
        let names = match action {
            None => self.default_bindings(symbols, &needed, context),
            Some(action) => self.names(symbols, &needed, action.text, context),
        };
        let leaves = |it: &Code<'_>| {
            !it.is_fallible && code::tokens(it.text).any(|it| ["return", "?"].contains(&it.text))
        };
        if action.is_some_and(leaves)
            && self
                .model
                .alternatives()
                .any(|it| it.action.as_ref().is_some_and(|it| it.is_fallible))
        {
            self.out.push("#[infallible] ");
        }
        let mut used = needed;
        if let Some(action) = action.filter(|it| !takes_selection(it.text)) {
            for (index, symbol) in symbols.iter().enumerate() {
                if let (Form::Left | Form::Right, Some(name)) = (&symbol.form, &names[index]) {
                    used[index] = code::mentions(action.text, name);
                }
            }
        }
        let mut bound = names.clone();
        let crossed = self.crossed(symbols, &used, &mut bound);
        self.symbols(symbols, &bound, &used, &crossed, context);
        let mut end = symbols.last().map_or(start, |it| it.place.end);
        if let Some(condition) = condition {
            self.gap(std::mem::replace(&mut end, condition.place.end)..condition.place.start);
            self.condition(condition);
        }
        if let Some(action) = action {
            self.gap(end..action.place.start);
            self.out.push(if action.place.is_empty() { " " } else { "" });
            self.action(action, symbols, &names, crossed.statements);
        }
    }

    fn symbols(
        &mut self,
        symbols: &[Symbol<'_>],
        names: &[Option<String>],
        needed: &[bool],
        crossed: &Crossed,
        context: &Context<'_>,
    ) {
        for (index, symbol) in symbols.iter().enumerate() {
            if let Some(before) = index.checked_sub(1) {
                let gap = symbols[before].place.end..symbol.place.start;
                if gap.is_empty() { self.out.push(" ") } else { self.gap(gap) }
            }
            self.out.mark(symbol.place.start);
            let probes = crossed.probes.get(&index);
            if let Some([before, _]) = probes {
                self.out.push(&format!("{before}:@end "));
            }
            if let Some(name) = &names[index] {
                let is_mutable = matches!(symbol.choice, Choice::Named { is_mutable: true, .. });
                self.out.push(&format!("{}{name}:", if is_mutable { "mut " } else { "" }));
            }
            if let Some(name) = crossed.others.get(&index) {
                let [own, other] = sides(symbol);
                self.out.push(&format!("{own} {name}:{other}"));
            } else {
                self.symbol(symbol, needed[index], context);
            }
            if let Some([_, after]) = probes {
                self.out.push(&format!(" {after}:@end"));
            }
        }
    }

    fn symbol(&mut self, symbol: &Symbol<'_>, is_needed: bool, context: &Context<'_>) {
        let model = self.model;
        match &symbol.form {
            Form::Atom(atom) => {
                let spelling = context
                    .renamed
                    .get(&atom.place.start)
                    .copied()
                    .or(self.spellings.get(atom.text).map(String::as_str));
                let spelling = spelling.map_or_else(|| model.identifier(atom.text), String::from);
                self.out.mark(atom.place.start);
                self.out.push(&spelling);
            }
            Form::Call(name, arguments) => {
                self.out.mark(name.place.start);
                self.out.push(&format!("{}<", model.identifier(name.text)));
                for (index, argument) in arguments.iter().enumerate() {
                    self.out.push(if index > 0 { ", " } else { "" });
                    self.symbol(argument, true, context);
                }
                self.out.push(">");
            }
            Form::Group(symbols) => {
                let needed: Vec<bool> =
                    selection(symbols).into_iter().map(|it| it && is_needed).collect();
                let names = self.default_bindings(symbols, &needed, context);
                self.out.push("(");
                self.symbols(symbols, &names, &needed, &Crossed::default(), context);
                self.out.push(")");
            }
            Form::Left | Form::Right => self.marker(symbol, is_needed),
            Form::Error if is_needed => {
                let name = self.recovery.get_or_insert_with(|| model.fresh("Recovery"));
                self.out.push(name);
            }
            Form::Error => self.out.push("error"),
        }
        self.out.push(&symbol.repeats.concat());
    }

    /// Whether `grammar!` takes `symbol` into a value where nothing is bound, unless a macro's argument decides.
    fn has_value(&mut self, symbol: &Symbol<'_>, context: &Context<'_>) -> Option<bool> {
        let model = self.model;
        match &symbol.form {
            Form::Atom(atom) if context.rule.parameters.contains(&atom.text) => None,
            Form::Atom(atom) | Form::Call(atom, _)
                if let Some(rule) = model.rule(atom, context.rule) =>
            {
                let ty = self.types.of_name(atom.text)?;
                (!rule.parameters.contains(&ty.as_str())).then(|| ty != "()")
            }
            Form::Atom(atom) if let Some(entry) = model.externals.get(atom.text) => {
                let types = Pattern::of(entry).types;
                (types != ["()"]).then(|| self.used.contains(atom.text) || !types.is_empty())
            }
            Form::Atom(atom) => Some(
                !atom.is_literal()
                    || self.spellings.get(atom.text).is_some_and(|it| it != atom.text),
            ),
            Form::Left | Form::Right | Form::Error => Some(true),
            Form::Call(..) | Form::Group(_) => None,
        }
    }

    /// The bindings that make the `needed` symbols the value, which are none if they are so anyway.
    fn default_bindings(
        &mut self,
        symbols: &[Symbol<'_>],
        needed: &[bool],
        context: &Context<'_>,
    ) -> Vec<Option<String>> {
        let is_alone = matches!(symbols, [Symbol { form, .. }] if !matches!(form, Form::Atom(it) if it.is_literal()));
        let is_alone = is_alone && self.has_value(&symbols[0], context) != Some(false);
        if !needed.contains(&true)
            || is_alone
            || symbols
                .iter()
                .zip(needed)
                .all(|(it, &is_needed)| self.has_value(it, context) == Some(is_needed))
        {
            return vec![None; symbols.len()];
        }
        self.names(symbols, needed, "<>", context)
    }

    /// A name for each `needed` symbol: its own, or else one that `action` does not have.
    fn names(
        &self,
        symbols: &[Symbol<'_>],
        needed: &[bool],
        action: &str,
        context: &Context<'_>,
    ) -> Vec<Option<String>> {
        let own = |it: &Symbol<'_>| {
            if let Choice::Named { name, .. } = it.choice { Some(name.to_owned()) } else { None }
        };
        let parameters = self.model.header.parameters.iter().map(|it| it.name.to_owned());
        let mut taken: BTreeSet<String> =
            symbols.iter().filter_map(own).chain(parameters).collect();
        for symbol in symbols {
            if let Choice::Tuple(pattern) = symbol.choice {
                taken.extend(code::tokens(pattern).map(|it| it.text.to_owned()));
            }
        }
        let takes_all = takes_selection(action);
        let mut name = |symbol: &Symbol<'_>| match own(symbol) {
            Some(name) if takes_all || name.starts_with('_') || code::mentions(action, &name) => {
                name
            }
            Some(name)
                if taken.contains(&format!("_{name}"))
                    || code::mentions(action, &format!("_{name}")) =>
            {
                name
            }
            Some(name) => format!("_{name}"),
            None => {
                let stem = stem(symbol, context);
                let mut candidates =
                    (1..).map(
                        |number| if number == 1 { stem.clone() } else { format!("{stem}{number}") },
                    );
                let is_free = |it: &String| {
                    !taken.contains(it)
                        && !code::mentions(action, it)
                        && syn::parse_str::<syn::Ident>(it).is_ok()
                };
                let name = candidates.find(is_free).unwrap_or(stem);
                taken.insert(name.clone());
                name
            }
        };
        symbols
            .iter()
            .zip(needed)
            .map(|(symbol, is_needed)| is_needed.then(|| name(symbol)))
            .collect()
    }

    /// A regex becomes the list of the arguments that it matches.
    fn condition(&mut self, Condition { parameter, operator, literal, place }: &Condition<'_>) {
        let tested = self.expansion.tested.get(&place.start).into_iter().flatten();
        let mut literals = Vec::from_iter(tested.filter(|it| *it.1).map(|it| it.0.to_string()));
        if literals.iter().any(|it| self.untestable.contains(it.as_str())) {
            self.error(place, "a condition on a literal that `match` renames is not supported");
        }
        if !operator.contains('~') {
            literals = vec![literal.text.into()];
        } else if literals.is_empty() {
            // No argument is spelled like this, as the file has no such run of `_`.
            literals.push(format!("\"{}none\"", self.model.prefix));
        }
        let operator = if operator.starts_with('!') { "!=" } else { "==" };
        self.out.mark(place.start);
        self.out.push(&format!("if {parameter} {operator} {}", literals.join(" | ")));
    }
}

/// What a person might call the value of `symbol`.
fn stem(symbol: &Symbol<'_>, context: &Context<'_>) -> String {
    let name = match &symbol.form {
        _ if matches!(symbol.choice, Choice::Tuple(_)) => "tuple",
        Form::Atom(atom)
            if context.rule.parameters.contains(&atom.text) && atom.text.len() == 1 =>
        {
            "value"
        }
        Form::Atom(atom) if atom.is_regex() => "text",
        Form::Atom(atom) => atom.text.trim_matches('"'),
        Form::Call(_, arguments)
            if let [only] = &arguments[..]
                && !matches!(&only.form, Form::Atom(it) if it.is_literal()) =>
        {
            return stem(only, context);
        }
        Form::Call(name, _) => name.text,
        Form::Group(_) => "group",
        Form::Left => "start",
        Form::Right => "end",
        Form::Error => "recovery",
    };
    let (mut snake, mut was_lower) = (String::new(), false);
    for letter in name.chars() {
        if letter.is_ascii_uppercase() && was_lower || letter == ' ' {
            snake.push('_');
        }
        snake.extend((letter != ' ').then(|| letter.to_ascii_lowercase()));
        was_lower = letter.is_ascii_lowercase();
    }
    let is_plain = snake.starts_with(|it: char| it.is_ascii_lowercase())
        && snake.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    if is_plain && syn::parse_str::<syn::Ident>(&snake).is_ok() && snake != "gen" {
        snake
    } else {
        "value".into()
    }
}
