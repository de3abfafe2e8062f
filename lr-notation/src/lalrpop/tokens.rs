//! `extern` and `match`.

use super::code;
use super::model::symbols_of;
use super::patterns::{matches_blanks, value, without_empty};
use super::syntax::{Atom, Block, Entry, External, Form, Rule};
use super::types::{Pattern, tuple};
use super::writer::Writer;
use crate::message::Message;
use std::collections::{BTreeMap, BTreeSet};

/// What a line of `match` makes of its pattern.
enum Target<'a> {
    Itself,
    Skip,
    /// A name or a literal.
    Alias(&'a str),
}

fn target<'a>(entry: &Entry<'a>) -> Option<Target<'a>> {
    let Some(code) = &entry.target else { return Some(Target::Itself) };
    match code::tokens(code.text).collect::<Vec<_>>()[..] {
        [ref open, ref close] if (open.text, close.text) == ("{", "}") => Some(Target::Skip),
        [ref only] if matches!(only.kind, code::Kind::Word | code::Kind::Quoted) => {
            Some(Target::Alias(only.text))
        }
        _ => None,
    }
}

impl<'a> Writer<'a> {
    pub fn external(&mut self, all: &[External<'_>], mut end: usize) {
        for external in all {
            let (External::Type { place, .. } | External::Enum { place, .. }) = external;
            self.comments_or(std::mem::replace(&mut end, place.end)..place.start, "");
            let External::Enum { ty, block, .. } = external else { continue };
            self.out.mark(place.start);
            self.out.push(&format!("extern {} {{", self.model.at(ty)));
            let mut end = block.inside.start;
            for entry in &block.entries {
                self.outdented_gap(std::mem::replace(&mut end, entry.place.end)..entry.place.start);
                self.external_token(entry);
            }
            self.outdented_gap(end..block.inside.end);
            self.out.push("}");
        }
    }

    /// A gap between lines that have lost a level of nesting.
    fn outdented_gap(&mut self, place: std::ops::Range<usize>) {
        let start = self.out.text.len();
        self.gap(place);
        let gap = self.out.text.split_off(start);
        self.out.push(&gap.replace("\n    ", "\n").replace("\n\t", "\n"));
    }

    fn external_token(&mut self, entry: &Entry<'_>) {
        let (model, terminal) = (self.model, &entry.terminal);
        let last = model.externals[terminal.text];
        if last.place != entry.place && entry.attributes.is_empty() && last.attributes.is_empty() {
            let text = format!("{} is declared again below, which is what counts", terminal.text);
            self.messages.push(Message::warning(entry.place.clone(), text));
            return self.out.text.truncate(self.out.text.trim_end_matches([' ', '\t']).len());
        }
        self.attributes(&entry.attributes, terminal.place.start, &["cfg"], &[]);
        if entry.target.is_none() {
            self.error(&entry.place, "expected `=>` and a pattern after this");
        }
        let Pattern { text, names, types } = Pattern::of(entry);
        let is_choice = code::tokens(&text).any(|it| it.text == "|");
        let rest = match types[..] {
            [] if !self.used.contains(terminal.text) => format!("= {text}"),
            [] if is_choice => format!("-> {} = token @ ({text}) => token", model.token_type()),
            [] => format!("-> {} = token @ {text} => token", model.token_type()),
            _ => format!("-> {} = {text} => {}", tuple(&types), tuple(&names)),
        };
        self.out.mark(terminal.place.start);
        self.out.push(&format!("{} {rest},", model.identifier(terminal.text)));
    }

    /// The patterns in `rules`, each where it is first used. An argument that a condition looks at is none.
    fn patterns(
        &self,
        rules: impl Iterator<Item = &'a Rule<'a>>,
    ) -> BTreeMap<&'a str, &'a Atom<'a>> {
        let conditions: BTreeSet<&str> = self
            .model
            .alternatives()
            .filter_map(|it| Some(it.condition.as_ref()?.parameter))
            .collect();
        let (mut found, mut tags) = (BTreeMap::new(), BTreeSet::new());
        for symbol in rules.flat_map(symbols_of) {
            match &symbol.form {
                Form::Call(_, arguments) if !conditions.is_empty() => {
                    tags.extend(arguments.iter().map(|it| it.place.start))
                }
                Form::Atom(atom)
                    if atom.is_regex()
                        || atom.is_literal() && !tags.contains(&symbol.place.start) =>
                {
                    found.entry(atom.text).or_insert(atom);
                }
                _ => {}
            }
        }
        found
    }

    /// The rules that an entry reaches.
    fn reached(&self) -> Vec<&'a Rule<'a>> {
        let mut names: BTreeSet<&str> = self
            .model
            .all_rules()
            .filter(|it| it.visibility.is_some())
            .map(|it| it.name.text)
            .collect();
        let mut pending = Vec::from_iter(names.iter().copied());
        while let Some(name) = pending.pop() {
            for symbol in self.model.rules.get(name).into_iter().flat_map(|it| symbols_of(it)) {
                if let Form::Atom(atom) | Form::Call(atom, _) = &symbol.form {
                    pending.extend(names.insert(atom.text).then_some(atom.text));
                }
            }
        }
        self.model.all_rules().filter(|it| names.contains(it.name.text)).collect()
    }

    /// The items of the built-in lexer. An earlier block of `match` has a higher priority, and the
    /// patterns that stand only in rules have zero.
    pub fn lexer(&mut self) {
        let (model, blocks) = (self.model, self.model.blocks);
        let entries = || blocks.iter().flat_map(|it| &it.entries);
        let has_rest = |block: &Block<'_>| block.entries.iter().any(|it| it.terminal.text == "_");
        let bare =
            |block: &Block<'_>| block.entries.iter().filter(|it| it.target.is_none()).count();
        let zero = blocks
            .iter()
            .position(has_rest)
            .or((0..blocks.len()).rev().max_by_key(|&it| bare(&blocks[it])))
            .unwrap_or(0);
        let (in_rules, reached) = (
            self.patterns(model.all_rules().filter(|it| it.parameters.is_empty())),
            self.patterns(self.reached().into_iter()),
        );
        let mut all = in_rules.clone();
        all.extend(&reached);

        if !entries().any(|it| matches!(target(it), Some(Target::Skip))) {
            if entries()
                .map(|it| &it.terminal)
                .chain(all.values().copied())
                .any(|it| it.text.contains('"') && matches_blanks(it))
            {
                self.out.push(&format!("#[priority({})]\n", zero + 1));
            }
            self.out.push("skip r\"\\s+\";");
        }
        let mut declared = BTreeSet::new();
        for (index, block) in blocks.iter().enumerate() {
            let is_contested = |it: &Block<'_>| it.entries.iter().any(|it| it.terminal.is_regex());
            let priority = zero as isize - index as isize;
            // A literal beats a regex of its own priority, so it can often do without one.
            let is_free = priority >= 0 && !blocks[index..zero.max(index)].iter().any(is_contested);
            let mut end = block.inside.start;
            for entry in block.entries.iter().filter(|it| it.terminal.text != "_") {
                let is_implied = entry.target.is_none()
                    && reached.contains_key(entry.terminal.text)
                    && (priority == 0 || is_free && entry.terminal.is_literal());
                let gap = std::mem::replace(&mut end, entry.place.end)..entry.place.start;
                self.comment_lines(gap);
                declared.insert(if let Some(Target::Alias(it)) = target(entry) {
                    it
                } else {
                    entry.terminal.text
                });
                if !is_implied {
                    self.match_entry(entry, priority);
                }
            }
            self.comment_lines(end..block.inside.end);
        }
        for (text, atom) in all {
            if !declared.contains(text) && !blocks.is_empty() && !blocks.iter().any(has_rest) {
                self.error(&atom.place, format!("`match` does not list {text}, and has no `_`"));
            } else if !declared.contains(text) && !reached.contains_key(text) {
                // It reserves its text, although no rule that is in use has it.
                self.match_entry(
                    &Entry {
                        attributes: Vec::new(),
                        terminal: atom.clone(),
                        target: None,
                        place: atom.place.clone(),
                    },
                    0,
                );
            } else if !self.spellings.contains_key(text) {
                let pattern = self.pattern(atom, true);
                self.spellings.insert(text, pattern);
            }
        }
    }

    /// The comments at `place`: beside the last line if they were, and else on lines of their own.
    fn comment_lines(&mut self, place: std::ops::Range<usize>) {
        let mut is_beside = self.out.text.ends_with(';');
        for piece in code::pieces(self.model.at(&place)) {
            is_beside &= !piece.text.contains('\n') || piece.kind == code::Kind::Comment;
            if piece.kind == code::Kind::Comment {
                self.out.push(if std::mem::take(&mut is_beside) { " " } else { "\n" });
                self.out.push(&code::without_docs(piece.text));
            }
        }
    }

    /// `atom` as a pattern of `grammar!`.
    fn pattern(&mut self, atom: &Atom<'_>, is_token: bool) -> String {
        if !atom.is_literal() && !atom.is_regex() {
            self.error(&atom.place, "expected a literal or a regex");
        } else if let Err(message) = value(atom) {
            self.messages.push(message);
        }
        let Some(rewritten) = without_empty(atom) else { return atom.text.into() };
        if is_token {
            let text = format!(
                "this matches the empty text, which no token can be, so it becomes {rewritten}"
            );
            self.messages.push(Message::warning(atom.place.clone(), text));
        }
        rewritten
    }

    fn match_entry(&mut self, entry: &Entry<'a>, priority: isize) {
        let Some(target) = target(entry) else {
            return self.error(&entry.place, "expected a name, a literal or `{ }` after `=>`");
        };
        let pattern = self.pattern(&entry.terminal, !matches!(target, Target::Skip));
        self.out.push("\n");
        self.attributes(&entry.attributes, entry.terminal.place.start, &["cfg"], &[]);
        self.out.mark(entry.terminal.place.start);
        if priority != 0 {
            self.out.push(&format!("#[priority({priority})] "));
        }
        let known_as = match target {
            Target::Skip => return self.out.push(&format!("skip {pattern};")),
            Target::Alias(name) if !name.contains('"') => {
                return self
                    .out
                    .push(&format!("token {} = {pattern};", self.model.identifier(name)));
            }
            Target::Alias(text) => text,
            Target::Itself => entry.terminal.text,
        };
        let word = known_as.trim_matches('"').to_uppercase().replace([' ', '-'], "_");
        let is_word = word.starts_with(|it: char| it.is_ascii_alphabetic())
            && word.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        let mut name = self.model.fresh(if is_word { &word } else { "TOKEN" });
        if self.spellings.values().any(|it| *it == name) || !is_word {
            name = self.model.fresh(&format!("{name}_{}", self.spellings.len() + 1));
        }
        self.out.push(&format!("#[name = {known_as:?}] token {name} = {pattern};"));
        self.spellings.insert(known_as, name);
    }
}
