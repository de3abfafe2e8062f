//! The slips that may have been made in front of a parser, and the moves that undo them.

use super::context::Context;
use super::editable::Editable;
use super::layout::{ends_line, indentation_before};
use super::plan::{Edit, Planner};
use super::spelling::{Likeness, Literals};
use super::weights::{Cost, Weights};
use crate::generated::phrases::Class;
use crate::glr::readings::Reading;
use crate::grammar::traits::Grammar;
use crate::token::{Token, span_of};
use alloc::vec::Vec;
use lr_driver::TerminalId;

/// A misspelt token may have been cut into this many, as `=/=` is.
const MOST_PIECES: usize = 3;

/// A step of the search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Keep,
    Insert(TerminalId),
    Delete,
    /// Deletes text that is no token.
    Discard,
    /// Puts a whole token in place of one that breaks off.
    Finish(TerminalId),
    /// Puts the terminal that was `meant` in place of the next `tokens`.
    Respell {
        tokens: usize,
        meant: TerminalId,
    },
}

impl Move {
    #[inline]
    pub fn edits(self) -> impl DoubleEndedIterator<Item = Edit> {
        let (deletions, last) = match self {
            Self::Keep => (0, Edit::Keep),
            Self::Insert(terminal) => (0, Edit::Insert(terminal)),
            Self::Delete | Self::Discard => (0, Edit::Delete),
            Self::Finish(terminal) => (1, Edit::Insert(terminal)),
            Self::Respell { tokens, meant } => (tokens, Edit::Insert(meant)),
        };
        core::iter::repeat_n(Edit::Delete, deletions).chain([last])
    }
}

/// Whether `terminal` only ends or parts phrases. People leave out such marks more often than what
/// says something. A bracket that opens counts too, if it would stand `above_block`.
#[inline]
pub fn is_mark<G: Grammar>(terminal: TerminalId, above_block: bool) -> bool {
    match G::phrase_tables().class(terminal) {
        // A scanner's own separator is a line break, which people do not forget.
        Class::Separator => !G::HAS_SCANNER || !G::auxiliary_tables().literal(terminal).is_empty(),
        Class::Closer | Class::Connective => true,
        Class::Opener => above_block && !G::phrase_tables().is_word(terminal),
        _ => false,
    }
}

/// What it costs that `terminal`, which may be a mark, was left out after the `last` move.
#[inline]
pub fn omission<G: Grammar>(
    weights: &Weights,
    last: Move,
    terminal: TerminalId,
    is_mark: bool,
) -> Cost {
    let least = least_omission(weights, last, is_mark);
    match G::phrase_tables().class(terminal) {
        Class::Opener if is_mark => least.min(weights.unopened_block),
        _ => least,
    }
}

/// The least that an omitted mark, or another omitted token, costs after the `last` move.
#[inline]
pub fn least_omission(weights: &Weights, last: Move, is_mark: bool) -> Cost {
    let cost = if is_mark { weights.omitted_mark } else { weights.omitted };
    cost - if last == Move::Delete { weights.replaced } else { 0 }
}

/// The least that a mistyped token costs after the `last` move. An insertion and a deletion do the same
/// in either order, so none is looked for after an insertion.
#[inline]
pub fn least_mistyping(weights: &Weights, last: Move) -> Option<Cost> {
    match last {
        Move::Insert(_) => None,
        Move::Discard => Some(weights.broken_off),
        Move::Delete => Some(weights.further_extra),
        _ => Some(weights.misspelt),
    }
}

/// The moves that take the token after `reading` for mistyped, each with its cost. The `last` move has
/// led there.
pub fn mistypings<G: Grammar, S: Editable<G>>(
    planner: &mut Planner<'_, G, S>,
    literals: &Literals,
    reading: &Reading<S::State>,
    context: &Context,
    last: Move,
) -> Vec<(Move, Cost)> {
    let weights = &planner.model.weights;
    let last_end = planner.recogniser.source.last_end(&reading.state);
    let mut reading = reading.clone();
    let Some(first) = planner.drop_token(&mut reading) else { return Vec::new() };
    let mut span = span_of(first.lexed);
    let text = planner.text();
    let begins_line = text.is_some_and(|it| indentation_before(it, span.start).is_some());
    let ends_line = text.is_some_and(|it| ends_line(it, span.end));
    let is_doubled = |token| is_doubled::<G>(text, context.recent[0], last_end, token);
    let is_separator = |it: Token| G::phrase_tables().class(it.terminal) == Class::Separator;
    let name = first.lexed.ok().and_then(|it| G::auxiliary_tables().name_for(it.terminal));
    let has_pattern = |it: Token| G::auxiliary_tables().literal(it.terminal).is_empty();
    let mut found = alloc::vec![match first.lexed {
        Err(_) if last == Move::Discard => (Move::Discard, weights.broken_off),
        Err(_) => (Move::Discard, weights.obvious),
        // Between two separators inside a line, an element is missing.
        Ok(it) if is_doubled(it) && is_separator(it) && !ends_line => {
            (Move::Insert(context.goal.terminal), weights.obvious)
        }
        // A scanner's opener or closer without text is a line that is indented wrongly.
        Ok(it) if span.is_empty() && !is_separator(it) => (Move::Delete, weights.obvious),
        Ok(it) if is_doubled(it) => (Move::Delete, weights.doubled),
        Ok(_) if last == Move::Delete && !begins_line => (Move::Delete, weights.further_extra),
        Ok(it) if has_pattern(it) && begins_line && ends_line => (Move::Delete, weights.obvious),
        Ok(it) if has_pattern(it) || name.is_some() => (Move::Delete, weights.extra_word),
        Ok(_) => (Move::Delete, weights.extra_mark),
    }];
    found.extend(first.unfinished.map(|it| (Move::Finish(it), weights.broken_off)));
    found.extend(name.map(|meant| (Move::Respell { tokens: 1, meant }, weights.reserved)));

    for tokens in 1..=MOST_PIECES {
        let Some(text) = planner.text().filter(|_| !span.is_empty()) else { break };
        let typed = &text[span.range()];
        for (meant, likeness) in literals.meanings(typed) {
            // To drop one of several tokens is a deletion, and no respelling.
            let literal = G::auxiliary_tables().literal(meant);
            if tokens == 1 || !(typed.starts_with(literal) || typed.ends_with(literal)) {
                let cost = match likeness {
                    Likeness::Close => weights.misspelt,
                    Likeness::Foreign => weights.foreign,
                    Likeness::Faint => weights.confused,
                };
                found.push((Move::Respell { tokens, meant }, cost));
            }
        }
        // The next piece is a mark that touches a mark, or a word after a keyword, as in `else if`.
        let is_joined = match text[span.end..] {
            [b' ', next, ..] => name.is_some() && next.is_ascii_alphabetic(),
            [next, ..] => next.is_ascii_punctuation() && typed[0].is_ascii_punctuation(),
            [] => false,
        };
        let Some(next) = is_joined.then(|| planner.drop_token(&mut reading)).flatten() else {
            break;
        };
        span.end = span.end.max(span_of(next.lexed).end);
    }
    found
}

/// Whether `token` repeats the literal `previous`, which ends at `last_end`, or the last mark of that,
/// as in `===`.
pub fn is_doubled<G: Grammar>(
    text: Option<&[u8]>,
    previous: TerminalId,
    last_end: usize,
    token: Token,
) -> bool {
    let Some(text) = text else { return false };
    let literal = G::auxiliary_tables().literal(token.terminal);
    let repeats = match text.get(last_end..token.span.start) {
        Some(b"") => G::auxiliary_tables().literal(previous).ends_with(literal),
        Some(b" ") => previous == token.terminal,
        _ => false,
    };
    // Openers come in twos too often for that to be a sign.
    repeats && !literal.is_empty() && G::phrase_tables().class(token.terminal) != Class::Opener
}
