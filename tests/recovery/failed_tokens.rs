//! A token whose action fails, in input that has syntax errors too.

use lr_runtime::ErrorKind::{Action, UnexpectedToken};
use lr_runtime::{Grammar, Recovered};

variants! {
    grammar {
        token CODE -> u8 = text:r"#[0-9]+" => text[1..].parse().or(Err("too large"))?;
        rule statement -> String {
            "let" value:NUM ";" => value.to_string(),
            "say" codes:CODE* ";" => format!("{codes:?}"),
            "(" error ")" => "?".into(),
        }
    }

    #[test]
    fn all_that_follows_is_still_parsed() {
        for (faults, values, kinds) in [
            ("let 1 say #999 #2;", "1 [2]", [UnexpectedToken, Action]),
            ("let 1 let 999;", "1 0", [UnexpectedToken, Action]),
            ("say #999 #2; let 1 let 3;", "[2] 1 3", [Action, UnexpectedToken]),
        ] {
            for count in [0, 1, 5_000] {
                let text = faults.to_owned() + &" let 7;".repeat(count);
                for Recovered { value, errors } in
                    [G::all().recover(&text), G::all().recover_tokens(G::tokens(&text))]
                {
                    assert_eq!(value, Some(values.to_owned() + &" 7".repeat(count)), "{faults}");
                    assert_eq!(errors.iter().map(|it| it.kind()).collect::<Vec<_>>(), kinds);
                }
            }
        }
    }
}
