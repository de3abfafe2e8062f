//! What can be wrong with a source.

use crate::ast::Span;
use crate::location::{Location, Locator};
use crate::words::WordFault;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// The most symbols that the parser's stack may hold. An `IF` takes six, a bracket or `NOT` one.
pub const MAX_DEPTH: usize = 10_000;

/// A fault in a source.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// Something stands where it cannot.
    #[error("{message}")]
    #[non_exhaustive]
    Syntax {
        /// What was expected, what was found, and how the translator went on.
        message: String,
        /// Exactly what could have come next.
        expected: Vec<&'static str>,
    },
    /// A word is no keyword, name or constant.
    #[error("`{word}` is not allowed: {fault}")]
    #[non_exhaustive]
    Word {
        /// The word, cut short if it is very long.
        word: String,
        /// What is wrong with it.
        fault: WordFault,
    },
    /// A variable is declared for a second time.
    #[error("`{name}` is declared twice")]
    #[non_exhaustive]
    Duplicate {
        /// Its name.
        name: String,
    },
    /// A variable is used, but not declared.
    #[error("`{name}` is not declared{}", suggest(suggestion.as_deref()))]
    #[non_exhaustive]
    Undeclared {
        /// Its name.
        name: String,
        /// The nearest declared name, if one is near.
        suggestion: Option<String>,
    },
    /// Brackets, `NOT`s and `IF`s nest past the limit.
    #[error("the program is nested too deeply: the limit is {MAX_DEPTH} unfinished symbols")]
    TooDeep,
    /// There were so many syntax errors that the rest of the source was not read.
    #[error("there are too many errors to go on; the rest of the program is not checked")]
    Stopped,
}

fn suggest(name: Option<&str>) -> String {
    name.map(|name| alloc::format!("; did you mean `{name}`?")).unwrap_or_default()
}

/// A fault whose line and column are not yet known.
#[derive(PartialEq)]
pub struct Finding {
    pub span: Span,
    pub fault: Fault,
}

/// A fault and its place. It displays as `line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{location}: {fault}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// Where.
    pub location: Location,
    /// What.
    pub fault: Fault,
}

/// All faults of a source, in its order. There is at least one. It displays as one to a line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// Fails if there are any `faults`.
    pub(crate) fn check(source: &str, mut faults: Vec<Finding>) -> Result<(), Self> {
        if faults.is_empty() {
            return Ok(());
        }
        faults.sort_by_key(|it| it.span.start);
        let mut locator = Locator::new(source);
        Err(Self(
            faults
                .into_iter()
                .map(|Finding { span, fault }| Diagnostic { location: locator.locate(span), fault })
                .collect(),
        ))
    }
}

impl core::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = alloc::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = core::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().enumerate().try_for_each(|(index, it)| {
            write!(formatter, "{}{it}", if index == 0 { "" } else { "\n" })
        })
    }
}
