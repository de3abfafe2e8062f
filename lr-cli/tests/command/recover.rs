//! `lr parse --recover`.

use crate::lr_with;
use serde_json::json;

compiled_and_written! {
    grammar G;
    skip r"\s+";
    token NAME = r"[a-z]+";
    left "+" "*";
    pub rule file { statement* }
    #[inline] rule is { "=", #[mistake("write `=`")] "<" "-" }
    rule statement { "let" NAME is value ";", "while" value "do" statement* "end" }
    rule value { NAME, value ("+" | "*") value, NAME "(" sep<value, ","> ")" }
}

fn recover(flags: &str, input: &str) -> crate::Outcome {
    lr_with(format!("parse --from rust --recover {flags}").trim_end(), &["--input", input], SOURCE)
}

#[test]
fn it_says_what_a_compiled_parser_does() {
    const VALID: &str =
        "let a = f ( b , c + d ) ;\nwhile a do\n  let b = a * a ;\nend\nlet c = b ;\n";
    let spaces = Vec::from_iter(VALID.match_indices(' ').map(|it| it.0));
    for (pair, typed) in spaces.windows(2).zip(["", " $", " = =", " lte"].into_iter().cycle()) {
        let text = [&VALID[..pair[0]], typed, &VALID[pair[1]..], "let"].concat();
        let compiled = G::file().recover(&text).errors;
        let report = recover("--json", &text).json();
        let said =
            report["errors"].as_array().unwrap().iter().map(|it| it["message"].as_str().unwrap());
        assert_eq!(
            Vec::from_iter(said),
            Vec::from_iter(compiled.iter().map(|it| it.message().to_string()))
        );
    }
}

#[test]
fn each_error_comes_with_its_repair() {
    const TEXT: &str = "let a b;\nlet c = = d;";
    let outcome = recover("--tree", TEXT);
    assert_eq!(outcome.status, 1);
    assert!(
        outcome.out.contains("    missing \"=\"\n")
            && outcome.out.ends_with("rejected, with 2 errors\n")
    );
    assert!(outcome.err.contains(r#"repair: insert "=" at 1:6"#), "{}", outcome.err);
    assert!(outcome.err.contains(r#"repair: delete "=" at 2:9"#), "{}", outcome.err);
    assert_eq!(
        recover("--json", TEXT).json()["errors"][0]["repairs"],
        json!([{"edit": "insert", "terminal": "\"=\"", "start": 5, "end": 5}])
    );
    assert_eq!(recover("--json", "let a = b;").json()["errors"], json!([]));
    assert!(recover("", "let a = b;").ok().starts_with("accepted"));
}

#[test]
fn it_refuses_what_it_cannot_do_as_a_compiled_parser_would() {
    assert_eq!(recover("--method ll", "let").status, 2);
    let hooked = r#"grammar! { grammar G; #[scan(rest)] skip "%"; pub rule all { "a" "b" } }"#;
    let outcome = lr_with("parse --from rust --recover --input", &["b%a"], hooked);
    assert!(outcome.status == 2 && outcome.err.contains("scan hook"), "{outcome:?}");
}

#[test]
fn a_known_mistake_is_rejected_by_every_method() {
    const TEXT: &str = "let a = b; let c < - d;";
    let compiled = G::file().parse(TEXT).unwrap_err();
    assert_eq!(compiled.to_string(), "1:18: write `=`");
    for flags in ["", "--recover", "--method canonical --trace --tree"] {
        let command = format!("parse --from rust {flags}");
        let outcome = lr_with(command.trim_end(), &["--input", TEXT], SOURCE);
        assert_eq!(outcome.status, 1);
        let is_placed = outcome.err.contains(":1:18") && outcome.err.contains(" ^^^\n");
        assert!(outcome.err.contains("write `=`") && is_placed, "{}", outcome.err);
    }
    let tiny =
        r#"grammar! { grammar G; pub rule s { "a" t } rule t { "b", #[mistake("no")] "c" } }"#;
    for method in ["ll", "pda", "slr"] {
        let parse = |text| lr_with("parse --from rust --method", &[method, "--input", text], tiny);
        assert_eq!((parse("ab").status, parse("ac").status), (0, 1));
    }
    let outcome = lr_with("generate --from rust --cover", &[], tiny);
    assert_eq!((outcome.out.replace(' ', ""), outcome.err), ("ab\n".into(), String::new()));
}
