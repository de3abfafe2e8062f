//! The `logical` command. It is in the library only to reach the grammar, and is no public API.

mod analysis;
mod console;
mod failure;
mod fmt;
mod layout;
mod lsp;
mod preorder;
mod source;
mod views;

use crate::StreamError;
use clap::{Args, Parser, Subcommand};
use failure::Failure;
use lr_notation::pipe::Pipe;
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
    /// Prints a program with its white space in order
    Fmt {
        #[command(flatten)]
        file: File,
        /// Prints nothing, and fails if the program is not formatted
        #[arg(long, conflicts_with = "write")]
        check: bool,
        /// Changes the file, and keeps its encoding and line ends
        #[arg(long)]
        write: bool,
    },
    /// Serves an editor: the Language Server Protocol on standard input and output
    Lsp {
        /// Changes nothing; some editors pass it
        #[arg(long)]
        stdio: bool,
    },
}

#[derive(Args)]
struct File {
    /// The program, or - for standard input
    file: PathBuf,
}

/// The exit status for wrong usage, or a file that cannot be read or written.
const REFUSED: u8 = 2;

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    // When standard error itself fails, only the status can tell.
    dispatch(Arguments::parse()).unwrap_or(ExitCode::from(REFUSED))
}

/// Fails only if a message cannot be shown.
fn dispatch(Arguments { command, json }: Arguments) -> io::Result<ExitCode> {
    match command {
        Command::Run(file) => on(&file, |it, out| run(&it.text, json, out)),
        Command::Check(file) => on(&file, |it, out| views::check(&it.text, json, out)),
        Command::Tokens(file) => on(&file, |it, out| views::tokens(&it.text, json, out)),
        Command::Tree(file) => on(&file, |it, out| views::tree(&it.text, json, out)),
        Command::Ast(file) => on(&file, |it, out| views::ast(&it.text, json, out)),
        Command::Trace(file) => on(&file, |it, out| views::trace(&it.text, json, out)),
        Command::Fmt { file, check: true, .. } => on(&file, |it, _| fmt::check(&it.text)),
        Command::Fmt { file, write: true, .. } if file.file == *"-" => {
            refuse(format_args!("--write needs a file, and - is standard input"))
        }
        Command::Fmt { file, write: true, .. } => on(&file, |it, _| fmt::write(it, &file.file)),
        Command::Fmt { file, .. } => on(&file, |it, out| fmt::print(&it.text, json, out)),
        Command::Lsp { .. } => Ok(lsp::language().serve()),
    }
}

type Output = BufWriter<Pipe<io::StdoutLock<'static>>>;

/// Reads `file`, runs `command` on it, and reports a failure.
fn on(
    file: &File,
    command: impl FnOnce(&Source, &mut Output) -> Result<(), Failure>,
) -> io::Result<ExitCode> {
    let source = match Source::read(&file.file) {
        Ok(source) => source,
        Err(error) => return refuse(format_args!("cannot read {}: {error}", file.file.display())),
    };
    let mut out = BufWriter::new(Pipe::new(io::stdout().lock()));
    let result = command(&source, &mut out);
    let flushed = out.flush();
    match result.and(flushed.map_err(Failure::Io)) {
        Ok(()) => return Ok(ExitCode::SUCCESS),
        Err(Failure::Io(error)) => return refuse(format_args!("{error}")),
        Err(Failure::Input(location, error)) => {
            source.report([Message { location: &location, text: error.to_string() }])
        }
        Err(Failure::Unformatted(location)) => {
            let text = "the program is not formatted; `logical fmt --write` mends that".into();
            source.report([Message { location: &location, text }])
        }
        Err(Failure::Program(all)) => source.report(
            all.iter().map(|it| Message { location: &it.location, text: it.fault.to_string() }),
        ),
    }?;
    Ok(ExitCode::FAILURE)
}

fn refuse(message: core::fmt::Arguments<'_>) -> io::Result<ExitCode> {
    writeln!(io::stderr(), "error: {message}")?;
    Ok(ExitCode::from(REFUSED))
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
