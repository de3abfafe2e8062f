//! A scanner's tokens, with actions, modes, bytes and a fixed capacity.

use crate::leaves;
use lr_macro::grammar;
use lr_runtime::{Cursor, ErrorKind, Grammar, NodeKind, Scan, Scanner};

mod hidden {
    use lr_runtime::{Cursor, Scan, Scanner};

    lr_macro::grammar! {
        pub grammar Numbers;
        type Error = std::num::ParseIntError;
        type Scanner = Signs;
        skip " ";
        #[missing(0)]
        #[observe(|signs, _| signs.numbers += 1)]
        token NUM -> i8 = text:r"[0-9]+" => text.parse()?;
        token COUNT;
        pub rule all -> (Vec<i8>, &'input str) { all:NUM* count:COUNT }
    }

    /// Takes signed numbers, and as many dots as there were numbers.
    #[derive(Clone, Default, PartialEq)]
    struct Signs {
        numbers: usize,
    }

    impl Scanner<Numbers> for Signs {
        fn scan(&mut self, at: &Cursor<'_, Numbers>) -> Scan {
            match at.rest().as_bytes().first() {
                Some(b'-') => Scan::Token(Numbers::NUM, at.rest().find(' ').unwrap_or(1)),
                Some(b'.') => Scan::Token(Numbers::COUNT, self.numbers),
                _ => Scan::Pass,
            }
        }
    }
}
use hidden::Numbers;

#[test]
fn a_token_runs_its_action_or_gives_its_text() {
    assert_eq!(Numbers::all().parse("1 -20 .."), Ok((vec![1, -20], "..")));
    assert_eq!(Numbers::all().parse_tokens(Numbers::tokens("-1 .")), Ok((vec![-1], ".")));
    let error = Numbers::all().parse("1 -200 ..").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 2..6));
}

#[test]
fn a_token_whose_action_fails_is_observed_once() {
    let recovered = Numbers::all().recover("1 -200 300 4 ....");
    assert_eq!(recovered.value, Some((vec![1, 0, 0, 4], "....")));
    let errors: Vec<_> = recovered.errors.iter().map(|it| (it.kind(), it.span())).collect();
    assert_eq!(errors, [(ErrorKind::Action, 2..6), (ErrorKind::Action, 7..10)]);
}

grammar! {
    #[capacity(16)]
    grammar Quotes;
    type Scanner = Quote;
    skip " ";
    token NAME = r"[a-z]+";
    #[push(quoted)] token OPEN;
    mode quoted {
        skip "_";
        token TEXT = r"[a-z ]+";
        #[pop] token CLOSE;
    }
    pub rule text -> &'input str { NAME OPEN text:TEXT CLOSE NAME }
}

#[derive(Clone, PartialEq)]
struct Quote(char);

impl Default for Quote {
    fn default() -> Self {
        Self('\'')
    }
}

impl Scanner<Quotes> for Quote {
    fn scan(&mut self, at: &Cursor<'_, Quotes>) -> Scan {
        match at.previous() {
            Some(Quotes::TEXT) if at.peek().is_some() => Scan::Token(Quotes::CLOSE, 0),
            _ if !at.rest().starts_with(self.0) => Scan::Pass,
            Some(Quotes::TEXT) => Scan::Token(Quotes::CLOSE, self.0.len_utf8()),
            _ => Scan::Token(Quotes::OPEN, self.0.len_utf8()),
        }
    }
}

#[test]
fn a_token_without_a_pattern_changes_the_mode() {
    for (input, expected) in
        [("a '_ b c_' d", "a| |'|_| b c|_|'| |d"), ("a ' b c__d ", "a| |'| b c||_|_|d| ")]
    {
        assert_eq!(Quotes::text().parse(input), Ok(" b c"));
        assert_eq!(Quotes::text().parse_tokens(Quotes::tokens(input)), Ok(" b c"));
        let tree = Quotes::text().tree(input).unwrap();
        assert_eq!(leaves(&tree), expected);
        assert!(tree.leaves().all(|leaf| leaf.kind() != NodeKind::Error));
    }
}

#[test]
fn the_text_after_an_empty_token_is_skipped_in_the_mode_that_it_enters() {
    let input = "a 'b_ d";
    assert_eq!(Quotes::text().parse(input), Ok("b"));
    let tree = Quotes::text().tree(input).unwrap();
    assert_eq!(leaves(&tree), "a| |'|b||_| |d");
    assert_eq!(tree.leaves().filter(|leaf| leaf.kind() == NodeKind::Skipped).count(), 3);
}

#[test]
fn a_scanner_cannot_overflow_the_modes() {
    let error = Quotes::tokens(&"'".repeat(40)).find_map(Result::err).unwrap();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
}

#[test]
fn with_scanner_gives_a_dialect_and_capacity_allocates_nothing() {
    let measured = allocation_counter::measure(|| {
        assert_eq!(Quotes::text().with_scanner(Quote('§')).parse("a §b§ c"), Ok("b"));
        assert!(Quotes::text().with_scanner(Quote('§')).max_depth(9).parse("a 'b' c").is_err());
        assert!(Quotes::text().parse("a §b§ c").is_err());
    });
    assert_eq!(measured.count_total, 0);
}

#[test]
fn bytes_are_counted_out() {
    grammar! {
        #[bytes]
        grammar Frames;
        type Scanner = Length;
        #[observe(|length, bytes| length.0 = Some(bytes[0].into()))]
        token LENGTH = br"[\x00-\x09]";
        token DATA;
        pub rule frames -> Vec<&'input [u8]> { (LENGTH data:DATA)* }
    }
    #[derive(Clone, Default, PartialEq)]
    struct Length(Option<usize>);
    impl Scanner<Frames> for Length {
        fn scan(&mut self, _: &Cursor<'_, Frames>) -> Scan {
            self.0.take().map_or(Scan::Pass, |length| Scan::Token(Frames::DATA, length))
        }
    }
    let input = b"\x02\xFF\x01\x00\x01\xC3";
    assert_eq!(Frames::frames().parse(input).unwrap(), [&b"\xFF\x01"[..], b"", b"\xC3"]);
    let tree = Frames::frames().tree(input).unwrap();
    assert_eq!(tree.leaves().flat_map(|leaf| leaf.text().to_vec()).collect::<Vec<_>>(), input);
    assert_eq!(Frames::frames().parse(b"\x03a").unwrap_err().kind(), ErrorKind::InvalidToken);
}

#[test]
fn failing_actions_far_apart_keep_the_scanners_count() {
    let input = format!("{}-200 ", "1 -2 ".repeat(300)).repeat(3) + &".".repeat(3 * 601);
    let recovered = Numbers::all().recover(&input);
    let (numbers, dots) = recovered.value.unwrap();
    assert_eq!((numbers.len(), dots.len(), recovered.errors.len()), (3 * 601, 3 * 601, 3));
}
