//! The host of `logical run`: standard input and output, with prompts at a terminal.

use crate::{Host, StreamError, Streams};
use lr_notation::decode::{self, Hint};
use lr_notation::pipe::Pipe;
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read, Write};
use std::prelude::rust_2024::*;

pub struct Console<W> {
    streams: Streams<BufReader<Box<dyn Read>>, W>,
    json: bool,
    prompts: bool,
    /// Whether the input has been looked at for a byte-order mark.
    sniffed: bool,
}

impl<W: Write> Console<W> {
    pub fn new(output: W, json: bool) -> Self {
        let input: Box<dyn Read> = Box::new(io::stdin());
        Self {
            streams: Streams::new(BufReader::new(input), output),
            json,
            prompts: io::stdin().is_terminal(),
            sniffed: false,
        }
    }

    /// Windows tools save UTF-16, and no one types it, so such input can be read all at once.
    fn decode_utf16(&mut self) -> io::Result<()> {
        let input = &mut self.streams.input;
        if let Some(encoding) = decode::utf16_by_start(input.fill_buf()?) {
            let mut bytes = Vec::new();
            input.read_to_end(&mut bytes)?;
            let text = decode::decode(&bytes, Hint::Exactly(encoding)).text;
            *input = BufReader::new(Box::new(Cursor::new(text)));
        }
        Ok(())
    }
}

impl<W: Write> Host for Console<W> {
    type Error = StreamError;

    fn read(&mut self, names: &[&str], values: &mut [bool]) -> Result<(), StreamError> {
        // Whoever gives the input may be waiting for the output so far.
        if self.streams.input.buffer().trim_ascii().is_empty() {
            self.streams.output.flush()?;
        }
        if self.prompts {
            write!(Pipe::new(io::stderr()), "{} (0 or 1 each)? ", names.join(" "))?;
        } else if !core::mem::replace(&mut self.sniffed, true) {
            self.decode_utf16()?;
        }
        self.streams.read(names, values)
    }

    fn write(&mut self, values: &[bool]) -> Result<(), StreamError> {
        if self.json {
            return Ok(writeln!(self.streams.output, "{}", serde_json::json!(values))?);
        }
        self.streams.write(values)
    }
}
