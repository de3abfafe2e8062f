//! Each misuse of a scanner's forms is one error. Those that only the compiler finds are in ui/.

use crate::summary;

#[test]
fn each_misuse_is_one_error_at_its_place() {
    let mut wrong = Vec::new();
    for (items, place, words) in [
        (r#"type Scanner = S; type Scanner = T; pub rule s { "a" }"#, "Scanner", "Scanner"),
        (r#"type Scanner = ; pub rule s { "a" }"#, ";", "type"),
        (r#"type Lexer = S; pub rule s { "a" }"#, "Lexer", "`Scanner`"),
        (r#"type Scanner = S<'input>; pub rule s { "a" }"#, "input", "scanner"),
        (r#"type Scanner = S; extern T { A = T::A } pub rule s { A }"#, "S", "no lexer"),
        (r#"#[observe(f)] token A = "a"; pub rule s { A }"#, "f", "has none"),
        (r#"#[observe(f)] pub rule s { "a" }"#, "f", "has none"),
        (
            r#"type Scanner = S; pub rule s { t } #[inline] #[observe(f)] rule t { "a" }"#,
            "f",
            "#[inline]",
        ),
        (
            r#"type Scanner = S; #[observe(f)] skip " "; pub rule s { "a" }"#,
            "observe",
            "a token or a rule",
        ),
        (r#"type Scanner = S; pub rule s { #[observe(f)] "a" }"#, "observe", "a token or a rule"),
        (r#"type Scanner = S; #[observe] pub rule s { "a" }"#, "]", "expected arguments"),
        (r#"type Scanner = S; #[observe()] pub rule s { "a" }"#, ")", "expected"),
        (r#"type Scanner = S; #[observe(f)] #[observe(g)] pub rule s { "a" }"#, "observe", "twice"),
        (r#"#[not_before(r"ab")] token A = "a"; pub rule s { A }"#, r#"r"ab""#, "one character"),
        (r#"#[not_before(r"b?")] token A = "a"; pub rule s { A }"#, r#"r"b?""#, "empty string"),
        (r#"#[not_before("")] token A = "a"; pub rule s { A }"#, r#""""#, "empty string"),
        (r#"#[not_before(r"[b")] token A = "a"; pub rule s { A }"#, r#"r"[b""#, "class"),
        (r#"#[not_before(b)] token A = "a"; pub rule s { A }"#, "b", "expected"),
        (r#"#[not_before("b")] skip " "; pub rule s { "a" }"#, "not_before", "a token"),
        (r#"#[not_before("b")] #[scan(f)] token A = "a"; pub rule s { A }"#, r#""b""#, "hook"),
        (r#"#[scan(f)] pub rule s { "a" }"#, "scan", "a token or a skip"),
        (r#"#[scan()] token A = "a"; pub rule s { A }"#, ")", "expected"),
    ] {
        let found = summary(&format!("grammar G; {items}"));
        let is_right =
            |it: &str| it.strip_prefix(&format!("{place}: ")).is_some_and(|it| it.contains(words));
        if !matches!(&found[..], [only] if is_right(only)) {
            wrong.push(format!("{items}\n    {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
