//! The `logical` binary, end to end.

#[path = "../../../tests/support/cap.rs"]
mod cap;

use cap::capped;
use serde_json::{Value, json};
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

const VOTE: &str = include_str!("../programs/vote.logical");

#[derive(Debug, PartialEq)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Outcome {
    /// Each diagnostic, as `line:column: message`.
    fn errors(&self) -> Vec<String> {
        assert_eq!((self.status, self.err.contains('\x1b')), (1, false), "{self:?}");
        let messages = self.err.lines().filter_map(|line| line.strip_prefix("error: "));
        let places = self.err.lines().filter_map(|line| line.split_once(".logical:"));
        places.zip(messages).map(|((_, place), message)| format!("{place}: {message}")).collect()
    }
}

fn spawn(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_logical"));
    command.args(arguments).env_remove("CLICOLOR_FORCE");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn finish(mut child: Child, input: &[u8]) -> Outcome {
    // The command may end without reading its input.
    if let Err(error) = child.stdin.take().unwrap().write_all(input) {
        assert_eq!(error.kind(), std::io::ErrorKind::BrokenPipe);
    }
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

fn save(source: impl AsRef<[u8]>) -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let path = format!(
        "{}/{}-{}.logical",
        env!("CARGO_TARGET_TMPDIR"),
        std::process::id(),
        COUNT.fetch_add(1, Ordering::Relaxed)
    );
    std::fs::write(&path, source).unwrap();
    path
}

fn logical(arguments: &[&str], source: impl AsRef<[u8]>, input: impl AsRef<[u8]>) -> Outcome {
    let path = save(source);
    let outcome = finish(spawn(&[arguments, &[&path]].concat()), input.as_ref());
    std::fs::remove_file(path).unwrap();
    outcome
}

fn run(source: impl AsRef<[u8]>, input: impl AsRef<[u8]>) -> Outcome {
    logical(&["run"], source, input)
}

fn prints(text: &str) -> Outcome {
    Outcome { status: 0, out: text.into(), err: String::new() }
}

fn program(body: &str) -> String {
    format!("VAR a, b, c: LOGICAL;\nBEGIN\n{body}\nEND\n")
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn runs_the_sample_programs() {
    assert_eq!(run(VOTE, "1 0 1\n"), prints("True\n"));
    assert_eq!(run(VOTE, "0 0 1\n"), prints("False\n"));
    assert_eq!(run(include_str!("../programs/adder.logical"), "1 0 1"), prints("True False\n"));
    assert_eq!(run(include_str!("../programs/morgan.logical"), ""), prints("True True True\n"));
}

#[test]
fn runs_nested_ifs() {
    let source = program(
        "READ(a, b);
         IF (a) THEN IF (b) THEN WRITE(a, a); ELSE WRITE(a, b); END_IF;
         ELSE BEGIN IF (b) THEN BEGIN WRITE(b); END ELSE c = 1; WRITE(a, b, c); END_IF END END_IF",
    );
    for (input, output) in [
        ("1 1", "True True\n"),
        ("1 0", "True False\n"),
        ("0 1", "True\n"),
        ("0 0", "False False True\n"),
    ] {
        assert_eq!(run(&source, input), prints(output));
    }
}

#[test]
fn each_pair_of_operators_has_its_priority() {
    // Each expression would have the other value under the other grouping. NOT against EQU has
    // the same value under both, so the tree shows that one.
    let cases = [
        ("NOT 0 AND 0", "False"),
        ("NOT 1 OR 1", "True"),
        ("1 OR 1 AND 0", "True"),
        ("0 AND 0 OR 1", "True"),
        ("0 EQU 0 AND 0", "True"),
        ("0 AND 0 EQU 0", "True"),
        ("0 EQU 0 OR 1", "False"),
        ("1 .OR. 0 .EQU. 0", "False"),
    ];
    for (expression, value) in cases {
        assert_eq!(
            run(program(&format!("a = {expression}; WRITE(a);")), "").out.trim(),
            value,
            "{expression}"
        );
    }
    let tree = logical(&["ast"], program("a = NOT a EQU b EQU c;"), "").out;
    let kinds: Vec<&str> =
        tree.lines().skip(8).map(|line| line.split_whitespace().next().unwrap()).collect();
    assert_eq!(kinds, ["equ", "equ", "not", "name", "name", "name"]);
}

#[test]
fn a_malformed_word_is_one_error_on_all_of_it() {
    let outcome = run(program("k2 = 10;\na = b abcdefghijkl;"), "");
    assert_eq!(
        outcome.errors(),
        [
            "3:1: `k2` is not allowed: a name is made of Latin letters, and this has the digit 2",
            "3:6: `10` is not allowed: the only constants are 0 and 1",
            "4:7: `abcdefghijkl` is not allowed: a name has at most 11 letters, and this has 12",
        ]
    );
    assert!(
        outcome.err.contains("4 | a = b abcdefghijkl;\n  |       ^^^^^^^^^^^^\n"),
        "{}",
        outcome.err
    );
    assert_eq!(
        run("VAR abcdefghijk: LOGICAL; BEGIN WRITE(ABCDEFGHIJK); END", ""),
        prints("False\n")
    );
}

#[test]
fn every_undeclared_use_is_reported_and_nothing_runs() {
    let outcome = run("VAR vote: LOGICAL; BEGIN WRITE(vote);\nvot = x OR vot;\nREAD(x); END", "1");
    assert_eq!(outcome.out, "");
    assert_eq!(
        outcome.errors(),
        [
            "2:1: `vot` is not declared; did you mean `vote`?",
            "2:7: `x` is not declared",
            "2:12: `vot` is not declared; did you mean `vote`?",
            "3:6: `x` is not declared",
        ]
    );
}

#[test]
fn a_duplicate_declaration_is_reported_in_any_case() {
    assert_eq!(
        run("VAR a, b, A: LOGICAL; BEGIN a = b; END", "").errors(),
        ["1:11: `A` is declared twice"]
    );
}

#[test]
fn a_syntax_error_lists_exactly_what_could_come() {
    assert_eq!(run(program("a = (b OR c;"), "").errors(), [r#"3:12: missing ")""#]);
    assert_eq!(
        run(VOTE.replace("END_IF", ""), "").errors(),
        [r#"9:5: the "IF" at 4:5 is never closed"#]
    );
}

#[test]
fn a_misspelt_closer_is_named_and_so_is_an_open_if() {
    let errors = |source: String| logical(&["check"], source, "").errors();
    let misspelt = errors(VOTE.replace("END_IF", "ENDIF"));
    assert!(
        matches!(&misspelt[..], [only] if only.contains(r#"did you mean "END_IF"?"#)),
        "{misspelt:?}"
    );
    assert_eq!(errors(VOTE.replace("END_IF", "")), [r#"9:5: the "IF" at 4:5 is never closed"#]);
}

#[test]
fn syntax_errors_and_name_errors_come_in_one_run() {
    let errors = logical(&["check"], program("a = b\nb = zzz;\nWRITE(a;"), "").errors();
    let places: Vec<&str> = errors.iter().map(|error| error.split_once(": ").unwrap().0).collect();
    assert_eq!(places, ["4:1", "4:5", "5:8"]);
    assert_eq!(
        logical(&["check"], "VAR a b; c LOGICAL; BEGIN a = b OR c; END", "")
            .err
            .matches("not declared")
            .count(),
        0
    );
}

#[test]
fn read_reports_what_does_not_fit() {
    let error = |input| run(VOTE, input).errors().join("\n");
    assert_eq!(error("1 0\n"), "3:5: input line 1: expected 3 values, for a, b, c, but found 2");
    assert_eq!(
        error("\r\n1 0 1 1"),
        "3:5: input line 2: expected 3 values, for a, b, c, but found 4"
    );
    assert_eq!(error("1 2 0"), r#"3:5: input line 1: the value for b must be 0 or 1, not "2""#);
    assert_eq!(
        error("x"),
        r#"3:5: input line 1: expected 3 values, for a, b, c, but found 1; the value for a must be 0 or 1, not "x""#
    );
    assert_eq!(error(" \n"), "3:5: the input ended before READ had a value for a, b, c");
}

#[test]
fn a_program_means_the_same_however_it_is_saved() {
    let marked = format!("\u{FEFF}{VOTE}");
    let texts = [
        VOTE.replace('\n', "\r\n"),
        VOTE.replace('\n', "\r"),
        marked.clone(),
        VOTE.replace(' ', "\t"),
        VOTE.replace(' ', "\u{A0}"),
        VOTE.to_lowercase(),
        VOTE.trim_end().into(),
    ];
    let legacy = VOTE.bytes().map(|byte| if byte == b' ' { 0xA0 } else { byte }).collect();
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(VOTE, u16::to_le_bytes),
        legacy,
    ];
    for source in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(run(source, "1 0 1"), prints("True\n"));
    }
    assert_eq!(run(VOTE, "\u{FEFF}\r\n1\t0\u{A0}1\r\n"), prints("True\n"));
    assert_eq!(run(VOTE, utf16("\u{FEFF}1 0 1\r\n", u16::to_le_bytes)), prints("True\n"));
}

#[test]
fn a_cyrillic_letter_is_named() {
    let message = "3:1: `а` is not allowed: a name is made of Latin letters, and this has the Cyrillic letter 'а' (U+0430)";
    assert_eq!(run(program("а = 1;"), "").errors(), [message]);
    let legacy = run(
        program("? = 1;")
            .bytes()
            .map(|byte| if byte == b'?' { 0xE0 } else { byte })
            .collect::<Vec<_>>(),
        "",
    );
    assert_eq!(legacy.errors(), [message]);
    assert!(legacy.err.contains("read as Windows-1251"));
}

#[test]
fn nesting_past_the_limit_is_an_error() {
    capped(|| {
        let nested =
            |depth| program(&format!("a = {}1{}; WRITE(a);", "(".repeat(depth), ")".repeat(depth)));
        assert_eq!(run(nested(9_990), ""), prints("True\n"));
        for command in ["run", "check", "tree", "ast"] {
            let errors = logical(&[command], nested(10_001), "").errors();
            assert!(
                errors.len() == 1
                    && errors[0]
                        .ends_with("nested too deeply: the limit is 10000 unfinished symbols"),
                "{errors:?}"
            );
        }
    });
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let path = save(program(&"WRITE(a, b, c);".repeat(20_000)));
    for command in ["run", "tokens", "tree", "ast", "trace"] {
        let mut child = spawn(&[command, &path]);
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        assert_eq!(finish(child, b""), prints(""), "{command}");
    }
}

#[test]
fn the_views_print_json() {
    let source = "VAR a: LOGICAL;\nBEGIN a = 1; END";
    let view = |command| {
        serde_json::from_str::<Value>(&logical(&[command, "--json"], source, "").out).unwrap()
    };
    assert_eq!(
        view("tokens")[6],
        json!({"kind": "name", "text": "a", "line": 2, "column": 7, "span": [22, 23]})
    );
    assert_eq!(view("tree")["children"][0]["kind"], "declaration");
    assert_eq!(
        view("ast")["children"][1]["children"][0]["children"][1],
        json!({"kind": "constant", "text": "1", "span": [26, 27], "children": []})
    );
    assert_eq!(view("trace").as_array().unwrap().last().unwrap()["action"], "accept");
    assert_eq!(view("check"), json!([]));
    assert_eq!(logical(&["run", "--json"], VOTE, "1 1 0"), prints("[true]\n"));
}

#[test]
fn a_dash_is_standard_input() {
    assert_eq!(finish(spawn(&["run", "-"]), program("WRITE(a);").as_bytes()), prints("False\n"));
}

#[test]
fn wrong_usage_and_unreadable_files_are_status_2() {
    for arguments in [&[][..], &["run"], &["fly", "x"], &["run", "no/such/file"], &["check", "."]] {
        assert_eq!(finish(spawn(arguments), b"").status, 2, "{arguments:?}");
    }
    assert!(finish(spawn(&["--version"]), b"").out.starts_with("logical "));
    assert!(finish(spawn(&["--help"]), b"").out.contains("Usage: logical"));
}

#[test]
fn a_closed_pipe_hides_no_fault() {
    let path = save(program(&("WRITE(a, b, c);".repeat(20_000) + "a = ;")));
    for command in ["tree", "trace"] {
        let mut child = spawn(&[command, &path]);
        drop(child.stdout.take());
        assert_eq!(child.wait_with_output().unwrap().status.code(), Some(1), "{command}");
    }
}
