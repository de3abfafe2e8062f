//! Prints a tree from its nodes in preorder, as indented text or as nested JSON, without recursion.

use crate::ast::Span;
use serde_json::json;
use std::io::{self, Write};

/// Text is indented no further than this, so that it stays in proportion to the tree.
const DEEPEST_INDENT: usize = 40;

pub struct Row<'a> {
    pub depth: usize,
    pub kind: &'a str,
    pub span: Span,
    pub text: Option<&'a str>,
}

pub fn print<'a>(
    rows: impl Iterator<Item = Row<'a>>,
    json: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut open = 0;
    for Row { depth, kind, span, text } in rows {
        if json {
            write!(out, "{}{}", "]}".repeat(open - depth), if open > depth { "," } else { "" })?;
            write!(out, r#"{{"kind":{},"span":[{},{}],"#, json!(kind), span.start, span.end)?;
            text.map(|text| write!(out, r#""text":{},"#, json!(text))).transpose()?;
            write!(out, r#""children":["#)?;
            open = depth + 1;
        } else {
            write!(out, "{:1$}", "", 2 * depth.min(DEEPEST_INDENT))?;
            (depth > DEEPEST_INDENT).then(|| write!(out, "[{depth}] ")).transpose()?;
            write!(out, "{kind} {span:?}")?;
            text.map(|text| write!(out, " {text:?}")).transpose()?;
            writeln!(out)?;
        }
    }
    if json { writeln!(out, "{}", "]}".repeat(open)) } else { Ok(()) }
}
