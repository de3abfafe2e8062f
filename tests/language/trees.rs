//! `tree` and `trace`.

use crate::on_a_small_stack;
use lr_macro::grammar;
use lr_runtime::StepAction;

grammar! {
    grammar Calls;
    skip r"\s+";
    skip r"#[^\n]*";
    token NAME = r"[a-z]+";
    pub rule expr -> usize { atom, expr arguments<expr> => unreachable!("no action runs") }
    rule atom -> usize { NAME => 0 }
    rule arguments<X> { open sep<X, ","> ")" }
    #[inline] rule open { "(" }
}

#[test]
fn a_tree_has_rules_tokens_and_skipped_text() {
    let tree = Calls::expr().tree("\u{FEFF} f( a #x\n)").unwrap();
    let expected = r##"expr 0..13
  (skipped) 0..3 "\u{feff}"
  (skipped) 3..4 " "
  expr 4..5
    atom 4..5
      NAME 4..5 "f"
  arguments 5..13
    "(" 5..6 "("
    (skipped) 6..7 " "
    expr 7..8
      atom 7..8
        NAME 7..8 "a"
    (skipped) 8..9 " "
    (skipped) 9..11 "#x"
    (skipped) 11..12 "\n"
    ")" 12..13 ")"
"##;
    assert_eq!(tree.to_string(), expected);
}

#[test]
fn a_recovered_tree_shows_what_was_missing_and_what_was_passed_over() {
    let tree = Calls::expr().recover_tree("f?(a").value.unwrap();
    let leaves: Vec<String> = tree.leaves().map(|leaf| format!("{leaf:?}")).collect();
    assert_eq!(
        leaves,
        [
            r#"NAME 0..1 "f""#,
            r#"(error) 1..2 "?""#,
            r#""(" 2..3 "(""#,
            r#"NAME 3..4 "a""#,
            r#"(missing ")") 4..4"#
        ]
    );
}

#[test]
fn a_deep_tree_is_built_printed_and_dropped_without_recursion() {
    let text = format!("f{}", "()".repeat(50_000));
    let (depth, length) = on_a_small_stack(|| {
        let tree = Calls::expr().tree(&text).unwrap();
        (tree.nodes().map(|node| node.depth()).max(), tree.clone().to_string().len())
    });
    assert!(depth == Some(50_002) && length < 250 * text.len(), "{depth:?} {length}");
}

grammar! {
    #[method(slr)] grammar Conjunction;
    pub rule S { F "^" L, "(" S ")" }
    rule F { "&" L, "i" }
    rule L { "j" }
}

/// The stacks and reductions are those that a course prints for this grammar.
#[test]
fn a_trace_has_the_textbook_configurations() {
    let stacks: Vec<Vec<usize>> = Conjunction::S().trace("&j^j").map(|step| step.states).collect();
    let expected: [&[usize]; 9] = [
        &[0],
        &[0, 4],
        &[0, 4, 9],
        &[0, 4, 8],
        &[0, 2],
        &[0, 2, 6],
        &[0, 2, 6, 9],
        &[0, 2, 6, 10],
        &[0, 1],
    ];
    assert_eq!(stacks, expected);
    let reduced = |step: lr_runtime::Step| {
        if let StepAction::Reduce { production, .. } = step.action {
            Some(production)
        } else {
            None
        }
    };
    assert_eq!(
        Conjunction::S().trace("((i^j))").filter_map(reduced).collect::<Vec<_>>(),
        [4, 5, 1, 2, 2]
    );
}

#[test]
fn a_trace_makes_no_reduction_before_a_bad_token() {
    assert_eq!(
        Conjunction::S().trace("i^jj").to_string(),
        r#"0 • "i": shift 5
0 "i" 5 • "^": reduce F → "i"
0 F 2 • "^": shift 6
0 F 2 "^" 6 • "j": shift 9
0 F 2 "^" 6 "j" 9 • "j": error
"#
    );
}
