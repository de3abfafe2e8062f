//! Reads and writes a program's file, and draws diagnostics on it.

use crate::Location;
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use lr_notation::decode::{self, Decoded, Hint, WINDOWS_1251};
use lr_notation::pipe::Pipe;
use lr_notation::snippet::{self, Excerpt, Extent, Level, Position, Renderer};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::prelude::rust_2024::*;

/// The characters that are shown on each side of a fault in a long line.
const CONTEXT: usize = 60;

pub struct Source {
    name: String,
    pub text: String,
    encoding: &'static Encoding,
    byte_order_mark: Vec<u8>,
}

/// What to say of a place in a source.
pub struct Message<'a> {
    pub location: &'a Location,
    pub text: String,
}

impl Source {
    /// A correct program is ASCII but for its spaces, so guessing a code page cannot change what
    /// one means. It only lets a message name the letter that is wrong.
    pub fn read(path: &Path) -> io::Result<Self> {
        let bytes = decode::bytes(path)?;
        let Decoded { text, encoding, .. } = decode::decode(&bytes, Hint::AsciiOr(WINDOWS_1251));
        let mark = Encoding::for_bom(&bytes).map_or(0, |(_, length)| length);
        Ok(Self { name: decode::name(path), text, encoding, byte_order_mark: bytes[..mark].into() })
    }

    /// `text` as this file would hold it.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let mut bytes = self.byte_order_mark.clone();
        // `encoding_rs` reads UTF-16, but does not write it.
        if self.encoding == UTF_16LE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.encoding == UTF_16BE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            bytes.extend_from_slice(&self.encoding.encode(text).0);
        }
        bytes
    }

    /// Draws each message on standard error, in colour at a terminal.
    pub fn report<'a>(&self, messages: impl IntoIterator<Item = Message<'a>>) -> io::Result<()> {
        let coloured = anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never;
        let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
        let mut out = BufWriter::new(Pipe::new(anstream::AutoStream::always(io::stderr().lock())));
        for Message { location, text } in messages {
            let excerpt = Excerpt {
                name: &self.name,
                text: &self.text,
                place: location.span.clone(),
                position: Position { line: location.line, column: location.column },
                context: CONTEXT,
                extent: Extent::Start,
            };
            let drawn = snippet::draw(&renderer, Level::ERROR, &text, Some(excerpt));
            writeln!(out, "{drawn}\n")?;
        }
        if self.encoding == WINDOWS_1251 {
            writeln!(out, "note: {} is not UTF-8, and was read as Windows-1251", self.name)?;
        }
        out.flush()
    }
}
