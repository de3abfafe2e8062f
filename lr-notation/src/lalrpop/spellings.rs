//! Gives each terminal one spelling.
//!
//! To LALRPOP `"a"` and `"\x61"` are the same, and so are `r"a"` and `r#"a"#`. After this pass,
//! terminals are the same just if their texts are, which is also how a guard of `grammar!` compares.

use super::code::{self, Kind};
use super::patterns::string_value;
use super::syntax::{Block, External, Form, Item, ItemKind, Symbol};
use std::collections::BTreeMap;

/// Spells each literal and regex in `items` as the first that has its value.
pub fn unify(items: &mut [Item<'_>]) {
    let mut spellings = Spellings::default();
    for item in items {
        match &mut item.kind {
            ItemKind::Match(blocks) => blocks.iter_mut().for_each(|it| spellings.block(it)),
            ItemKind::Extern(all) => {
                for external in all {
                    if let External::Enum { block, .. } = external {
                        spellings.block(block);
                    }
                }
            }
            ItemKind::Rule(rule) => {
                for alternative in &mut rule.alternatives {
                    spellings.symbols(&mut alternative.symbols);
                    if let Some(condition) = &mut alternative.condition {
                        condition.literal.text = spellings.first(condition.literal.text);
                    }
                }
            }
            ItemKind::Use | ItemKind::Header(_) => {}
        }
    }
}

/// By whether it is a regex, and by its value.
#[derive(Default)]
struct Spellings<'a>(BTreeMap<(bool, String), &'a str>);

impl<'a> Spellings<'a> {
    fn first(&mut self, text: &'a str) -> &'a str {
        match string_value(text) {
            Some(value) => self.0.entry((text.starts_with('r'), value)).or_insert(text),
            None => text,
        }
    }

    fn block(&mut self, block: &mut Block<'a>) {
        for entry in &mut block.entries {
            entry.terminal.text = self.first(entry.terminal.text);
            if let Some(target) = &mut entry.target
                && let [only] = &Vec::from_iter(code::tokens(target.text))[..]
                && only.kind == Kind::Quoted
            {
                target.text = self.first(only.text);
            }
        }
    }

    fn symbols(&mut self, symbols: &mut [Symbol<'a>]) {
        for symbol in symbols {
            match &mut symbol.form {
                Form::Atom(atom) => atom.text = self.first(atom.text),
                Form::Call(_, inner) | Form::Group(inner) => self.symbols(inner),
                Form::Left | Form::Right | Form::Error => {}
            }
        }
    }
}
