//! The lexer's shortcut for plain tokens, which `lr_core::pack::fast_path` describes.
//!
//! Mispredicted branches are most of a lexer's time, so this has none on a single space or on the
//! length of a run. It never looks back: a token that calls for a shorter match, or that is not
//! plain, is left to the general loop.

use super::keywords::Keywords;
use super::tables::{LexerTables, Numbers};
use super::token::{Span, Token, item};

/// The code for skipped text. That for a token is its terminal plus this.
const SKIP: usize = 1;

/// The bias and the limit of each of four ranges of bytes, all sixteen times over.
type Run = [u8; 128];

/// A plain token, or the place from which the general lexer has to go on.
#[derive(Clone, Copy)]
pub struct Plain {
    /// It is zero if there is no token.
    code: usize,
    /// Without a token, only its start counts.
    pub span: Span,
}

impl Plain {
    #[inline(always)]
    pub(crate) fn of(token: Token) -> Self {
        Self { code: token.terminal + SKIP, span: token.span }
    }

    #[inline(always)]
    pub(crate) fn none(at: usize) -> Self {
        Self { code: 0, span: Span::empty(at) }
    }

    /// The terminal, if there is a token.
    #[inline(always)]
    pub fn terminal(self) -> Option<usize> {
        self.code.checked_sub(SKIP)
    }
}

/// The shortcuts of a lexer's first mode.
///
/// A *run code* is one if a state is closed, plus twice the number of its run. Run 0 is no state's: it
/// is that of the blanks.
#[derive(Clone, Copy, Debug)]
pub struct FastPathTables<'a> {
    has_blanks: bool,
    /// Whether a match that begins with a blank takes all those after it, and no other ASCII.
    #[cfg_attr(not(feature = "alloc"), expect(dead_code))]
    blanks_are_one_match: bool,
    runs: &'a [Run],
    /// By first byte: the code of a blank or a single, or zero.
    firsts: Numbers<'a>,
    /// By first byte: the state after it, and that state's run code.
    first_states: Numbers<'a>,
    first_run_codes: Numbers<'a>,
    /// By state after a first byte: its closer, and the code of the token that this ends, or zero.
    closers: Numbers<'a>,
    closed_tokens: Numbers<'a>,
    /// By state: the code of a plain match, or zero.
    plain: Numbers<'a>,
    /// By state.
    run_codes: Numbers<'a>,
    keywords: Keywords<'a>,
}

impl<'a> FastPathTables<'a> {
    /// Reads what `pack_fast_path` wrote.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        let flags = Numbers::read(bytes);
        Self {
            has_blanks: flags.get(0) != 0,
            blanks_are_one_match: flags.get(1) != 0,
            runs: Numbers::read(bytes).bytes().as_chunks().0,
            closers: Numbers::read_extended(bytes),
            closed_tokens: Numbers::read_extended(bytes),
            plain: Numbers::read_extended(bytes),
            run_codes: Numbers::read_extended(bytes),
            firsts: Numbers::read(bytes),
            first_states: Numbers::read(bytes),
            first_run_codes: Numbers::read(bytes),
            keywords: Keywords::read(bytes),
        }
    }

    /// The first token from `start` on, if it is plain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(&self, lexer: &LexerTables<'_>, input: &[u8], mut start: usize) -> Plain {
        // Comparing the byte itself saves a look-up on the way to the branch that is hardest to guess.
        if self.firsts.get(b' ' as usize) == SKIP
            && let Some(&byte) = input.get(start)
        {
            start += (byte == b' ') as usize;
        }
        while let Some(&byte) = input.get(start) {
            let token = match self.firsts.get(byte as usize) {
                0 => self.longest(lexer, input, start, byte as usize),
                code => Plain { code, span: Span { start, end: start + 1 } },
            };
            if token.code != SKIP {
                return token;
            }
            let end = token.span.end;
            start = if self.has_blanks { run_end(input, end, &self.runs[0]) } else { end };
        }
        Plain::none(start)
    }

    /// The end of the blanks at `start`, if they are one match of a skip.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn blanks(&self, input: &[u8], start: usize) -> Option<usize> {
        let run = self.runs.first().filter(|_| self.blanks_are_one_match)?;
        let end = run_end(input, start, run);
        (end > start && input.get(end).is_none_or(u8::is_ascii)).then_some(end)
    }

    /// Whether `span` is known to be one match of a skip, with a token after it. It has no branch
    /// on the length.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn are_blanks(&self, input: &[u8], span: Span) -> bool {
        self.blanks_are_one_match && run_end(input, span.start, &self.runs[0]) == span.end
    }

    /// Follows the DFA from `first`, the byte at `start`, as far as it goes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn longest(&self, lexer: &LexerTables<'_>, input: &[u8], start: usize, first: usize) -> Plain {
        let (mut state, mut run_code, mut end) =
            (self.first_states.get(first), self.first_run_codes.get(first), start + 1);
        if self.keywords.is_word(state) {
            end = run_end(input, end, &self.runs[self.run_codes.get(self.keywords.word) / 2]);
            state = self.keywords.state_after(input, start, end);
            run_code = if self.keywords.are_closed { 1 } else { 0 };
        } else {
            // With a constant run the scan need not wait for a look-up, and drops ranges it repeats.
            end = match run_code / 2 {
                0 => end,
                1 if self.runs.len() > 1 => run_end(input, end, &self.runs[1]),
                2 if self.runs.len() > 2 => run_end(input, end, &self.runs[2]),
                number => run_end(input, end, item(self.runs, number)),
            };
            if run_code & 1 == 0 && input.get(end) == Some(&(self.closers.get(state) as u8)) {
                let span = Span { start, end: end + 1 };
                return Plain { code: self.closed_tokens.get(state), span };
            }
        }
        while run_code & 1 == 0
            && let Some(next) = input.get(end).map(|&byte| lexer.step(state, byte))
            && next != LexerTables::DEAD
        {
            (state, run_code, end) = (next, self.run_codes.get(next), end + 1);
            if run_code > 1 {
                end = run_end(input, end, item(self.runs, run_code / 2));
            }
        }
        Plain { code: self.plain.get(state), span: Span { start, end } }
    }
}

/// Whether `byte` ends `run`. Every lane says the same.
#[inline(always)]
fn leaves(run: &Run, byte: u8, lane: usize) -> bool {
    let outside = |range: usize| {
        byte.wrapping_add(run[32 * range + lane]) as i8 > run[32 * range + 16 + lane] as i8
    };
    outside(0) & outside(1) & outside(2) & outside(3)
}

/// The position of the first byte from `position` on that is not in `run`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn run_end(input: &[u8], mut position: usize, run: &Run) -> usize {
    loop {
        let Some(block) = input.get(position..).and_then(<[u8]>::first_chunk::<16>) else {
            return last_run_end(input, position, run);
        };
        // The compiler makes a few vector instructions of this.
        let mut marks = [0u8; 16];
        for lane in 0..16 {
            marks[lane] = if leaves(run, block[lane], lane) { 0xFF } else { 0 };
        }
        // The next block does not wait for this one's count.
        match u128::from_le_bytes(marks) {
            0 => position += 16,
            marks => return position + marks.trailing_zeros() as usize / 8,
        }
    }
}

/// Every parse comes here once. `#[inline]` keeps the code beside its caller's, where a first parse
/// does not have to fault in another page for it.
#[cold]
#[inline]
fn last_run_end(input: &[u8], position: usize, run: &Run) -> usize {
    let rest = input.get(position..).unwrap_or_default();
    position + rest.iter().take_while(|&&byte| !leaves(run, byte, 0)).count()
}

/// Bytes at an address that vector instructions can take as it is.
#[derive(Debug)]
#[repr(align(16))]
pub struct Aligned<const N: usize>(pub [u8; N]);
