//! `#[not_before]`, and scan hooks that see what matched.

use crate::leaves;
use lr_macro::grammar;
use lr_runtime::{ErrorKind, Grammar};

#[test]
fn a_token_yields_before_a_character() {
    grammar! {
        grammar Ranges;
        skip " ";
        token INT = r"[0-9]+";
        #[not_before(r"[.a-zé]")] token FLOAT = r"[0-9]+\.";
        #[not_before(r"!")] token IF = "if";
        token NAME = r"[a-zé]+";
        #[not_before(r"=")] token BANG = "!";
        pub rule all { (INT | FLOAT | IF | NAME | BANG | "." | ".." | "=")* }
    }
    for (input, expected) in [
        ("1.", "1."),
        ("1. 2.", "1.| |2."),
        ("1..3", "1|..|3"),
        ("12.max", "12|.|max"),
        ("1.é", "1|.|é"),
        ("1.=", "1.|="),
    ] {
        assert_eq!(leaves(&Ranges::all().tree(input).unwrap()), expected);
    }
    let first = |input| Ranges::tokens(input).next().unwrap().map(|it| it.terminal());
    assert_eq!(["if", "if!", "1.è"].map(first), [Ranges::IF, Ranges::NAME, Ranges::FLOAT].map(Ok));
    assert_eq!(Ranges::all().parse("!=").unwrap_err().kind(), ErrorKind::InvalidToken);
}

fn long_bracket(matched: &str, rest: &str) -> Option<usize> {
    rest.find(&matched.replace('[', "]")).map(|start| start + matched.len())
}

fn as_many<T: AsRef<[u8]> + ?Sized>(matched: &T, _: &T) -> Option<usize> {
    Some(matched.as_ref().len())
}

fn fixed<const LENGTH: usize>(_: &str) -> Option<usize> {
    Some(LENGTH)
}

#[test]
fn a_hook_takes_one_argument_or_two() {
    grammar! {
        grammar Hooks;
        #[scan(long_bracket)] skip r"\[=*\[";
        #[scan(|matched, rest| rest.find(&matched[1..]).map(|it| it + matched.len() - 1))]
        token RAW = r"r#+";
        #[scan(|rest| rest.find(';').filter(|it| *it > 0))] token ONE = "1";
        #[scan(as_many)] token GENERIC = r"g+";
        #[scan(as_many::<str>)] token NAMED = r"n+";
        #[scan(fixed::<{ 1 | 2 }>)] token FIXED = "f";
        #[scan(|_: &str, rest: &str| -> Option<usize> { Some(rest.len()) })] token TYPED = "t";
        pub rule all { (RAW | ONE | GENERIC | NAMED | FIXED | TYPED | ";")* }
    }
    let expected = "[==[ ]] ]==]|r##a#b##|1ab|;|gg..|n.|f...|t all";
    assert_eq!(leaves(&Hooks::all().tree(&expected.replace('|', "")).unwrap()), expected);
    for input in ["[=[ ]]", "gg.", "gé"] {
        assert_eq!(Hooks::all().parse(input).unwrap_err().kind(), ErrorKind::InvalidToken);
    }
}

#[test]
fn a_closure_may_name_types_with_commas() {
    type Text<A, B> = <(A, B) as Pair>::Text;
    trait Pair {
        type Text: ?Sized;
    }
    impl<A, B> Pair for (A, B) {
        type Text = [u8];
    }
    grammar! {
        #[bytes]
        grammar Hooks;
        #[scan(|rest: &Text<u8, u8>| Some(rest.len().min(1)))] token ONE = b"1";
        #[scan(as_many)] token TWO = br"2+";
        pub rule all -> Vec<&'input [u8]> { (ONE | TWO)* }
    }
    assert_eq!(Hooks::all().parse(b"1\xFF22ab").unwrap(), [&b"1\xFF"[..], b"22ab"]);
}
