//! The kinds of mistake, how one is made, and what counts as its right repair.

use lr_runtime::{Node, NodeKind, Tree};
use std::collections::HashSet;
use std::fmt;
use std::ops::Range;
use workloads::Rng;

#[derive(Clone, Copy)]
pub enum Kind {
    /// A token is mistyped or left out.
    Slip { meant: &'static str, typed: &'static str },
    /// A half-typed line stands before a statement.
    Draft(&'static str),
}

pub const fn slip(meant: &'static str, typed: &'static str) -> Kind {
    Kind::Slip { meant, typed }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Kind::Slip { meant, typed: "" } => write!(f, "no `{meant}`"),
            Kind::Slip { meant, typed } => write!(f, "`{typed}` for `{meant}`"),
            Kind::Draft(line) => write!(f, "the line `{line}`"),
        }
    }
}

/// A valid file.
pub struct Original<'a> {
    pub text: &'a str,
    pub tree: Tree<'a>,
}

pub struct Mistake<'a> {
    kind: Kind,
    original: &'a Original<'a>,
    /// What was replaced in the original.
    place: Range<usize>,
    /// The file with the mistake in it.
    pub text: String,
}

impl<'a> Mistake<'a> {
    /// Makes a mistake at a random place, if the file has a place for that kind.
    pub fn make(kind: Kind, original: &'a Original<'a>, rng: &mut Rng) -> Option<Self> {
        let Original { text, tree } = original;
        let line_before = |at: usize| &text[text[..at].rfind('\n').map_or(0, |end| end + 1)..at];
        let places: Vec<Range<usize>> = match kind {
            Kind::Slip { meant, .. } => tree
                .leaves()
                .filter(|leaf| matches!(leaf.kind(), NodeKind::Token(_)) && leaf.text() == meant)
                .map(|leaf| leaf.span())
                .collect(),
            Kind::Draft(_) => statements(tree)
                .map(|node| node.span().start)
                .filter(|&at| line_before(at).trim().is_empty())
                .map(|at| at..at)
                .collect(),
        };
        let place = (!places.is_empty()).then(|| places[rng.below(places.len())].clone())?;
        let typed = match kind {
            Kind::Slip { typed, .. } => typed.to_owned(),
            Kind::Draft(line) => format!("{line}\n{}", line_before(place.start)),
        };
        let text = [&text[..place.start], &typed, &text[place.end..]].concat();
        Some(Mistake { kind, original, place, text })
    }

    pub fn is_mended_in(&self, repaired: &Tree<'_>) -> bool {
        match self.kind {
            Kind::Slip { .. } => shape(repaired).eq(shape(&self.original.tree)),
            Kind::Draft(_) => self.spares_statements(repaired),
        }
    }

    /// Whether each statement that lies wholly before or after a draft has its old text and depth.
    fn spares_statements(&self, repaired: &Tree<'_>) -> bool {
        let found: HashSet<_> = statements(repaired).map(|node| (node.span(), node.depth())).collect();
        let added = self.text.len() - self.original.text.len();
        statements(&self.original.tree).all(|node| match node.span() {
            span if span.end <= self.place.start => found.contains(&(span, node.depth())),
            span if span.start >= self.place.end => {
                found.contains(&(span.start + added..span.end + added, node.depth()))
            }
            _ => true,
        })
    }
}

/// The rules and tokens in preorder, with their depths. A token that recovery supplied counts as present.
fn shape(tree: &Tree<'_>) -> impl Iterator<Item = (NodeKind, usize)> {
    tree.nodes().filter_map(|node| match node.kind() {
        NodeKind::Missing(terminal) => Some((NodeKind::Token(terminal), node.depth())),
        NodeKind::Skipped | NodeKind::Error => None,
        kind => Some((kind, node.depth())),
    })
}

fn statements<'tree, 'input>(tree: &'tree Tree<'input>) -> impl Iterator<Item = Node<'tree, 'input>> {
    tree.nodes().filter(|node| node.kind() == NodeKind::Rule("stat"))
}
