//! Each grammar gives the same values, and the same kinds and places of errors, under both tools.

#![cfg(test)]

#[allow(dead_code)]
mod support;

use support::{describe, lex};

/// Lets sentences grow a word at a time while LALRPOP takes them, and breaks some on the way.
fn compare(
    words: &str,
    theirs: fn(&str) -> Result<String, String>,
    ours: fn(&str) -> Result<String, String>,
) {
    let (words, mut rng) =
        (Vec::from_iter(words.split(' ').chain(["$"])), fastrand::Rng::with_seed(1));
    let (mut valid, mut broken) = (0, 0);
    for _ in 0..150 {
        let mut text = " ".repeat(rng.usize(..2));
        for _ in 0..120 {
            let longer =
                format!("{text}{}{}", words[rng.usize(..words.len())], " ".repeat(rng.usize(1..3)));
            let expected = theirs(&longer);
            assert_eq!(ours(&longer), expected, "{longer:?}");
            *if expected.is_ok() { &mut valid } else { &mut broken } += 1;
            if expected.err().is_none_or(|it| it.starts_with("end")) || rng.usize(..400) == 0 {
                text = longer;
            }
            if text.len() > 50 {
                break;
            }
        }
    }
    assert!(valid > 100 && broken > 100, "{valid} valid, {broken} broken");
}

macro_rules! same {
    ($name:ident, $words:expr, |$parser:ident, $text:ident| $call:expr) => {
        mod $name {
            use super::*;

            #[allow(warnings, clippy::all)]
            mod theirs {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            }

            #[allow(clippy::all)]
            mod ours {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_lr.rs"));
            }

            #[test]
            fn is_the_same() {
                thread_local!(static THEIRS: theirs::TopParser = theirs::TopParser::new());
                compare(
                    $words,
                    |$text| THEIRS.with(|$parser| $call.map(|it| format!("{it:?}")).map_err(describe)),
                    |$text| {
                        let $parser = ours::TopParser::new();
                        $call.map(|it| format!("{it:?}")).map_err(describe)
                    },
                );
            }
        }
    };
}

same!(values, "a b c d e f g h i 1 2 , ; ( ) [ ] x xx yz", |parser, text| parser.parse(text));
same!(macros, "a b c d e f g h 1 2 , ; ( ) | + : x full", |parser, text| parser.parse(text));
same!(precedence, "1 2 + - ^ < ? : ( )", |parser, text| parser.parse(text));
same!(places, "a b c d e f g h i j k l m n o x y ; ;", |parser, text| parser.parse(text));
same!(recovery, "1 2 + ; { } ( ) [ ]", |parser, text| parser.parse(text));
same!(
    lexer,
    "BeGin begin end eod ends reserved late if a1 name 7 300 ? #x# %% #",
    |parser, text| {
        let mut seen = Vec::<u32>::new();
        parser.parse(&mut seen, 2, text).map(|it| (it, seen))
    }
);
same!(external, "+ ; ( ) word bad 12 *", |parser, text| {
    let mut log = Vec::new();
    parser.parse(&mut log, lex(text)).map(|it| (it, log))
});
same!(bare, "+ a b ;", |parser, text| parser.parse(lex(text).flatten().map(|it| it.1)));
