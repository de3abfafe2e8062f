//! Finds the way through the Rust in a LALRPOP file, which need not be valid: it has `<>` in it.

use std::ops::Range;

/// What a stretch of Rust is.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A name, a keyword or a number.
    Word,
    Lifetime,
    /// A string or a character.
    Quoted,
    Comment,
    Blank,
    /// `<>`, `->`, `::`, or any other character.
    Mark,
}

#[derive(Clone)]
pub struct Piece<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub place: Range<usize>,
}

fn is_letter(it: char) -> bool {
    it.is_alphanumeric() || it == '_'
}

/// All of `code`, in order. A string or a comment that is not closed takes the rest.
pub fn pieces(code: &str) -> impl Iterator<Item = Piece<'_>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = &code[start..];
        let (first, run) = (rest.chars().next()?, |text: &str, is_in: fn(char) -> bool| {
            text.find(|it| !is_in(it)).unwrap_or(text.len())
        });
        let (kind, length) = match first {
            _ if rest.starts_with("//") => (Kind::Comment, run(rest, |it| it != '\n')),
            _ if rest.starts_with("/*") => {
                (Kind::Comment, comment(&rest[2..]).map_or(rest.len(), |it| it + 2))
            }
            _ if let Some(length) = raw_string(rest) => (Kind::Quoted, length),
            '"' => (Kind::Quoted, quoted(rest, '"')),
            '\'' if rest[1..].starts_with('\\') || rest.chars().nth(2) == Some('\'') => {
                (Kind::Quoted, quoted(rest, '\''))
            }
            '\'' => (Kind::Lifetime, 1 + run(&rest[1..], is_letter)),
            _ if is_letter(first) => (Kind::Word, run(rest, is_letter)),
            _ if first.is_whitespace() => (Kind::Blank, run(rest, char::is_whitespace)),
            _ if ["<>", "->", "::"].iter().any(|it| rest.starts_with(it)) => (Kind::Mark, 2),
            _ => (Kind::Mark, first.len_utf8()),
        };
        start += length;
        Some(Piece { kind, text: &rest[..length], place: start - length..start })
    })
}

/// The pieces that are neither blanks nor comments.
pub fn tokens(code: &str) -> impl Iterator<Item = Piece<'_>> {
    pieces(code).filter(|it| !matches!(it.kind, Kind::Blank | Kind::Comment))
}

/// Whether `code` has `word`, be it only in a string, where a format may capture it.
pub fn mentions(code: &str, word: &str) -> bool {
    tokens(code).any(|it| {
        it.text == word
            || it.kind == Kind::Quoted && it.text.split(|it| !is_letter(it)).any(|it| it == word)
    })
}

fn quoted(rest: &str, quote: char) -> usize {
    let mut is_escaped = true;
    let is_end = |it: char| {
        let is_plain = !is_escaped;
        is_escaped = is_plain && it == '\\';
        is_plain && it == quote
    };
    rest.find(is_end).map_or(rest.len(), |it| it + 1)
}

fn raw_string(rest: &str) -> Option<usize> {
    let hashes = ["r", "br", "cr"].iter().find_map(|it| rest.strip_prefix(it))?;
    let body = hashes.trim_start_matches('#').strip_prefix('"')?;
    let closer = format!("\"{}", &hashes[..hashes.len() - body.len() - 1]);
    Some(body.find(&closer).map_or(rest.len(), |it| rest.len() - body.len() + it + closer.len()))
}

/// After `/*`.
pub fn comment(rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (1usize, 0);
    while depth > 0 {
        (depth, at) = match rest.as_bytes().get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

/// After the start of a raw string, which `matched`.
pub fn regex(matched: &str, rest: &str) -> Option<usize> {
    let closer = format!("\"{}", &matched[1..matched.len() - 1]);
    Some(rest.find(&closer)? + closer.len())
}

/// The end of the last token before a closer, or before one of `ends`, outside brackets.
fn balanced(rest: &str, ends: &[&str]) -> Option<usize> {
    let (mut depth, mut end) = (0usize, 0);
    for Piece { text, place, .. } in tokens(rest) {
        match text {
            ")" | "]" | "}" if depth == 0 => return Some(end),
            _ if depth == 0 && ends.contains(&text) => return Some(end),
            ")" | "]" | "}" => depth -= 1,
            "(" | "[" | "{" => depth += 1,
            _ => {}
        }
        end = place.end;
    }
    None
}

/// After `=>`.
pub fn action(rest: &str) -> Option<usize> {
    balanced(rest, &[",", ";"])
}

/// Whether `code` is one block and nothing more.
pub fn is_block(code: &str) -> bool {
    let inside = tokens(code).next().filter(|it| it.text == "{").map(|it| &code[it.place.end..]);
    inside.and_then(|it| Some(tokens(&it[balanced(it, &[])?..]).count())) == Some(1)
}

/// After `use`.
pub fn import(rest: &str) -> Option<usize> {
    balanced(rest, &[";"])
}

/// After `#[`.
pub fn attribute(rest: &str) -> Option<usize> {
    let end = balanced(rest, &[])?;
    tokens(&rest[end..]).next().filter(|it| it.text == "]").map(|it| end + it.place.end)
}

/// `text` with each doc comment made a plain one. LALRPOP passes over them, and Rust would not.
pub fn without_docs(text: &str) -> String {
    let plain = |Piece { kind, text, .. }: Piece<'_>| match text.as_bytes() {
        [b'/', b'/', b'/' | b'!', ..] if kind == Kind::Comment && !text.starts_with("////") => {
            format!("//{}", text[3..].trim_start_matches(['/', '!']))
        }
        [b'/', b'*', b'*' | b'!', _, _, ..] if kind == Kind::Comment => {
            format!("/* {}", &text[2..])
        }
        _ => text.into(),
    };
    pieces(text).map(plain).collect()
}
