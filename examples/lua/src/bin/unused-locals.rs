//! Lists the local variables that nothing reads, in files with syntax errors too.
//!
//! It passes over names that start with `_`, and `<close>` variables.

use lr_runtime::Node;
use lua::Lua;
use lua::ast::{Attrib, Block, Exp, Funcbody, Stat, Var, Variable};
use std::collections::HashMap;
use std::io::Write;
use std::process::ExitCode;

/// A step of the walk. The stack is explicit because the input decides the depth.
enum Step<'tree, 'input> {
    Visit(Node<'tree, 'input>),
    Read(&'input str),
    /// A name, and its offset unless it need not be read.
    Declare(&'input str, Option<usize>),
    Open,
    Close,
}

/// What `node` does with names, in the order in which Lua resolves them.
fn steps<'tree, 'input>(node: Node<'tree, 'input>) -> Vec<Step<'tree, 'input>> {
    use Step::{Close, Declare, Open, Read, Visit};
    let declare = |name: Node<'tree, 'input>| {
        let is_exempt = name.text().is_empty()
            || name.text().starts_with('_')
            || following_attribute(name) == Some("close");
        Declare(name.text(), (!is_exempt).then_some(name.span().start))
    };
    let mut steps = Vec::new();
    match Stat::cast(node) {
        Some(Stat::Local(it)) => {
            steps.extend(it.values().map(|values| Visit(values.node())));
            steps.extend(it.names().map(declare));
        }
        Some(Stat::LocalFunction(it)) => {
            steps.extend([declare(it.name()), Visit(it.body().node())])
        }
        Some(Stat::Function(it)) => {
            let (path, method) = (it.name().path(), it.name().method());
            let is_member = method.is_some() || path.clone().count() > 1;
            steps.extend(path.take(usize::from(is_member)).map(|table| Read(table.text())));
            steps.push(Open);
            steps.extend(method.map(|_| Declare("self", None)));
            steps.extend([Visit(it.body().node()), Close]);
        }
        Some(Stat::Assignment(it)) => {
            let members = it.targets().filter(|target| !matches!(target, Var::Variable(_)));
            steps.extend(members.map(Var::node).chain([it.values().node()]).map(Visit));
        }
        Some(Stat::NumericFor(it)) => {
            steps.extend(
                [it.start(), it.limit()].into_iter().chain(it.step()).map(Exp::node).map(Visit),
            );
            steps.extend([Open, declare(it.name()), Visit(it.body().node()), Close]);
        }
        Some(Stat::GenericFor(it)) => {
            steps.extend([Visit(it.values().node()), Open]);
            steps.extend(it.names().map(declare).chain([Visit(it.body().node()), Close]));
        }
        // The condition sees the locals of the body.
        Some(Stat::Repeat(it)) => {
            let inside = it.body().node().children().chain([it.condition().node()]);
            steps.extend([Open].into_iter().chain(inside.map(Visit)).chain([Close]));
        }
        _ if let Some(variable) = Variable::cast(node) => steps.push(Read(variable.name().text())),
        _ if let Some(function) = Funcbody::cast(node) => {
            steps.push(Open);
            steps.extend(function.parameters().into_iter().flat_map(|it| it.names()).map(declare));
            steps.extend([Visit(function.body().node()), Close]);
        }
        _ if Block::cast(node).is_some() => {
            steps.extend([Open].into_iter().chain(node.children().map(Visit)).chain([Close]));
        }
        _ => steps.extend(node.children().map(Visit)),
    }
    steps
}

/// The `close` of `name <close>`.
fn following_attribute<'input>(name: Node<'_, 'input>) -> Option<&'input str> {
    let mut later = std::iter::successors(name.next_sibling(), Node::next_sibling);
    let next = later.find(|it| it.kind() != lr_runtime::NodeKind::Skipped)?;
    Some(Attrib::cast(next)?.name().text())
}

/// The offsets and names of the locals that are never read, in the order of the text.
fn unused_locals<'input>(root: Node<'_, 'input>) -> Vec<(usize, &'input str)> {
    // By name: the declarations in scope, innermost last, with the offsets of the unread ones.
    let mut visible = HashMap::<&str, Vec<Option<usize>>>::new();
    let (mut scopes, mut unused) = (Vec::<Vec<&str>>::new(), Vec::new());
    let mut pending = vec![Step::Visit(root)];
    while let Some(step) = pending.pop() {
        match step {
            Step::Visit(node) => pending.extend(steps(node).into_iter().rev()),
            Step::Read(name) => _ = visible.get_mut(name).and_then(|it| it.last_mut()?.take()),
            Step::Declare(name, offset) => {
                visible.entry(name).or_default().push(offset);
                scopes.last_mut().expect("a file is a block").push(name);
            }
            Step::Open => scopes.push(Vec::new()),
            Step::Close => {
                let names = scopes.pop().into_iter().flatten();
                unused
                    .extend(names.filter_map(|name| Some((visible.get_mut(name)?.pop()??, name))));
            }
        }
    }
    unused.sort_unstable();
    unused
}

/// Writes the findings for the file at `path`, and says whether its syntax is right.
fn report(path: &std::path::Path) -> std::io::Result<bool> {
    let bytes = std::fs::read(path)?;
    let (text, path) = (String::from_utf8_lossy(&bytes), path.display());
    let recovered = Lua::file().recover_tree(&text);
    recovered.errors.iter().for_each(|error| eprintln!("{path}:{error}"));
    let (mut line, mut counted) = (1, 0);
    for (offset, name) in recovered.value.iter().flat_map(|tree| unused_locals(tree.root())) {
        let passed = &text[counted..offset];
        line += passed.matches(['\n', '\r']).count() - passed.matches("\r\n").count();
        counted = offset;
        writeln!(std::io::stdout(), "{path}:{line}: `{name}` is never read")?;
    }
    Ok(recovered.errors.is_empty())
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
