//! The traits that `grammar!` implements.

use crate::engine::auxiliary::AuxiliaryTables;
use crate::engine::fast_path::FastPathTables;
use crate::engine::storage::Storage;
use crate::engine::tables::{LexerTables, ParserTables};
use crate::engine::{Span, driver::KnownReduction, driver::Semantics};
use crate::terminal::Terminal;
use crate::tokens::Tokens;
use core::fmt::Debug;
use core::hash::Hash;
use core::ops::Range;

/// A grammar that `grammar!` compiled. Only the macro implements this trait.
pub trait Grammar: Sized + 'static {
    /// The grammar's `type Error`, or `Infallible` if it has none.
    type Error;
    /// What it parses: `str`, or `[u8]` under `#[bytes]`.
    type Input: Input + ?Sized;

    /// The lexer alone, for highlighting or to filter tokens before [`Parser::parse_tokens`].
    ///
    /// It has no parser to ask, so it takes every contextual token as shiftable. After an error
    /// it goes on with the next character.
    ///
    /// [`Parser::parse_tokens`]: crate::Parser::parse_tokens
    fn tokens(input: &Self::Input) -> Tokens<'_, Self>
    where
        Self: HasLexer,
    {
        Tokens::new(input)
    }

    /// Every kind of token: the named ones in the order of their declarations, then the others.
    fn terminals() -> impl Iterator<Item = Terminal> + Clone {
        let real = (1..Self::NAMES.len()).filter(|&index| Some(index) != Self::PARSER.error);
        real.map(Terminal::of::<Self>)
    }

    #[doc(hidden)]
    type Storage: Storage;
    /// One bit for each terminal and each named rule.
    #[doc(hidden)]
    type Expected: AsRef<[u8]> + AsMut<[u8]> + Copy + Eq + Send + Sync + Unpin;
    #[doc(hidden)]
    const NOTHING_EXPECTED: Self::Expected;
    #[doc(hidden)]
    const PARSER: &'static ParserTables<'static>;
    /// `PARSER` without the reductions that do nothing, for where no one watches the steps.
    #[doc(hidden)]
    const SHORT_PARSER: &'static ParserTables<'static>;
    #[doc(hidden)]
    const LEXER: &'static LexerTables<'static>;
    #[doc(hidden)]
    const FAST_PATH: &'static FastPathTables<'static>;
    #[doc(hidden)]
    const AUXILIARY: &'static AuxiliaryTables<'static>;
    /// By terminal.
    #[doc(hidden)]
    const NAMES: &'static [&'static str];
    /// By nonterminal.
    #[doc(hidden)]
    const RULES: &'static [&'static str];
    /// The rules with a `#[name]`, those with the most first terminals first.
    #[doc(hidden)]
    const NAMED_RULES: &'static [NamedRule];
    #[doc(hidden)]
    fn scan(hook: usize, rest: &Self::Input) -> Option<usize>;
}

/// A rule with a `#[name]`. Both sets are bit sets.
#[derive(Debug)]
pub struct NamedRule {
    /// What messages call it.
    pub name: &'static str,
    /// The terminals that it can begin with.
    pub first: &'static [u8],
    /// The states in which it can begin.
    pub states: &'static [u8],
}

/// A grammar with patterns.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has `extern` tokens, so it cannot read text",
    note = "call `parse_tokens`, `recover_tokens` or `start`"
)]
pub trait HasLexer: Grammar {}

/// A grammar with `extern` tokens.
#[diagnostic::on_unimplemented(message = "`{Self}` has no `extern` tokens, so it takes `Lexeme`s")]
pub trait HasOwnTokens: Grammar {}

/// Lets the types of a grammar's parsers be named.
#[diagnostic::on_unimplemented(message = "`{Self}` has generics, so its parser's type has no name")]
pub trait WithoutGenerics: Grammar {
    /// The grammar's actions, with every lifetime `'input`.
    type Actions<'input>;
}

/// A grammar's parameters, and the code that makes its values.
pub trait Actions<'input> {
    /// The grammar.
    type Grammar: Grammar;
    /// A token's text, or an `extern` token.
    type Token;
    /// One stack for each type of value.
    type Values;

    /// Empty stacks.
    fn values() -> Self::Values;
    /// The terminal of an `extern` token.
    fn classify(token: &Self::Token) -> Option<usize>;
    /// Pushes the value of a token.
    fn shift(
        &mut self,
        values: &mut Self::Values,
        terminal: usize,
        token: impl FnOnce() -> Self::Token,
        span: Span,
    ) -> Result<(), ErrorOf<'input, Self>>;
    /// Replaces the values of a right side by that of its left; see `Semantics::reduce_then`.
    fn reduce<R>(
        &mut self,
        values: &mut Self::Values,
        production: usize,
        then: impl FnOnce(KnownReduction) -> R,
    ) -> Result<R, (ErrorOf<'input, Self>, Span)>;
    /// Pushes the value of a token that is not in the input.
    fn insert(&mut self, values: &mut Self::Values, terminal: usize, span: Span);
    /// Drops the value of the topmost symbol. Symbols are numbered terminals first.
    fn discard(values: &mut Self::Values, symbol: usize);
}

type ErrorOf<'input, A> = <<A as Actions<'input>>::Grammar as Grammar>::Error;

/// Actions with their stacks.
pub(crate) struct Evaluator<'input, A: Actions<'input>> {
    pub actions: A,
    pub values: A::Values,
}

impl<'input, A: Actions<'input>> Evaluator<'input, A> {
    #[inline]
    pub fn new(actions: A) -> Self {
        Self { actions, values: A::values() }
    }
}

impl<'input, A: Actions<'input>> Semantics for Evaluator<'input, A> {
    type Token = A::Token;
    type Error = ErrorOf<'input, A>;

    #[inline(always)]
    fn shift(&mut self, terminal: usize, token: A::Token, span: Span) -> Result<(), Self::Error> {
        self.actions.shift(&mut self.values, terminal, || token, span)
    }

    #[inline(always)]
    fn reduce(&mut self, production: usize) -> Result<(), (Self::Error, Span)> {
        self.actions.reduce(&mut self.values, production, drop)
    }
}

/// What a grammar reads: `str` or `[u8]`. No other type can implement it.
pub trait Input: sealed::Sealed + AsRef<[u8]> + Debug + Eq + Hash + Sync + 'static {}

impl Input for str {}
impl Input for [u8] {}

pub(crate) mod sealed {
    use super::Range;

    pub trait Sealed: 'static {
        const IS_TEXT: bool;
        /// The part in `range`, unless that is out of bounds or splits a character.
        fn part(&self, range: Range<usize>) -> Option<&Self>;
    }

    impl Sealed for str {
        const IS_TEXT: bool = true;

        #[inline(always)]
        fn part(&self, range: Range<usize>) -> Option<&Self> {
            self.get(range)
        }
    }

    impl Sealed for [u8] {
        const IS_TEXT: bool = false;

        #[inline(always)]
        fn part(&self, range: Range<usize>) -> Option<&Self> {
            self.get(range)
        }
    }
}

/// The text of `span`, which a lexer found in `input`.
#[inline(always)]
pub(crate) fn text_of<I: Input + ?Sized>(input: &I, span: Span) -> &I {
    input.part(span.start..span.end).unwrap_or_else(|| crate::values::corrupt())
}
