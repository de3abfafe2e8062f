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

/// `grammar` is read without a warning, and has `sentence` but not `other`.
#[track_caller]
fn assert_reads(grammar: &str, sentence: &str, other: &str) {
    let outcome = lr_with("parse --from ebnf --input", &[sentence], grammar);
    assert!(outcome.status == 0 && outcome.err.is_empty(), "{grammar}\n{}", outcome.err);
    assert!(!accepts(grammar, other), "{grammar}");
}

#[test]
fn brackets_hold_a_class_or_an_option() {
    for (grammar, sentence, other) in [
        (r#"a ::= ["] [a-z]* ["]"#, r#""ab""#, "ab"),
        (r#"a ::= ['][^']*[']"#, "'a'", "'a"),
        (r#"a ::= ["] 'x' '"'"#, r#""x""#, r#"x""#),
        (r#"a ::= ["] "x" ["]"#, r#""x""#, "x"),
        (r#"a ::= ["]["]"#, r#""""#, "]["),
        (r#"a ::= ['"] [a-z] ['"]"#, r#"'a""#, "a"),
        (r#"a = ["], [a-z], ["];"#, r#""a""#, "a"),
        (r#"a = ["] "x" ["];"#, r#""x""#, "x"),
        (r#"a = [a-z,'], '!';"#, "'!", "!"),
        (r#"a ::= 'x' ["]"]"#, "x]", "x\""),
        (r#"a ::= 'x' ["[]"]"#, "x[]", "x["),
        (r#"a = 'x', ["[ ]"], ["] "];"#, "x[ ]] ", "x["),
        (r#"a ::= [[] [a-z] ']'"#, "[a]", "a]"),
        (r#"a ::= [-'()+,./:=?;!*#@$_%] [/*] [*/]"#, "'*/", "a*/"),
        ("a ::= '1' [YMD]+", "1YD", "1"),
        (r#"a = "to", [("e-mail" | "fax")], "me";"#, "to fax me", "to f me"),
        (r#"a = "to", [{"a-z"}-];"#, "to a-z a-z", "to b"),
        (r##"a = "to", [b, "#x"]; b = "1";"##, "to 1 #x", "to b"),
        ("a = 'x', [[0-9]];", "x", "x["),
        ("a = 'x', [b [0-9]]; b = '!';", "x!1", "xb"),
        ("a = 'x', [(* a-z *) b]; b = '!';", "x!", "xb"),
    ] {
        assert_reads(grammar, sentence, other);
    }
}

#[test]
fn a_comment_may_stand_anywhere() {
    let prose = r#"note: it's "a" = b | {c}"#;
    let enclosed = [("(*", "*)"), ("/*", "*/"), ("<!--", "-->"), ("{-", "-}")];
    let to_line_end = [("//", "\n"), ("  #", "\n"), ("  --", "\n"), ("  %", "\n"), ("\n;", "\n")];
    for (opener, closer) in enclosed.into_iter().chain(to_line_end) {
        let comment = format!("{opener} {prose} {closer}");
        for grammar in
            ["@a ::= @(@'x' @| @b@)+@\n@b ::= [yz]@", "@a = @{@'x' @| @b@}-;@\nb = 'y'@;@"]
        {
            assert_reads(&grammar.replace('@', &comment), "xy", "");
        }
    }
    assert_reads("a = b { ',' b } # parted by \",\" alone\nb = 'x'", "x,x", "x,");
    assert_reads("a = b; -- a list: no more\n#xml has it\nb = 'x';", "x", "xx");
    assert_reads("[1] /* one */ a ::= b\n/* two */ [2] b ::= 'x'", "x", "2x");
    assert_reads("a = 'x', [ // see a-z [1]\n 'y' ];", "xy", "xs");
    assert_reads("/* as in\nn = 1\n*/\na ::= [xy] // not {z}", "y", "");
}

#[test]
fn a_term_may_be_empty() {
    assert_reads("a = 'x', b, ; b = 'y' | ;", "x", "y");
    assert_reads("a = , 'x', , ('y', | , 'z'), ( , ), {'w', };", "xzww", "x");
}

#[test]
fn an_exception_between_sets_is_a_set() {
    for (grammar, sentence, other) in [
        ("a ::= b+\nb ::= [a-z] - 'q'", "ab", "aq"),
        ("a ::= ([a-z]-[aeiou] - #x7A)+", "by", "bz"),
        ("a ::= '<' (c - ('<' | '>'))* '>'\nc ::= #x9 | [#x21-#xFF]", "<é>", "<<>"),
        ("a = {l - v}-; l = 'a' | ... | 'z' | d; d = '0'; v = 'a' | 'e';", "b0", "be"),
        ("a = b - 'b', ['!' | b - 'c']; b = l - 'a'; l = 'a' … 'z';", "cb", "a"),
    ] {
        assert_reads(grammar, sentence, other);
    }
}

#[test]
fn faults_are_named_at_their_line() {
    let deep = format!("a = 'a';\nb = {}'x'{};", "(".repeat(100_000), ")".repeat(100_000));
    let wide: String = (0x100..0x500).map(|it| format!("| #x{it:X}")).collect();
    for (grammar, wanted) in [
        ("a = b;\nb = c - 'x';", "an exception has no counterpart"),
        ("a ::= b\nb ::= [a-z]+ - 'x'", "an exception has no counterpart"),
        ("a ::= b\nb ::= [a-z] - 'if'", "an exception has no counterpart"),
        ("a ::= b\nb ::= 'x' | [a-z] - b", "an exception has no counterpart"),
        ("a ::= b\nb ::= ['a'-'z']", "an exception from a single character"),
        ("a ::= b\nb ::= [b-c] - [a-z]", "leaves no character"),
        ("a ::= b\nb ::= [a-z] - '0'", "takes no character away"),
        ("a = b;\nb = - 'x';", "a symbol on each side"),
        ("a ::= b\nb ::= b 'x' , | 'x'", "an empty term"),
        ("a ::= b\nb ::= 'x' [YMD]", "an optional token `YMD`, not as a class"),
        ("a ::= b\nb ::= 'x' [elsePart]", "read as a class"),
        ("a = b;\nb = 'x', [e-mail];", "read as a class"),
        ("a ::= b\nb ::= 'x' # 'y' | 'z'", "read as the start of a comment"),
        ("a ::= b\nb ::= 'x' | -- b", "read as the start of a comment"),
        ("a = b;\nb = 'x'--c: d\n;", "read as the start of a comment"),
        ("a ::= b\nb ::= [[:alpha:]]", "`[:alpha:]` means nothing"),
        ("a ::= b\nb ::= [^\\]]", "does not escape"),
        ("a ::= b\nb ::= 'x' #20", "means nothing"),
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
        (&format!("a = b;\nb = '{}';", "x".repeat(3_000)), "at most 2000 bytes"),
        (&format!("a ::= b\nb ::= [{}]", "é".repeat(1_500)), "at most 2000 bytes"),
        (&format!("a = b;\nb = '{};", "x".repeat(3_000)), "not closed"),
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
