//! Joins tokens that make one symbol: the head of a rule, a name of several words, a range. What
//! `grammar!` has no counterpart for is refused here, so that every such place is named.

use super::characters::{only, range};
use super::lexer::Placed;
use super::syntax::Token::{self, Class, Head, Mark, Name, Text};
use crate::message::Message;
use std::collections::BTreeSet;

/// The most brackets that may be open. Each can become a group and a repeat.
const MOST_NESTED: usize = 15;
/// The most words in a name.
const MOST_WORDS: usize = 12;

pub fn join(text: &str, tokens: Vec<Placed>, messages: &mut Vec<Message>) -> Vec<Placed> {
    let tokens = names(ranges(heads(text, tokens, messages)));
    check(text, &tokens, messages);
    let mut done: Vec<Placed> = Vec::new();
    for (at, (token, place)) in tokens.iter().enumerate() {
        let before = done.last().map(|it| &it.0);
        let after = tokens.get(at + 1).map(|it| &it.0);
        let token = match token {
            Mark('-') if is_at_least_once(before, after) => Mark('+'),
            // ISO lets a term be empty, as in `"x", ;`.
            Mark(',') if !ends_symbol(before) || !begins_symbol(after) => continue,
            other => other.clone(),
        };
        done.push((token, place.clone()));
    }
    done
}

fn begins_symbol(token: Option<&Token>) -> bool {
    token.is_some_and(|it| !matches!(it, Head(_) | Mark(';' | ',' | '|' | ')' | ']' | '}')))
}

fn ends_symbol(token: Option<&Token>) -> bool {
    token.is_some_and(|it| !matches!(it, Head(_) | Mark(';' | ',' | '|' | '(' | '[' | '{')))
}

/// Whether a `-` between these is ISO's "at least once", an exception of nothing: `{ digit }-`.
fn is_at_least_once(before: Option<&Token>, after: Option<&Token>) -> bool {
    before == Some(&Mark('}')) && !begins_symbol(after)
}

fn joined(words: &[Placed]) -> String {
    Vec::from_iter(
        words.iter().filter_map(|it| if let Name(word) = &it.0 { Some(&word[..]) } else { None }),
    )
    .join(" ")
}

fn heads(text: &str, tokens: Vec<Placed>, messages: &mut Vec<Message>) -> Vec<Placed> {
    let mut done: Vec<Placed> = Vec::new();
    for (token, place) in tokens {
        if token != Mark('=') {
            done.push((token, place));
            continue;
        }
        let Some((Name(_), last)) = done.last() else {
            messages.push(
                Message::error(place, "there is no name before this sign")
                    .help("quote it if it is a terminal"),
            );
            continue;
        };
        let begins = |&at: &usize| {
            at == 0
                || done[at - 1].0 == Mark(';')
                || text[done[at - 1].1.end..done[at].1.start].contains('\n')
        };
        let words =
            (0..done.len()).rev().take(MOST_WORDS).take_while(|&at| matches!(done[at].0, Name(_)));
        let first = words.into_iter().find(begins);
        if first.is_none() {
            messages.push(
                Message::warning(
                    last.start..place.end,
                    "a new rule begins here, in the middle of a line",
                )
                .help("quote the sign if it is a terminal"),
            );
        }
        let words = done.split_off(first.unwrap_or(done.len() - 1));
        done.push((Head(joined(&words)), words[0].1.start..place.end));
    }
    done
}

/// `"a" … "z"` and `"a" | … | "z"`.
fn ranges(tokens: Vec<Placed>) -> Vec<Placed> {
    let mut done: Vec<Placed> = Vec::new();
    for placed in tokens {
        done.push(placed);
        let (length, first, last) = match &done[..] {
            [.., (Text(first), _), (Mark('…'), _), (Text(last), _)] => (3, first, last),
            [
                ..,
                (Text(first), _),
                (Mark('|'), _),
                (Mark('…'), _),
                (Mark('|'), _),
                (Text(last), _),
            ] => (5, first, last),
            _ => continue,
        };
        if let Some((first, last)) =
            only(first).zip(only(last)).filter(|(first, last)| first < last)
        {
            let own = done.split_off(done.len() - length);
            done.push((Class(range(first, last)), own[0].1.start..own[length - 1].1.end));
        }
    }
    done
}

/// Words are one name if that has a rule. Where commas part symbols, so are words that have none.
fn names(tokens: Vec<Placed>) -> Vec<Placed> {
    let defined: BTreeSet<&String> = tokens
        .iter()
        .filter_map(|it| if let Head(name) = &it.0 { Some(name) } else { None })
        .collect();
    let has_commas = tokens.iter().any(|it| it.0 == Mark(','));
    let mut done = Vec::new();
    for mut run in tokens.chunk_by(|a, b| matches!((&a.0, &b.0), (Name(_), Name(_)))) {
        let is_one = has_commas && !run.chunks(1).any(|it| defined.contains(&joined(it)));
        while let [(first, place), ..] = run {
            let length = (2..=run.len().min(MOST_WORDS))
                .rfind(|&it| is_one || defined.contains(&joined(&run[..it])));
            done.push(match length {
                Some(length) => (Name(joined(&run[..length])), place.start..run[length - 1].1.end),
                None => (first.clone(), place.clone()),
            });
            run = &run[length.unwrap_or(1)..];
        }
    }
    done
}

fn check(text: &str, tokens: &[Placed], messages: &mut Vec<Message>) {
    let count = |wanted: &dyn Fn(&Placed) -> bool| tokens.iter().filter(|it| wanted(it)).count();
    let has_bars = count(&|it| &text[it.1.clone()] == "|") > 0;
    let has_terminators =
        2 * count(&|it| it.0 == Mark(';')) >= count(&|it| matches!(it.0, Head(_)));
    let mut depth = 0;
    for (at, (token, place)) in tokens.iter().enumerate() {
        let (before, after) = (tokens[..at].last(), tokens.get(at + 1).map(|it| &it.0));
        let (written, is_spaced) =
            (&text[place.clone()], before.is_some_and(|it| it.1.end < place.start));
        let follows_symbol = ends_symbol(before.map(|it| &it.0));
        let touches_next = tokens.get(at + 1).is_some_and(|it| it.1.start == place.end);
        let (error, warning) = (
            |text: &str| Message::error(place.clone(), text),
            |text: &str| Message::warning(place.clone(), text),
        );
        depth = match token {
            Mark('(' | '[' | '{') => depth + 1,
            Mark(')' | ']' | '}') => usize::saturating_sub(depth, 1),
            Head(_) => 0,
            _ => depth,
        };
        messages.push(match token {
            Mark('(' | '[' | '{') if depth == MOST_NESTED + 1 => {
                error(&format!("brackets may nest {MOST_NESTED} deep"))
            }
            Mark('-') if before.is_some_and(|it| it.0 == Mark('-')) => continue,
            Mark('-') if is_at_least_once(before.map(|it| &it.0), after) => continue,
            Mark('-') if !follows_symbol || !begins_symbol(after) || after == Some(token) => {
                error("an exception needs a symbol on each side of its `-`")
                    .help("quote the `-` if it is a terminal")
            }
            Mark(',') if !(has_terminators || follows_symbol && begins_symbol(after)) => {
                warning("this `,` is read as standing beside an empty term, as in ISO 14977")
                    .help("quote it if it is a terminal")
            }
            Mark('¿') => error("a special sequence has no counterpart in an LR grammar").help(
                "write a class such as `[a-z]`, or a name without a rule, which becomes a token",
            ),
            Mark('…') if matches!((before, after), (Some((Text(_), _)), Some(Text(_)))) => {
                error("a range goes from one character up to another")
            }
            Mark('…') if is_spaced && begins_symbol(after) => {
                warning(&format!("this `{written}` repeats what stands before it"))
                    .help("a range is written `\"a\" … \"z\"` or `[#x0-#xFF]`")
            }
            Token::Times(count) if *count == 1 || !has_terminators => {
                warning(&format!("`{written}` is read as exactly {count}, as in ISO 14977"))
                    .help("ABNF's `1*a` is `a+` or `a {a}`")
            }
            Mark('|')
                if written != "|"
                    && (has_bars
                        || !follows_symbol
                        || !begins_symbol(after)
                        || is_spaced && touches_next) =>
            {
                error(&format!("`{written}` means nothing in this style of EBNF"))
                    .help("quote it if it is a terminal")
            }
            Mark('|')
                if before.is_some_and(|it| {
                    matches!(it.0, Head(_)) && text[it.1.end..place.start].contains('\n')
                }) =>
            {
                warning("the rule has an empty alternative before this `|`")
                    .help("leave out the `|`, or write `ε` before it if you mean that")
            }
            Mark('*' | '+') if follows_symbol && is_spaced && begins_symbol(after) => {
                warning(&format!("this `{written}` repeats what stands before it"))
                    .help("quote it if it is a terminal")
            }
            Mark(';') if !has_terminators => {
                warning(&format!("this `{written}` is read as the end of the rule"))
                    .help("quote it if it is a terminal")
            }
            _ => continue,
        });
    }
}
