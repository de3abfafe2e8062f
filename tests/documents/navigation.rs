//! The ways from one node to another, against what the order and the depths of all nodes imply.

use crate::languages::{PLAIN, Plain};
use crate::properties::sample;
use lr_runtime::{Node, NodeKind};
use std::collections::{HashMap, HashSet};

pub fn check(root: Node<'_, '_>) {
    let nodes: Vec<Node<'_, '_>> = root.descendants().collect();
    let (mut path, mut children) = (Vec::<Node<'_, '_>>::new(), HashMap::<_, Vec<_>>::new());
    for &node in &nodes {
        path.truncate(node.depth());
        assert!(node.ancestors().eq(path.iter().rev().copied()), "{node:?}");
        path.last().into_iter().for_each(|&parent| children.entry(parent).or_default().push(node));
        path.push(node);
    }
    assert_eq!((root.next_sibling(), root.previous_sibling()), (None, None));
    for &node in &nodes {
        let own = children.remove(&node).unwrap_or_default();
        assert_eq!(node.children().collect::<Vec<_>>(), own);
        for (index, child) in own.iter().enumerate() {
            assert_eq!(child.previous_sibling(), index.checked_sub(1).map(|it| own[it]));
        }
        if !matches!(node.kind(), NodeKind::Rule(_)) {
            node.span().for_each(|offset| assert_eq!(root.leaf_at(offset), Some(node)));
        } else {
            assert_eq!(own.iter().map(Node::text).collect::<String>(), node.text());
        }
        assert_eq!(node.leaf_at(node.span().end), None);
    }
}

#[test]
fn in_a_tree_and_in_a_document() {
    let text = sample(&mut fastrand::Rng::with_seed(1), PLAIN, 300);
    check(Plain::file().tree(&text).unwrap().root());
    check(Plain::file().open(text).root());
    ["", "a b;", "a = b c;"].into_iter().for_each(|it| check(Plain::file().open(it).root()));
}

#[test]
fn nodes_are_equal_by_identity() {
    let [one, other] = [(); 2].map(|()| Plain::file().tree("a = a;").unwrap());
    assert_eq!(one, other);
    assert_ne!(one.root(), other.root());
    assert_eq!(
        one.nodes().chain(one.root().descendants()).collect::<HashSet<_>>().len(),
        one.nodes().len()
    );
}

#[test]
fn in_a_chain_that_runs_through_many_pieces() {
    let mut document = Plain::file().open(format!("a = b{};", " + (c)".repeat(300)));
    check(document.root());
    document.edit(605..1_205, " * d").unwrap();
    check(document.root());
}
