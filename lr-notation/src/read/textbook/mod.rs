//! Reads grammars as people type them, or paste them from a book.
//!
//! A file gives what its writer meant, or a warning that names the cause and the line.

mod builder;
mod doubts;
mod ebnf_signs;
mod lines;
mod margins;
mod pragmas;
mod syntax;
pub mod words;

pub use ebnf_signs::LOOKS_LIKE_EBNF;

use crate::file::File;
use crate::message::Message;
use crate::subject::Subject;
use builder::Builder;
use lines::{Contents, HOW_TO_WRITE};
use lr_core::explain::Dialect;
use lr_core::grammar::{NonterminalId, ProductionId, Role};
use pragmas::Placed;
use std::collections::{BTreeMap, BTreeSet};
use syntax::Textbook;
use words::{Splitter, runs};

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
    let Contents { rules, pragmas, notes } =
        lines::gather(file, lines.into_iter().flatten(), messages);
    if messages.iter().any(Message::is_error) {
        return None;
    }
    let Some(start) = rules.first().map(|it| &it.head) else {
        messages
            .push(Message::error(None, format!("{} has no rules", file.name)).help(HOW_TO_WRITE));
        return None;
    };
    let nonterminals: BTreeSet<String> = rules.iter().map(|it| it.head.clone()).collect();
    let is_unspaced =
        rules.iter().flat_map(|it| &it.alternatives).all(|it| runs(&it.pieces).count() <= 1);
    let compact = is_unspaced && nonterminals.iter().all(|name| words::is_one_capital(name));
    messages.extend(ebnf_signs::warnings(&rules, &nonterminals, compact));
    messages.extend(doubts::warnings(&file.text, &rules, &nonterminals, compact));

    let mut builder = Builder {
        subject: Subject { notes, ..Subject::new(file, Dialect::Textbook) },
        rules: BTreeMap::new(),
        terminals: BTreeMap::new(),
    };
    let grammar = &mut builder.subject.grammar;
    for head in rules.iter().map(|it| &it.head) {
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

    let mut splitter = Splitter::new(&nonterminals, compact);
    for rule in &rules {
        for alternative in &rule.alternatives {
            builder.production(&rule.head, splitter.words(&alternative.pieces), alternative);
        }
    }
    let places = &builder.subject.places;
    let next = |pragma: &pragmas::Pragma| {
        ProductionId::new(1 + places[1..].partition_point(|it| it.start < pragma.place.start))
    };
    let placed: Vec<Placed<'_>> =
        pragmas.iter().map(|pragma| Placed { pragma, next: next(pragma) }).collect();
    pragmas::apply(&placed, &mut builder, messages);
    builder.subject.notes.extend(splitter.note());
    Some(builder.subject)
}
