//! A file gives what its writer meant, or a warning that names the cause and the line.

use crate::{counts, lr, lr_on, lr_with, save};
use std::process::{Command, Stdio};

/// The warnings and errors, each after its line.
fn messages(flags: &str, grammar: &str) -> Vec<String> {
    let report = lr(&format!("check --brief --json{flags}"), grammar).json();
    let all = report["diagnostics"].as_array().unwrap().iter();
    all.map(|it| {
        format!(
            "{}: {} {}",
            it["line"],
            it["message"].as_str().unwrap(),
            it["detail"].as_str().unwrap()
        )
    })
    .collect()
}

#[test]
fn these_are_read_as_meant() {
    for (written, meant, note) in [
        ("S -> a S b | 𝜀", "S -> a S b | ε", ""),
        ("S -> a S b | 𝜖", "S -> a S b | ε", ""),
        ("S->aSb|𝛆", "S -> a S b | ε", "each character"),
        ("S -> a S b | Epsilon", "S -> a S b | ε", ""),
        ("S->aSb|EPSILON", "S -> a S b | ε", "each character"),
        ("s -> a | s \", \" \"a\"", "s -> a | s \",\\ \" a", ""),
        ("s -> a | s ' and' a", "s -> a | s \"\\ and\" a", ""),
        ("<r> ::= READ(<id>);\n<id> ::= a", "<r> ::= READ ( <id> ) ;\n<id> ::= a", "a bracket"),
        ("s -> id[num] = f(id,id);", "s -> id [ num ] = f ( id , id ) ;", "a bracket"),
        ("E -> E + T | T ;\nT -> id;", "E -> E + T | T\nT -> id", "read as its end"),
        (
            "E -> E + T\n  | T\n  ;\nT -> id \";\"\n  ;",
            "E -> E + T | T\nT -> id \";\"",
            "read as its end",
        ),
        ("S -> a A.\nA -> b | ε.", "S -> a A\nA -> b | ε", "read as its end"),
        ("S -> a S b | c   # the centre | or not", "S -> a S b | c", "read as a comment"),
        (
            "S -> a S\t// it's a -> b\n  |   # nothing\n// S -> c",
            "S -> a S | ε",
            "read as a comment",
        ),
        ("S->aSb|c  # the centre", "S -> a S b | c", "read as a comment"),
        (
            "E -> E + T   (1)\nE -> T (2)\nT -> id      (3)",
            "E -> E + T | T\nT -> id",
            "numbers of rules",
        ),
        ("E -> E + T [1] | T [2]\nT -> id [3]", "E -> E + T | T\nT -> id", "numbers of rules"),
        ("E -> E + T    1\nE -> T    2\nT -> id\t3", "E -> E + T | T\nT -> id", "numbers of rules"),
        ("S -> a A ;  (2.1)  # first\nA -> b ;  (2.2)", "S -> a A\nA -> b", "numbers of rules"),
    ] {
        let converted = lr("convert --to bnf", written);
        assert_eq!(converted.out, lr("convert --to bnf", meant).ok(), "{written}");
        assert!(
            converted.err.contains(note) && !converted.err.contains("warning"),
            "{written}: {converted:?}"
        );
    }
}

#[test]
fn these_keep_their_meaning_without_a_warning() {
    for (grammar, input) in [
        ("E -> E // T | T\nT -> id", "id // id"),
        ("S -> a # b", "a # b"),
        ("E  ->  E  //  T  |  T\nT  ->  id", "id // id"),
        ("S -> D S | x ;\nD -> var x ; | type x ;", "var x ; x ;"),
        ("S -> a ;", "a ;"),
        ("S -> A 1\nA -> a 2", "a 2 1"),
        ("S -> zero one\nzero ->  0\none  ->  1", "0 1"),
        ("s -> \" text \"\ntext -> a", "\" a \""),
        ("value -> true | false | null", "null"),
        ("letter -> c | d | e | f", "e"),
        ("R -> R + R | R* | ( R ) | a", "a *"),
        ("block -> { list } | id [ list ]\nlist -> id | list , id", "id [ id , id ]"),
        ("T -> ( A | id\nA -> T )", "( id )"),
        ("type ::= id -> type | ()", "id -> ()"),
        ("S->abS|cd", "abcd"),
        ("S -> a Epsilon\nEpsilon -> b", "a b"),
        ("digits -> digit digits | digit", "digit"),
    ] {
        assert_eq!(messages("", grammar), [""; 0], "{grammar}");
        assert_eq!(
            lr_with("parse --json --input", &[input], grammar).json()["accepted"],
            true,
            "{grammar}"
        );
    }
}

#[test]
fn these_get_a_warning() {
    let ebnf = "1: this looks like EBNF";
    let mut cases = vec![
        (
            "<e> ::= <term>\n | <e> + <trem>\n<term> ::= id",
            "2: `<trem>` has no rule, so it is read as a terminal help: did you mean `<term>`",
        ),
        ("<e> ::= <Term>\n<term> ::= id", "did you mean `<term>`"),
        ("<e> ::= <tеrm>\n<term> ::= id", "only looks like `<term>`"),
        ("e -> e + trem | term\nterm -> id", "did you mean `term`"),
        ("S->aАb\nA->a", "only looks like `A`"),
        ("<e> ::= <t> { (\"+\" | \"-\") <t> }\n<t> ::= id", ebnf),
        ("e -> t { + t }\nt -> id", ebnf),
        ("s -> if c then s [ else s ] | x", ebnf),
        ("s -> \"a\" [ \"b\" ]", ebnf),
        ("s -> item* x\nitem -> a", ebnf),
        ("<s> ::= <d>+\n<d> ::= 0", ebnf),
        ("s -> sign? x", ebnf),
        ("n -> [0-9]+", ebnf),
        ("d -> 0 | ... | 9", ebnf),
        ("d -> 'a'..'z'", ebnf),
        ("S ->\n  | a S b\n  | c", "2: `S` has an empty alternative"),
        ("E->TE'\nE'->+TE'|ε\nT->(E)|id", "3: `id` is read as 2 terminals"),
        ("1. S -> a A\t3. A -> a S\n2. S -> b", "1: this is read as more of the same alternative"),
        ("S -> a A A -> b", "more of the same alternative"),
        ("S -> 0S1 | 0 1", "1: `0S1` is read as one terminal"),
        ("S -> AB | a b\nA -> a\nB -> b", "`AB` is read as one terminal"),
        ("E -> E + T | T ,\nT -> id ,", "1: this `,` is read as a terminal"),
        ("S -> a S | b ;", "this `;` is read as a terminal"),
        ("S -> a S b | c # the centre", "not as a comment"),
        ("S -> a S | b -- base", "not as a comment"),
        ("S -> a | b ｜ c", "`｜` is read as a terminal"),
        ("S -> a S b | epsilom", "`epsilom` is read as a terminal"),
        ("S -> a A b\nA -> c | B", "2: `B` has no rule"),
        ("S -> a S b | c /* the centre */", "not as a comment"),
        ("S -> a A   (2)\nA -> b   (1)", "not as the number of a rule"),
        ("s -> a \"b", "a quote here"),
        ("s -> a \" + \" a", "a quote here"),
    ];
    let words = "λ Ɛ є ∈ € \u{F065} lambda empty %empty \\epsilon <empty> EPS e null".split(' ');
    let empty: Vec<String> = words.map(|it| format!("S -> a S b | {it}")).collect();
    cases.extend(empty.iter().map(|it| (&it[..], "the empty string is `ε`")));
    for (grammar, wanted) in cases {
        let found = messages("", grammar);
        assert!(found.iter().any(|it| it.contains(wanted)), "{grammar}: {found:?}");
    }
    assert!(lr("sets", "E->TE'\nE'->+TE'|ε\nT->(E)|id").err.contains("`id` was read as 2 symbols"));
}

#[test]
fn yacc_is_read_as_bison_reads_it() {
    let minus = |levels: &str| {
        format!("%token NUM\n%left '-'\n{levels}\n%%\ne: e '-' e | '-' e %prec UMINUS | NUM;")
    };
    assert!(
        messages(" --from yacc", &minus("%left UMINSU"))[0]
            .ends_with("not defined: `UMINUS` help: did you mean `UMINSU`?")
    );
    assert!(messages(" --from yacc", &minus(""))[0].contains("declare its level"));
    assert_eq!(lr("check --from yacc", "%define lr.type canonical-rl\n%%\ns: 'a';").status, 1);
    let twice = "%token A B\n%start s\n%start s\n%%\ns: A t; t: B;";
    assert_eq!(counts(&lr("check --from yacc --method lalr --json", twice).json()), [2, 5, 0, 0]);
    assert_eq!(
        lr("convert --from yacc --to bnf", "%token NUM\n%%\nS: NUM;\nunused: NUM NUM;").out,
        "S → \"NUM\"\n"
    );
}

#[test]
fn another_notation_gets_one_message() {
    for (name, text, wanted) in [
        ("a.mly", "%token A\n%%\nmain:\n | A { 1 }\n;", "Menhir"),
        ("menhir.y", "%token <int> A\n%start <int> main\n%%\nmain: | x = A { x }", "Menhir"),
        ("grmtools.y", "%start E\n%%\nE -> u64:\n \"INT\" { 1 }\n ;", "grmtools"),
        ("lemon.y", "%token_type {int}\nprogram ::= expr(A). { f(A); }", "lemon"),
        ("racc.y", "class Calc\nrule\n  e: e '+' e\nend", "racc"),
        ("jison.y", "%lex\n%%\n\\s+ /* skip */\n/lex\n%%\ne: 'a';", "jison"),
        ("antlr.txt", "grammar J;\nvalue\n : STRING\n ;", "ANTLR"),
        ("pest.txt", "sum = { number ~ \"+\" ~ number }\nnumber = @{ ASCII_DIGIT+ }", "pest"),
        ("tree-sitter.txt", "{\n \"name\": \"x\",\n \"rules\": {\n }\n}", "tree-sitter"),
        ("iso.txt", "a = b, \"c\";\nb = \"b\";", "`--from ebnf`"),
    ] {
        let outcome = lr_on(&["check", &save(name, text)]);
        assert!(
            outcome.status == 1
                && outcome.err.matches("error").count() == 1
                && outcome.err.contains(wanted),
            "{outcome:?}"
        );
    }
    let many = messages("", &"no arrow here\n".repeat(500));
    assert!(
        many.len() == 10 && many[9].contains("491 more errors") && many[9].contains("`lr` reads"),
        "{many:?}"
    );
}

#[test]
fn a_closed_pipe_keeps_the_exit_status() {
    let (grammar, long) = (save("pipe.bnf", "E -> E + id | id"), "id+".repeat(5_000));
    for (arguments, status) in [
        (&["parse", "--trace", "--input", &long][..], 1),
        (&["parse", "--trace", "--input", &long[..long.len() - 1]], 0),
        (&["generate", "-n", "1000000000000"], 0),
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lr"));
        let mut child = command
            .args(arguments)
            .arg(&grammar)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        drop(child.stdout.take());
        assert_eq!(child.wait().unwrap().code(), Some(status), "{}", arguments[0]);
    }
}

#[test]
fn a_textbook_regex_gets_a_note() {
    assert!(lr_on(&["dfa", "--regex", "(a|ε)b"]).err.contains("`ε` is a letter"));
    assert!(lr_on(&["dfa", "--regex", "(0+1)*1"]).err.contains("a union is"));
    assert_eq!(lr_on(&["dfa", "--regex", "(a|b)*a+"]).err, "");
}

#[test]
fn the_report_has_the_sugar_and_the_name_of_the_file() {
    let path =
        save("sugar.rs", r#"grammar! { grammar G; pub rule s { "a" "b" ";"? sep1<"x", ","> } }"#);
    let page = lr_on(&["report", &path, "-o", "-"]).ok();
    let data = page.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0;
    let data: serde_json::Value = serde_json::from_str(data).unwrap();
    let diagram = data["rules"][1]["diagram"].as_str().unwrap();
    assert_eq!(
        ["optional", "repeat", "choice", "terminal"]
            .map(|it| diagram.matches(&format!("class=\"{it}\"")).count()),
        [1, 1, 0, 5]
    );
    assert_eq!(data["title"], "sugar.rs");
}
