//! The commands that show a program and do not run it. Each prints what it can before it fails.

use super::failure::Failure;
use super::preorder::{self, Row};
use crate::ast::{
    ExpressionId, ExpressionKind, Name, Operator, Span, StatementId, StatementKind, Tree,
};
use crate::diagnostic::{Finding, MAX_DEPTH};
use crate::grammar::Logical;
use crate::location::Locator;
use crate::{Diagnostics, Fault, Location, syntax, words};
use lr_runtime::{Grammar, NodeKind, Terminal};
use serde_json::{Value, json};
use std::io::{self, Write};
use std::prelude::rust_2024::*;
use std::{format, vec};

type Outcome = Result<(), Failure>;

fn kind(terminal: Terminal) -> &'static str {
    if terminal == Logical::NAME { "name" } else { terminal.name().trim_matches('"') }
}

fn placed(Location { span, line, column }: &Location, mut object: Value) -> Value {
    (object["line"], object["column"], object["span"]) =
        (json!(line), json!(column), json!([span.start, span.end]));
    object
}

/// Prints `items` as lines of text, or as a JSON array with one to a line.
fn list<T>(
    items: impl Iterator<Item = T>,
    json: bool,
    out: &mut impl Write,
    line: impl Fn(&T) -> String,
    object: impl Fn(&T) -> Value,
) -> io::Result<()> {
    let mut items = items.enumerate();
    if !json {
        return items.try_for_each(|(_, item)| writeln!(out, "{}", line(&item)));
    }
    write!(out, "[")?;
    items.try_for_each(|(index, item)| {
        write!(out, "{}\n{}", if index == 0 { "" } else { "," }, object(&item))
    })?;
    writeln!(out, "\n]")
}

pub fn check(text: &str, json: bool, out: &mut impl Write) -> Outcome {
    let faults = crate::compile(text).err();
    if json {
        let object = |it: &&crate::Diagnostic| {
            placed(&it.location, json!({"message": it.fault.to_string()}))
        };
        list(faults.iter().flatten(), json, out, |_| String::new(), object)?;
    }
    faults.map_or(Ok(()), |faults| Err(faults.into()))
}

pub fn tokens(text: &str, json: bool, out: &mut impl Write) -> Outcome {
    let (mut locator, mut faults) = (Locator::new(text), Vec::new());
    let lexemes = Logical::tokens(text).filter_map(|token| {
        let lexeme = token.map_err(|error| faults.push(syntax::finding(text, &error))).ok()?;
        if lexeme.terminal() == Logical::NAME
            && let Err(fault) = words::check(lexeme.text())
        {
            let fault = Fault::Word { word: words::excerpt(lexeme.text()), fault };
            faults.push(Finding { span: lexeme.span(), fault });
            return None;
        }
        Some((locator.locate(lexeme.span()), kind(lexeme.terminal()), lexeme.text()))
    });
    let object =
        |(at, kind, text): &(Location, &str, &str)| placed(at, json!({"kind": kind, "text": text}));
    list(
        lexemes,
        json,
        out,
        |(at, kind, text)| format!("{:<8} {kind:<8} {text}", at.to_string()),
        object,
    )?;
    Ok(Diagnostics::check(text, faults)?)
}

pub fn tree(text: &str, json: bool, out: &mut impl Write) -> Outcome {
    let recovered = Logical::program(&mut Tree::default()).max_depth(MAX_DEPTH).recover_tree(text);
    let rows = recovered.value.iter().flat_map(lr_runtime::Tree::nodes).map(|node| {
        let (kind, text) = match node.kind() {
            NodeKind::Rule(name) => (name, None),
            NodeKind::Token(terminal) => (kind(terminal), Some(node.text())),
            NodeKind::Skipped => ("space", Some(node.text())),
            NodeKind::Missing(terminal) => (kind(terminal), Some("")),
            _ => ("error", (node.depth() > 0).then(|| node.text())),
        };
        Row { depth: node.depth(), kind, span: node.span(), text }
    });
    preorder::print(rows, json, out)?;
    Ok(crate::parse(text).map(drop)?)
}

pub fn trace(text: &str, json: bool, out: &mut impl Write) -> Outcome {
    let trace = Logical::program(&mut Tree::default()).max_depth(MAX_DEPTH).trace(text);
    list(trace, json, out, ToString::to_string, |step| {
        let (lookahead, action) = (step.lookahead.map(kind), step.action.to_string());
        json!({"states": step.states, "symbols": step.symbols, "lookahead": lookahead, "action": action})
    })?;
    Ok(crate::parse(text).map(drop)?)
}

/// A part of an abstract tree that gets a row.
enum Part<'a> {
    Program,
    Variables,
    Block(&'static str, &'a [StatementId]),
    Statement(StatementId),
    Expression(ExpressionId),
    Name(&'a Name<'a>),
}

pub fn ast(text: &str, json: bool, out: &mut impl Write) -> Outcome {
    let tree = crate::parse(text)?;
    let mut pending = vec![(0, Part::Program)];
    let rows = core::iter::from_fn(|| {
        let (depth, part) = pending.pop()?;
        let Node { kind, span, children } = describe(&tree, &part, text.len());
        let text = children.is_empty().then(|| &text[span.clone()]);
        pending.extend(children.into_iter().rev().map(|child| (depth + 1, child)));
        Some(Row { depth, kind, span, text })
    });
    Ok(preorder::print(rows, json, out)?)
}

struct Node<'a> {
    kind: &'static str,
    span: Span,
    children: Vec<Part<'a>>,
}

/// The node for `part`. No list in a tree without faults is empty.
fn describe<'a>(tree: &'a Tree<'a>, part: &Part<'a>, length: usize) -> Node<'a> {
    let names = |names: &'a [Name<'a>]| names.iter().map(Part::Name).collect();
    let (kind, span, children) = match *part {
        Part::Program => {
            ("program", 0..length, vec![Part::Variables, Part::Block("body", &tree.body)])
        }
        Part::Variables => {
            let all = &tree.variables;
            ("variables", all[0].span.start..all[all.len() - 1].span.end, names(all))
        }
        Part::Block(kind, ids) => {
            let span = tree[ids[0]].span.start..tree[ids[ids.len() - 1]].span.end;
            (kind, span, ids.iter().copied().map(Part::Statement).collect())
        }
        Part::Name(name) => ("name", name.span.clone(), Vec::new()),
        Part::Statement(id) => {
            let (kind, children) = match &tree[id].kind {
                StatementKind::Assign { target, value } => {
                    ("assign", vec![Part::Name(target), Part::Expression(*value)])
                }
                StatementKind::Read(variables) => ("read", names(variables)),
                StatementKind::Write(variables) => ("write", names(variables)),
                StatementKind::If { condition, then, otherwise } => (
                    "if",
                    vec![
                        Part::Expression(*condition),
                        Part::Block("then", then),
                        Part::Block("else", otherwise),
                    ],
                ),
            };
            (kind, tree[id].span.clone(), children)
        }
        Part::Expression(id) => {
            let (kind, operands) = match tree[id].kind {
                ExpressionKind::Constant(_) => ("constant", vec![]),
                ExpressionKind::Variable(_) => ("name", vec![]),
                ExpressionKind::Not(operand) => ("not", vec![operand]),
                ExpressionKind::Binary(left, Operator::And, right) => ("and", vec![left, right]),
                ExpressionKind::Binary(left, Operator::Or, right) => ("or", vec![left, right]),
                ExpressionKind::Binary(left, Operator::Equ, right) => ("equ", vec![left, right]),
            };
            (kind, tree[id].span.clone(), operands.into_iter().map(Part::Expression).collect())
        }
    };
    Node { kind, span, children }
}
