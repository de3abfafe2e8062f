//! What the page shows of the input: its errors, its tree and the steps of its parse.

use crate::analysis::Analysis;
use crate::failure::{Failure, Outcome};
use crate::output::message_json;
use crate::parser::LrParser;
use crate::recovery::{Recovery, RepairedError, RepairedNode};
use crate::report::data;
use lr_core::automaton::Method;
use lr_notation::file::File;
use lr_notation::message::Message;
use lr_notation::subject::Subject;
use lr_runtime::NodeKind;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::ops::Range;

/// The most steps of a parse that the page steps through.
const MOST_STEPS: usize = 5_000;

/// By byte of a text: its offset in the UTF-16 units that a browser counts.
pub struct Utf16Offsets(Vec<usize>);

impl Utf16Offsets {
    pub fn new(text: &str) -> Self {
        let mut offsets = Vec::with_capacity(text.len() + 1);
        let mut units = 0;
        for character in text.chars() {
            offsets.resize(offsets.len() + character.len_utf8(), units);
            units += character.len_utf16();
        }
        offsets.push(units);
        Self(offsets)
    }

    pub fn place(&self, bytes: Range<usize>) -> [usize; 2] {
        [bytes.start, bytes.end].map(|it| self.0[it.min(self.0.len() - 1)])
    }
}

/// Where the input calls for a scan hook, recovery goes by a guess. Its errors could then be false,
/// so only one is told that the plain parse meets before any hook.
pub fn verdict(
    subject: &Subject<'_>,
    method: Option<Method>,
    entry: usize,
    input: &str,
) -> Outcome<Value> {
    let analysis = Analysis::for_parsing(subject, method)?;
    if !analysis.loops().is_empty() {
        return Err(Failure::grammar("a parser for this grammar would not stop"));
    }
    let repaired = Recovery::new(&analysis)?.map(|it| it.run(entry, input.as_bytes()));
    let hook = repaired.as_ref().and_then(|it| it.guessed_hook.clone());
    let parse = match LrParser::new(&analysis)?.parse(entry, input.as_bytes()) {
        Err(_) if hook.is_some() => None,
        parse => Some(parse?),
    };

    let file = File::verbatim(String::new(), input.into());
    let offsets = Utf16Offsets::new(input);
    let message = |it: &Message| {
        let mut item = message_json(it, &file);
        item["place"] = json!(offsets.place(it.place.clone().unwrap_or_default()));
        item
    };
    let error = |it: &RepairedError| {
        let mut item = message(&it.message);
        item["parts"] = it.parts.iter().map(message).collect();
        item
    };
    let trusted = repaired.filter(|it| hook.is_none() || it.errors.is_empty());
    let errors: Value = match &trusted {
        Some(repaired) => repaired.errors.iter().map(error).collect(),
        None => (parse.iter().flat_map(|it| &it.rejection))
            .map(|it| message(&it.message(&analysis.grammar, input.as_bytes())))
            .collect(),
    };
    let steps = parse.filter(|it| it.steps.len().max(it.tokens.len()) <= MOST_STEPS);
    Ok(json!({
        "hook": hook,
        "forks": subject.is_glr_parser,
        "errors": errors,
        "tree": trusted.filter(|it| !it.nodes.is_empty()).map(|it| tree(&it.nodes, &offsets)),
        "parse": steps.map(|it| data::parse(&analysis, entry, input, &it)),
    }))
}

/// The `Tree` of `page/outline.js`.
fn tree(nodes: &[RepairedNode], offsets: &Utf16Offsets) -> Value {
    let mut kinds = Vec::new();
    let mut indices = HashMap::new();
    let mut numbers = Vec::new();
    for RepairedNode { depth, kind, span, label, bindings } in nodes {
        let index = *indices.entry((kind, label, bindings)).or_insert_with(|| {
            let (name, class) = match kind {
                NodeKind::Rule(name) => (*name, ""),
                NodeKind::Token(terminal) => (terminal.name(), "terminal"),
                NodeKind::Missing(terminal) => (terminal.name(), "missing"),
                _ => ("ignored", "skipped"),
            };
            kinds.push(json!({"name": name, "class": class, "label": label, "bindings": bindings}));
            kinds.len() - 1
        });
        numbers.extend([*depth, index]);
        numbers.extend(offsets.place(span.clone()));
    }
    json!({"kinds": kinds, "nodes": numbers})
}
