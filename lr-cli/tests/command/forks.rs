//! Grammars with forks.

use crate::{counts, lr, lr_with};
use serde_json::{Value, json};

/// A value and a place look alike until the `=`.
const PLACES: &str = r#"lr_macro::grammar! {
    grammar Places;
    skip " ";
    pub rule statement { value, place "=" value }
    rule value { "n", "(" value ")" }
    rule place { #[fork(")")] "n", "(" place ")" }
}"#;

const PLACES_YACC: &str = "%glr-parser\n%%
statement: value | place '=' value; value: 'n' | '(' value ')'; place: 'n' | '(' place ')';";

const KEYWORDS: &str = r#"lr_macro::grammar! {
    grammar Keywords;
    skip " ";
    token NAME = r"[a-z]+";
    #[fork] contextual "match";
    pub rule statement { "match" "(" NAME ")" ":", NAME "(" NAME ")" }
}"#;

fn productions(format: &str, grammar: &str, input: &str) -> Value {
    let outcome = lr_with(&format!("parse --from {format} --json --input"), &[input], grammar);
    assert_eq!(outcome.status, 0, "{outcome:?}");
    outcome.json()["productions"].clone()
}

#[track_caller]
fn assert_parses_places(format: &str, grammar: &str) {
    assert_eq!(productions(format, grammar, "((n))"), json!([3, 4, 4, 1]));
    assert_eq!(productions(format, grammar, "((n)) = n"), json!([5, 6, 6, 3, 2]));
}

#[test]
fn a_fork_is_shown_but_is_no_conflict() {
    assert!(lr("check --from rust", PLACES).ok().contains("1 fork, no conflicts"));
    assert_eq!(lr("check --from rust --json", PLACES).json()["forks"], 1);
    assert!(lr("table --from rust", PLACES).ok().contains("r3/r5"));
    assert!(lr("classify --from rust", PLACES).out.contains("reduce `place → \"n\"`"));
}

#[test]
fn the_surviving_reading_is_traced_and_reported() {
    assert_parses_places("rust", PLACES);
    let trace = lr_with("parse --from rust --trace --tree --input", &["(n) = n"], PLACES).ok();
    assert!(trace.contains("reduce 5: place → \"n\""), "{trace}");
    let page = lr_with("report --from rust -o - --input", &["(n) = n"], PLACES).ok();
    assert!(page.contains(r#""reduce":6"#) && page.contains(r#""error":null"#));
}

#[test]
fn an_error_expects_what_any_reading_does() {
    let outcome = lr_with("parse --from rust --trace --input", &["(n) ( n"], PLACES);
    assert_eq!(outcome.status, 1);
    assert!(outcome.err.contains("expected `\"=\"` or the end of input"), "{outcome:?}");
    assert!(outcome.out.contains(r#""(" "n" $"#), "{outcome:?}");
}

#[test]
fn a_keyword_forks() {
    let converted = lr("convert --from rust --to rust", KEYWORDS).ok();
    for grammar in [KEYWORDS, &converted] {
        assert_eq!(productions("rust", grammar, "match (x):"), json!([1]));
        assert_eq!(productions("rust", grammar, " match (match)"), json!([2]));
    }
}

#[test]
fn glr_parser_forks_but_is_checked_as_before() {
    let with = lr("check --from yacc --json", PLACES_YACC);
    let without = lr("check --from yacc --json", PLACES_YACC.replace("%glr-parser", "           "));
    assert_eq!((with.status, counts(&with.json())[3]), (1, 1));
    assert_eq!(with, without);
    assert_parses_places("yacc", PLACES_YACC);
}

#[test]
fn forks_are_converted() {
    for (from, grammar) in [("rust", PLACES), ("yacc", PLACES_YACC)] {
        for to in ["rust", "yacc"] {
            let converted = lr(&format!("convert --from {from} --to {to}"), grammar).ok();
            assert_parses_places(to, &converted);
            assert!(!lr(&format!("check --from {to}"), &converted).ok().contains("warning: amb"));
        }
        let textbook = lr(&format!("convert --from {from} --to bnf"), grammar);
        assert!(textbook.err.contains("has no forks") && textbook.out.contains("#%expect-rr 1"));
    }
}

#[test]
fn endless_work_is_refused() {
    let refusal = |grammar: &str, input: &str| {
        let outcome =
            lr_with("parse --from yacc --input", &[input], format!("%glr-parser\n{grammar}"));
        assert_eq!(outcome.status, 1);
        outcome.err
    };
    assert!(refusal("%% e: e e | 'n';", &"n".repeat(1_000)).contains("too many readings"));
    assert!(refusal("%% e: e | 'n';", "n").contains("derives itself"));
    assert!(refusal("%token END 0\n%% s: e 'x'; e: e e | END;", "").contains("found the end"));
}
