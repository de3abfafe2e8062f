//! Makes tokens of strings and classes, so that a lexer changes nothing in the language.
//!
//! A lexer gives a character to one token only. So classes that overlap are cut into disjoint ones,
//! and a string that could also be read a character at a time is tried both ways.

use super::characters::{self, only, range};
use super::syntax::{Form, Term};
use crate::message::Message;
use regex_syntax::hir::ClassUnicode;
use std::collections::{BTreeMap, BTreeSet};

/// The most classes and single characters, once they are disjoint.
const MOST_PARTS: usize = 1_000;
const BLANKS: &str = " \t\r\n";

pub struct Terminals {
    /// By the token of a class: those of its disjoint parts.
    pub parts: BTreeMap<String, Vec<String>>,
    /// The names without a rule that are in capitals, and that the grammar could also spell.
    pub keywords: BTreeSet<String>,
    /// The lines of the lexer.
    pub declarations: Vec<String>,
}

fn common(a: &ClassUnicode, b: &ClassUnicode) -> Option<ClassUnicode> {
    let mut both = a.clone();
    both.intersect(b);
    (!both.ranges().is_empty()).then_some(both)
}

/// Cuts `parts` so that `class` is a union of some.
fn refine(parts: &mut Vec<ClassUnicode>, class: &ClassUnicode) {
    let mut rest = class.clone();
    for index in 0..parts.len() {
        let Some(both) = common(&parts[index], class) else { continue };
        rest.difference(&both);
        if both != parts[index] {
            parts[index].difference(&both);
            parts.push(both);
        }
    }
    parts.extend((!rest.ranges().is_empty()).then_some(rest));
}

impl Terminals {
    pub fn new(leaves: &[&Term], undefined: &[&str]) -> Result<Self, Message> {
        let (mut classes, mut words, mut parts) = (BTreeMap::new(), BTreeSet::new(), Vec::new());
        for Term { form, place } in leaves {
            let class = match form {
                Form::Class(class) => class.clone(),
                Form::Text(text) if let Some(it) = only(text) => range(it, it),
                Form::Text(text) if !text.is_empty() => {
                    words.insert(text);
                    continue;
                }
                _ => continue,
            };
            classes.entry(characters::token(&class)).or_insert_with(|| {
                refine(&mut parts, &class);
                class
            });
            if parts.len().max(classes.len()) > MOST_PARTS {
                return Err(Message::error(
                    place.clone(),
                    format!("there are more than {MOST_PARTS} characters and classes"),
                ));
            }
        }
        parts.sort_by_key(|it| it.ranges()[0].start());
        let is_covered = |it: char| parts.iter().any(|part| common(part, &range(it, it)).is_some());
        let blanks =
            ClassUnicode::new(BLANKS.chars().flat_map(|it| range(it, it).ranges().to_vec()));
        let is_blank = |class: &ClassUnicode| common(class, &blanks).as_ref() == Some(class);
        // A blank that the grammar names is its own business. One that a wide class merely includes,
        // as in a string, is a token only where the parser can take it.
        let is_named = |&blank: &char| {
            words.iter().any(|it| it.starts_with(blank))
                || classes
                    .values()
                    .any(|it| is_blank(it) && common(it, &range(blank, blank)).is_some())
        };
        let skipped: String = match is_named(&' ') {
            true => String::new(),
            false => {
                BLANKS.chars().filter(|it| !is_named(it)).flat_map(char::escape_debug).collect()
            }
        };
        let wide = parts
            .iter()
            .filter(|it| !skipped.is_empty() && !is_blank(it) && common(it, &blanks).is_some());
        let wide = Vec::from_iter(wide.map(characters::token)).join(" ");
        let is_keyword = |word: &str| {
            word.len() > 1 && word.chars().all(|it| it.is_ascii_uppercase() && is_covered(it))
        };
        let keywords = BTreeSet::from_iter(
            undefined.iter().filter(|it| is_keyword(it)).map(|&it| it.to_owned()),
        );
        let spelt = words.iter().copied().filter(|it| it.chars().all(is_covered)).chain(&keywords);
        let spelt = Vec::from_iter(BTreeSet::from_iter(spelt).iter().map(|it| format!("{it:?}")));
        let mut declarations = match (&skipped[..], &wide[..]) {
            ("", _) => Vec::new(),
            (_, "") if !BLANKS.chars().any(is_covered) => vec![format!("skip r\"[{skipped}]+\";")],
            _ => vec![format!("#[priority(-1)] skip r\"[{skipped}]\";")],
        };
        declarations.extend((!wide.is_empty()).then(|| format!("contextual {wide};")));
        declarations
            .extend(spelt.chunks(8).map(|it| format!("#[fork] contextual {};", it.join(" "))));
        let cut = |class: &ClassUnicode| {
            parts.iter().filter(|it| common(it, class).is_some()).map(characters::token).collect()
        };
        Ok(Self {
            parts: classes.iter().map(|(token, class)| (token.clone(), cut(class))).collect(),
            keywords,
            declarations,
        })
    }
}
