//! The input and output that a program runs against.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// What `READ` and `WRITE` talk to.
pub trait Host {
    /// What stops a run.
    type Error;

    /// Fills `values`, one for each of the variables `names`.
    fn read(&mut self, names: &[&str], values: &mut [bool]) -> Result<(), Self::Error>;

    /// Takes the values of one `WRITE`.
    fn write(&mut self, values: &[bool]) -> Result<(), Self::Error>;
}

/// The input does not fit a `READ`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InputError {
    /// There is no more input.
    #[error("the input ended before READ had a value for {}", variables.join(", "))]
    #[non_exhaustive]
    Ended {
        /// The variables that are left without a value.
        variables: Vec<String>,
    },
    /// A line has too few or too many values, or wrong ones, or both.
    #[error("input line {line}: {}", misfits(variables, *given, wrong))]
    #[non_exhaustive]
    Line {
        /// Its number in the input, from 1.
        line: usize,
        /// The variables of the `READ`.
        variables: Vec<String>,
        /// The number of words on the line.
        given: usize,
        /// Each variable whose word is neither `0` nor `1`, and that word.
        wrong: Vec<(String, String)>,
    },
}

impl InputError {
    pub(crate) fn ended(names: &[&str]) -> Self {
        Self::Ended { variables: names.iter().map(|&name| name.into()).collect() }
    }
}

fn misfits(variables: &[String], given: usize, wrong: &[(String, String)]) -> impl fmt::Display {
    fmt::from_fn(move |formatter| {
        let mut separator = "";
        if given != variables.len() {
            let (wanted, plural) = (variables.len(), if variables.len() == 1 { "" } else { "s" });
            write!(
                formatter,
                "expected {wanted} value{plural}, for {}, but found {given}",
                variables.join(", ")
            )?;
            separator = "; ";
        }
        wrong.iter().try_for_each(|(name, word)| {
            write!(
                formatter,
                "{}the value for {name} must be 0 or 1, not {word:?}",
                core::mem::replace(&mut separator, "; ")
            )
        })
    })
}

/// A [`Host`] that reads from a slice and keeps what is written.
#[derive(Clone, Debug)]
pub struct Slices<'input> {
    input: &'input [bool],
    output: Vec<Vec<bool>>,
}

impl<'input> Slices<'input> {
    /// Each `READ` takes as many of the next values of `input` as it has variables.
    pub fn new(input: &'input [bool]) -> Self {
        Self { input, output: Vec::new() }
    }

    /// The values of each `WRITE` so far.
    pub fn output(&self) -> &[Vec<bool>] {
        &self.output
    }
}

impl Host for Slices<'_> {
    type Error = InputError;

    fn read(&mut self, names: &[&str], values: &mut [bool]) -> Result<(), InputError> {
        let left = names.get(self.input.len()..).unwrap_or_default();
        values.copy_from_slice(
            self.input.split_off(..values.len()).ok_or_else(|| InputError::ended(left))?,
        );
        Ok(())
    }

    fn write(&mut self, values: &[bool]) -> Result<(), InputError> {
        self.output.push(values.into());
        Ok(())
    }
}
