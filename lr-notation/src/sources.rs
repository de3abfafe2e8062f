//! Which Rust file a span is in. This is kept by thread, as the spans' own table is.
//!
//! A place is a range of offsets. Those in the grammar's own file count from 0, and each other file
//! has a range of its own, far above.

use crate::converted::Text;
use crate::file::File;
use proc_macro2::{LineColumn, Span, TokenStream};
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

const FIRST_OFFSET_ELSEWHERE: usize = usize::MAX / 2;

struct Source {
    /// What its spans give as their file.
    key: String,
    start: usize,
    file: Rc<File>,
    /// What the file was converted to, if the spans are in that.
    converted: Option<Text>,
}

thread_local! {
    static SOURCES: RefCell<Vec<Source>> = const { RefCell::new(Vec::new()) };
}

/// Notes that `tokens` were read from `file`, which may be the grammar's own.
pub(crate) fn add(file: File, tokens: &TokenStream, is_own: bool) {
    let Some(key) = tokens.clone().into_iter().next().map(|it| it.span().file()) else { return };
    SOURCES.with_borrow_mut(|sources| {
        let end = sources.iter().map(|it| it.start + it.file.text.len() + 1).max().unwrap_or(0);
        let start = if is_own { 0 } else { end.max(FIRST_OFFSET_ELSEWHERE) };
        sources.push(Source { key, start, file: Rc::new(file), converted: None });
    });
}

/// Notes that `tokens` were read from what the grammar's own `file` was `converted` to.
pub(crate) fn add_converted(file: File, tokens: &TokenStream, converted: Text) {
    add(file, tokens, true);
    SOURCES.with_borrow_mut(|sources| {
        sources
            .last_mut()
            .into_iter()
            .zip([converted])
            .for_each(|(it, text)| it.converted = Some(text))
    });
}

fn with_source<T>(span: Span, read: impl FnOnce(&Source) -> T) -> Option<T> {
    let key = span.file();
    SOURCES.with_borrow(|sources| sources.iter().rfind(|it| it.key == key).map(read))
}

/// The name of the file of `span`.
pub(crate) fn name(span: Span) -> String {
    with_source(span, |it| it.file.name.clone()).unwrap_or_default()
}

/// The offsets from the start of `first` to the end of `last`.
pub(crate) fn range(first: Span, last: Span) -> Range<usize> {
    let Range { start, end } = first.byte_range().start..last.byte_range().end;
    let place = with_source(first, |source| match &source.converted {
        None => source.start + start..source.start + end,
        Some(text) => {
            let offset = |it| source.file.text.floor_char_boundary(text.source(it));
            offset(start)
                ..(offset(end.saturating_sub(1)) + 1).min(source.file.text.len()).max(offset(start))
        }
    });
    place.unwrap_or(start..end)
}

/// The line of `span`, from 1, and its column, from 0.
pub(crate) fn position(span: Span) -> LineColumn {
    let converted = with_source(span, |it| {
        Some(it.file.locate(it.converted.as_ref()?.source(span.byte_range().start)))
    });
    converted
        .flatten()
        .map_or(span.start(), |it| LineColumn { line: it.line, column: it.column - 1 })
}

/// Calls `read` with the file that `offset` is in, which is `own` or a part's, and the offset in that.
pub fn in_file<T>(own: &File, offset: usize, read: impl FnOnce(&File, usize) -> T) -> T {
    let elsewhere = SOURCES.with_borrow(|sources| {
        let source =
            sources.iter().rfind(|it| (FIRST_OFFSET_ELSEWHERE..=offset).contains(&it.start));
        source.map(|it| (it.file.clone(), offset - it.start))
    });
    match elsewhere {
        Some((file, offset)) => read(&file, offset),
        None => read(own, offset),
    }
}
