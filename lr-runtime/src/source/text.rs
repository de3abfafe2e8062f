//! Text as a source of tokens.
//!
//! Each token comes from [`Text::next_token`], in up to three stages:
//!
//! 1. The lexer's fast path tries. The parser has run it already, by `prefetch`.
//! 2. The general lexer chooses among the candidates of an undecided match, or else scans from the
//!    start. It may ask the parser about a contextual token, and run a scan hook.
//! 3. If the grammar has a scanner, that sees what the patterns have matched, and may overrule them.

use super::interface::{Progress, Source};
#[cfg(feature = "alloc")]
use super::skips::ScannerSkips;
use super::state::{EmptyAnswer, TextState};
use crate::generated::grammar::Generated;
#[cfg(feature = "alloc")]
use crate::generated::phrases::Class;
use crate::generated::scan::CanShift;
use crate::input::{Sealed, text_of};
use crate::lexer::fast_path::FirstByte;
use crate::lexer::general::choose_token;
use crate::lexer::host::Host;
use crate::lexer::ids::DfaState;
use crate::lexer::modes::Modes;
use crate::token::{Cause, Lexed, LexicalError, Span, Token, span_of};
use lr_driver::{ProductionId, TerminalId};

/// How much of an invalid token is looked at to tell what it would have been.
const UNFINISHED_BYTES: usize = 256;

/// The input of `G`.
///
/// A text `RESUMES` if it may be read on after an error, or again after an edit. One that does not
/// needs no record of what it has read, and so less code.
pub struct Text<'input, G: Generated, const RESUMES: bool = true> {
    pub input: &'input G::Text,
    /// The end of all that `next_token` has read, but for a short overrun.
    reach: usize,
    has_run_hook: bool,
    /// The scan hook that last failed, and what its pattern matched. Recovery comes there many
    /// times, and a hook may read far.
    failed_hook: Option<(usize, Span)>,
    #[cfg(feature = "alloc")]
    pub skips: ScannerSkips<G>,
}

/// How far a text has been read.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
pub struct Reach {
    pub offset: usize,
    /// Whether a scanner or a scan hook ran, which may have read on to the end of that line.
    pub to_line_end: bool,
}

impl<'input, G: Generated, const RESUMES: bool> Source for Text<'input, G, RESUMES> {
    type State = TextState<G>;
    type Bytes = &'input [u8];

    const PREFETCH_IS_FINAL: bool = !G::ASKS;
    const OBSERVES_RULES: bool = G::OBSERVES_RULES;

    #[inline]
    fn bytes(&self) -> &'input [u8] {
        self.input.as_ref()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn prefetch(
        input: &'input [u8],
        state: &mut TextState<G>,
        first: Option<FirstByte>,
    ) -> Option<Token> {
        let fast_path = G::fast_path_tables();
        if !state.position.is_ordinary(G::lexer_tables(), input)
            || (Self::may_rescan() && state.lexer.has_failed_scans())
        {
            return None;
        }
        let first = first.filter(|_| Self::looks_up_early());
        let first = first.unwrap_or_else(|| fast_path.first(input, state.position.offset));
        let plain = fast_path.token_from(G::lexer_tables(), input, first);
        state.position.offset = plain.span.start;
        plain.token()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_final(input: &'input [u8], state: &TextState<G>, token: Token) -> bool {
        let is_decided = !G::ASKS || G::fast_path_tables().undecided(token).is_none();
        is_decided & (!G::HAS_SCANNER || state.scanner_would_pass(input, token))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn byte_after(input: &'input [u8], token: Token) -> FirstByte {
        match Self::looks_up_early() {
            true => G::fast_path_tables().first(input, token.span.end),
            false => FirstByte::none(0),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_token(
        &mut self,
        state: &mut TextState<G>,
        prefetched: Option<Token>,
        can_shift: CanShift<'_>,
    ) -> Lexed {
        if let Some(token) = prefetched.and_then(|it| self.decide(it, can_shift))
            && let Some(lexed) = self.confirm(state, Ok(token), can_shift)
        {
            return lexed;
        }
        self.next_by_general_lexer(state, can_shift)
    }

    #[cfg(feature = "alloc")]
    fn other_candidate(&mut self, state: &TextState<G>, can_shift: CanShift<'_>) -> Option<Token> {
        let mut lexer = state.lexer.clone();
        let input = self.input.as_ref();
        let found =
            lexer.one_match(G::lexer_tables(), input, &state.position, &mut self.host(can_shift));
        self.reach = self.reach.max(span_of(found).end).max(lexer.reach);
        found.ok().filter(|&it| !crate::lexer::general::is_skip(it))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&self, state: &mut TextState<G>, token: Token) {
        state.position.modes.switch(token.effect);
        if RESUMES || G::HAS_SCANNER {
            state.consume(token.span);
        } else {
            state.position.offset = token.span.end;
        }
        if G::HAS_SCANNER {
            state.previous = token.terminal;
            state.deleted = None;
            G::observe_token(&mut state.scanner, token.terminal, || {
                text_of(self.input, token.span)
            });
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn observes(&self, production: ProductionId) -> bool {
        G::rule_observer(production).is_some()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&self, state: &mut TextState<G>, production: ProductionId, start: usize) {
        if let Some(observer) = G::rule_observer(production) {
            let span = Span { start: start.min(state.last_end), end: state.last_end };
            observer(&mut state.scanner, text_of(self.input, span));
        }
    }

    #[inline]
    fn progress(&self, state: &TextState<G>) -> Progress {
        Progress { offset: state.position.offset, empty_tokens: state.empty_tokens }
    }

    #[inline]
    fn last_end(&self, state: &TextState<G>) -> usize {
        state.last_end
    }

    #[inline(always)]
    fn token_at(&self, terminal: TerminalId, start: usize) -> Option<Span> {
        let end = start + G::phrase_tables().length(terminal, self.input.as_ref().get(start..)?);
        Some(Span { start, end: self.input.part(start..end).map_or(start, |_| end) })
    }
}

impl<'input, G: Generated, const RESUMES: bool> Text<'input, G, RESUMES> {
    #[inline]
    pub fn new(input: &'input G::Text) -> Self {
        Self {
            input,
            reach: 0,
            has_run_hook: false,
            failed_hook: None,
            #[cfg(feature = "alloc")]
            skips: ScannerSkips::default(),
        }
    }

    /// The token that a `prefetched` match is, unless all its candidates yield.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decide(&mut self, prefetched: Token, can_shift: CanShift<'_>) -> Option<Token> {
        let undecided = G::fast_path_tables().undecided(prefetched).filter(|_| G::ASKS);
        let Some(first) = undecided else { return Some(prefetched) };
        let input = self.input.as_ref();
        choose_token(G::lexer_tables(), input, first, prefetched.span, &mut self.host(can_shift))
    }

    /// The next token, where the patterns have `matched` this. A scanner has the last word, and there
    /// is no token yet if it skips text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn confirm(
        &mut self,
        state: &mut TextState<G>,
        matched: Lexed,
        can_shift: CanShift<'_>,
    ) -> Option<Lexed> {
        #[cfg(feature = "alloc")]
        let start = state.position.offset;
        let answer = match G::HAS_SCANNER {
            true => state.ask_scanner(self.input, matched, can_shift),
            false => Some(matched),
        };
        #[cfg(feature = "alloc")]
        if answer.is_none() {
            self.skips.add(Span { start, end: state.position.offset });
        }
        if RESUMES {
            // Whatever failed may have read anything.
            let end = answer.map_or(0, |lexed| lexed.map_or(usize::MAX, |it| it.span.end));
            self.reach = self.reach.max(end).max(span_of(matched).end);
        }
        answer
    }

    /// The next token, where the fast path has found none.
    #[inline(never)]
    fn next_by_general_lexer(
        &mut self,
        state: &mut TextState<G>,
        can_shift: CanShift<'_>,
    ) -> Lexed {
        let tables = G::lexer_tables();
        let input = self.input.as_ref();
        // Only some grammars bring skipped text here often enough to pay for a second copy of the
        // fast path. It is not tried on text that has been scanned in vain, where it is likely to fail.
        let tries_fast_path = G::ASKS || tables.has_hooks() || !G::mode_names().is_empty();
        loop {
            let found = state.lexer.token_or_skip(
                tables,
                input,
                &mut state.position,
                &mut self.host(can_shift),
            );
            let matched = match found {
                Ok(Some(token)) => Ok(token),
                Ok(None)
                    if tries_fast_path
                        && state.position.offset >= state.lexer.reach
                        && let Some(prefetched) = Self::prefetch(input, state, None)
                        && let Some(token) = self.decide(prefetched, can_shift) =>
                {
                    Ok(token)
                }
                Ok(None) => continue,
                Err(error) => Err(self.with_cause(state, error)),
            };
            self.reach = self.reach.max(state.lexer.reach);
            if let Some(lexed) = self.confirm(state, matched, can_shift) {
                return lexed;
            }
        }
    }

    /// `error`, which says what the token would have been if it only breaks off.
    #[inline(always)]
    fn with_cause(&self, state: &TextState<G>, error: LexicalError) -> LexicalError {
        let input = self.input.as_ref();
        let start = state.position.offset;
        let near = &input[..input.len().min(start + UNFINISHED_BYTES)];
        let mode = state.position.modes.top().number();
        match G::phrase_tables().unfinished(G::lexer_tables(), near, mode, start) {
            Some(it) if error.cause == Cause::NoMatch => {
                LexicalError { cause: Cause::Unfinished(it.terminal), ..error }
            }
            _ => error,
        }
    }

    /// What answers the general lexer's questions.
    #[inline(always)]
    pub fn host<'a>(
        &'a mut self,
        can_shift: CanShift<'a>,
    ) -> impl Host + use<'a, 'input, G, RESUMES> {
        TextHost { text: self, can_shift }
    }

    /// Whether a token's first byte is looked up a token early, so that the processor learns sooner of
    /// a wrong guess at it. That pays where tokens are hard to foresee: 10% of the time on arithmetic.
    /// A scanner may move the place, which rules it out.
    #[inline]
    fn looks_up_early() -> bool {
        G::fast_path_tables().has_names && !G::HAS_SCANNER
    }

    /// Whether a scan may come through the text of one that has failed.
    #[inline]
    fn may_rescan() -> bool {
        RESUMES || G::ASKS || G::HAS_FORKS || G::lexer_tables().backtracks
    }
}

impl<G: Generated> Text<'_, G> {
    /// Moves `state` over what `next_token` gave, without the parser having taken it.
    pub fn delete(&self, state: &mut TextState<G>, lexed: Lexed) {
        if let Err(error) = lexed {
            state.position.pass(error);
        }
        state.consume(span_of(lexed));
        state.deleted = EmptyAnswer::of(lexed);
    }

    /// Tells `state` of a token that is not in the input.
    ///
    /// Where a scanner has just made tokens of the skipped text, as of a line break, an inserted word
    /// stands after that text. Otherwise the scanner would see the line break a second time.
    #[cfg(feature = "alloc")]
    pub fn insert(&self, state: &mut TextState<G>, terminal: TerminalId) {
        state.position.modes.switch(G::auxiliary_tables().switch(terminal));
        if G::HAS_SCANNER {
            let literal = G::auxiliary_tables().literal(terminal);
            G::observe_token(&mut state.scanner, terminal, || G::Text::of_literal(literal));
            state.previous = terminal;
            let has_text =
                !literal.is_empty() || G::phrase_tables().class(terminal) == Class::Operand;
            if has_text && state.empty_tokens > 0 {
                state.last_end = state.position.offset;
            }
        }
    }

    /// How far the text has been read since the last call, on the way to `state` or on any other.
    #[cfg(feature = "alloc")]
    pub fn take_reach(&mut self, state: &TextState<G>) -> Reach {
        // Beyond a short overrun, `#[not_before]` looks at one character.
        const MARGIN: usize = crate::lexer::SHORT_OVERRUN + 5;
        let read = core::mem::replace(self, Self::new(self.input));
        self.skips = read.skips;
        let end = read.reach.max(state.lexer.reach).max(state.position.offset);
        Reach {
            offset: if read.failed_hook.is_some() {
                usize::MAX
            } else {
                end.saturating_add(MARGIN)
            },
            to_line_end: G::HAS_SCANNER || read.has_run_hook,
        }
    }
}

impl<G: Generated> Clone for Text<'_, G> {
    fn clone(&self) -> Self {
        Self {
            #[cfg(feature = "alloc")]
            skips: ScannerSkips::default(),
            ..*self
        }
    }
}

struct TextHost<'a, 'input, G: Generated, const RESUMES: bool> {
    text: &'a mut Text<'input, G, RESUMES>,
    can_shift: CanShift<'a>,
}

impl<G: Generated, const RESUMES: bool> Host for TextHost<'_, '_, G, RESUMES> {
    #[inline]
    fn is_text(&self) -> bool {
        G::Text::IS_TEXT
    }

    #[inline(always)]
    fn can_shift(&mut self, terminal: TerminalId) -> bool {
        (self.can_shift)(terminal)
    }

    #[inline]
    fn hook(&mut self, hook: usize, matched: Span) -> Option<usize> {
        let input = self.text.input;
        let rest = input.part(matched.end..input.as_ref().len())?;
        self.text.has_run_hook = true;
        if self.text.failed_hook == Some((hook, matched)) {
            return None;
        }
        let Some(length) = G::hook(hook, input.part(matched.range())?, rest) else {
            self.text.failed_hook = Some((hook, matched));
            return None;
        };
        rest.part(0..length).map(|_| matched.end + length)
    }

    #[inline(always)]
    fn run_end(&self, state: DfaState, position: usize) -> usize {
        // In any other grammar, the general lexer sees too few tokens to pay for this code.
        match G::ASKS {
            true => G::fast_path_tables().run_end(self.text.input.as_ref(), state, position),
            false => position,
        }
    }

    #[inline]
    fn may_rescan(&self) -> bool {
        Text::<G, RESUMES>::may_rescan()
    }
}
