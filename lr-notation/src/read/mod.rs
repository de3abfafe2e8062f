//! The readers, one for each notation.

mod converted;
mod foreign;
mod invocations;
mod modules;
mod parts;
mod rust;
pub(crate) mod textbook;
mod yacc;

use crate::error::Error;
use crate::file::File;
use crate::format::Format;
use crate::message::Message;
use crate::subject::Subject;
use lr_core::health;
use lr_core::shortest::Shortest;
use lr_syntax::cfg::Setting;
use std::path::Path;

/// The most errors that are shown of a file without Rust in it.
const MOST_ERRORS: usize = 10;

/// The format that the extension of `file` tells. Plain BNF in a `.ebnf` file is textbook notation,
/// since its `+` and its brackets are terminals.
pub fn format_of(file: &File) -> Format {
    match Path::new(&file.name)
        .extension()
        .and_then(|it| it.to_str())
        .map(str::to_lowercase)
        .as_deref()
    {
        Some("rs") => Format::Rust,
        Some("y" | "yy" | "ypp") => Format::Yacc,
        Some("lalrpop") => Format::Lalrpop,
        Some("ebnf") if !is_plain(file) => Format::Ebnf,
        _ => Format::Bnf,
    }
}

/// The format that `file` seems to be in, by its text alone.
pub fn guess_format(file: &File) -> Format {
    let has_line = |wanted: fn(&str) -> bool| file.text.lines().any(wanted);
    let mut messages = Vec::new();
    match foreign::known_format(file) {
        _ if has_line(|it| it.trim() == "%%") => Format::Yacc,
        None if has_line(begins_yacc_rule) && textbook::read(file, &mut Vec::new()).is_none() => {
            Format::Yacc
        }
        Some(format @ (Format::Rust | Format::Lalrpop)) => format,
        format if textbook::read(file, &mut messages).is_none() => format
            .or(file.text.contains("::=").then_some(Format::Ebnf).filter(|_| is_ebnf(file)))
            .unwrap_or(Format::Bnf),
        _ if messages.iter().any(|it| it.text == textbook::LOOKS_LIKE_EBNF) && is_ebnf(file) => {
            Format::Ebnf
        }
        _ => Format::Bnf,
    }
}

/// Whether `line` begins as `name:` does, and not as `name ::=`.
fn begins_yacc_rule(line: &str) -> bool {
    let is_name =
        |it: &str| !it.is_empty() && it.chars().all(|it| it.is_alphanumeric() || it == '_');
    line.split_once(':')
        .is_some_and(|(head, rest)| is_name(head.trim()) && !rest.starts_with([':', '=']))
}

fn is_ebnf(file: &File) -> bool {
    crate::ebnf::convert(file, &[], &mut Vec::new()).is_some()
}

fn is_plain(file: &File) -> bool {
    let (mut doubts, mut faults) = (Vec::new(), Vec::new());
    let is_textbook = textbook::read(file, &mut doubts).is_some() && !file.text.contains("#x");
    crate::ebnf::convert(file, &[], &mut faults);
    let has_arrow = file.text.contains("->") || file.text.contains('→');
    let is_unquoted = !file.text.contains(['"', '\'']) && (has_arrow || !faults.is_empty());
    is_textbook && is_unquoted && doubts.iter().all(|it| it.text != textbook::LOOKS_LIKE_EBNF)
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
        Format::Rust => rust::read(file, name, settings, messages),
        Format::Lalrpop => converted::lalrpop(file, settings, messages),
        Format::Ebnf => converted::ebnf(file, messages),
        Format::Yacc | Format::Bnf if let Some(refusal) = foreign::refusal(file) => {
            messages.push(refusal);
            return Err(Error::Faulty);
        }
        Format::Yacc => Ok(yacc::read(file, messages)),
        Format::Bnf => Ok(textbook::read(file, messages)),
    };
    let mut subject = match subject {
        Ok(Some(subject)) if !messages.iter().any(Message::is_error) => {
            Subject { format, ..subject }
        }
        Ok(_) | Err(Error::Faulty) => {
            if !is_rust {
                summarise(file, format, messages);
            }
            return Err(Error::Faulty);
        }
        Err(error) => return Err(error),
    };
    if subject.rust.is_none() {
        warn_of_useless_rules(&subject, messages);
    }
    if format == Format::Yacc {
        health::drop_useless(&mut subject.grammar);
    }
    Ok(subject)
}

/// Puts one message in place of those about a file in another notation, and cuts a long list short.
fn summarise(file: &File, format: Format, messages: &mut Vec<Message>) {
    let errors = messages.iter().filter(|it| it.is_error()).count();
    if let Some(message) = foreign::guess(file, format) {
        *messages = vec![message];
    } else if errors > MOST_ERRORS {
        messages.retain(Message::is_error);
        messages.truncate(MOST_ERRORS - 1);
        let text = format!(
            "there are {} more errors; is {} a grammar in this notation?",
            errors - messages.len(),
            file.name
        );
        messages.push(Message::error(None, text).help(foreign::READS));
    }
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
