//! Reads grammars as people type them, or paste them from a book.

mod builder;
mod doubts;
mod pragmas;
mod syntax;
pub mod words;

use crate::file::File;
use crate::message::Message;
use crate::subject::Subject;
use builder::Builder;
use lr_core::explain::Dialect;
use lr_core::grammar::{NonterminalId, ProductionId, Role};
use pragmas::{Placed, Pragma};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use syntax::{Alternative, Kind, Line, Piece, Textbook, extent};
use words::{Cut, Splitter, Word, glue, runs};

const HOW_TO_WRITE: &str = "a rule is written `A -> x B | y`, and goes on in lines that start with `|`; a comment starts with `#`";

/// A line with alternatives, or a comment that declares something.
enum Entry<'a> {
    Rule(String, Vec<Alternative<'a>>),
    Pragma(Pragma),
}

pub fn read<'a>(file: &'a File, messages: &mut Vec<Message>) -> Option<Subject<'a>> {
    if file.text.lines().any(|line| line.trim() == "%%") {
        let text = format!("{} has a line `%%`, and so looks like a yacc file", file.name);
        messages.push(Message::error(None, text).help("read it with `--from yacc`"));
        return None;
    }
    let lines = Textbook::file()
        .parse(&file.text)
        .map_err(|error| messages.push(Message::syntax(&error)))
        .ok()?;
    let entries = entries(lines.into_iter().flatten(), messages);
    let rules = || {
        entries
            .iter()
            .filter_map(|it| if let Entry::Rule(head, all) = it { Some((head, all)) } else { None })
    };
    let Some((start, _)) = rules().next() else {
        messages.extend(messages.is_empty().then(|| {
            Message::error(None, format!("{} has no rules", file.name)).help(HOW_TO_WRITE)
        }));
        return None;
    };
    let nonterminals: BTreeSet<String> = rules().map(|(head, _)| head.clone()).collect();
    let is_unspaced = rules().flat_map(|(_, all)| all).all(|it| runs(&it.pieces).count() <= 1);
    let compact = is_unspaced && nonterminals.iter().all(|name| words::is_one_capital(name));
    let mut splitter = Splitter { nonterminals: &nonterminals, compact, cut: None };

    let alternatives = rules().flat_map(|(_, all)| all);
    messages
        .extend(alternatives.filter_map(|it| doubts::doubt(it, &nonterminals, compact)).take(10));

    let mut builder = Builder {
        subject: Subject::new(file, Dialect::Textbook),
        rules: BTreeMap::new(),
        terminals: BTreeMap::new(),
    };
    let grammar = &mut builder.subject.grammar;
    for (head, _) in rules() {
        builder
            .rules
            .entry(head.clone())
            .or_insert_with(|| grammar.add_nonterminal(head, Role::Rule));
    }
    let mut primed =
        std::iter::successors(Some(format!("{start}'")), |name| Some(format!("{name}'")));
    grammar[NonterminalId::START].name = primed.find(|name| !nonterminals.contains(name))?;
    grammar.add_entry(builder.rules[start]);
    builder.subject.places.push(0..0);

    let mut annotated = Vec::new();
    for entry in &entries {
        match entry {
            Entry::Rule(head, alternatives) => alternatives
                .iter()
                .for_each(|it| builder.production(head, splitter.words(&it.pieces), it)),
            Entry::Pragma(pragma) => annotated.push(Placed {
                pragma,
                next: ProductionId::new(builder.subject.grammar.productions.len()),
            }),
        }
    }
    pragmas::apply(&annotated, &mut builder, messages);
    if let Some(Cut { text, parts }) = splitter.cut {
        let parts: Vec<&str> =
            parts.iter().map(|(Word::Bare(it) | Word::Quoted(it))| it.as_str()).collect();
        let rule = if compact {
            "no alternative has a space, so each character is one symbol"
        } else {
            "a nonterminal is a symbol even without spaces around it"
        };
        builder.subject.notes.push(format!(
            "{rule}: `{text}` was read as {} symbols, `{}`",
            parts.len(),
            parts.join(" ")
        ));
    }
    Some(builder.subject)
}

fn entries<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    messages: &mut Vec<Message>,
) -> Vec<Entry<'a>> {
    let (mut entries, mut head) = (Vec::new(), None);
    let mut fault = |place: Range<usize>, text: &str| {
        messages.push(Message::error(place, text).help(HOW_TO_WRITE))
    };
    for line in lines {
        match line {
            Line::Comment(text, place) => {
                entries.extend(Pragma::read(text, place).map(Entry::Pragma))
            }
            Line::Stray(place) => fault(place, "this line has no arrow"),
            Line::More(before, alternatives) => match (unnumbered(&before), &head) {
                ([], Some(head)) => entries.push(Entry::Rule(String::clone(head), alternatives)),
                ([], None) => fault(
                    alternatives[0].opener.clone(),
                    "there is no rule for this line to go on with",
                ),
                (before, _) => fault(extent(before), "this line has no arrow"),
            },
            Line::Rule(before, alternatives) => {
                let name = unnumbered(&before);
                head = Some(glue(name));
                match runs(name).count() {
                    0 => fault(
                        alternatives[0].opener.clone(),
                        "there is no nonterminal before this arrow",
                    ),
                    1 if name[0].kind != Kind::Quoted => {
                        entries.push(Entry::Rule(glue(name), alternatives))
                    }
                    _ => fault(
                        extent(name),
                        "the left side must be one nonterminal; write a name with spaces as `<a long name>`",
                    ),
                }
            }
        }
    }
    entries
}

/// `pieces` without a line's number, such as `1.`, `2)` or `(3)`.
fn unnumbered<'a, 'b>(pieces: &'a [Piece<'b>]) -> &'a [Piece<'b>] {
    let is_number = |piece: &&Piece<'_>| {
        piece.text.bytes().all(|byte| byte.is_ascii_digit() || b"().:[]".contains(&byte))
    };
    &pieces[pieces.iter().take_while(is_number).count()..]
}
