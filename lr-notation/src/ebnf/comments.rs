//! Finds comments, in the styles of the standards and in those that writers bring from elsewhere.
//!
//! Some marks can only be a comment's, as `/*`. Others could also be a terminal whose quotes were
//! left out, as the `#` in `"=" | # | "<"`. For those, what stands around the mark decides.

use super::style::{Style, definition, words};

/// Each opener with its closer.
const MARKS: [(&str, &str); 5] =
    [("(*", "*)"), ("/*", "*/"), ("<!--", "-->"), ("{- ", "-}"), ("//", "\n")];

/// W3C's constraints, which stand in brackets.
const CONSTRAINTS: [&str; 3] = ["wfc:", "vc:", "nsc:"];

pub struct Found<'a> {
    /// Without its marks.
    pub text: &'a str,
    /// With its marks.
    pub length: usize,
    /// The opener, if it may have been meant as a terminal.
    pub doubt: Option<&'static str>,
}

/// A comment without an end.
pub struct Unclosed {
    pub opener: &'static str,
}

/// What stands before a mark in its line.
#[derive(Clone, Copy, PartialEq)]
pub enum Before {
    Nothing,
    Terminator,
    /// Two spaces or a tab.
    Gap,
    Symbol,
    /// A sign, such as `|`, that a symbol would follow.
    Sign,
}

/// The comment that `rest` begins with, if its opener can mean nothing else.
pub fn marked(rest: &str) -> Result<Option<Found<'_>>, Unclosed> {
    let is_constraint = rest.strip_prefix('[').map(str::trim_start).is_some_and(|inside| {
        let begins = |name: &&str| {
            inside.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name))
        };
        CONSTRAINTS.iter().any(begins)
    });
    let marks = MARKS.into_iter().find(|(opener, _)| rest.starts_with(opener));
    let Some((opener, closer)) = marks.or(is_constraint.then_some(("[", "]"))) else {
        return Ok(None);
    };
    if closer == "\n" {
        return Ok(Some(to_line_end(rest, opener)));
    }
    let mut end = opener.len();
    let mut depth = 1;
    while depth > 0 {
        let close = rest[end..].find(closer).ok_or(Unclosed { opener })?;
        // ISO's comments nest, and may quote their own marks.
        let inner = rest[end..end + close]
            .match_indices("(*")
            .filter(|it| !rest[end + it.0 + 2..].starts_with(['"', '\'']));
        depth += if opener == "(*" { inner.count() } else { 0 };
        end += close + closer.len();
        depth -= usize::from(opener != "(*" || !is_quoted(rest, end));
    }
    Ok(Some(Found { text: &rest[opener.len()..end - closer.len()], length: end, doubt: None }))
}

/// The comment that `rest` begins with, if its opener is also a sign and is not meant as one here.
pub fn remark<'a>(rest: &'a str, before: Before, style: &Style) -> Option<Found<'a>> {
    let opener = ["#", "--", "%", ";"].into_iter().find(|it| rest.starts_with(it))?;
    if opener == ";" && before != Before::Nothing {
        return None;
    }
    let found = to_line_end(rest, opener);
    let after_marks = found.text.trim_start_matches(|it| opener.contains(it));
    let is_spaced = after_marks.is_empty() || after_marks.starts_with(char::is_whitespace);
    let prose = after_marks.trim_start();
    let is_number = |word: &str| word.bytes().all(|it| it.is_ascii_hexdigit());
    let first_word = words(prose).next();
    let is_other = match opener {
        // A character's code, even a faulty one.
        "#" => !is_spaced && first_word.and_then(|it| it.strip_prefix('x')).is_some_and(is_number),
        "--" => found.text.starts_with('>'),
        // yacc's `%token` and `%%`.
        "%" => !is_spaced || prose.is_empty(),
        // The end of the rule above, perhaps with another after it.
        _ => !prose.starts_with(char::is_alphabetic) || definition(prose).is_some(),
    };
    if is_other {
        return None;
    }
    if matches!(before, Before::Nothing | Before::Terminator) {
        return Some(found);
    }
    let is_followed_by_sign = prose.starts_with(['|', ',', ';', '.', ')', ']', '}']);
    let is_faulty_code = |word: &str| opener == "#" && !is_spaced && is_number(word);
    if is_followed_by_sign || first_word.is_none_or(is_faulty_code) {
        return None;
    }
    let is_like_symbols = before == Before::Sign
        || !is_spaced
        || !prose.starts_with(char::is_alphanumeric)
        || prose.contains('|')
        || words(prose).all(|word| style.defined.contains(word));
    Some(Found { doubt: (before != Before::Gap && is_like_symbols).then_some(opener), ..found })
}

fn to_line_end<'a>(rest: &'a str, opener: &str) -> Found<'a> {
    let length = rest.find('\n').unwrap_or(rest.len());
    Found { text: &rest[opener.len()..length], length, doubt: None }
}

/// Whether the two bytes before `end` stand between like quotes.
fn is_quoted(text: &str, end: usize) -> bool {
    ['"', '\''].into_iter().any(|it| text[..end - 2].ends_with(it) && text[end..].starts_with(it))
}
