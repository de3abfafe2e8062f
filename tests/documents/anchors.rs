//! Patterns that begin with `\A`, in every way to read a text.

use crate::properties::facts;
use lr_runtime::{Cursor, NodeKind, Scan, Scanner};

lr_macro::grammar! {
    grammar Script;

    fragment REST = r"[^\n]*";
    skip r"[ \n]+";
    #[priority(1)]
    skip r"\A#(?&REST)";
    // It begins as blanks do, and can fail far from its start.
    skip r"\A +![a-z ]*!";
    #[priority(1)]
    token TITLE = r"\A[A-Z]+";
    token WORD = r"[A-Za-z]+";

    pub rule file -> (Option<&'input str>, usize) { title:TITLE? items:item* => (title, items.len()) }
    rule item { WORD, "#", "!" }
}

/// Begins the input with a token that has no text.
#[derive(Clone, Default, PartialEq)]
struct Opener;

impl Scanner<Opened> for Opener {
    fn scan(&mut self, at: &Cursor<'_, Opened>) -> Scan {
        if at.can_shift(Opened::OPEN) { Scan::Token(Opened::OPEN, 0) } else { Scan::Pass }
    }
}

lr_macro::grammar! {
    grammar Opened;
    type Scanner = Opener;

    skip " ";
    token OPEN;
    token FIRST = r"\Aab";

    pub rule file { OPEN FIRST "a" "b" }
}

lr_macro::grammar! {
    grammar Only;
    pub rule file { r"\Aa"+ }
}

#[test]
fn an_anchored_pattern_matches_only_at_the_start() {
    for (text, expected) in [
        ("# a\n# a", (None, 2)),
        ("#", (None, 0)),
        (" # a", (None, 2)),
        ("A B", (Some("A"), 1)),
        (" A B", (None, 2)),
        ("Ab", (None, 1)),
        ("#\nA", (None, 1)),
        (" !a! !a!", (None, 3)),
    ] {
        for text in [text.to_owned(), format!("\u{FEFF}{text}")] {
            assert_eq!(Script::file().parse(&text), Ok(expected), "{text:?}");
            assert_eq!(Script::file().recover(&text).value, Some(expected), "{text:?}");
        }
    }
    // Here the `#` stands where it would after a byte-order mark.
    assert_eq!(Script::file().parse("   # a"), Ok((None, 2)));
}

#[test]
fn a_token_without_text_leaves_the_start_where_it_is() {
    assert_eq!(Opened::file().parse("ab ab"), Ok(()));
}

#[test]
fn all_patterns_may_be_anchored() {
    assert_eq!(Only::file().parse("a"), Ok(()));
    assert_eq!(Only::file().parse("aa").unwrap_err().span(), 1..2);
}

#[test]
fn an_anchored_skip_is_one_leaf() {
    for (text, expected) in [
        ("# a\nb", &["# a", "\n"][..]),
        ("\u{FEFF}# a\nb", &["\u{FEFF}", "# a", "\n"]),
        ("  !a! b", &["  !a!", " "]),
    ] {
        let tree = Script::file().tree(text).unwrap();
        let skipped = tree.nodes().filter(|it| it.kind() == NodeKind::Skipped);
        assert_eq!(skipped.map(|it| it.text()).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn edits_near_the_start_give_the_tree_of_a_fresh_parse() {
    let long = "ab # cd ".repeat(40);
    let pieces = ["", "", "#", "# a\n", "\n", " ", " !", "!", "A", "b", "?", "\u{FEFF}", &long];
    for seed in 0..100 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut document = Script::file().open(long.repeat(3));
        for _ in 0..20 {
            let text = document.text();
            let start = text.floor_char_boundary(rng.usize(..8).saturating_sub(3));
            let length = [0, 0, 1, 3, rng.usize(250..265)][rng.usize(..5)];
            let end = text.floor_char_boundary(start + length);
            document.edit(start..end, pieces[rng.usize(..pieces.len())]).unwrap();

            let fresh = Script::file().recover_tree(document.text());
            let nodes = document.root().descendants().map(facts);
            assert!(nodes.eq(fresh.value.unwrap().root().descendants().map(facts)), "seed {seed}");
            assert_eq!(document.errors(), fresh.errors, "seed {seed}");
        }
    }
}
