//! Checks that wait for what surrounds a phrase.
//!
//! An LR parser finishes a `return` before it finishes the function around it. So the `return` notes
//! an error, and the function withdraws the errors of that kind which lie inside it. Those that are
//! left at the end are real. It works the other way round too: a `with` notes an error that only
//! strict code reports.
//!
//! The notes inside a phrase are the last ones that were made, so each check takes constant time.

use crate::ast::Span;
use crate::error::{Checked, EarlyError};

/// Errors of one kind, which may yet be withdrawn.
#[derive(Default)]
pub struct Pending(Vec<EarlyError>);

impl Pending {
    #[inline]
    pub fn note(&mut self, span: impl Into<Span>, message: &'static str) {
        self.0.push(EarlyError { message, span: span.into() });
    }

    /// Withdraws those in the `phrase` that has just ended.
    #[inline]
    pub fn allow(&mut self, phrase: Span) {
        while self.0.pop_if(|it| it.span.start >= phrase.start).is_some() {}
    }

    /// Reports one in the `phrase` that has just ended, if there is any.
    #[inline]
    pub fn forbid(&self, phrase: Span) -> Checked {
        match self.0.last() {
            Some(&error) if error.span.start >= phrase.start => Err(error),
            _ => Ok(()),
        }
    }
}

/// A `break` or a `continue` whose label has not been met.
pub struct Jump<'a> {
    pub span: Span,
    pub label: &'a str,
    pub is_continue: bool,
}
