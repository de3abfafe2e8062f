//! Says where before an error a repair may begin, and with which edits.
//!
//! Far before the error, only what looks wrong is tried: a closer at a misplaced line, a keyword
//! for a word like it, an opener above a stray closer, and the deletion of a doubled closer.

use super::costs;
use super::layout::{MISPLACED, indentation_at, indentation_before};
use super::plan::Configuration;
use super::spelling;
use crate::generated::grammar::terminals_of;
use crate::generated::phrases::Class;
use crate::grammar::traits::Grammar;
use crate::token::{Lexed, Token, span_of};
use alloc::vec::Vec;

/// The tokens before an error at which any edit is tried.
const BESIDE: usize = 4;
/// Those at which marks are inserted and deleted.
pub const NEAR: usize = 24;

/// The edits that are to be tried after an attempt.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    /// No further edit: the last one cost more than it seemed to, and has waited its turn.
    Nothing,
    /// Replace the next tokens by a terminal that is spelled like them.
    Respell,
    /// Insert the next terminal of a short way to acceptance.
    Continue,
    /// Insert any terminal of this cost.
    Insert(usize),
    /// Insert any opener at the end of a heading.
    Open,
    /// Delete the next token, at this cost.
    Delete(usize),
    /// Replace the next token by any terminal.
    Replace,
}

/// A configuration of the history, and what is worth trying there.
pub struct Suspect {
    pub from: usize,
    pub families: [Option<Family>; 10],
}

/// The suspects for an error at `lexed`, which comes after `history`, nearest first.
pub fn suspects<G: Grammar, T>(
    history: &[Configuration<T>],
    lexed: Lexed,
    text: Option<&[u8]>,
) -> Vec<Suspect> {
    Evidence { history, text, found: lexed.ok(), error: span_of(lexed).start }.all::<G>(lexed)
}

struct Evidence<'a, T> {
    history: &'a [Configuration<T>],
    text: Option<&'a [u8]>,
    /// The token of the error, unless that is invalid.
    found: Option<Token>,
    /// Where it starts.
    error: usize,
}

impl<T> Evidence<'_, T> {
    fn all<G: Grammar>(&self, lexed: Lexed) -> Vec<Suspect> {
        let words = terminals_of::<G>().filter(|&it| G::phrase_tables().is_word(it));
        let (keywords, mut suspects) =
            (Vec::from_iter(words.map(|it| G::auxiliary_tables().literal(it))), Vec::new());
        let (headings, found) =
            (self.headings::<G>(), self.found.map(|it| G::phrase_tables().class(it.terminal)));
        let is_stray = matches!(found, Some(Class::Closer | Class::Connective | Class::Separator));
        for (distance, (from, configuration)) in self.history.iter().enumerate().rev().enumerate() {
            let next = self.history.get(from + 1);
            let is_misplaced =
                next.is_some_and(|it| it.penalty >= configuration.penalty + MISPLACED);
            let class = configuration.token.map(|it| G::phrase_tables().class(it.terminal));
            let is_doubled =
                (distance < NEAR || class == Some(Class::Closer)) && self.is_doubled::<G>(from);
            let is_gap = class.or(found) == Some(Class::Separator)
                && (is_doubled || self.is_doubled::<G>(from + 1))
                && !self.repeats_to_line_end(configuration);
            let is_misspelt =
                class == Some(Class::Operand) && self.is_like_any(&keywords, configuration.token);
            // The further from the error, the more an edit needs something to speak for it.
            let (is_beside, is_near) = (distance < BESIDE, distance < NEAR);
            let starts_line = is_near && self.starts_line(configuration);
            let is_mark = matches!(class, Some(Class::Closer | Class::Opener | Class::Separator));
            let may_open = is_near && is_stray || headings.contains(&from);
            let [closer, operand, other, opener] = costs::INSERTIONS.map(Family::Insert);
            let families = [
                (
                    is_beside
                        || is_misspelt
                        || is_near && !is_mark && class != Some(Class::Operand),
                    Family::Respell,
                ),
                (
                    !is_gap && (is_beside || is_mark && (is_near || is_misplaced)),
                    Family::Delete(costs::deletion::<G>(configuration.token.map_or(lexed, Ok))),
                ),
                (is_doubled, Family::Delete(if is_gap { costs::GAP } else { costs::DOUBLED })),
                (distance < 2 || is_near && class == Some(Class::Other), Family::Replace),
                (is_misplaced && !is_near, Family::Continue),
                (is_near, closer),
                (is_beside || starts_line, operand),
                (is_beside, other),
                (is_beside || may_open, opener),
                ((is_beside || may_open) && self.follows_heading(from), Family::Open),
            ];
            if families.iter().any(|it| it.0) {
                let families = families.map(|(is_likely, family)| is_likely.then_some(family));
                suspects.push(Suspect { from, families });
            }
        }
        suspects
    }

    /// Whether the token after `configuration` is one character, and its line has only more of that.
    fn repeats_to_line_end(&self, configuration: &Configuration<T>) -> bool {
        let rest =
            self.text.map(|it| &it[configuration.token.map_or(self.error, |it| it.span.start)..]);
        let next = rest.and_then(|rest| rest.iter().take(3).find(|&it| *it != rest[0]));
        matches!(next, Some(b'\n' | b'\r'))
    }

    fn starts_line(&self, configuration: &Configuration<T>) -> bool {
        let token = configuration.token.zip(self.text);
        token.is_some_and(|(it, text)| indentation_before(text, it.span.start).is_some())
    }

    /// Whether the token after the configuration `index` begins a line that is indented under the last.
    fn follows_heading(&self, index: usize) -> bool {
        let indents = || {
            let (text, last) = (self.text?, self.history[index.checked_sub(1)?].token?);
            let start = self.history[index].token.map_or(self.error, |it| it.span.start);
            Some(indentation_before(text, start)? > indentation_at(text, last.span.start)?)
        };
        indents() == Some(true)
    }

    /// The configurations at which an opener may be missing: the first line ends after the line under
    /// which a closer stands that closes something else.
    fn headings<G: Grammar>(&self) -> Vec<usize> {
        let Some(text) = self.text else { return Vec::new() };
        let start = |it: &Configuration<T>| it.token.map_or(self.error, |it| it.span.start);
        let indentation = |index: usize| indentation_before(text, start(&self.history[index]));
        let is_astray = |&index: &usize| match &self.history[index..] {
            [own, next, ..] => {
                next.penalty > own.penalty
                    && own
                        .token
                        .is_some_and(|it| G::phrase_tables().class(it.terminal) == Class::Closer)
            }
            _ => true,
        };
        let lines = |range: core::ops::Range<usize>| {
            range.filter_map(move |it| Some((it, indentation(it)?)))
        };
        let closers = lines(0..self.history.len()).rev().filter(|it| is_astray(&it.0)).take(8);
        let ends = closers.filter_map(|(closer, own)| {
            let (heading, _) = lines(0..closer).rev().find(|it| it.1 <= own)?;
            Some(lines(heading + 1..closer + 1).take(3).map(|it| it.0))
        });
        ends.flatten().collect()
    }

    /// Whether the token after the configuration `index` stands right after another of its kind, or after a
    /// mark that ends with it, as in `===`.
    fn is_doubled<G: Grammar>(&self, index: usize) -> bool {
        let token = |index: usize| self.history.get(index).and_then(|it| it.token.or(self.found));
        let pair = token(index.wrapping_sub(1)).zip(token(index));
        pair.zip(self.text).is_some_and(|((a, b), text)| {
            let gap = text.get(a.span.end..b.span.start);
            let is_word = G::phrase_tables().is_word(a.terminal);
            let repeats = !is_word
                && b.span.end == b.span.start + 1
                && text[a.span.range()].ends_with(&text[b.span.range()])
                && !G::auxiliary_tables().literal(a.terminal).is_empty();
            (a.terminal == b.terminal || repeats)
                && (gap == Some(b"") || gap == Some(b" ") && is_word)
        })
    }

    fn is_like_any(&self, keywords: &[&[u8]], token: Option<Token>) -> bool {
        let typed = token.zip(self.text).map_or(&[][..], |(it, text)| &text[it.span.range()]);
        let mut keywords = keywords.iter();
        (3..=spelling::LONGEST).contains(&typed.len())
            && keywords.any(|it| {
                it.len().abs_diff(typed.len()) <= 1
                    && it.iter().take(2).any(|it| typed[..2].contains(it))
                    && spelling::is_within(typed, it, 1)
            })
    }
}
