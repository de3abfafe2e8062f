//! The limits of recovery and trees.

use crate::cap::{capped, capped_at};
use crate::{leaves, places};
use lr_runtime::{EditError, ErrorKind, Grammar, NodeKind, Recovered};

variants! {
    grammar {
        token WORD -> usize = word:r"[A-Z]+" => word.len();
        rule statement -> String { "let" value ";" => String::new(), "say" WORD ";" => String::new() }
        rule value { NUM, "(" value ")" }
    }

    #[test]
    fn past_100_errors_the_tree_is_completed() {
        let text = "let 1 1; let 2; ".repeat(150) + "say";
        assert_eq!(G::all().recover(&text).value, None);
        for Recovered { value, errors } in
            [G::all().recover_tree(&text), G::all().recover_tree_tokens(&text, G::tokens(&text))]
        {
            let tree = value.unwrap();
            assert_eq!((tree.root().kind(), errors.len()), (NodeKind::Rule("all"), 100));
            assert_eq!(leaves(&tree), text);
        }
    }

    #[test]
    fn past_the_depth_limit_the_tree_is_completed() {
        let text = format!("let 1; let {}2{}; let 3;", "(".repeat(50), ")".repeat(50));
        assert_eq!(G::all().max_depth(20).recover(&text).value, None);
        let Recovered { value, errors } = G::all().max_depth(20).recover_tree(&text);
        let tree = value.unwrap();
        assert_eq!((tree.root().kind(), leaves(&tree)), (NodeKind::Rule("all"), text.clone()));
        assert_eq!(errors.iter().map(|it| it.kind()).collect::<Vec<_>>(), [ErrorKind::TooDeep]);
        assert_eq!(tree.root().children().next().unwrap().text(), "let 1;");
    }

    #[test]
    fn the_token_that_does_not_fit_is_too_deep_even_if_it_is_reduced_at_once() {
        // The lines so far, `let` and three brackets are five entries. A fork adds one.
        let text = "let 1; let (((2)));";
        let limit = 5 + usize::from(module_path!().ends_with("forks"));
        let parser = || G::all().max_depth(limit);
        for errors in [
            vec![parser().parse(text).unwrap_err()],
            parser().recover(text).errors,
            parser().recover_tokens(G::tokens(text)).errors,
            parser().recover_tree(text).errors,
        ] {
            assert_eq!(places(&errors), [(ErrorKind::TooDeep, 14..15)]);
        }
    }
}

lr_macro::grammar! {
    #[bytes]
    grammar Blocks;
    skip r"\s+";
    #[scan(unclosed)] skip "#";
    pub rule all { statement* }
    rule statement { "a" ";", "do" statement* "end" }
}

fn unclosed(_: &[u8]) -> Option<usize> {
    None
}

#[test]
fn after_32_failed_hooks_the_next_takes_the_rest() {
    capped(|| {
        let text = "# a ".repeat(40);
        let words = Blocks::tokens(text.as_bytes())
            .filter(|it| it.as_ref().is_ok_and(|it| it.text() == b"a"));
        assert_eq!(words.count(), 32);
    });
}

#[test]
fn an_opener_beyond_the_furthest_look_back_is_still_closed_by_its_layout() {
    capped(|| {
        let inserted_at = |lines: usize| {
            let text = format!("do\n  a;\n{}", format!("a;{}\n", " ".repeat(97)).repeat(lines));
            let tree = Blocks::all().recover_tree(text.as_bytes()).value.unwrap();
            tree.leaves().find(|it| matches!(it.kind(), NodeKind::Missing(_))).unwrap().span().start
        };
        assert_eq!([2_000, 3_000, 30_000].map(inserted_at), ["do\n  a;".len(); 3]);
    });
}

#[test]
fn thousands_of_open_phrases_are_closed() {
    capped(|| {
        let text = "do ".repeat(4_000);
        let Recovered { value, errors } = Blocks::all().recover(text.as_bytes());
        assert_eq!((value, errors.len()), (Some(()), 1));
    });
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
#[ignore = "slow"]
fn four_gibibytes_are_too_long_for_a_tree() {
    capped_at(6, || {
        // Pages that are never written take no memory.
        let huge = vec![0; 1 << 32];
        assert_eq!(Blocks::all().tree(&huge).unwrap_err().kind(), ErrorKind::TooLong);
        let Recovered { value, errors } = Blocks::all().recover_tree(&huge);
        assert!(value.is_none() && errors[0].kind() == ErrorKind::TooLong);
        let mut document = Blocks::all().open(&b"a;"[..]);
        assert_eq!(document.edit(0..0, &huge[2..]), Err(EditError::TooLong));
        assert_eq!(document.text(), b"a;");
    });
}

#[test]
fn actions_in_step_with_a_scan_hook_meet_the_limit_where_parse_does() {
    lr_macro::grammar! {
        grammar Calc;
        #[scan(|rest| Some(rest.find("*/")? + 2))] skip "/*";
        token NUM -> i64 = digits:r"[0-9]+" => digits.parse().unwrap();
        left "+";
        left "*";
        pub rule expr -> i64 {
            a:expr "+" b:expr => a + b,
            a:expr "*" b:expr => a * b,
            "(" expr ")",
            NUM,
        }
    }
    // The stack holds at most `1 + 2 * ( 3 + 4 * 5`, which are ten symbols.
    let text = "1+2*(3+4*5)";
    for depth in 0..10 {
        let parser = || Calc::expr().max_depth(depth);
        let error = parser().parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, depth..depth + 1));
        assert_eq!(parser().recover(text), Recovered { value: None, errors: vec![error] });
    }
    assert_eq!(Calc::expr().max_depth(10).recover(text).value, Some(47));
}

#[test]
fn what_completes_a_tree_may_go_past_the_depth_limit() {
    lr_macro::grammar! {
        #[nodes(ast)]
        grammar Pairs;
        pub rule pair { "(" left:item "," item ")" }
        rule item { "a" }
    }
    let tree = Pairs::pair().max_depth(2).recover_tree("(a,a)").value.unwrap();
    assert_eq!(ast::Pair::cast(tree.root()).unwrap().left().node().text(), "a");
}
