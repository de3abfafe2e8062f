//! `#[mistake]`.

use crate::{leaves, places};
use lr_runtime::ErrorKind::{Mistake, UnexpectedToken};
use lr_runtime::{Grammar, Recovered, Repair};

variants! {
    grammar {
        rule statement -> String {
            "test" a:NUM operator:operator b:NUM ";" => format!("{a}{operator}{b}"),
            "print" "(" value:NUM ")" ";" => format!("print{value}"),
            #[mistake("`print` needs brackets")]
            "print" value:NUM ";" => format!("bare{value}"),
        }
        #[inline]
        rule operator -> &'static str { "~=" => "~", #[mistake("write `~=`")] "!" "=" => "!" }
    }

    const TEXT: &str = "print(1); print 2; test 3 ! = 4; test 5 ~= 6;";

    #[test]
    fn parsing_fails_with_its_message_and_span() {
        assert_eq!(G::all().parse("print(1); test 1 ~= 2;").unwrap(), "print1 1~2");
        let error = G::all().parse(TEXT).unwrap_err();
        assert_eq!(error.to_string(), "1:11: `print` needs brackets");
        let mut parser = G::all().start();
        let pushed = G::tokens(TEXT).try_for_each(|token| parser.push(token));
        let errors = [
            error,
            pushed.and_then(|()| parser.finish()).unwrap_err(),
            G::all().parse_tokens(G::tokens(TEXT)).unwrap_err(),
            G::all().tree(TEXT).unwrap_err(),
            G::all().tree_tokens(TEXT, G::tokens(TEXT)).unwrap_err(),
        ];
        assert_eq!(places(&errors), vec![(Mistake, 10..18); 5]);
        assert!(errors.iter().all(|it| it.message().to_string() == "`print` needs brackets"));
    }

    #[test]
    fn in_an_inline_rule_it_spans_its_own_symbols() {
        let error = G::all().parse("test 3 ! = 4;").unwrap_err();
        assert_eq!((error.span(), &*error.to_string()), (7..10, "1:8: write `~=`"));
    }

    #[test]
    fn recovery_records_it_and_runs_its_action() {
        for Recovered { value, errors } in
            [G::all().recover(TEXT), G::all().recover_tokens(G::tokens(TEXT))]
        {
            assert_eq!(value.unwrap(), "print1 bare2 3!4 5~6");
            assert_eq!(places(&errors), [(Mistake, 10..18), (Mistake, 26..29)]);
            assert!(errors.iter().all(|error| error.repairs().is_empty()));
        }
    }

    #[test]
    fn it_takes_its_place_among_other_errors() {
        let text = "print 1; print(2; print 3;";
        let wanted = [(Mistake, 0..8), (UnexpectedToken, 16..17), (Mistake, 18..26)];
        assert_eq!(places(&G::all().recover(text).errors), wanted);
        assert_eq!(places(&G::all().recover_tokens(G::tokens(text)).errors), wanted);
        for Recovered { value, errors } in
            [G::all().recover_tree(text), G::all().recover_tree_tokens(text, G::tokens(text))]
        {
            assert_eq!((&*leaves(&value.unwrap()), &*places(&errors)), (text, &wanted[..]));
        }
    }

    #[test]
    fn it_comes_before_an_error_at_the_next_token() {
        let text = "print 1; ) print(2);";
        let wanted = [(Mistake, 0..8), (UnexpectedToken, 9..10)];
        let mut found = places(&G::all().recover(text).errors);
        assert_eq!(found, places(&G::all().recover_tree(text).errors));
        found.sort_by_key(|it| it.1.start);
        assert_eq!(found, wanted);
    }

    #[test]
    fn its_own_tokens_are_not_expected() {
        for (text, wanted) in [("print ;", r#""(""#), ("test 1 ;", r#""~=""#)] {
            let mut parser = G::all().start();
            let refused = G::tokens(text).try_for_each(|token| parser.push(token)).unwrap_err();
            assert!(parser.expected().map(|it| it.name()).eq([wanted]));
            for error in [refused, G::all().parse(text).unwrap_err(), G::all().recover(text).errors.remove(0)] {
                assert_eq!(error.expected().map(|it| it.name()).collect::<Vec<_>>(), [wanted]);
            }
        }
    }

    #[test]
    fn no_repair_leads_into_it() {
        // One edit would make each of these a mistake.
        for text in ["print ;", "test 1 = 2;", "print(1;"] {
            let Recovered { value, errors } = G::all().recover(text);
            assert!(value.is_some() && errors.len() == 1, "{text}: {errors:?}");
            let inserts = |it: &Repair| matches!(it, Repair::Insert { terminal, .. } if terminal.name() == "\"!\"");
            assert!(errors[0].kind() != Mistake && !errors[0].repairs().iter().any(inserts));
        }
    }

    #[test]
    fn it_counts_towards_the_limit_of_errors() {
        let text = "print 1; ".repeat(150);
        let Recovered { value, errors } = G::all().recover(&text);
        assert_eq!((value, errors.len()), (None, 100));
        let Recovered { value, errors } = G::all().recover_tree(&text);
        assert_eq!((leaves(&value.unwrap()), errors.len()), (text.clone(), 100));
    }
}

#[test]
fn what_is_open_at_the_end_is_not_completed_by_a_mistake() {
    lr_macro::grammar! {
        #[recovery(error_only)]
        grammar G;
        pub rule all { "(" pair, #[mistake("alone")] "(" ")" }
        rule pair { "a" "b" "c", #[mistake("short")] "!" }
    }
    let Recovered { value, errors } = G::all().recover_tree("(");
    assert_eq!(places(&errors), [(lr_runtime::ErrorKind::UnexpectedEnd, 1..1)]);
    assert_eq!(value.unwrap().leaves().count(), 4);
}

mod differs {
    use super::*;

    lr_macro::grammar! {
        grammar G;
        skip " ";
        pub rule test -> u32 {
            "a" "~=" value:value => value + 1,
            #[mistake("write `~=`")] "a" "!=" value:value => value + 1,
            "b" sign value:value => value + 2,
            "c" first sign "1" "." => 3,
            "c" second sign "1" "!" => 4,
        }
        rule value -> u32 { "1" => 1 }
        rule sign { "~=", #[mistake("write `~=`")] "!=" }
        rule first { #[fork] () }
        rule second { () }
    }

    #[test]
    fn one_that_ends_with_a_rule_is_refused() {
        assert_eq!(G::test().parse("a ~= 1"), Ok(2));
        assert_eq!(places(&[G::test().parse("a != 1").unwrap_err()]), [(Mistake, 0..6)]);
    }

    #[test]
    fn the_push_parser_is_as_it_was_after_it_refuses_one() {
        let tokens: Vec<_> = G::tokens("b != ~= 1").map(Result::unwrap).collect();
        let mut parser = G::test().start();
        parser.push(tokens[0]).unwrap();
        assert_eq!(places(&[parser.push(tokens[1]).unwrap_err()]), [(Mistake, 2..4)]);
        assert_eq!(parser.expected().map(|it| it.name()).collect::<Vec<_>>(), [r#""~=""#]);
        parser.push(tokens[2]).unwrap();
        parser.push(tokens[3]).unwrap();
        assert_eq!(parser.finish(), Ok(3));
    }

    #[test]
    fn so_it_is_where_the_mistake_shows_at_the_end_of_a_fork() {
        let mut parser = G::test().start();
        G::tokens("c != 1").try_for_each(|it| parser.push(it)).unwrap();
        let expected: Vec<_> = parser.expected().collect();
        for token in G::tokens(". !") {
            assert_eq!(places(&[parser.push(token).unwrap_err()]), [(Mistake, 2..4)]);
            assert_eq!(parser.expected().collect::<Vec<_>>(), expected);
        }
    }
}
