//! Collects what a language says of its names, in one walk over the tree.
//!
//! A scope is kept only during the walk. What remains of it is, in each of its definitions, its depth
//! and the range of the text in which that definition is visible.

use crate::kind::Kind;
use lr_runtime::{Node, NodeKind};
use std::ops::Range;

/// A name that the text defines.
#[derive(Clone, Debug)]
pub struct Definition {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    pub(crate) span: Option<Range<usize>>,
    /// The span of the node that was being visited.
    pub(crate) node: Range<usize>,
    pub(crate) visible: Range<usize>,
    /// How many scopes it is in.
    pub(crate) depth: usize,
    /// Whether its node opened the scope that it is in, as a function does for its parameters.
    pub(crate) is_local_to_node: bool,
    /// Whether it is visible in all of its scope.
    pub(crate) is_hoisted: bool,
    pub(crate) references: Vec<Range<usize>>,
}

impl Definition {
    /// The name, as it is written here.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it names.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The place of the name. A [predefined](Names::predefine) one has none.
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }

    /// The places that refer to it, in the order of the text.
    pub fn references(&self) -> &[Range<usize>] {
        &self.references
    }
}

/// A use of a name.
#[derive(Clone, Debug)]
pub struct Reference {
    pub span: Range<usize>,
    /// There are none for a name that recovery passed over, which may be of any kind.
    pub kinds: Option<Vec<Kind>>,
    /// How many scopes it is in.
    pub depth: usize,
}

impl Reference {
    pub fn takes(&self, kind: Kind) -> bool {
        self.kinds.as_ref().is_none_or(|it| it.contains(&kind))
    }
}

/// Takes the scopes, definitions and references of a document; see [`Language::names`].
///
/// A `name` is usually a token. One that recovery supplied has no text, and is passed over.
///
/// [`Language::names`]: crate::Language::names
pub struct Names<'tree> {
    root: Node<'tree, 'tree>,
    pub(crate) definitions: Vec<Definition>,
    pub(crate) references: Vec<Reference>,
    /// The open scopes, the innermost last.
    scopes: Vec<Range<usize>>,
    visited: Range<usize>,
    /// How many scopes were open when the walk came to the visited node.
    outer_scopes: usize,
}

/// The scope that is always open.
const FILE: Range<usize> = 0..usize::MAX;

impl<'tree> Names<'tree> {
    pub(crate) fn collect(
        root: Node<'tree, 'tree>,
        describe: impl Fn(Node<'_, '_>, &mut Self),
    ) -> Self {
        let mut names = Self {
            root,
            definitions: Vec::new(),
            references: Vec::new(),
            scopes: Vec::new(),
            visited: 0..0,
            outer_scopes: 0,
        };
        for node in root.descendants().filter(|it| matches!(it.kind(), NodeKind::Rule(_))) {
            names.visited = node.span();
            while names.scopes.pop_if(|scope| scope.end <= node.span().start).is_some() {}
            names.outer_scopes = names.scopes.len();
            describe(node, &mut names);
        }
        names
    }

    /// Opens a scope, which ends with `node`.
    pub fn scope(&mut self, node: Node<'_, '_>) {
        // Recovery may have passed over a half-typed line, which puts it beside the node.
        let is_gap = |it: &Node<'_, '_>| matches!(it.kind(), NodeKind::Skipped | NodeKind::Error);
        let mut end = node.span().end;
        while let Some(gap) = self.root.leaf_at(end).filter(is_gap) {
            end = gap.span().end;
        }
        self.scopes.push(self.visited.start.min(node.span().start)..end.min(self.innermost().end));
    }

    /// Defines `name` in the innermost open scope, visible in all of it.
    ///
    /// If that scope defines it twice like this, with one kind, both are places of the same thing.
    pub fn define(&mut self, kind: Kind, name: Node<'_, '_>) {
        self.add(kind, name.text(), Some(name.span()), None);
    }

    /// Defines `name` in the innermost open scope, visible only after the node `after`.
    pub fn define_after(&mut self, kind: Kind, name: Node<'_, '_>, after: Node<'_, '_>) {
        self.add(kind, name.text(), Some(name.span()), Some(after.span().end));
    }

    /// Defines a name that the text does not spell out, such as `self` or a built-in function, in all
    /// of the innermost open scope.
    pub fn predefine(&mut self, kind: Kind, name: &str) {
        self.add(kind, name, None, None);
    }

    /// Makes `name` refer to the nearest visible definition that has one of the `kinds`.
    pub fn refer(&mut self, kinds: &[Kind], name: Node<'_, '_>) {
        if !name.span().is_empty() {
            let kinds = Some(kinds.to_vec());
            self.references.push(Reference { span: name.span(), kinds, depth: self.scopes.len() });
        }
    }

    fn innermost(&self) -> Range<usize> {
        self.scopes.last().cloned().unwrap_or(FILE)
    }

    fn add(&mut self, kind: Kind, name: &str, span: Option<Range<usize>>, after: Option<usize>) {
        if name.is_empty() {
            return;
        }
        let scope = self.innermost();
        self.definitions.push(Definition {
            name: name.into(),
            kind,
            span,
            node: self.visited.clone(),
            visible: after.unwrap_or(scope.start).max(scope.start)..scope.end,
            depth: self.scopes.len(),
            is_local_to_node: self.scopes.len() > self.outer_scopes,
            is_hoisted: after.is_none(),
            references: Vec::new(),
        });
    }
}
