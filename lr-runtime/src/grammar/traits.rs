//! The trait that `grammar!` implements.

use super::generated::Generated;
use super::input::Input;
use super::locate::Locator;
use super::terminal::Terminal;
use super::text::{Text, TextState};

/// A grammar that `grammar!` compiled. Only the macro implements this trait.
pub trait Grammar: Generated<Text = <Self as Grammar>::Input> {
    /// The grammar's `type Error`, or `Infallible` if it has none.
    type Error;
    /// What it parses: `str`, or `[u8]` under `#[bytes]`.
    type Input: Input + ?Sized;

    /// The lexer alone, for highlighting or to filter tokens before [`Parser::parse_tokens`].
    ///
    /// It has no parser to ask, so it takes every terminal as shiftable, and runs the observers of
    /// tokens but not those of rules. A scanner starts from its default. After an error it goes on.
    ///
    /// [`Parser::parse_tokens`]: crate::Parser::parse_tokens
    fn tokens(input: &Self::Input) -> Tokens<'_, Self>
    where
        Self: HasLexer,
    {
        let text = Text::new(input);
        Tokens {
            state: text.start(Default::default(), usize::MAX),
            text,
            locator: Locator::default(),
        }
    }

    /// Every kind of token: the named ones in the order of their declarations, then the others.
    fn terminals() -> impl Iterator<Item = Terminal> + Clone {
        (1..Self::terminal_names().len())
            .filter(|&it| Some(it) != Self::parser_tables().error)
            .map(Self::terminal)
    }
}

/// The iterator of [`Grammar::tokens`]. The end of the input is not among its items.
pub struct Tokens<'input, G: Grammar> {
    pub(crate) text: Text<'input, G>,
    pub(crate) state: TextState<G>,
    pub(crate) locator: Locator,
}

/// A grammar with patterns.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has `extern` tokens, so it cannot read text",
    note = "call `parse_tokens`, `recover_tokens` or `start`"
)]
pub trait HasLexer: Grammar {}

/// A grammar with `extern` tokens, and offsets as positions.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `extern` tokens, so it takes `Lexeme`s",
    note = "a grammar with `type Position` is run by `parse_owned` alone"
)]
pub trait HasOwnTokens: Grammar {}
