//! Each shape that `#[ast]` cannot derive is one error, which says what to add.

use crate::{diagnose, summary};

#[test]
fn each_fault_is_one_error_at_its_place_with_a_help() {
    for (rules, expected) in [
        (r#"pub rule s { a:N "," N? }"#, "N: this has a value, which the tree would lose"),
        (r#"pub rule s { #[node(A)] N }"#, "N: this has a value, which the tree would lose"),
        (
            r#"pub rule s { p<N> p<"x"> } rule p<X> { X a:N }"#,
            "X: this has a value, which the tree would lose",
        ),
        (r#"pub rule s { a:N, "x" a:t } rule t { b:N }"#, "a: `a` stands for values of two types"),
        (r#"pub rule s { a:(N | t) } rule t { "x" b:N }"#, "a: `a` stands for values of two types"),
        (r#"pub rule s { span:N }"#, "span: every derived struct already has a field `span`"),
        (r#"pub rule s { self:N }"#, "self: Rust does not allow `self` as the name of a field"),
        (
            r#"pub rule s { a:b c:N } rule b { "{" b* "}" }"#,
            "b: the type of `b` has no end, or is too large",
        ),
        (
            r#"pub rule s { #[node(A)] "a", N }"#,
            "N: this alternative needs a label, as `S` is an enum",
        ),
        (
            r#"pub rule s { N, "a" }"#,
            r#""a": this alternative does not give the same type as the others of `s`"#,
        ),
        (
            r#"pub rule s { #[node(T)] a:t } rule t { b:N }"#,
            "T: two derived types would be named `T`",
        ),
        (
            r#"pub rule s { #[node(T)] "a", t } rule t { b:N }"#,
            "t: two different variants would be named `T`",
        ),
        (r#"pub rule s { a:sep<N, (b:",")> }"#, r#"(b:","): a list does not keep its separators"#),
        (r#"pub rule s { a:t } #[same_as(t)] rule t { b:N }"#, "t: #[same_as] leads in a circle"),
    ] {
        let source = format!(r#"#[ast(ast)] grammar G; token N = r"[0-9]"; {rules}"#);
        assert_eq!(summary(&source), [expected], "{rules}");
        assert!(diagnose(&source)[0].detail.contains("help: "), "{rules}");
    }
}

#[test]
fn the_header_is_checked() {
    let with =
        |header: &str| summary(&format!(r#"{header} pub rule s {{ a:t }} rule t -> () {{ "t" }}"#));
    assert_eq!(
        with("#[ast(ast)] #[capacity(9)] grammar G;"),
        ["ast: #[ast] cannot go with #[capacity], as its types allocate"]
    );
    assert_eq!(
        with("#[ast(ast)] #[nodes(ast)] grammar G;"),
        ["ast: the grammar or its typed nodes have this name already"]
    );
    assert!(
        matches!(&with("#[ast(ast, visitor)] grammar G;")[..], [only] if only.starts_with("visitor: unknown option"))
    );
    assert_eq!(
        with(r#"#[ast(ast)] grammar G; type Position = u8; extern T { "t" = T }"#),
        ["ast: #[ast] cannot go with `type Position`, as its spans are offsets"]
    );
}

#[test]
fn types_that_grow_without_end_are_refused() {
    let doubling: String =
        (0..60).map(|it| format!("rule r{it} {{ r{0} r{0} }}", it + 1)).collect();
    let source =
        format!(r#"#[ast(ast)] grammar G; pub rule s {{ r0 }} {doubling} rule r60 {{ r"a" }}"#);
    assert!(summary(&source).iter().any(|it| it.contains("is too large")));
    let source =
        r#"#[ast(ast, visit)] grammar G; pub rule s { p<r"a"> } rule p<X> { a:X, "b" b:p<(X X)> }"#;
    assert!(summary(source).iter().any(|it| it.contains("this argument grows")));
}

#[test]
fn what_would_have_no_effect_is_reported() {
    assert_eq!(
        summary(r#"#[ast(ast)] grammar G; pub rule a { #[node(X)] x:"x", "(" y:a ")" => y }"#),
        ["X: this makes no variant, as `a` has an action"]
    );
    assert_eq!(
        summary(r#"#[ast(visit)] grammar G; pub rule a { x:"x" }"#),
        ["visit: `visit` names the module here, and is no option"]
    );
    assert_eq!(
        summary(r#"grammar G; pub rule a { b } #[same_as(a)] rule b { "b" }"#),
        ["a: #[same_as] needs a grammar whose types are derived"]
    );
}

#[test]
fn typed_nodes_do_not_repeat_an_error() {
    let source = r#"grammar G; pub rule a { #[node(X)] x:"x", y:"y" z:"z", #[node(A)] w:"w" }"#;
    let alone = summary(&format!("#[ast(ast)] {source}"));
    assert_eq!(alone.len(), 2);
    assert_eq!(summary(&format!("#[ast(ast)] #[nodes(nodes)] {source}")), alone);
}
