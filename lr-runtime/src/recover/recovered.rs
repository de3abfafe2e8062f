//! A result together with its errors.

use crate::error::ParseError;
use crate::grammar::traits::Grammar;
use alloc::vec::Vec;
use core::fmt;

/// What parsing with recovery gives: all errors, and the value if there is one.
///
/// ```
/// lr_macro::grammar! {
///     grammar List;
///     skip " ";
///     token NAME = r"[a-z]+";
///     pub rule list -> Vec<&'input str> { "[" names:sep<NAME, ","> "]" }
/// }
///
/// let recovered = List::list().recover("[a, b c");
/// assert_eq!(recovered.value, Some(vec!["a", "b", "c"]));
/// assert_eq!(recovered.errors[0].span(), 6..7);
/// ```
pub struct Recovered<G: Grammar, T> {
    /// The value of the input as it was repaired.
    pub value: Option<T>,
    /// The errors, in the order in which they were found. It is empty if the input is valid.
    pub errors: Vec<ParseError<G>>,
}

impl<G: Grammar, T> Recovered<G, T> {
    /// No value, for this one reason.
    pub(crate) fn failed(error: ParseError<G>) -> Self {
        Self { value: None, errors: [error].into() }
    }

    pub(crate) fn map<U>(self, convert: impl FnOnce(T) -> U) -> Recovered<G, U> {
        Recovered { value: self.value.map(convert), errors: self.errors }
    }
}

impl<G: Grammar<Error: fmt::Debug>, T: fmt::Debug> fmt::Debug for Recovered<G, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Recovered")
            .field("value", &self.value)
            .field("errors", &self.errors)
            .finish()
    }
}

impl<G: Grammar<Error: Clone>, T: Clone> Clone for Recovered<G, T> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), errors: self.errors.clone() }
    }
}

impl<G: Grammar<Error: PartialEq>, T: PartialEq> PartialEq for Recovered<G, T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value && self.errors == other.errors
    }
}
