//! The general lexer, which defines what the tokens of a text are.
//!
//! **Longest match.** A *scan* runs the DFA from the start state of the current mode until it dies
//! or the input ends, and the last match on the way wins. With the tokens `"."` and `"..."`, a scan
//! of `..x` reads both dots, dies at `x`, and gives the first dot. The next scan starts after that.
//!
//! **Candidates.** Several patterns may match the same text, as `"if"` and `NAME` do. So a state
//! has a list of candidates, best first, and [`candidates`](super::candidates) takes the first that
//! may match here. If there is none, the state counts as no match, and a shorter match may win.
//!
//! **Contextual tokens.** Such a token matches only where the parser can shift it, which the lexer
//! asks its [`Host`]. With `">"` and a contextual `">>"`, the text `>>` is one token in `a >> b`
//! and two in `Vec<Vec<u8>>`. A scan ends early at a *gate*, a state from which only contextual
//! tokens can match, if the parser takes none of them. So the `}` of a block in JavaScript does not
//! start a search for the end of a template.
//!
//! Once a match has won, its scan hook may make it longer. Finding a token neither moves the
//! [`Position`] over it nor changes the modes, since the parser may yet decline it. The caller does
//! both when it takes the token.

use super::candidates::{CandidateMatch, Refusals};
use super::failed_scans::{FailedScans, SHORT_OVERRUN};
use super::host::Host;
use super::ids::{ContextualSet, DfaState, LexerCandidate};
use super::modes::Modes;
use super::tables::LexerTables;
use crate::input::BYTE_ORDER_MARK;
use crate::locate::is_continuation_byte;
use crate::storage::Storage;
use crate::token::{Cause, Effect, Lexed, LexicalError, Span, Token};
use lr_driver::TerminalId;

/// A hook that fails may have read all the input. After this many, the rest is one fault.
const MOST_HOOK_FAILURES: u8 = 32;

/// A place in the input, and the modes that are open there.
#[derive(Clone, PartialEq)]
pub struct Position<M> {
    /// The first byte that is not consumed.
    pub offset: usize,
    pub(crate) modes: M,
    /// How many scan hooks have failed before this place; see [`MOST_HOOK_FAILURES`].
    hook_failures: u8,
}

impl<M: Modes> Position<M> {
    /// The start of `input`.
    #[inline]
    pub fn start(tables: &LexerTables<'_>, input: &[u8]) -> Self {
        Self { offset: first_offset(tables, input), modes: M::default(), hook_failures: 0 }
    }

    /// Whether the patterns that begin with `\A` can match here.
    #[inline(always)]
    fn is_anchored(&self, tables: &LexerTables<'_>, input: &[u8]) -> bool {
        tables.anchored_start != DfaState::DEAD
            && self.offset <= BYTE_ORDER_MARK.len()
            && self.offset == first_offset(tables, input)
            && self.modes.top().number() == 0
    }

    /// Whether the fast path knows the patterns that can match here. It has only those of the first
    /// mode, and none that begin with `\A`.
    #[inline]
    pub fn is_ordinary(&self, tables: &LexerTables<'_>, input: &[u8]) -> bool {
        self.modes.top().number() == 0 && !self.is_anchored(tables, input)
    }

    /// Moves over `token`, which the lexer just gave.
    #[inline(always)]
    pub fn advance(&mut self, token: Token) {
        self.offset = self.offset.max(token.span.end);
        self.modes.switch(token.effect);
    }

    /// Moves over `error`, which the lexer just gave.
    pub fn pass(&mut self, error: LexicalError) {
        self.offset = self.offset.max(error.span.end);
        match error.cause {
            Cause::Hook(_) => self.hook_failures = self.hook_failures.saturating_add(1),
            Cause::OpenMode(_) => {
                self.modes.close();
            }
            _ => {}
        }
    }
}

/// Where lexing begins: after any byte-order mark that is skipped.
#[inline]
fn first_offset(tables: &LexerTables<'_>, input: &[u8]) -> usize {
    let is_marked = tables.skips_byte_order_mark && input.starts_with(BYTE_ORDER_MARK);
    if is_marked { BYTE_ORDER_MARK.len() } else { 0 }
}

/// Finds the tokens of one input.
pub struct Lexer<S: Storage> {
    /// The most modes that may be open.
    pub(crate) limit: usize,
    failed_scans: FailedScans<S>,
    /// How many bytes scans have read far past their match. Recovery charges them to its budgets.
    pub(crate) waste: usize,
    /// The furthest offset that a scan has read to, of those that went far past their match.
    pub(crate) reach: usize,
}

impl<S: Storage> Clone for Lexer<S> {
    fn clone(&self) -> Self {
        Self { failed_scans: self.failed_scans.clone(), ..*self }
    }
}

impl<S: Storage> Lexer<S> {
    /// A lexer that may have `limit` modes open.
    #[inline]
    pub fn new(limit: usize) -> Self {
        Self {
            limit: limit.min(S::CAPACITY),
            failed_scans: FailedScans::default(),
            waste: 0,
            reach: 0,
        }
    }

    /// Whether a failed scan is remembered for the text ahead. The fast path must not run then,
    /// because it would repeat that scan. There is none unless the host [may
    /// rescan](Host::may_rescan).
    #[inline]
    pub fn has_failed_scans(&self) -> bool {
        !self.failed_scans.is_empty()
    }

    /// The token at `at`, or nothing if `at` has been moved over skipped text instead. Skipped text
    /// that enters a mode, as a nested comment does, is passed as a whole.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token_or_skip(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        at: &mut Position<impl Modes>,
        host: &mut impl Host,
    ) -> Result<Option<Token>, LexicalError> {
        let start = at.offset;
        while at.offset < input.len() {
            let found = self.one_match(tables, input, at, host)?;
            if !is_skip(found) {
                return Ok(Some(found));
            }
            at.advance(found);
            if !at.modes.top().must_close() {
                return Ok(None);
            }
        }
        let span = Span { start, end: input.len() };
        if at.modes.top().must_close() {
            return Err(LexicalError { cause: Cause::OpenMode(at.modes.clone().close()), span });
        }
        Ok(Some(Token::new(TerminalId::END, span)))
    }

    /// The match at `at`, which must not be the end of the input. It may be skipped text; see
    /// [`is_skip`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn one_match(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        at: &Position<impl Modes>,
        host: &mut impl Host,
    ) -> Lexed {
        let start = at.offset;
        let error = |cause, end| LexicalError { cause, span: Span { start, end } };
        let state = if at.is_anchored(tables, input) {
            tables.anchored_start
        } else {
            tables.start(at.modes.top().number())
        };
        let Some(CandidateMatch { candidate, mut end }) =
            self.longest_match(tables, input, state, start, host)
        else {
            // The invalid token is a whole character, so that the text can be sliced at its end.
            let continues = |&byte: &u8| host.is_text() && is_continuation_byte(byte);
            let mut end = start + 1;
            while input.get(end).is_some_and(continues) {
                end += 1;
            }
            return Err(error(Cause::NoMatch, end));
        };
        let terminal = tables.terminal(candidate);
        if let Some(hook) = tables.hook(candidate) {
            let error_end = if at.hook_failures < MOST_HOOK_FAILURES { end } else { input.len() };
            let hook_end = host.hook(hook, Span { start, end });
            end = hook_end.ok_or(error(Cause::Hook(terminal), error_end))?;
        }
        let switch = tables.switch(candidate);
        if switch.nests() && at.modes.depth() >= self.limit {
            return Err(error(Cause::TooDeep, end));
        }
        let forks = tables.forks(candidate);
        Ok(Token { terminal, span: Span { start, end }, effect: switch.with_fork(forks) })
    }

    /// Scans from `state` at `position`, and gives the longest match that does not yield.
    ///
    /// If only contextual tokens match and none can be shifted, it is the longest of those, so
    /// that the parser can name it in its error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn longest_match(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        mut state: DfaState,
        mut position: usize,
        host: &mut impl Host,
    ) -> Option<CandidateMatch> {
        let mut best = CandidateMatch { candidate: LexerCandidate::NONE, end: position };
        let start = position;
        let mut best_state = state;
        let mut refusals = Refusals::default();
        let mut open_gate = ContextualSet::EMPTY;
        let may_rescan = host.may_rescan();
        if may_rescan && !self.failed_scans.is_empty() {
            self.failed_scans.seek(tables, input, position);
        }
        while let Some(&byte) = input.get(position) {
            let previous = state;
            state = tables.step(previous, byte);
            if state == DfaState::DEAD {
                break;
            }
            let gate = tables.gate(state);
            if gate != ContextualSet::EMPTY
                && gate != open_gate
                && best.candidate != LexerCandidate::NONE
            {
                if refusals.still_hold(tables, host, gate) {
                    refusals.since_best.insert_all(gate);
                    break;
                }
                open_gate = gate;
            }
            position += 1;
            // `#[not_before]` and the failed scans have to see each byte.
            if state == previous && self.failed_scans.is_empty() && !tables.looks_ahead(state) {
                position = host.run_end(state, position);
            }
            let first = CandidateMatch { candidate: tables.first_candidate(state), end: position };
            let candidate = refusals.choose(tables, input, host, first);
            if candidate != LexerCandidate::NONE {
                best = CandidateMatch { candidate, end: position };
                best_state = state;
                refusals.since_best = ContextualSet::EMPTY;
            }
            // A scan that has met a failed one would fail as well, unless the parser now takes a
            // token that it refused then. With no match so far, it goes on to find the longest
            // refused one.
            if may_rescan
                && !self.failed_scans.is_empty()
                && let Some(refused) = self.failed_scans.step(tables, byte, state)
                && (best.candidate != LexerCandidate::NONE || refused == ContextualSet::EMPTY)
                && refusals.still_hold(tables, host, refused)
            {
                refusals.since_best.insert_all(refused);
                break;
            }
        }
        if may_rescan && position - best.end > SHORT_OVERRUN {
            self.waste += position - best.end;
            // To follow a failed scan is slow, and most text is read in vain only once. So a scan is
            // remembered only if it has been through text that another has read in vain.
            if start < self.reach {
                self.failed_scans.add(tables, input, best_state, best.end, refusals.since_best);
            }
            self.reach = self.reach.max(position);
        }
        if best.candidate == LexerCandidate::NONE { refusals.longest } else { Some(best) }
    }
}

/// The token that the text at `span` is, of the candidates from `first` on, unless they all yield.
/// None of them may have a hook, change the modes or be a skip.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn choose_token(
    tables: &LexerTables<'_>,
    input: &[u8],
    first: LexerCandidate,
    span: Span,
    host: &mut impl Host,
) -> Option<Token> {
    let found = CandidateMatch { candidate: first, end: span.end };
    let chosen = Refusals::default().choose(tables, input, host, found);
    if chosen == LexerCandidate::NONE {
        return None;
    }
    Some(Token {
        terminal: tables.terminal(chosen),
        span,
        effect: Effect::NONE.with_fork(tables.forks(chosen)),
    })
}

/// Whether a match is one of a `skip`. No pattern matches the end of the input, so that terminal
/// stands for skipped text.
#[inline]
pub fn is_skip(found: Token) -> bool {
    found.terminal == TerminalId::END
}
