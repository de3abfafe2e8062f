//! `#[missing]` on a rule.

use crate::places;
use lr_runtime::ErrorKind::{Action, UnexpectedToken};
use lr_runtime::{Grammar, Recovered};

variants! {
    grammar {
        rule statement -> String {
            a:quotient "," b:quotient ";" => format!("{a},{b}@{:?}", span!(b)),
            "!" ";" => return Err("refused"),
        }
        #[missing(format!("?{:?}", span!()))]
        rule quotient -> String {
            a:NUM "/" b:NUM => a.checked_div(b).ok_or("division by zero")?.to_string(),
            "(" inner:quotient ")" => if inner == "0" { return Err("zero") } else { inner },
        }
    }

    #[test]
    fn a_failed_action_gives_way_to_the_value() {
        let text = "4/2, 1/0; (0/1), 6/2;";
        for Recovered { value, errors } in
            [G::all().recover(text), G::all().recover_tokens(G::tokens(text))]
        {
            assert_eq!(value.unwrap(), "2,?5..8@5..8 ?10..15,3@17..20");
            assert_eq!(places(&errors), [(Action, 5..8), (Action, 10..15)]);
            assert_eq!(errors[0].action_error(), Some(&"division by zero"));
        }
        assert_eq!(G::all().parse(text).unwrap_err().to_string(), "1:6: division by zero");
    }

    #[test]
    fn it_takes_its_place_among_other_errors() {
        let Recovered { value, errors } = G::all().recover("1/0, 1/1; 2/1 2/1; 1/0, 1/1;");
        assert_eq!(places(&errors), [(Action, 0..3), (UnexpectedToken, 14..15), (Action, 19..22)]);
        assert!(value.is_some());
    }

    #[test]
    fn a_rule_without_it_still_ends_the_run() {
        let Recovered { value, errors } = G::all().recover("1/0, 1/1; !; 1/0, 1/1;");
        assert_eq!((value, places(&errors)), (None, vec![(Action, 0..3), (Action, 10..12)]));
    }
}
