//! What depends on line breaks: automatic semicolons (12.10 in the standard), the places that it
//! marks `[no LineTerminator here]`, and the comments that scripts have from HTML (B.1.1).

use crate::ast::SourceType;
use crate::grammar::{JavaScript as Js, Semicolons};
use lr_runtime::{Cursor, Scan, Scanner};

const LINE_TERMINATORS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

impl Scanner<Js> for Semicolons {
    const ASK_BEFORE: Option<&[u8]> = Some(b"}<-");

    #[inline]
    fn scan(&mut self, at: &Cursor<'_, Js>) -> Scan {
        let is_on_new_line = match at.skipped().as_bytes() {
            [] | [b' '] => false,
            [b'\n', ..] => true,
            _ => at.skipped().contains(LINE_TERMINATORS),
        };
        match at.rest().as_bytes() {
            [b'<', b'!', b'-', b'-', ..] if self.source_type == SourceType::Script => skip_line(at),
            [b'-', b'-', b'>', ..]
                if self.source_type == SourceType::Script
                    && (is_on_new_line || at.previous().is_none()) =>
            {
                skip_line(at)
            }
            _ if is_on_new_line => after_line_break(at),
            [] | [b'}', ..] => end_statement_if_stuck(at),
            _ => Scan::Pass,
        }
    }
}

fn skip_line(at: &Cursor<'_, Js>) -> Scan {
    Scan::Skip(at.rest().find(LINE_TERMINATORS).unwrap_or(at.rest().len()))
}

/// A semicolon is put before a token that the parser cannot take, if it can take the semicolon.
fn end_statement_if_stuck(at: &Cursor<'_, Js>) -> Scan {
    let goes_on = || at.peek().is_some_and(|next| at.can_shift(next.terminal()));
    if at.can_shift(Js::AUTOMATIC_SEMICOLON) && !goes_on() {
        Scan::Token(Js::AUTOMATIC_SEMICOLON, 0)
    } else {
        Scan::Pass
    }
}

fn after_line_break(at: &Cursor<'_, Js>) -> Scan {
    if !must_be_on_same_line(at) {
        end_statement_if_stuck(at)
    } else if at.can_shift(Js::AUTOMATIC_SEMICOLON) {
        Scan::Token(Js::AUTOMATIC_SEMICOLON, 0)
    } else {
        Scan::Fail(
            "a line break cannot come before this",
            at.peek().map_or(0, |it| it.text().len()),
        )
    }
}

/// Whether the next token would stand after `[no LineTerminator here]`.
fn must_be_on_same_line(at: &Cursor<'_, Js>) -> bool {
    let Some(next) = at.peek() else { return false };
    let starts_with = |characters: &[char]| next.text().starts_with(characters);
    match (at.previous(), next.terminal()) {
        (_, Js::ARROW) => true,
        // Only an operand can have a `.` after it, so the operator would be a postfix.
        (_, Js::INCREMENT | Js::DECREMENT) if at.can_shift(Js::DOT) => true,
        // Where one of these words is only a name, as in `a.return`, other tokens can follow it than
        // those that begin the keyword's operand.
        (Some(Js::RETURN | Js::THROW | Js::YIELD), next) => {
            at.can_shift(Js::NEW) && next != Js::IN && !starts_with(&[')', ']', '}', ',', ':', ';'])
        }
        (Some(Js::BREAK | Js::CONTINUE), _) => at.can_shift(Js::NAME) && !starts_with(&[';']),
        (Some(Js::ASYNC), next) if at.can_shift(Js::FUNCTION) => match at.can_shift(Js::DOT) {
            // It is an operand, unless a function or an arrow's parameter follows.
            true => !matches!(next, Js::IN | Js::INSTANCEOF) && is_word(at),
            // It names a property, unless a method's name follows.
            false => !starts_with(&['(', '}', ',', ':', ';', '=']),
        },
        _ => false,
    }
}

fn is_word(at: &Cursor<'_, Js>) -> bool {
    at.rest().starts_with(|it: char| it.is_alphabetic() || matches!(it, '$' | '_' | '\\'))
}
