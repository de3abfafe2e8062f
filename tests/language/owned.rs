//! Positions, guards, and what `parse_owned` hands back.

use lr_runtime::{ErrorKind, Grammar, Lexeme, ParseError, Rejection};

fn triples<G: Grammar>(
    tokens: impl Iterator<Item = Result<Lexeme<'static>, ParseError<G>>>,
) -> impl Iterator<Item = Result<(usize, Lexeme<'static>, usize), ParseError<G>>> {
    tokens.map(|it| it.map(|it| (it.span().start, it, it.span().end)))
}

#[test]
fn positions_are_the_same_in_every_way_of_parsing() {
    lr_macro::grammar! {
        grammar G;
        skip " ";
        pub rule all -> Vec<[usize; 4]> { item* }
        rule item -> [usize; 4] { a:@end "a" b:here "?"? c:@start "b" d:here => [a, b, c, d] }
        rule here -> usize { @start }
    }
    lr_macro::grammar! {
        grammar Forked;
        skip " ";
        pub rule all -> usize { at:first "a" "b", second "a" "c" => 0 }
        rule first -> usize { #[fork] @start }
        rule second { () }
    }
    let (text, expected) = (" a  ? b  a b ", vec![[1, 4, 6, 9], [9, 11, 11, 12]]);
    assert_eq!(G::all().parse(text).unwrap(), expected);
    assert_eq!(G::all().parse_tokens(G::tokens(text)).unwrap(), expected);
    assert_eq!(G::all().parse_owned(triples(G::tokens(text))).unwrap(), expected);
    assert_eq!(G::all().recover(text).value.unwrap(), expected);
    assert_eq!(G::all().recover_tokens(G::tokens(text)).value.unwrap(), expected);
    assert_eq!(Forked::all().parse("  a b"), Ok(2));
    assert_eq!(Forked::all().parse_tokens(Forked::tokens("  a b")), Ok(2));
}

#[test]
fn what_stops_the_parse_is_handed_back() {
    lr_macro::grammar! {
        grammar G<E>(error: E) where E: Copy;
        type Error = E;
        pub rule all { fails ";", "b" ("(" all ")")?, #[mistake("no")] "c" }
        rule fails { "a" =>? Err(error) }
    }
    let parse = |text| G::all('!').max_depth(5).parse_owned(triples(G::tokens(text))).unwrap_err();
    assert!(matches!(parse("a;"), Rejection::Action('!')));
    assert!(
        matches!(parse("aa"), Rejection::Syntax(it) if it.after == 1 && it.error.span() == (1..2))
    );
    assert!(matches!(parse("a?"), Rejection::Lexer(it) if it.kind() == ErrorKind::InvalidToken));
    assert!(matches!(parse("c"), Rejection::Syntax(it) if it.error.kind() == ErrorKind::Mistake));
    assert!(
        matches!(parse("b(b(b(b("), Rejection::Syntax(it) if it.error.kind() == ErrorKind::TooDeep)
    );
    assert_eq!(G::all('!').parse("a;").unwrap_err().kind(), ErrorKind::Action);
}

#[test]
fn an_infallible_action_returns_its_own_value() {
    lr_macro::grammar! {
        grammar G;
        type Error = ();
        pub rule byte -> Option<u8> { #[infallible] text:r"[0-9]+" => Some(text.parse::<u8>().ok()? / 2) }
    }
    assert_eq!(["8", "300"].map(|it| G::byte().parse(it).unwrap()), [Some(4), None]);
}

#[test]
fn a_parameter_can_be_an_alias_of_a_mutable_reference() {
    type Log<'a, 'b> = &'a mut Vec<&'b str>;
    lr_macro::grammar! {
        grammar G<'a>(log: Log<'a, 'input>, other: &'a str);
        pub rule all { word+ }
        rule word { text:r"[a-z]" => if text != other { log.push(text) } }
    }
    let mut log = Vec::new();
    G::all(&mut log, "b").parse("abc").unwrap();
    assert_eq!(log, ["a", "c"]);
}

#[test]
fn the_new_words_are_still_names() {
    lr_macro::grammar! {
        grammar G;
        pub rule owned { start if end }
        rule start { "a" }
        rule if { "b" }
        rule end { "c" }
    }
    assert_eq!(G::owned().parse("abc"), Ok(()));
}

#[test]
fn a_rejection_is_an_error() {
    use lr_runtime::Grammar;
    lr_macro::grammar! { grammar G; pub rule one { "1" } }
    fn parse(text: &'static str) -> Result<(), Box<dyn std::error::Error>> {
        let tokens = G::tokens(text).map(|it| it.map(|it| (it.span().start, it, it.span().end)));
        Ok(G::one().parse_owned(tokens)?)
    }
    assert_eq!(parse("11").unwrap_err().to_string(), r#"expected end of input, found "1""#);
    assert_eq!(parse("?").unwrap_err().to_string(), "1:1: an invalid token starting with '?'");
}
