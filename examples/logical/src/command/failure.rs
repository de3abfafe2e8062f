//! Why a command does not succeed.

use crate::{Diagnostics, InputError, Location};
use std::io;

pub enum Failure {
    Program(Diagnostics),
    Input(Location, InputError),
    /// The first place that `fmt` would change.
    Unformatted(Location),
    Io(io::Error),
}

impl From<Diagnostics> for Failure {
    fn from(diagnostics: Diagnostics) -> Self {
        Self::Program(diagnostics)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
