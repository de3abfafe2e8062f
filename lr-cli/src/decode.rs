//! Turns files, as people save them, into text.

use crate::failure::{Failure, Outcome};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::io::Read;
use std::path::Path;

/// The name of `path` in messages.
pub fn name(path: &Path) -> String {
    if path == "-" { "<stdin>".into() } else { path.display().to_string() }
}

pub fn bytes(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = match path == "-" {
        true => std::io::stdin().read_to_end(&mut bytes),
        false => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
    };
    read.map(|_| bytes)
        .map_err(|error| Failure::Usage(format!("cannot read {}: {error}", name(path))))
}

/// The text of `path`. If some bytes were not in its encoding they are U+FFFD, and the failure to
/// give, should they matter, comes with it.
pub fn text(path: &Path, label: Option<&str>) -> Outcome<(String, Option<Failure>)> {
    let unknown = |label| {
        Failure::Usage(format!(
            "unknown encoding `{label}`; try one such as windows-1251, latin1 or shift_jis"
        ))
    };
    let chosen = label
        .map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label)))
        .transpose()?;
    let bytes = bytes(path)?;
    let zeros = |parity: usize| {
        bytes.iter().take(512).skip(parity).step_by(2).filter(|&&byte| byte == 0).count()
    };
    let unmarked = match (zeros(0), zeros(1)) {
        (even, odd) if odd > 4 * even && odd * 16 > bytes.len().min(512) => UTF_16LE,
        (even, odd) if even > 4 * odd && even * 16 > bytes.len().min(512) => UTF_16BE,
        _ => UTF_8,
    };
    let (text, encoding, damaged) = chosen.unwrap_or(unmarked).decode(&bytes);
    let failure = damaged.then(|| {
        if encoding == UTF_8 && bytes.contains(&0) {
            return Failure::Usage(format!("{} is a binary file, not text", name(path)));
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes, true);
        let guess = detector.guess(None, Utf8Detection::Deny).name().to_lowercase();
        let line =
            text.lines().position(|line| line.contains(char::REPLACEMENT_CHARACTER)).unwrap_or(0)
                + 1;
        Failure::Usage(format!(
            "{}:{line}: this is not {}; it looks like {guess}, which `--encoding {guess}` reads \
             (windows-1251 is Cyrillic, windows-1252 Western)",
            name(path),
            encoding.name()
        ))
    });
    Ok((text.into_owned(), failure))
}
