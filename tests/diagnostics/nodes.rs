//! What is said of typed nodes.

use crate::{diagnose, summary};

#[test]
fn each_clash_or_misuse_is_one_error() {
    for (rules, expected) in [
        (
            r#"pub rule s { node:"a", node:"b" }"#,
            "node: every typed node already has a method `node`",
        ),
        (r#"pub rule s { ("a" cast:"b")* }"#, "cast: every typed node already has a method `cast`"),
        (
            r#"pub rule s { i "x", t } rule t { i } #[inline] rule i { node:"a" }"#,
            "node: every typed node already has a method `node`",
        ),
        (r#"pub rule s { self:"a" }"#, "self: Rust does not allow `self` as the name of a method"),
        (
            r#"pub rule s { #[node(Self)] "a" }"#,
            "Self: Rust does not allow `Self` as the name of a typed node",
        ),
        (r#"pub rule _1 { "a" }"#, "_1: Rust does not allow `1` as the name of a typed node"),
        (r#"pub rule a_b { aB } rule aB { "a" }"#, "aB: two typed nodes would be named `AB`"),
        (r#"pub rule s { #[node(S)] "a" }"#, "S: two typed nodes would be named `S`"),
        (
            r#"pub rule s { #[node(T)] "a", t } rule t { "b" }"#,
            "T: two typed nodes would be named `T`",
        ),
        (
            r#"pub rule s { #[node(A)] x:t } rule t { #[node(A)] "a", #[node(A)] "b" }"#,
            "A: two typed nodes would be named `A`",
        ),
        (r#"pub rule s { #[node(A)] "a", "b" }"#, r#""b": this alternative needs a label"#),
        (
            r#"pub rule s { #[node(A)] "a", "(" s s ")" }"#,
            r#""(" s s ")": this alternative needs a label"#,
        ),
        (
            r#"pub rule s { #[node(A)] "a", t+ } rule t { "b" }"#,
            "t+: this alternative needs a label",
        ),
        (r#"pub rule s { #[node(A)] "a", typo }"#, "typo: unknown symbol `typo`"),
        (r#"pub rule s { t } #[inline] rule t { "(" t* ")" }"#, "t: `t` uses itself"),
        (r#"pub rule s { t } #[inline] rule t { "(" t? ")" }"#, "t: `t` uses itself"),
        (r#"#[node(A)] pub rule s { "a" }"#, "node: `#[node]` belongs on an alternative"),
        (r#"pub rule s { #[node(A)] #[node(B)] "a" }"#, "node: `#[node]` is declared twice"),
    ] {
        let found = summary(&format!("#[nodes(ast)] grammar G; {rules}"));
        assert!(matches!(&found[..], [only] if only.starts_with(expected)), "{rules}: {found:?}");
    }
}

#[test]
fn a_clash_names_the_other_party() {
    let found = diagnose(
        "#[nodes(ast)] grammar G;\nrule call { \"c\" }\npub rule s { #[node(Call)] call }",
    );
    assert!(found[0].detail.contains("the rule `call` on line 2"), "{}", found[0].detail);
}

#[test]
fn the_module_needs_a_name_of_its_own() {
    for (name, expected) in [
        ("G", "G: the module and the grammar have the same name"),
        ("crate", "crate: Rust does not allow `crate` as the name of a module"),
    ] {
        assert_eq!(
            summary(&format!(r#"#[nodes({name})] grammar G; pub rule s {{ "a" }}"#)),
            [expected]
        );
    }
}

#[test]
fn without_nodes_any_name_is_free_and_a_label_warns() {
    assert_eq!(
        summary(r#"grammar G; pub rule nodes { node:node } rule node { cast:"a" }"#),
        [""; 0]
    );
    assert_eq!(
        summary(r#"grammar G; pub rule s { #[node(A)] "a" }"#),
        ["A: `#[node(A)]` has no effect: the header has no #[nodes(…)] or #[ast(…)]"]
    );
}
