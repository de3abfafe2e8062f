//! Text as a source of tokens: a grammar's patterns, with its scanner over them.

use super::generated::Generated;
use super::input::{Sealed, text_of};
use super::scan::{Question, Scan};
use crate::engine::lexer::{Context, Lexer, Position};
use crate::engine::modes::Modes;
use crate::engine::source::{CanShift, Progress, Source};
use crate::engine::token::{Cause, END, Fault, Lexed, Span, Token, span_of};

/// A scanner that gives more tokens without text in a row is taken never to stop.
const MOST_EMPTY_TOKENS: u32 = 65_536;

/// How much of an invalid token is looked at to tell what it would have been.
const UNFINISHED_BYTES: usize = 256;

/// The input of `G`.
pub struct Text<'input, G: Generated> {
    pub input: &'input G::Text,
    pub hooks: HookCalls,
    /// The end of all that `scan` has read, but for a short overrun.
    reach: usize,
}

/// What is remembered of the calls of scan hooks.
#[derive(Clone, Copy, Default)]
pub struct HookCalls {
    /// Whether there was any.
    any: bool,
    /// The hook that last failed, and what its pattern matched. Recovery comes there many times,
    /// and a hook may read far.
    failed: Option<(usize, Span)>,
}

/// How far a text has been read.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
pub struct Reach {
    pub offset: usize,
    /// Whether a scanner or a scan hook ran, which may have read on to the end of that line.
    pub to_line_end: bool,
}

/// A place in a [`Text`].
pub struct TextState<G: Generated> {
    pub at: Position<G::Modes>,
    /// It saves time and decides nothing.
    pub lexer: Lexer<G::Storage>,
    pub scanner: G::ScannerState,
    /// The end of the last token that had text.
    pub last_end: usize,
    /// The last terminal, or [`END`] at the start. Only a scanner needs it.
    previous: usize,
    empty_tokens: u32,
    /// An answer without text that was just passed over, and so does not count if it comes again.
    pub passed: Option<Passed>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Passed {
    Token(u32),
    Fault,
}

impl Passed {
    fn of(lexed: Lexed) -> Option<Self> {
        let passed = lexed.map_or(Self::Fault, |token| Self::Token(token.terminal as u32));
        span_of(lexed).is_empty().then_some(passed)
    }
}

/// Answers a lexer's questions about `input`.
pub struct Surroundings<'a, G: Generated> {
    pub input: &'a G::Text,
    pub can_shift: CanShift<'a>,
    pub hooks: &'a mut HookCalls,
    /// Whether lexing goes on after a fault.
    pub goes_on: bool,
}

impl<G: Generated> Context for Surroundings<'_, G> {
    #[inline(always)]
    fn may_rescan(&self) -> bool {
        self.goes_on || G::ASKS || G::HAS_FORKS || G::lexer_tables().backtracks
    }

    #[inline(always)]
    fn is_text(&self) -> bool {
        G::Text::IS_TEXT
    }

    #[inline(always)]
    fn can_shift(&mut self, terminal: usize) -> bool {
        (self.can_shift)(terminal)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hook(&mut self, hook: usize, matched: Span) -> Option<usize> {
        let rest = self.input.part(matched.end..self.input.as_ref().len())?;
        self.hooks.any = true;
        if self.hooks.failed == Some((hook, matched)) {
            return None;
        }
        let Some(length) = G::hook(hook, self.input.part(matched.range())?, rest) else {
            self.hooks.failed = Some((hook, matched));
            return None;
        };
        rest.part(0..length).map(|_| matched.end + length)
    }

    /// Only a hook or a mode makes the general lexer skip often enough to pay for the code.
    #[inline(always)]
    fn plain_token(&mut self, offset: &mut usize) -> Option<Token> {
        (G::lexer_tables().has_hooks() || !G::mode_names().is_empty())
            .then(|| plain_token::<G>(self.input, offset))?
    }
}

/// The next token by the fast path, if it is plain. `offset` moves up to it.
#[inline(always)]
fn plain_token<G: Generated>(input: &G::Text, offset: &mut usize) -> Option<Token> {
    let plain = G::fast_path_tables().token(G::lexer_tables(), input.as_ref(), *offset);
    *offset = plain.span.start;
    Some(Token::new(plain.terminal()?, plain.span))
}

impl<'input, G: Generated> Text<'input, G> {
    #[inline]
    pub fn new(input: &'input G::Text) -> Self {
        Self { input, hooks: HookCalls::default(), reach: 0 }
    }

    /// The first place, from which on `limit` modes may be open.
    #[inline]
    pub fn start(&self, scanner: G::ScannerState, limit: usize) -> TextState<G> {
        let at = Position::start(G::lexer_tables(), self.input.as_ref());
        TextState {
            last_end: at.offset,
            at,
            lexer: Lexer::new(limit),
            scanner,
            previous: END,
            empty_tokens: 0,
            passed: None,
        }
    }

    /// What the patterns match next, if the fast path can tell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plain_token(&self, state: &mut TextState<G>) -> Option<Token> {
        if !state.lexer.allows_fast_path(&state.at)
            || state.at.is_anchored(G::lexer_tables(), self.input.as_ref())
        {
            return None;
        }
        plain_token::<G>(self.input, &mut state.at.offset)
    }

    /// What the patterns match next, by the general lexer, for a caller that `goes_on` after a fault
    /// or not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_patterns(
        &mut self,
        state: &mut TextState<G>,
        can_shift: CanShift<'_>,
        goes_on: bool,
    ) -> Lexed {
        let mut context =
            Surroundings::<G> { input: self.input, can_shift, hooks: &mut self.hooks, goes_on };
        let (input, at) = (self.input.as_ref(), &mut state.at);
        state.lexer.peek(G::lexer_tables(), input, at, &mut context).map_err(|fault| {
            let near = &input[..input.len().min(at.offset + UNFINISHED_BYTES)];
            match G::phrase_tables().unfinished(
                G::lexer_tables(),
                near,
                at.modes.top().number(),
                at.offset,
            ) {
                Some(it) if fault.cause == Cause::NoMatch => {
                    Fault { cause: Cause::Unfinished(it.terminal as u32), ..fault }
                }
                _ => fault,
            }
        })
    }

    /// The next token, where the patterns `matched` this.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_scanner(
        &self,
        state: &mut TextState<G>,
        matched: Lexed,
        can_shift: CanShift<'_>,
    ) -> Lexed {
        let is_open = matches!(matched, Err(Fault { cause: Cause::OpenMode(_), .. }));
        if !G::HAS_SCANNER || state.is_endless() || is_open {
            return matched;
        }
        let token = matched.unwrap_or(Token::new(END, Span::empty(state.at.offset)));
        match state.ask(self.input, token, can_shift) {
            Scan::Pass => matched,
            answer => {
                let lexed = state.interpret(self.input, answer);
                if state.passed.is_some() && state.passed == Passed::of(lexed) {
                    matched
                } else {
                    lexed
                }
            }
        }
    }

    /// Moves `state` over what `scan` gave, without the parser having taken it.
    pub fn pass(&self, state: &mut TextState<G>, lexed: Lexed) {
        match lexed {
            Ok(token) => state.at.offset = state.at.offset.max(token.span.end),
            Err(fault) => state.at.pass(fault),
        }
        state.count(span_of(lexed));
        state.passed = Passed::of(lexed);
    }

    /// How far the text has been read since the last call, on the way to `state` or on any other.
    #[cfg(feature = "alloc")]
    pub fn take_reach(&mut self, state: &TextState<G>) -> Reach {
        let reach = core::mem::take(&mut self.reach).max(state.lexer.reach).max(state.at.offset);
        // Beyond a short overrun, `#[not_before]` looks at one character.
        let margin = crate::engine::failed_scans::SHORT_OVERRUN + 5;
        let hooks = core::mem::take(&mut self.hooks);
        let offset = if hooks.failed.is_some() { usize::MAX } else { reach.saturating_add(margin) };
        Reach { offset, to_line_end: G::HAS_SCANNER || hooks.any }
    }

    /// Tells `state` of a token that is not in the input.
    #[cfg(feature = "alloc")]
    pub fn insert(&self, state: &mut TextState<G>, terminal: usize) {
        state.at.modes.switch(G::auxiliary_tables().switch(terminal));
        if G::HAS_SCANNER {
            let text = || G::Text::of_literal(G::auxiliary_tables().literal(terminal));
            G::observe_token(&mut state.scanner, terminal, text);
            state.previous = terminal;
        }
    }
}

impl<G: Generated> TextState<G> {
    /// The same place in a text that has moved by `distance`, which wraps around.
    #[cfg(feature = "alloc")]
    pub fn moved(&self, distance: usize) -> Self {
        let mut moved = Self { lexer: Lexer::new(self.lexer.limit), ..self.clone() };
        moved.at.offset = self.at.offset.wrapping_add(distance);
        moved.last_end = self.last_end.wrapping_add(distance);
        moved
    }

    /// Whether the scanner has given too many empty tokens, after which it is asked no more.
    #[inline(always)]
    pub fn is_endless(&self) -> bool {
        G::HAS_SCANNER && self.empty_tokens > MOST_EMPTY_TOKENS
    }

    /// Asks the scanner, where the patterns `matched` this.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn ask(&mut self, input: &G::Text, matched: Token, can_shift: CanShift<'_>) -> Scan {
        self.lexer.reach = self.lexer.reach.max(matched.span.end);
        let question = Question {
            input,
            last_end: self.last_end,
            offset: self.at.offset,
            previous: self.previous,
            matched: matched.terminal,
            matched_end: matched.span.end,
            can_shift,
        };
        G::scan(&mut self.scanner, &question)
    }

    /// Checks an `answer` other than [`Scan::Pass`].
    #[inline]
    pub fn interpret(&self, input: &G::Text, answer: Scan) -> Lexed {
        let (start, bytes) = (self.at.offset, input.as_ref());
        let fault =
            |message, end| Fault { cause: Cause::Scanner(message), span: Span { start, end } };
        let end_after = |length: usize| {
            let end = start.saturating_add(length);
            if input.part(end..end).is_some() {
                return Ok(end);
            }
            let next = (start + 1..bytes.len()).find(|&it| input.part(it..it).is_some());
            let message = match end > bytes.len() {
                true => "the scanner gave a length past the end of the input",
                false => "the scanner gave a length that splits a character",
            };
            Err(fault(message, next.unwrap_or(bytes.len())))
        };
        let (terminal, end) = match answer {
            Scan::Token(terminal, length) => (G::index_of(terminal), end_after(length)?),
            Scan::Fail(message, length) => return Err(fault(message, end_after(length)?)),
            Scan::Pass => (None, start),
        };
        let terminal = terminal
            .ok_or(fault("the scanner gave a terminal that is not a token of this grammar", end))?;
        if start == end && self.empty_tokens >= MOST_EMPTY_TOKENS {
            return Err(fault("the scanner gives empty tokens without end", bytes.len()));
        }
        let span = if start == end { Span::empty(self.last_end) } else { Span { start, end } };
        let switch = G::auxiliary_tables().switch(terminal);
        if switch.nests() && self.at.modes.depth() >= self.lexer.limit {
            return Err(Fault { cause: Cause::TooDeep, span });
        }
        Ok(Token { switch, ..Token::new(terminal, span) })
    }

    /// Takes note of a token that the parser has taken, its change of mode aside.
    #[inline(always)]
    pub fn shifted(&mut self, input: &G::Text, terminal: usize, span: Span) {
        self.count(span);
        if G::HAS_SCANNER {
            self.previous = terminal;
            G::observe_token(&mut self.scanner, terminal, || text_of(input, span));
        }
    }

    #[inline(always)]
    fn count(&mut self, span: Span) {
        if G::HAS_SCANNER && span.is_empty() {
            self.empty_tokens += 1;
        } else {
            (self.at.offset, self.last_end, self.empty_tokens) = (span.end, span.end, 0);
        }
    }

    /// Runs the observer of the rule that `production` belongs to, whose text is from `start` on.
    #[inline(always)]
    pub fn reduced(&mut self, input: &G::Text, production: usize, start: usize) {
        if let Some(observer) = G::rule_observer(production) {
            let span = Span { start: start.min(self.last_end), end: self.last_end };
            observer(&mut self.scanner, text_of(input, span));
        }
    }
}

impl<G: Generated> Source for Text<'_, G> {
    type State = TextState<G>;

    const OBSERVES_RULES: bool = G::OBSERVES_RULES;

    #[inline]
    fn scan(&mut self, state: &mut TextState<G>, can_shift: CanShift<'_>) -> Lexed {
        let matched = match self.plain_token(state) {
            Some(token) => Ok(token),
            None => self.by_patterns(state, can_shift, true),
        };
        let lexed = self.by_scanner(state, matched, can_shift);
        let end = lexed.map_or(usize::MAX, |it| it.span.end.max(state.at.offset));
        self.reach = self.reach.max(end).max(state.lexer.reach);
        lexed
    }

    fn rescan(&mut self, state: &TextState<G>, can_shift: CanShift<'_>) -> Option<Token> {
        let mut context = Surroundings::<G> {
            input: self.input,
            can_shift,
            hooks: &mut self.hooks,
            goes_on: true,
        };
        let mut lexer = state.lexer.clone();
        let found =
            lexer.one_match(G::lexer_tables(), self.input.as_ref(), &state.at, &mut context);
        self.reach = self.reach.max(span_of(found).end).max(lexer.reach);
        found.ok().filter(|token| token.terminal != END)
    }

    #[inline(always)]
    fn shift(&self, state: &mut TextState<G>, token: Token) {
        state.at.advance(token);
        state.shifted(self.input, token.terminal, token.span);
        state.passed = None;
    }

    #[inline(always)]
    fn observes(&self, production: usize) -> bool {
        G::rule_observer(production).is_some()
    }

    #[inline(always)]
    fn reduce(&self, state: &mut TextState<G>, production: usize, start: usize) {
        state.reduced(self.input, production, start);
    }

    #[inline(always)]
    fn token_at(&self, terminal: usize, start: usize) -> Option<Span> {
        let end = start + G::phrase_tables().length(terminal, self.input.as_ref().get(start..)?);
        Some(Span { start, end: self.input.part(start..end).map_or(start, |_| end) })
    }

    #[inline(always)]
    fn progress(&self, state: &TextState<G>) -> Progress {
        Progress { offset: state.at.offset, empty_tokens: state.empty_tokens }
    }
}

impl<G: Generated> Clone for Text<'_, G> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<G: Generated> Clone for TextState<G> {
    fn clone(&self) -> Self {
        Self {
            at: self.at.clone(),
            lexer: self.lexer.clone(),
            scanner: self.scanner.clone(),
            ..*self
        }
    }
}

impl<G: Generated> PartialEq for TextState<G> {
    fn eq(&self, other: &Self) -> bool {
        (&self.at, self.last_end, self.previous, self.empty_tokens, self.passed, &self.scanner)
            == (
                &other.at,
                other.last_end,
                other.previous,
                other.empty_tokens,
                other.passed,
                &other.scanner,
            )
    }
}
