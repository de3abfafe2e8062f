//! `recover`.

use crate::cap::capped;
use lr_macro::grammar;
use lr_runtime::{ErrorKind, Recovered, Repair};

#[test]
fn recovery_ends() {
    grammar! {
        grammar Endless;
        skip " ";
        pub rule e { "n", "~" "n", e "%" "n", "[" e "]", error }
    }
    let Recovered { value, errors } = Endless::e().recover("[ ~ n %");
    assert_eq!((value, errors.len(), errors[0].kind()), (Some(()), 1, ErrorKind::UnexpectedEnd));
}

#[test]
fn a_lexical_error_is_recovered_from() {
    grammar! {
        grammar Items;
        skip " ";
        pub rule items -> Vec<String> { item+ }
        rule item -> String { text:r"[0-9]+" => text.into(), error => format!("error at {:?}", span!()) }
    }
    let Recovered { value, errors } = Items::items().recover("4 $ 5");
    assert_eq!(value.unwrap(), ["4", "error at 2..3", "5"]);
    assert_eq!(
        errors.iter().map(|error| (error.kind(), error.span())).collect::<Vec<_>>(),
        [(ErrorKind::InvalidToken, 2..3)]
    );
    assert!(Items::items().parse("4 $ 5").is_err());
}

#[test]
fn an_error_alternative_takes_over_the_same_way_under_every_method() {
    macro_rules! check {
        ($($method:ident)*) => {$({
            grammar! {
                #[method($method)] grammar Resuming;
                skip " ";
                pub rule all -> Vec<String> { line+ }
                rule line -> String { value ";", lost:error ";" => format!("line {:?}", span!(lost)) }
                rule value -> String {
                    text:r"[a-z]" => text.into(),
                    "(" a:value b:value ")" => a + &b,
                    "(" lost:error ")" => format!("brackets {:?}", span!(lost)),
                }
            }
            let values = |text| Resuming::all().recover(text).value.unwrap();
            assert_eq!(values("a; (b c d e); f;"), ["a", "brackets 4..11", "f"]);
            assert_eq!(values("a; (b c) d ) e; f;"), ["a", "line 3..14", "f"]);
            assert_eq!(values("a; ; f;"), ["a", "line 2..2", "f"]);
        })*};
    }
    check!(slr lalr ielr canonical);
}

#[test]
fn what_an_error_gives_up_leaves_the_spans_around_it_right() {
    grammar! {
        grammar Calls;
        skip " ";
        pub rule all -> Vec<[std::ops::Range<usize>; 2]> { call+ }
        rule call -> [std::ops::Range<usize>; 2] {
            name:"f" "(" "x" "," "x" ")" => [span!(name), span!()],
            name:"f" "(" error ")" => [span!(name), span!()],
        }
    }
    let value = Calls::all().recover("f(x,x) f(x, ,) f(x,x)").value;
    assert_eq!(value.unwrap(), [[0..1, 0..6], [7..8, 7..14], [15..16, 15..21]]);
}

grammar! {
    grammar Lists;
    type Error = &'static str;
    skip r"\s+";
    token BYTE -> u8 = text:r"[0-9]+" => text.parse().or(Err("too large"))?;
    #[missing(-1.0)] token REAL -> f32 = text:r"[0-9]+\.[0-9]*" => if text.ends_with('.') { return Err("no fraction") } else { 0.5 };
    pub rule all -> Vec<String> { (value ";")* }
    rule value -> String {
        "b" byte:BYTE => byte.to_string(),
        "r" real:REAL => real.to_string(),
        "[" items:sep<value, ","> "]" => format!("[{}]", items.join(" ")),
        "!" => return Err("refused"),
    }
}

fn outcome(text: &str) -> (Option<String>, Vec<String>) {
    let Recovered { value, errors } = Lists::all().recover(text);
    (
        value.map(|all| all.join(" ")),
        errors.iter().map(|error| error.message().to_string()).collect(),
    )
}

#[test]
fn a_repair_is_data_and_words() {
    let Recovered { value, errors } = Lists::all().recover("[b 1  b 2]; b 3 4;");
    assert_eq!(value.unwrap(), ["[1 2]", "3"]);
    assert!(
        matches!(errors[0].repairs(), [Repair::Insert { terminal, at: 4, .. }] if terminal.name() == "\",\"")
    );
    assert!(
        matches!(errors[1].repairs(), [Repair::Delete { terminal: Some(Lists::BYTE), span, .. }] if *span == (16..17))
    );
    assert_eq!(errors[0].to_string(), r#"1:7: missing ",""#);
}

#[test]
fn only_tokens_whose_value_can_be_made_are_inserted() {
    assert_eq!(outcome("r; b 1;").0.unwrap(), "-1 1");
    let Recovered { value, errors } = Lists::all().recover("b 1; b; b 2;");
    assert!(value.unwrap().starts_with(&["1".to_owned()]) && errors.len() == 1);
    let is_byte = |it: &Repair| matches!(it, Repair::Insert { terminal: Lists::BYTE, .. });
    assert!(!errors[0].repairs().is_empty() && !errors[0].repairs().iter().any(is_byte));
}

#[test]
fn a_failed_token_is_recovered_from_and_a_failed_rule_is_not() {
    assert_eq!(outcome("r 1.; b 2;"), (Some("-1 2".into()), vec!["no fraction".into()]));
    let (value, errors) = outcome("b 1; b 300; b 2;");
    assert_eq!(
        (value.unwrap().as_str(), errors.len(), errors[0].starts_with("too large")),
        ("1 2", 1, true)
    );
    assert_eq!(
        outcome("b 1 !; b 2; b 2; b 2 2;"),
        (None, vec![r#"missing ";""#.into(), "refused".into()])
    );
}

#[test]
fn whatever_is_open_at_the_end_is_closed() {
    let (value, errors) = outcome(&format!("b 1; {}b 2", "[".repeat(3_000)));
    assert_eq!(
        (value.unwrap(), errors.len()),
        (format!("1 {}2{}", "[".repeat(3_000), "]".repeat(3_000)), 1)
    );
}

#[test]
fn a_long_stretch_of_nonsense_is_one_error() {
    let (value, errors) = outcome(&format!("b 1; {} b 2; b 3;", "7 ? ".repeat(5_000)));
    assert_eq!((value.unwrap().as_str(), errors.len()), ("1 2 3", 1));
}

#[test]
fn recovery_stops_after_100_errors() {
    capped(|| {
        assert_eq!(outcome(&"b 1 1; b 1; ".repeat(100)).0.unwrap().len(), 399);
        let (value, errors) = outcome(&"b 1 1; b 1; ".repeat(100_000));
        assert_eq!((value, errors.len()), (None, 100));
    });
}

#[test]
fn a_repair_past_the_budget_of_steps_gives_way_to_skipping() {
    capped(|| {
        let repairs = |junk: usize| {
            let recovered = Lists::all().recover(&format!("b 1; {} b 2; b 3;", "? ".repeat(junk)));
            assert_eq!((recovered.value.unwrap().len(), recovered.errors.len()), (3, 1));
            recovered.errors[0].repairs().to_vec()
        };
        assert!(matches!(repairs(2)[..], [Repair::Delete { .. }, Repair::Delete { .. }]));
        // This is within the search's horizon, but all that could be inserted has to be tried too.
        assert!(matches!(repairs(400)[..], [Repair::Skip { .. }]));
    });
}

#[test]
fn deleting_up_to_the_horizon_is_no_repair() {
    grammar! {
        grammar Pairs;
        pub rule all { ("<" ">")+ "." "x"? }
    }
    capped(|| {
        for junk in (495..=502).chain([60_001]) {
            let recovered = Pairs::all().recover(&format!("<{}><><>.", "x".repeat(junk)));
            assert_eq!((recovered.value, recovered.errors.len()), (Some(()), 1), "{junk}");
        }
    });
}

#[test]
fn a_soft_keyword_is_lexed_anew_after_a_repair() {
    grammar! {
        grammar Soft;
        skip " ";
        contextual "let";
        pub rule all -> Vec<&'input str> { ("let" r"[a-z]+" ";")* }
    }
    let Recovered { value, errors } = Soft::all().recover("let a let let; let b;");
    assert_eq!((value.unwrap(), errors.len()), (vec!["a", "let", "b"], 1));
}

#[test]
fn an_inserted_token_switches_modes() {
    grammar! {
        grammar Quotes;
        skip r"\s+";
        token NAME = r"[a-z]+";
        #[push(string)] token OPEN = "'";
        mode string {
            token TEXT = r"[^'\n]+";
            #[pop] token CLOSE = "'";
        }
        pub rule file -> Vec<(&'input str, &'input str)> { (key:NAME "=" OPEN value:TEXT CLOSE ";")* }
    }
    let recovered = Quotes::file().recover("a = 'x;\nb = 'y';\nc = 'z';\n");
    assert_eq!(recovered.value, Some(vec![("a", "x;"), ("b", "y"), ("c", "z")]));
    assert_eq!(recovered.errors.len(), 1);
    let recovered = Quotes::file().recover("a = x y';\nb = 'y';");
    assert_eq!((recovered.errors.len(), recovered.value.unwrap().pop()), (1, Some(("b", "y"))));
}
