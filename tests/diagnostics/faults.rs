//! Faults other than conflicts, each on its own tokens. The compiler's view of them is in ui/.

use crate::{diagnose, summary};

#[track_caller]
fn assert_faults(items: &str, expected: &[&str]) {
    assert_eq!(summary(&format!("grammar G; {items}")), expected);
}

#[test]
fn a_cycle_is_an_error_whatever_is_declared() {
    let source = r#"#[conflicts(shift_reduce = 3, reduce_reduce = 2)] grammar G; pub rule c { l, l c } rule l { (), "o" }"#;
    assert_eq!(
        summary(source),
        ["l c: `c` derives itself, so some input has endlessly many readings"]
    );
    assert_faults(
        r#"pub rule s { ("a"?)* }"#,
        &[r#"("a"?)*: `("a"?)*` repeats something that can be empty"#],
    );
}

#[test]
fn a_settled_conflict_may_not_make_the_parser_loop() {
    assert_faults(
        r#"precedence "y"; precedence HIGH; pub rule a { b a "x", "y" } rule b { #[prec(HIGH)] () }"#,
        &[r#"(): before "y" the parser would reduce this empty alternative without end"#],
    );
}

#[test]
fn an_alternative_that_precedence_removes_is_a_warning() {
    assert_faults(
        r#"left "^"; pub rule s { e } rule e { e "^" e, e "^" e "^" "end", "n" }"#,
        &[
            r#"e "^" e "^" "end": this alternative can never be reduced: it loses every conflict on its way"#,
        ],
    );
}

#[test]
fn endless_instantiation_is_refused_at_the_growing_argument() {
    assert_faults(
        r#"pub rule s { deep<"a"> } rule deep<X> { X, deep<wrap<X>> } rule wrap<X> { "(" X ")" }"#,
        &["wrap<X>: this argument grows without end: the limit is 32 levels"],
    );
}

#[test]
fn a_pattern_must_take_something_and_look_at_nothing_else() {
    assert_faults(
        r#"pub rule s { r"_*" "" r"^a" r"a\b" r"|[^\s\S]" }"#,
        &[
            r#"r"_*": this pattern matches the empty string"#,
            r#""": this pattern matches the empty string"#,
            r#"r"^a": a pattern cannot use anchors or word boundaries"#,
            r#"r"a\b": a pattern cannot use anchors or word boundaries"#,
            r#"r"|[^\s\S]": this pattern matches the empty string"#,
        ],
    );
}

#[test]
fn an_unused_rule_is_a_warning_and_no_conflict() {
    assert_faults(
        r#"pub rule s { "a" } rule u { u u, "a" }"#,
        &["u: the rule `u` is never used: no `pub rule` leads to it"],
    );
}

#[test]
fn twenty_entries_share_one_table() {
    let states = |visibility: &str| {
        let rules: String = (1..20)
            .map(|number| {
                format!("{visibility} rule r{number} {{ \"a\" \"b\" r{}, \"c\" }}", number - 1)
            })
            .collect();
        let source =
            format!("grammar G; {rules} {visibility} rule r0 {{ \"c\" }} pub rule top {{ r19 }}");
        let (definition, mut diagnostics) = lr_syntax::read(source.parse().unwrap(), |_| {
            lr_syntax::diagnostic::Position { file: String::new(), line: 1, column: 1 }
        });
        lr_syntax::check::check(&definition.unwrap(), &mut diagnostics)
            .unwrap()
            .table
            .automaton
            .states
            .len()
    };
    assert_eq!(states("pub"), states("") + 2 * 20);
}

#[test]
fn fourteen_options_make_few_productions() {
    let options: String = ('a'..='n').map(|name| format!("(\"{name}\" s)? ")).collect();
    let (definition, _) = lr_syntax::read(
        format!("grammar G; pub rule s {{ \"(\" {options} \")\" }}").parse().unwrap(),
        |_| lr_syntax::diagnostic::Position { file: String::new(), line: 1, column: 1 },
    );
    assert!(definition.unwrap().lowered.grammar.productions.len() < 3 * 14);
}

#[test]
fn contextual_tokens_tie_only_where_both_can_be_shifted() {
    let tokens = r#"token A = r"[a-c]"; token B = r"[c-e]"; contextual A B;"#;
    assert_faults(&format!(r#"{tokens} pub rule s {{ x A, "2" x B }} rule x {{ "1" }}"#), &[]);
    assert_faults(
        &format!("{tokens} pub rule s {{ A, B }}"),
        &[r#"r"[c-e]": `B` and `A` (line 1) both match `c`"#],
    );
}

#[test]
fn only_the_rule_that_is_to_blame_is_called_unproductive() {
    assert_faults(r#"pub rule s { a } rule a { "x" a+ }"#, &["a: `a` can never match any input"]);
}

#[test]
fn a_regex_without_its_r_is_a_warning() {
    assert_faults(
        r#"skip "\\s+"; token A = "[a-z]+"; token B = "[--" | "\\s"; #[allow(unused)] token C = "[0-9]";
           pub rule s { A B C }"#,
        &[
            r#""\\s+": this matches only its own text: a regex is written `r"…"`"#,
            r#""[a-z]+": this matches only its own text: a regex is written `r"…"`"#,
        ],
    );
}

#[test]
fn the_end_of_input_is_said_to_need_no_symbol() {
    let faults = diagnose(r#"grammar G; pub rule s { "a" EOF }"#);
    assert_eq!(faults[0].message, "unknown symbol `EOF`");
    assert!(faults[0].detail.contains("the end of input needs no symbol"));
}
