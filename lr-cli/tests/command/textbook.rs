//! Course exercises whose answers are known.

use crate::{counts, course, lr, lr_with};
use serde_json::{Value, json};

/// The productions that `method` uses on `input`, or `rejected`.
fn derive(name: &str, method: &str, input: &str) -> String {
    let outcome =
        lr_with(&format!("parse --json --method {method} --input"), &[input], course(name));
    let report = outcome.json();
    assert_eq!(report["accepted"], outcome.status == 0);
    let numbers = report["productions"].as_array().unwrap().iter().map(Value::to_string);
    if outcome.status == 0 { numbers.collect::<Vec<_>>().join(" ") } else { "rejected".into() }
}

/// The rows of a table, as `name  column:cell …`, with the columns in the order of `columns`.
fn rows(name: &str, method: &str, columns: &str) -> Vec<String> {
    let table = lr(&format!("table --json --method {method}"), course(name)).json();
    let row = |row: &Value| {
        let cells: Vec<_> = columns
            .split(' ')
            .filter_map(|it| Some(format!("{it}:{}", row["cells"][it].as_str()?)))
            .collect();
        assert_eq!(cells.len(), row["cells"].as_object().unwrap().len());
        format!("{}  {}", row["name"].as_str().unwrap(), cells.join(" "))
    };
    table["rows"].as_array().unwrap().iter().map(row).collect()
}

/// The witness against `class`, or `None` for a member.
fn witness(name: &str, k: usize, class: &str) -> Option<String> {
    let report = lr(&format!("classify --json -k {k}"), course(name)).json();
    let verdict =
        report["classes"].as_array().unwrap().iter().find(|it| it["class"] == class).unwrap();
    assert_eq!(verdict["member"], verdict["witness"].is_null());
    verdict["witness"].as_str().map(String::from)
}

#[test]
fn states_and_weakest_methods() {
    let known = [
        ("conjunction", 12, 20, Some("LR(0)")),
        ("assignment", 12, 23, Some("SLR")),
        ("pairs", 7, 10, Some("LR(0)")),
        ("sums", 9, 9, Some("SLR")),
        ("handles", 10, 10, Some("LR(0)")),
        ("pointers", 10, 14, Some("LALR")),
        ("logical-ambiguous", 61, 81, None),
    ];
    for (name, lr0, canonical, weakest) in known {
        let states = |method| {
            lr(&format!("check --brief --json --method {method}"), course(name)).json()["states"]
                .clone()
        };
        assert_eq!([states("lr0"), states("canonical")], [lr0, canonical], "{name}");
        assert_eq!(
            ["LR(0)", "SLR", "LALR", "LR(1)"]
                .into_iter()
                .find(|class| witness(name, 1, class).is_none()),
            weakest,
            "{name}"
        );
    }
}

#[test]
fn reductions() {
    let known = [
        ("conjunction", "lr0", "&j^j", "5 3 5 1"),
        ("conjunction", "lr0", "(&j^j)", "5 3 5 1 2"),
        ("conjunction", "lr0", "((i^j))", "4 5 1 2 2"),
        ("assignment", "slr", "i=i", "4 4 5 1"),
        ("assignment", "occurrences", "(*(*i))=(*i)", "4 5 3 5 3 4 5 3 5 1"),
        ("pairs", "lr0", "cdd", "3 2 3 1"),
        ("sums", "slr", "id+id*id", "5 4 2 5 4 5 3 1"),
        ("handles", "lr0", "abbcde", "3 2 4 1"),
        ("pointers", "lalr", "*id=id", "4 5 3 4 5 1"),
    ];
    for (name, weakest, input, productions) in known {
        assert_eq!(
            [weakest, "ielr", "canonical"].map(|method| derive(name, method, input)),
            [productions; 3],
            "{name}"
        );
    }
}

#[test]
fn the_printed_tables() {
    assert_eq!(
        rows("conjunction", "slr", "i & ( j ^ ) $ S F L"),
        [
            "0  i:s5 &:s4 (:s3 S:1 F:2",
            "1  $:acc",
            "2  ^:s6",
            "3  i:s5 &:s4 (:s3 S:7 F:2",
            "4  j:s9 L:8",
            "5  ^:r4",
            "6  j:s9 L:10",
            "7  ):s11",
            "8  ^:r3",
            "9  ^:r5 ):r5 $:r5",
            "10  ):r1 $:r1",
            "11  ):r2 $:r2",
        ]
    );
    assert_eq!(
        rows("pairs", "canonical", "c d $ S C"),
        [
            "0  c:s3 d:s4 S:1 C:2",
            "1  $:acc",
            "2  c:s6 d:s7 C:5",
            "3  c:s3 d:s4 C:8",
            "4  c:r3 d:r3",
            "5  $:r1",
            "6  c:s6 d:s7 C:9",
            "7  $:r3",
            "8  c:r2 d:r2",
            "9  $:r2",
        ]
    );
    let cells = rows("assignment", "canonical", "= ( * ) i $ S F L").join(" ");
    let gotos = cells.split(' ').filter(|cell| cell.starts_with(['S', 'F', 'L'])).count();
    assert_eq!((cells.matches(':').count() - gotos, gotos), (31, 11));
}

#[test]
fn the_stack_of_a_parse() {
    let report = lr("parse --json --trace --method slr --input &j^j", course("conjunction")).json();
    let trace = report["trace"].as_array().unwrap();
    let stacks: Vec<&str> = trace.iter().map(|step| step["stack"].as_str().unwrap()).collect();
    assert_eq!(
        stacks.join(" · "),
        "0 · 0 4 · 0 4 9 · 0 4 8 · 0 2 · 0 2 6 · 0 2 6 9 · 0 2 6 10 · 0 1"
    );
    assert_eq!(trace[8]["action"], "accept");
}

#[test]
fn lookaheads_of_items() {
    let states = lr("states --method lalr", course("pairs")).ok();
    assert!(states.contains("I3\n  C → c • C  [c d $]\n  C → • c C  [c d $]\n  C → • d    [c d $]\n    GOTO(I3, C) = I6\n"), "{states}");
    let steps = lr("states --method lr0 --steps", course("pairs")).ok();
    assert!(
        steps.contains("the dot is before C in S → • C C, so add\n  C → • c C\n")
            && steps.contains("GOTO(I3, c) moves the dot, which gives I3, seen before")
    );
}

#[test]
fn the_logical_grammar_is_ambiguous_for_three_reasons() {
    let report = lr("check --json", course("logical-ambiguous")).json();
    assert_eq!(counts(&report)[2..], [7, 0]);
    assert!(
        report["conflicts"]
            .as_array()
            .unwrap()
            .iter()
            .all(|conflict| conflict["ambiguous"] == true)
    );
    let lines: Vec<&Value> =
        report["diagnostics"].as_array().unwrap().iter().map(|it| &it["line"]).collect();
    assert_eq!(lines, [6, 8, 11], "<operators>, <assignments> and <subexpr>");
    assert_eq!(
        counts(&lr("check --brief --json --method canonical", course("logical-ambiguous")).json())
            [2..],
        [10, 0]
    );
}

#[test]
fn first_and_follow() {
    let sets = |name, k| lr(&format!("sets --json -k {k}"), course(name)).json();
    assert_eq!(
        sets("assignment", 1)["follow"],
        json!({"S": ["$"], "F": ["=", ")", "$"], "L": [")", "$"]})
    );
    assert_eq!(sets("assignment-ll", 1)["first"]["S'"], json!(["=", "ε"]));
    assert_eq!(sets("assignment-ll", 1)["follow"]["F"], json!(["=", ")", "$"]));
    assert_eq!(sets("weak-ll2", 2)["follow"]["A"], json!(["a a", "b a"]));
}

#[test]
fn by_occurrences() {
    let table = lr("table --json --method occurrences", course("assignment")).json();
    let oblow = json!({"⊥": "S0 F1 L2 F5 (3 i4", "F1": "=1", "=1": "L1 F5 (3 i4", "(3": "*3", "*3": "L3 F5 (3 i4", "L3": ")3"});
    assert_eq!((&table["oblow"], table["rows"].as_array().unwrap().len()), (&oblow, 12));
    assert_eq!(table["rows"][0]["cells"]["F"], "F1,5");
    assert_eq!(table["rows"][2]["cells"], json!({"=": "push =1", ")": "r5", "$": "r5"}));
}

#[test]
fn top_down() {
    assert!(
        witness("assignment", 1, "LL(1)")
            .unwrap()
            .ends_with("`S → F = L` and `S → L` both fit the lookahead `(` and `i`")
    );
    assert_eq!(rows("assignment-ll", "ll", "i ( = $"), ["S  i:1 (:1", "S'  =:2 $:3", "F  i:5 (:4"]);
    assert_eq!(
        ["i=i", "(*(*i))=(*i)"].map(|input| derive("assignment-ll", "ll", input)),
        ["1 5 2 5", "1 4 4 5 2 4 5"]
    );
    assert_eq!(rows("colon", "ll", "i - ("), ["S  i:1 -:1 (:2", "F  i:4 -:3", "L  i:5 -:5"]);
    assert_eq!(derive("colon", "ll", "(-i:i)"), "2 1 3 5 4 5 4");
    assert_eq!(witness("weak-ll2", 2, "LL(2)"), None);
    assert!(witness("weak-ll2", 2, "strong LL(2)").unwrap().ends_with("the lookahead `b a`"));
    assert_eq!(
        ["bba", "abaa", "ba", "bba?"].map(|input| derive("weak-ll2", "ll -k 2", input)),
        ["2 4", "1 3", "rejected", "rejected"]
    );
    assert_eq!(
        lr("transform left-factor", "S -> F = F | F\nF -> i").ok(),
        "S → F S'\nS' → = F | ε\nF → i\n"
    );
}

#[test]
fn finite_automata() {
    let report = lr("dfa --json", course("regular")).json();
    let size = |name: &str| report[name]["states"].as_array().unwrap().len();
    assert_eq!(
        (size("nfa"), size("dfa"), size("minimal"), &report["dfa"]["transitions"]),
        (5, 4, 4, &json!(6))
    );
    let statuses = ["0+01", "01+", "001+0101", "0+0", "+01", "0+011"]
        .map(|input| lr_with("dfa --input", &[input], course("regular")).status);
    assert_eq!(statuses, [0, 0, 0, 1, 1, 1]);
}

#[test]
fn the_pushdown_automaton() {
    let moves = rows("tidy", "pda", "read pop push");
    assert_eq!(
        ["expand", "match"].map(|kind| moves.iter().filter(|it| it.starts_with(kind)).count()),
        [7, 3]
    );
    assert_eq!(
        ["a", "da", "abb", "dabbb", "d", "ba"]
            .map(|input| derive("tidy", "pda", input) != "rejected"),
        [true, true, true, true, false, false]
    );
    assert_eq!(
        ["n+n", "n+"].map(|input| lr_with(
            "parse --method pda --input",
            &[input],
            "E -> E + E | E | N\nN -> n | N N | ε"
        )
        .status),
        [0, 0]
    );
    assert_eq!(lr("parse --method pda --input +", "E -> E + E | E | n").status, 1);
}

#[test]
fn transformations() {
    let report =
        lr("transform useless epsilon unit left-recursion --json", course("untidy")).json();
    let step = |number: usize| {
        (report["steps"][number]["working"].clone(), report["steps"][number]["grammar"].clone())
    };
    assert_eq!(
        step(0),
        (
            json!(["productive {A, C, F, S}", "reachable {S, F, C, a, b, d}"]),
            json!(["S → S b | F", "F → C a", "C → d | ε"])
        )
    );
    assert_eq!(step(1), (json!(["nullable {C}"]), json!(["S → S b | F", "F → C a | a", "C → d"])));
    assert_eq!(
        step(2),
        (
            json!(["S reaches {S, F}", "no longer of use {F}"]),
            json!(["S → S b | C a | a", "C → d"])
        )
    );
    assert_eq!(step(3).1, json!(course("tidy").replace("->", "→").lines().collect::<Vec<_>>()));
    assert!(
        witness("tidy", 1, "Chomsky form").is_some()
            && witness("tidy", 1, "Greibach form").is_some()
    );
    for (form, class) in [("chomsky", "Chomsky form   yes"), ("greibach", "Greibach form  yes")] {
        let result = lr(&format!("transform {form} --steps"), course("untidy")).ok();
        assert!(lr("classify", result).ok().contains(class));
    }
}
