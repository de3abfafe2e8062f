//! `tree_tokens` and `recover_tree_tokens`.

use crate::{leaves, text};
use lr_macro::grammar;
use lr_runtime::{ErrorKind, Grammar, NodeKind};
use std::ops::Range;

enum Token {
    Word,
    Comma,
    Unknown,
}
use Token::{Comma, Unknown, Word};

grammar! {
    grammar List;
    extern Token { WORD = Token::Word, "," = Token::Comma }
    pub rule list { sep1<WORD, ","> }
}

#[test]
fn the_gaps_are_skipped_text() {
    let tokens = [(Word, 1..3), (Comma, 3..4), (Word, 9..10)];
    let tree = List::list().tree_tokens(" é,/* */b\n", tokens).unwrap();
    assert_eq!(leaves(&tree), " |é|,|/* */|b|\n");
    let skipped = tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Skipped);
    assert_eq!(skipped.map(|leaf| leaf.span()).collect::<Vec<_>>(), [0..1, 4..9, 10..11]);
}

#[test]
fn a_grammars_own_tokens_give_the_same_tree() {
    grammar! { grammar Lisp; skip r" +"; token ATOM = r"[a-z]+"; pub rule form { ATOM, "(" form* ")" } }
    let input = " (a  (b) ()) ";
    assert_eq!(Lisp::form().tree_tokens(input, Lisp::tokens(input)), Lisp::form().tree(input));
    for input in ["(a ? b", "", " ) ", "(a)) b "] {
        let error = Lisp::form().tree_tokens(input, Lisp::tokens(input)).unwrap_err();
        assert_eq!(error.kind(), Lisp::form().tree(input).unwrap_err().kind());
        let recovered = Lisp::form().recover_tree_tokens(input, Lisp::tokens(input));
        assert_eq!(recovered.errors[0].span(), error.span());
        assert_eq!(text(&recovered.value.unwrap()), input);
    }
}

#[test]
fn errors_have_lines_and_repairs_have_leaves() {
    let (input, tokens) = ("a,\n? b,", || {
        [(Word, 0..1), (Comma, 1..2), (Unknown, 3..4), (Word, 5..6), (Comma, 6..7)]
    });
    let error = List::list().tree_tokens(input, tokens()).unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::InvalidToken, Some(2)));
    let recovered = List::list().recover_tree_tokens(input, tokens());
    let tree = recovered.value.unwrap();
    assert_eq!((recovered.errors[0].span(), text(&tree).as_str()), (3..4, input));
    assert!(tree.leaves().any(|leaf| (leaf.kind(), leaf.text()) == (NodeKind::Error, "?")));
}

#[test]
fn a_span_out_of_order_or_outside_the_input_is_an_error() {
    let input = "a, é, b";
    let backwards = Range { start: 5, end: 3 };
    for span in [0..1, 1..3, 3..4, 3..99, 98..99, 99..99, 3..usize::MAX, backwards] {
        let tokens =
            || [(Word, 0..1), (Comma, 1..2), (Word, span.clone()), (Comma, 5..6), (Word, 7..8)];
        let error = List::list().tree_tokens(input, tokens()).expect_err(&format!("{span:?}"));
        assert_eq!(error.kind(), ErrorKind::InvalidToken);
        assert!(error.render(input).to_string().contains("span"), "{error}");
        let recovered = List::list().recover_tree_tokens(input, tokens());
        assert_eq!(recovered.errors[0].kind(), ErrorKind::InvalidToken);
        assert_eq!(text(&recovered.value.unwrap()), input);
    }
}
