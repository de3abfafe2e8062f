//! The parser against acorn 8.15, whose answers are in `cases/`.
//!
//! A case is one line, in which `⏎` stands for a line break. One that begins with `module:` is a module.

use javascript::ast::{ExpressionKind, Literal, StatementKind};
use javascript::{SyntaxError, Tree};

fn with_tree<T>(case: &str, look: impl Fn(Result<Tree<'_>, SyntaxError>) -> T) -> T {
    let text = case.replace('⏎', "\n");
    look(
        text.strip_prefix("module:")
            .map_or_else(|| javascript::parse_script(&text), javascript::parse_module),
    )
}

/// Each case has a second line, with its nodes in sorted order.
#[test]
fn valid_programs_have_acorns_nodes() {
    let lines: Vec<&str> = include_str!("cases/accepted.txt").lines().collect();
    for [case, expected] in lines.as_chunks().0 {
        let mut nodes: Vec<String> = with_tree(case, |tree| {
            let tree = tree.unwrap_or_else(|error| panic!("{case}: {error}"));
            let kinds = ["Statement", "Declaration", "Expression", "Pattern"];
            let line = |node: javascript::ast::Node<'_>| {
                let name =
                    node.type_name().filter(|name| kinds.iter().any(|it| name.ends_with(it)))?;
                Some(format!("{name} {} {}", node.span().start, node.span().end))
            };
            tree.program().nodes().filter_map(line).collect()
        });
        nodes.sort();
        assert_eq!(nodes.join(", "), expected.trim(), "{case}");
    }
}

#[test]
fn invalid_programs_are_refused() {
    for case in include_str!("cases/refused.txt").lines() {
        assert!(with_tree(case, |tree| tree.is_err()), "{case}");
    }
}

/// The values are those that Node prints.
#[test]
fn literals_are_decoded() {
    for (case, expected) in [
        ("1_000", "1000"),
        (".5e1", "5"),
        ("0x1F", "31"),
        ("017", "15"),
        ("019", "19"),
        ("9007199254740993", "9007199254740992"),
        ("0x20000000000001001", "36893488147419110000"),
        ("0xffff_ffff_ffff_ffff_fn", "295147905179352825855"),
        (r"'\x41\u0042\u{43}\104\8\z\⏎'", "ABCD8z"),
        (r"'\ud83d\ude00\t'", "😀\t"),
        ("`a\r⏎\\u{62}`", "a\nb"),
        (r"\u0061b\u{63}", "abc"),
    ] {
        let value = with_tree(case, |tree| {
            let tree = tree.unwrap();
            let StatementKind::Expression(value) = tree.program().body[0].kind else { panic!() };
            match value.kind {
                ExpressionKind::Literal(Literal::Number(it)) => it.to_string(),
                ExpressionKind::Literal(Literal::BigInt(it)) => it.value().to_string(),
                ExpressionKind::Literal(Literal::String(it)) | ExpressionKind::Identifier(it) => {
                    it.into()
                }
                ExpressionKind::Template(it) => it.quasis[0].cooked.unwrap().into(),
                other => panic!("{other:?}"),
            }
        });
        assert_eq!(value, expected, "{case}");
    }
}

#[test]
fn an_error_that_waits_for_its_surroundings_keeps_its_place() {
    let error = javascript::parse_script("function f(eval) { 'use strict' }").unwrap_err();
    assert_eq!(error.span, 11..15);
}

#[test]
fn depth_overflows_no_stack() {
    let nested = "[".repeat(50_000) + &"]".repeat(50_000);
    assert_eq!(javascript::parse_script(&nested).unwrap().program().nodes().count(), 50_001);
    let error = javascript::parse_script(&(nested + "= a")).unwrap_err();
    assert_eq!(error.message, "this pattern is nested too deeply");
}
