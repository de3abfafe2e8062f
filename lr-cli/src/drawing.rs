//! Graphs in DOT, and parse trees as text.

use lr_core::grammar::{Grammar, Role, Symbol};
use lr_core::text::printable;
use std::io::{self, Write};

/// A tree is indented no further than this, so that the text stays in proportion to it.
pub const DEEPEST: usize = 40;

/// `lines` as a DOT string, each ended by `end`: `\l` sets it flush left.
pub fn dot_label(lines: impl IntoIterator<Item = impl AsRef<str>>, end: &str) -> String {
    let escape = |line: &str| {
        printable(line).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;") + end
    };
    format!("\"{}\"", lines.into_iter().map(|line| escape(line.as_ref())).collect::<String>())
}

/// A node of a parse tree.
pub struct Node {
    pub symbol: Symbol,
    /// A token's text.
    pub text: Option<String>,
    pub children: Vec<usize>,
}

/// A node's line in the drawing of a tree.
pub struct Row<'a> {
    pub depth: usize,
    /// Whether the node is its parent's last.
    pub is_last: bool,
    pub node: &'a Node,
}

/// The nodes under `root` that a reader knows. Lists and suffixes leave no node, as in the runtime's
/// trees.
pub fn preorder<'a>(grammar: &Grammar, nodes: &'a [Node], root: usize) -> Vec<Row<'a>> {
    let (mut rows, mut pending) = (Vec::new(), vec![(0, root)]);
    while let Some((depth, index)) = pending.pop() {
        let node = &nodes[index];
        let is_shown = node.symbol.nonterminal().is_none_or(|id| grammar[id].role == Role::Rule);
        rows.extend(is_shown.then_some(Row { depth, is_last: true, node }));
        pending.extend(
            node.children.iter().rev().map(|&child| (depth + usize::from(is_shown), child)),
        );
    }
    let mut has_later: Vec<bool> = Vec::new();
    for Row { depth, is_last, .. } in rows.iter_mut().rev() {
        has_later.resize(*depth + 1, false);
        *is_last = !std::mem::replace(&mut has_later[*depth], true);
    }
    rows
}

/// Draws the rows that [`preorder`] gives.
pub fn tree(grammar: &Grammar, rows: &[Row<'_>], out: &mut impl Write) -> io::Result<()> {
    let mut lasts: Vec<bool> = Vec::new();
    for &Row { depth, is_last, node } in rows {
        lasts.truncate(depth.saturating_sub(1));
        let indent: String =
            lasts.iter().take(DEEPEST).map(|&last| if last { "   " } else { "│  " }).collect();
        let fork = if depth == 0 {
            ""
        } else if is_last {
            "└─ "
        } else {
            "├─ "
        };
        let (name, deep) = (
            grammar.name(node.symbol),
            if depth > DEEPEST { format!("[{depth}] ") } else { String::new() },
        );
        let text = node.text.as_deref().filter(|text| name.trim_matches(['"', '\'']) != *text);
        writeln!(
            out,
            "{indent}{fork}{deep}{}{}",
            printable(name),
            text.map(|text| format!(" {text:?}")).unwrap_or_default()
        )?;
        lasts.extend((depth > 0).then_some(is_last));
    }
    Ok(())
}
