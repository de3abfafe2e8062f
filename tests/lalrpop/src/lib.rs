//! Each grammar gives the same values, and the same kinds and places of errors, under both tools.

#![cfg(test)]

#[allow(dead_code)]
mod support;

use std::collections::BTreeSet;
use support::{describe, lex};

/// The value, or the kind and place of the error.
type Parse = fn(&str) -> Result<String, String>;

/// One grammar under both tools.
struct Parsers {
    name: &'static str,
    theirs: Parse,
    ours: Parse,
}

/// The distinct texts that were compared.
#[derive(Default)]
struct Tally {
    valid: BTreeSet<String>,
    broken: BTreeSet<String>,
}

impl Tally {
    /// Checks that both tools make the same of `text`, and gives that.
    fn check(&mut self, parsers: &Parsers, text: &str) -> Result<String, String> {
        let expected = (parsers.theirs)(text);
        assert_eq!((parsers.ours)(text), expected, "{}: {text:?}", parsers.name);
        let texts = if expected.is_ok() { &mut self.valid } else { &mut self.broken };
        texts.insert(text.into());
        expected
    }
}

/// Lets sentences grow a word at a time while LALRPOP takes them, and breaks some on the way.
fn compare(parsers: &Parsers, words: &str, sentences: usize) -> Tally {
    let words = Vec::from_iter(words.split(' ').chain(["$"]));
    let mut rng = fastrand::Rng::with_seed(1);
    let mut tally = Tally::default();
    for _ in 0..sentences {
        let mut text = " ".repeat(rng.usize(..2));
        for _ in 0..120 {
            let longer =
                format!("{text}{}{}", words[rng.usize(..words.len())], " ".repeat(rng.usize(1..3)));
            let expected = tally.check(parsers, &longer);
            if expected.err().is_none_or(|it| it.starts_with("end")) || rng.usize(..400) == 0 {
                text = longer;
            }
            if text.len() > 50 {
                break;
            }
        }
    }
    tally
}

/// A module with the `PARSERS` that the build script made of the grammar `$name`.
macro_rules! parsers {
    ($name:ident, |$parser:ident, $text:ident| $call:expr) => {
        mod $name {
            use super::*;

            #[allow(warnings, clippy::all)]
            pub mod theirs {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            }

            #[allow(clippy::all)]
            pub mod ours {
                include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "_lr.rs"));
            }

            thread_local!(static THEIRS: theirs::TopParser = theirs::TopParser::new());

            pub const PARSERS: Parsers = Parsers {
                name: stringify!($name),
                theirs: |$text| {
                    THEIRS.with(|$parser| $call.map(|it| format!("{it:?}")).map_err(describe))
                },
                ours: |$text| {
                    let $parser = ours::TopParser::new();
                    $call.map(|it| format!("{it:?}")).map_err(describe)
                },
            };
        }
    };
}

macro_rules! same {
    ($name:ident, $words:expr, |$parser:ident, $text:ident| $call:expr) => {
        parsers!($name, |$parser, $text| $call);

        #[test]
        fn $name() {
            let Tally { valid, broken } = compare(&$name::PARSERS, $words, 100);
            assert!(valid.len() > 50, "only {} texts are valid", valid.len());
            assert!(broken.len() > 100, "only {} texts are broken", broken.len());
        }
    };
}

/// Of `$count` random grammars, those that lr did not refuse.
macro_rules! random {
    ($count:expr, $words:expr, $texts:expr, $($name:ident)*) => {
        $(parsers!($name, |parser, text| parser.parse(text));)*

        #[test]
        fn random_grammars() {
            let converted = [$($name::PARSERS),*];
            assert!(2 * converted.len() > $count, "only {} were converted", converted.len());
            for parsers in &converted {
                let mut tally = compare(parsers, $words, 10);
                let accepted = $texts.iter().filter(|it| tally.check(parsers, it).is_ok());
                let starts: BTreeSet<char> = accepted.filter_map(|it| it.chars().next()).collect();
                let name = parsers.name;
                assert!(('a'..='e').all(|it| starts.contains(&it)), "{name} takes only {starts:?}");
                assert!(tally.valid.len() >= 30, "{name} takes only {:?}", tally.valid);
                println!("{name}: {} valid, {} broken", tally.valid.len(), tally.broken.len());
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/random.rs"));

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
same!(ties, "a b if in ~ ~~ \n \n\n", |parser, text| parser.parse(text));
same!(skips, "a b - -- + if", |parser, text| parser.parse(text));
same!(reserved, "a b c d e f g h i j m", |parser, text| parser.parse(text));
same!(conditions, "1 2 3 4 a b c d e", |parser, text| parser.parse(text));
same!(configurations, "a b c d 1 1 + - * ^ ! ;", |parser, text| parser.parse(text));
same!(placeholders, "a b c d e f g 1 2", |parser, text| parser.parse(text));
same!(inlined, "a b c d e f g h i j x y ; ;", |parser, text| parser.parse(text));

parsers!(order, |parser, text| {
    let mut log = String::new();
    parser.parse(&mut log, text).map(|()| log)
});

/// docs/migrating.md gives this example.
#[test]
fn inline_actions_run_in_another_order() {
    assert_eq!((order::PARSERS.theirs)("a b").unwrap(), r#""BA""#);
    assert_eq!((order::PARSERS.ours)("a b").unwrap(), r#""AB""#);
}
