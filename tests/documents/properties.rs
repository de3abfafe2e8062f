//! After any edits, a document is what `recover_tree` makes of its text.

use crate::languages::*;
use fastrand::Rng;
use lr_runtime::{Document, Grammar, Node, NodeKind, Recovered, Tree};
use std::convert::Infallible;
use std::ops::Range;

/// Valid text. The last two `phrases` open and close a block.
pub fn sample(rng: &mut Rng, phrases: &[&str], count: usize) -> String {
    let (mut text, mut depth, last) = (String::new(), 0, phrases.len() - 1);
    for _ in 0..count {
        let index = rng.usize(..phrases.len() - usize::from(depth == 0));
        depth = depth + usize::from(index == last - 1) - usize::from(index == last);
        text += phrases[index];
    }
    text + &phrases[last].repeat(depth)
}

pub fn facts(node: Node<'_, '_>) -> (NodeKind, Range<usize>, usize) {
    (node.kind(), node.span(), node.depth())
}

fn leaves(root: Node<'_, '_>, within: Range<usize>) -> Vec<(NodeKind, usize)> {
    let leaves = root.descendants().filter(|it| !matches!(it.kind(), NodeKind::Rule(_)));
    let inside = leaves.filter(|it| within.start <= it.span().start && it.span().end <= within.end);
    inside.map(|it| (it.kind(), it.span().len())).filter(|it| it.1 > 0).collect()
}

fn check<G: Grammar<Input = str, Error = Infallible>>(
    phrases: &[&str],
    open: fn(&str) -> Document<G>,
    fresh: for<'a> fn(&'a str) -> Recovered<G, Tree<'a>>,
) {
    check_edits(phrases, open, fresh, false);
    check_edits(phrases, open, fresh, true);
}

/// Edits that are `gentle` mostly keep the text valid: they double or drop a letter or a blank.
fn check_edits<G: Grammar<Input = str, Error = Infallible>>(
    phrases: &[&str],
    open: fn(&str) -> Document<G>,
    fresh: for<'a> fn(&'a str) -> Recovered<G, Tree<'a>>,
    gentle: bool,
) {
    let seeds = std::env::var("LR_SEEDS").map_or(3, |it| it.parse().unwrap());
    let (mut valid, mut broken) = (0, 0);
    for seed in 0..seeds {
        let mut rng = Rng::with_seed(seed);
        let mut text = sample(&mut rng, phrases, [150, 250, 3][seed as usize % 3]);
        let (mut document, mut undo) = (open(&text), Vec::new());
        assert_eq!(document.errors(), [], "{text}");
        for step in 0..60 {
            let at = text.floor_char_boundary(rng.usize(..=text.len()));
            let until = |length: usize| text.floor_char_boundary(at + length);
            let (line, phrase) = (
                text[..at].rfind('\n').map_or(0, |it| it + 1),
                phrases[rng.usize(..phrases.len())],
            );
            let must_undo = undo.len() > 3 || text.contains("? ; ( ? ;");
            let must_undo = if gentle { !document.errors().is_empty() } else { must_undo };
            let undone = undo.pop_if(|_| must_undo || !gentle && rng.usize(..5) < 2);
            let letter = text[at..]
                .find(|it: char| it.is_ascii_alphanumeric() || it == ' ')
                .map(|it| at + it);
            let is_undone = undone.is_some();
            let (range, new) = undone.unwrap_or_else(|| match rng.usize(..12) {
                1..9 if gentle && let Some(at) = letter => (at..at, text[at..=at].to_owned()),
                9.. if gentle && let Some(at) = letter => (at..at + 1, String::new()),
                0..3 => (line..line, phrase.to_owned()),
                3..6 => (
                    at..until(rng.usize(..3)),
                    String::from_iter(rng.choice(Vec::from_iter(phrase.chars()))),
                ),
                6..9 => (at..until(1 + rng.usize(..4)), String::new()),
                9 => (at..until(rng.usize(..1_500)), phrase.chars().skip(rng.usize(..4)).collect()),
                10 => (0..0, ["\u{feff}", " "][rng.usize(..2)].to_owned()),
                _ => (
                    at..at,
                    ["?", "\r\n", "\u{a0}", &"? ; ( ".repeat(120)][rng.usize(..7) % 4].to_owned(),
                ),
            });
            if !is_undone {
                undo.push((range.start..range.start + new.len(), text[range.clone()].to_owned()));
            }
            let before = document.clone();
            text.replace_range(range.clone(), &new);
            let changed = document.edit(range.clone(), &new).unwrap();

            let context = format!("seed {seed}, step {step}: {new:?} at {range:?}");
            let Recovered { value, errors, .. } = fresh(&text);
            let tree = value.unwrap();
            assert_eq!(document.text(), text);
            assert_eq!(document.errors(), errors, "{context}");
            let mut own = document.root().descendants().map(facts);
            tree.nodes().for_each(|it| assert_eq!(own.next(), Some(facts(it)), "{context}"));
            assert_eq!(own.next(), None, "{context}");
            assert!(tree.leaves().map(|it| it.text()).collect::<String>() == text, "{context}");

            let (old, kept) = (before.text().len(), text.len() - changed.end);
            assert_eq!(
                leaves(before.root(), 0..changed.start),
                leaves(tree.root(), 0..changed.start),
                "{context}"
            );
            assert_eq!(
                leaves(before.root(), old - kept..old),
                leaves(tree.root(), changed.end..text.len()),
                "{context}"
            );
            if let Some(first) =
                errors.first().filter(|it| it.expected().next().is_some() && !it.span().is_empty())
            {
                let is_whole = text[..first.span().start].ends_with(|it: char| !it.is_whitespace());
                let expected = document.expected_at(first.span().start);
                assert!(
                    !is_whole || expected.clone().eq(first.expected()),
                    "{context}: {first}: {:?}",
                    Vec::from_iter(expected)
                );
            }
            _ = document.expected_at(rng.usize(..=text.len()));
            if step % 20 == 0 {
                crate::navigation::check(document.root());
            }
            *if errors.is_empty() { &mut valid } else { &mut broken } += 1;
        }
    }
    assert!(
        if gentle { valid > 100 } else { valid > 5 && broken > 100 },
        "{valid} valid, {broken} broken"
    );
}

#[test]
#[ignore = "slow"]
fn with_long_tokens_and_mistakes() {
    check(PLAIN, |it| Plain::file().open(it), |it| Plain::file().recover_tree(it));
}

#[test]
fn with_modes_hooks_contextual_tokens_and_error_alternatives() {
    check(MODES, |it| Modes::file().open(it), |it| Modes::file().recover_tree(it));
}

#[test]
#[ignore = "slow"]
fn with_a_scanner_and_an_observer() {
    check(SCANNED, |it| Scanned::file().open(it), |it| Scanned::file().recover_tree(it));
}

#[test]
#[ignore = "slow"]
fn with_forks() {
    check(FORKED, |it| Forked::file().open(it), |it| Forked::file().recover_tree(it));
}
