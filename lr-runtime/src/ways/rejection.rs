//! What [`Parser::parse_owned`](crate::Parser::parse_owned) hands back.

use crate::error::ParseError;
use crate::grammar::traits::Grammar;
use core::error::Error;
use core::fmt;

/// Why [`Parser::parse_owned`](crate::Parser::parse_owned) has no value.
///
/// `P` is a position, `T` a token, `L` the lexer's error and `A` the grammar's `type Error`.
pub enum Rejection<G: Grammar, P, T, L, A> {
    /// The tokens are no sentence.
    Syntax(Unexpected<G, P, T>),
    /// The stream gave an error in place of a token.
    Lexer(L),
    /// An action failed.
    Action(A),
}

/// A token that cannot come where it does, or an end that comes too soon.
#[non_exhaustive]
pub struct Unexpected<G: Grammar, P, T> {
    /// The token between its start and its end, or `None` at the end of the input.
    pub token: Option<(P, T, P)>,
    /// Where the token before it ends.
    pub after: P,
    /// Its kind, and what was expected. Its span means something only if `P` is `usize`.
    pub error: ParseError<G>,
}

/// The value of `error` under `#[recovery(owned)]`.
#[non_exhaustive]
pub struct Skipped<G: Grammar, P, T> {
    /// What led to the `error` alternative.
    pub cause: Unexpected<G, P, T>,
    /// The tokens that were dropped, from that of the cause on.
    pub tokens: alloc::vec::Vec<(P, T, P)>,
}

impl<G: Grammar<Error: fmt::Debug>, P: fmt::Debug, T: fmt::Debug, L: fmt::Debug, A: fmt::Debug>
    fmt::Debug for Rejection<G, P, T, L, A>
{
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(it) => formatter.debug_tuple("Syntax").field(it).finish(),
            Self::Lexer(it) => formatter.debug_tuple("Lexer").field(it).finish(),
            Self::Action(it) => formatter.debug_tuple("Action").field(it).finish(),
        }
    }
}

impl<G: Grammar<Error: fmt::Debug>, P: fmt::Debug, T: fmt::Debug> fmt::Debug
    for Unexpected<G, P, T>
{
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Unexpected");
        fields
            .field("token", &self.token)
            .field("after", &self.after)
            .field("error", &self.error)
            .finish()
    }
}

impl<G: Grammar<Error: fmt::Debug>, P: fmt::Debug, T: fmt::Debug> fmt::Debug for Skipped<G, P, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Skipped")
            .field("cause", &self.cause)
            .field("tokens", &self.tokens)
            .finish()
    }
}

/// The message of the syntax error, of the lexer's error or of the action's.
impl<G: Grammar<Error: fmt::Display>, P, T, L: fmt::Display, A: fmt::Display> fmt::Display
    for Rejection<G, P, T, L, A>
{
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(unexpected) => unexpected.fmt(formatter),
            Self::Lexer(error) => error.fmt(formatter),
            Self::Action(error) => error.fmt(formatter),
        }
    }
}

impl<G: Grammar, P, T, L, A> Error for Rejection<G, P, T, L, A> where Self: fmt::Debug + fmt::Display
{}

/// The message without a place, since a position can be of any type.
impl<G: Grammar<Error: fmt::Display>, P, T> fmt::Display for Unexpected<G, P, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.error.message())
    }
}

impl<G: Grammar, P, T> Error for Unexpected<G, P, T> where Self: fmt::Debug + fmt::Display {}
