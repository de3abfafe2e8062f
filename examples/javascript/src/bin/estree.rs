//! Prints the type and the place in bytes of each statement, declaration, expression and pattern.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

const KINDS: [&str; 4] = ["Statement", "Declaration", "Expression", "Pattern"];

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (is_module, path) = match &arguments[..] {
        [flag, path] if flag == "--module" => (true, path),
        [path] if !path.as_encoded_bytes().starts_with(b"--") => (false, path),
        _ => {
            eprintln!("usage: estree [--module] FILE");
            return ExitCode::from(2);
        }
    };
    let text = match std::fs::read_to_string(path) {
        Ok(text) => text,
        Err(error) => {
            eprintln!("{}: {error}", path.display());
            return ExitCode::from(2);
        }
    };
    let parse = if is_module { javascript::parse_module } else { javascript::parse_script };
    match parse(&text).map(|tree| print(&tree)) {
        Ok(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("cannot write: {error}");
            ExitCode::from(2)
        }
        Ok(_) => ExitCode::SUCCESS,
        Err(error) => {
            let (line, column) = line_and_column(&text[..error.span.start]);
            eprintln!("{}:{line}:{column}: {}", path.display(), error.message);
            ExitCode::FAILURE
        }
    }
}

fn print(tree: &javascript::Tree<'_>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    for node in tree.program().nodes() {
        if let Some(name) =
            node.type_name().filter(|name| KINDS.iter().any(|it| name.ends_with(it)))
        {
            writeln!(out, "{name} {} {}", node.span().start, node.span().end)?;
        }
    }
    out.flush()
}

/// Those of the character after `before`, counted from one.
fn line_and_column(before: &str) -> (usize, usize) {
    let before = before.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
    let lines: Vec<&str> = before.split(['\n', '\r']).collect();
    (lines.len(), lines.last().map_or(0, |it| it.chars().count()) + 1)
}
