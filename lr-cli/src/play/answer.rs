//! All that the page shows of one grammar and one input.

use super::verdict::{Utf16Offsets, verdict};
use crate::analysis::Analysis;
use crate::arguments::Play;
use crate::failure::{Failure, Outcome};
use crate::faults;
use crate::output::{Output, message_json};
use crate::report::data;
use clap::ValueEnum;
use lr_core::automaton::Method;
use lr_core::explain::Budget;
use lr_notation::file::File;
use lr_notation::format::Format;
use lr_notation::load::{self, Loaded};
use lr_notation::message::Message;
use lr_notation::{decode, read};
use serde_json::{Value, json};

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
            answer["input"] = verdict(&subject, method, entry, field("input"))
                .unwrap_or_else(|it| json!({"refusal": it.to_string()}));
            Ok(())
        });
    messages.extend(
        outcome
            .err()
            .filter(|it| !matches!(it, Failure::Reported))
            .map(|it| Message::error(None, it.to_string())),
    );
    let offsets = Utf16Offsets::new(&file.text);
    let message = |it: &Message| {
        let mut item = message_json(it, &file);
        item["place"] = it
            .place
            .clone()
            .filter(|it| it.start <= file.text.len())
            .map_or(Value::Null, |it| json!(offsets.place(it)));
        // The page has a menu where the command has a flag.
        if it.detail.contains("`--from") {
            item["detail"] = "help: choose that under Notation".into();
        }
        item
    };
    answer["messages"] = messages.iter().take(100).map(message).collect();
    Ok(out.json(&answer)?)
}
