//! `logical fmt`: prints a formatted program, checks one, or writes it back.

use super::analysis;
use super::failure::Failure;
use super::layout;
use super::source::Source;
use crate::location::Locator;
use lr_lsp::Edit;
use std::format;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::prelude::rust_2024::*;

pub fn print(text: &str, json: bool, out: &mut impl Write) -> Result<(), Failure> {
    let formatted = layout::apply(text, &edits(text)?);
    match json {
        true => Ok(writeln!(out, "{}", serde_json::json!({"text": formatted}))?),
        false => Ok(out.write_all(formatted.as_bytes())?),
    }
}

pub fn check(text: &str) -> Result<(), Failure> {
    match edits(text)?.into_iter().next() {
        Some(edit) => Err(Failure::Unformatted(Locator::new(text).locate(edit.span))),
        None => Ok(()),
    }
}

pub fn write(source: &Source, path: &Path) -> Result<(), Failure> {
    let edits = edits(&source.text)?;
    if edits.is_empty() {
        return Ok(());
    }
    replace(path, &source.encode(&layout::apply(&source.text, &edits)))
        .map_err(|it| io::Error::other(format!("cannot write {}: {it}", path.display())).into())
}

fn edits(text: &str) -> Result<Vec<Edit>, Failure> {
    crate::compile(text)?;
    Ok(layout::edits(&analysis::open(text)))
}

/// Renames a finished copy over the file, so that it is at all times the old one or the new one.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A symbolic link stays one.
    let path = fs::canonicalize(path)?;
    let old = fs::metadata(&path)?;
    if !old.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if old.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let copy = path.with_file_name(format!(".logical-fmt-{}", std::process::id()));
    let file = File::create_new(&copy)?;
    let result = fill(file, &old, bytes).and_then(|()| fs::rename(&copy, &path));
    result.map_err(|error| match fs::remove_file(&copy) {
        Ok(()) => error,
        Err(other) => {
            io::Error::other(format!("{error}; {} is left behind: {other}", copy.display()))
        }
    })
}

fn fill(mut file: File, old: &fs::Metadata, bytes: &[u8]) -> io::Result<()> {
    #[cfg(unix)]
    {
        use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only the superuser can give a file away, and only where the system has such owners.
        // Anyone else may still format it.
        match fchown(&file, Some(old.uid()), Some(old.gid())) {
            Err(error) if matches!(error.kind(), PermissionDenied | InvalidInput | Unsupported) => {
            }
            result => result?,
        }
    }
    file.set_permissions(old.permissions())?;
    file.write_all(bytes)?;
    file.sync_all()
}
