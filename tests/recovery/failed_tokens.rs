//! A token whose action fails, in input that has syntax errors too.

use fastrand::Rng;
use lr_runtime::ErrorKind::{Action, UnexpectedToken};
use lr_runtime::{Grammar, Recovered, Repair};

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

/// Each word of the input is in the value once and in order, unless an error accounts for it.
macro_rules! nothing_is_lost {
    ($($name:ident [$($header:tt)*] [$($more:tt)*])*) => {$(
        mod $name {
            use super::*;
            variants! {
                $($header)*
                grammar {
                    token WORD -> String = text:r"w[0-9]+!?" =>
                        if text.ends_with('!') { return Err("refused") } else { text.into() };
                    rule statement -> String {
                        "let" NUM words:WORD* ";" => words.join(" "),
                        "do" inner:statement* "end" => inner.join(" "),
                        "(" error ")" => String::new(),
                    }
                    $($more)*
                }

                #[test]
                fn no_word_is_lost_in_silence() {
                    let rng = &mut Rng::with_seed(1);
                    // Here the action fails between two edits of one repair.
                    let interrupted = "let 999 2 w3! ; w5 ; let 999 w9 ; let 2 w13! w14 ;".to_owned();
                    for text in (0..150).map(|_| damaged_program(rng)).chain([interrupted]) {
                        check(&text, G::all().recover(&text));
                        check(&text, G::all().recover_tokens(G::tokens(&text)));
                    }
                }
            }
        }
    )*};
}

nothing_is_lost! {
    error_first [] []
    repair_first [#[recovery(repair_first)]] []
    in_step [] [#[scan(|rest| rest.find(' '))] skip "#";]
}

fn damaged_program(rng: &mut Rng) -> String {
    let statements = ["let 1 w w ;", "let 999 w ;", "let 2 w! w ;", "do let 3 w ; end", "let 4 ;"];
    let mut tokens: Vec<&str> =
        (0..rng.usize(1..12)).flat_map(|_| rng.choice(statements).unwrap().split(' ')).collect();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..tokens.len());
        let stray = rng.choice(["let", ";", "do", "end", "(", ")", "w", "w!", "999", "?"]).unwrap();
        if rng.bool() { tokens.insert(at, stray) } else { tokens[at] = stray }
    }
    let numbered = tokens.iter().enumerate().map(|(at, it)| it.replace('w', &format!("w{at}")));
    numbered.collect::<Vec<_>>().join(" ")
}

fn check<G: Grammar>(text: &str, Recovered { value, errors }: Recovered<G, String>) {
    let is_given_up = |at: usize| {
        errors.iter().flat_map(|it| it.repairs()).any(|it| {
            matches!(it, Repair::Delete { span, .. } | Repair::Skip { span, .. } if span.contains(&at))
        })
    };
    let starts = text.match_indices('w').map(|it| it.0).filter(|&it| !is_given_up(it));
    let kept: Vec<_> = starts.map(|it| text[it..].split(' ').next().unwrap()).collect();
    assert_eq!(value.expect(text).split_whitespace().collect::<Vec<_>>(), kept, "{text}");
}
