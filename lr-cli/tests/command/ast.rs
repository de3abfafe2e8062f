//! `lr ast`.

use crate::lr;

const RULES: &str = r#"grammar G; pub rule call { callee:r"[a-z]" "(" argument:call? ")" }"#;

#[test]
fn it_prints_the_types_as_formatted_rust() {
    let out = lr("ast --from rust", format!("grammar! {{ #[ast(ast)] {RULES} }}")).ok();
    for line in [
        "pub struct Call {",
        "    pub callee: String,",
        "    pub argument: Option<Box<Call>>,",
        "    pub span: std::ops::Range<usize>,",
    ] {
        assert!(out.lines().any(|it| it == line), "{line} is not in {out}");
    }
}

#[test]
fn a_grammar_without_the_attribute_is_refused() {
    let outcome = lr("ast --from rust", format!("grammar! {{ {RULES} }}"));
    assert!(outcome.status != 0 && outcome.err.contains("#[ast(…)]"), "{outcome:?}");
}
