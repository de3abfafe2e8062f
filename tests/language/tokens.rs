//! Patterns, the longest match, contextual tokens, modes and hooks.

use crate::{expected, on_a_small_stack};
use lr_macro::grammar;
use lr_runtime::{ErrorKind, Grammar};

#[test]
fn a_failed_longer_match_falls_back_to_the_right_one() {
    grammar! {
        grammar Arrows;
        pub rule all -> Vec<&'input str> { all:("-" | "->" | "->>=" | ">" | r"[a-z]+")* }
    }
    assert_eq!(Arrows::all().parse("->>x").unwrap(), ["->", ">", "x"]);
    assert_eq!(Arrows::all().parse("x->>=-->>").unwrap(), ["x", "->>=", "-", "->", ">"]);
}

#[test]
fn any_character_is_a_whole_character() {
    grammar! {
        grammar Any;
        pub rule all -> Vec<std::ops::Range<usize>> { one* }
        rule one -> std::ops::Range<usize> { r"." => span!() }
    }
    assert_eq!(Any::all().parse("é€😀").unwrap(), [0..2, 2..5, 5..9]);
}

#[test]
fn a_long_token_needs_no_stack() {
    grammar! {
        grammar Strings;
        pub rule all -> Vec<&'input str> { r#""([^"\\]|\\.)*""#* }
    }
    let text = format!("\"\"\"{}\"", "é123456\\\"9".repeat(1_000_000));
    assert_eq!(on_a_small_stack(|| Strings::all().parse(&text).unwrap()), ["\"\"", &text[2..]]);
}

/// Were these quadratic, they would take hours.
#[test]
fn the_longest_match_takes_linear_time() {
    grammar! {
        grammar Runs;
        token REGEX = r"/[^;]*;";
        contextual REGEX;
        pub rule count -> usize { => 0, n:count ("a" | r"a*b" | r"(aaa)*c" | "/" | "=" REGEX) => n + 1 }
    }
    let text = "a".repeat(1_000_000);
    assert_eq!(Runs::count().parse(&text), Ok(1_000_000));
    assert_eq!(Runs::count().parse(&format!("{}c", &text[..200_000])), Ok(3));
    assert_eq!(Runs::count().parse(&format!("{}=//;", "/".repeat(200_000))), Ok(200_001));
}

#[test]
fn ties_go_by_priority_then_kind() {
    grammar! {
        grammar Ranks;
        skip r"[ x]+";
        #[priority(1)] token SHOUT = r"[a-z]+!";
        token WORD = r"[a-z]+";
        token SOFT = r"s[a-z]*";
        contextual SOFT;
        #[allow(unused)] token BANG = "if!";
        pub rule all -> String { kinds:kind* => kinds.concat() }
        rule kind -> &'static str { SHOUT => "!", WORD => "w", SOFT => "s", "so" => "l" }
    }
    assert_eq!(Ranks::all().parse("if!").unwrap(), "!");
    assert_eq!(
        ["so", "sod", "od", "x", " x"].map(|text| Ranks::all().parse(text).unwrap()),
        ["l", "s", "w", "w", ""]
    );
}

#[test]
fn a_contextual_token_yields_to_shorter_ones() {
    grammar! {
        grammar Types;
        skip " ";
        token NAME = r"[a-z]+";
        token REGEX = r"/[a-z ]+/";
        contextual ">>" "as" REGEX;
        left ">>" "/" "as";
        pub rule expr -> String {
            a:expr op:(">>" | "/") b:expr => format!("({a} {op} {b})"),
            a:expr "as" t:ty => format!("({a}: {t})"),
            text:(NAME | REGEX) => text.into(),
        }
        rule ty -> String { n:NAME t:("<" ty ">")? => format!("{n}[{}]", t.unwrap_or_default()) }
    }
    let parse = |text| Types::expr().parse(text).unwrap();
    assert_eq!(parse("as as a<as<c>> >> as"), "((as: a[as[c[]]]) >> as)");
    assert_eq!(parse("a / b / /c d/"), "((a / b) / /c d/)");
    assert_eq!(
        Types::tokens("a/b/ >>").map(|token| token.unwrap().text()).collect::<Vec<_>>(),
        ["a", "/b/", ">>"]
    );
}

#[test]
fn the_contextual_test_is_exact_where_states_are_merged() {
    grammar! {
        #[method(lalr)] grammar Merged;
        skip " ";
        token NAME = r"[a-z]+";
        contextual "to" "!";
        pub rule start -> &'input str { "1" number t:"to" "!"?, "2" number NAME }
        rule number { "0", "0" "0" }
    }
    assert_eq!(Merged::start().parse("2 0 to"), Ok("to"));
    assert_eq!(Merged::start().parse("1 0 to"), Ok("to"));
    assert_eq!(
        Merged::start().parse("2 0 !").unwrap_err().to_string(),
        r#"1:5: expected NAME or "0", found "!""#
    );
}

#[test]
fn a_mode_begins_right_after_its_token() {
    grammar! {
        grammar Raw;
        skip " ";
        token NAME = r"[a-z]+";
        #[push(raw)] token OPEN = "<";
        mode raw { token TEXT = r"[^<>]+"; #[push(raw)] token AGAIN = "<"; #[pop] token CLOSE = ">"; }
        pub rule start -> (&'input str, &'input str, &'input str) { a:NAME "<" b:TEXT CLOSE c:NAME }
        pub rule nested { "<" (AGAIN | CLOSE)* }
    }
    assert_eq!(Raw::start().parse("a <b c> d"), Ok(("a", "b c", "d")));
    assert_eq!(Raw::nested().max_depth(5).parse("<<<<<"), Ok(()));
    assert_eq!(Raw::nested().max_depth(5).parse("<<<<<<").unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_hook_that_answers_wrongly_is_a_lexical_error() {
    fn counted(rest: &str) -> Option<usize> {
        rest.get(..1)?.parse().ok().map(|length: usize| length + 1)
    }
    grammar! {
        grammar Counted;
        #[scan(counted)] token BLOB -> &'input str = text:"#" => &text[2..];
        pub rule all -> Vec<&'input str> { BLOB* }
    }
    assert_eq!(Counted::all().parse("#2###2é").unwrap(), ["##", "é"]);
    for text in ["#x", "#9ab", "#1é"] {
        let error = Counted::all().parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 0..1));
    }
}

#[test]
fn a_lazy_repeat_matches_as_little_as_it_can() {
    grammar! {
        grammar Comments;
        skip r"/\*(?s:.)*?\*/";
        pub rule all -> Vec<&'input str> { r"[a-z]"* }
    }
    assert_eq!(Comments::all().parse("a/* x\n**/b/**/c").unwrap(), ["a", "b", "c"]);
}

#[test]
fn a_byte_order_mark_is_skipped_unless_a_pattern_wants_it() {
    grammar! { grammar Plain; pub rule start { "a" } }
    grammar! { grammar Marked; pub rule start -> &'input str { r".a" } }
    assert_eq!(Plain::start().parse("\u{FEFF}a"), Ok(()));
    assert_eq!(Plain::start().parse("\u{FEFF}b").unwrap_err().column(), Some(1));
    assert_eq!(Marked::start().parse("\u{FEFF}a"), Ok("\u{FEFF}a"));
}

#[test]
fn a_literal_is_the_token_whose_only_pattern_it_is() {
    grammar! {
        #[ignore_case] grammar Shared;
        token YES -> bool = "yes" => true;
        token SIGN = "+" | "-";
        pub rule start -> (bool, &'input str, &'input str) { a:YES b:"YES" "yes" c:SIGN }
    }
    assert_eq!(Shared::start().parse("YesyEsYES-"), Ok((true, "yEs", "-")));
    assert_eq!(expected(&Shared::start().parse("yes").unwrap_err()), "YES");
}

#[test]
fn bytes_need_not_be_text() {
    fn sized(rest: &[u8]) -> Option<usize> {
        Some(1 + usize::from(*rest.first()?))
    }
    grammar! {
        #[bytes] grammar Frames;
        #[scan(sized)] token FRAME = b"\xFF";
        pub rule all -> Vec<&'input [u8]> { all:(FRAME | br"[\x80-\x8F]+" | r"é+" | "\n")* }
    }
    assert_eq!(
        Frames::all().parse(b"\xFF\x02\xFF\x00\x80\x81\xC3\xA9").unwrap(),
        [&b"\xFF\x02\xFF\x00"[..], b"\x80\x81", b"\xC3\xA9"]
    );
    let error = Frames::all().parse(b"\n\xC3\xA9\xFE").unwrap_err();
    assert_eq!((error.line(), error.column(), error.span()), (Some(2), Some(3), 3..4));
    assert!(
        error
            .render(b"\n\xC3\xA9\xFE")
            .to_string()
            .ends_with("0xFE\n2 | \\xC3\\xA9\\xFE\n  |         ^^^^")
    );
}

#[test]
fn unicode_classes_stand_beside_keywords() {
    grammar! {
        grammar Names;
        skip r"\s+";
        pub rule all -> Vec<Option<&'input str>> { word* }
        rule word -> Option<&'input str> { name:r"\p{XID_Start}\p{XID_Continue}*" => Some(name), ("if" | "für") => None }
    }
    assert_eq!(
        Names::all().parse("if ifé für\u{A0}变量 füre").unwrap(),
        [None, Some("ifé"), None, Some("变量"), Some("füre")]
    );
}

grammar! {
    grammar Commented;
    skip r"\s+";
    #[push(comment)] skip "(*";
    mode comment { #[push(comment)] skip "(*"; #[pop] skip "*)"; skip r"[^(*]+|[(*]"; }
    #[push(line)] skip "//";
    mode line { #[pop] skip "\n"; skip r"[^\n]+"; }
    #[push(data)] skip "__END__";
    mode data { skip r"(?s:.)+"; }
    pub rule all -> Vec<&'input str> { r"[a-z]+"* }
}

#[test]
fn input_may_not_end_in_an_open_comment() {
    use lr_runtime::{ErrorKind, Grammar};
    assert_eq!(Commented::all().parse("a (* x (* y *) z *) b").unwrap(), ["a", "b"]);
    let text = "a (* x (* y *) z b";
    let error = Commented::all().parse(text).unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 2..text.len()));
    assert_eq!(error.to_string(), "1:3: unfinished comment: the input ends inside it");
    assert_eq!(Commented::all().tree(text).unwrap_err(), error);
    assert_eq!(Commented::all().trace(text).error(), Some(&error));
    assert_eq!(Commented::all().parse_tokens(Commented::tokens(text)).unwrap_err(), error);
    assert_eq!(Commented::tokens(text).count(), 2);
    let recovered = Commented::all().recover(text);
    assert_eq!((recovered.value.unwrap(), recovered.errors.len()), (vec!["a"], 1));
    let tree = Commented::all().recover_tree(text).value.unwrap();
    assert_eq!(tree.leaves().map(|it| it.text()).collect::<Vec<_>>(), ["a", " ", &text[2..]]);
}

#[test]
fn input_may_end_in_a_mode_that_a_line_end_pops_or_that_nothing_does() {
    assert_eq!(Commented::all().parse("a // b").unwrap(), ["a"]);
    assert_eq!(Commented::all().parse("a __END__ b (*").unwrap(), ["a"]);
}

#[test]
fn a_soft_keyword_in_a_right_recursive_list_costs_linear_time() {
    grammar! {
        grammar Soft;
        skip " ";
        token NAME = r"[a-z]+";
        contextual "as";
        pub rule r -> usize { "(" words ")", "[" NAME "as" NAME "]" => 0, "{" words "as" "}" }
        rule words -> usize { NAME => 1, NAME count:words => count + 1 }
    }
    // Each question makes a probe, whose reductions are hidden, so only the cap can tell: the
    // square of this length is far past it.
    crate::cap::capped(|| {
        for (open, word, close) in [("(", "as ", ")"), ("(", "ask ", ")"), ("{", "ask ", "as}")] {
            let text = format!("{open}{}{close}", word.repeat(200_000));
            assert_eq!(Soft::r().max_depth(usize::MAX).parse(&text), Ok(200_000));
        }
    });
}
