//! The three readers.

mod rust;
pub mod textbook;
mod yacc;

pub use rust::locate;

use crate::failure::{Failure, Outcome};
use crate::message::{File, Message};
use crate::subject::Subject;
use lr_core::health;
use lr_core::shortest::Shortest;
use std::path::Path;

/// A notation for grammars.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// grammar!
    #[value(alias = "rs")]
    Rust,
    /// yacc and Bison
    #[value(alias = "bison")]
    Yacc,
    /// Textbook notation
    #[value(alias = "textbook")]
    Bnf,
}

impl Format {
    /// The format that the extension of `path` tells.
    pub fn of(path: &Path) -> Self {
        match path.extension().and_then(|it| it.to_str()).map(str::to_lowercase).as_deref() {
            Some("rs") => Self::Rust,
            Some("y" | "yy" | "ypp") => Self::Yacc,
            _ => Self::Bnf,
        }
    }
}

/// Reads `file`. Its errors and warnings go to `messages`; after an error it is [`Failure::Reported`].
pub fn read<'a>(
    file: &'a File,
    format: Format,
    name: Option<&str>,
    messages: &mut Vec<Message>,
) -> Outcome<Subject<'a>> {
    if name.is_some() && format != Format::Rust {
        return Err(Failure::Usage("--grammar chooses among the grammars of a Rust file".into()));
    }
    let subject = match format {
        Format::Rust => rust::read(file, name, messages)?,
        Format::Yacc => yacc::read(file, messages),
        Format::Bnf => textbook::read(file, messages),
    };
    let mut subject =
        subject.filter(|_| !messages.iter().any(Message::is_error)).ok_or(Failure::Reported)?;
    if format != Format::Rust {
        warn_of_useless_rules(&subject, messages);
    }
    if format == Format::Yacc {
        health::drop_useless(&mut subject.grammar);
    }
    Ok(subject)
}

fn warn_of_useless_rules(subject: &Subject<'_>, messages: &mut Vec<Message>) {
    let (grammar, mut useful) = (&subject.grammar, subject.grammar.clone());
    health::drop_useless(&mut useful);
    let shortest = Shortest::new(grammar);
    for id in grammar.nonterminal_ids().filter(|&id| useful[id].productions.is_empty()) {
        let Some(&first) = grammar[id].productions.first() else { continue };
        let reason = if shortest.production(id).is_some() {
            "no sentence uses it"
        } else {
            "it derives no sentence"
        };
        messages.push(Message::warning(
            subject.place(first),
            format!("the rule `{}` is useless: {reason}", grammar[id].name),
        ));
    }
}

/// The message for an error from one of the readers' own grammars.
fn syntax_error<G: lr_runtime::Grammar<Error: std::fmt::Display>>(
    error: &lr_runtime::ParseError<G>,
) -> Message {
    Message::error(error.span(), error.message().to_string())
}
