//! Asks the user's scanner, which has the last word on each token, and checks its answer.

use super::state::{EmptyAnswer, TextState};
use crate::generated::grammar::Generated;
use crate::generated::scan::{CanShift, Question, Scan};
use crate::generated::terminal::Terminal;
use crate::input::Sealed;
use crate::lexer::modes::Modes;
use crate::token::{Cause, Lexed, LexicalError, Span, Token};
use lr_driver::{TerminalId, item};

/// A scanner that gives more tokens without text in a row is taken never to stop.
const MOST_EMPTY_TOKENS: u32 = 65_536;

/// By byte: whether it is one of the `bytes`.
const fn byte_set(bytes: Option<&[u8]>) -> [bool; 256] {
    let mut set = [false; 256];
    let Some(mut bytes) = bytes else { return set };
    while let [first, rest @ ..] = bytes {
        set[*first as usize] = true;
        bytes = rest;
    }
    set
}

impl<G: Generated> TextState<G> {
    /// Whether the scanner has promised to pass in front of `token`. No skipped text is looked into
    /// for a line break, so this says no unless there is at most one space.
    #[inline(always)]
    pub(super) fn scanner_would_pass(&self, input: &[u8], token: Token) -> bool {
        if G::ASK_BEFORE.is_none() {
            return false;
        }
        let after_space = self.last_end + usize::from(*item(input, self.last_end) == b' ');
        let is_asked =
            const { &byte_set(G::ASK_BEFORE) }[usize::from(*item(input, token.span.start))];
        (token.span.start == after_space) & !is_asked & (self.previous != TerminalId::END)
    }

    /// The next token, where the patterns have `matched` this. There is none if the scanner has
    /// skipped text instead, which the state has then moved over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn ask_scanner(
        &mut self,
        input: &G::Text,
        matched: Lexed,
        can_shift: CanShift<'_>,
    ) -> Option<Lexed> {
        let is_in_comment = matches!(matched, Err(LexicalError { cause: Cause::OpenMode(_), .. }));
        // The promise counts here too, so that all ways of parsing agree even if it is broken.
        let would_pass =
            matched.is_ok_and(|it| !it.is_end() && self.scanner_would_pass(input.as_ref(), it));
        if self.empty_tokens > MOST_EMPTY_TOKENS || is_in_comment || would_pass {
            return Some(matched);
        }
        let offset = self.position.offset;
        let question = Question {
            input,
            last_end: self.last_end,
            offset,
            previous: self.previous,
            matched: matched.map_or(TerminalId::END, |it| it.terminal),
            matched_end: matched.map_or(offset, |it| it.span.end),
            can_shift,
        };
        let answer = match G::scan(&mut self.scanner, &question) {
            Scan::Pass => return Some(matched),
            Scan::Skip(0) => Err(self.error("the scanner skipped no text", offset)),
            Scan::Skip(length) => match self.end_after(input, length) {
                Ok(end) => {
                    self.position.offset = end;
                    self.deleted = None;
                    return None;
                }
                Err(error) => Err(error),
            },
            Scan::Token(terminal, length) => self.check_token(input, terminal, length),
            Scan::Fail(message, length) => {
                self.end_after(input, length).and_then(|end| Err(self.error(message, end)))
            }
        };
        let is_deleted = self.deleted.is_some() && self.deleted == EmptyAnswer::of(answer);
        Some(if is_deleted { matched } else { answer })
    }

    /// The token that the scanner has given, if it is one that the parser can use.
    #[inline]
    fn check_token(&self, input: &G::Text, terminal: Terminal, length: usize) -> Lexed {
        let end = self.end_after(input, length)?;
        let Some(terminal) = G::id_of(terminal) else {
            return Err(
                self.error("the scanner gave a terminal that is not a token of this grammar", end)
            );
        };
        if length == 0 && self.empty_tokens >= MOST_EMPTY_TOKENS {
            return Err(
                self.error("the scanner gives empty tokens without end", input.as_ref().len())
            );
        }
        let start = self.position.offset;
        let span = if length == 0 { Span::empty(self.last_end) } else { Span { start, end } };
        let switch = G::auxiliary_tables().switch(terminal);
        if switch.nests() && self.position.modes.depth() >= self.lexer.limit {
            return Err(LexicalError { cause: Cause::TooDeep, span });
        }
        Ok(Token { effect: switch, ..Token::new(terminal, span) })
    }

    /// The end of the next `length` bytes, if a token can end there.
    #[inline]
    fn end_after(&self, input: &G::Text, length: usize) -> Result<usize, LexicalError> {
        let is_boundary = |&offset: &usize| input.part(offset..offset).is_some();
        let end = self.position.offset.saturating_add(length);
        if is_boundary(&end) {
            return Ok(end);
        }
        let input_end = input.as_ref().len();
        let message = match end > input_end {
            true => "the scanner gave a length past the end of the input",
            false => "the scanner gave a length that splits a character",
        };
        let next = (self.position.offset + 1..input_end).find(is_boundary);
        Err(self.error(message, next.unwrap_or(input_end)))
    }

    fn error(&self, message: &'static str, end: usize) -> LexicalError {
        LexicalError {
            cause: Cause::Message(message),
            span: Span { start: self.position.offset, end },
        }
    }
}
