//! Reads a program's file, and draws diagnostics on it.

use crate::Location;
use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::prelude::rust_2024::*;

/// The characters that are shown on each side of a fault in a long line.
const CONTEXT: usize = 60;

pub struct Source {
    name: String,
    pub text: String,
    encoding: &'static Encoding,
}

/// The kind of UTF-16 that `bytes` begin in, told by a byte-order mark or by a zero byte.
pub fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

impl Source {
    /// A correct program is ASCII but for its spaces, so guessing a code page cannot change what
    /// one means. It only lets a message name the letter that is wrong.
    pub fn read(path: &Path) -> io::Result<Self> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        match name.as_str() {
            "-" => io::stdin().read_to_end(&mut bytes)?,
            _ => std::fs::File::open(path)?.read_to_end(&mut bytes)?,
        };
        let guess = utf16(&bytes).unwrap_or(if str::from_utf8(&bytes).is_ok() {
            UTF_8
        } else {
            WINDOWS_1251
        });
        let (text, encoding, _) = guess.decode(&bytes);
        Ok(Self {
            name: if name == "-" { "<stdin>".into() } else { name },
            text: text.into_owned(),
            encoding,
        })
    }

    /// Draws each message on standard error, in colour at a terminal.
    pub fn report<'a>(&self, messages: impl IntoIterator<Item = (&'a Location, String)>) {
        let coloured = anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never;
        let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
        let mut out = BufWriter::new(anstream::AutoStream::always(io::stderr().lock()));
        for (Location { span, line, column }, message) in messages {
            let is_break = |character: char| matches!(character, '\n' | '\r');
            let before =
                self.text[..span.start].chars().rev().take_while(|&it| !is_break(it)).take(CONTEXT);
            let after =
                self.text[span.start..].chars().take_while(|&it| !is_break(it)).take(CONTEXT);
            let (before, after): (usize, usize) =
                (before.map(char::len_utf8).sum(), after.map(char::len_utf8).sum());
            let snippet = Snippet::source(&self.text[span.start - before..span.start + after])
                .line_start(*line)
                .annotation(AnnotationKind::Primary.span(before..before + span.len().min(after)));
            let origin = Origin::path(&self.name).line(*line).char_column(*column);
            let title = Level::ERROR.primary_title(message);
            // A snippet counts the column itself, which it cannot do on part of a line.
            let report = if *column <= CONTEXT {
                title.element(snippet.path(&self.name))
            } else {
                title.element(origin).element(snippet)
            };
            if writeln!(out, "{}\n", renderer.render(&[report])).is_err() {
                return;
            }
        }
        if self.encoding == WINDOWS_1251 {
            _ = writeln!(out, "note: {} is not UTF-8, and was read as Windows-1251", self.name);
        }
    }
}
