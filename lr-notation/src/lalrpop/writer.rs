//! What all parts of the conversion share.

use super::code;
use super::expansion::Expansion;
use super::model::Model;
use super::sides::Crossing;
use super::syntax::{Attribute, Place};
use super::types::Types;
use crate::converted::Text;
use crate::message::Message;
use std::collections::{BTreeMap, BTreeSet};

pub struct Writer<'a> {
    pub model: &'a Model<'a>,
    pub types: Types<'a>,
    pub expansion: &'a Expansion<'a>,
    /// By the start of an `@L` or an `@R`.
    pub crossings: BTreeMap<usize, Crossing>,
    /// The terminals whose values are used.
    pub used: BTreeSet<&'a str>,
    /// What the rules write for a terminal, if that is not what the file has.
    pub spellings: BTreeMap<&'a str, String>,
    /// The literals that a guard cannot tell, as rules call their token by a name.
    pub untestable: BTreeSet<&'a str>,
    /// The names that tokens have been given.
    pub token_names: BTreeSet<String>,
    /// The name of the rule that stands for `!`, if its value is used.
    pub recovery: Option<String>,
    pub out: Text,
    pub messages: Vec<Message>,
}

impl Writer<'_> {
    pub fn error(&mut self, place: &Place, text: impl Into<String>) {
        self.messages.push(Message::error(place.clone(), text));
    }

    /// What `write` writes, apart from the rest.
    pub fn apart(&mut self, write: impl FnOnce(&mut Self)) -> Text {
        let outer = std::mem::take(&mut self.out);
        write(self);
        std::mem::replace(&mut self.out, outer)
    }

    /// Copies the blanks and comments at `place`, and leaves out all else.
    pub fn gap(&mut self, place: Place) {
        let is_kept =
            |it: &code::Piece<'_>| matches!(it.kind, code::Kind::Blank | code::Kind::Comment);
        self.out.mark(place.start);
        let kept: String =
            code::pieces(self.model.at(&place)).filter(is_kept).map(|it| it.text).collect();
        self.out.push(&code::without_docs(&kept));
    }

    /// As `gap`, if there is a comment at `place`. Otherwise it writes `blank`.
    pub fn comments_or(&mut self, place: Place, blank: &str) {
        match code::pieces(self.model.at(&place)).any(|it| it.kind == code::Kind::Comment) {
            true => self.gap(place),
            false => self.out.push(blank),
        }
    }

    /// Copies the `attributes` that are `kept`, each with the gap after it, and reports any that are
    /// not `known` either. What they stand on starts at `end`.
    pub fn attributes(
        &mut self,
        attributes: &[Attribute<'_>],
        end: usize,
        kept: &[&str],
        known: &[&str],
    ) {
        let ends = attributes.iter().skip(1).map(|it| it.place.start).chain([end]);
        for (attribute, end) in attributes.iter().zip(ends) {
            if kept.contains(&attribute.name()) {
                self.out.mark(attribute.place.start);
                match self.model.predicate(attribute) {
                    Some(predicate) => self.out.push(&format!("#[cfg({predicate})]")),
                    None => self.out.push(attribute.text),
                }
                self.gap(attribute.place.end..end);
            } else if known.contains(&attribute.name()) {
                self.comments_or(attribute.place.end..end, "");
            } else {
                self.error(
                    &attribute.place,
                    format!("LALRPOP has no attribute `{}` here", attribute.name()),
                );
            }
        }
    }

    /// The start of what comes after `attributes`, or `start` if there are none.
    pub fn after(&self, attributes: &[Attribute<'_>], start: usize) -> usize {
        let from = attributes.last().map_or(start, |it| it.place.end);
        from + code::tokens(&self.model.text[from..]).next().map_or(0, |it| it.place.start)
    }
}
