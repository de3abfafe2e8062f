//! Runs the command, and makes up programs.

use fastrand::Rng;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Output, Stdio};

pub const LOGICAL: &str = env!("CARGO_BIN_EXE_logical");

pub fn spawn(arguments: &[&str]) -> Child {
    let mut command = Command::new(LOGICAL);
    command.args(arguments).env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub fn logical(arguments: &[&str], input: &str) -> Output {
    let mut child = spawn(arguments);
    // The command may end without reading its input.
    if let Err(error) = child.stdin.take().unwrap().write_all(input.as_bytes()) {
        assert_eq!(error.kind(), std::io::ErrorKind::BrokenPipe);
    }
    child.wait_with_output().unwrap()
}

/// An empty directory.
pub fn scratch(name: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("editor-{name}"));
    if path.exists() {
        std::fs::remove_dir_all(&path).unwrap();
    }
    std::fs::create_dir_all(&path).unwrap();
    path
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// A correct program, with any white space between its tokens.
pub fn program(rng: &mut Rng) -> String {
    let plain = format!("VAR a , b , vote : LOGICAL ; BEGIN {} END", statements(rng, 3));
    let mut text = String::new();
    for token in plain.split_whitespace() {
        let is_word = |it: char| it.is_ascii_alphanumeric();
        if rng.bool() || text.ends_with(is_word) && token.starts_with(is_word) {
            text +=
                pick(rng, &[" ", " ", "\t ", "\n", "\r\n", "\r", "\n \n\n", "\u{A0}", "\u{2003}"]);
        }
        text += &if rng.u8(..4) == 0 { token.to_lowercase() } else { token.into() };
    }
    text + pick(rng, &["", "\n", " \n\n"])
}

fn statements(rng: &mut Rng, depth: usize) -> String {
    let branch = |rng: &mut Rng| match rng.bool() {
        true => format!("BEGIN {} END", statements(rng, depth - 1)),
        false => statements(rng, depth - 1),
    };
    let all = (0..rng.usize(1..4)).map(|_| match rng.u8(..4) {
        0 if depth > 0 => {
            let (condition, then, otherwise) = (expression(rng, 2), branch(rng), branch(rng));
            format!(
                "IF ( {condition} ) THEN {then} ELSE {otherwise} END_IF {}",
                pick(rng, &["", ";"])
            )
        }
        1 => pick(rng, &["READ ( a , b ) ;", "WRITE ( VOTE ) ;"]).into(),
        _ => format!("vote = {} ;", expression(rng, 2)),
    });
    all.collect::<Vec<_>>().join(" ")
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..4) {
        0 if depth > 0 => {
            format!("{} {}", pick(rng, &["NOT", ".NOT."]), expression(rng, depth - 1))
        }
        1 if depth > 0 => format!("( {} )", expression(rng, depth - 1)),
        2 if depth > 0 => {
            let operator = pick(rng, &["AND", ".OR.", "EQU"]);
            format!("{} {operator} {}", expression(rng, depth - 1), expression(rng, depth - 1))
        }
        _ => pick(rng, &["a", "b", "0", "1"]).into(),
    }
}
