//! Scanners, `#[not_before]`, fragments and `--cfg`.

use crate::{lr, lr_with};

const SCANNED: &str = r#"grammar! { grammar Go; type Scanner = Semicolons; skip " ";
    #[observe(seen)] token NAME = r"[a-z]+"; token END; pub rule file { NAME END } }"#;

const NUMBERS: &str = r#"grammar! { #[ignore_case(unicode)] grammar Numbers; fragment DIGITS = r"[0-9]+";
    #[not_before(".")] token FLOAT = r"(?&DIGITS)\."; token INT = r"(?&DIGITS)";
    pub rule value { FLOAT, INT ".." INT, "пи" } }"#;

#[test]
fn a_scanner_is_checked_and_drawn_but_not_run() {
    for command in ["check", "states", "table", "sets", "dfa", "report -o -"] {
        assert!(!lr(&format!("{command} --from rust"), SCANNED).ok().is_empty());
    }
    for command in ["parse", "parse --method ll", "report -o -"] {
        let outcome = lr(&format!("{command} --from rust --input a"), SCANNED);
        assert_eq!((outcome.status, &outcome.out[..]), (2, ""));
        assert!(outcome.err.contains("the scanner `Semicolons`"), "{outcome:?}");
    }
    let generated = lr("generate --from rust -n 1", SCANNED);
    assert!(generated.err.contains("cannot run the scanner `Semicolons`"));
    assert!(generated.ok().ends_with(" END\n"));
    for format in ["rust", "yacc", "bnf"] {
        let converted = lr(&format!("convert --from rust --to {format}"), SCANNED);
        assert!(converted.err.contains("`Semicolons` is left out, with its observers"));
        converted.ok();
    }
}

#[test]
fn guards_and_fragments_are_honoured_and_converted() {
    let converted = lr("convert --from rust --to rust", NUMBERS).ok();
    for grammar in [NUMBERS, &converted] {
        for (input, status) in [("12.", 0), ("1..3", 0), ("ПИ", 0), ("1.3", 1)] {
            assert_eq!(lr_with("parse --from rust --input", &[input], grammar).status, status);
        }
    }
    let drawn = lr("dfa --from rust --input 12.", NUMBERS).ok();
    assert!(
        drawn.ends_with("accepted as FLOAT (not before \".\")\n") && !drawn.contains("skip"),
        "{drawn}"
    );
    assert!(lr("convert --from rust --to yacc", NUMBERS).err.contains("#[not_before] is left out"));
}

#[test]
fn cfg_is_spelled_as_for_rustc() {
    let grammar =
        r#"grammar! { grammar G; pub rule r { "a", #[cfg(all(test, feature = "x"))] "b" } }"#;
    let status = |flags: &str| lr(&format!("parse --from rust --input b{flags}"), grammar).status;
    assert_eq!(status(r#" --cfg test --cfg feature="x""#), 0);
    assert_eq!(["", " --cfg test", r#" --cfg test --cfg feature="y""#].map(status), [1; 3]);
    assert_eq!(status(" --cfg feature=x"), 2);
    assert_eq!(lr("check --cfg test", "S -> a").status, 2);
}

#[test]
fn a_generated_token_that_runs_to_its_lines_end_gets_a_line_break() {
    for (items, sentence) in [
        (r#"skip r"\s+"; token T = r"///[^\n]*";"#, "///\na"),
        (r#"skip r"\s+"; token T = r"%.+";"#, "%a\na"),
        (r#"skip r"\n"; token T = r";.*";"#, ";\na"),
        (r#"skip r" |\r\n"; token T = r";[^\r\n]*";"#, ";\r\na"),
        (r#"skip r"\s+"; token T = r"x( [a-z]+)*";"#, "x\na"),
        (r#"skip r"\s+"; token T = r";.*\n";"#, ";\n a"),
        (r#"skip " "; token U = r"%.*"; rule T { U "\n" }"#, "% \n a"),
    ] {
        let grammar = format!(r#"grammar! {{ grammar G; {items} pub rule s {{ T "a" }} }}"#);
        let report = lr("generate --from rust --cover --json", grammar).json();
        assert_eq!(report, serde_json::json!({"sentences": [sentence], "uncovered": []}));
    }
}

#[test]
fn an_anchored_pattern_is_run_only_at_the_start() {
    let grammar = r##"grammar! { grammar Script; skip r"\s+"; token LINE = r"\A#.+";
        pub rule file { LINE? "a" "#"* } }"##;
    let converted = lr("convert --from rust --to rust", grammar).ok();
    for grammar in [grammar, &converted] {
        for (input, status) in [("#!\na", 0), ("\u{FEFF}#!\na # #", 0), (" #!\na", 1), ("# a", 1)] {
            let outcome = lr_with("parse --from rust --input", &[input], grammar);
            assert_eq!(outcome.status, status, "{input:?}");
        }
    }
    assert!(lr("dfa --from rust --input #!", grammar).ok().ends_with("accepted as LINE\n"));
    let covering = lr("generate --from rust --cover", grammar);
    assert_eq!((covering.status, &covering.err[..]), (0, ""));

    let refused = crate::lr_on(&["dfa", "--regex", r"\Aa"]);
    assert!(refused.err.contains(r"`\A` can only begin"), "{refused:?}");
}
