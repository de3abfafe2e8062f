//! The `lr` binary, end to end.

/// Gives the grammar, and its source as `SOURCE`.
macro_rules! compiled_and_written {
    ($($source:tt)*) => {
        lr_macro::grammar! { $($source)* }
        const SOURCE: &str = concat!("lr_macro::grammar! { ", stringify!($($source)*), " }");
    };
}

mod ast;
mod check;
mod convert;
mod corpus;
mod ebnf;
mod files;
mod forks;
mod lalrpop;
mod lexing;
mod limits;
mod misreadings;
mod parts;
mod play;
mod recover;
mod textbook;

use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};

#[derive(Debug, PartialEq)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Outcome {
    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }

    /// The output of a command that has to succeed.
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!(self.status, 0, "{self:?}");
        self.out
    }
}

fn run(command: &mut Command, grammar: &[u8]) -> Outcome {
    let command = command
        .env_remove("CLICOLOR_FORCE")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // The command may end without reading its input.
    if let Err(error) = child.stdin.take().unwrap().write_all(grammar) {
        assert_eq!(error.kind(), std::io::ErrorKind::BrokenPipe);
    }
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(!out.contains('\x1b') && !err.contains('\x1b'), "colour is for terminals");
    Outcome { status: output.status.code().unwrap_or(-1), out, err }
}

/// Runs `lr COMMAND - FLAGS…`, given as one line, and then `more` arguments, on `grammar`.
fn lr_with(line: &str, more: &[&str], grammar: impl AsRef<[u8]>) -> Outcome {
    let mut words = line.split(' ');
    run(
        Command::new(env!("CARGO_BIN_EXE_lr")).args(words.next()).arg("-").args(words).args(more),
        grammar.as_ref(),
    )
}

fn lr(line: &str, grammar: impl AsRef<[u8]>) -> Outcome {
    lr_with(line, &[], grammar)
}

/// One of the textbook grammars.
fn course(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/../examples/grammars/{name}.bnf",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

/// Saves `bytes` under a `name` that no other test uses.
fn save(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, bytes).unwrap();
    path
}

/// Runs `lr` with `arguments` alone.
fn lr_on(arguments: &[&str]) -> Outcome {
    run(Command::new(env!("CARGO_BIN_EXE_lr")).args(arguments), b"")
}

/// The counts that Bison gives too.
fn counts(report: &Value) -> [u64; 4] {
    ["productions", "states", "shift_reduce", "reduce_reduce"]
        .map(|field| report[field].as_u64().unwrap())
}
