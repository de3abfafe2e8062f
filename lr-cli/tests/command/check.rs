//! `lr check`, `lr generate`, and what all commands share.

use crate::{counts, course, lr, lr_with, run};
use serde_json::json;
use std::process::Command;

const PASCAL: &str = include_str!("../fixtures/pascal.y");

/// The counts are Bison 3.8's.
#[test]
fn a_bison_file_is_read_as_bison_reads_it() {
    assert_eq!(
        counts(&lr("check --from yacc --json --brief --method lalr", PASCAL).json()),
        [49, 115, 1, 0]
    );
    assert_eq!(
        counts(&lr("check --from yacc --json --brief --method canonical", PASCAL).json()),
        [49, 392, 1, 0]
    );
    let report = lr("check --from yacc", PASCAL).ok();
    assert!(
        report.contains("warning: ambiguous grammar")
            && report.contains("the rule `forgotten` is useless")
            && report.ends_with(", as declared\n")
    );
    assert_eq!(lr("check --from yacc", PASCAL.replace("%expect 1", "")).status, 1);
}

#[test]
fn states_that_precedence_cuts_off_are_not_counted() {
    let grammar = "%left '^'\n%%\ne: e '^' e | e '^' e '^' 'x' 'y' | 'n';";
    let outcome = lr("check --from yacc --json", grammar);
    assert_eq!(
        (counts(&outcome.json()), outcome.out.contains("can never be reduced")),
        ([3, 5, 0, 0], true)
    );
    assert!(lr("states --from yacc", grammar).ok().contains("I4\n"));
}

#[test]
fn faults_in_a_yacc_file_are_placed() {
    let fault = |grammar: &str| {
        let outcome = lr("check --from yacc --json", grammar);
        let first = &outcome.json()["diagnostics"][0];
        format!(
            "{} {}:{} {}",
            outcome.status,
            first["line"],
            first["column"],
            first["message"].as_str().unwrap()
        )
    };
    assert_eq!(fault("%%\na: b;"), "1 2:4 `b` is not declared as a token, and has no rule");
    assert_eq!(fault("%token a\n%%\na: ;"), "1 3:1 `a` is a token, so it cannot have a rule");
    assert_eq!(fault("%%\na: { '}' ;"), "1 2:4 this is never closed");
    assert_eq!(fault("%%\n"), "1 2:1 the grammar has no rules");
    assert_eq!(
        fault("%%\na: a 'x';"),
        "1 null:null the language is empty: `a` derives no sentence"
    );
}

#[test]
fn resolved_shows_what_precedence_removed() {
    let grammar = r#"grammar! { grammar G; right "^"; pub rule s { e, e "^" "end" } rule e { e "^" e, "n" } }"#;
    let report = lr("check --from rust --resolved", grammar).ok();
    assert!(
        report.contains("line 1: `e → e \"^\" e` before \"^\": shift (the same level, `right`)"),
        "{report}"
    );
}

const TWO: &str = r#"
    macro_rules! other { () => { grammar! { $broken } } }
    fn main() {
        lr_macro::grammar! { grammar First; pub rule e { e e, "n" } }
    }
    grammar! {
        grammar Second;
        skip " ";
        #[scan(find_end)] skip "/*";
        token NAME = r"[a-z]+";
        contextual "let";
        pub rule statement -> u8 { "let" NAME => never_run!(), }
        pub rule names { NAME+ }
    }"#;

#[test]
fn a_rust_file_has_the_macros_diagnoses_and_lexer() {
    assert!(
        lr("check --from rust", TWO)
            .err
            .contains("has the grammars First and Second; choose one with --grammar")
    );
    let first = lr("check --from rust --grammar First", TWO);
    assert!(
        first.status == 1
            && first.out.contains(" --> <stdin>:4:58")
            && first.out.contains("#[prefer_shift(\"n\")]"),
        "{first:?}"
    );
    let parse = |flags: &[&str]| lr_with("parse --from rust --grammar Second --tree", flags, TWO);
    assert_eq!(
        parse(&["--input", "let let"]).ok(),
        "statement\n├─ \"let\"\n└─ NAME \"let\"\n\naccepted\nproductions: 1\n"
    );
    assert!(
        parse(&["--entry", "names", "--input", "a b"])
            .ok()
            .starts_with("names\n├─ NAME \"a\"\n└─ NAME \"b\"\n")
    );
    let hooked = parse(&["--input", "let /* */ a"]);
    assert!(
        hooked.status == 2 && hooked.err.contains("needs the scan hook `find_end`"),
        "{hooked:?}"
    );
    assert!(
        lr("dfa --from rust --grammar Second --input let", TWO)
            .ok()
            .ends_with("accepted as \"let\" or NAME\n")
    );
}

#[test]
fn only_two_derivations_of_one_example_are_called_ambiguous() {
    let conflict = |grammar| lr("check --json", grammar).json()["conflicts"][0].clone();
    let (unclear, ambiguous) =
        (conflict("S -> V | P = V\nV -> n | ( V )\nP -> n | ( P )"), conflict("E -> E + E | n"));
    assert_eq!(
        [&unclear["terminal"], &unclear["ambiguous"], &unclear["example"]],
        [&json!(")"), &json!(false), &json!("( n )")]
    );
    assert_eq!(
        [&ambiguous["ambiguous"], &ambiguous["example"]],
        [&json!(true), &json!("n + n + n")]
    );
}

#[test]
fn a_cycle_is_a_fault_and_no_parser_runs_on_it() {
    assert!(lr("check", "C -> L | L C\nL -> ε | o").out.contains("error: `C` derives itself"));
    assert!(
        lr("parse --input o", "C -> L | L C\nL -> ε | o")
            .err
            .contains("<stdin>:1: `C` derives itself")
    );
}

#[test]
fn generated_sentences_parse_and_cover_the_grammar() {
    for (from, grammar, productions) in [
        ("yacc", PASCAL.into(), 48),
        ("bnf", course("sums"), 5),
        ("rust", include_str!("../../../examples/sql.rs").into(), 0),
    ] {
        let sentences = |flags: &str| lr(&format!("generate --from {from} {flags}"), &grammar).ok();
        let used = |sentence: &str| {
            let report =
                lr_with(&format!("parse --from {from} --json --input"), &[sentence], &grammar)
                    .json();
            assert_eq!(report["accepted"], true, "{sentence}");
            report["productions"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it.as_u64().unwrap())
                .collect::<Vec<_>>()
        };
        assert_eq!(sentences("-n 8 --seed 3").lines().map(used).count(), 8);
        assert!(
            sentences("--seed 3") == sentences("--seed 3")
                && sentences("--seed 3") != sentences("--seed 4")
        );
        let covered: std::collections::BTreeSet<u64> =
            sentences("--cover").lines().flat_map(used).collect();
        assert!(covered.len() >= productions, "{covered:?}");
    }
}

#[test]
fn usage() {
    let lr = |arguments: &[&str]| run(Command::new(env!("CARGO_BIN_EXE_lr")).args(arguments), b"");
    for wrong in [
        &[][..],
        &["check"],
        &["check", "no/such.bnf"],
        &["check", "-", "--method", "ll"],
        &["sets", "-", "-k", "0"],
        &["parse", "-"],
        &["dfa"],
    ] {
        assert_eq!(lr(wrong).status, 2, "{wrong:?}");
    }
    assert!(lr(&["table", "--help"]).ok().contains("Examples:"));
    assert!(lr(&["completions", "bash"]).ok().contains("classify"));
    assert_eq!(
        ["abb", "ab"].map(|input| lr(&["dfa", "--regex", "(a|b)*abb", "--input", input]).status),
        [0, 1]
    );
    assert!(
        lr(&["dfa", "--regex", "(a|b)*abb"]).ok().contains("minimal DFA: 4 states, 8 transitions")
    );
}

/// Bison's report has `'<' error (nonassociative)` in that state, and the reduction in brackets.
#[test]
fn nonassoc_overrules_a_third_action() {
    let grammar = "%token NONE\n%nonassoc '<'\n%%\n\
                   s: e | f '<' 'x'; e: e '<' e | 'n'; f: e '<' e %prec NONE;";
    assert_eq!(lr("parse --from yacc --json --input n<n", grammar).json()["accepted"], true);
    assert_eq!(lr("parse --from yacc --json --input n<n<x", grammar).json()["accepted"], false);
}

#[test]
fn a_grammar_inside_macro_rules_is_said_to_be_there() {
    let invocations = [
        r#"lr_macro::grammar! { grammar L; pub rule a { "a" } }"#,
        r#"grammar! { grammar L; pub rule a { $($word)* } }"#,
        r#"grammar! { $visibility grammar $name; pub rule a { "a" } }"#,
        "grammar!($($body)*);",
        "grammar! $body",
        "$(mod $name { fn f() { grammar! { grammar L; } } })*",
        "macro_rules! inner { () => { grammar! { grammar L; } } }",
        "macro_rules! $inner { () => { grammar! { grammar L; } } }",
    ];
    let said = "<stdin>:3: this `grammar!` is inside `macro_rules! make`";
    for invocation in invocations {
        let alone = format!("mod m {{\nmacro_rules! make {{ () => {{\n{invocation}\n}} }} }}\n");
        let beside = format!(r#"{alone} grammar! {{ grammar Plain; pub rule b {{ "b" }} }}"#);
        for (flags, file, status) in
            [("", &alone, 1), (" --grammar L", &alone, 1), (" --grammar L", &beside, 2)]
        {
            let outcome = lr(&format!("check --from rust{flags}"), file);
            assert!(outcome.status == status && outcome.err.contains(said), "{file}{outcome:?}");
        }
        let report = lr("check --from rust --json", &alone).json();
        assert!(report["diagnostics"][0]["message"].as_str().unwrap().starts_with(said));
        for flags in ["", " --grammar Plain"] {
            assert!(
                lr(&format!("check --from rust{flags}"), &beside).ok().contains("1 production")
            );
        }
    }
}

#[test]
fn only_a_macro_that_may_hold_the_grammar_is_blamed() {
    let file = r#"macro_rules! one { () => { grammar! { grammar A; } } }
        macro_rules! two { () => { grammar! { grammar B; } } }
        grammar! { grammar Plain; pub rule b { "b" } }"#;
    let error = |name, file| lr_with("check --from rust --grammar", &[name], file).err;
    assert!(error("B", file).contains("<stdin>:2: this `grammar!` is inside `macro_rules! two`"));
    assert!(error("C", file).contains("there is no grammar `C` in <stdin>; it has Plain"));
    assert!(error("C", "macro_rules! grammar { () => {} }").contains("there is no `grammar!`"));
}

#[test]
fn a_repeated_yacc_directive_gets_one_warning() {
    let unknown = "%epp A \"a\"\n%other\n%start s\n".repeat(103);
    let grammar = format!("%token A\n{unknown}%%\ns: A %prec X | A A %prec X;");
    let report = lr("check --from yacc --json", grammar).json();
    let warnings = report["diagnostics"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(warnings.iter().map(|it| it["message"].as_str().unwrap())),
        [
            "the unknown declaration %epp is ignored",
            "the unknown declaration %other is ignored",
            "this is already a start symbol",
            "the token for %prec is not defined: `X`",
        ]
    );
    assert_eq!(warnings[0]["detail"], "note: this is the first of 103");
}
