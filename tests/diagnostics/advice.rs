//! Each kind of advice is taken from the message and applied, and then the conflict is gone.

use crate::{diagnose, summary};

/// `source` with every help applied. There must be some.
fn mended(source: &str) -> String {
    let (mut edits, mut appended) = (Vec::new(), String::new());
    for diagnostic in diagnose(source) {
        assert!(
            diagnostic.detail.lines().all(|line| line.chars().count() <= 91),
            "{}",
            diagnostic.detail
        );
        let text = diagnostic.detail.split_whitespace().collect::<Vec<_>>().join(" ");
        for help in text.split("help: ").skip(1).take_while(|it| !it.starts_with("or, ")) {
            let from = |start: &str, end: char| {
                help.find(start)
                    .map(|at| help[at..].split_inclusive(end).next().unwrap().to_owned())
            };
            appended.extend(from("left ", ';'));
            edits.extend(
                from("#[prefer_shift(", ']')
                    .or(from("#[fork", ']'))
                    .map(|it| (diagnostic.place.first.byte_range().start, it)),
            );
            edits.extend(from("#[method(", ']').map(|it| (0, it)));
            let inlined = help
                .strip_prefix("put #[inline] on ")
                .into_iter()
                .flat_map(|rules| rules.split('`').skip(1).step_by(2));
            edits.extend(
                inlined.map(|rule| {
                    (source.find(&format!("rule {rule} ")).unwrap(), "#[inline] ".into())
                }),
            );
        }
    }
    let mut mended = source.to_owned() + &appended;
    assert!(!edits.is_empty() || !appended.is_empty(), "no advice for {source}");
    edits.sort();
    edits.iter().rev().for_each(|(at, text)| mended.insert_str(*at, text));
    let weak = mended
        .match_indices("#[method(")
        .nth(1)
        .map(|(at, _)| at..at + mended[at..].find(']').unwrap() + 1);
    weak.into_iter().for_each(|range| mended.replace_range(range, ""));
    mended
}

#[track_caller]
fn assert_mends(source: &str, errors: usize, advice: &str) {
    assert_eq!(diagnose(source).len(), errors, "{:#?}", summary(source));
    let mended = mended(source);
    assert!(mended.contains(advice), "{mended}");
    assert_eq!(summary(&mended), [""; 0], "{mended}");
}

#[test]
fn ten_operators_are_one_error_and_one_line() {
    let operators: String =
        "+-*/%^&|<>".chars().map(|operator| format!("e \"{operator}\" e, ")).collect();
    assert_mends(
        &format!("grammar G; pub rule e {{ {operators} \"~\" e, e \"[\" e \"]\", \"n\" }}"),
        1,
        r#"left "%" "&" "*""#,
    );
}

#[test]
fn an_operator_rule_is_inlined_and_ranked() {
    assert_mends(
        r#"grammar G; pub rule e { e op e, "n" } rule op { "+", "*" }"#,
        1,
        "#[inline] rule op",
    );
}

#[test]
fn the_dangling_else_and_juxtaposition_yield() {
    assert_mends(
        r#"grammar G; pub rule s { "if" s ("else" s)?, "x" }"#,
        1,
        r#"#[prefer_shift("else")]"#,
    );
    assert_mends(
        r#"grammar G; pub rule e { e e, "n", "(" e ")" }"#,
        1,
        r#"#[prefer_shift("(", "n")]e e"#,
    );
}

#[test]
fn a_rule_that_is_reduced_too_early_is_inlined() {
    assert_mends(
        r#"grammar G; pub rule s { marker "a" "b", "a" "c" } rule marker { (), "m" }"#,
        1,
        "#[inline] rule marker",
    );
    assert_mends(
        r#"grammar G; pub rule s { x "," "1", y "," "2" } rule x { "n" } rule y { "n" }"#,
        1,
        "#[inline] rule y",
    );
}

#[test]
fn a_weak_method_is_replaced_by_the_next_that_will_do() {
    assert_mends(
        r#"#[method(lr0)] grammar G; pub rule s { "a" "b"?, "c" "d"? }"#,
        1,
        "#[method(slr)]",
    );
    assert_mends(
        r#"#[method(slr)] grammar G; pub rule s { l "=" r, r } rule l { "*" r, "id" } rule r { l }"#,
        1,
        "#[method(lalr)]",
    );
    let merged = r#"#[method(lalr)] grammar G; pub rule s { h ".", c "." } rule h { "h" p, "h" q "!" }
        rule c { "c" q, "c" p "!" } rule p { "n" } rule q { "n" }"#;
    assert_mends(merged, 1, "#[method(ielr)]");
}

#[test]
fn a_long_example_fits_and_speaks_of_the_users_sugar() {
    let options: String =
        (0..30).map(|number| format!("\"a_rather_long_word_{number}\" x? ")).collect();
    let source = format!(
        "grammar G; pub rule s {{ \"if\" {options} s (\"else\" s)?, \"skip\" }} rule x {{ \"x\" }}"
    );
    assert_mends(&source, 1, "prefer_shift");
    assert!(!diagnose(&source)[0].detail.contains("s…"));
}

#[test]
fn a_rule_that_hides_the_choice_from_prefer_shift_is_inlined() {
    let calls = r#"grammar G; pub rule block { stat* } rule stat { #[prefer_shift("(")] call }
        rule prefix { "f", call, "(" exp ")" } rule exp { prefix } rule call { prefix "(" exp? ")" }"#;
    assert_mends(calls, 1, "#[inline] rule prefix");
    assert_eq!(mended(calls).matches("#[inline]").count(), 1);
}

#[test]
fn a_fork_is_offered_after_what_costs_nothing() {
    assert_mends(
        r#"grammar G; pub rule s { v, p "=" v } rule v { "n", "(" v ")" } rule p { "n", "(" p ")" }"#,
        1,
        r#"#[fork(")")]"n""#,
    );
    let early = r#"grammar G; pub rule s { marker "a" "b", "a" "c" } rule marker { (), "m" }"#;
    let detail = &diagnose(early)[0].detail;
    assert!(detail.find("#[inline]").unwrap() < detail.find(r#"#[fork("a")]"#).unwrap());
}

#[test]
fn there_is_no_help_where_no_edit_is_known() {
    let errors = diagnose(r#"grammar G; pub rule s { x, y } rule x { "n" } rule y { "n" }"#);
    assert!(matches!(&errors[..], [only] if !only.detail.contains("help:")), "{errors:?}");
}
