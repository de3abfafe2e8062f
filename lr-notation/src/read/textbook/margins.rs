//! Takes off what stands at the ends of lines and is no symbol: comments, numbers and terminators.
//!
//! Each of these could be a terminal, so it takes a clear sign, and leaves a note.

use super::syntax::{Alternative, Kind, Piece, Rule, extent};
use super::words::{glue, runs};
use crate::file::File;
use crate::message::Message;

/// Whether two or more spaces, or a tab, stand right before `piece`.
pub fn is_set_apart(text: &str, piece: &Piece<'_>) -> bool {
    let before = &text[..piece.place.start];
    let gap = &before[before.trim_end_matches(|it: char| it.is_whitespace() && it != '\n').len()..];
    gap.contains('\t') || gap.chars().count() > 1
}

/// The length of the `#` or `//` that `rest` begins with.
pub fn comment_mark(rest: &str) -> Option<usize> {
    ["#", "//"].into_iter().find(|it| rest.starts_with(it)).map(str::len)
}

/// Cuts a line at a `#` or `//` that is set apart, and says where that was.
pub fn cut_comment(text: &str, alternatives: &mut Vec<Alternative<'_>>) -> Option<usize> {
    // Where all symbols are set apart, the mark is one of them.
    let begins_comment = |pieces: &[Piece<'_>], at: usize| {
        let rest = &text[pieces[at].place.start..];
        comment_mark(rest).is_some_and(|length| {
            let words = rest[length..].lines().next().unwrap_or_default();
            let is_spread =
                || words.starts_with("  ") && runs(pieces).all(|run| is_set_apart(text, &run[0]));
            let has_words = !words.trim().is_empty() && !words.trim_start().starts_with('|');
            is_set_apart(text, &pieces[at]) && has_words && !is_spread()
        })
    };
    let (index, at) = alternatives.iter().enumerate().find_map(|(index, it)| {
        Some((index, (0..it.pieces.len()).find(|&at| begins_comment(&it.pieces, at))?))
    })?;
    alternatives.truncate(index + 1);
    Some(alternatives[index].pieces.split_off(at)[0].place.start)
}

/// A number at the end of an alternative.
struct Number {
    /// How many pieces come before it.
    kept: usize,
    /// `(2.1)` and `(3, 4)` have two.
    parts: Vec<u32>,
}

fn number(text: &str, pieces: &[Piece<'_>]) -> Option<Number> {
    let is_digits = |piece: &Piece<'_>| piece.text.bytes().all(|it| it.is_ascii_digit());
    let is_inner =
        |piece: &Piece<'_>| is_digits(piece) || [".", ",", "-", "–"].contains(&piece.text);
    let opener = match pieces.last()?.text {
        ")" => Some("("),
        "]" => Some("["),
        "}" => Some("{"),
        _ => None,
    };
    let kept = match opener {
        Some(opener) => pieces[..pieces.len() - 1]
            .iter()
            .rposition(|it| !is_inner(it))
            .filter(|&at| pieces[at].text == opener)?,
        None => pieces.len() - runs(pieces).last().filter(|run| run.iter().all(is_inner))?.len(),
    };
    let (before, own) = pieces.split_at(kept);
    let is_tight =
        opener.is_some() && own.get(1).is_some_and(|it| it.place.start == own[0].place.end);
    let stands_clear = match before.last() {
        Some(last) => {
            is_set_apart(text, &own[0]) || is_tight && last.place.end < own[0].place.start
        }
        None => is_tight && is_set_apart(text, &own[0]),
    };
    let parts: Vec<u32> = own.iter().filter_map(|it| it.text.parse().ok()).collect();
    (stands_clear && !parts.is_empty()).then_some(Number { kept, parts })
}

/// Drops the numbers of rules, if every line ends in one and they count up.
pub fn drop_numbers(
    file: &File,
    rules: &mut [Rule<'_>],
    messages: &mut Vec<Message>,
) -> Option<String> {
    let (mut found, mut is_on_every_line) = (Vec::new(), true);
    for rule in rules {
        let mut alternatives = rule.alternatives.iter_mut().peekable();
        while let Some(alternative) = alternatives.next() {
            let line = file.line(alternative.opener.start);
            let ends_line = alternatives.peek().is_none_or(|it| file.line(it.opener.start) != line);
            match number(&file.text, &alternative.pieces) {
                Some(number) => found.push((&mut alternative.pieces, number)),
                None => is_on_every_line &= !ends_line,
            }
        }
    }
    let counts_up = found.len() > 1 && found.windows(2).all(|it| it[0].1.parts < it[1].1.parts);
    let is_clear = |(pieces, number): &&(&mut Vec<Piece<'_>>, Number)| {
        pieces[number.kept].kind == Kind::Mark && is_set_apart(&file.text, &pieces[number.kept])
    };
    if !(counts_up && (is_on_every_line || found.iter().all(|it| is_clear(&it)))) {
        let own = found.iter().find(is_clear).map(|(pieces, number)| &pieces[number.kept..]);
        messages.extend(own.filter(|_| found.iter().any(|it| it.1.kept > 0)).map(|own| {
            Message::warning(
                extent(own),
                format!("`{}` is read as symbols, not as the number of a rule", glue(own)),
            )
            .help("put numbers at the start of their lines; quote the terminals if you mean them")
        }));
        return None;
    }
    let dropped: Vec<_> =
        found.into_iter().map(|(pieces, number)| pieces.split_off(number.kept)).collect();
    Some(format!(
        "`{}` and `{}` were read as the numbers of rules; quote them if they are terminals",
        glue(&dropped[0]),
        glue(&dropped[1])
    ))
}

/// Drops a `;` or `.` that ends each of two or more rules, and stands nowhere else.
pub fn drop_terminators(rules: &mut [Rule<'_>], messages: &mut Vec<Message>) -> Option<String> {
    fn last<'a, 'b>(rule: &'a Rule<'b>) -> Option<&'a Piece<'b>> {
        rule.alternatives.last()?.pieces.last()
    }
    for mark in [";", ".", ","] {
        let ended: Vec<&Rule<'_>> =
            rules.iter().filter(|it| last(it).is_some_and(|it| it.text == mark)).collect();
        let pieces = rules.iter().flat_map(|it| &it.alternatives).flat_map(|it| &it.pieces);
        let is_only_there = pieces.filter(|it| it.text == mark).count() == ended.len();
        let ends_all = ended.len() > 1 && ended.len() == rules.len();
        if ends_all && is_only_there && mark != "," {
            rules
                .iter_mut()
                .filter_map(|it| it.alternatives.last_mut())
                .for_each(|it| _ = it.pieces.pop());
            return Some(format!(
                "the `{mark}` after each rule was read as its end; write `\"{mark}\"` if it is a terminal"
            ));
        }
        let is_lopsided = |rule: &&&Rule<'_>| match &rule.alternatives[..] {
            [.., other, own] => {
                own.pieces.len() > 1 && other.pieces.last().is_none_or(|it| it.text != mark)
            }
            _ => false,
        };
        // One that also ends an earlier alternative is a terminal there, and so is no sign.
        let mut earlier = rules.iter().flat_map(|it| it.alternatives.iter().rev().skip(1));
        let ends_most = 3 * ended.len() >= 2 * rules.len()
            && !earlier.any(|it| it.pieces.last().is_some_and(|it| it.text == mark));
        let is_doubled = |rule: &&&Rule<'_>| {
            rule.alternatives.last().is_some_and(|it| matches!(&it.pieces[..], [.., before, _] if before.text == mark && mark == ";"))
        };
        let suspect =
            ended.iter().find(is_lopsided).filter(|_| ends_most).or(ended.iter().find(is_doubled));
        let suspect = suspect.or(ended.first().filter(|_| ends_all && is_only_there));
        messages.extend(suspect.and_then(|it| last(it)).map(|piece| {
            Message::warning(
                piece.place.clone(),
                format!("this `{mark}` is read as a terminal, not as the end of the rule"),
            )
            .help("a rule ends with its line; quote the terminal if you mean it")
        }));
    }
    None
}
