//! `lr`, the grammar workbench: file formats and rendering around the macro's own engine.
//!
//! **This library is internal.** The command, its flags, exit statuses and JSON are the product.

mod analysis;
mod arguments;
mod commands;
mod decode;
mod drawing;
mod failure;
mod grid;
mod input;
mod message;
mod output;
mod read;
mod report;
mod subject;
mod write;

use clap::Parser;
use failure::Failure;
use std::io::ErrorKind;
use std::process::ExitCode;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let command = arguments::Arguments::parse().command;
    let mut out = output::Output::new();
    let result = commands::run(command, &mut out);
    let flushed = std::io::Write::flush(&mut out);
    match result.and(flushed.map_err(Failure::from)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Io(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Failure::Reported) => ExitCode::FAILURE,
        Err(failure) => {
            out.warn(&message::Message::error(None, failure.to_string()).render(None));
            ExitCode::from(if matches!(failure, Failure::Grammar(_)) { 1 } else { 2 })
        }
    }
}

/// Reads `text` as the file `name`, and gives the number of its productions. It is for fuzzing.
pub fn read(name: &str, text: &str) -> Option<usize> {
    let file = message::File::new(name.into(), text);
    let subject = read::read(&file, read::Format::of(name.as_ref()), None, &mut Vec::new());
    Some(subject.ok()?.grammar.production_ids().len())
}
