//! A prompt that asks for more while its input is unfinished. `cargo run --example repl`

use lr_runtime::ErrorKind;
use std::io::{self, BufRead, Write};

lr_macro::grammar! {
    grammar Sums;
    type Error = std::num::ParseFloatError;

    skip r"\s+";
    #[name = "number"]
    token NUMBER -> f64 = text:r"[0-9]+(\.[0-9]+)?" => text.parse()?;

    left "+" "-";
    left "*";

    #[name = "expression"]
    pub rule expr -> f64 {
        a:expr "+" b:expr => a + b,
        a:expr "-" b:expr => a - b,
        a:expr "*" b:expr => a * b,
        "(" expr ")",
        NUMBER,
    }
}

fn converse(input: impl BufRead, out: &mut impl Write) -> io::Result<()> {
    let (mut lines, mut text) = (input.lines(), String::new());
    loop {
        write!(out, "{} ", if text.trim().is_empty() { ">" } else { "…" })?;
        out.flush()?;
        let Some(line) = lines.next() else { return writeln!(out) };
        text += &(line? + "\n");
        match Sums::expr().parse(&text) {
            Ok(value) => writeln!(out, "{value}")?,
            Err(error) if error.kind() == ErrorKind::UnexpectedEnd => continue,
            Err(error) => writeln!(out, "{error}")?,
        }
        text.clear();
    }
}

fn main() -> io::Result<()> {
    converse(io::stdin().lock(), &mut io::stdout())
}

#[test]
fn asks_for_more_only_when_more_could_help() {
    let mut out = Vec::new();
    converse(&b"(1 +\n2\n) * 3\n1 + )\n"[..], &mut out).unwrap();
    assert_eq!(
        String::from_utf8(out).unwrap(),
        "> … … 9\n> 1:5: expected expression, found \")\"\n> \n"
    );
}
