//! The host for `std::io`, which reads and writes lines of text.

use crate::host::{Host, InputError};
use crate::words::excerpt;
use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, BufRead, Write};

/// What [`Streams`] can fail with.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StreamError {
    /// The input does not fit a `READ`.
    #[error(transparent)]
    Input(#[from] InputError),
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// A [`Host`] on a reader and a writer.
///
/// `READ` takes the next line that is not blank, with a `0` or `1` for each variable. `WRITE`
/// prints a line of `True` and `False`.
#[derive(Debug)]
pub struct Streams<R, W> {
    pub(crate) input: R,
    pub(crate) output: W,
    lines: usize,
    /// Whether the last line ended in `\r`, so that a `\n` may be left of its end.
    after_return: bool,
}

impl<R: BufRead, W: Write> Streams<R, W> {
    /// A host that reads UTF-8 from `input`, and writes to `output`.
    pub fn new(input: R, output: W) -> Self {
        Self { input, output, lines: 0, after_return: false }
    }

    /// The next line. It never waits for more than that, so a person can type the input.
    fn line(&mut self) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        for byte in io::Read::bytes(&mut self.input) {
            let byte = byte?;
            match (byte, core::mem::replace(&mut self.after_return, byte == b'\r')) {
                (b'\n', true) => continue,
                _ => line.push(byte),
            }
            if matches!(byte, b'\n' | b'\r') {
                break;
            }
        }
        self.lines += 1;
        Ok((!line.is_empty())
            .then(|| String::from_utf8_lossy(&line).trim_start_matches('\u{FEFF}').into()))
    }
}

impl<R: BufRead, W: Write> Host for Streams<R, W> {
    type Error = StreamError;

    fn read(&mut self, names: &[&str], values: &mut [bool]) -> Result<(), StreamError> {
        let mut line = String::new();
        while line.trim().is_empty() {
            line = self.line()?.ok_or_else(|| InputError::ended(names))?;
        }
        let mut wrong = Vec::new();
        for ((word, value), &name) in line.split_whitespace().zip(values).zip(names) {
            *value = word == "1";
            wrong.extend((word != "0" && word != "1").then(|| (name.into(), excerpt(word))));
        }
        let given = line.split_whitespace().count();
        if given == names.len() && wrong.is_empty() {
            return Ok(());
        }
        let variables = names.iter().map(|&name| name.into()).collect();
        Err(InputError::Line { line: self.lines, variables, given, wrong }.into())
    }

    fn write(&mut self, values: &[bool]) -> Result<(), StreamError> {
        let words: Vec<&str> =
            values.iter().map(|&value| if value { "True" } else { "False" }).collect();
        Ok(writeln!(self.output, "{}", words.join(" "))?)
    }
}
