//! Forks, under every way of parsing.

use crate::cap::capped;
use crate::{expected, on_a_small_stack};
use lr_runtime::{Cursor, ErrorKind, Grammar, Lexeme, Scan, Scanner};

lr_macro::grammar! {
    grammar Arrows;
    skip " ";
    token NAME = r"[a-z]+";
    pub rule expr -> String {
        "(" names:sep1<parameter, ","> ")" "=>" body:expr => format!("fn({}) {body}", names.join(" ")),
        "(" items:sep1<expr, ","> ")" => format!("[{}]", items.join(" ")),
        name:NAME => name.to_owned(),
    }
    rule parameter -> &'input str { #[fork] NAME }
}

lr_macro::grammar! {
    grammar Places;
    pub rule statement -> isize { value, depth:place "=" value => -depth }
    rule value -> isize {
        "n" => 0,
        "(" depth:value ")" => depth + 1,
        "(" "n" "[" depth:statement "]" ")" => depth.abs() + 1,
    }
    rule place -> isize {
        #[fork] "n" => 0,
        "(" depth:place ")" => depth + 1,
        "(" head "[" depth:statement "]" ")" => depth.abs() + 1,
    }
    rule head { #[fork] "n" }
}

lr_macro::grammar! {
    grammar Keywords;
    skip " ";
    token NAME = r"[a-z]+";
    #[fork] contextual "match" "print";
    pub rule statements -> String { all:sep1<statement, ";"> => all.join(" ") }
    rule statement -> &'static str {
        "match" expr ":" => "match",
        "print" expr => "print",
        expr => "expr",
    }
    rule expr { NAME, "(" expr ")", expr "(" expr ")" }
}

lr_macro::grammar! {
    #[method(glr)]
    #[allow(ambiguous, clippy::all)]
    grammar Ambiguous;
    pub rule yaccs -> i64 { a:yaccs "-" b:yaccs => a.wrapping_sub(b), "1" => 1 }
    pub rule marked -> i64 { #[fork] a:marked "-" b:marked => a.wrapping_sub(b), "1" => 1 }
    pub rule earlier -> char { a, b, c }
    rule a -> char { "x" => 'a' }
    rule b -> char { #[fork] "x" => 'b' }
    rule c -> char { #[fork] "x" => 'c' }
}

#[test]
fn the_reading_that_survives_runs_its_actions() {
    for (text, value) in
        [("(a, b) => (a)", "fn(a b) [a]"), ("((a) => a, (b, c))", "[fn(a) a [b c]]")]
    {
        assert_eq!(Arrows::expr().parse(text).unwrap(), value);
        assert_eq!(Arrows::expr().parse_tokens(Arrows::tokens(text)).unwrap(), value);
        assert_eq!(Arrows::expr().recover(text).value.unwrap(), value);
    }
    assert_eq!(
        Arrows::expr().trace("(a, b) => c").to_string().matches("reduce parameter").count(),
        2
    );
    assert!(!Arrows::expr().tree("(a, b)").unwrap().to_string().contains("parameter"));
}

#[test]
fn marks_and_then_yacc_choose_between_survivors() {
    assert_eq!(Ambiguous::yaccs().parse("1-1-1-1"), Ok(0));
    assert_eq!(Ambiguous::marked().parse("1-1-1-1"), Ok(-2));
    assert_eq!(Ambiguous::earlier().parse("x"), Ok('b'));
}

#[test]
fn an_error_is_at_the_furthest_token_and_expects_the_union() {
    let error = Arrows::expr().parse("(a, b) c").unwrap_err();
    assert_eq!((error.span(), &*expected(&error)), (7..8, "\"=>\" end of input"));
    assert_eq!(Arrows::expr().parse("(a, (b)) => c").unwrap_err().span(), 9..11);
    assert_eq!(Arrows::expr().parse("(a, ?").unwrap_err().kind(), ErrorKind::InvalidToken);
}

#[test]
fn a_keyword_is_tried_beside_a_name_and_wins_a_tie() {
    let text = "match (x):; match (x); match; match match:; print (x); print";
    assert_eq!(Keywords::statements().parse(text).unwrap(), "match expr expr match print expr");
    let error = Keywords::statements().parse("match (x) y").unwrap_err();
    assert_eq!((error.span(), error.expected().count()), (10..11, 4));
}

#[test]
fn a_refused_token_leaves_an_open_fork_as_it_was() {
    let mut parser = Arrows::expr().start();
    for token in Arrows::tokens("(a, b) => c") {
        let before: Vec<_> = parser.expected().collect();
        for wrong in
            Arrows::terminals().filter(|it| !before.contains(it) && it.name() != "end of input")
        {
            let error = parser.push(Lexeme::new(wrong, "z", 0..1)).unwrap_err();
            assert!(error.expected().eq(before.clone()) && parser.expected().eq(before.clone()));
        }
        parser.push(token).unwrap();
    }
    assert_eq!(parser.finish().unwrap(), "fn(a b) c");
}

#[test]
fn recovery_starts_with_the_same_error_and_loses_no_text() {
    macro_rules! check {
        ($parser:expr, $text:expr) => {
            for gap in 0..$text.len() {
                let text = format!("{}{}", &$text[..gap], &$text[gap + 1..]);
                let (recovered, tree) = ($parser.recover(&text), $parser.recover_tree(&text));
                match $parser.parse(&text) {
                    Ok(value) => {
                        assert_eq!((recovered.value, recovered.errors.len()), (Some(value), 0))
                    }
                    Err(error) => {
                        assert_eq!(expected(&recovered.errors[0]), expected(&error), "{text}")
                    }
                }
                assert_eq!(
                    tree.value.unwrap().leaves().map(|it| it.text()).collect::<String>(),
                    text
                );
            }
        };
    }
    check!(Arrows::expr(), "((a, b) => (a, b), (c) => c)");
    check!(Keywords::statements(), "match (x):; match (x); print (y)");
}

lr_macro::grammar! {
    grammar Declarations;
    type Scanner = Names;
    skip " ";
    token NAME = r"[a-z]+";
    token TYPE;
    pub rule all -> String { all:statement* => all.concat() }
    rule statement -> &'static str {
        declared "," TYPE "!" => "declares ",
        used "," NAME "?" => "uses ",
        TYPE ";" => "type ",
        NAME ";" => "name ",
    }
    #[observe(Names::declare)]
    rule declared { #[fork] "<" NAME }
    rule used { "<" NAME }
}

#[derive(Clone, Default, PartialEq)]
struct Names(Vec<String>);

impl Names {
    fn declare(&mut self, text: &str) {
        self.0.push(text[1..].into());
    }
}

impl Scanner<Declarations> for Names {
    fn scan(&mut self, at: &Cursor<'_, Declarations>) -> Scan {
        match self.0.iter().find(|name| at.rest().starts_with(*name)) {
            Some(name) => Scan::Token(Declarations::TYPE, name.len()),
            None => Scan::Pass,
        }
    }
}

#[test]
fn each_reading_has_its_own_scanner_and_the_winners_goes_on() {
    let text = "<a, a? a; <b, b! b; a;";
    assert_eq!(Declarations::all().parse(text).unwrap(), "uses name declares type name ");
    assert_eq!(Declarations::all().recover(text).value, Declarations::all().parse(text).ok());
    assert_eq!(Declarations::all().tree(text).unwrap().to_string().matches("TYPE").count(), 2);
}

#[test]
fn deep_brackets_take_memory_in_proportion() {
    for (open, close) in [("(", ")"), ("(n[", "])"), ("(n[", "])=n")] {
        let bytes = |depth: usize| {
            let text = format!("{}n{}", open.repeat(depth), close.repeat(depth));
            let value = depth as isize * if close.contains('=') { -1 } else { 1 };
            let parse = || {
                assert_eq!(Places::statement().parse(&text), Ok(value));
                assert_eq!(Places::statement().parse_tokens(Places::tokens(&text)), Ok(value));
                assert!(Places::statement().parse(&format!("{text})")).is_err());
            };
            on_a_small_stack(|| allocation_counter::measure(parse).bytes_total)
        };
        let (few, many) = (bytes(250), bytes(2_000));
        assert!(many < 10 * few, "{open}: {few}, {many}");
    }
    let text = format!("{}n{}", "(n[".repeat(100), "])".repeat(100));
    assert_eq!(
        Places::statement().max_depth(50).parse(&text).unwrap_err().kind(),
        ErrorKind::TooDeep
    );
}

lr_macro::grammar! {
    #[method(glr)]
    #[allow(ambiguous)]
    grammar Diverging;
    type Scanner = History;
    pub rule all { (one | other)* }
    #[observe(History::one)]
    rule one { "x" }
    #[observe(History::other)]
    rule other { "x" }
}

/// No two readings ever agree on it.
#[derive(Clone, Default, PartialEq)]
struct History(u64);

impl History {
    fn one(&mut self, _: &str) {
        self.0 *= 2;
    }

    fn other(&mut self, _: &str) {
        self.0 = self.0 * 2 + 1;
    }
}

impl Scanner<Diverging> for History {
    fn scan(&mut self, _: &Cursor<'_, Diverging>) -> Scan {
        Scan::Pass
    }
}

#[test]
fn only_a_growing_number_of_readings_meets_the_limit() {
    capped(|| {
        assert_eq!(Ambiguous::marked().parse(&["1"; 50].join("-")), Ok(-48));
        let error = Ambiguous::marked().parse(&vec!["1"; 100_000].join("-")).unwrap_err();
        assert!(error.kind() == ErrorKind::TooAmbiguous && error.span().end < 400, "{error}");
        assert_eq!(
            Diverging::all().parse(&"x".repeat(60)).unwrap_err().kind(),
            ErrorKind::TooAmbiguous
        );
        let long = format!("({}) => a", vec!["a"; 300_000].join(","));
        assert!(Arrows::expr().parse(&long).unwrap().starts_with("fn(a a"));
    });
}

#[test]
fn a_scan_hook_that_fails_leaves_the_others_their_turn() {
    lr_macro::grammar! {
        grammar G;
        skip " ";
        token NAME = r"[a-z]+";
        #[fork] contextual "raw";
        #[scan(|rest| Some(rest.find(">>")? + 2))] token RAW = "<";
        #[scan(|rest| Some(rest.find('>')? + 1))] token TAG = "<";
        contextual RAW TAG;
        pub rule item -> &'static str { "raw" RAW => "raw", NAME TAG => "tagged" }
    }
    assert_eq!(G::item().parse("raw <a>>"), Ok("raw"));
    assert_eq!(G::item().parse("raw <a>"), Ok("tagged"));
}

#[test]
fn asking_what_is_expected_does_not_copy_an_open_fork() {
    use lr_runtime::Grammar;
    lr_macro::grammar! {
        grammar G;
        pub rule expr { "(" sep1<parameter, ","> ")" "=>" expr, "(" sep1<expr, ","> ")", "a" }
        rule parameter { #[fork] "a" }
    }
    let bytes = |names: usize| {
        let text = format!("({}", "a,".repeat(names));
        let mut parser = G::expr().start();
        G::tokens(&text).try_for_each(|it| parser.push(it)).unwrap();
        allocation_counter::measure(|| assert_eq!(parser.expected().count(), 2)).bytes_total
    };
    assert_eq!(bytes(1_000), bytes(10));
}

#[test]
fn a_winner_that_is_deeper_than_the_graph_has_shown_is_too_deep() {
    lr_macro::grammar! {
        #[method(glr)]
        grammar Hidden;
        pub rule list -> usize { nothing inner:list "c" => inner + 1, "x" => 0 }
        rule nothing { () }
    }
    let too_deep = lr_runtime::ErrorKind::TooDeep;
    let parser = || Hidden::list().max_depth(10);
    assert_eq!(parser().parse("xccc"), Ok(3));
    for text in ["xcccccccccccccccccccc", "xcccccccccccc?cccccccccccc"] {
        let is_valid = !text.contains('?');
        assert_eq!(parser().parse(text).unwrap_err().kind() == too_deep, is_valid);
        assert_eq!(parser().tree(text).unwrap_err().kind() == too_deep, is_valid);
        let recovered = parser().recover(text);
        assert_eq!((recovered.value, recovered.errors.last().unwrap().kind()), (None, too_deep));
        let repaired = parser().recover_tree(text);
        assert_eq!(repaired.errors.last().unwrap().kind(), too_deep);
        assert_eq!(String::from_iter(repaired.value.unwrap().leaves().map(|it| it.text())), text);
        assert_eq!(parser().open(text).errors(), repaired.errors);
    }
    let tokens = <Hidden as lr_runtime::Grammar>::tokens("xcccccccccccccccccccc");
    assert_eq!(parser().parse_tokens(tokens).unwrap_err().kind(), too_deep);
}
