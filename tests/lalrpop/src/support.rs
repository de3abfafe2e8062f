//! What the grammars' actions use, and a lexer.

use lalrpop_util::{ErrorRecovery, ParseError};
use std::fmt::{self, Debug, Display};

#[derive(Debug)]
pub struct Pair {
    pub left: u32,
    pub right: u32,
}

pub type Log<'a> = &'a mut Vec<usize>;

#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    pub column: u32,
}

#[derive(Clone, Debug)]
pub enum Token<'input> {
    Mark(char),
    Word(&'input str),
    Number { value: u8, digits: Vec<char> },
}

impl Display for Token<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{self:?}")
    }
}

pub fn lex(text: &str) -> impl Iterator<Item = Result<(Position, Token<'_>, Position), &str>> {
    text.split_whitespace().map(move |word| {
        let token = match word.parse() {
            _ if word == "$" => return Err(word),
            Ok(value) => Token::Number { value, digits: word.chars().collect() },
            Err(_) if word.starts_with(char::is_alphabetic) => Token::Word(word),
            Err(_) => Token::Mark(word.as_bytes()[0].into()),
        };
        let column = (word.as_ptr() as usize - text.as_ptr() as usize) as u32;
        Ok((Position { column }, token, Position { column: column + word.len() as u32 }))
    })
}

/// The kind, the place and the token. The lists of expected tokens differ.
pub fn describe<L: Debug, T: Display, E: Debug>(error: ParseError<L, T, E>) -> String {
    match error.map_token(|it| it.to_string()) {
        ParseError::UnrecognizedEof { location, .. } => format!("end at {location:?}"),
        ParseError::UnrecognizedToken { token, .. } => format!("unexpected {token:?}"),
        other => format!("{other:?}"),
    }
}

pub fn describe_recovery<L: Debug, T: Display, E: Debug>(
    recovery: ErrorRecovery<L, T, E>,
) -> String {
    let dropped = recovery
        .dropped_tokens
        .into_iter()
        .map(|(start, token, end)| (start, token.to_string(), end));
    format!("<{}, dropped {:?}>", describe(recovery.error), Vec::from_iter(dropped))
}
