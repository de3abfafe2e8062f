//! `lr`, the grammar workbench: arguments, commands and the report, around the macro's own engine.
//!
//! **This library is internal.** The command, its flags, exit statuses and JSON are the product.

mod analysis;
mod arguments;
mod commands;
mod drawing;
mod failure;
mod faults;
mod grid;
mod output;
mod parser;
mod play;
mod recovery;
mod report;
mod tokenizer;

use clap::Parser;
use failure::Failure;
use lr_notation::message::Message;
use std::process::ExitCode;

/// The exit status for wrong usage or an unreadable file.
const WRONG_USAGE: u8 = 2;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let command = arguments::Arguments::parse().command;
    let mut out = output::Output::new();
    let result = commands::run(command, &mut out);
    let written = out.finish();
    match result.and(written.map_err(Failure::from)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Reported) => ExitCode::FAILURE,
        Err(failure) => {
            out.warn(&Message::error(None, failure.to_string()).render(None));
            if matches!(failure, Failure::Grammar(_)) {
                ExitCode::FAILURE
            } else {
                ExitCode::from(WRONG_USAGE)
            }
        }
    }
}
