//! Real files.

use std::io;
use std::path::Path;

pub const LUA: &[&str] = &["lua", "nse"];

/// The files under `folder` that have one of `extensions` and are UTF-8, in the order of their paths.
pub fn read(folder: &Path, extensions: &[&str]) -> io::Result<Vec<String>> {
    let mut paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    let mut texts = Vec::new();
    for path in paths.iter().filter(|path| !path.is_symlink()) {
        if path.is_dir() {
            texts.extend(read(path, extensions)?);
        } else if path.extension().is_some_and(|it| extensions.iter().any(|own| it == *own)) {
            texts.extend(String::from_utf8(std::fs::read(path)?));
        }
    }
    Ok(texts)
}
