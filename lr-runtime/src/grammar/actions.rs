//! The code that makes a grammar's values.
//!
//! The macro turns each of the user's actions into a function. [`Actions::shift`] and
//! [`Actions::reduce`] are `match`es that call them: they pop the values of a right side off typed
//! stacks, and push that of the left side. The parser's own stack holds only states.

use super::traits::Grammar;
use crate::token::Span;
use lr_driver::{ProductionId, Reduction, TerminalId};

/// What an action failed with, and where.
#[derive(Debug, PartialEq, Eq)]
pub struct Failure<E> {
    /// The action's error. There is none if a derived tree would be too deep.
    pub error: Option<E>,
    /// The place of its alternative or token.
    pub span: Span,
}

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
    /// The grammar's `ParseError`.
    type SyntaxError;

    /// Whether `look_ahead` does anything.
    const LOOKS_AHEAD: bool = false;

    /// A bit for each terminal and then each production: whether `shift` or `reduce` does anything.
    const HAS_CODE: &'static [u8];

    /// Whether any rule has `#[missing]`.
    const SUBSTITUTES: bool = false;

    /// Empty stacks, for a derived tree of at most `max_depth` levels.
    fn values(max_depth: usize) -> Self::Values;
    /// The terminal of an `extern` token.
    fn classify(token: &Self::Token) -> Option<TerminalId>;
    /// Tells where the token starts before which the next reductions are made, unless the input ends.
    #[inline]
    fn look_ahead(_values: &mut Self::Values, _start: Option<usize>) {}
    /// Pushes the value of a token.
    fn shift(
        &mut self,
        values: &mut Self::Values,
        terminal: TerminalId,
        token: impl FnOnce() -> Self::Token,
        span: Span,
    ) -> Result<(), ErrorOf<'input, Self>>;
    /// Replaces the values of a right side by that of its left, and says what the stack of states is
    /// to do.
    ///
    /// `next` gives the sole reduction that follows a reduction, if any. Where that would pop the new
    /// value at once, its action is handed the value directly, and the answer covers both. This is a
    /// *chain*; `lr-macro/src/chains.rs` has the reason. No chain leads into a `#[mistake]`.
    fn reduce(
        &mut self,
        values: &mut Self::Values,
        production: ProductionId,
        next: impl Fn(Reduction) -> Option<ProductionId>,
    ) -> Result<Reduction, Failure<ErrorOf<'input, Self>>>;
    /// Pushes the value of a token that is not in the input.
    fn insert(&mut self, values: &mut Self::Values, terminal: TerminalId, span: Span);
    /// After the action of `production` has failed: pushes its rule's `#[missing]` value, and says
    /// whether there is one.
    fn substitute(&mut self, _values: &mut Self::Values, _production: ProductionId) -> bool {
        false
    }
    /// Where `syntax_error!()` finds its error, if any action uses that.
    fn syntax_error(_values: &mut Self::Values) -> Option<&mut Option<Self::SyntaxError>> {
        None
    }
    /// Drops the value of the topmost symbol. Symbols are numbered terminals first.
    fn discard(values: &mut Self::Values, symbol: usize);
}

/// What [`Parser::parse_owned`](crate::Parser::parse_owned) needs besides.
#[cfg(feature = "alloc")]
pub trait Owning<'input>: Actions<'input> {
    /// The grammar's `type Position`, or `usize`.
    type Position: Clone + Default;
    /// A `Lexeme`, or an `extern` token.
    type Owned;
    /// The grammar's `type Error`, even if that borrows.
    type Failure;
    /// The value of `error`.
    type Skipped;

    /// Whether the grammar has `#[recovery(owned)]`.
    const RECOVERS: bool = false;
    /// What `PackedParser::lookaheads` wrote, if it recovers or has `=>?`.
    const LOOKAHEADS: &'static [u8] = &[];

    /// The span between two positions, if they are offsets.
    fn span(start: &Self::Position, end: &Self::Position) -> Span;
    /// What the action failed with that gave `error`.
    fn failure(values: &mut Self::Values, error: ErrorOf<'input, Self>) -> Self::Failure;
    /// The positions of the symbols, if any action asks for them.
    #[inline(always)]
    fn positions(
        _values: &mut Self::Values,
    ) -> Option<&mut crate::generated::positions::Positions<Self::Position>> {
        None
    }
    /// A clone of `token`, if the grammar recovers.
    fn copy(_token: &Self::Owned) -> Self::Owned {
        lr_driver::corrupt()
    }
    /// Pushes the value of `error`.
    fn skipped(_values: &mut Self::Values, _skipped: Self::Skipped) {}
}

/// The `SyntaxError` under `#[recovery(owned)]`, which rules out `recover` and says why.
pub struct RunByParseOwned;

/// Stands in a `ParseError` for an action's error that borrows the input or is generic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failed;

impl core::fmt::Display for Failed {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.write_str("an action failed; `parse_owned` hands back its error")
    }
}

pub type ErrorOf<'input, A> = <<A as Actions<'input>>::Grammar as Grammar>::Error;
