//! Hands an `#[allow]` down to the items that stand under it.
//!
//! ```text
//! #[allow(unused)] mode string { token A = "a"; token B = "b"; }
//! ```
//!
//! A [`File`] keeps its items in flat lists, with no place for the attributes of a `mode`, an
//! `extern` or a `use`. So `A` and `B` each get the `#[allow]` as if it were their own.

use crate::ast::{Attributes, File};

/// How many items of each kind a file had before some construct was parsed.
#[derive(Clone, Copy)]
pub struct ItemCounts {
    tokens: usize,
    fragments: usize,
    contextual: usize,
    levels: usize,
    rules: usize,
    extensions: usize,
}

impl ItemCounts {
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

    /// Allows what `outer` allows in each item that `file` has gained since it was counted.
    pub fn allow_since(self, file: &mut File, outer: &Attributes) {
        for token in &mut file.tokens[self.tokens..] {
            inherit(&mut token.attributes, outer);
        }
        for fragment in &mut file.fragments[self.fragments..] {
            inherit(&mut fragment.attributes, outer);
        }
        for rule in &mut file.rules[self.rules..] {
            inherit(&mut rule.attributes, outer);
        }
        for extension in &mut file.extensions[self.extensions..] {
            inherit(&mut extension.attributes, outer);
        }
        for level in &mut file.levels[self.levels..] {
            level.allow_unused |= outer.allow_unused;
        }
        for contextual in &mut file.contextual[self.contextual..] {
            contextual.allow_unused |= outer.allow_unused;
        }
    }
}

/// Allows in `inner` all that `outer` allows.
pub fn inherit(inner: &mut Attributes, outer: &Attributes) {
    inner.lints.extend(outer.lints.clone());
    inner.allow_unused |= outer.allow_unused;
    inner.allow_ambiguous |= outer.allow_ambiguous;
}
