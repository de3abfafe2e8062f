//! One file for each command, and what they share: opening the grammar.

mod ast;
mod check;
mod classify;
mod convert;
mod dfa;
mod generate;
mod parse;
mod record;
mod repairs;
mod sets;
mod states;
mod table;
mod transform;

use crate::arguments::{Arguments, Command, Parse, Reading, Source, Table, Technique};
use crate::failure::{Failure, Outcome};
use crate::output::{Output, message_json};
use crate::{play, report};
use lr_notation::decode;
use lr_notation::file::File;
use lr_notation::load::{self, Loaded};
use lr_notation::message::Message;
use lr_notation::read;
use lr_notation::subject::Subject;
use serde_json::json;
use std::io::Write;
use std::path::Path;

pub fn run(command: Command, out: &mut Output) -> Outcome {
    match command {
        Command::Check(it) => {
            open(&it.source.file, &it.source.reading, it.json, out, |subject, messages, out| {
                check::run(subject, messages, &it, out)
            })
        }
        Command::Sets(it) => {
            with(&it.source, it.json, out, |subject, out| sets::run(subject, &it, out))
        }
        Command::States(it) => {
            with(&it.source, it.json, out, |subject, out| states::run(subject, &it, out))
        }
        Command::Table(Table { method, .. }) | Command::Parse(Parse { method, .. })
            if method.k.k != 1 && method.method != Some(Technique::Ll) =>
        {
            Err(Failure::Usage(
                "-k is for `--method ll` alone; the LR methods look one token ahead".into(),
            ))
        }
        Command::Table(it) => {
            with(&it.source, it.json, out, |subject, out| table::run(subject, &it, out))
        }
        Command::Parse(it)
            if it.files().chain([&*it.source.file]).filter(|it| *it == "-").count() > 1 =>
        {
            Err(Failure::Usage(
                "only one of the grammar and the inputs can be standard input".into(),
            ))
        }
        Command::Parse(it) => {
            with(&it.source, it.json, out, |subject, out| parse::run(subject, &it, out))
        }
        Command::Classify(it) => {
            with(&it.source, it.json, out, |subject, out| classify::run(subject, &it, out))
        }
        Command::Transform(it) => {
            open(&it.source.file, &it.source.reading, it.json, out, |subject, _, out| {
                write_notes(subject, out);
                transform::run(subject, &it, out)
            })
        }
        Command::Convert(it) => {
            open(&it.source.file, &it.source.reading, false, out, |subject, messages, out| {
                out.messages(subject.file, &messages);
                write_notes(subject, out);
                convert::run(subject, !messages.is_empty(), &it, out)
            })
        }
        Command::Ast(source) => with(&source, false, out, ast::run),
        Command::Generate(it) => {
            with(&it.source, it.json, out, |subject, out| generate::run(subject, &it, out))
        }
        Command::Report(it) => {
            with(&it.source, false, out, |subject, out| report::run(subject, &it, out))
        }
        Command::Play(it) => play::run(it, out),
        Command::Dfa(it) => match &it.file {
            Some(file) => open(file, &it.reading, it.json, out, |subject, _, out| {
                write_notes(subject, out);
                dfa::of_grammar(subject, &it, out)
            }),
            None => dfa::of_regex(&it, out),
        },
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(
                shell,
                &mut <Arguments as clap::CommandFactory>::command(),
                "lr",
                &mut script,
            );
            Ok(out.write_all(&script)?)
        }
    }
}

/// Reads a grammar and hands it to `command` with its warnings. If it is faulty, says why.
fn open(
    path: &Path,
    reading: &Reading,
    json: bool,
    out: &mut Output,
    command: impl FnOnce(&Subject<'_>, Vec<Message>, &mut Output) -> Outcome,
) -> Outcome {
    let Loaded { text, damage } = load::text(path, reading.encoding.as_deref())?;
    let (file, mut messages) = (File::new(decode::name(path), &text), Vec::new());
    out.working("working");
    let subject = read::read(
        &file,
        reading.from.unwrap_or_else(|| read::format_of(&file)),
        reading.grammar.as_deref(),
        &reading.cfg,
        &mut messages,
    );
    // Bytes of a code page do no harm in a comment, or in the C of a yacc file.
    let is_legible = |Subject { grammar, rust, .. }: &Subject<'_>| {
        let mut names = grammar
            .terminals
            .iter()
            .map(|it| &it.name)
            .chain(grammar.nonterminals.iter().map(|it| &it.name));
        rust.is_none() && !names.any(|name| name.contains(char::REPLACEMENT_CHARACTER))
    };
    if let Some(damage) = damage.filter(|_| !subject.as_ref().is_ok_and(is_legible)) {
        return Err(damage.into());
    }
    let result = match subject {
        Ok(subject) => command(&subject, std::mem::take(&mut messages), out),
        Err(error) => Err(error.into()),
    };
    if let Err(Failure::Grammar(text)) = &result
        && json
    {
        messages.push(Message::error(None, text));
    } else {
        out.messages(&file, &messages);
    }
    if json && !messages.is_empty() {
        out.json(
            &json!({"diagnostics": messages.iter().map(|it| message_json(it, &file)).collect::<Vec<_>>()}),
        )?;
    }
    result
}

/// As [`open`], with the warnings and notes shown on standard error.
fn with(
    source: &Source,
    json: bool,
    out: &mut Output,
    command: impl FnOnce(&Subject<'_>, &mut Output) -> Outcome,
) -> Outcome {
    open(&source.file, &source.reading, json, out, |subject, messages, out| {
        out.messages(subject.file, &messages);
        write_notes(subject, out);
        out.working("working");
        command(subject, out)
    })
}

fn write_notes(subject: &Subject<'_>, out: &mut Output) {
    subject
        .notes
        .iter()
        .for_each(|note| out.warn(&format!("note: {}\n", lr_core::text::printable(note))));
}
