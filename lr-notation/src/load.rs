//! Opens a grammar or an input, and says what keeps it from being read.

use crate::decode::{self, Decoded, Hint, name};
use crate::error::Error;
use crate::file::File;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use std::path::Path;

/// The text of a file.
pub struct Loaded {
    /// Bytes that were not in the encoding are U+FFFD.
    pub text: String,
    /// The error to give, if there were such bytes and they matter.
    pub damage: Option<Error>,
}

/// The bytes of `path`.
pub fn bytes(path: &Path) -> Result<Vec<u8>, Error> {
    decode::bytes(path)
        .map_err(|error| Error::Usage(format!("cannot read {}: {error}", name(path))))
}

/// The text of `path`, in the encoding that `label` names or else in Unicode.
pub fn text(path: &Path, label: Option<&str>) -> Result<Loaded, Error> {
    let hint = label.map(encoding).transpose()?.map_or(Hint::Unicode, Hint::Exactly);
    let bytes = bytes(path)?;
    let decoded = decode::decode(&bytes, hint);
    let damage = decoded.is_damaged.then(|| damage(&name(path), &bytes, &decoded));
    Ok(Loaded { text: decoded.text, damage })
}

fn encoding(label: &str) -> Result<&'static Encoding, Error> {
    Encoding::for_label(label.as_bytes()).ok_or_else(|| {
        Error::Usage(format!(
            "unknown encoding `{label}`; try one such as windows-1251, latin1 or shift_jis"
        ))
    })
}

fn damage(name: &str, bytes: &[u8], Decoded { text, encoding, .. }: &Decoded) -> Error {
    if *encoding == UTF_8 && bytes.contains(&0) {
        return Error::Usage(format!("{name} is a binary file, not text"));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny).name().to_lowercase();
    let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    let line = File::verbatim(name.into(), text.clone()).line(offset);
    Error::Usage(format!(
        "{name}:{line}: this is not {}; it looks like {guess}, which `--encoding {guess}` reads \
         (windows-1251 is Cyrillic, windows-1252 Western)",
        encoding.name()
    ))
}
