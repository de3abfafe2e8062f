//! Small helpers for messages.

use crate::collections::CollectVec;
use std::borrow::Cow;

/// `a`, `a or b`, `a, b or c`, with `conjunction` for "or". A long list is cut short.
pub fn list(words: impl IntoIterator<Item = impl AsRef<str>>, conjunction: &str) -> String {
    join(words.into_iter().map(|word| word.as_ref().into()).collect_vec(), conjunction)
}

fn join(mut words: Vec<String>, conjunction: &str) -> String {
    const MOST: usize = 8;
    if words.len() > MOST + 1 {
        let more = format!("{} more", words.len() - MOST);
        words.truncate(MOST);
        words.push(more);
    }
    match words.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        None => String::new(),
    }
}

/// `1 state`, `2 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `text`, cut to `width` characters with an ellipsis.
pub fn shorten(text: &str, width: usize) -> String {
    if text.chars().count() <= width {
        return text.into();
    }
    text.chars().take(width.saturating_sub(1)).chain(['…']).collect()
}

/// Breaks `text` at spaces into lines of at most `width` characters, indenting all but the first.
pub fn wrap(text: &str, width: usize, indent: usize) -> String {
    let (mut wrapped, mut column) = (String::new(), 0);
    for word in text.split(' ') {
        let word = shorten(word, width - indent);
        let length = word.chars().count();
        if column > 0 && column + 1 + length > width {
            wrapped += &format!("\n{:indent$}", "");
            column = indent;
        } else if column > 0 {
            wrapped.push(' ');
            column += 1;
        }
        wrapped += &word;
        column += length;
    }
    wrapped
}

/// The word of `known` that `name` is most likely a slip for, if any is close enough.
pub fn nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = lower_case(name);
    let mut nearest = None;
    let mut bound = name.len().min(name.len().div_ceil(3) + 1);
    for word in known {
        let distance = edit_distance(&name, &lower_case(word));
        if distance < bound {
            nearest = Some(word);
            bound = distance;
        }
    }
    nearest
}

/// As much of `word` as is worth comparing.
fn lower_case(word: &str) -> Vec<char> {
    word.chars().flat_map(char::to_lowercase).take(64).collect_vec()
}

/// The fewest insertions, deletions, replacements and swaps of neighbours between two words.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect_vec()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let swapped = i > 1 && j > 1 && (a[i - 1], a[i - 2]) == (b[j - 2], b[j - 1]);
            let swap = if swapped { rows[i - 2][j - 2] + 1 } else { replace };
            row.push(replace.min(swap).min(rows[i - 1][j] + 1).min(row[j - 1] + 1));
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// `text` with escapes for the characters that would steer a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    text.chars()
        .map(|it| if it.is_control() { it.escape_debug().to_string() } else { it.into() })
        .collect()
}

/// `text` with Latin letters for the Cyrillic and Greek ones that look the same.
pub fn latin(text: &str) -> String {
    const PAIRS: &str =
        "АAВBЕEКKМMНHОOРPСCТTХXУYЅSІIЈJаaеeоoрpсcхxуyѕsіiјjΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΥYΧXοo";
    let latin = |letter: char| match letter.is_ascii() {
        true => letter,
        false => PAIRS.chars().skip_while(|&it| it != letter).nth(1).unwrap_or(letter),
    };
    text.chars().map(latin).collect()
}
