//! The items of a LALRPOP file, sorted by what they are, and what its symbols mean.

use super::cfg::{Features, Predicate};
use super::code;
use super::syntax::{
    Alternative, Atom, Attribute, Block, Choice, Entry, External, Form, Header, Item, ItemKind,
    Place, Rule, Symbol,
};
use crate::message::Message;
use std::collections::{BTreeMap, BTreeSet};

pub struct Model<'a> {
    pub text: &'a str,
    pub items: &'a [Item<'a>],
    pub header: &'a Header<'a>,
    /// By name. `#[cfg]` may tell several apart.
    rules: BTreeMap<&'a str, Vec<&'a Rule<'a>>>,
    /// By the start of a `#[cfg]`.
    predicates: BTreeMap<usize, Predicate<'a>>,
    /// What the names of LALRPOP's own variables start with: more `_` than the file has in a row.
    pub prefix: String,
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
    pub fn new(
        text: &'a str,
        items: &'a [Item<'a>],
        warnings: &mut Vec<Message>,
    ) -> Result<Self, Message> {
        let header = items.iter().find(|it| !matches!(it.kind, ItemKind::Use));
        let Some(Item { kind: ItemKind::Header(header), .. }) = header else {
            let place = header.map_or(text.len()..text.len(), |it| it.place.clone());
            return Err(Message::error(
                place,
                "expected `grammar;`, before which only `use` can stand",
            ));
        };
        let underscores = text.split(|it| it != '_').map(str::len).max().unwrap_or(0);
        let words = code::tokens(text).map(|it| it.text).collect();
        let mut model = Self {
            text,
            items,
            header,
            rules: BTreeMap::new(),
            predicates: BTreeMap::new(),
            prefix: "_".repeat(underscores.max(1) + 1),
            token: None,
            externals: BTreeMap::new(),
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
                ItemKind::Rule(rule) => model.rules.entry(rule.name.text).or_default().push(rule),
            }
        }
        if let Some(block) = model.blocks.first().filter(|_| model.token.is_some()) {
            return Err(Message::error(
                block.inside.clone(),
                "`match` cannot go with `extern` tokens",
            ));
        }
        for attribute in items.iter().flat_map(all_attributes).filter(|it| it.name() == "cfg") {
            model.predicates.insert(attribute.place.start, Predicate::read(attribute, warnings)?);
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
    fn symbols(&self) -> Vec<&'a Symbol<'a>> {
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

    /// The rules that are called `name`.
    pub fn definitions(&self, name: &str) -> &[&'a Rule<'a>] {
        self.rules.get(name).map_or(&[], Vec::as_slice)
    }

    /// The first rule that `atom` names in `within`, unless it is a parameter there.
    pub fn rule(&self, atom: &Atom<'_>, within: &Rule<'_>) -> Option<&'a Rule<'a>> {
        let first = self.definitions(atom.text).first();
        first.copied().filter(|_| !within.parameters.contains(&atom.text))
    }

    pub fn attributes(&self, rule: &Rule<'_>) -> &'a [Attribute<'a>] {
        let index = self.items.partition_point(|it| it.place.end <= rule.name.place.start);
        &self.items[index].attributes
    }

    /// What `attribute` asks, if it is a `#[cfg]`.
    pub fn predicate(&self, attribute: &Attribute<'_>) -> Option<&Predicate<'a>> {
        self.predicates.get(&attribute.place.start)
    }

    pub fn predicates<'s>(
        &'s self,
        attributes: &[Attribute<'_>],
    ) -> impl Iterator<Item = &'s Predicate<'a>> {
        attributes.iter().filter_map(|it| self.predicate(it))
    }

    /// All that any `#[cfg]` names.
    pub fn features(&self) -> Features<'a> {
        self.predicates.values().flat_map(Predicate::features).collect()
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

/// The attributes of `item` and of its parts, where LALRPOP allows them.
fn all_attributes<'a>(item: &'a Item<'a>) -> Vec<&'a Attribute<'a>> {
    let mut all = Vec::from_iter(&item.attributes);
    match &item.kind {
        ItemKind::Rule(rule) => all.extend(rule.alternatives.iter().flat_map(|it| &it.attributes)),
        ItemKind::Extern(externals) => {
            for external in externals {
                if let External::Enum { block, .. } = external {
                    all.extend(block.entries.iter().flat_map(|it| &it.attributes));
                }
            }
        }
        ItemKind::Use | ItemKind::Header(_) | ItemKind::Match(_) => {}
    }
    all
}

fn symbols_of<'a>(rule: &'a Rule<'a>) -> Vec<&'a Symbol<'a>> {
    let mut all = Vec::new();
    rule.alternatives
        .iter()
        .flat_map(|it| &it.symbols)
        .for_each(|it| it.walk(&mut |it| all.push(it)));
    all
}

/// For each of `symbols`: whether it is part of their value, and of `<>`.
pub fn selection(symbols: &[Symbol<'_>]) -> Vec<bool> {
    if symbols.iter().any(Symbol::is_named) {
        return symbols.iter().map(Symbol::is_named).collect();
    }
    let takes_all = symbols.iter().all(|it| it.choice == Choice::None);
    symbols.iter().map(|it| takes_all || it.choice != Choice::None).collect()
}
