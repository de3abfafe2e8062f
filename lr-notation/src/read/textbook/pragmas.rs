//! Comments that keep what textbook notation cannot say, so that converting loses nothing.
//!
//! They are yacc's declarations behind a `#`. `#%prec` and `#%prefer_shift` are about the next
//! alternative, and `#%start` names further entries.

use super::builder::Builder;
use super::syntax::Textbook;
use super::words::{Splitter, Word};
use crate::message::Message;
use lr_core::automaton::Method;
use lr_core::grammar::{ProductionId, Symbol, TerminalId};
use lr_core::precedence::{Associativity, Precedence};
use std::collections::BTreeSet;
use std::ops::Range;

pub struct Pragma {
    name: String,
    words: Vec<Word>,
    pub place: Range<usize>,
}

impl Pragma {
    pub fn read(comment: &str, place: Range<usize>) -> Option<Self> {
        let rest = comment.strip_prefix("#%")?;
        let (name, rest) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let nonterminals = BTreeSet::new();
        let mut splitter = Splitter::new(&nonterminals, false);
        Some(Self {
            name: name.into(),
            words: splitter.words(&Textbook::pieces().parse(rest).ok()?),
            place,
        })
    }

    fn terminals(&self, builder: &mut Builder<'_>) -> Vec<TerminalId> {
        self.words.iter().filter_map(|word| builder.symbol(word.clone()).terminal()).collect()
    }
}

/// A pragma, and the production after it, which after the last does not exist.
pub struct Placed<'a> {
    pub pragma: &'a Pragma,
    pub next: ProductionId,
}

pub fn apply(pragmas: &[Placed<'_>], builder: &mut Builder<'_>, messages: &mut Vec<Message>) {
    let associativity =
        |pragma: &Pragma| Associativity::ALL.into_iter().find(|it| it.keyword() == pragma.name);
    for (level, Placed { pragma, .. }) in (0..).zip(pragmas) {
        let Some(associativity) = associativity(pragma) else { continue };
        for terminal in pragma.terminals(builder) {
            builder.subject.grammar[terminal].precedence =
                Some(Precedence { level, associativity });
        }
    }
    let grammar = &mut builder.subject.grammar;
    for id in grammar.production_ids() {
        grammar[id].precedence = grammar.implied_precedence(&grammar[id].rhs);
    }
    let productions = grammar.productions.len();
    for &Placed { pragma, next } in pragmas.iter().filter(|it| associativity(it.pragma).is_none()) {
        let text = if let [Word::Bare(text)] = &pragma.words[..] { text.as_str() } else { "" };
        match (&pragma.name[..], text.parse()) {
            ("prec", _) if next.index() < productions => {
                let level = pragma
                    .terminals(builder)
                    .first()
                    .and_then(|&it| builder.subject.grammar[it].precedence);
                builder.subject.grammar[next].precedence = level;
            }
            ("prefer_shift", _) if next.index() < productions => {
                builder.subject.grammar[next].prefer_shift = pragma.terminals(builder)
            }
            ("expect", Ok(count)) => {
                builder.subject.declared.get_or_insert_default().shift_reduce = count
            }
            ("expect-rr", Ok(count)) => {
                builder.subject.declared.get_or_insert_default().reduce_reduce = count
            }
            ("method", _) if let Some(method) = Method::named(text) => {
                builder.subject.method = Some(method)
            }
            ("start", _) if let Some(&rule) = builder.rules.get(text) => {
                let is_first = pragmas
                    .iter()
                    .find(|it| it.pragma.name == "start")
                    .is_some_and(|it| it.pragma.place == pragma.place);
                let grammar = &mut builder.subject.grammar;
                match is_first {
                    true => grammar[ProductionId(0)].rhs = vec![Symbol::Nonterminal(rule)],
                    false => _ = grammar.add_entry(rule),
                }
            }
            _ => messages.push(Message::warning(
                pragma.place.clone(),
                "this looks like a declaration, but is read as a comment",
            )),
        }
    }
}
