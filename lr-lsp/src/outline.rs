//! The definitions of a document, nested as their nodes are.

use crate::names::Definition;
use crate::resolution::Resolution;
use std::cmp::Reverse;
use std::ops::Range;

/// An outline has at most this many levels, as JSON is written and read by recursion. Deeper symbols
/// stand beside those of the last level.
const MOST_LEVELS: usize = 32;

/// A line of the outline.
pub struct Symbol<'a> {
    pub definition: &'a Definition,
    pub name: Range<usize>,
    /// That of the visited node, with the name.
    pub span: Range<usize>,
    /// The index of the symbol that it is in, which comes before it.
    pub parent: Option<usize>,
}

pub fn outline(resolution: &Resolution) -> Vec<Symbol<'_>> {
    let symbols = resolution.definitions.iter().filter_map(|definition| {
        let (name, node) = (definition.span()?, &definition.node);
        let span = node.start.min(name.start)..node.end.max(name.end);
        Some(Symbol { definition, name, span, parent: None })
    });
    let mut symbols: Vec<_> = symbols.collect();
    symbols.sort_by_key(|it| (it.span.start, Reverse(it.span.end), it.definition.depth));
    let mut open: Vec<usize> = Vec::new();
    for index in 0..symbols.len() {
        while open.pop_if(|&mut it| !symbols[it].holds(&symbols[index])).is_some() {}
        symbols[index].parent = open.last().copied();
        if open.len() + 1 < MOST_LEVELS && !symbols[index].definition.is_local_to_node {
            open.push(index);
        }
    }
    symbols
}

impl Symbol<'_> {
    /// Names of one node stand side by side, unless it has opened a scope between them.
    fn holds(&self, later: &Self) -> bool {
        later.span.end <= self.span.end
            && (later.span != self.span || later.definition.depth > self.definition.depth)
    }
}
