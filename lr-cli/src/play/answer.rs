//! All that the page shows of one grammar and one input.

use crate::analysis::Analysis;
use crate::arguments::Play;
use crate::failure::{Failure, Outcome};
use crate::faults;
use crate::output::{Output, message_json};
use crate::parser::LrParser;
use crate::recovery::{self, Repaired, RepairedNode};
use crate::report::data;
use clap::ValueEnum;
use lr_core::automaton::Method;
use lr_core::explain::Budget;
use lr_notation::file::File;
use lr_notation::format::Format;
use lr_notation::load::{self, Loaded};
use lr_notation::message::Message;
use lr_notation::subject::Subject;
use lr_notation::{decode, read};
use lr_runtime::NodeKind;
use serde_json::{Value, json};
use std::ops::Range;

/// The most steps of a parse that the page draws.
const MOST_STEPS: usize = 5_000;

/// The file that the page follows, as it is now.
pub fn followed(options: &Play) -> Option<Outcome<File>> {
    let path = options.file.as_deref()?;
    Some(match load::text(path, options.reading.encoding.as_deref()) {
        Ok(Loaded { text, damage: None }) => Ok(File::new(decode::name(path), &text)),
        Ok(Loaded { damage: Some(error), .. }) | Err(error) => Err(error.into()),
    })
}

pub fn run(options: &Play, out: &mut Output) -> Outcome {
    let question: Value = serde_json::from_reader(std::io::stdin().lock())
        .map_err(|error| Failure::Usage(format!("the question is not JSON: {error}")))?;
    let field = |name: &str| question[name].as_str().unwrap_or_default();
    let own = followed(options).and_then(Result::ok).filter(|_| question["isFile"] == true);
    let reading = own.is_some().then_some(&options.reading);
    let mut file =
        File::new(own.as_ref().map_or("grammar", |it| &it.name).into(), field("grammar"));
    file.is_alone = own.is_none_or(|it| it.text != file.text);
    let format = Format::from_str(field("format"), true).ok().unwrap_or_else(|| match reading {
        Some(reading) => reading.from.unwrap_or_else(|| read::format_of(&file)),
        None => read::guess_format(&file),
    });
    let (name, settings) =
        reading.map(|it| (it.grammar.as_deref(), &it.cfg[..])).unwrap_or_default();

    let (mut answer, mut messages) = (json!({"format": format.name()}), Vec::new());
    let outcome = read::read(&file, format, name, settings, &mut messages)
        .map_err(Failure::from)
        .and_then(|subject| {
            let method = Method::named(field("method"));
            let analysis = Analysis::new(&subject, method)?;
            messages.extend(faults::all(&analysis));
            answer["report"] = data::grammar(&analysis, Budget::MACRO);
            answer["report"]["notes"] = json!(subject.notes);
            answer["entries"] = (0..subject.grammar.entries().len())
                .map(|it| subject.grammar[subject.grammar.entry(it)].name.as_str())
                .collect();
            let entry = subject.entry(Some(field("entry"))).unwrap_or(0);
            answer["input"] = parse(&subject, method, entry, field("input"))
                .unwrap_or_else(|it| json!({"refusal": it.to_string()}));
            Ok(())
        });
    messages.extend(
        outcome
            .err()
            .filter(|it| !matches!(it, Failure::Reported))
            .map(|it| Message::error(None, it.to_string())),
    );
    let message = |it: &Message| {
        let mut item = message_json(it, &file);
        item["place"] = it
            .place
            .clone()
            .filter(|it| it.start <= file.text.len())
            .map_or(Value::Null, |it| place(&file.text, it));
        item
    };
    answer["messages"] = messages.iter().take(100).map(message).collect();
    Ok(out.json(&answer)?)
}

/// `bytes` of `text` in the UTF-16 units that a browser counts.
fn place(text: &str, bytes: Range<usize>) -> Value {
    json!(
        [bytes.start, bytes.end]
            .map(|it| text[..text.floor_char_boundary(it)].encode_utf16().count())
    )
}

/// A node as the page draws it: its depth, its label and its class.
fn node(RepairedNode { depth, kind, text }: &RepairedNode) -> Value {
    let (label, class) = match kind {
        NodeKind::Rule(name) => (*name, ""),
        NodeKind::Missing(terminal) => (terminal.name(), "missing"),
        NodeKind::Error => (text.as_str(), "skipped"),
        _ => (text.as_str(), "terminal"),
    };
    json!([depth, lr_core::text::shorten(&lr_core::text::printable(label), 40), class])
}

fn parse(
    subject: &Subject<'_>,
    method: Option<Method>,
    entry: usize,
    input: &str,
) -> Outcome<Value> {
    let analysis = Analysis::for_parsing(subject, method)?;
    if !analysis.loops().is_empty() {
        return Err(Failure::grammar("a parser for this grammar would not stop"));
    }
    let parse = LrParser::new(&analysis)?.parse(entry, input.as_bytes())?;
    let repaired = recovery::recover(&analysis, entry, input.as_bytes())?;
    let first = parse.rejection.as_ref().map(|it| it.message(&analysis.grammar));
    let (errors, nodes) = match repaired {
        Ok(Repaired { errors, nodes }) => {
            (errors.into_iter().map(|it| it.message).collect(), nodes.iter().map(node).collect())
        }
        Err(_) => (Vec::from_iter(first), Vec::new()),
    };
    let file = File::verbatim(String::new(), input.into());
    let error = |it: &Message| {
        let mut item = message_json(it, &file);
        item["place"] = place(input, it.place.clone().unwrap_or_default());
        item
    };
    let is_drawn = parse.steps.len().max(parse.tokens.len()).max(nodes.len()) <= MOST_STEPS;
    Ok(json!({
        "errors": errors.iter().map(error).collect::<Value>(),
        "tree": is_drawn.then_some(nodes),
        "parse": is_drawn.then(|| data::parse(&analysis, entry, input, &parse)),
    }))
}
