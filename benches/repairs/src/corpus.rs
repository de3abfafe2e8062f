//! The real files in which mistakes are made.

use std::io;
use std::ops::Range;
use std::path::Path;

/// Room for a bad repair to do harm, without the tables of data that the largest files are.
const BYTES: Range<usize> = 1_000..60_000;

/// The Lua files of a fitting size under `folder` that are UTF-8, in the order of their paths.
pub fn read(folder: &Path) -> io::Result<Vec<String>> {
    let mut paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    let mut texts = Vec::new();
    for path in paths.iter().filter(|path| !path.is_symlink()) {
        if path.is_dir() {
            texts.extend(read(path)?);
        } else if path.extension().is_some_and(|it| it == "lua" || it == "nse") {
            texts.extend(String::from_utf8(std::fs::read(path)?).ok().filter(|it| BYTES.contains(&it.len())));
        }
    }
    Ok(texts)
}
