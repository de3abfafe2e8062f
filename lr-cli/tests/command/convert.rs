//! `lr convert`.

use crate::{counts, lr};
use fastrand::Rng;
use lr_runtime::{Grammar, Lexeme};
use serde_json::Value;

include!("../fixtures/pascal.rs");

/// The fixture is what `lr convert` prints, and this file compiles it.
#[test]
fn a_converted_yacc_grammar_compiles_and_parses() {
    let converted = lr("convert --from yacc --to rust", include_str!("../fixtures/pascal.y")).ok();
    assert_eq!(converted.replace("Converted", "Pascal"), include_str!("../fixtures/pascal.rs"));
    let parse = |text: &'static str| {
        let terminal = |word: &str| {
            Pascal::terminals()
                .find(|it| it.name().trim_matches('"') == word)
                .unwrap_or(Pascal::IDENTIFIER)
        };
        Pascal::program().parse_tokens(
            text.split(' ')
                .zip(0..)
                .map(|(word, at)| Lexeme::new(terminal(word), word, at..at + 1)),
        )
    };
    assert_eq!(
        parse(
            "program p ; var a , b : t ; begin if a then if not b then a := - b * NUMBER else f ( a ) end ."
        ),
        Ok(())
    );
    assert_eq!(parse("program p ; begin a := a < b < a end .").unwrap_err().span(), 9..10);
}

/// A random grammar in textbook notation, with precedence and with names that need care.
fn random_grammar(rng: &mut Rng) -> String {
    const TERMINALS: [&str; 9] =
        ["a", "if", "+", "\"|\"", "\"\\\"\"", "error", "é", "<b>", "\"S\""];
    const RULES: [&str; 5] = ["S", "S'", "<a long name>", "type", "Выражение"];
    let mut text = String::new();
    for (keyword, terminal) in ["left", "right", "nonassoc", "precedence"]
        .into_iter()
        .zip(rng.choose_multiple(TERMINALS, 4))
    {
        text += &format!("#%{keyword} {terminal}\n");
    }
    for rule in RULES {
        text += &format!("{rule} -> {}\n", TERMINALS[rng.usize(..9)]);
        for _ in 0..rng.usize(1..4) {
            if rng.u8(..5) == 0 {
                text += &format!("#%prec {}\n", TERMINALS[rng.usize(..9)]);
            }
            let symbols = (0..rng.usize(2..5)).map(|_| {
                if rng.bool() { TERMINALS[rng.usize(..9)] } else { RULES[rng.usize(..5)] }
            });
            text += &format!("| {}\n", symbols.collect::<Vec<_>>().join(" "));
        }
    }
    text
}

/// Each row's cells, whatever their columns are called. Reductions are told by number, which
/// dropping useless rules changes, so the first conversion is the reference.
fn table(from: &str, grammar: &str) -> Vec<Vec<String>> {
    let row = |row: &Value| {
        let mut cells: Vec<String> =
            row["cells"].as_object().unwrap().values().map(Value::to_string).collect();
        cells.sort();
        cells
    };
    lr(&format!("table --json --from {from}"), grammar).json()["rows"]
        .as_array()
        .unwrap()
        .iter()
        .map(row)
        .collect()
}

#[test]
fn converting_there_and_back_keeps_the_tables() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..40 {
        let original = random_grammar(rng);
        let (mut from, mut grammar) = ("bnf", lr("convert --to bnf", &original).ok());
        assert_eq!(
            counts(&lr("check --brief --json", &grammar).json()),
            counts(&lr("check --brief --json", &original).json())
        );
        let expected = table(from, &grammar);
        for to in ["yacc", "rust", "rust", "bnf", "rust", "yacc", "bnf"] {
            grammar = lr(&format!("convert --from {from} --to {to}"), &grammar).ok();
            from = to;
            assert_eq!(table(from, &grammar), expected, "{original}\n{grammar}");
            assert!(
                to != "rust" || lr("check --brief --from rust", &grammar).status == 0,
                "{grammar}"
            );
        }
    }
}

#[test]
fn a_grammar_with_sugar_and_entries_keeps_its_counts() {
    let original = r#"grammar! { grammar G; skip " "; token N = r"[0-9]+"; left "+"; right NEG;
        pub rule s { #[prefer_shift("else")] "if" e s ("else" s)?, sep<e, ","> ";" }
        pub rule e { e "+" e, #[prec(NEG)] "-" e, N, r"[a-c]" } }"#;
    let check = |from: &str, grammar: &str| {
        counts(&lr(&format!("check --brief --json --from {from}"), grammar).json())
    };
    let [productions, states, ..] = check("rust", original);
    for (to, conflicts) in [("rust", 0), ("bnf", 0), ("yacc", 1)] {
        let converted = lr(&format!("convert --from rust --to {to}"), original).ok();
        assert_eq!(check(to, &converted), [productions, states, conflicts, 0], "{converted}");
    }
}

#[test]
fn terminals_with_one_text_stay_apart_and_the_end_becomes_a_token() {
    for to in ["rust", "yacc", "bnf"] {
        let convert = |grammar| lr(&format!("convert --from yacc --to {to}"), grammar);
        let check = |text: String| lr(&format!("check --from {to} --brief"), text).ok();
        assert!(check(convert("%%\ns: \"a\" | 'a';").ok()).contains("2 terminals"));
        let converted = convert("%token END 0\n%expect 1\n%%\ns: a END | a; a: 'x';");
        assert_eq!(converted.err.contains("the end of the input"), to != "yacc");
        check(converted.ok());
    }
}

#[test]
fn a_table_other_than_yaccs_gets_a_warning() {
    let not_lalr = "%%\ns: 'a' e 'c' | 'a' f 'd' | 'b' f 'c' | 'b' e 'd'; e: 'x'; f: 'x';";
    let warns = |flags: &str, grammar: &str| {
        let outcome = lr(&format!("convert --from yacc --to {flags}"), grammar);
        assert_eq!(outcome.status, 0, "{outcome:?}");
        outcome.err.contains("the table differs")
    };
    for to in ["rust", "yacc", "bnf"] {
        assert!(warns(to, not_lalr));
        assert!(!warns(&format!("{to} --method lalr"), not_lalr));
        assert!(!warns(to, &format!("%define lr.type ielr\n{not_lalr}")));
        assert!(!warns(to, "%%\ne: e '+' e | 'x';"));
    }
    assert!(warns("rust", &format!("%glr-parser %define lr.type lalr\n{not_lalr}")));
}
