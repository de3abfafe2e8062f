//! The lexer: the longest match, with modes, contextual tokens and scan hooks.

use super::failed_scans::{FailedScans, SHORT_OVERRUN};
use super::modes::{Modes, Switch};
use super::storage::Storage;
use super::tables::LexerTables;
use super::token::{Cause, END, Fault, Lexed, Span, Token};

pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// A hook that fails may have read all the input. After this many, the rest is one fault.
const MOST_HOOK_FAILURES: u8 = 32;

/// What the lexer asks of the world around it.
pub trait Context {
    /// Whether the input is UTF-8, so that an invalid token is a character and not a byte.
    fn is_text(&self) -> bool;
    /// Whether the parser can take the contextual `terminal` next.
    fn can_shift(&mut self, terminal: usize) -> bool;
    /// Runs the scan hook of a pattern that `matched`. Returns where the token ends.
    fn hook(&mut self, hook: usize, matched: Span) -> Option<usize>;
    /// Whether a later scan may come through the text of one that has failed.
    #[inline(always)]
    fn may_rescan(&self) -> bool {
        true
    }
    /// After skipped text: moves `offset` up to the next token, and gives that if a quicker way can.
    #[inline(always)]
    fn plain_token(&mut self, _offset: &mut usize) -> Option<Token> {
        None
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

    /// Whether the patterns that begin with `\A` can match here. The fast path does not know them.
    #[inline(always)]
    pub(crate) fn is_anchored(&self, tables: &LexerTables<'_>, input: &[u8]) -> bool {
        tables.anchored_start != LexerTables::DEAD
            && self.offset == first_offset(tables, input)
            && self.modes.top().number() == 0
    }

    /// Moves over `token`, which the lexer just gave.
    #[inline(always)]
    pub fn advance(&mut self, token: Token) {
        self.offset = self.offset.max(token.span.end);
        self.modes.switch(token.switch);
    }

    /// Moves over `fault`, which the lexer just gave.
    pub fn pass(&mut self, fault: Fault) {
        self.offset = self.offset.max(fault.span.end);
        match fault.cause {
            Cause::Hook(_) => self.hook_failures = self.hook_failures.saturating_add(1),
            Cause::OpenMode(_) => _ = self.modes.close(),
            _ => {}
        }
    }
}

/// Where lexing begins: after any byte-order mark that is skipped.
#[inline]
fn first_offset(tables: &LexerTables<'_>, input: &[u8]) -> usize {
    let marked = tables.skips_byte_order_mark && input.starts_with(BYTE_ORDER_MARK);
    if marked { BYTE_ORDER_MARK.len() } else { 0 }
}

/// Finds the tokens of one input.
pub struct Lexer<S: Storage> {
    /// The most modes that may be open.
    pub(crate) limit: usize,
    failed_scans: FailedScans<S>,
    /// The bytes that long scans have read in vain.
    pub(crate) waste: usize,
    /// How far such a scan has read, or a scanner has been shown.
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

    /// Whether the fast path may take over. It knows the first mode alone, and no failed scans.
    #[inline(always)]
    pub fn allows_fast_path(&self, at: &Position<impl Modes>) -> bool {
        at.modes.top().number() == 0 && self.failed_scans.is_empty()
    }

    /// Moves `at` over skipped text, and returns the token after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        at: &mut Position<impl Modes>,
        context: &mut impl Context,
    ) -> Lexed {
        let mut opener = at.offset;
        loop {
            if !at.modes.top().must_close() {
                opener = at.offset;
            }
            if at.offset == input.len() && at.modes.top().must_close() {
                let span = Span { start: opener, end: input.len() };
                return Err(Fault { cause: Cause::OpenMode(at.modes.clone().close()), span });
            }
            if at.offset == input.len() {
                return Ok(Token::new(END, Span::empty(at.offset)));
            }
            let token = self.one_match(tables, input, at, context)?;
            if token.terminal != END {
                return Ok(token);
            }
            at.advance(token);
            if self.allows_fast_path(at)
                && let Some(token) = context.plain_token(&mut at.offset)
            {
                return Ok(token);
            }
        }
    }

    /// The match at `at`, which is not the end. Skipped text has the terminal [`END`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn one_match(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        at: &Position<impl Modes>,
        context: &mut impl Context,
    ) -> Lexed {
        let (start, mode) = (at.offset, at.modes.top().number());
        let fault = |cause, end| Fault { cause, span: Span { start, end } };
        let state = if at.is_anchored(tables, input) {
            tables.anchored_start
        } else {
            tables.starts.get(mode)
        };
        let Some(Match { candidate, mut end }) =
            self.longest_match(tables, input, state, start, context)
        else {
            let continues = |byte: &u8| context.is_text() && byte & 0xC0 == 0x80;
            let mut end = start + 1;
            while input.get(end).is_some_and(continues) {
                end += 1;
            }
            return Err(fault(Cause::NoMatch, end));
        };
        let terminal = tables.outcomes.get(candidate) - 1;
        if let Some(hook) = tables.hooks.get_or_zero(candidate).checked_sub(1) {
            let lost = if at.hook_failures < MOST_HOOK_FAILURES { end } else { input.len() };
            let further = context.hook(hook, Span { start, end });
            end = further.ok_or(fault(Cause::Hook(terminal as u32), lost))?;
        }
        let switch = Switch(tables.switches.get_or_zero(candidate) as u32);
        if switch.nests() && at.modes.depth() >= self.limit {
            return Err(fault(Cause::TooDeep, end));
        }
        let forks = tables.forks.get_or_zero(candidate) != 0;
        Ok(Token { terminal, span: Span { start, end }, switch, forks })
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
        context: &mut impl Context,
    ) -> Option<Match> {
        let (mut best, mut best_state) = (Match { candidate: 0, end: position }, state);
        let mut refusals = Refusals::default();
        let remembers = context.may_rescan();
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
            let candidate = refusals.choose(tables, input, context, first);
            if candidate != 0 {
                (best, best_state, refusals.since_best) = (Match { candidate, ..first }, state, 0);
            }
            if remembers
                && !self.failed_scans.is_empty()
                && let Some(refused) = self.failed_scans.step(tables, byte, state)
                && (best.candidate != 0 || refused == 0)
                && refusals.still_hold(tables, context, refused)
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
        context: &mut impl Context,
        mut found: Match,
    ) -> usize {
        loop {
            if !is_forbidden(tables, input, found) {
                let contextual = tables.contextual.get_or_zero(found.candidate).checked_sub(1);
                let Some(index) = contextual.filter(|&it| !self.can_shift(tables, context, it))
                else {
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
    fn still_hold(
        &mut self,
        tables: &LexerTables<'_>,
        context: &mut impl Context,
        refused: u64,
    ) -> bool {
        let mut all = 0..tables.contextual_terminals.len();
        !all.any(|index| {
            refused >> index.min(63) & 1 == 1 && self.can_shift(tables, context, index)
        })
    }

    fn can_shift(
        &mut self,
        tables: &LexerTables<'_>,
        context: &mut impl Context,
        index: usize,
    ) -> bool {
        let known = self.last.filter(|&(asked, _)| asked == index).map(|(_, answer)| answer);
        let answer =
            known.unwrap_or_else(|| context.can_shift(tables.contextual_terminals.get(index)));
        self.last = Some((index, answer));
        answer
    }
}
