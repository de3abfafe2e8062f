//! `outline FILE` prints `DEPTH CLASS LINE:COLUMN` for each statement, expression and pattern of a
//! Python file. It exits with 1 on a syntax error, and with 2 if it cannot read or write.

use python::ast::{ExprKind, Module, Node};
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let fail = |status: u8, message: String| {
        eprintln!("{message}");
        ExitCode::from(status)
    };
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [path] = &arguments[..] else { return fail(2, "usage: outline FILE".into()) };
    let source = match std::fs::read(path).map(String::from_utf8) {
        Ok(Ok(source)) => source,
        Ok(Err(error)) => return fail(1, format!("{}: {error}", path.display())),
        Err(error) => return fail(2, format!("{}: {error}", path.display())),
    };
    match python::parse(&source).map(|module| print(&module, &source)) {
        Ok(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => fail(2, error.to_string()),
        Ok(_) => ExitCode::SUCCESS,
        Err(error) => fail(1, format!("{}:{error}", path.display())),
    }
}

/// A node that has yet to be printed.
struct Pending {
    node: Node,
    depth: usize,
    /// Of an f-string only the expressions are listed, not its text, fields and formats.
    is_string_part: bool,
}

fn print(module: &Module<'_>, source: &str) -> io::Result<()> {
    let (mut out, starts) = (BufWriter::new(io::stdout().lock()), line_starts(source));
    let top = |id| Pending { node: Node::Stmt(id), depth: 0, is_string_part: false };
    let mut pending: Vec<Pending> = module.iter(module.body).map(top).collect();
    pending.reverse();
    let mut children = Vec::new();
    while let Some(Pending { node, mut depth, is_string_part }) = pending.pop() {
        let class = module.describe(node, &mut children);
        if !is_string_part {
            let start = module.span(node).range().start;
            let line = starts.partition_point(|&it| it <= start);
            writeln!(out, "{depth} {class} {line}:{}", start - starts[line - 1])?;
            depth += 1;
        }
        pending.extend(children.drain(..).rev().map(|child| Pending {
            node: child,
            depth,
            is_string_part: is_part_of_string(module, node, child),
        }));
    }
    out.flush()
}

fn is_part_of_string(module: &Module<'_>, parent: Node, child: Node) -> bool {
    let Node::Expr(parent) = parent else { return false };
    match module[parent].kind {
        ExprKind::JoinedStr { .. } => true,
        ExprKind::FormattedValue { value, .. } => child != Node::Expr(value),
        _ => false,
    }
}

/// The offset of each line. A byte-order mark is no part of the first.
fn line_starts(source: &str) -> Vec<usize> {
    let first = source.len() - source.trim_start_matches('\u{feff}').len();
    let ends = source.match_indices(['\n', '\r']).map(|(at, _)| at);
    let ends = ends.filter(|&at| !source[at..].starts_with("\r\n"));
    std::iter::once(first).chain(ends.map(|at| at + 1)).collect()
}
