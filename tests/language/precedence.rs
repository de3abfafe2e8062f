//! How declarations settle conflicts.

use crate::expected;
use lr_macro::grammar;

grammar! {
    grammar Operators;
    skip " ";
    precedence "let";
    nonassoc "<";
    left "+" "-";
    right "^";
    precedence NEG;
    pub rule e -> String {
        a:e op:("<" | "+" | "-" | "^") b:e => format!("({a}{op}{b})"),
        #[prec(NEG)] "-" a:e => format!("(-{a})"),
        "let" a:e => format!("(let {a})"),
        name:r"[a-z]" => name.into(),
    }
}

#[test]
fn levels_go_from_loosest_to_tightest() {
    let parse = |text| Operators::e().parse(text).unwrap();
    assert_eq!(parse("a - b + c ^ d ^ e < f"), "(((a-b)+(c^(d^e)))<f)");
    assert_eq!(parse("-a ^ let b < c"), "((-a)^(let (b<c)))");
}

#[test]
fn nonassoc_is_a_syntax_error_that_expected_knows_of() {
    let error = Operators::e().parse("a < b < c").unwrap_err();
    assert_eq!((error.span(), expected(&error).as_str()), (6..7, r#""+" "-" "^" end of input"#));
}

#[test]
fn precedence_comes_through_inline_rules_with_parameters() {
    grammar! {
        grammar Through;
        skip " ";
        left "*";
        right "~";
        pub rule e -> String { pre<"~">, mid<"*">, "n" => "n".into() }
        #[inline] rule pre<Op> -> String { op:Op a:e => format!("({op}{a})") }
        #[inline] rule mid<Op> -> String { a:e op:Op b:e => format!("({a}{op}{b})") }
    }
    assert_eq!(Through::e().parse("~ n * n * n").unwrap(), "(((~n)*n)*n)");
}

#[test]
fn prefer_shift_and_declared_conflicts_give_else_to_the_nearest_if() {
    grammar! {
        grammar Preferred;
        pub rule s -> String {
            #[prefer_shift("e")] "i" a:s b:("e" s)? => format!("[{a}{}]", b.unwrap_or_default()),
            "x" => "x".into(),
        }
    }
    grammar! {
        #[conflicts(shift_reduce = 1, reduce_reduce = 2)] #[allow(unused)] grammar Ported;
        pub rule s -> String { "i" a:s b:("e" s)? => format!("[{a}{}]", b.unwrap_or_default()), "x" => "x".into(), "x" => "y".into() }
    }
    assert_eq!(Preferred::s().parse("iixex").unwrap(), "[[xx]]");
    assert_eq!(Ported::s().parse("iixex").unwrap(), "[[xx]]");
}
