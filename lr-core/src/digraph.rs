//! Strongly connected components, and sets closed over a relation.

use crate::bit_set::BitSet;
use crate::collections::CollectVec;

/// For each node, the nodes that it has an edge to.
pub type Relation = Vec<Vec<usize>>;

/// Tarjan's strongly connected components. Each comes after all those that it reaches.
///
/// The stack is explicit because the user's grammar decides the depth.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low = vec![UNSEEN; edges.len()];
    let (mut open, mut calls, mut found) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..edges.len() {
        if low[root] == UNSEEN {
            calls.push((root, 0, open.len() + 1));
        }
        while let Some((node, mut edge, depth)) = calls.pop() {
            let (targets, low) = (edges[node].as_slice(), low.as_mut_slice());
            if low[node] == UNSEEN {
                open.push(node);
                low[node] = depth;
            }
            while edge < targets.len() && low[targets[edge]] != UNSEEN {
                if low[targets[edge]] < low[node] {
                    low[node] = low[targets[edge]];
                }
                edge += 1;
            }
            if edge < targets.len() {
                calls.push((node, edge, depth));
                calls.push((targets[edge], 0, open.len() + 1));
            } else if low[node] == depth {
                let component = open.split_off(depth - 1);
                for &member in component.iter() {
                    low[member] = DONE;
                }
                found.push(component);
            }
        }
    }
    found
}

/// The components that contain a cycle.
pub fn cycles(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut found = components(edges);
    found.retain(|members| members.len() > 1 || edges[members[0]].contains(&members[0]));
    found
}

/// The nodes that `roots` reach, themselves included.
pub fn reachable(edges: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> BitSet {
    let mut pending: Vec<usize> = roots.into_iter().collect_vec();
    let mut seen = BitSet::default();
    while let Some(node) = pending.pop() {
        if seen.insert(node) {
            pending.extend(&edges[node]);
        }
    }
    seen
}

/// Closes `sets` over `edges`: "Digraph" in DeRemer and Pennello (1982).
///
/// On return, `sets[x]` contains `sets[y]` whenever `x` reaches `y`.
pub fn close_over(edges: &[Vec<usize>], sets: &mut [BitSet]) {
    for component in components(edges) {
        let mut union = std::mem::take(&mut sets[component[0]]);
        for &member in &component {
            union.union_with(&sets[member]);
            for &target in &edges[member] {
                union.union_with(&sets[target]);
            }
        }
        for &member in &component[1..] {
            sets[member].clone_from(&union);
        }
        sets[component[0]] = union;
    }
}
