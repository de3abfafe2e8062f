//! The items of a LALRPOP file, sorted by what they are, and what its symbols mean.

use super::code;
use super::syntax::{
    Alternative, Atom, Block, Choice, Entry, External, Form, Header, Item, ItemKind, Place, Rule,
    Symbol,
};
use crate::message::Message;
use std::collections::{BTreeMap, BTreeSet};

pub struct Model<'a> {
    pub text: &'a str,
    pub items: &'a [Item<'a>],
    pub header: &'a Header<'a>,
    /// By name. Of several that `#[cfg]` tells apart, it is the first.
    pub rules: BTreeMap<&'a str, &'a Rule<'a>>,
    /// The type of `extern` tokens.
    pub token: Option<&'a str>,
    /// Their lines, by the terminal as it is written. Of several, it is the last.
    pub externals: BTreeMap<&'a str, &'a Entry<'a>>,
    pub blocks: &'a [Block<'a>],
    location: Option<&'a str>,
    error: Option<&'a str>,
    /// Every word of the file.
    words: BTreeSet<&'a str>,
}

impl<'a> Model<'a> {
    pub fn new(text: &'a str, items: &'a [Item<'a>]) -> Result<Self, Message> {
        let header = items.iter().find(|it| !matches!(it.kind, ItemKind::Use));
        let Some(Item { kind: ItemKind::Header(header), .. }) = header else {
            let place = header.map_or(text.len()..text.len(), |it| it.place.clone());
            return Err(Message::error(
                place,
                "expected `grammar;`, before which only `use` can stand",
            ));
        };
        let (rules, externals) = Default::default();
        let words = code::tokens(text).map(|it| it.text).collect();
        let mut model = Self {
            text,
            items,
            header,
            rules,
            token: None,
            externals,
            blocks: &[],
            location: None,
            error: None,
            words,
        };
        for Item { kind, place, .. } in items {
            let twice = |what: &str| {
                Err(Message::error(place.clone(), format!("there is more than one {what}")))
            };
            match kind {
                ItemKind::Use => {}
                ItemKind::Header(it) if std::ptr::eq(it, header) => {}
                ItemKind::Header(_) => return twice("`grammar`"),
                ItemKind::Match(_) if !model.blocks.is_empty() => return twice("`match`"),
                ItemKind::Match(blocks) => model.blocks = blocks,
                ItemKind::Extern(all) => all.iter().try_for_each(|it| model.declare(it))?,
                ItemKind::Rule(rule) => _ = model.rules.entry(rule.name.text).or_insert(rule),
            }
        }
        if let Some(block) = model.blocks.first().filter(|_| model.token.is_some()) {
            return Err(Message::error(
                block.inside.clone(),
                "`match` cannot go with `extern` tokens",
            ));
        }
        Ok(model)
    }

    fn declare(&mut self, external: &'a External<'a>) -> Result<(), Message> {
        let (slot, ty, place) = match external {
            External::Type { name: "Location", ty, place } => (&mut self.location, ty, place),
            External::Type { name: "Error", ty, place } => (&mut self.error, ty, place),
            External::Type { place, .. } => {
                return Err(Message::error(
                    place.clone(),
                    "`extern` declares only the types `Location` and `Error`",
                ));
            }
            External::Enum { ty, block, place } => {
                self.externals.extend(block.entries.iter().map(|it| (it.terminal.text, it)));
                (&mut self.token, ty, place)
            }
        };
        match slot.replace(&self.text[ty.clone()]) {
            Some(_) => Err(Message::error(place.clone(), "`extern` has declared this already")),
            None => Ok(()),
        }
    }

    pub fn at(&self, place: &Place) -> &'a str {
        &self.text[place.clone()]
    }

    pub fn all_rules(&self) -> impl Iterator<Item = &'a Rule<'a>> + use<'a> {
        self.items
            .iter()
            .filter_map(|it| if let ItemKind::Rule(rule) = &it.kind { Some(rule) } else { None })
    }

    pub fn alternatives(&self) -> impl Iterator<Item = &'a Alternative<'a>> + use<'a> {
        self.all_rules().flat_map(|it| &it.alternatives)
    }

    /// All symbols of all rules, with those inside others.
    pub fn symbols(&self) -> Vec<&'a Symbol<'a>> {
        self.all_rules().flat_map(symbols_of).collect()
    }

    /// `wanted`, or a longer name if the file has that word.
    pub fn fresh(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.words.contains(name.as_str()) {
            name.push('_');
        }
        name
    }

    /// What `grammar!` calls the rule or token `name`.
    pub fn identifier(&self, name: &str) -> String {
        match name {
            "error" | "self" | "Self" | "super" | "crate" | "_" => self.fresh(&format!("{name}_")),
            _ if name.starts_with('`') => {
                let plain = |it: char| {
                    if it.is_ascii_alphanumeric() {
                        it.into()
                    } else {
                        format!("_{:x}_", it as u32)
                    }
                };
                self.fresh(&format!(
                    "_{}",
                    name.trim_matches('`').chars().map(plain).collect::<String>()
                ))
            }
            _ if !name.contains('"') && syn::parse_str::<syn::Ident>(name).is_err() => {
                format!("r#{name}")
            }
            _ => name.into(),
        }
    }

    /// The rule that `atom` names in `within`, unless it is a parameter there.
    pub fn rule(&self, atom: &Atom<'_>, within: &Rule<'_>) -> Option<&'a Rule<'a>> {
        self.rules.get(atom.text).copied().filter(|_| !within.parameters.contains(&atom.text))
    }

    pub fn is_inline(&self, rule: &Rule<'_>) -> bool {
        let item =
            &self.items[self.items.partition_point(|it| it.place.end <= rule.name.place.start)];
        item.attributes.iter().any(|it| it.name() == "inline")
    }

    pub fn location_type(&self) -> &'a str {
        self.location.unwrap_or(if self.token.is_some() { "()" } else { "usize" })
    }

    pub fn has_locations(&self) -> bool {
        self.location.is_some()
    }

    pub fn error_type(&self) -> &'a str {
        self.error.unwrap_or("&'static str")
    }

    /// The type that LALRPOP's errors have their tokens in.
    pub fn token_type(&self) -> &'a str {
        self.token.unwrap_or("lalrpop_util::lexer::Token<'input>")
    }

    /// The arguments of `ParseError` and of `ErrorRecovery`.
    pub fn error_arguments(&self) -> String {
        format!("<{}, {}, {}>", self.location_type(), self.token_type(), self.error_type())
    }

    pub fn has_recovery(&self) -> bool {
        self.symbols().iter().any(|it| matches!(it.form, Form::Error))
    }
}

pub fn symbols_of<'a>(rule: &'a Rule<'a>) -> Vec<&'a Symbol<'a>> {
    let mut all = Vec::new();
    rule.alternatives
        .iter()
        .flat_map(|it| &it.symbols)
        .for_each(|it| it.walk(&mut |it| all.push(it)));
    all
}

/// For each of `symbols`: whether it is part of their value, and of `<>`.
pub fn selection(symbols: &[Symbol<'_>]) -> Vec<bool> {
    let takes_all = symbols.iter().all(|it| it.choice == Choice::None);
    symbols.iter().map(|it| takes_all || it.choice != Choice::None).collect()
}
