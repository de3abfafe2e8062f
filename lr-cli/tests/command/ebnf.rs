//! EBNF in its three styles.

use crate::{lr, lr_on, lr_with, save};

const STYLES: [&str; 4] = [
    r#"(* Lists (* nested *) of numbers. *)
       number list = "(", [item, {",", item}], ")";
       item = number list | ["-"], {digit}- | 2 * "x";
       digit = "0" | "1";"#,
    r#"List = "(" [Item {"," Item}] ")" .
       Item = List | ["-"] Digit {Digit} | "x" "x" .
       Digit = "0" … "1" . /* bits */"#,
    r#"[1] list ::= '(' (item (',' item)*)? ')' [ WFC: None ]
       [2] item ::= list
                  | '-'? [0-1]+ | #x78 [x]"#,
    r#"<list> ::= "(" [ <item> [ { "," <item> }... ] ] ")"
       <item> ::= <list> | [ "-" ] <a digit>... | "x" "x"
       <a digit> ::= 0 | 1"#,
];

/// The same by hand. It gives what is left of `text`.
fn list(text: &str) -> Option<&str> {
    let mut rest = text.strip_prefix('(')?;
    while !rest.starts_with(')') || rest.len() + 1 < text.len() {
        let digits = rest.strip_prefix('-').unwrap_or(rest);
        let after =
            Some(digits.trim_start_matches(['0', '1'])).filter(|it| it.len() < digits.len());
        rest = after.or(rest.strip_prefix("xx")).or_else(|| list(rest))?;
        let Some(next) = rest.strip_prefix(',') else { break };
        rest = next;
    }
    rest.strip_prefix(')')
}

fn accepts(grammar: &str, input: &str) -> bool {
    lr_with("parse --from ebnf --json --input", &[input], grammar).json()["accepted"] == true
}

#[test]
fn each_style_has_the_same_sentences() {
    let mut rng = fastrand::Rng::with_seed(1);
    for writer in STYLES {
        for sentence in lr("generate --from ebnf -n 6", writer).ok().replace(' ', "").lines() {
            assert_eq!(list(sentence), Some(""), "{sentence}");
            let mut other = sentence.to_owned();
            let at = rng.usize(..other.len());
            other.replace_range(at..=at, ["", ",", "-", "x", "1"][rng.usize(..5)]);
            for reader in STYLES {
                assert!(accepts(reader, sentence), "{sentence} in {reader}");
                assert_eq!(
                    accepts(reader, &other),
                    list(&other) == Some(""),
                    "{other} in {reader}"
                );
            }
        }
    }
}

mod converted {
    include!("../fixtures/statements.rs");
}

#[test]
fn the_conversion_keeps_the_sugar_and_compiles() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/statements.ebnf");
    assert_eq!(
        lr_on(&["convert", path, "--to", "rust"]).ok(),
        include_str!("../fixtures/statements.rs")
    );
    for (input, is_valid) in [
        ("let letter = 10;", true),
        ("letter = \"a b;\";", true),
        ("let e = 01;", false),
        ("let", false),
    ] {
        assert_eq!(converted::Statements::program().parse(input).is_ok(), is_valid, "{input}");
        assert_eq!(lr_on(&["parse", path, "--input", input]).status == 0, is_valid, "{input}");
    }
}

#[test]
fn every_command_reads_it() {
    for command in [
        "check",
        "sets",
        "states",
        "table",
        "classify",
        "transform epsilon",
        "dfa",
        "convert --to yacc",
        "convert --to bnf",
        "report -o -",
    ] {
        lr(&format!("{command} --from ebnf"), STYLES[0]).ok();
    }
}

#[test]
fn marks_mean_what_their_style_says() {
    for (grammar, sentence, other) in [
        ("a ::= [^bc] bc \n bc ::= 'x'", "dx", "bx"),
        (r#"a ::= [^"\] '\' ["']"#, r"x\'", r"\\'"),
        ("a ::= [ab] [b] \n b ::= 'c'", "ac", "ab"),
        (r#"a = "\"" "\\" "\n" `\` ."#, "\"\\\n\\", "\"\\n\\"),
        (r#"a = """ '"' ."#, "\"\"", "\""),
        (r#"a = (/ "x" /), (: "y" / "z" :);"#, "xzy", "xx"),
        (r#"a = "a" | "b" | ... | "e" | ε;"#, "d", "f"),
        (r#"a = "x"; a = "y" NAME;"#, "y NAME", "y"),
        (r#"digit = "0"; sum = digit, "+", digit;"#, "0+0", "0"),
        ("<n> ::= [ID] <d> \n <d> ::= 0", "0", "I0"),
        ("n ::= [ID] { '0' }", "0", "I0"),
        ("a ::= [#x21 - #x7E] [ a-z ]", "kk", "k "),
        ("<while> ::= while <while> | 'z'", "while z", "while"),
        ("f = “(“ f “)” | “x”.", "(x)", "("),
        ("d = x IN x. \n x = l {l}. \n l = 'A' … 'Z'.", "INT IN A", "INT"),
        ("a = 'x' # one letter\n # or\n | 'y' . # \"z\"", "y", "z"),
        ("a ::= 'x' S 'y' \n S ::= (#x20 | #x9)+", "x \ty", " x y"),
    ] {
        assert!(accepts(grammar, sentence) && !accepts(grammar, other), "{grammar}");
    }
}

#[test]
fn faults_are_named_at_their_line() {
    let deep = format!("a = 'a';\nb = {}'x'{};", "(".repeat(100_000), ")".repeat(100_000));
    let wide: String = (0x100..0x500).map(|it| format!("| #x{it:X}")).collect();
    for (grammar, wanted) in [
        ("a = b;\nb = c - 'x';", "an exception has no counterpart"),
        ("a ::= b\nb ::= [a-z] - 'x'", "an exception has no counterpart"),
        ("a = b;\nb = ? any letter ?;", "a special sequence has no counterpart"),
        ("a = b;\nb = ('x';", "expected"),
        ("a = b;\nb = 'x;", "not closed"),
        ("a = b;\n(* b", "never closed"),
        ("a = b;\nb = [z-a0-9];", "is empty"),
        ("a = b;\nb = 16 * (17 * 'x');", "at most 256 copies"),
        ("a = term;\nterm = trem;", "`trem` has no rule"),
        ("a = b;\nb = b + 'x' | 'y';", "repeats what stands before it"),
        ("a = b .\nb = /* any letter */ .", "only a comment says"),
        ("a = 'x';\nb = 'y';", "no sentence of `a` uses `b`"),
        ("a ::= b\nb ::= 'x' [else]", "read as a class"),
        ("a ::= b\nb ::= [+|-] 'x'", "read as a class"),
        ("a ::= b\nb ::= [ ; ] 'x'", "read as a class"),
        ("a = b .\nb = '=' | # | '<' .", "means nothing"),
        ("a ::= b\nb ::= 'x' #xD800 'y'", "no character has this code"),
        ("a ::= b\nb ::= [0-9]{2,3}", "a count in braces"),
        ("<a> ::= <if>\n<if> ::= if 'x'", "`if` is read as a terminal"),
        ("a = b\nb = 2*DIGIT", "exactly 2"),
        ("a ::= b\nb ::= 'y' !'x' 'z'", "`!` means nothing"),
        ("a ::= b\nb ::= /[a-z]+/", "`/` means nothing"),
        ("a = b;\nb = '00' … '99';", "a range goes from one character"),
        ("a = b;\nb = 0X .. 0FFX;", "repeats what stands before it"),
        (&deep, "may nest 15 deep"),
        (&format!("a ::= b\nb ::= 'x' {wide}"), "more than 1000 characters"),
        (&format!("a = b;\nb = '{}';", "x".repeat(2_001)), "not closed"),
    ] {
        let report = lr("check --from ebnf --json", grammar).json();
        let is_wanted = |it: &serde_json::Value| {
            it["line"] == 2 && it["message"].as_str().unwrap().contains(wanted)
        };
        assert!(
            report["diagnostics"].as_array().unwrap().iter().any(is_wanted),
            "{wanted}: {report}"
        );
    }
}

#[test]
fn the_extension_tells_unless_the_file_is_plain_bnf() {
    let utf16: Vec<u8> = format!("\u{FEFF}{}", STYLES[1].replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    lr_on(&["parse", &save("wide.ebnf", utf16), "--input", "(1,xx)"]).ok();
    lr_on(&[
        "parse",
        &save("arrows.ebnf", "E -> E + T | T\nT -> ( E ) | id"),
        "--input",
        "(id)+id",
    ])
    .ok();
    lr_on(&["parse", &save("angles.ebnf", "<e> ::= <e> + id | id"), "--input", "id+id"]).ok();
    lr_on(&["parse", &save("sugar.ebnf", "list ::= item+\nitem ::= A | B"), "--input", "A B"]).ok();
}
