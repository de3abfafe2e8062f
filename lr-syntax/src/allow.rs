//! Hands an `#[allow]` down to the items that stand under it.

use crate::ast::{Attributes, File};

/// How many items of each kind a file had at some point.
#[derive(Clone, Copy)]
pub struct Mark {
    tokens: usize,
    fragments: usize,
    contextual: usize,
    levels: usize,
    rules: usize,
    extensions: usize,
}

impl Mark {
    pub fn new(file: &File) -> Self {
        Self {
            tokens: file.tokens.len(),
            fragments: file.fragments.len(),
            contextual: file.contextual.len(),
            levels: file.levels.len(),
            rules: file.rules.len(),
            extensions: file.extensions.len(),
        }
    }

    /// Allows what `outer` allows in each item that `file` has gained since.
    pub fn allow_since(self, file: &mut File, outer: &Attributes) {
        let tokens = file.tokens[self.tokens..].iter_mut().map(|it| &mut it.attributes);
        let fragments = file.fragments[self.fragments..].iter_mut().map(|it| &mut it.attributes);
        let rules =
            file.rules[self.rules..].iter_mut().chain(&mut file.extensions[self.extensions..]);
        for inner in tokens.chain(fragments).chain(rules.map(|it| &mut it.attributes)) {
            inherit(inner, outer);
        }
        let levels = file.levels[self.levels..].iter_mut().map(|it| &mut it.allow_unused);
        let contextual =
            file.contextual[self.contextual..].iter_mut().map(|it| &mut it.allow_unused);
        for inner in levels.chain(contextual) {
            *inner |= outer.allow_unused;
        }
    }
}

pub fn inherit(inner: &mut Attributes, outer: &Attributes) {
    inner.lints.extend(outer.lints.clone());
    inner.allow_unused |= outer.allow_unused;
    inner.allow_ambiguous |= outer.allow_ambiguous;
}
