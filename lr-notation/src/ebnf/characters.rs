//! Reads and writes strings and classes of characters.
//!
//! No standard has escapes, so `"\"` is a backslash. But many files have `"\n"`, which is read as
//! its writer will have meant it.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

/// What was read at the start of a text.
pub struct Read<T> {
    pub value: T,
    pub length: usize,
    pub has_escape: bool,
}

fn escape(rest: &str) -> Option<char> {
    [("\\n", '\n'), ("\\r", '\r'), ("\\t", '\t'), ("\\\\", '\\')]
        .into_iter()
        .find(|it| rest.starts_with(it.0))
        .map(|it| it.1)
}

/// `#x20`
pub fn code_point(rest: &str) -> Option<Read<char>> {
    let digits = rest.strip_prefix("#x").or(rest.strip_prefix("U+"))?;
    let length = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
    let value = char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?;
    Some(Read { value, length: length + 2, has_escape: false })
}

/// The string that `opener`, the first character of `line`, begins.
pub fn string(line: &str, opener: char) -> Option<Read<String>> {
    // Word processors turn a closing quote the wrong way after a bracket or a sign.
    let closer = match opener {
        '“' => line.chars().skip(2).find(|&it| it == opener || it == '”').unwrap_or('”'),
        '‘' => line.chars().skip(2).find(|&it| it == opener || it == '’').unwrap_or('’'),
        other => other,
    };
    let closer = if line[opener.len_utf8()..].starts_with(['”', '’']) && !opener.is_ascii() {
        line.chars().nth(1)?
    } else {
        closer
    };
    let mut read = Read { value: String::new(), length: opener.len_utf8(), has_escape: false };
    loop {
        let rest = &line[read.length..];
        let next = rest.chars().next()?;
        // A quote after a backslash ends the string, unless no symbol could follow it there.
        let goes_on =
            |after: &str| after.starts_with(|it: char| it == closer || it.is_alphanumeric());
        let quote =
            rest.strip_prefix('\\').and_then(|it| it.strip_prefix(closer)).filter(|it| goes_on(it));
        let is_quoted_quote =
            read.value.is_empty() && rest.starts_with(&format!("{closer}{closer}"));
        let (character, length) =
            match escape(rest).or(quote.map(|_| closer)).filter(|_| opener != '`') {
                Some(escaped) => (escaped, 1 + escaped.len_utf8()),
                None if next == closer && !is_quoted_quote => {
                    return Some(Read { length: read.length + closer.len_utf8(), ..read });
                }
                None => (next, next.len_utf8()),
            };
        read.has_escape |= length > character.len_utf8();
        read.value.push(character);
        read.length += length;
    }
}

/// The class that `inside` stands for between brackets, or what is wrong with it.
pub fn class(inside: &str) -> Result<Read<ClassUnicode>, String> {
    let posix =
        inside.strip_suffix(':').and_then(|it| it.rsplit_once(':')).filter(|(before, name)| {
            (before.is_empty() || before.ends_with('['))
                && name.len() > 3
                && name.bytes().all(|it| it.is_ascii_lowercase())
        });
    if let Some((_, name)) = posix {
        return Err(format!("`[:{name}:]` means nothing in EBNF; write a range"));
    }
    let (mut rest, mut characters, mut has_escape) =
        (inside.strip_prefix('^').unwrap_or(inside), Vec::new(), false);
    while let Some(next) = rest.chars().next() {
        if let Some(letter) = rest
            .strip_prefix('\\')
            .and_then(|it| it.chars().next())
            .filter(|&it| "dswpuxDSWP".contains(it))
        {
            return Err(format!(
                "`\\{letter}` means nothing in EBNF; write a range, or a character as `#x20`"
            ));
        }
        let (character, length) = match (code_point(rest).filter(|_| next == '#'), escape(rest)) {
            (Some(it), _) => (it.value, it.length),
            (_, Some(it)) => (it, 2),
            _ => (next, next.len_utf8()),
        };
        has_escape |= next == '\\' && length == 2;
        characters.push((character, next == '-'));
        rest = &rest[length..];
    }
    let (mut ranges, mut rest) = (Vec::new(), &characters[..]);
    while let [(first, _), after @ ..] = rest {
        let (last, after) = match after {
            [(_, true), (last, _), ..] if last < first => {
                return Err(format!("the range from {first:?} to {last:?} is empty"));
            }
            [(_, true), (last, _), after @ ..] => (last, after),
            _ => (first, after),
        };
        ranges.push(ClassUnicodeRange::new(*first, *last));
        rest = after;
    }
    let mut value = ClassUnicode::new(ranges);
    if inside.starts_with('^') {
        value.negate();
    }
    match value.ranges() {
        [] => Err("this class has no character".into()),
        _ => Ok(Read { value, length: inside.len(), has_escape }),
    }
}

pub fn range(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

pub fn only(text: &str) -> Option<char> {
    text.chars().next().filter(|it| it.len_utf8() == text.len())
}

/// `class` as a token of a `grammar!`.
pub fn token(class: &ClassUnicode) -> String {
    if let [range] = class.ranges()
        && range.start() == range.end()
    {
        return format!("{:?}", range.start().to_string());
    }
    let mut others = class.clone();
    others.negate();
    let is_negated = class.ranges().last().is_some_and(|it| it.end() == char::MAX)
        && !others.ranges().is_empty();
    let character = |it: char| match it {
        '\t' | '\n' | '\r' => it.escape_debug().to_string(),
        '\\' | '[' | ']' | '^' | '-' | '&' | '~' => format!("\\{it}"),
        '"' => "\\x22".into(),
        ' '..='~' => it.into(),
        _ => format!("\\x{{{:X}}}", it as u32),
    };
    let range = |it: &ClassUnicodeRange| match it.len() {
        1 => character(it.start()),
        2 => character(it.start()) + &character(it.end()),
        _ => format!("{}-{}", character(it.start()), character(it.end())),
    };
    let ranges: String = if is_negated { &others } else { class }.iter().map(range).collect();
    format!("r\"[{}{ranges}]\"", if is_negated { "^" } else { "" })
}
