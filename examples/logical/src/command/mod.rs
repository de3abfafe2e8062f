//! The `logical` command. It is in the library only to reach the grammar, and is no public API.

mod console;
mod failure;
mod preorder;
mod source;
mod views;

use crate::StreamError;
use clap::{Args, Parser, Subcommand};
use failure::Failure;
use source::{Message, Source};
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::prelude::rust_2024::*;
use std::process::ExitCode;

/// Runs, checks and takes apart programs in the LOGICAL language.
///
/// The exit status is 0, 1 for a fault in the program or its input, and 2 for wrong usage or an
/// unreadable file.
#[derive(Parser)]
#[command(
    name = "logical",
    version,
    after_help = "Example:\n  echo 1 0 1 | logical run vote.logical"
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Prints JSON
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Runs a program on standard input and output
    Run(File),
    /// Reports every error, and runs nothing
    Check(File),
    /// Lists the lexemes
    Tokens(File),
    /// Prints the concrete syntax tree
    Tree(File),
    /// Prints the abstract syntax tree
    Ast(File),
    /// Lists the parser's shifts and reductions
    Trace(File),
}

#[derive(Args)]
struct File {
    /// The program, or - for standard input
    file: PathBuf,
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    let (Command::Run(file)
    | Command::Check(file)
    | Command::Tokens(file)
    | Command::Tree(file)
    | Command::Ast(file)
    | Command::Trace(file)) = &command;
    let source = match Source::read(&file.file) {
        Ok(source) => source,
        Err(error) => return refuse(format_args!("cannot read {}: {error}", file.file.display())),
    };
    let (text, mut out) = (source.text.as_str(), BufWriter::new(io::stdout().lock()));
    let result = match command {
        Command::Run(_) => run(text, json, &mut out),
        Command::Check(_) => views::check(text, json, &mut out),
        Command::Tokens(_) => views::tokens(text, json, &mut out),
        Command::Tree(_) => views::tree(text, json, &mut out),
        Command::Ast(_) => views::ast(text, json, &mut out),
        Command::Trace(_) => views::trace(text, json, &mut out),
    };
    let flushed = out.flush();
    match result.and(flushed.map_err(Failure::Io)) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Io(error)) => return refuse(format_args!("{error}")),
        Err(Failure::Input(location, error)) => {
            source.report([Message { location: &location, text: error.to_string() }])
        }
        Err(Failure::Program(all)) => source.report(
            all.iter().map(|it| Message { location: &it.location, text: it.fault.to_string() }),
        ),
    }
    ExitCode::FAILURE
}

fn refuse(message: core::fmt::Arguments<'_>) -> ExitCode {
    _ = writeln!(io::stderr(), "error: {message}");
    ExitCode::from(2)
}

fn run(text: &str, json: bool, out: &mut impl Write) -> Result<(), Failure> {
    match crate::compile(text)?.run(&mut console::Console::new(out, json)) {
        Ok(_) => Ok(()),
        Err(crate::RunError { location, error: StreamError::Input(error) }) => {
            Err(Failure::Input(location, error))
        }
        Err(crate::RunError { error: StreamError::Io(error), .. }) => Err(error.into()),
    }
}
