//! `lr report`: one HTML page that needs no network.
//!
//! The page carries the grammar and its table as JSON, and its script builds only what is looked
//! at, so that it opens quickly on six thousand states. The script sets users' text as text only.

pub mod data;
mod railroad;

use crate::analysis::Analysis;
use crate::arguments::Report;
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::parser::LrParser;
use lr_core::explain::Budget;
use lr_notation::subject::Subject;
use std::io::Write;

/// The views, which `lr play` has too.
pub const SCRIPT: &str = concat!(
    include_str!("page/elements.js"),
    include_str!("page/drawings.js"),
    include_str!("page/paging.js"),
    include_str!("page/sections.js"),
    include_str!("page/stepper.js"),
);
pub const STYLE: &str = include_str!("page/style.css");

pub fn run(subject: &Subject<'_>, options: &Report, out: &mut Output) -> Outcome {
    let same_file = |a: &std::path::Path, b: &std::path::Path| {
        a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
    };
    if same_file(&options.output, &options.source.file) {
        return Err(Failure::Usage(format!(
            "{} is the grammar itself; choose another name for the report",
            options.output.display()
        )));
    }
    let (analysis, entry) =
        (Analysis::new(subject, options.method.method)?, subject.entry(options.entry.as_deref())?);
    let mut data = data::grammar(&analysis, Budget::COMMAND);
    if let Some(input) = &options.input {
        let analysis = Analysis::for_parsing(subject, options.method.method)?;
        analysis.insist_on_no_loops()?;
        data["parse"] = data::parse(
            &analysis,
            entry,
            input,
            &LrParser::new(&analysis)?.parse(entry, input.as_bytes())?,
        );
    }
    // No `<` may stand in the data, or a terminal could end the element that holds it.
    let data = data.to_string().replace('<', "\\u003c");
    let script = [SCRIPT, include_str!("page/main.js")].concat();
    let page = format!(include_str!("page/page.html"), style = STYLE, data = data, script = script);
    match options.output == std::path::Path::new("-") {
        true => out.write_all(page.as_bytes())?,
        false => std::fs::write(&options.output, page).map_err(|error| {
            Failure::Usage(format!("cannot write {}: {error}", options.output.display()))
        })?,
    }
    analysis.insist_on_declared(out)
}
