//! Tokens from another lexer: logos. `cargo run --example logos`

use logos::Logos;

#[derive(Logos, Debug)]
#[logos(skip r"\s+")]
enum Token<'input> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u64),
    #[regex("[a-z]+")]
    Name(&'input str),
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token(";")]
    Semicolon,
}

lr_macro::grammar! {
    grammar Settings;

    extern Token<'input> {
        "=" = Token::Equals,
        "+" = Token::Plus,
        ";" = Token::Semicolon,
        #[name = "number"]
        NUMBER -> u64 = Token::Number(value) => value,
        NAME -> &'input str = Token::Name(name) => name,
    }

    pub rule file -> Vec<(&'input str, u64)> { (NAME "=" sum ";")* }

    rule sum -> u64 { terms:sep1<NUMBER, "+"> => terms.into_iter().fold(0, u64::saturating_add) }
}

fn main() -> Result<(), lr_runtime::ParseError<Settings>> {
    let tokens = Token::lexer("width = 72 + 8; height = 24;").spanned();
    println!("{:?}", Settings::file().parse_tokens(tokens)?);
    Ok(())
}

#[test]
fn a_logos_lexer_fits_as_it_is() {
    let parse = |text| Settings::file().parse_tokens(Token::lexer(text).spanned());
    assert_eq!(parse("a = 1 + 2; b = 4;"), Ok(vec![("a", 3), ("b", 4)]));
    assert_eq!(
        parse("a = ?").unwrap_err().to_string(),
        "at byte 4: expected number, found an invalid token"
    );
}
