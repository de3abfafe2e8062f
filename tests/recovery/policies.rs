//! `#[recovery(…)]` and `syntax_error!()`.

use crate::places;
use lr_runtime::ErrorKind::UnexpectedToken;
use lr_runtime::{Grammar, Recovered, Repair};

/// The first line lacks one token, and the third is past any small repair.
const TEXT: &str = "let 1 2; let 3 = 4; = = ) ) = = ) ) = = ; let 5 = (6);";

macro_rules! policy {
    ($name:ident, $value:literal) => {
        mod $name {
            use super::*;
            variants! {
                #[recovery($name)]
                grammar {
                    rule statement -> String {
                        "let" a:NUM "=" b:value ";" => format!("{a}={b}"),
                        error ";" => format!("error{}", syntax_error!().span().start),
                    }
                    rule value -> u8 { NUM, "(" value ")" }
                }

                #[test]
                fn repairs_and_error_alternatives_share_the_work() {
                    for Recovered { value, errors } in
                        [G::all().recover(TEXT), G::all().recover_tokens(G::tokens(TEXT))]
                    {
                        assert_eq!(value.unwrap(), $value);
                        assert_eq!(places(&errors), [(UnexpectedToken, 6..7), (UnexpectedToken, 20..21)]);
                    }
                }
            }
        }
    };
}
policy!(error_first, "error6 3=4 error20 5=6");
policy!(error_only, "error6 3=4 error20 5=6");
policy!(repair_first, "1=2 3=4 error20 5=6");

mod out_of_reach {
    use super::*;
    variants! {
        #[recovery(error_only)]
        grammar {
            rule statement -> String { "let" value:NUM ";" => value.to_string(), "(" error ")" => "error".into() }
        }

        #[test]
        fn error_only_makes_no_repair() {
            let Recovered { value, errors } = G::all().recover("(1) let 1 let 2;");
            assert_eq!((value, errors.len(), errors[1].repairs()), (None, 2, &[][..]));
        }
    }
}

/// `set` is missing before `get`, which shows only at the `=`.
const LATE: &str = "get 1, 2, 3 = 4 = 5 = 6 = 7;";

macro_rules! looking {
    ($name:ident, $argument:ident, $looks_back:literal) => {
        mod $name {
            use super::*;
            variants! {
                #[recovery($argument)]
                grammar {
                    rule statement -> String {
                        "get" sep1<NUM, ","> ";" => "get".into(),
                        "set" "get" sep1<NUM, ","> ("=" NUM)+ ";" => "set".into(),
                    }
                }

                #[test]
                fn text_always_looks_back_and_a_stream_if_asked() {
                    let Recovered { value, errors } = G::all().recover(LATE);
                    assert_eq!((value.unwrap().as_str(), places(&errors)), ("set", vec![(UnexpectedToken, 12..13)]));
                    let Recovered { errors, .. } = G::all().recover_tokens(G::tokens(LATE));
                    let is_before = |it: &Repair| matches!(it, Repair::Insert { at: ..11, .. });
                    assert_eq!(errors[0].span(), 12..13);
                    // An open fork holds its actions back anyway.
                    if !module_path!().ends_with("forks") {
                        assert_eq!(errors[0].repairs().iter().any(is_before), $looks_back);
                    }
                }
            }
        }
    };
}
looking!(in_step, error_first, false);
looking!(look_back, look_back, true);

#[test]
fn actions_keep_in_step_with_a_token_filter() {
    use std::cell::Cell;
    lr_macro::grammar! {
        grammar Counted(statements: &Cell<usize>);
        pub rule all { statement* }
        rule statement { "a" "b" ";" => statements.set(statements.get() + 1) }
    }
    let (statements, mut seen) = (Cell::new(0), 0);
    let tokens = Counted::tokens("ab;ab;ab;a;").inspect(|token| {
        if token.as_ref().unwrap().span().start == 7 {
            seen = statements.get();
        }
    });
    assert_eq!(Counted::all(&statements).recover_tokens(tokens).errors.len(), 1);
    assert_eq!(seen, 2);
}

#[test]
fn syntax_error_is_the_users_own_macro_without_the_attribute() {
    macro_rules! syntax_error {
        () => {
            7
        };
    }
    lr_macro::grammar! {
        grammar Own;
        pub rule all -> u8 { "a" => syntax_error!(), error => syntax_error!() + 1 }
    }
    assert_eq!((Own::all().parse("a"), Own::all().recover("?").value), (Ok(7), Some(8)));
}

#[test]
fn a_grammar_with_a_scan_hook_looks_back_if_asked() {
    macro_rules! looks_back {
        ($argument:ident) => {{
            lr_macro::grammar! {
                #[recovery($argument)]
                grammar Hooked;
                skip " ";
                #[scan(|_, rest| Some(rest.len()))] skip "#";
                token NUM = r"[0-9]+";
                pub rule statement { "get" sep1<NUM, ","> ";", "set" "get" sep1<NUM, ","> ("=" NUM)+ ";" }
            }
            let errors = Hooked::statement().recover(LATE).errors;
            errors[0].repairs().iter().any(|it| matches!(it, Repair::Insert { at: ..11, .. }))
        }};
    }
    assert!(!looks_back!(error_first));
    assert!(looks_back!(look_back));
}

#[test]
fn an_error_inside_a_mode_does_not_spoil_later_error_alternatives() {
    lr_macro::grammar! {
        grammar G;
        skip r"\s+";
        token NAME = r"[a-z]+";
        #[push(text)] token OPEN = "'";
        mode text { token TEXT = r"[^'\\]+"; #[pop] token CLOSE = "'"; }
        pub rule file -> Vec<bool> { statement* }
        rule statement -> bool { "let" (NAME | OPEN TEXT* CLOSE) ";" => true, error ";" => false }
    }
    let value = G::file().recover(r"let 'x\q'; let a; let b; let c d;").value;
    assert_eq!(value, Some(vec![true, true, true, false]));
}

#[test]
fn a_scanners_empty_token_does_not_end_an_error_alternative_for_ever() {
    use lr_runtime::{Cursor, Scan, Scanner};
    lr_macro::grammar! {
        grammar G;
        type Scanner = Semicolons;
        skip r"\s+";
        token NAME = r"[a-z]+";
        token SEMICOLON = ";";
        pub rule file -> Vec<&'input str> { statement* }
        rule statement -> &'input str { name:NAME ("+" NAME)? ";" => name, error ";" => "?" }
    }
    #[derive(Clone, Default, PartialEq)]
    struct Semicolons;
    impl Scanner<G> for Semicolons {
        fn scan(&mut self, at: &Cursor<'_, G>) -> Scan {
            let may_end = at.skipped().contains('\n') || at.rest().is_empty();
            let ends = may_end && at.can_shift(G::SEMICOLON);
            if ends { Scan::Token(G::SEMICOLON, 0) } else { Scan::Pass }
        }
    }
    for text in ["a;\n+ b\nc", "a\n$\nc"] {
        let Recovered { value, errors } = G::file().recover(text);
        assert_eq!((value, errors.len()), (Some(vec!["a", "?", "c"]), 1), "{text:?}");
    }
}
