//! What the declarations of a yacc file say: tokens, aliases, precedence and settings.

use super::code::unquote;
use super::syntax::{Declaration, Placed, Word};
use crate::message::Message;
use crate::subject::{Spelling, Subject};
use lr_core::automaton::Method;
use lr_core::grammar::TerminalId;
use lr_core::precedence::{Associativity, Precedence};
use std::collections::BTreeMap;

/// The declarations that do not bear on the grammar.
const IGNORED: &[&str] = &[
    "code",
    "debug",
    "defines",
    "destructor",
    "error-verbose",
    "file-prefix",
    "fixed-output-files",
    "header",
    "ident",
    "initial-action",
    "language",
    "lex-param",
    "locations",
    "name-prefix",
    "no-lines",
    "nondeterministic-parser",
    "output",
    "param",
    "parse-param",
    "printer",
    "pure-parser",
    "require",
    "skeleton",
    "token-table",
    "union",
    "verbose",
    "yacc",
];

const LR_TYPES: &str = "it is `lalr`, `ielr` or `canonical-lr`";

#[derive(Default)]
pub struct Symbols<'a> {
    /// By name, by string as written, and by character after `'`.
    tokens: BTreeMap<String, TerminalId>,
    /// What `%type` and `%nterm` name. It may have no rules.
    pub typed: Vec<&'a str>,
    pub starts: Vec<Placed<'a>>,
    /// `%no-default-prec`
    pub only_explicit_precedence: bool,
    levels: u32,
}

fn key(word: Word<'_>) -> Option<String> {
    match word {
        Word::Name("YYerror") => Some("error".into()),
        Word::Name(text) | Word::String(text) => Some(text.into()),
        Word::Character(text) => Some(format!("'{}", unquote(text))),
        _ => None,
    }
}

impl<'a> Symbols<'a> {
    /// An alias may be used before it is declared, so `%token` is read first.
    pub fn declare(
        declarations: &[&Declaration<'a>],
        subject: &mut Subject<'_>,
        messages: &mut Vec<Message>,
    ) -> Self {
        let mut symbols = Self::default();
        symbols.tokens.insert("YYEOF".into(), TerminalId::END);
        let name = |declaration: &Declaration<'_>| declaration.name[1..].replace('_', "-");
        let (tokens, others): (Vec<_>, Vec<_>) =
            declarations.iter().partition(|it| matches!(&name(it)[..], "token" | "term"));
        tokens
            .into_iter()
            .for_each(|it: &&Declaration<'a>| symbols.declare_tokens(&it.arguments, subject));
        for declaration in others {
            symbols.other(&name(declaration), declaration, subject, messages);
        }
        symbols
    }

    /// The token that `word` is, unless it is a name that nothing declares as one.
    pub fn token(&mut self, word: Word<'_>, subject: &mut Subject<'_>) -> Option<TerminalId> {
        match word {
            Word::Name(name) if !matches!(name, "error" | "YYerror" | "YYUNDEF") => {
                self.tokens.get(name).copied()
            }
            _ => self.add(word, subject),
        }
    }

    /// The token that `word` is, declared now if it was not before.
    pub fn add(&mut self, word: Word<'_>, subject: &mut Subject<'_>) -> Option<TerminalId> {
        let key = key(word)?;
        let is_error = key == "error";
        let terminal = *self.tokens.entry(key).or_insert_with_key(|key| match word {
            Word::Character(text) | Word::String(text) => subject
                .add_terminal(text.into(), Spelling { name: None, text: Some(unquote(text)) }),
            _ => {
                subject.add_terminal(key.clone(), Spelling { name: Some(key.clone()), text: None })
            }
        });
        subject.error = if is_error { Some(terminal) } else { subject.error };
        Some(terminal)
    }

    /// `NAME number "alias"`, where the number 0 makes it the end of the input.
    fn declare_tokens(&mut self, arguments: &[Placed<'_>], subject: &mut Subject<'_>) {
        let mut last = None;
        for (index, &Placed { word, .. }) in arguments.iter().enumerate() {
            match (word, arguments.get(index + 1).map(|it| it.word), last) {
                (Word::Name(name), Some(Word::Number(0)), _) => {
                    last = Some(*self.tokens.entry(name.into()).or_insert(TerminalId::END))
                }
                (Word::String(alias), _, Some(terminal)) => {
                    self.tokens.entry(alias.into()).or_insert(terminal);
                    subject.spellings[terminal.index()].text.get_or_insert_with(|| unquote(alias));
                    last = None;
                }
                (Word::Number(_), ..) => {}
                _ => last = self.add(word, subject).filter(|_| !matches!(word, Word::String(_))),
            }
        }
    }

    fn other(
        &mut self,
        name: &str,
        declaration: &Declaration<'a>,
        subject: &mut Subject<'_>,
        messages: &mut Vec<Message>,
    ) {
        let arguments = &declaration.arguments[..];
        let keyword = if name == "binary" { "nonassoc" } else { name };
        if let Some(associativity) =
            Associativity::ALL.into_iter().find(|it| it.keyword() == keyword)
        {
            self.levels += 1;
            for Placed { word, place } in arguments {
                let Some(terminal) = self.add(*word, subject) else { continue };
                let terminal = &mut subject.grammar[terminal];
                if terminal
                    .precedence
                    .replace(Precedence { level: self.levels, associativity })
                    .is_some()
                {
                    messages.push(Message::error(
                        place.clone(),
                        format!("the precedence of {} is declared twice", terminal.name),
                    ));
                }
            }
            return;
        }
        let words: Vec<Word<'a>> = arguments.iter().map(|it| it.word).collect();
        match (name, &words[..]) {
            ("type" | "nterm", _) => {
                self.typed.extend(arguments.iter().filter_map(|it| {
                    if let Word::Name(name) = it.word { Some(name) } else { None }
                }))
            }
            ("start", _) => {
                for start in arguments {
                    match self.starts.iter().any(|it| it.word == start.word) {
                        true => messages.push(Message::warning(
                            start.place.clone(),
                            "this is already a start symbol",
                        )),
                        false => self.starts.push(start.clone()),
                    }
                }
            }
            ("default-prec" | "no-default-prec", _) => {
                self.only_explicit_precedence = name != "default-prec"
            }
            ("expect", [Word::Number(count)]) => {
                subject.declared.get_or_insert_default().shift_reduce = *count as usize
            }
            ("expect-rr", [Word::Number(count)]) => {
                subject.declared.get_or_insert_default().reduce_reduce = *count as usize
            }
            ("expect" | "expect-rr", _) => messages.push(Message::error(
                declaration.place.clone(),
                format!("%{name} takes one number"),
            )),
            (
                "define",
                [
                    Word::Name("lr.type"),
                    Word::Name(value) | Word::String(value) | Word::Code(value),
                ],
            ) => {
                subject.method = Method::named(
                    value.trim_matches(['"', ' ']).trim_end_matches("-lr").trim_end_matches("_lr"),
                );
                if subject.method.is_none() {
                    let text =
                        format!("`{}` is no value of lr.type", value.trim_matches(['"', ' ']));
                    messages.push(Message::error(arguments[1].place.clone(), text).help(LR_TYPES));
                }
            }
            ("define", [Word::Name("lr.type"), ..]) => messages.push(
                Message::error(declaration.place.clone(), "lr.type takes one value").help(LR_TYPES),
            ),
            _ if name == "glr-parser" => subject.is_glr_parser = true,
            _ if name == "define" || IGNORED.contains(&name) => {}
            _ => {
                let known = IGNORED
                    .iter()
                    .copied()
                    .chain(["token", "type", "start", "expect", "define", "glr-parser"])
                    .chain(Associativity::ALL.map(Associativity::keyword));
                let warning = Message::warning(
                    declaration.place.clone(),
                    format!("the unknown declaration %{name} is ignored"),
                );
                messages
                    .push(lr_core::text::nearest(name, known).map_or(warning.clone(), |it| {
                        warning.help(format!("did you mean %{it}?"))
                    }));
            }
        }
    }
}
