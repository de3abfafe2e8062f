//! `parse_tokens`, `extern` tokens, and the push parser.

use lr_macro::grammar;
use lr_runtime::{ErrorKind, Grammar, Lexeme, PushParser, Terminal};

grammar! {
    grammar Sum(limit: &mut u8);
    type Error = &'static str;
    skip " ";
    token NUM -> u8 = text:r"[0-9]+" => text.parse().or(Err("too large"))?;
    token PLUS = "+";
    pub rule sum -> u8 { NUM, a:sum "+" b:NUM => { *limit += 1; a + b } }
}

fn lexeme(terminal: Terminal, text: &str) -> Lexeme<'_> {
    Lexeme::new(terminal, text, 3..4)
}

#[test]
fn a_push_parser_is_kept_in_a_struct_and_survives_a_refusal() {
    struct Session<'a> {
        parser: PushParser<'a, Sum, u8>,
    }
    let mut additions = 0;
    let mut session = Session { parser: Sum::sum(&mut additions).start() };
    session.parser.push(lexeme(Sum::NUM, "1")).unwrap();
    assert_eq!(session.parser.expected().collect::<Vec<_>>(), [Sum::PLUS, Terminal::END]);
    let error = session.parser.push(lexeme(Sum::NUM, "5")).unwrap_err();
    assert_eq!(
        (error.line(), error.to_string().as_str()),
        (None, "at byte 3: expected PLUS or end of input, found NUM")
    );
    Sum::tokens("+ 2").try_for_each(|token| session.parser.push(token)).unwrap();
    assert_eq!((session.parser.finish(), additions), (Ok(3), 1));
}

#[test]
fn after_a_failed_action_everything_is_refused() {
    let additions = &mut 0;
    let mut parser = Sum::sum(additions).start();
    assert_eq!(parser.push(lexeme(Sum::NUM, "300")).unwrap_err().kind(), ErrorKind::Action);
    assert!(
        parser.push(lexeme(Sum::NUM, "1")).is_err()
            && parser.expected().next().is_none()
            && parser.finish().is_err()
    );
}

#[test]
fn the_lexer_goes_on_after_an_error_which_keeps_its_line() {
    let texts: Vec<_> = Sum::tokens("1 ?2")
        .map(|token| token.map(|it| it.text()).map_err(|error| error.column()))
        .collect();
    assert_eq!(texts, [Ok("1"), Err(Some(3)), Ok("2")]);
    assert_eq!(
        Sum::sum(&mut 0).parse_tokens(Sum::tokens("1 ?")).unwrap_err(),
        Sum::sum(&mut 0).parse("1 ?").unwrap_err()
    );
}

#[test]
fn a_terminal_of_another_grammar_or_the_end_is_invalid() {
    grammar! { grammar Other; token WORD = "w"; pub rule start { WORD } }
    for terminal in [Other::WORD, Terminal::END] {
        assert_eq!(
            Sum::sum(&mut 0).parse_tokens([lexeme(terminal, "1")]).unwrap_err().kind(),
            ErrorKind::InvalidToken
        );
    }
}

#[test]
fn extern_tokens_are_moved_into_their_values() {
    enum Token {
        Word(String),
        Comma,
        Stray,
    }
    grammar! {
        grammar Words;
        extern Token {
            "," = Token::Comma,
            "and" = Token::Word(word) if word == "and",
            #[missing("?".into())] WORD -> String = Token::Word(word) => word,
        }
        pub rule all -> (Vec<String>, std::ops::Range<usize>) { words:sep1<WORD, ("," | "and")> => (words, span!()) }
    }
    let tokens = |text: &'static str| {
        let token = |word| match word {
            "," => Ok(Token::Comma),
            "#" => Ok(Token::Stray),
            "!" => Err(()),
            _ => Ok(Token::Word(String::from(word))),
        };
        text.split(' ').map(token).zip((1..).map(|at| at..at + 1))
    };
    assert_eq!(
        Words::all().parse_tokens(tokens("a , b and c")),
        Ok((vec!["a".into(), "b".into(), "c".into()], 1..6))
    );
    assert_eq!(
        Words::all().parse_tokens([(Token::Comma, 0..1)]).unwrap_err().to_string(),
        r#"at byte 0: expected WORD, found ",""#
    );
    assert_eq!(Words::all().parse_tokens(tokens("a ,")).unwrap_err().span(), 3..3);
    let recovered = Words::all().recover_tokens(tokens("a # , b , ! c , d , e ,"));
    assert_eq!(recovered.value.unwrap().0, ["a", "b", "c", "d", "e", "?"]);
    assert_eq!(
        recovered.errors.iter().map(|it| it.kind()).collect::<Vec<_>>(),
        [ErrorKind::InvalidToken, ErrorKind::InvalidToken, ErrorKind::UnexpectedEnd]
    );
}
