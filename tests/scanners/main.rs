//! The user's code in the lexer, and trees from other lexers. The recipes in docs/scanners.md test
//! whole languages.

mod answers;
#[path = "../support/cap.rs"]
mod cap;
mod faults;
mod observers;
mod patterns;
mod properties;
mod skips;
mod stream_trees;

use lr_runtime::Tree;

/// The text of `tree`'s leaves, with a bar between them.
fn leaves(tree: &Tree<'_>) -> String {
    tree.leaves().map(|leaf| leaf.text()).collect::<Vec<_>>().join("|")
}

/// The input, as `tree`'s leaves give it back.
fn text(tree: &Tree<'_>) -> String {
    tree.leaves().map(|leaf| leaf.text()).collect()
}
