//! The trait that `grammar!` implements.

use crate::generated::grammar::{Generated, error_terminal, terminals_of};
use crate::generated::terminal::Terminal;
use crate::input::Input;
use crate::locate::Locator;
use crate::source::{Text, TextState};

/// A grammar that `grammar!` compiled. Only the macro implements this trait.
///
/// ```
/// use lr_runtime::Grammar;
///
/// lr_macro::grammar! {
///     grammar List;
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list { sep<NAME, ","> }
/// }
///
/// let names = List::tokens("a, b").flatten().filter(|it| it.terminal() == List::NAME);
/// assert_eq!(names.map(|it| it.text()).collect::<Vec<_>>(), ["a", "b"]);
/// ```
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
        Tokens {
            text: Text::new(input),
            state: TextState::new(input, Default::default(), usize::MAX),
            locator: Locator::default(),
        }
    }

    /// Every kind of token: the named ones in the order of their declarations, then the others.
    fn terminals() -> impl Iterator<Item = Terminal> + Clone {
        let is_token = |&it: &_| Some(it) != error_terminal::<Self>();
        terminals_of::<Self>().skip(1).filter(is_token).map(Self::terminal)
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
