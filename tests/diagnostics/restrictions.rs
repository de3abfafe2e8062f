//! What is said of `!(…)`, and of conflicts that have one cause.

use crate::{diagnose, summary};

#[test]
fn a_restriction_needs_a_symbol_that_has_another_start() {
    let with = |symbols: &str| {
        summary(&format!(r#"grammar G; pub rule s {{ {symbols} }} rule e {{ "a", "b" }}"#))
    };
    assert_eq!(with(r#"!("a") e e"#), [""; 0]);
    assert_eq!(with(r#"e !("a")"#), [r#"!("a"): `!(…)` needs a symbol after it"#]);
    assert_eq!(
        with(r#"!("a") e? "c""#),
        [r#"!("a"): `!(…)` cannot stand before `e?`, which can be empty"#]
    );
    assert_eq!(
        with(r#"!("a" | "b") e"#),
        [r#"!("a" | "b"): `e` always starts with one of these tokens"#]
    );
}

#[test]
fn a_shared_opening_is_helped_by_a_restriction() {
    let source = r#"grammar G; pub rule s { "{" s* "}", ";", HERE e ";" }
        rule e { "n", "{" "}", "(" e ")" }"#;
    let errors = diagnose(&source.replace("HERE", ""));
    assert!(!errors.is_empty() && errors[0].detail.contains(r#"!("{")"#), "{}", errors[0].detail);
    assert_eq!(summary(&source.replace("HERE", r#"!("{")"#)), [""; 0]);
}

#[test]
fn a_dangling_else_is_one_error_for_all_instances_of_its_rule() {
    let source = r#"grammar G; pub rule p { s<"a">, "x" s<"b">, "y" s<"c"> }
        rule s<C> { C, "if" s<C>, "if" s<C> "else" s<C> }"#;
    assert_eq!(summary(source), [r#""if" s<C>: ambiguous grammar: this input has two readings"#]);
}
