//! Why a text is no program.

use crate::ast::Span;
use lr_runtime::{Grammar, ParseError};
use std::fmt;
use std::ops::Range;

/// What is wrong, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// It does not name the place.
    pub message: String,
    /// In bytes.
    pub span: Range<usize>,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} (at byte {})", self.message, self.span.start)
    }
}

impl std::error::Error for SyntaxError {}

/// A mistake that the grammar lets pass and an action finds. Its place may be narrower than the
/// action's.
#[derive(Clone, Copy, Debug)]
pub struct EarlyError {
    pub message: &'static str,
    pub span: Span,
}

pub type Checked<T = ()> = Result<T, EarlyError>;

pub fn refuse<T>(span: impl Into<Span>, message: &'static str) -> Checked<T> {
    Err(EarlyError { message, span: span.into() })
}

impl fmt::Display for EarlyError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message)
    }
}

impl<G: Grammar<Error = EarlyError>> From<ParseError<G>> for SyntaxError {
    fn from(error: ParseError<G>) -> Self {
        let span = error.action_error().map_or(error.span(), |it| it.span.range());
        Self { message: error.message().to_string(), span }
    }
}
