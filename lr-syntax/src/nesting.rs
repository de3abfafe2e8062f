//! Keeps `syn`, and all else that recurses on a type, from overflowing the stack.
//!
//! Brackets are not all that nests: `&&&T` and `fn() -> fn() -> T` do too. So the depth is
//! estimated from the tokens, without recursion, before anything parses them.

use crate::limits;
use lr_core::collections::CollectVec;
use proc_macro2::TokenTree;

/// Whether `tokens` may nest more deeply than [`limits::TYPE_NESTING`].
pub fn is_too_deep(tokens: &[TokenTree]) -> bool {
    nesting(tokens) > limits::TYPE_NESTING
}

/// A bound on how deeply `syn` recurses on `tokens`, or else a number past the limit.
fn nesting(tokens: &[TokenTree]) -> usize {
    let mut pending = vec![(tokens.to_vec(), 0)];
    let mut deepest = 0;
    while deepest <= limits::TYPE_NESTING
        && let Some((tokens, base)) = pending.pop()
    {
        let mut depth = base;
        // The depths just inside the angle brackets that are open. A comma returns to the last.
        let mut open_angles = Vec::new();
        let mut follows_minus = false;
        for token in tokens {
            match &token {
                TokenTree::Group(group) => {
                    pending.push((group.stream().into_iter().collect_vec(), depth + 1));
                }
                TokenTree::Punct(mark) => match mark.as_char() {
                    '<' => {
                        depth += 1;
                        open_angles.push(depth);
                    }
                    '>' if !follows_minus => {
                        open_angles.pop();
                    }
                    ',' => depth = open_angles.last().copied().unwrap_or(base),
                    '&' | '*' | '-' | '!' | '=' | '|' => depth += 1,
                    _ => {}
                },
                _ => {}
            }
            follows_minus = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '-');
            deepest = deepest.max(depth);
        }
        deepest = deepest.max(base);
    }
    deepest
}
