//! `Scan::Skip`, and `Scanner::ASK_BEFORE`.

use crate::leaves;
use lr_runtime::{Cursor, Grammar, NodeKind, Scan, Scanner};
use std::cell::Cell;

lr_macro::grammar! {
    grammar Words;
    type Scanner = Comments;
    skip r"[ \n]+";
    token WORD = r"[a-zé]+";
    pub rule words -> Vec<&'input str> { all:(WORD ";")* }
}

thread_local!(static QUESTIONS: Cell<usize> = const { Cell::new(0) });

/// `#2ab` is a comment of two more bytes, and `#` before anything else skips nothing.
#[derive(Clone, Default, PartialEq)]
struct Comments;

impl Scanner<Words> for Comments {
    const ASK_BEFORE: Option<&[u8]> = Some(b"#");

    fn scan(&mut self, at: &Cursor<'_, Words>) -> Scan {
        QUESTIONS.set(QUESTIONS.get() + 1);
        match at.rest().as_bytes() {
            [b'#', digit @ b'0'..=b'9', ..] => Scan::Skip(2 + usize::from(digit - b'0')),
            [b'#', ..] => Scan::Skip(0),
            _ => Scan::Pass,
        }
    }
}

#[test]
fn skipped_text_is_a_leaf_and_skips_go_on_after_it() {
    let text = "#1; a #3; x#0 ;#2#1";
    assert_eq!(Words::words().parse(text).unwrap(), ["a"]);
    assert_eq!(Words::words().parse_tokens(Words::tokens(text)).unwrap(), ["a"]);
    let tree = Words::words().tree(text).unwrap();
    assert_eq!(leaves(&tree), "#1;| |a| |#3; x|#0| |;|#2#1");
    assert_eq!(tree.leaves().filter(|it| it.kind() == NodeKind::Skipped).count(), 7);
}

#[test]
fn a_skip_stays_a_skip_beside_a_repair() {
    let recovered = Words::words().recover_tree("a #1x ; ; #2yy b;");
    let tree = recovered.value.unwrap();
    let skipped = tree.leaves().filter(|it| it.kind() == NodeKind::Skipped && it.text() != " ");
    assert_eq!(skipped.map(|it| it.text()).collect::<Vec<_>>(), ["#1x", "#2yy"]);
    assert_eq!(recovered.errors.len(), 1);
}

#[test]
fn a_bad_length_is_an_error() {
    let message = |text| Words::words().parse(text).unwrap_err().to_string();
    assert_eq!(message("a; #x"), "1:4: the scanner skipped no text");
    assert_eq!(message("#9"), "1:1: the scanner gave a length past the end of the input");
    assert_eq!(message("#1é"), "1:1: the scanner gave a length that splits a character");
}

#[test]
#[ignore = "slow"]
fn a_document_has_the_tree_of_a_fresh_parse() {
    let mut rng = fastrand::Rng::with_seed(30);
    let mut document = Words::words().open("ab #2;;; cd;\n#0".repeat(80));
    for _ in 0..300 {
        let start = rng.usize(..=document.text().len());
        let end = (start + rng.usize(..3)).min(document.text().len());
        let new = ["", "a", ";", " ", "#1", "#4", "\n"][rng.usize(..7)];
        let old = document.text()[start..end].to_owned();
        document.edit(start..end, new).unwrap();
        let fresh = Words::words().recover_tree(document.text()).value.unwrap();
        let facts = |node: lr_runtime::Node<'_, '_>| (node.kind(), node.span());
        assert!(
            document.root().descendants().map(facts).eq(fresh.root().descendants().map(facts)),
            "{fresh}"
        );
        if rng.u8(..4) > 0 {
            document.edit(start..start + new.len(), &old).unwrap();
        }
    }
}

#[test]
fn a_scanner_is_not_asked_where_it_has_promised_to_pass() {
    QUESTIONS.set(0);
    assert_eq!(Words::words().parse("a; b;c ;\nd;").unwrap().len(), 4);
    // At the start, after the line break, and at the end.
    assert_eq!(QUESTIONS.get(), 3);
}
