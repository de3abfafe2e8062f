//! What `lr parse --recover` shows of a rejected input: each error with its repair, and the tree.

use crate::drawing::DEEPEST;
use crate::output::{Output, message_json};
use crate::recovery::{Repaired, RepairedError, RepairedNode};
use lr_core::text::{count, printable};
use lr_notation::file::File;
use lr_notation::message::Message;
use lr_runtime::{NodeKind, Repair, Terminal};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::ops::Range;

/// A repair's verb, its terminal if it has one, and its place.
fn parts(repair: &Repair) -> Option<(&'static str, Option<Terminal>, Range<usize>)> {
    match repair {
        Repair::Insert { terminal, at, .. } => Some(("insert", Some(*terminal), *at..*at)),
        Repair::Delete { terminal, span, .. } => Some(("delete", *terminal, span.clone())),
        Repair::Skip { span, .. } => Some(("skip", None, span.clone())),
        _ => None,
    }
}

pub fn write_tree(repaired: &Repaired, input: &[u8], out: &mut Output) -> io::Result<()> {
    for RepairedNode { depth, kind, span, .. } in &repaired.nodes {
        let text = || String::from_utf8_lossy(&input[span.clone()]);
        let deep = if *depth > DEEPEST { format!("[{depth}] ") } else { String::new() };
        write!(out, "{}{deep}", "  ".repeat(DEEPEST.min(*depth)))?;
        match kind {
            NodeKind::Rule(name) => writeln!(out, "{}", printable(name)),
            NodeKind::Missing(terminal) => writeln!(out, "missing {}", printable(terminal.name())),
            NodeKind::Error => writeln!(out, "ignored {:?}", text()),
            _ => writeln!(out, "{:?}", text()),
        }?;
    }
    Ok(())
}

pub fn write_errors(repaired: &Repaired, file: &File, out: &mut Output) -> io::Result<()> {
    writeln!(out, "rejected, with {}", count(repaired.errors.len(), "error"))?;
    out.messages(file, &Vec::from_iter(repaired.errors.iter().map(|it| with_repair(it, file))));
    Ok(())
}

/// The message of `error`, with its edits as the detail.
fn with_repair(error: &RepairedError, file: &File) -> Message {
    /// To close all that is open may take thousands.
    const MOST_EDITS: usize = 8;
    let describe = |(verb, terminal, span): (&str, Option<Terminal>, Range<usize>)| {
        let what = match terminal {
            Some(terminal) => printable(terminal.name()).to_string(),
            None if span.len() == 1 => "1 byte".into(),
            None => format!("{} bytes", span.len()),
        };
        let at = file.locate(span.start);
        format!("{verb} {what} at {}:{}", at.line, at.column)
    };
    let mut edits =
        Vec::from_iter(error.repairs.iter().take(MOST_EDITS).filter_map(parts).map(describe));
    if error.repairs.len() > MOST_EDITS {
        edits.push(format!("and {} more", error.repairs.len() - MOST_EDITS));
    }
    let detail =
        if edits.is_empty() { String::new() } else { format!("repair: {}", edits.join(", ")) };
    Message { detail, ..error.message.clone() }
}

pub fn errors_json(repaired: Option<&Repaired>, file: &File) -> Value {
    let error = |error: &RepairedError| {
        let repairs = error.repairs.iter().filter_map(parts).map(|(verb, terminal, span)| {
            json!({"edit": verb, "terminal": terminal.map(Terminal::name), "start": span.start, "end": span.end})
        });
        let mut item = message_json(&error.message, file);
        item["repairs"] = repairs.collect();
        item
    };
    repaired.iter().flat_map(|it| &it.errors).map(error).collect()
}

pub fn tree_json(repaired: &Repaired, input: &[u8], with_labels: bool) -> Value {
    let node = |RepairedNode { depth, kind, span, label, bindings }: &RepairedNode| {
        let text = || String::from_utf8_lossy(&input[span.clone()]);
        let mut item = match kind {
            NodeKind::Rule(name) => json!({"depth": depth, "symbol": name, "text": null}),
            NodeKind::Token(terminal) => {
                json!({"depth": depth, "symbol": terminal.name(), "text": text()})
            }
            NodeKind::Missing(terminal) => {
                json!({"depth": depth, "symbol": terminal.name(), "text": null, "missing": true})
            }
            _ => json!({"depth": depth, "symbol": null, "text": text()}),
        };
        if with_labels {
            item["label"] = json!(label);
            item["bindings"] = bindings.split_terminator(", ").collect();
        }
        item
    };
    repaired.nodes.iter().map(node).collect()
}
