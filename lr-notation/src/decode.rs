//! Turns files, as people save them, into text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::{self, Read};
use std::path::Path;

pub use encoding_rs::WINDOWS_1251;

/// The bytes in which zeros are counted.
const SAMPLE: usize = 512;

/// The name of `path` in messages.
pub fn name(path: &Path) -> String {
    if path == "-" { "<stdin>".into() } else { path.display().to_string() }
}

/// The bytes of `path`, which is `-` for standard input.
pub fn bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match path == "-" {
        true => io::stdin().read_to_end(&mut bytes)?,
        false => std::fs::File::open(path)?.read_to_end(&mut bytes)?,
    };
    Ok(bytes)
}

/// What is known of a text's encoding. A byte-order mark overrules it.
#[derive(Clone, Copy)]
pub enum Hint {
    /// It is in this one.
    Exactly(&'static Encoding),
    /// It is in UTF-8 or UTF-16, and may begin with any character.
    Unicode,
    /// It begins with ASCII, and is in this code page if in neither UTF-8 nor UTF-16.
    AsciiOr(&'static Encoding),
}

/// A text, and how it was read.
pub struct Decoded {
    /// The text, without a byte-order mark.
    pub text: String,
    /// The encoding that it was read in.
    pub encoding: &'static Encoding,
    /// Whether some bytes were not in the encoding, and became U+FFFD.
    pub is_damaged: bool,
}

/// The text of `bytes`.
pub fn decode(bytes: &[u8], hint: Hint) -> Decoded {
    let encoding = match hint {
        Hint::Exactly(encoding) => encoding,
        Hint::Unicode => utf16_by_zeros(bytes).unwrap_or(UTF_8),
        Hint::AsciiOr(code_page) => utf16_by_start(bytes)
            .unwrap_or_else(|| if str::from_utf8(bytes).is_ok() { UTF_8 } else { code_page }),
    };
    let (text, encoding, is_damaged) = encoding.decode(bytes);
    Decoded { text: text.into_owned(), encoding, is_damaged }
}

/// The kind of UTF-16 that `bytes` begin in, told by a byte-order mark or an ASCII character.
pub fn utf16_by_start(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// The kind of UTF-16 that `bytes` are in, told by the side on which most of their zeros lie.
fn utf16_by_zeros(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > 4 * even && odd * 16 > sample.len() => Some(UTF_16LE),
        (even, odd) if even > 4 * odd && even * 16 > sample.len() => Some(UTF_16BE),
        _ => None,
    }
}
