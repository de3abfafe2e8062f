//! Keeps `syn`, and all else that recurses on a type, from overflowing the stack.

use crate::limits;
use lr_core::collections::CollectVec;
use proc_macro2::TokenTree;

pub fn is_too_deep(tokens: &[TokenTree]) -> bool {
    nesting(tokens) > limits::TYPE_NESTING
}

/// A bound on how deeply `syn` recurses on `tokens`, or else a number past the limit.
fn nesting(tokens: &[TokenTree]) -> usize {
    let (mut pending, mut deepest) = (vec![(tokens.to_vec(), 0)], 0);
    while let Some((tokens, base)) = pending.pop().filter(|_| deepest <= limits::TYPE_NESTING) {
        // The depths just inside the angle brackets that are open. A comma returns to the last.
        let (mut depth, mut open, mut in_arrow) = (base, Vec::new(), false);
        for token in tokens {
            let mark = if let TokenTree::Punct(punct) = &token { punct.as_char() } else { ' ' };
            match (token, mark) {
                (TokenTree::Group(group), _) => {
                    pending.push((group.stream().into_iter().collect_vec(), depth + 1))
                }
                (_, '>') if !in_arrow => _ = open.pop(),
                (_, ',') => depth = open.last().copied().unwrap_or(base),
                (_, '<' | '&' | '*' | '-' | '!' | '=' | '|') => depth += 1,
                _ => {}
            }
            open.extend((mark == '<').then_some(depth));
            (in_arrow, deepest) = (mark == '-', deepest.max(depth));
        }
        deepest = deepest.max(base);
    }
    deepest
}
