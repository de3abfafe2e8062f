//! Tells brackets that hold characters from those that hold an option.
//!
//! `[a-z]` is W3C's class and `["a"]` is ISO's option, and files mix them. A string, a comment or a
//! rule's name inside speaks for an option, and a range for a class. Failing those, the file's style
//! decides, and what could well be the other gets a warning.

use super::characters::{self, Read};
use super::style::{Style, words};

const QUOTES: &str = "\"'“‘`";

/// How a `[` is read.
pub enum Brackets<'a> {
    /// A class, with what is inside it.
    Class(&'a str),
    /// A class that looks like an optional word or choice.
    DoubtfulClass(&'a str),
    Option,
    /// An option of a name in capitals, which could as well be a class of those letters.
    DoubtfulOption(&'a str),
}

/// How to read the `[` that `line` begins with.
pub fn classify<'a>(line: &'a str, style: &Style) -> Brackets<'a> {
    let Some((inside, after)) = line[1..].split_once(']').filter(|it| !it.0.is_empty()) else {
        return Brackets::Option;
    };
    if inside.starts_with('^') {
        return Brackets::Class(inside);
    }
    let has_range = has_range(inside);
    let is_name =
        |word: &str| style.defined.contains(word) && (word.chars().count() > 1 || !has_range);
    let is_spaced = inside.split_whitespace().count() > 1 || is_padded(inside);
    let is_phrase =
        is_spaced && words(inside).any(|it| it.len() > 1) && !has_range && !inside.contains('\\');
    let first = inside.trim_start_matches([' ', '(', '{', '[']);
    let is_angled = first.strip_prefix('<').is_some_and(|it| it.starts_with(char::is_alphabetic));
    let is_nested = inside.trim_end_matches('[').contains('[') && closes_bracket(after);
    if has_string(&line[1..], inside, style)
        || has_comment(inside)
        || is_nested
        || is_angled
        || is_phrase
        || words(inside).any(is_name)
    {
        return Brackets::Option;
    }
    // A quote that opens no string can only be a character.
    let has_lone_quote = matches!(inside, "\"" | "'" | "\"'" | "'\"");
    let is_capitals =
        inside.len() > 2 && inside.bytes().all(|it| it.is_ascii_uppercase() || it == b'_');
    if !(style.is_w3c || has_lone_quote || has_range) {
        Brackets::Option
    } else if is_capitals && !after.starts_with(['?', '*', '+']) {
        Brackets::DoubtfulOption(inside)
    } else if may_be_option(inside) {
        Brackets::DoubtfulClass(inside)
    } else {
        Brackets::Class(inside)
    }
}

fn has_range(inside: &str) -> bool {
    let is_range = |it: &[char]| {
        let is_single = |at: usize| !it[at].is_alphanumeric() || it.get(at + 1) == Some(&'-');
        it[2] == '-'
            && it[1].is_alphanumeric()
            && it[3].is_alphanumeric()
            && it[1] < it[3]
            && (is_single(0) || !it[4].is_lowercase())
    };
    let padded: Vec<char> = format!(" {inside} ").chars().collect();
    padded.windows(5).any(is_range) || inside.contains("#x")
}

/// Whether a string begins where a symbol can in `inside`, which is `rest` up to its first `]`.
fn has_string(rest: &str, inside: &str, style: &Style) -> bool {
    let begins_symbol =
        |at: usize| at == 0 || inside[..at].ends_with([' ', '\t', '(', '{', '[', '|', ',']);
    let mut quotes =
        inside.char_indices().filter(|it| QUOTES.contains(it.1) && begins_symbol(it.0));
    let Some((at, quote)) = quotes.next() else { return false };
    let Some(Read { value, length, .. }) = characters::string(&rest[at..], quote) else {
        return false;
    };
    let Some((_, beyond)) = value.split_once(']') else { return !value.is_empty() };
    // In `["]"]` the string is real. In `["] x ["]` it only reaches from one class into the next.
    let after = &rest[at + length..];
    let ends_in_class = beyond.rfind('[') > beyond.rfind(']');
    match style.is_w3c {
        true => {
            !ends_in_class
                && !beyond.contains(char::is_whitespace)
                && after.starts_with([']', ' ', '|', ',', ')'])
                && closes_bracket(after)
        }
        false => {
            (!ends_in_class || beyond == "[")
                && !after.starts_with(char::is_alphanumeric)
                && !has_range(&inside[..at])
        }
    }
}

/// Whether `inside` has a whole comment, or the first word of one.
fn has_comment(inside: &str) -> bool {
    let after = |opener: &str| inside.split_once(opener).map_or("", |it| it.1);
    let begins_with_word =
        |text: &str| text.chars().take_while(|it| it.is_alphabetic()).count() > 1;
    after("(*").contains("*)")
        || after("/*").contains("*/")
        || ["(* ", "/* ", "// ", "# ", "-- "].into_iter().map(after).any(begins_with_word)
}

/// Whether `text` has a `]` that no `[` in it opens, outside strings.
fn closes_bracket(mut text: &str) -> bool {
    let mut depth = 0;
    while let Some(next) = text.chars().next() {
        match next {
            ']' if depth == 0 => return true,
            ']' => depth -= 1,
            '[' => depth += 1,
            _ => {}
        }
        let string = (depth == 0 && QUOTES.contains(next)).then(|| characters::string(text, next));
        text = &text[string.flatten().map_or(next.len_utf8(), |it| it.length)..];
    }
    false
}

fn is_padded(inside: &str) -> bool {
    inside.starts_with(' ') && inside.ends_with(' ')
}

/// `inside` without the spaces that only set its ranges apart, as in `[ a - z ]`.
pub fn unpadded(inside: &str) -> String {
    let has_padding = is_padded(inside) && words(inside).count() > 1;
    if has_padding { inside.trim() } else { inside }.replace(" - ", "-")
}

/// Whether the class `inside` looks more like a word or a choice.
fn may_be_option(inside: &str) -> bool {
    let is_choice = inside.trim().split('|').all(|it| !it.is_empty())
        && inside.contains('|')
        && inside.len() < 12;
    let is_symbol = inside.len() > 2 && is_padded(inside) && unpadded(inside) == inside;
    is_choice || is_symbol || is_word(inside)
}

/// Whether `inside` reads as a name, such as `else`, `elsePart` or `e-mail`.
fn is_word(inside: &str) -> bool {
    let lengths = || inside.split('-').map(str::len);
    let is_in_both_cases =
        |it: char| it.is_ascii_lowercase() && inside.contains(it.to_ascii_uppercase());
    let is_spelt_as_name = match inside.contains('-') {
        true => {
            inside.chars().all(|it| it.is_ascii_lowercase() || it == '-')
                && (lengths().all(|it| it > 1) || lengths().any(|it| it > 3))
        }
        false => {
            inside.starts_with(|it: char| it.is_ascii_alphabetic())
                && inside.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
                && !inside.contains(is_in_both_cases)
        }
    };
    is_spelt_as_name && is_unordered(inside)
}

/// Whether the letters of `text` have a vowel and are out of order. A class mostly lists them in order.
fn is_unordered(text: &str) -> bool {
    let letters = text.bytes().filter(u8::is_ascii_alphabetic).map(|it| it.to_ascii_lowercase());
    letters.clone().any(|it| b"aeiou".contains(&it)) && !letters.is_sorted()
}
