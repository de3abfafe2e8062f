//! Ordinary Python, from which recovery learns what is usual.

const FILES: [&str; 6] = [
    include_str!("../samples/algorithms.py"),
    include_str!("../samples/analysis.py"),
    include_str!("../samples/classes.py"),
    include_str!("../samples/records.py"),
    include_str!("../samples/scripts.py"),
    include_str!("../samples/web.py"),
];

/// Pieces of Python such as people write in scripts and small programs.
///
/// Each is a paragraph of a file, so that a model sees many ways for a text to begin.
pub fn samples() -> Vec<String> {
    let mut pieces = Vec::new();
    for file in FILES {
        let mut follows_blank = true;
        for line in file.lines() {
            if follows_blank && line.starts_with(|it: char| !it.is_whitespace()) {
                pieces.push(String::new());
            }
            follows_blank = line.is_empty();
            if let Some(piece) = pieces.last_mut() {
                piece.extend([line, "\n"]);
            }
        }
    }
    pieces
}
