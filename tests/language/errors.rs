//! `ParseError`.

use crate::cap::capped;
use crate::expected;
use lr_macro::grammar;
use lr_runtime::{ErrorKind, ParseError, Terminal};

grammar! {
    grammar Calc;
    type Error = String;
    skip r"\s+";
    skip r"/\*[^*]*\*/";
    #[name = "number"]
    token NUM -> u8 = digits:r"[0-9]+" => digits.parse().map_err(|_| format!("{digits} is too large"))?;
    left "+" "/";
    pub rule expr -> u8 {
        a:expr "+" b:expr => a.wrapping_add(b),
        a:expr "/" b:expr => a.checked_div(b).ok_or("division by zero")?,
        "(" expr ")",
        NUM,
    }
}

fn error(text: &str) -> ParseError<Calc> {
    Calc::expr().parse(text).unwrap_err()
}

#[test]
fn each_kind_has_its_place_and_words() {
    let facts = |text| {
        let error = error(text);
        (error.kind(), error.span(), error.found(), error.to_string())
    };
    let words = String::from;
    assert_eq!(
        facts("1 2"),
        (
            ErrorKind::UnexpectedToken,
            2..3,
            Some(Calc::NUM),
            words(r#"1:3: expected "+", "/" or end of input, found number"#)
        )
    );
    assert_eq!(
        facts("1 + "),
        (
            ErrorKind::UnexpectedEnd,
            4..4,
            Some(Terminal::END),
            words(r#"1:5: expected number or "(", found end of input"#)
        )
    );
    assert_eq!(
        facts("(а"),
        (
            ErrorKind::InvalidToken,
            1..3,
            None,
            words(
                r#"1:2: expected number or "(", found an invalid token starting with 'а' (U+0430)"#
            )
        )
    );
    assert_eq!(
        facts("1 + 300"),
        (ErrorKind::Action, 4..7, Some(Calc::NUM), words("1:5: 300 is too large"))
    );
    assert_eq!(
        facts("1 + (2 / 0 )"),
        (ErrorKind::Action, 5..10, None, words("1:6: division by zero"))
    );
    assert_eq!(error("1/0").action_error().unwrap(), "division by zero");
}

#[test]
fn the_depth_is_limited() {
    capped(|| {
        let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
        assert_eq!(Calc::expr().parse(&nested(9_999)), Ok(1));
        assert_eq!(error(&nested(10_000)).to_string(), "1:10001: the input is nested too deeply");
        assert_eq!(Calc::expr().max_depth(usize::MAX).parse(&nested(100_000)), Ok(1));
        for depth in 0..6 {
            let (text, parser) = (nested(3), || Calc::expr().max_depth(depth));
            let kinds = [
                parser().parse(&text).err(),
                parser().tree(&text).err(),
                parser().recover(&text).errors.pop(),
            ]
            .map(|it| it.map(|it| it.kind()));
            assert_eq!(kinds, [(depth < 4).then_some(ErrorKind::TooDeep); 3]);
        }
    });
}

#[test]
fn the_depth_of_modes_is_limited() {
    grammar! {
        grammar Flat;
        #[push(default)] token OPEN = "(";
        pub rule all { OPEN* }
    }
    capped(|| {
        let kind = |depth| Flat::all().parse(&"(".repeat(depth)).err().map(|it| it.kind());
        assert_eq!([kind(10_000), kind(10_001)], [None, Some(ErrorKind::TooDeep)]);
    });
}

#[test]
fn every_kind_of_line_end_counts_once() {
    let error = error("1 +\r\n\r/*é\n€*/ +");
    assert_eq!((error.line(), error.column()), (Some(4), Some(5)));
}

#[test]
fn expected_is_exact_under_every_method() {
    macro_rules! check {
        ($($method:ident)*) => {$({
            grammar! {
                #[method($method)] grammar Exact;
                pub rule s { n ".", "<" n ">", "for" n "of" }
                rule n { "id" }
            }
            assert_eq!(expected(&Exact::s().parse("id").unwrap_err()), r#"".""#);
            assert_eq!(expected(&Exact::s().parse("<idof").unwrap_err()), r#"">""#);
        })*};
    }
    check!(lr0 slr lalr ielr canonical);
}

#[test]
fn a_named_rule_stands_for_its_first_tokens() {
    grammar! {
        grammar Named;
        pub rule block { statement* }
        #[name = "statement"] rule statement { expr ";", "return" expr? ";", "goto" ("n" | "(" ")" | "-") }
        #[name = "expression"] rule expr { "n", "(" expr ")", "-" expr }
    }
    let message = |text| Named::block().parse(text).unwrap_err().message().to_string();
    assert_eq!(message("n;;"), r#"expected statement or end of input, found ";""#);
    assert_eq!(message("return)"), r#"expected expression or ";", found ")""#);
    assert_eq!(message("goto;"), r#"expected "(", "-" or "n", found ";""#);
}

#[test]
fn render_puts_the_carets_under_the_fault() {
    let drawing =
        |text: &str| error(text).render(text).to_string().split_once('\n').unwrap().1.to_owned();
    assert_eq!(
        drawing("1 +\r\n\t/*日本e\u{301}*/ 300\r\n"),
        "2 |     /*日本e\u{301}*/ 300\n  |               ^^^"
    );
    assert_eq!(drawing("1 +\n\n"), "1 | 1 +\n3 | \n  | ^");
    assert_eq!(drawing(""), "1 | \n  | ^");
    assert_eq!(drawing("1 \u{1B}[2J"), "1 | 1 \u{FFFD}[2J\n  |   ^");
    let long = drawing(&format!("{0} ? {0}", "1+".repeat(50_000)));
    let (line, carets) = long.split_once('\n').unwrap();
    assert!(line.chars().count() < 100 && line.starts_with("1 | …") && line.ends_with('…'));
    assert_eq!(line.chars().position(|it| it == '?'), carets.find('^'));
    assert!(
        error("1 + 300").render("é").to_string().ends_with('^'),
        "the wrong input is no reason to panic"
    );
}

#[test]
fn an_error_goes_anywhere() {
    fn boxed(text: &str) -> Result<u8, Box<dyn std::error::Error + Send + Sync>> {
        let local = String::from(text);
        Ok(Calc::expr().parse(&local)?)
    }
    assert_eq!(boxed("1/0").unwrap_err().to_string(), "1:1: division by zero");
    assert!(size_of::<ParseError<Calc>>() < 128, "clippy::result_large_err would fire");
    let label = miette::Diagnostic::labels(&error("1 22")).unwrap().next().unwrap();
    assert_eq!((label.offset(), label.len(), label.label()), (2, 2, Some("unexpected number")));
}
