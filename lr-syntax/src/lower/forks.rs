//! Lets the `#[fork]` of an alternative reach the lists in it.
//!
//! Options and groups are written out in the alternative's own productions. But a list such as
//! `(x? ",")*` is a rule of its own, on which its author has no place to put an attribute.

use super::{Alternative, Node, Target};
use crate::resolve::{RuleId, Scope, TokenId};
use lr_core::collections::SortedMap;
use lr_core::grammar::Fork;

/// Gives each list the forks of all alternatives that it stands in, also by way of other lists.
pub(super) fn spread_to_lists(scope: &Scope, rules: &mut SortedMap<RuleId, Vec<Alternative>>) {
    let mut pending = Vec::new();
    for alternative in rules.values().flatten() {
        find_lists(scope, &alternative.node, None, &mut pending);
    }
    while let Some((list, request)) = pending.pop() {
        let Some(alternatives) = rules.get_mut(&list) else { continue };
        for alternative in alternatives {
            if let Node::Sequence { fork, .. } = &mut alternative.node
                && !fork.as_ref().is_some_and(|it| it.covers(&request))
            {
                *fork = match fork.take() {
                    Some(own) => Some(request.clone().union(own)),
                    None => Some(request.clone()),
                };
                find_lists(scope, &alternative.node, None, &mut pending);
            }
        }
    }
}

/// Adds to `found` each list in `node` that some `#[fork]` covers, with that fork. `outer` is the
/// fork of the sequences around `node`.
fn find_lists(
    scope: &Scope,
    node: &Node,
    outer: Option<&Fork<TokenId>>,
    found: &mut Vec<(RuleId, Fork<TokenId>)>,
) {
    match node {
        &Node::Symbol { target: Target::Rule(id), .. } if scope.rules[id].declaration.is_none() => {
            if let Some(fork) = outer {
                found.push((id, fork.clone()));
            }
        }
        Node::Symbol { .. } => {}
        Node::Sequence { items, fork, .. } => {
            let both = match (outer.cloned(), fork.clone()) {
                (Some(outer), Some(own)) => Some(outer.union(own)),
                (outer, own) => outer.or(own),
            };
            for item in items {
                find_lists(scope, item, both.as_ref(), found);
            }
        }
        Node::Choice { options, .. } => {
            for option in options {
                find_lists(scope, option, outer, found);
            }
        }
    }
}
