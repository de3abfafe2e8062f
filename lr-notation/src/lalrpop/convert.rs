//! The whole file: imports, the header, the items in their order, and what follows the `grammar!`.

use super::api::{Api, Entry, Version};
use super::expansion::Expansion;
use super::model::Model;
use super::syntax::{Item, ItemKind, Lalrpop};
use super::types::Types;
use super::writer::Writer;
use super::{code, sides, spellings, values};
use crate::converted::Text;
use crate::file::File;
use crate::message::Message;
use lr_runtime::ErrorKind;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The most symbols on the reader's stack. It bounds the recursion over what was read.
const DEEPEST: usize = 400;

/// How to convert.
#[derive(Clone, Copy, Default)]
pub struct Options {
    /// The `lalrpop_util` whose API is to be added.
    pub api: Option<Version>,
    /// Whether the grammar is to have `#[allow(unused)]`.
    pub allows_unused: bool,
}

/// The Rust for `file`, unless `messages` gain an error.
pub fn convert(file: &File, options: Options, messages: &mut Vec<Message>) -> Option<Text> {
    try_convert(file, options, messages).unwrap_or_else(|message| {
        messages.push(message);
        None
    })
}

/// As `convert`, but a fault that leaves nothing to go on with is returned.
fn try_convert(
    file: &File,
    options: Options,
    messages: &mut Vec<Message>,
) -> Result<Option<Text>, Message> {
    let items = read(&file.text)?;
    let model = &Model::new(&file.text, &items, messages)?;
    let expansion = &Expansion::new(model, None)?;
    let mut writer = Writer {
        model,
        types: Types::new(model),
        expansion,
        crossings: sides::crossings(model, expansion)?,
        used: values::used_terminals(model),
        spellings: BTreeMap::new(),
        untestable: BTreeSet::new(),
        token_names: BTreeSet::new(),
        recovery: None,
        out: Text::default(),
        messages: Vec::new(),
    };
    let text = writer.file(&grammar_name(model, &file.name), options);
    let is_sound = !writer.messages.iter().any(Message::is_error);
    // An alternative is written once for each variant of its rule.
    let mut seen = BTreeSet::new();
    let is_new =
        |it: &Message| seen.insert((it.place.as_ref().map(|it| it.start), it.text.clone()));
    messages.extend(writer.messages.into_iter().filter(is_new));
    Ok(is_sound.then_some(text))
}

fn read(text: &str) -> Result<Vec<Item<'_>>, Message> {
    let mut items = Lalrpop::file().max_depth(DEEPEST).parse(text).map_err(|error| {
        if error.kind() != ErrorKind::TooDeep {
            return Message::syntax(&error);
        }
        let text = format!(
            "this is nested too deeply: the limit is {DEEPEST} symbols on the reader's stack"
        );
        Message::error(error.span(), text)
    })?;
    spellings::unify(&mut items);
    Ok(items)
}

/// `CalcGrammar` for `calc.lalrpop`. A bare `Calc` could hide a type that the actions import.
fn grammar_name(model: &Model<'_>, file: &str) -> String {
    let stem = Path::new(file)
        .file_stem()
        .and_then(|it| it.to_str())
        .filter(|it| !it.starts_with('<'))
        .unwrap_or("");
    let words =
        stem.split(|it: char| !it.is_ascii_alphabetic()).filter(|it| !["", "grammar"].contains(it));
    model
        .fresh(&(words.map(|it| it[..1].to_uppercase() + &it[1..]).collect::<String>() + "Grammar"))
}

impl<'a> Writer<'a> {
    fn file(&mut self, grammar: &str, options: Options) -> Text {
        let model = self.model;
        let actions = || model.alternatives().filter_map(|it| it.action.as_ref());
        let needs_input =
            model.token.is_none() && actions().any(|it| code::mentions(it.text, "input"));
        let can_fail = actions().any(|it| it.is_fallible);
        let mut lexer = model.token.is_none().then(|| self.apart(Self::lexer));
        let (mut before, mut end, mut entries) = (Text::default(), 0, Vec::new());
        for (index, item) in model.items.iter().enumerate() {
            let gap = std::mem::replace(&mut end, item.place.end)..item.place.start;
            let written = self.out.text.len();
            match &item.kind {
                ItemKind::Use => before.append(&self.apart(|it| it.import(item, gap))),
                ItemKind::Header(_) => {
                    before.append(&self.apart(|it| it.gap(gap)));
                    self.header(item, grammar, options, needs_input);
                    self.declared_types(can_fail);
                    if let Some(lexer) = lexer.take_if(|_| model.blocks.is_empty()) {
                        self.out.push("\n\n");
                        self.out.append(&lexer);
                    }
                }
                ItemKind::Extern(all) => {
                    self.gap(gap);
                    self.attributes(&item.attributes, item.place.start, &[], &[]);
                    self.external(all, item.place.start);
                }
                ItemKind::Match(_) => {
                    self.gap(gap);
                    self.attributes(&item.attributes, item.place.start, &[], &[]);
                    lexer.take().iter().for_each(|it| self.out.append(it));
                }
                ItemKind::Rule(rule) => {
                    self.gap(gap);
                    self.out.push(if self.out.text.ends_with(['}', ';']) { "\n" } else { "" });
                    self.rule(item, rule);
                    entries.extend(
                        rule.visibility
                            .as_ref()
                            .and(self.types.of_rule(rule))
                            .map(|ty| Entry { index, ty }),
                    );
                }
            }
            if !matches!(item.kind, ItemKind::Use) {
                self.stray_comments(item, written);
            }
        }
        self.comments_or(end..model.text.len(), "");
        if let Some(name) = &self.recovery {
            let ty = format!("lalrpop_util::ErrorRecovery{}", model.error_arguments());
            self.out.push(&format!("\n\n#[inline]\nrule {name} -> {ty} {{\n    skipped:error => lalrpop_recovery(skipped),\n}}"));
        }
        self.out.text.truncate(self.out.text.trim_end().len());
        before.text.truncate(before.text.trim_end().len());
        before.push(if before.text.is_empty() {
            "lr_macro::grammar! {\n    "
        } else {
            "\n\nlr_macro::grammar! {\n    "
        });
        before.append(&super::indent::indented(&self.out));
        before.push("\n}\n");
        let api = Api { model, grammar, version: options.api.unwrap_or(Version::LATEST) };
        if options.api.is_some() || self.recovery.is_some() {
            before.push(&api.errors(self.recovery.is_some()));
        }
        if options.api.is_some() {
            before.push(&api.parsers(&entries, needs_input, can_fail));
        }
        before
    }

    /// The comments in `item` that have found no place in what was `written` from that offset on.
    fn stray_comments(&mut self, item: &Item<'_>, written: usize) {
        let comments = |text| {
            code::pieces(text)
                .filter(|it| it.kind == code::Kind::Comment)
                .map(|it| code::without_docs(it.text))
        };
        let kept: BTreeSet<String> = comments(&self.out.text[written..]).collect();
        let stray: Vec<String> =
            comments(self.model.at(&item.place)).filter(|it| !kept.contains(it)).collect();
        stray.iter().for_each(|it| self.out.push(&format!("\n{it}\n")));
    }

    fn import(&mut self, item: &Item<'_>, gap: std::ops::Range<usize>) {
        self.gap(gap);
        let start = self.after(&item.attributes, item.place.start);
        self.inner_attributes(item, start, &[]);
        self.out.push(&code::without_docs(self.model.at(&(start..item.place.end))));
    }

    /// Passes over the attributes of `item`. Those with `#!` go on the header, as a file that is
    /// included can have none.
    fn inner_attributes(&mut self, item: &Item<'_>, end: usize, known: &[&str]) {
        let inner = item.attributes.iter().filter(|it| it.text.starts_with("#!"));
        for attribute in inner.clone().filter(|it| it.name() != "allow") {
            self.messages.push(Message::warning(
                attribute.place.clone(),
                "this attribute is left out; put it on the module",
            ));
        }
        let known: Vec<&str> = inner.map(|it| it.name()).chain(known.iter().copied()).collect();
        self.attributes(&item.attributes, end, &[], &known);
    }

    fn header(&mut self, item: &Item<'_>, grammar: &str, options: Options, needs_input: bool) {
        let (model, start) = (self.model, self.after(&item.attributes, item.place.start));
        self.inner_attributes(
            item,
            start,
            &["LALR", "table_driven", "recursive_ascent", "test_all"],
        );
        let attributes = || model.items.iter().flat_map(|it| &it.attributes);
        for attribute in attributes().filter(|it| it.text.starts_with("#!") && it.name() == "allow")
        {
            self.out.push(&format!("#{}\n", &attribute.text[2..]));
        }
        if options.allows_unused {
            self.out.push("#[allow(unused)]\n");
        }
        if model.has_recovery() {
            self.out.push("#[recovery(owned)]\n");
        }
        let header = model.header;
        let mut signature =
            code::without_docs(model.at(&(start + "grammar".len()..item.place.end - 1)));
        if needs_input {
            let list = |all: Vec<String>, open: &str, close: &str| {
                if all.is_empty() {
                    String::new()
                } else {
                    format!("{open}{}{close}", all.join(", "))
                }
            };
            let parameters =
                header.parameters.iter().map(|it| format!("{}: {}", it.name, model.at(&it.ty)));
            signature =
                list(header.generics.iter().map(|it| model.at(it).into()).collect(), "<", ">")
                    + &list(parameters.chain(["input: &'input str".into()]).collect(), "(", ")")
                    + &list(
                        header.bounds.iter().map(|it| model.at(it).into()).collect(),
                        " where ",
                        "",
                    );
        }
        self.out.mark(start);
        self.out.push(&format!(
            "{}grammar {grammar}",
            if options.api.is_some() { "" } else { "pub(crate) " }
        ));
        self.out.mark(start + "grammar".len());
        self.out.push(&format!("{signature};"));
    }

    fn declared_types(&mut self, can_fail: bool) {
        let model = self.model;
        if model.token.is_some() && model.location_type() != "usize" {
            self.out.push(&format!("\ntype Position = {};", model.location_type()));
        }
        if can_fail {
            let mut arguments = model.error_arguments();
            // Without `!` no action has a token to put in its error, so the error need not borrow.
            if model.token.is_none() && !model.has_recovery() {
                arguments = arguments.replacen("'input", "'static", 1);
            }
            self.out.push(&format!("\ntype Error = lalrpop_util::ParseError{arguments};"));
        }
    }
}
