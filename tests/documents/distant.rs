//! Edits whose effect lies far from them, or does not show in the leaves around them.

use crate::languages::{Plain, Scanned};
use lr_runtime::Node;

/// Makes the `edits` in turn, and holds the document against a fresh tree. Gives its errors' count.
macro_rules! edited {
    ($parser:expr, $text:expr, $edits:expr) => {{
        let mut document = $parser.open($text);
        assert_eq!(document.errors(), []);
        for (range, typed) in $edits {
            document.edit(range, typed).unwrap();
        }
        let fresh = $parser.recover_tree(document.text());
        assert_eq!(document.errors(), fresh.errors);
        let facts = |it: Node<'_, '_>| (it.kind(), it.span());
        let nodes = document.root().descendants().map(facts);
        assert!(fresh.value.unwrap().nodes().map(facts).eq(nodes));
        fresh.errors.len()
    }};
}

#[test]
fn skipped_text_comes_to_enter_a_mode() {
    lr_macro::grammar! {
        grammar Nested;
        skip " ";
        #[push(default)]
        skip "<";
        #[pop]
        skip ">";
        #[push(other)]
        skip "[";
        mode other {
            #[push(default)]
            skip "(";
            token B = "b";
        }
        pub rule file { ("a" | B)* }
    }
    let text = format!("[({}>b", "a ".repeat(600));
    assert_eq!(edited!(Nested::file(), text, [(7..8, "<")]), 1);
}

#[test]
fn text_after_a_leaf_that_has_grown_is_still_followed() {
    let name = "b".repeat(100);
    for at in (707..1_000).step_by(7) {
        let edits = [(704..704, name.as_str()), (at + 103..at + 104, "?")];
        assert_eq!(edited!(Plain::file(), "a = b;\n".repeat(200), edits), 1);
    }
}

#[test]
fn a_hook_has_read_to_the_end_of_its_line() {
    fn heading(rest: &str) -> Option<usize> {
        Some(rest.lines().next().filter(|it| it.ends_with('#')).map_or(0, str::len))
    }
    lr_macro::grammar! {
        grammar Headings;
        skip r"\s+";
        #[scan(heading)]
        token HASH = "#";
        pub rule file { (HASH | "a")* }
    }
    let text = format!("# {}\na", "a ".repeat(500));
    assert_eq!(edited!(Headings::file(), text, [(1_002..1_002, "#")]), 0);
}

#[test]
fn an_observer_reads_the_start_of_a_long_phrase_at_its_end() {
    let text = format!("type t {{\n{}}}\nt a\n", "a = b\n".repeat(200));
    assert_eq!(edited!(Scanned::file(), text, [(5..6, "u")]), 1);
}

#[test]
fn a_leaf_changes_what_a_token_far_before_it_is() {
    lr_macro::grammar! {
        grammar Far;
        skip " ";
        pub rule file { ("<" | r"[a-z]+" | r"<[a-y ]*zz")* }
    }
    let words = "a ".repeat(2_000);
    let text = format!("{words}< {words}z {words}");
    assert_eq!(edited!(Far::file(), text, [(10..10, "a"), (8_003..8_003, "z")]), 0);
}
