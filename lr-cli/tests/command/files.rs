//! Files as people save them, and users' text in other notations.

use crate::{course, lr, lr_with, save};

const CYRILLIC: &str =
    "<выражение> ::= <выражение> + <Терм> | <Терм>\n<Терм> ::= число | ( <выражение> )\n";

#[test]
fn a_grammar_means_the_same_however_it_is_saved() {
    let files = [
        ("bnf", CYRILLIC),
        ("yacc", "%token N\n%left '+'\n%%\ne: e '+' e\n | N;\n"),
        ("ebnf", "list = item, {\",\", item};\nitem = \"я\" (* one *)\n | ['x'], 'n';\n"),
        ("rust", "grammar! {\n grammar G;\n pub rule e { e \"я\", \"n\" }\n}\n"),
    ];
    for (from, text) in files {
        let table = |bytes: &[u8]| lr(&format!("table --from {from}"), bytes).ok();
        let (expected, marked) = (table(text.as_bytes()), format!("\u{FEFF}{text}"));
        for variant in [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace('\n', "\n\n \n"),
            text.replace(' ', "\u{A0}"),
            marked.clone(),
            text.trim().into(),
        ] {
            assert_eq!(table(variant.as_bytes()), expected, "{variant:?}");
        }
        for (text, bytes) in [
            (&marked[..], u16::to_le_bytes as fn(u16) -> [u8; 2]),
            (&marked, u16::to_be_bytes),
            (text, u16::to_le_bytes),
        ] {
            assert_eq!(table(&text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()), expected);
        }
    }
}

#[test]
fn a_code_page_is_named_with_the_flag_that_reads_it() {
    let legacy = encoding_rs::WINDOWS_1251.encode(CYRILLIC).0;
    let refused = lr("table", &legacy);
    assert!(
        refused.status == 2
            && refused.err.contains("<stdin>:1: this is not UTF-8")
            && refused.err.contains("`--encoding windows-1251`"),
        "{refused:?}"
    );
    assert_eq!(lr("table --encoding windows-1251", &legacy).ok(), lr("table", CYRILLIC).ok());
    assert_eq!(
        lr("check --from yacc", b"/* Andr\xE9 */ %%\na: 'x' { puts(\"\xE9\"); };").status,
        0
    );
}

#[test]
fn textbook_notation_as_it_is_typed() {
    let read = |text: &str| lr("convert --to bnf", text).ok();
    let sums = "E → E + T | T\nT → ( E ) | id\n";
    for typed in [
        "1. E -> E + T\n2) E → T\n(3) T ::= ( E )\n  | id",
        "# sums\nE->E + T|T\nT->(E)|id",
        "E ⟶ E '+' T ∣ T\nT -> “(” E \")\" | id",
    ] {
        assert_eq!(read(typed), sums, "{typed}");
    }
    assert_eq!(
        read("S -> a S’ | \nS′ -> eps | b ε # c -> d"),
        "S → a S' | ε\nS' → ε | b # c -> d\n"
    );
    assert_eq!(
        read("<a list> ::= <an item><a list> | <\n<an item> ::= <= x > | <b>"),
        "<a list> → <an item> <a list> | <\n<an item> → <= x > | \"<b>\"\n"
    );
    let compact = lr("check", course("handles")).ok();
    assert!(compact.starts_with("note: no alternative has a space, so each character is one symbol: `aABe` was read as 4 symbols"));
    assert_eq!(
        read("S -> aS1S' | ε\nS1 -> 0S11\n|1\nS' -> \"id\""),
        "S → a S1 S' | ε\nS1 → 0 S1 1 | 1\nS' → id\n"
    );
    for (text, fault) in [
        ("S -> a\nb c", "this line has no arrow"),
        ("A B -> c", "one nonterminal"),
        ("| a", "no rule for this line"),
        ("", "has no rules"),
    ] {
        let outcome = lr("check", text);
        assert!(outcome.status == 1 && outcome.err.contains(fault), "{outcome:?}");
    }
}

const HOSTILE: &str = r#"S -> <script> | "\"" | "|" | =SUM | "</script><!--" | a,b | \N | &lt; x"#;

#[test]
fn users_text_stays_text() {
    let heading = |format: &str| {
        lr(&format!("table --format {format}"), HOSTILE)
            .ok()
            .lines()
            .find(|line| line.contains("state"))
            .unwrap()
            .to_owned()
    };
    assert_eq!(
        heading("csv"),
        r#"state,<script>,"""\""""","""|""",'=SUM,"""</script><!--""","a,b","""\\N""","&lt;",x,$,S"#
    );
    assert_eq!(
        heading("markdown"),
        r#"| state | &lt;script&gt; | "\\"" | "\|" | =SUM | "&lt;/script&gt;&lt;!--" | a,b | "\\\\N" | &amp;lt; | x | \$ | S |"#
    );
    let dot = lr("states --format dot", HOSTILE).ok();
    assert!(
        dot.contains(r#"[label="\"\\\"\""];"#) && dot.contains(r#"[label="&amp;lt;"];"#),
        "{dot}"
    );
    let page = lr("report -o - --input <script>", HOSTILE).ok();
    assert_eq!(
        (page.matches("<script").count(), page.matches("</script").count(), page.contains("<!--")),
        (2, 2, false)
    );
    assert!(!page.contains("src=") && !page.contains("<link rel=\"stylesheet\""));
}

#[test]
fn a_likely_misreading_is_named() {
    for (grammar, words) in [
        ("S -> aSb | a A\nA -> b", "`aSb` is read as one terminal"),
        ("S -> aA; A -> b", "more of the same alternative"),
        ("S → a A, A → b", "more of the same alternative"),
        ("S -> a S | λ", "the empty string is `ε`"),
        ("S -> a А\nA -> c", "only looks like `A`"),
        ("%%\ns: 'a';", "--from yacc"),
    ] {
        let outcome = lr("sets", grammar);
        assert!(outcome.err.contains(words), "{outcome:?}");
    }
    assert_eq!(lr("sets", "T -> T -> A | If | \"λ\"\nA -> id").err, "");
    assert!(lr("sets", b"\x7fELF\x02\x01\x01\0\0\xFF\xFE").err.contains("binary file"));
    assert_eq!(lr("table -k 2", "S -> a").status, 2);
}

#[test]
fn a_yacc_file_may_have_cyrillic_names_and_a_space_for_a_terminal() {
    let grammar = "%token Имя\n%%\nначало: Имя ' ' 'b';";
    assert_eq!(lr("generate --from yacc -n 1", grammar).ok(), "Имя\t \tb\n");
}

#[test]
fn a_ctrl_z_ends_a_grammar_in_any_notation() {
    for (format, grammar) in [
        ("rust", r#"grammar! { grammar G; pub rule s { "a" } }"#),
        ("yacc", "%%\ns: 'a';"),
        ("lalrpop", "grammar;\npub S: () = \"a\" => ();"),
        ("ebnf", "s = 'a';"),
        ("bnf", "S -> a"),
    ] {
        for end in ["\x1A", "\r\n\x1A", "\n\x1A\x1A\r\n"] {
            let line = format!("parse --from {format} --input a");
            assert!(lr(&line, format!("{grammar}{end}")).ok().starts_with("accepted"));
        }
    }
}

#[test]
fn any_line_end_counts_once_in_a_position() {
    for (name, end) in [("cr.txt", "\r"), ("crlf.txt", "\r\n"), ("lf.txt", "\n")] {
        let input = save(name, ["a", "a", "b"].join(end));
        let parse =
            |flags: &str| lr_with(&format!("parse{flags} --file"), &[&input], "S -> a S | a");
        let error = &parse(" --json").json()["error"];
        assert_eq!([&error["line"], &error["column"]], [3, 1]);
        assert!(parse("").err.contains(&format!("{name}:3:1")));
        let damaged = [&b"S -> a"[..], b"| b", b"| \xE9"].join(end.as_bytes());
        assert!(lr("check", damaged).err.contains("<stdin>:3:"));
    }
}
