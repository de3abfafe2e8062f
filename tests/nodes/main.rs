//! Typed nodes.

mod accessors;
mod properties;
pub mod settings;

use lr_runtime::Node;

fn texts<'tree, 'input: 'tree>(
    nodes: impl Iterator<Item = Node<'tree, 'input>>,
) -> Vec<&'input str> {
    nodes.map(|node| node.text()).collect()
}
