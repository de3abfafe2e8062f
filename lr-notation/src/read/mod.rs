//! The readers, one for each notation.

mod invocations;
mod lalrpop;
mod modules;
mod parts;
mod rust;
pub(crate) mod textbook;
mod yacc;

use crate::error::Error;
use crate::file::File;
use crate::message::Message;
use crate::subject::Subject;
use lr_core::health;
use lr_core::shortest::Shortest;
use lr_syntax::cfg::Setting;
use std::path::Path;

/// A notation for grammars.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
pub enum Format {
    /// grammar!
    #[cfg_attr(feature = "clap", value(alias = "rs"))]
    Rust,
    /// yacc and Bison
    #[cfg_attr(feature = "clap", value(alias = "bison"))]
    Yacc,
    /// LALRPOP, which is only read
    Lalrpop,
    /// Textbook notation
    #[cfg_attr(feature = "clap", value(alias = "textbook"))]
    Bnf,
}

impl Format {
    /// The format that the extension of `path` tells.
    pub fn of(path: &Path) -> Self {
        match path.extension().and_then(|it| it.to_str()).map(str::to_lowercase).as_deref() {
            Some("rs") => Self::Rust,
            Some("y" | "yy" | "ypp") => Self::Yacc,
            Some("lalrpop") => Self::Lalrpop,
            _ => Self::Bnf,
        }
    }
}

/// Reads `file`. Its errors and warnings go to `messages`; after an error it is [`Error::Faulty`].
pub fn read<'a>(
    file: &'a File,
    format: Format,
    name: Option<&str>,
    settings: &[Setting],
    messages: &mut Vec<Message>,
) -> Result<Subject<'a>, Error> {
    if name.is_some() && format != Format::Rust {
        return Err(Error::Usage("--grammar chooses among the grammars of a Rust file".into()));
    }
    let is_rust = matches!(format, Format::Rust | Format::Lalrpop);
    if !settings.is_empty() && !is_rust {
        return Err(Error::Usage("--cfg is for the #[cfg] of a Rust or LALRPOP file".into()));
    }
    let subject = match format {
        Format::Rust => rust::read(file, name, settings, messages)?,
        Format::Lalrpop => lalrpop::read(file, settings, messages)?,
        Format::Yacc => yacc::read(file, messages),
        Format::Bnf => textbook::read(file, messages),
    };
    let mut subject =
        subject.filter(|_| !messages.iter().any(Message::is_error)).ok_or(Error::Faulty)?;
    if !is_rust {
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
