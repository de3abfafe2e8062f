//! Streams of tokens: what the lexer gives, and what a parser takes in its place.

use crate::error::ParseError;
use crate::grammar::lexeme::Lexeme;
use crate::grammar::traits::{Grammar, HasOwnTokens, Tokens};
use crate::input::{Input, text_of};
use crate::source::{Source, Text};
use crate::token::{Cause, LexicalError, Span, Token};
use core::fmt;
use core::ops::Range;
use lr_driver::TerminalId;

impl<'input, G: Grammar> Iterator for Tokens<'input, G> {
    type Item = Result<Lexeme<'input, G::Input>, ParseError<G>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Self { text, state, locator } = self;
        let prefetched = Text::<G>::prefetch(text.bytes(), state, None);
        match text.next_token(state, prefetched, &|_| true) {
            Ok(token) if token.is_end() => None,
            Ok(token @ Token { terminal, span, .. }) => {
                text.shift(state, token);
                Some(Ok(Lexeme::new(
                    G::terminal(terminal),
                    text_of(text.input, span),
                    span.range(),
                )))
            }
            invalid => {
                text.delete(state, invalid);
                Some(Err(ParseError::unexpected(invalid).located(text.input, locator)))
            }
        }
    }
}

impl<G: Grammar> Clone for Tokens<'_, G> {
    fn clone(&self) -> Self {
        Self { text: self.text.clone(), state: self.state.clone(), locator: self.locator }
    }
}

impl<G: Grammar> core::iter::FusedIterator for Tokens<'_, G> {}

impl<G: Grammar> fmt::Debug for Tokens<'_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Tokens").field("position", &self.state.position.offset).finish()
    }
}

/// A token of a stream, and what it carries: its text, or an `extern` token.
pub struct Carried<T> {
    pub(crate) token: Token,
    pub(crate) payload: T,
}

/// An item of a stream as a token, or why it is none.
pub type Opened<G, T> = Result<Carried<T>, ParseError<G>>;

/// What a parser of `G` takes from a stream of tokens. Only this crate implements it.
///
/// | Grammar | Items |
/// |---|---|
/// | with patterns | [`Lexeme`], or the `Result` that [`Grammar::tokens`] gives |
/// | with `extern Token` | `(Token, Range<usize>)`, or `(Result<Token, E>, Range<usize>)` |
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a token of `{G}`",
    note = "an item is a `Lexeme`, or under `extern` a `(Token, Range<usize>)`; either token may be in a `Result`"
)]
pub trait StreamItem<G: Grammar, T> {
    #[doc(hidden)]
    fn open(self, classify: impl Fn(&T) -> Option<TerminalId>) -> Opened<G, T>;
}

fn invalid<G: Grammar>(span: Span) -> ParseError<G> {
    ParseError::unexpected(Err(LexicalError { cause: Cause::NoMatch, span }))
}

impl<'input, G: Grammar<Input = I>, I: Input + ?Sized> StreamItem<G, &'input I>
    for Lexeme<'input, I>
{
    #[inline]
    fn open(self, _: impl Fn(&&'input I) -> Option<TerminalId>) -> Opened<G, &'input I> {
        let span = self.span().into();
        let terminal = G::id_of(self.terminal()).ok_or_else(|| invalid(span))?;
        Ok(Carried { token: Token::new(terminal, span), payload: self.text() })
    }
}

impl<'input, G: Grammar<Input = I>, I: Input + ?Sized> StreamItem<G, &'input I>
    for Result<Lexeme<'input, I>, ParseError<G>>
{
    #[inline]
    fn open(self, classify: impl Fn(&&'input I) -> Option<TerminalId>) -> Opened<G, &'input I> {
        self?.open(classify)
    }
}

impl<G: HasOwnTokens, T> StreamItem<G, T> for (T, Range<usize>) {
    #[inline]
    fn open(self, classify: impl Fn(&T) -> Option<TerminalId>) -> Opened<G, T> {
        let (payload, range) = self;
        let span = range.into();
        let terminal = classify(&payload).ok_or_else(|| invalid(span))?;
        Ok(Carried { token: Token::new(terminal, span), payload })
    }
}

impl<G: HasOwnTokens, T, E> StreamItem<G, T> for (Result<T, E>, Range<usize>) {
    #[inline]
    fn open(self, classify: impl Fn(&T) -> Option<TerminalId>) -> Opened<G, T> {
        match self {
            (Ok(token), span) => (token, span).open(classify),
            (Err(_), span) => Err(invalid(span.into())),
        }
    }
}
