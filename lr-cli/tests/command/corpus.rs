//! `lr parse` on several files, and its labelled trees.

use crate::{lr_with, save};
use serde_json::{Value, json};

compiled_and_written! {
    #[ast(ast)]
    grammar G;
    skip r"\s+";
    token NAME = r"[a-z]+";
    pub rule file { statements:statement* }
    rule statement {
        #[node(Let)] "let" name:NAME ("=" value:NAME)? ";",
        #[node(Call)] callee:NAME "(" arguments:sep<NAME, ","> ")" ";",
    }
}

#[test]
fn the_command_and_a_compiled_parser_print_the_same_labelled_tree() {
    const INPUT: &str = "let a = b;\n f( a , b );";
    const TREE: &str = r#"file
  statements: statement (Let)
    "let"
    name: NAME "a"
    "="
    value: NAME "b"
    ";"
  statements: statement (Call)
    callee: NAME "f"
    "("
    arguments: NAME "a"
    ","
    arguments: NAME "b"
    ")"
    ";"
"#;
    assert_eq!(G::file().tree(INPUT).unwrap().labelled().to_string(), TREE);
    let parse = |flags: &str, input| {
        lr_with(&format!("parse --from rust --tree --labels {flags}--input"), &[input], SOURCE)
    };
    assert!(parse("", INPUT).ok().starts_with(&format!("{TREE}\naccepted\n")));
    assert_eq!(
        parse("--json ", INPUT).json()["tree"][1],
        json!({"depth": 1, "symbol": "statement", "text": null, "label": "Let", "bindings": ["statements"]})
    );
    let repaired = G::file().recover_tree("let = b;").value.unwrap().labelled().to_string();
    assert!(repaired.contains("    name: (missing NAME)\n"), "{repaired}");
    assert_eq!(
        parse("--recover ", "let = b;").out,
        format!("{repaired}\nrejected, with 1 error\n")
    );
}

#[test]
fn each_file_gets_a_verdict_and_the_worst_decides_the_status() {
    let (good, bad) = (save("corpus_good.txt", "let a;"), save("corpus_bad.txt", "let;"));
    let parse = |arguments: &[&str]| lr_with("parse --from rust", arguments, SOURCE);
    assert_eq!(
        parse(&["--file", &good, "--file", &good]).ok(),
        format!("{good}: accepted\n").repeat(2)
    );

    let mixed = parse(&["--recover", "--file", &bad, "--file", &bad, "--file", &good]);
    let rejected = format!("{bad}: rejected, with 1 error\n").repeat(2);
    assert_eq!((mixed.status, mixed.out), (1, format!("{rejected}{good}: accepted\n")));

    let unread = parse(&["--json", "--file", &bad, "--file", "absent.txt", "--file", &good]);
    let lines = unread.out.lines().map(|it| serde_json::from_str::<Value>(it).unwrap());
    assert_eq!(
        Value::from_iter(lines.map(|it| json!([it["file"], it["accepted"]]))),
        json!([[bad, false], ["absent.txt", null], [good, true]])
    );
    assert!(unread.status == 2 && unread.err.contains("cannot read absent.txt"), "{unread:?}");
}

#[test]
fn a_token_without_a_name_is_shown_by_its_text() {
    let grammar = r#"grammar! { grammar G; pub rule digits { "x" r"[0-9]" "y" } }"#;
    for flags in ["", "--recover "] {
        let outcome =
            lr_with(&format!("parse --from rust {flags}--input"), &["x123456789y"], grammar);
        assert!(outcome.err.contains("\"2") && !outcome.err.contains("found r"), "{outcome:?}");
    }
}
