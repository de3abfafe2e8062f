//! Streams of tokens: what the lexer gives, and what a parser takes in its place.

use crate::engine::lexer::{Lexer, Match};
use crate::engine::{END, Span};
use crate::error::{ErrorKind, Locator, ParseError};
use crate::grammar::{Grammar, HasOwnTokens, Input, text_of};
use crate::terminal::Terminal;
use crate::text::Surroundings;
use core::fmt;
use core::ops::Range;

/// A token with its text and its place.
#[derive(Debug, PartialEq, Eq)]
pub struct Lexeme<'input, I: Input + ?Sized = str> {
    terminal: Terminal,
    text: &'input I,
    span: Span,
}

impl<'input, I: Input + ?Sized> Lexeme<'input, I> {
    /// A token of the kind `terminal`. Its value is made from `text` when it is shifted.
    pub fn new(terminal: Terminal, text: &'input I, span: Range<usize>) -> Self {
        Self { terminal, text, span: span.into() }
    }

    /// Its kind.
    pub fn terminal(&self) -> Terminal {
        self.terminal
    }

    /// Its text.
    pub fn text(&self) -> &'input I {
        self.text
    }

    /// Its place, in bytes.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }
}

impl<I: Input + ?Sized> Clone for Lexeme<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Input + ?Sized> Copy for Lexeme<'_, I> {}

/// The iterator of [`Grammar::tokens`]. The end of the input is not among its items.
pub struct Tokens<'input, G: Grammar> {
    input: &'input G::Input,
    lexer: Lexer<G::Storage>,
    locator: Locator,
}

impl<'input, G: Grammar> Tokens<'input, G> {
    pub(crate) fn new(input: &'input G::Input) -> Self {
        let lexer = Lexer::new(G::LEXER, input.as_ref(), usize::MAX);
        Self { input, lexer, locator: Locator::default() }
    }
}

impl<'input, G: Grammar> Iterator for Tokens<'input, G> {
    type Item = Result<Lexeme<'input, G::Input>, ParseError<G>>;

    fn next(&mut self) -> Option<Self::Item> {
        let input = self.input;
        let mut context = Surroundings::<G, _, _> { input, can_shift: |_| true, skipped: |_| {} };
        let token = self.lexer.next(G::LEXER, input.as_ref(), &mut context);
        let kind = match token.terminal {
            END => return None,
            Match::INVALID => ErrorKind::InvalidToken,
            Match::TOO_DEEP => ErrorKind::TooDeep,
            index => {
                let (terminal, span) = (Terminal::of::<G>(index), token.span);
                return Some(Ok(Lexeme { terminal, text: text_of(input, span), span }));
            }
        };
        Some(Err(ParseError::new(kind, token).located(input, &mut self.locator)))
    }
}

impl<G: Grammar> core::iter::FusedIterator for Tokens<'_, G> {}

impl<G: Grammar> Clone for Tokens<'_, G> {
    fn clone(&self) -> Self {
        Self { lexer: self.lexer.clone(), ..*self }
    }
}

impl<G: Grammar> fmt::Debug for Tokens<'_, G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Tokens").field("position", &self.lexer.position).finish()
    }
}

/// A token's terminal, what it carries, and its place; or why there is none.
pub(crate) type Opened<G, T> = Result<(usize, T, Span), ParseError<G>>;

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
    fn open(self, classify: impl Fn(&T) -> Option<usize>) -> Opened<G, T>;
}

fn invalid<G: Grammar>(span: Span) -> ParseError<G> {
    ParseError::new(ErrorKind::InvalidToken, Match::new(Match::INVALID, span))
}

impl<'input, G: Grammar<Input = I>, I: Input + ?Sized> StreamItem<G, &'input I>
    for Lexeme<'input, I>
{
    #[inline]
    fn open(self, _: impl Fn(&&'input I) -> Option<usize>) -> Opened<G, &'input I> {
        let terminal = self.terminal.index_in::<G>().ok_or_else(|| invalid(self.span))?;
        Ok((terminal, self.text, self.span))
    }
}

impl<'input, G: Grammar<Input = I>, I: Input + ?Sized> StreamItem<G, &'input I>
    for Result<Lexeme<'input, I>, ParseError<G>>
{
    #[inline]
    fn open(self, classify: impl Fn(&&'input I) -> Option<usize>) -> Opened<G, &'input I> {
        self?.open(classify)
    }
}

impl<G: HasOwnTokens, T> StreamItem<G, T> for (T, Range<usize>) {
    #[inline]
    fn open(self, classify: impl Fn(&T) -> Option<usize>) -> Opened<G, T> {
        let (token, span) = (self.0, self.1.into());
        Ok((classify(&token).ok_or_else(|| invalid(span))?, token, span))
    }
}

impl<G: HasOwnTokens, T, E> StreamItem<G, T> for (Result<T, E>, Range<usize>) {
    #[inline]
    fn open(self, classify: impl Fn(&T) -> Option<usize>) -> Opened<G, T> {
        match self {
            (Ok(token), span) => (token, span).open(classify),
            (Err(_), span) => Err(invalid(span.into())),
        }
    }
}
