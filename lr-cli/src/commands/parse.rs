//! `lr parse`: for each input the verdict, the productions used, each configuration, and the tree.

use super::record::{self, Record};
use super::repairs;
use crate::analysis::Analysis;
use crate::arguments::{self, Technique};
use crate::drawing::{self, Row};
use crate::failure::{Failure, Outcome};
use crate::grid::Grid;
use crate::output::{Output, message_json};
use crate::parser::LrParser;
use crate::recovery::{MOST_SYMBOLS, Recovery, Repaired};
use lr_core::automaton::Method;
use lr_core::text::printable;
use lr_notation::decode;
use lr_notation::file::File;
use lr_notation::load::{self, Loaded};
use lr_notation::message::Message;
use lr_notation::subject::Subject;
use serde_json::{Value, json};
use std::io::Write;
use std::path::Path;

pub fn run(subject: &Subject<'_>, options: &arguments::Parse, out: &mut Output) -> Outcome {
    let parser = Parser::new(subject, options)?;
    let outcome = match Vec::from_iter(options.files())[..] {
        [] => parser.show(None, out),
        [path] => parser.show(Some(path), out),
        ref paths => parser.show_all(paths, out),
    };
    match (outcome, &parser.bottom_up) {
        (outcome @ (Ok(()) | Err(Failure::Reported)), Some((analysis, _))) => {
            analysis.insist_on_declared(out).and(outcome)
        }
        (outcome, _) => outcome,
    }
}

/// What is the same for all inputs.
struct Parser<'a> {
    subject: &'a Subject<'a>,
    options: &'a arguments::Parse,
    entry: usize,
    technique: Technique,
    bottom_up: Option<(Analysis<'a>, LrParser)>,
    recovery: Option<Recovery>,
}

/// One input, parsed.
struct Parsed {
    input: Vec<u8>,
    file: File,
    record: Record,
    error: Option<Message>,
    /// What the runtime makes of it, if the options call for that.
    repaired: Option<Repaired>,
}

impl<'a> Parser<'a> {
    fn new(subject: &'a Subject<'a>, options: &'a arguments::Parse) -> Outcome<Self> {
        let entry = subject.entry(options.method.entry.as_deref())?;
        let technique =
            options.method.method.unwrap_or(Technique::Lr(subject.method.unwrap_or_default()));
        let needs_runtime = options.recover || options.labels;
        let method = match technique {
            Technique::Lr(method) => Some(method),
            _ if needs_runtime => {
                return Err(Failure::Usage("`--recover` and `--labels` need an LR method".into()));
            }
            Technique::Occurrences => Some(Method::Slr),
            Technique::Ll | Technique::Pushdown => None,
        };
        let mut parser =
            Self { subject, options, entry, technique, bottom_up: None, recovery: None };
        if let Some(method) = method {
            let analysis = Analysis::for_parsing(subject, Some(method))?;
            analysis.insist_on_no_loops()?;
            if needs_runtime {
                parser.recovery = Recovery::new(&analysis)?;
            }
            let tables = LrParser::new(&analysis)?;
            parser.bottom_up = Some((analysis, tables));
        }
        Ok(parser)
    }

    /// A file that cannot be read or parsed does not keep the others from it.
    fn show_all(&self, paths: &[&Path], out: &mut Output) -> Outcome {
        let mut are_accepted = true;
        let mut refused = 0;
        for &path in paths {
            match self.show(Some(path), out) {
                Ok(()) => {}
                Err(Failure::Reported) => are_accepted = false,
                Err(failure @ Failure::Io(_)) => return Err(failure),
                Err(failure) => {
                    let (name, reason) = (decode::name(path), failure.to_string());
                    are_accepted = false;
                    refused += usize::from(matches!(failure, Failure::Usage(_)));
                    if self.options.json {
                        out.json(&json!({"file": name, "accepted": null, "refusal": reason}))?;
                    }
                    let place = if reason.contains(&name) { String::new() } else { name + ": " };
                    out.warn(&Message::error(None, place + &reason).render(None));
                }
            }
        }
        match refused {
            0 => Failure::unless(are_accepted),
            _ => Err(Failure::Usage(format!("{refused} of {} files got no verdict", paths.len()))),
        }
    }

    /// Parses the file at `path`, or else `--input`. It fails if that is rejected.
    fn show(&self, path: Option<&Path>, out: &mut Output) -> Outcome {
        let parsed = self.parse(path)?;
        let is_accepted = parsed.error.is_none();
        if self.options.json {
            let mut report = self.json(&parsed);
            if path.is_some() {
                report["file"] = parsed.file.name.into();
            }
            out.json(&report)?;
        } else {
            self.write(parsed, out)?;
        }
        Failure::unless(is_accepted)
    }

    fn parse(&self, path: Option<&Path>) -> Outcome<Parsed> {
        let Self { subject, options, entry, .. } = *self;
        let input = self.read(path)?;
        let record = match &self.bottom_up {
            Some((analysis, parser)) => {
                record::bottom_up(analysis, parser, entry, &input, options)?
            }
            None => record::top_down(subject, entry, &input, options)?,
        };
        let error = record.rejection.as_ref().map(|it| it.message(&subject.grammar, &input));
        let needs_runtime = if error.is_some() { options.recover } else { options.labels };
        let repaired = needs_runtime.then(|| self.recover(&input)).transpose()?;
        // A byte that is not UTF-8 becomes one that is, so that places stay right.
        let shown =
            input.utf8_chunks().map(|it| it.valid().to_owned() + &"?".repeat(it.invalid().len()));
        let file = File::verbatim(path.map_or("input".into(), decode::name), shown.collect());
        Ok(Parsed { input, file, record, error, repaired })
    }

    fn read(&self, path: Option<&Path>) -> Outcome<Vec<u8>> {
        let Some(path) = path else {
            return Ok(self.options.input.clone().unwrap_or_default().into_bytes());
        };
        if self.subject.is_bytes() {
            return Ok(load::bytes(path)?);
        }
        let Loaded { text, damage } =
            load::text(path, self.options.source.reading.encoding.as_deref())?;
        damage.map_or(Ok(text.into_bytes()), |damage| Err(damage.into()))
    }

    /// It refuses what it cannot do as a compiled parser would.
    fn recover(&self, input: &[u8]) -> Outcome<Repaired> {
        let Some(recovery) = &self.recovery else {
            return Err(Failure::Usage(format!(
                "`--recover` and `--labels` take a grammar of at most {MOST_SYMBOLS} terminals and rules"
            )));
        };
        let repaired = recovery.run(self.entry, input);
        match &repaired.guessed_hook {
            None => Ok(repaired),
            Some(hook) => Err(Failure::Usage(format!(
                "recovery needs the scan hook `{hook}` here, which is Rust code that `lr` cannot run; call `recover` on the compiled grammar"
            ))),
        }
    }

    fn tree<'b>(&self, Parsed { record, error, .. }: &'b Parsed) -> Vec<Row<'b>> {
        match self.options.tree && error.is_none() {
            true => drawing::preorder(&self.subject.grammar, &record.nodes, record.root),
            false => Vec::new(),
        }
    }

    fn json(&self, parsed: &Parsed) -> Value {
        let Parsed { input, file, record, error, repaired } = parsed;
        let mut report = json!({
            "accepted": error.is_none(),
            "productions": Value::from_iter(record.productions.iter().map(|id| id.0)),
            "method": self.technique.name(),
            "error": error.as_ref().map(|it| message_json(it, file)),
        });
        if let Some((heading, rows)) = record.trace.split_first() {
            let row = |row: &Vec<String>| Value::from_iter(heading.iter().zip(row.iter().cloned()));
            report["trace"] = rows.iter().map(row).collect();
        }
        if self.options.tree {
            let row = |Row { depth, node, .. }: &Row<'_>| {
                let symbol = self.subject.grammar.name(node.symbol);
                json!({"depth": depth, "symbol": symbol, "text": node.text})
            };
            report["tree"] = match repaired {
                Some(repaired) => repairs::tree_json(repaired, input, self.options.labels),
                None => self.tree(parsed).iter().map(row).collect(),
            };
        }
        if self.options.recover {
            report["errors"] = repairs::errors_json(repaired.as_ref(), file);
        }
        report
    }

    /// Of several files, each gets one line with its name, after any trace or tree.
    fn write(&self, mut parsed: Parsed, out: &mut Output) -> Outcome {
        let options = self.options;
        let is_alone = options.files().count() < 2;
        if options.trace {
            Grid(std::mem::take(&mut parsed.record.trace)).write_text(out)?;
            writeln!(out)?;
        }
        let Parsed { input, file, record, error, repaired } = &parsed;
        match repaired {
            Some(repaired) if options.labels => out.write_all(repaired.labelled.as_bytes())?,
            Some(repaired) if options.tree => repairs::write_tree(repaired, input, out)?,
            _ => drawing::tree(&self.subject.grammar, &self.tree(&parsed), out)?,
        }
        if options.tree && (error.is_none() || repaired.is_some()) {
            writeln!(out)?;
        }
        if !is_alone {
            write!(out, "{}: ", printable(&file.name))?;
        }
        if let Some(repaired) = repaired.as_ref().filter(|_| error.is_some()) {
            return Ok(repairs::write_errors(repaired, file, out)?);
        }
        writeln!(out, "{}", if error.is_none() { "accepted" } else { "rejected" })?;
        if is_alone {
            let numbers: String =
                record.productions.iter().map(|id| format!(" {}", id.0)).collect();
            writeln!(out, "productions:{numbers}")?;
        }
        out.messages(file, error.as_slice());
        Ok(())
    }
}
