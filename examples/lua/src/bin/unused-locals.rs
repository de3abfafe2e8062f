//! Lists the local variables that nothing reads, in files with syntax errors too.
//!
//! It passes over names that start with `_`, and `<close>` variables.

use lr_lsp::{Definition, Kind};
use lr_runtime::{Document, Node};
use lua::Lua;
use lua::ast::{Assignment, Attrib, Funcname};
use std::io::Write;
use std::process::ExitCode;

/// Whether `name` is only given a value, as in `name = 1` and `function name() end`.
fn is_written(name: Node<'_, '_>) -> bool {
    let Some(parent) = name.parent() else { return false };
    match Funcname::cast(parent) {
        Some(function) => function.method().is_none() && function.path().count() == 1,
        None => parent.parent().and_then(Assignment::cast).is_some(),
    }
}

/// The `close` of `name <close>`.
fn following_attribute<'input>(name: Node<'_, 'input>) -> Option<&'input str> {
    let mut later = std::iter::successors(name.next_sibling(), Node::next_sibling);
    let next = later.find(|it| it.kind() != lr_runtime::NodeKind::Skipped)?;
    Some(Attrib::cast(next)?.name().text())
}

/// The offsets and names of the locals that are never read, in the order of the text.
fn unused_locals(document: &Document<Lua>) -> Vec<(usize, &str)> {
    let root = document.root();
    let unused = |local: &Definition| {
        let name = root.leaf_at(local.span()?.start)?;
        let is_exempt = local.kind() == Kind::Label
            || name.text().starts_with('_')
            || following_attribute(name) == Some("close");
        let is_read =
            local.references().iter().any(|it| !root.leaf_at(it.start).is_some_and(is_written));
        (!is_exempt && !is_read).then(|| (name.span().start, name.text()))
    };
    let mut all: Vec<_> =
        lua::language().resolve(document).definitions().iter().filter_map(unused).collect();
    all.sort_unstable();
    all
}

/// Writes the findings for the file at `path`, and says whether its syntax is right.
fn report(path: &std::path::Path) -> std::io::Result<bool> {
    let bytes = std::fs::read(path)?;
    let (text, path) = (String::from_utf8_lossy(&bytes), path.display());
    let document = Lua::file().open(&*text);
    document.errors().iter().for_each(|error| eprintln!("{path}:{error}"));
    let (mut line, mut counted) = (1, 0);
    for (offset, name) in unused_locals(&document) {
        let passed = &text[counted..offset];
        line += passed.matches(['\n', '\r']).count() - passed.matches("\r\n").count();
        counted = offset;
        writeln!(std::io::stdout(), "{path}:{line}: `{name}` is never read")?;
    }
    Ok(document.errors().is_empty())
}

fn main() -> ExitCode {
    let paths = Vec::from_iter(std::env::args_os().skip(1).map(std::path::PathBuf::from));
    if paths.is_empty() {
        eprintln!("usage: unused-locals FILE...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths {
        let result = report(&path).inspect_err(|error| eprintln!("{}: {error}", path.display()));
        if !result.unwrap_or(false) {
            status = ExitCode::FAILURE;
        }
    }
    status
}
