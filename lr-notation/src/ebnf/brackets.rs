//! Tells brackets that hold characters from those that hold an option.

use super::characters;
use std::collections::BTreeSet;

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty())
}

/// What is inside the brackets that `line` begins with, if that is characters and not an option.
pub fn class<'a>(line: &'a str, is_w3c: bool, defined: &BTreeSet<&str>) -> Option<&'a str> {
    let inside = line[1..].split_once(']').map(|it| it.0).filter(|it| !it.is_empty())?;
    let is_range = |it: &[char]| {
        let is_single = |at: usize| !it[at].is_alphanumeric() || it.get(at + 1) == Some(&'-');
        it[2] == '-'
            && it[1].is_alphanumeric()
            && it[3].is_alphanumeric()
            && it[1] < it[3]
            && (is_single(0) || !it[4].is_lowercase())
    };
    let padded: Vec<char> = format!(" {inside} ").chars().collect();
    let has_range = padded.windows(5).any(is_range) || inside.contains("#x");
    let has_string = inside.trim().chars().next().is_some_and(|quote| {
        "\"'“‘`".contains(quote)
            && characters::string(line[1..].trim_start(), quote).is_some_and(|it| {
                !it.value.is_empty() && (it.length <= inside.len() || it.value.starts_with(']'))
            })
    });
    let is_name = |word: &str| defined.contains(word) && (word.chars().count() > 1 || !has_range);
    let is_spaced =
        inside.split_whitespace().count() > 1 || inside.starts_with(' ') && inside.ends_with(' ');
    let is_phrase =
        is_spaced && words(inside).any(|it| it.len() > 1) && !has_range && !inside.contains('\\');
    let is_token =
        inside.len() > 2 && inside.bytes().all(|it| it.is_ascii_uppercase() || it == b'_');
    let is_angled =
        inside.trim_start().strip_prefix('<').is_some_and(|it| it.starts_with(char::is_alphabetic));
    let is_option = has_string || is_angled || is_phrase || is_token || words(inside).any(is_name);
    (inside.starts_with('^') || !is_option && (is_w3c || has_range)).then_some(inside)
}

/// `inside` without the spaces that only set its ranges apart, as in `[ a - z ]`.
pub fn unpadded(inside: &str) -> String {
    let is_padded = inside.starts_with(' ') && inside.ends_with(' ') && words(inside).count() > 1;
    if is_padded { inside.trim() } else { inside }.replace(" - ", "-")
}

/// Whether the class `inside` looks more like a word or a choice. A class lists a character once,
/// and letters mostly in order.
pub fn may_be_option(inside: &str) -> bool {
    let is_word = inside.chars().all(|it| it.is_ascii_lowercase() || it == '-')
        || inside.chars().all(|it| it.is_ascii_uppercase());
    let letters = inside.to_lowercase().replace('-', "");
    let is_choice = inside.trim().split('|').all(|it| !it.is_empty())
        && inside.contains('|')
        && inside.len() < 12;
    !inside.starts_with('^')
        && (is_choice
            || inside.len() > 2
                && inside.starts_with(' ')
                && inside.ends_with(' ')
                && unpadded(inside) == inside
            || is_word
                && inside.split('-').all(|it| it.len() > 1)
                && letters.contains(['a', 'e', 'i', 'o', 'u'])
                && !letters.as_bytes().is_sorted())
}
