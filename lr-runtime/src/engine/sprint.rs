//! The lexer's shortcut for plain tokens, which `lr_core::pack::sprint` describes.
//!
//! Mispredicted branches are most of a lexer's time, so this has none on a single space or on the
//! length of a run. It never looks back: a token that calls for a shorter match, or that is not
//! plain, is left to the general loop.

use super::driver::Supply;
use super::keywords::Keywords;
use super::lexer::Match;
use super::tables::{LexerTables, Numbers};
use super::Span;

/// The code for skipped text. That for a token is its terminal plus this.
const SKIP: usize = 1;

/// The bias and the limit of each of four ranges of bytes, all sixteen times over.
type Run = [u8; 128];

/// The shortcuts of a lexer's first mode.
#[derive(Clone, Copy, Debug)]
pub struct SprintTables<'a> {
    /// By byte: the code of a blank or a single, or zero.
    firsts: Numbers<'a>,
    /// By byte: the state after it.
    first_states: Numbers<'a>,
    keywords: Keywords<'a>,
    /// By state: the code of a plain match, or zero.
    plain: Numbers<'a>,
    /// By state: one if it is closed, plus twice one more than its run.
    shapes: Numbers<'a>,
    runs: &'a [Run],
}

impl<'a> SprintTables<'a> {
    /// Reads what `pack_sprint` wrote.
    pub const fn new(mut bytes: &'a [u8]) -> Self {
        let bytes = &mut bytes;
        Numbers::read(bytes);
        Self {
            runs: Numbers::read(bytes).bytes().as_chunks().0,
            firsts: Numbers::read(bytes),
            first_states: Numbers::read(bytes),
            keywords: Keywords::read(bytes),
            plain: Numbers::read(bytes),
            shapes: Numbers::read(bytes),
        }
    }

    /// The plain token from `start` on. If there is none, the code is zero and the span is empty,
    /// at the end of what could be skipped.
    #[inline(always)]
    fn token(&self, lexer: &LexerTables<'_>, input: &[u8], mut start: usize) -> (usize, Span) {
        if let Some(&byte) = input.get(start) {
            start += (self.firsts.get(byte as usize) == SKIP) as usize;
        }
        while let Some(&byte) = input.get(start) {
            let (mut code, mut end) = (self.firsts.get(byte as usize), start + 1);
            if code == 0 {
                let mut state = self.first_states.get(byte as usize);
                if self.keywords.is_word(state) {
                    end = run_end(input, end, &self.runs[self.shapes.get(self.keywords.word) / 2 - 1]);
                    state = self.keywords.state_after(input, start, end);
                    if self.keywords.are_closed {
                        code = self.plain.get(state);
                        if code > SKIP {
                            return (code, Span { start, end });
                        }
                    }
                }
                loop {
                    let shape = self.shapes.get(state);
                    if let Some(run) = self.runs.get((shape / 2).wrapping_sub(1)) {
                        end = run_end(input, end, run);
                    }
                    if shape & 1 == 1 {
                        break;
                    }
                    match input.get(end).map(|&byte| lexer.step(state, byte)) {
                        None | Some(LexerTables::DEAD) => break,
                        Some(next) => (state, end) = (next, end + 1),
                    }
                }
                code = self.plain.get(state);
                if code == 0 {
                    break;
                }
            }
            if code != SKIP {
                return (code, Span { start, end });
            }
            start = end;
        }
        (0, Span::empty(start))
    }
}

/// Whether `byte` ends `run`. Every lane says the same.
#[inline(always)]
fn leaves(run: &Run, byte: u8, lane: usize) -> bool {
    let outside = |range: usize| byte.wrapping_add(run[32 * range + lane]) as i8 > run[32 * range + 16 + lane] as i8;
    outside(0) & outside(1) & outside(2) & outside(3)
}

/// The position of the first byte from `position` on that is not in `run`.
#[inline(always)]
fn run_end(input: &[u8], mut position: usize, run: &Run) -> usize {
    loop {
        let Some(block) = input.get(position..position + 16) else {
            return last_run_end(input, position, run);
        };
        // The compiler makes a few vector instructions of this.
        let mut marks = [0u8; 16];
        for lane in 0..16 {
            marks[lane] = if leaves(run, block[lane], lane) { 0xFF } else { 0 };
        }
        let length = u128::from_le_bytes(marks).trailing_zeros() as usize / 8;
        position += length;
        if length < 16 {
            return position;
        }
    }
}

#[cold]
#[inline(never)]
fn last_run_end(input: &[u8], position: usize, run: &Run) -> usize {
    position + input[position..].iter().take_while(|&&byte| !leaves(run, byte, 0)).count()
}

/// Supplies the driver with one token, and then with plain ones for as long as they last.
///
/// It is always one token ahead, so that lexing goes on while the parser's branches are resolved.
pub struct Sprint<'a> {
    tables: (&'a SprintTables<'a>, &'a LexerTables<'a>),
    /// It is empty if the tokens after the first are not to be taken.
    input: &'a [u8],
    code: usize,
    span: Span,
}

impl<'a> Sprint<'a> {
    #[inline(always)]
    pub fn new(tables: (&'a SprintTables<'a>, &'a LexerTables<'a>), input: &'a [u8], first: Match) -> Self {
        Self { tables, input, code: first.terminal + SKIP, span: first.span }
    }

    /// Where lexing is to go on once the supply has run out.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.span.start
    }
}

impl Supply for Sprint<'_> {
    type Token = ();

    #[inline(always)]
    fn peek(&self) -> Option<usize> {
        self.code.checked_sub(SKIP)
    }

    #[inline(always)]
    fn consume(&mut self) -> ((), Span) {
        let span = self.span;
        (self.code, self.span) = self.tables.0.token(self.tables.1, self.input, span.end);
        ((), span)
    }
}

/// Bytes at an address that vector instructions can take as it is.
#[derive(Debug)]
#[repr(align(16))]
pub struct Aligned<const N: usize>(pub [u8; N]);
