//! Why a command does not succeed.

use lr_notation::error::Error;

/// The first two are exit status 1, and the others 2.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The grammar is faulty or the input is rejected, and the output says why.
    #[error("see above")]
    Reported,
    /// The grammar does not allow what was asked.
    #[error("{0}")]
    Grammar(String),
    /// Wrong usage, or an unreadable file.
    #[error("{0}")]
    Usage(String),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn grammar(cause: impl ToString) -> Self {
        Self::Grammar(cause.to_string())
    }

    /// Success if `good`, and else a failure that has been reported.
    pub fn unless(good: bool) -> Outcome {
        if good { Ok(()) } else { Err(Self::Reported) }
    }
}

impl From<lr_theory::limits::Refused> for Failure {
    fn from(refused: lr_theory::limits::Refused) -> Self {
        Self::grammar(refused)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Faulty => Self::Reported,
            Error::NoGrammar(text) => Self::Grammar(text),
            Error::Usage(text) => Self::Usage(text),
        }
    }
}
