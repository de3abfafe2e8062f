//! Work that can explode is refused, within a cap on memory and processor time.

use crate::{Outcome, course, run};
use std::process::Command;

/// Runs `lr` with at most 2 GB and 60 seconds.
fn capped(line: &str, grammar: &str) -> Outcome {
    let mut command =
        Command::new(if cfg!(target_os = "linux") { "sh" } else { env!("CARGO_BIN_EXE_lr") });
    if cfg!(target_os = "linux") {
        command.args([
            "-c",
            "ulimit -v 2000000; ulimit -t 60; exec \"$0\" \"$@\"",
            env!("CARGO_BIN_EXE_lr"),
        ]);
    }
    run(command.args(line.split(' ')), grammar.as_bytes())
}

/// Checks that `lr` refuses with `words`, within the cap.
#[track_caller]
fn assert_refused(line: &str, grammar: &str, words: &str) {
    let outcome = capped(line, grammar);
    assert!(
        matches!(outcome.status, 1 | 2) && outcome.err.contains(words),
        "{}: {}",
        outcome.status,
        outcome.err
    );
}

fn each(range: std::ops::Range<usize>, part: impl Fn(usize) -> String) -> String {
    range.map(part).collect()
}

#[test]
fn the_automaton() {
    // A state has to remember which of the last 18 letters were an `a`.
    let grammar = format!(
        "S -> a S | b S | a A0\n{}A17 -> c",
        each(0..17, |it| format!("A{it} -> a A{0} | b A{0}\n", it + 1))
    );
    assert_refused(
        "check - --brief",
        &grammar,
        "the automaton is too large: the limits are 200000 states",
    );
}

#[test]
fn the_canonical_automaton() {
    let grammar = format!(
        "S -> {}e\nE -> {}",
        each(0..450, |it| format!("x{it} E y{it} | ")),
        "n ".repeat(450)
    );
    assert_refused("check - --brief --method canonical", &grammar, "use the method `ielr`");
}

#[test]
fn lookahead_bits() {
    assert_refused(
        "check - --brief",
        &format!("S -> {}x y", each(0..89_500, |it| format!("k{it} | "))),
        "8000000000 lookahead bits",
    );
}

#[test]
fn lookahead_strings() {
    assert_refused("sets - -k 33", "", "33 is not in 1..=32");
    assert_refused(
        "sets - -k 32",
        &course("logical-ambiguous"),
        "more than 4000000 lookahead strings",
    );
}

#[test]
fn transformations() {
    assert_refused(
        "transform - epsilon",
        &format!("S -> {}\nA -> a | ε", "A b ".repeat(40)),
        "more than 1000000 symbols",
    );
    let doubling = each(0..40, |it| format!("A{it} -> A{0} a | A{0} b\n", it + 1)) + "A40 -> c";
    assert_refused("transform - greibach", &doubling, "more than 1000000 symbols");
}

#[test]
fn the_pushdown_search() {
    assert_refused(
        &format!("parse - --method pda --input {}", "a".repeat(300)),
        "S -> S S | a",
        "more than 3000000 moves",
    );
}

#[test]
fn finite_automata() {
    assert_refused(
        "dfa -",
        &format!("S -> {}x S", each(0..256, |it| format!("k{it} | "))),
        "more than 256 terminals",
    );
    assert_refused("dfa --regex [ab]*a[ab]{40}", "", "30000 DFA states");
}

#[test]
fn sentences() {
    let doubling = each(0..70, |it| format!("A{it} -> A{0} A{0}\n", it + 1)) + "A70 -> c";
    assert_refused("generate -", &doubling, "at most 100000 symbols");
}

#[test]
fn the_depth_of_a_parse() {
    let path = format!("{}/deep.txt", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, "a".repeat(1_000_001)).unwrap();
    assert_refused(&format!("parse - --file {path}"), "S -> a S | b", "nested too deeply");
}

#[test]
fn annotations() {
    // Each of 1,500 terminals is contested, and is traced back through 1,500 states.
    let grammar = format!(
        "S -> A T | B T\nA -> {chain}\nB -> {chain}\nT -> {}t",
        each(0..1500, |it| format!("k{it} | ")),
        chain = "n ".repeat(1500)
    );
    assert_refused("check - --brief", &grammar, "the limits are 2000000 annotations");
}

#[test]
fn the_search_for_an_ambiguity() {
    // Palindromes have one reading each, and no amount of searching shows that.
    let outcome = capped("check -", "S -> a S a | b S b | ε");
    assert_eq!(outcome.status, 1);
    assert!(outcome.out.contains("cannot decide") && !outcome.out.contains("ambiguous"));
}

#[test]
fn the_tree_of_the_empty_string() {
    let grammar = each(0..40, |it| format!("A{it} -> A{0} A{0}\n", it + 1)) + "A40 -> ε";
    for method in ["ielr", "ll"] {
        assert_refused(
            &format!("parse - --method {method} --input="),
            &grammar,
            "limit of 1000000",
        );
    }
    let rules = each(0..40, |it| format!("rule a{it} {{ a{0} a{0} }}\n", it + 1));
    assert_refused(
        "sets - --from rust",
        &format!("grammar! {{ grammar G; pub {rules} rule a40 {{ () }} }}"),
        "limit of 1000000",
    );
}

#[test]
fn many_terminals_or_rules_need_no_limit() {
    let words = format!("S -> S W | W\nW -> x{}", each(0..10_000, |it| format!(" | w{it}")));
    assert!(capped("parse - --input w9999x", &words).ok().contains("accepted"));
    let chain = each(0..10_000, |it| format!("A{it} -> a A{} | b\n", it + 1)) + "A10000 -> b";
    assert!(capped("check -", &chain).ok().contains("no conflicts"));
}

#[test]
fn ebnf() {
    let line = "check - --brief --from ebnf";
    let nested = |depth| format!("a = {}'x'{};", "(".repeat(depth), ")".repeat(depth));
    let long = |bytes| format!("a = '{}';", "x".repeat(bytes));
    let copies = |count| format!("a = {count} * 'x';");
    let wide =
        |count| format!("a ::= [xy] {}", each(1..count, |it| format!("| #x{:X}", 0x100 + it)));
    for grammar in [nested(15), long(1_998), copies(256), wide(1_000)] {
        capped(line, &grammar).ok();
    }
    assert_refused(line, &nested(16), "may nest 15 deep");
    assert_refused(line, &nested(100_000), "may nest 15 deep");
    assert_refused(line, &long(1_999), "at most 2000 bytes");
    assert_refused(line, &copies(257), "at most 256 copies");
    assert_refused(line, &wide(1_001), "more than 1000 characters");
}

#[test]
fn lalrpop() {
    let line = "convert - --from lalrpop --to rust";
    let deep = format!("grammar; pub A = {}\"a\"{};", "(".repeat(5_000), ")".repeat(5_000));
    assert_refused(line, &deep, "the limit is 400 symbols");
    let chain = each(0..200, |it| format!("A{it} = A{};\n", it + 1));
    assert_refused(line, &format!("grammar; pub {chain} A200 = \"a\";"), "the limit is 100 levels");
    let pairs = each(0..40, |it| format!("A{it} = A{0} A{0};\n", it + 1));
    assert_refused(line, &format!("grammar; pub {pairs} A40 = \"a\";"), "the limit is 4096 bytes");
    assert_refused(
        line,
        &format!("grammar; pub A = r\"{}\";", "a?".repeat(1_000)),
        "the limit is 100000 bytes",
    );

    let refused =
        |rules: &str, limit: &str| assert_refused(line, &format!("grammar; {rules}"), limit);
    refused(r#"pub A = M<"a">; M<X>: () = { X, M<(X X)> };"#, "the limit is 20000000 bytes");
    let condition = |regex: &str| format!(r#"pub A = M<"a">; M<K> = "a" if K ~~ "{regex}";"#);
    refused(&condition("((a{1000}){1000}){1000}"), "the limit is 10000000 bytes");
    refused(&condition(&format!("{}a{}", "(".repeat(300), ")".repeat(300))), "(250)");
    let predicate = format!("{}{}", "all(".repeat(5_000), ")".repeat(5_000));
    refused(&format!(r#"#[cfg({predicate})] pub A = "a";"#), "the limit is 32 levels");
    let options = each(0..17, |it| format!(r#""{it}"? "#));
    refused(&format!(r#"pub A = "a" <@L> {options} "b";"#), "the limit is 16");
    let optional =
        |count, rest: &str| each(0..count, |it| format!(r#"#[cfg(feature = "f{it}")] {rest},"#));
    let features = optional(11, r#""c""#);
    refused(&format!(r#"pub A = "a" <@L> "x"? "b"; B = {{ {features} }};"#), "the limit is 10 in");
    let levels = optional(7, r#"#[precedence(level="1")] "a""#);
    refused(&format!(r#"pub A = {{ {levels} "b" }};"#), "the limit is 6");
    refused(&format!("pub A = {{ {} }};", optional(257, r#""a""#)), "the limit is 256");
}

#[test]
fn parts_inside_parts() {
    let check = |depth: usize| {
        let parts =
            each(1..depth, |it| format!("part! {{ part P{it}; use crate::P{}; }}\n", it + 1));
        let last = format!("part! {{ part P{depth}; pub rule s {{ \"a\" }} }}");
        let source = format!("{parts}{last} grammar! {{ grammar G; use crate::P1; }}");
        capped("check - --brief --from rust", &source)
    };
    check(100).ok();
    assert!(check(101).err.contains("the limit is 100 levels"));
}

#[test]
fn imports_of_imports() {
    let check = |depth: usize| {
        let imports = each(1..depth, |it| format!("use crate::P{} as P{it};\n", it + 1));
        let last = format!("part! {{ part P{depth}; pub rule s {{ \"a\" }} }}");
        let source = format!("{imports}{last} grammar! {{ grammar G; use crate::P1; }}");
        capped("check - --brief --from rust", &source)
    };
    check(65).ok();
    assert!([66, 10_000].iter().all(|&it| check(it).err.contains("the limit is 64 in a row")));
}
