//! The lexer: the longest match, with modes, contextual tokens and scan hooks.

use super::failed_scans::{FailedScans, SHORT_OVERRUN};
use super::storage::{Buffer, Storage};
use super::tables::LexerTables;
use super::{END, Span};

/// What the lexer asks of the world around it.
pub trait Context {
    /// Whether the input is UTF-8, so that an invalid token is a character and not a byte.
    fn is_text(&self) -> bool;
    /// Whether the parser can take the contextual `terminal` next.
    fn can_shift(&mut self, terminal: usize) -> bool;
    /// Runs a scan hook on the input from `position` on. Returns where the token ends.
    fn scan(&mut self, hook: usize, position: usize) -> Option<usize>;
    /// Hears of skipped text.
    #[inline(always)]
    fn skipped(&mut self, _span: Span) {}
}

/// A token, or the lack of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// The terminal, [`Match::INVALID`] or [`Match::TOO_DEEP`].
    pub terminal: usize,
    /// Its place.
    pub span: Span,
    /// What it does to the mode; see `LexerTables::switches`.
    switch: usize,
}

impl Match {
    /// No pattern matches here.
    pub const INVALID: usize = usize::MAX;
    /// The token would enter a mode, and the stack of modes is full.
    pub const TOO_DEEP: usize = usize::MAX - 1;

    pub(crate) const fn new(terminal: usize, span: Span) -> Self {
        Self { terminal, span, switch: 0 }
    }

    /// Whether `terminal` is one.
    #[inline(always)]
    pub const fn is_valid(&self) -> bool {
        self.terminal < Self::TOO_DEEP
    }
}

/// A place in the input, and the modes that are open there.
pub struct Lexer<S: Storage> {
    /// The first byte that is not consumed.
    pub position: usize,
    modes: S::Buffer<u32>,
    limit: usize,
    failed_scans: FailedScans<S>,
}

impl<S: Storage> Clone for Lexer<S> {
    fn clone(&self) -> Self {
        Self { modes: self.modes.clone(), failed_scans: self.failed_scans.clone(), ..*self }
    }
}

impl<S: Storage> Lexer<S> {
    /// A lexer at the start of `input`, which may have `limit` modes open.
    #[inline]
    pub fn new(tables: &LexerTables<'_>, input: &[u8], limit: usize) -> Self {
        let marked = tables.skips_byte_order_mark && input.starts_with(b"\xEF\xBB\xBF");
        let (position, limit) = (if marked { 3 } else { 0 }, limit.min(S::CAPACITY));
        Self { position, modes: S::Buffer::default(), limit, failed_scans: FailedScans::default() }
    }

    /// Whether the fast path may take over. It knows the first mode alone, and no failed scans.
    #[inline(always)]
    pub fn allows_fast_path(&self) -> bool {
        self.modes.last().is_none_or(|&mode| mode == 0) && self.failed_scans.is_empty()
    }

    /// Consumes the next token.
    #[inline(always)]
    pub fn next(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        context: &mut impl Context,
    ) -> Match {
        let token = self.peek(tables, input, context);
        self.advance(tables, token);
        token
    }

    /// Moves over skipped text, and returns the token after it.
    #[inline(always)]
    pub(crate) fn peek(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        context: &mut impl Context,
    ) -> Match {
        loop {
            let start = self.position;
            if start == input.len() {
                return Match::new(END, Span::empty(start));
            }
            let Some((candidate, mut end)) = self.longest_match(tables, input, context) else {
                let continues = |byte: &&u8| context.is_text() && **byte & 0xC0 == 0x80;
                let end = start + 1 + input[start + 1..].iter().take_while(continues).count();
                return Match::new(Match::INVALID, Span { start, end });
            };
            if let Some(hook) = tables.hooks.get_or_zero(candidate).checked_sub(1) {
                match context.scan(hook, end) {
                    Some(further) => end = further,
                    None => return Match::new(Match::INVALID, Span { start, end }),
                }
            }
            let (span, switch) = (Span { start, end }, tables.switches.get_or_zero(candidate));
            if switch >= 2 && switch & 1 == 0 && self.modes.len() >= self.limit {
                return Match::new(Match::TOO_DEEP, span);
            }
            let token = Match { terminal: tables.outcomes.get(candidate) - 1, span, switch };
            if token.terminal != END {
                return token;
            }
            context.skipped(span);
            self.advance(tables, token);
        }
    }

    /// Moves over `token`, which `peek` just gave. Leaving the outermost mode does nothing.
    #[inline(always)]
    pub(crate) fn advance(&mut self, tables: &LexerTables<'_>, token: Match) {
        self.position = token.span.end;
        if tables.switches.len() != 0 {
            self.switch(token.switch);
        }
    }

    /// Leaves the mode, enters another, or both, as a [`Match`]'s `switch` says.
    #[inline(always)]
    pub(crate) fn switch(&mut self, switch: usize) {
        self.modes.shorten(self.modes.len().saturating_sub(switch & 1));
        if switch >= 2 {
            self.modes.try_push((switch / 2 - 1) as u32);
        }
    }

    /// The best candidate at the current position, and where it ends.
    ///
    /// If only contextual tokens match and none can be shifted, it is the longest of those, so
    /// that the parser can name it in its error.
    #[inline(always)]
    fn longest_match(
        &mut self,
        tables: &LexerTables<'_>,
        input: &[u8],
        context: &mut impl Context,
    ) -> Option<(usize, usize)> {
        let mode =
            if tables.switches.len() == 0 { 0 } else { self.modes.last().map_or(0, |&it| it) };
        let (mut state, mut position) = (tables.starts.get(mode as usize), self.position);
        let (mut best, mut after_best) = (0, (state, position));
        let mut refusals = Refusals::default();
        if !self.failed_scans.is_empty() {
            self.failed_scans.seek(tables, input, position);
        }
        while let Some(&byte) = input.get(position) {
            state = tables.step(state, byte);
            if state == LexerTables::DEAD {
                break;
            }
            position += 1;
            let candidate =
                refusals.choose(tables, context, tables.candidates.get(state), position);
            if candidate != 0 {
                (best, after_best, refusals.since_best) = (candidate, (state, position), 0);
            }
            if !self.failed_scans.is_empty()
                && let Some(refused) = self.failed_scans.step(tables, byte, state)
                && (best != 0 || refused == 0)
                && refusals.still_hold(tables, context, refused)
            {
                refusals.since_best |= refused;
                break;
            }
        }
        if position - after_best.1 > SHORT_OVERRUN {
            self.failed_scans.add(tables, input, after_best, refusals.since_best);
        }
        if best == 0 { refusals.longest } else { Some((best, after_best.1)) }
    }
}

/// The contextual tokens that one scan matched and the parser would not take.
#[derive(Default)]
struct Refusals {
    /// One bit for each of the first 63 contextual terminals, and one for all others.
    since_best: u64,
    longest: Option<(usize, usize)>,
    /// The last question and its answer. A regex asks again at every byte.
    last: Option<(usize, bool)>,
}

impl Refusals {
    /// The first candidate from `candidate` on that may match here, or zero.
    #[inline(always)]
    fn choose(
        &mut self,
        tables: &LexerTables<'_>,
        context: &mut impl Context,
        mut candidate: usize,
        end: usize,
    ) -> usize {
        let first = candidate;
        while let Some(index) = tables.contextual.get_or_zero(candidate).checked_sub(1) {
            if self.can_shift(tables, context, index) {
                break;
            }
            self.since_best |= 1 << index.min(63);
            self.longest = Some((first, end));
            candidate += 1;
            if tables.outcomes.get(candidate) == 0 {
                return 0;
            }
        }
        candidate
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
