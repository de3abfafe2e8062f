//! The lexer: the longest match, with modes, contextual tokens and scan hooks.

use super::failed_scans::{FailedScans, SHORT_OVERRUN};
use super::modes::Modes;
use super::tables::LexerTables;
use crate::input::BYTE_ORDER_MARK;
use crate::storage::Storage;
use crate::token::{Cause, Effect, Lexed, LexicalError, Span, Token};
use lr_driver::TerminalId;

/// A hook that fails may have read all the input. After this many, the rest is one fault.
const MOST_HOOK_FAILURES: u8 = 32;

/// What the lexer asks of the world around it.
pub trait Host {
    /// Whether the input is UTF-8, so that an invalid token is a character and not a byte.
    fn is_text(&self) -> bool;
    /// Whether the parser can take the contextual `terminal` next.
    fn can_shift(&mut self, terminal: TerminalId) -> bool;
    /// Runs the scan hook of a pattern that `matched`. Returns where the token ends.
    fn hook(&mut self, hook: usize, matched: Span) -> Option<usize>;
    /// Whether a later scan may come through the text of one that has failed.
    #[inline(always)]
    fn may_rescan(&self) -> bool {
        true
    }
}

/// A place in the input, and the modes that are open there.
#[derive(Clone, PartialEq)]
pub struct Position<M> {
    /// The first byte that is not consumed.
    pub offset: usize,
    pub(crate) modes: M,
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
        tables.anchored_start != LexerTables::DEAD
            && self.offset <= BYTE_ORDER_MARK.len()
            && self.offset == first_offset(tables, input)
            && self.modes.top().number() == 0
    }

    /// Whether the fast path knows the patterns that can match here. It has only those of the first
    /// mode, and none that begin with `\A`.
    #[inline(always)]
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
    /// The bytes that long scans have read in vain.
    pub(crate) waste: usize,
    /// How far such a scan has read.
    pub(crate) reach: usize,
}

impl<S: Storage> Clone for Lexer<S> {
    fn clone(&self) -> Self {
        Self { failed_scans: self.failed_scans.clone(), ..*self }
    }
}

/// A candidate of the tables, and where its match ends.
#[derive(Clone, Copy)]
struct Match {
    candidate: usize,
    end: usize,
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

    /// Whether it remembers a failed scan that lies ahead. The fast path would repeat that. There is
    /// none unless the host [may rescan](Host::may_rescan).
    #[inline(always)]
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

    /// The match at `at`, which is not the end. It may be skipped text; see [`is_skip`].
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
        let state = match at.is_anchored(tables, input) {
            true => tables.anchored_start,
            false => tables.starts.get(at.modes.top().number()),
        };
        let Some(Match { candidate, mut end }) =
            self.longest_match(tables, input, state, start, host)
        else {
            let continues = |byte: &u8| host.is_text() && byte & 0xC0 == 0x80;
            let mut end = start + 1;
            while input.get(end).is_some_and(continues) {
                end += 1;
            }
            return Err(error(Cause::NoMatch, end));
        };
        let terminal = TerminalId::new(tables.outcomes.get(candidate) - 1);
        if let Some(hook) = tables.hooks.get_or_zero(candidate).checked_sub(1) {
            let lost = if at.hook_failures < MOST_HOOK_FAILURES { end } else { input.len() };
            let further = host.hook(hook, Span { start, end });
            end = further.ok_or(error(Cause::Hook(terminal), lost))?;
        }
        let switch = Effect::of_switch(tables.switches.get_or_zero(candidate));
        if switch.nests() && at.modes.depth() >= self.limit {
            return Err(error(Cause::TooDeep, end));
        }
        let forks = tables.forks.get_or_zero(candidate) != 0;
        Ok(Token { terminal, span: Span { start, end }, effect: switch.with_fork(forks) })
    }

    /// The best match from `state` at `position`.
    ///
    /// If only contextual tokens match and none can be shifted, it is the longest of those, so
    /// that the parser can name it in its error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn longest_match(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        mut state: usize,
        mut position: usize,
        host: &mut impl Host,
    ) -> Option<Match> {
        let (mut best, mut best_state) = (Match { candidate: 0, end: position }, state);
        let mut refusals = Refusals::default();
        let remembers = host.may_rescan();
        if remembers && !self.failed_scans.is_empty() {
            self.failed_scans.seek(tables, input, position);
        }
        while let Some(&byte) = input.get(position) {
            state = tables.step(state, byte);
            if state == LexerTables::DEAD {
                break;
            }
            position += 1;
            let first = Match { candidate: tables.candidates.get(state), end: position };
            let candidate = refusals.choose(tables, input, host, first);
            if candidate != 0 {
                (best, best_state, refusals.since_best) = (Match { candidate, ..first }, state, 0);
            }
            if remembers
                && !self.failed_scans.is_empty()
                && let Some(refused) = self.failed_scans.step(tables, byte, state)
                && (best.candidate != 0 || refused == 0)
                && refusals.still_hold(tables, host, refused)
            {
                refusals.since_best |= refused;
                break;
            }
        }
        if remembers && position - best.end > SHORT_OVERRUN {
            self.waste += position - best.end;
            self.reach = self.reach.max(position);
            self.failed_scans.add(tables, input, best_state, best.end, refusals.since_best);
        }
        if best.candidate == 0 { refusals.longest } else { Some(best) }
    }
}

/// Whether a match is one of a `skip`. No pattern matches the end of the input, so that terminal
/// stands for skipped text.
#[inline(always)]
pub fn is_skip(found: Token) -> bool {
    found.terminal == TerminalId::END
}

/// Whether what follows `found` is what its `#[not_before]` forbids.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_forbidden(tables: &LexerTables<'_>, input: &[u8], found: Match) -> bool {
    let mut state = tables.not_before.get_or_zero(found.candidate);
    state != LexerTables::DEAD
        && input[found.end..].iter().take(4).any(|&byte| {
            state = tables.step(state, byte);
            tables.candidates.get(state) != 0
        })
}

/// The contextual tokens that one scan matched and the parser would not take.
#[derive(Default)]
struct Refusals {
    /// One bit for each of the first 63 contextual terminals, and one for all others.
    since_best: u64,
    longest: Option<Match>,
    /// The last question and its answer. A regex asks again at every byte.
    last: Option<(usize, bool)>,
}

impl Refusals {
    /// The first candidate from that of `found` on that may match here, or zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choose(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        host: &mut impl Host,
        mut found: Match,
    ) -> usize {
        loop {
            if !is_forbidden(tables, input, found) {
                let contextual = tables.contextual.get_or_zero(found.candidate).checked_sub(1);
                let Some(index) = contextual.filter(|&it| !self.can_shift(tables, host, it)) else {
                    return found.candidate;
                };
                self.since_best |= 1 << index.min(63);
                self.longest = self.longest.filter(|it| it.end == found.end).or(Some(found));
            }
            found.candidate += 1;
            if tables.outcomes.get(found.candidate) == 0 {
                return 0;
            }
        }
    }

    /// Whether the parser would again refuse all of `refused`.
    fn still_hold(&mut self, tables: &LexerTables<'_>, host: &mut impl Host, refused: u64) -> bool {
        let mut all = 0..tables.contextual_terminals.len();
        !all.any(|index| refused >> index.min(63) & 1 == 1 && self.can_shift(tables, host, index))
    }

    fn can_shift(&mut self, tables: &LexerTables<'_>, host: &mut impl Host, index: usize) -> bool {
        let known = self.last.filter(|&(asked, _)| asked == index).map(|(_, answer)| answer);
        let answer = known.unwrap_or_else(|| {
            host.can_shift(TerminalId::new(tables.contextual_terminals.get(index)))
        });
        self.last = Some((index, answer));
        answer
    }
}
