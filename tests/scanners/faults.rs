//! A scanner's bad answers are errors under every way of parsing.

use crate::text;
use lr_macro::grammar;
use lr_runtime::{Cursor, ErrorKind, Grammar, ParseError, Scan, Scanner, Terminal};

grammar! {
    grammar Faulty;
    type Scanner = ByWord;
    skip " ";
    token WORD = r"\w+";
    token MARK;
    pub rule words -> usize { words:word* => words.len() }
    pub rule unmarked { WORD* }
    rule word { WORD, MARK }
}

grammar! { grammar Other; token FOREIGN = "f"; pub rule start { FOREIGN } }

#[derive(Clone, Default, PartialEq)]
struct ByWord {
    marks: usize,
}

impl Scanner<Faulty> for ByWord {
    fn scan(&mut self, at: &Cursor<'_, Faulty>) -> Scan {
        match at.peek().map_or("", |next| next.text()) {
            "past" => Scan::Token(Faulty::WORD, at.rest().len() + 1),
            "most" => Scan::Token(Faulty::WORD, usize::MAX),
            "é" => Scan::Token(Faulty::WORD, 1),
            "fail_past" => Scan::Fail("no", at.rest().len() + 1),
            "fail_most" => Scan::Fail("no", usize::MAX),
            "ü" => Scan::Fail("no", 1),
            "foreign" => Scan::Token(Other::FOREIGN, 7),
            "foreign_empty" => Scan::Token(Other::FOREIGN, 0),
            "end" => Scan::Token(Terminal::END, 0),
            "fail" => Scan::Fail("not this word", 4),
            "fail_empty" => Scan::Fail("not here", 0),
            "endless" => Scan::Token(Faulty::MARK, 0),
            "alternating" if at.previous() == Some(Faulty::MARK) => Scan::Token(Faulty::WORD, 0),
            "alternating" => Scan::Token(Faulty::MARK, 0),
            "" if at.skipped() == "  " => Scan::Token(Faulty::MARK, 0),
            "" if at.skipped() == "   " => Scan::Token(Faulty::WORD, 1),
            "" if at.skipped() == "    " => Scan::Fail("not here", 0),
            _ if self.marks > 0 => {
                self.marks -= 1;
                Scan::Token(Faulty::MARK, 0)
            }
            _ => Scan::Pass,
        }
    }
}

#[track_caller]
fn assert_refused(input: &str, start: usize, message: &str) {
    let check = |way: &str, error: Option<&ParseError<Faulty>>| {
        let error = error.unwrap_or_else(|| panic!("{way} takes {input:?}"));
        assert_eq!((error.kind(), error.span().start), (ErrorKind::InvalidToken, start), "{way}");
        assert!(error.to_string().contains(message), "{way} of {input:?}: {error}");
        assert!(input.get(error.span()).is_some() && error.line() == Some(1));
        assert!(error.render(input).to_string().contains('^'));
    };
    check("parse", Faulty::words().parse(input).err().as_ref());
    check("tree", Faulty::words().tree(input).err().as_ref());
    check("trace", Faulty::words().trace(input).error());
    let tokens: Vec<_> = Faulty::tokens(input).take(200_000).collect();
    assert!(tokens.len() < 200_000, "the tokens of {input:?} do not end");
    check("tokens", tokens.iter().find_map(|token| token.as_ref().err()));
    let errors = Faulty::words().recover(input).errors;
    check("recover", errors.first());
    assert_eq!(errors.len(), 1, "{input:?}: {errors:?}");
    let recovered = Faulty::words().recover_tree(input);
    check("recover_tree", recovered.errors.first());
    assert_eq!(text(&recovered.value.unwrap()), input);
}

#[test]
fn a_length_past_the_end() {
    for input in ["a past b", "a most b", "a fail_past b", "a fail_most"] {
        assert_refused(input, 2, "past the end");
    }
    assert_refused("a   ", 4, "past the end");
}

#[test]
fn a_length_that_splits_a_character() {
    for input in ["a é b", "a ü"] {
        assert_refused(input, 2, "splits a character");
    }
}

#[test]
fn a_terminal_of_no_token() {
    for input in ["a foreign b", "a foreign_empty b", "a end b"] {
        assert_refused(input, 2, "not a token of this grammar");
    }
}

#[test]
fn a_failure_with_or_without_text() {
    assert_refused("a fail b", 2, "not this word");
    assert_eq!(Faulty::words().parse("a fail b").unwrap_err().span(), 2..6);
    assert_eq!(Faulty::words().recover("a fail b").value, Some(2));
    assert_refused("a fail_empty b", 2, "not here");
    assert_eq!(Faulty::words().recover("a fail_empty b").value, Some(3));
    assert_refused("a    ", 5, "not here");
}

#[test]
fn empty_tokens_without_end() {
    assert_refused("a endless b", 2, "without end");
    assert_refused("a alternating b", 2, "without end");
    assert_refused("a  ", 3, "without end");
}

#[test]
fn recovery_ends_where_endless_tokens_do_not_fit() {
    for input in ["a endless b", "a alternating b", "a  "] {
        let recovered = Faulty::unmarked().recover_tree(input);
        assert_eq!(recovered.errors[0].found(), Some(Faulty::MARK));
        assert_eq!(text(&recovered.value.unwrap()), input);
    }
}

#[test]
fn the_limit_on_empty_tokens_is_exact() {
    let parse = |marks| Faulty::words().with_scanner(ByWord { marks }).parse("a");
    crate::cap::capped(|| {
        assert_eq!(parse(65_536), Ok(65_537));
        assert_eq!(parse(65_537).unwrap_err().kind(), ErrorKind::InvalidToken);
    });
}
