//! The lexer's shortcut for plain tokens, which `lr_core::pack::fast_path` describes.
//!
//! Mispredicted branches are most of a lexer's time, so this has few on the length of a run or a
//! literal. It never looks back: a token that calls for a shorter match, or that is not
//! plain, is left to the general loop.

use super::keywords::Keywords;
use super::runs::{Run, marks, run_end};
use super::tables::LexerTables;
use crate::token::{Span, Token};
use core::hint::cold_path;
use core::ops::ControlFlow;
use lr_driver::{Numbers, TerminalId, item};

/// The code for skipped text. That for a token is its terminal plus this.
const SKIP: usize = 1;

/// A plain token, or the place from which the general lexer has to go on.
#[derive(Clone, Copy)]
pub struct Plain {
    /// It is zero if there is no token.
    code: usize,
    /// Without a token, only its start counts.
    pub span: Span,
}

impl Plain {
    /// The token, if there is one.
    #[inline(always)]
    pub fn token(self) -> Option<Token> {
        Some(Token::new(TerminalId::new(self.code.checked_sub(SKIP)?), self.span))
    }
}

/// A byte that may begin a token.
#[derive(Clone, Copy)]
pub struct FirstByte {
    start: usize,
    /// What `firsts` has for it.
    code: usize,
}

impl FirstByte {
    /// What gives no token at `start`.
    #[inline(always)]
    pub fn none(start: usize) -> Self {
        Self { start, code: 0 }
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
    /// How many of the first beginnings get code of their own.
    common: usize,
    /// The run that the most states have, such as that of the digits in each part of a number.
    commonest_run: usize,
    /// Whether a name is a token. Text with names is written by people, and its spaces and tokens
    /// are hard to foresee. Other text is mostly printed by programs.
    pub(crate) has_names: bool,
    /// By first byte: the code of a blank or a single, or `first_beginning` plus its beginning.
    firsts: Numbers<'a>,
    first_beginning: usize,
    /// By beginning: the state after its byte.
    first_states: Numbers<'a>,
    /// By beginning: its closer's bytes and their number, and the code of the token that they end.
    closers: &'a [[u8; 8]],
    closer_lengths: Numbers<'a>,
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
            common: flags.get(2),
            has_names: flags.get(3) != 0,
            commonest_run: flags.get(4),
            plain: Numbers::read_extended(bytes),
            run_codes: Numbers::read_extended(bytes),
            first_beginning: Numbers::read(bytes).get(0),
            firsts: Numbers::read(bytes),
            first_states: Numbers::read(bytes),
            closers: Numbers::read(bytes).bytes().as_chunks().0,
            closer_lengths: Numbers::read(bytes),
            closed_tokens: Numbers::read(bytes),
            keywords: Keywords::read(bytes),
        }
    }

    /// The byte at `start`, or one further on if spaces can be passed at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first(&self, input: &[u8], mut start: usize) -> FirstByte {
        if self.firsts.get(b' ' as usize) == SKIP {
            // A branch that is foreseen costs nothing, while a sum makes all later tokens wait.
            if self.has_names {
                start += input.get(start).map_or(0, |&byte| usize::from(byte == b' '));
            } else {
                while input.get(start) == Some(&b' ') {
                    start += 1;
                }
            }
        }
        self.first_at(input, start)
    }

    #[inline(always)]
    fn first_at(&self, input: &[u8], start: usize) -> FirstByte {
        match input.get(start) {
            Some(&byte) => FirstByte { start, code: self.firsts.get(byte as usize) },
            None => {
                cold_path();
                FirstByte::none(start)
            }
        }
    }

    /// The first token from `first` on, if it is plain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token_from(&self, lexer: &LexerTables<'_>, input: &[u8], mut first: FirstByte) -> Plain {
        loop {
            let start = first.start;
            let token = match first.code.checked_sub(self.first_beginning) {
                Some(beginning) => self.longest(lexer, input, start, beginning),
                None => Plain { code: first.code, span: Span { start, end: start + 1 } },
            };
            if token.code != SKIP {
                return token;
            }
            let end = token.span.end;
            let end = if self.has_blanks { run_end(input, end, &self.runs[0]) } else { end };
            first = self.first_at(input, end);
        }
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

    /// Follows the DFA from the `beginning` at `start`, as far as it goes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn longest(
        &self,
        lexer: &LexerTables<'_>,
        input: &[u8],
        start: usize,
        beginning: usize,
    ) -> Plain {
        // For a constant beginning the look-ups fold away, and so do the ranges that its run repeats.
        let begun = match beginning {
            0 if self.keywords.is_word(self.first_states.get(0)) => {
                self.begin_word(lexer, input, start)
            }
            0 if self.common > 0 => self.begin_common(input, start, 0),
            1 if self.common > 1 => self.begin_common(input, start, 1),
            2 if self.common > 2 => self.begin_common(input, start, 2),
            _ => self.close(input, start + 1, beginning),
        };
        let Closed { code, end } = match begun {
            ControlFlow::Break(closed) => closed,
            ControlFlow::Continue(open) => self.follow(lexer, input, open),
        };
        Plain { code, span: Span { start, end } }
    }

    /// Takes the steps of the DFA from `open` on, and scans the runs that they lead into.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow(&self, lexer: &LexerTables<'_>, input: &[u8], open: Open) -> Closed {
        let mut end = open.end;
        // To begin again lets one escape in a string be read without waiting for the last.
        'again: loop {
            let mut state = open.state;
            while let Some(&byte) = input.get(end)
                && let next = lexer.step(state, byte)
                && next != LexerTables::DEAD
            {
                // A character past ASCII comes back to its run's state by way of others.
                let (run_code, is_in_run) =
                    (self.run_codes.get(next), next == state || !byte.is_ascii());
                (state, end) = (next, end + 1);
                if run_code > 1 {
                    end = match run_code / 2 {
                        // Its ranges are constants, so a scan is cheap even if the run is empty.
                        run if run == self.commonest_run => {
                            run_end(input, end, &self.runs[self.commonest_run])
                        }
                        run if is_in_run => run_end(input, end, item(self.runs, run)),
                        _ if state == open.state => continue 'again,
                        _ => continue,
                    };
                }
                if run_code & 1 == 1 {
                    break;
                }
            }
            return Closed { code: self.plain.get(state), end };
        }
    }

    /// Scans the run of a common `beginning`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_common(
        &self,
        input: &[u8],
        start: usize,
        beginning: usize,
    ) -> ControlFlow<Closed, Open> {
        let state = self.first_states.get(beginning);
        let run_code = self.run_codes.get(state);
        let end = run_end(input, start + 1, &self.runs[run_code / 2]);
        if run_code & 1 == 1 {
            ControlFlow::Break(Closed { code: self.plain.get(state), end })
        } else if self.closer_lengths.get(beginning) == 1
            && input.get(end) == Some(&self.closers[beginning][0])
        {
            ControlFlow::Break(Closed { code: self.closed_tokens.get(beginning), end: end + 1 })
        } else {
            ControlFlow::Continue(Open { state, end })
        }
    }

    /// Looks the word at `start` up among the keywords, which are all shorter than a block. Near the
    /// end of the input it is left to the DFA.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_word(
        &self,
        lexer: &LexerTables<'_>,
        input: &[u8],
        start: usize,
    ) -> ControlFlow<Closed, Open> {
        let run = &self.runs[self.run_codes.get(self.keywords.word) / 2];
        let Some(block) = input.get(start..).and_then(<[u8]>::first_chunk) else {
            return ControlFlow::Continue(Open { state: lexer.starts.get(0), end: start });
        };
        let marks = marks(block, run);
        if marks == 0 {
            return ControlFlow::Continue(Open {
                state: self.keywords.word,
                end: start + block.len(),
            });
        }
        let (bytes, mask) = (u128::from_le_bytes(*block), (marks - 1) & !marks);
        let end = start + marks.trailing_zeros() as usize / 8;
        if self.keywords.are_closed {
            ControlFlow::Break(Closed {
                code: self.keywords.after(bytes, mask, |it| self.plain.get(it)),
                end,
            })
        } else {
            ControlFlow::Continue(Open { state: self.keywords.after(bytes, mask, |it| it), end })
        }
    }

    /// Takes the closer of `beginning`, if that stands at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&self, input: &[u8], end: usize, beginning: usize) -> ControlFlow<Closed, Open> {
        let length = self.closer_lengths.get(beginning);
        if length != 0
            && let Some(&next) = input.get(end..).and_then(<[u8]>::first_chunk)
            && (u64::from_le_bytes(next) ^ u64::from_le_bytes(self.closers[beginning]))
                << (64 - 8 * length)
                == 0
        {
            return ControlFlow::Break(Closed {
                code: self.closed_tokens.get(beginning),
                end: end + length,
            });
        }
        ControlFlow::Continue(Open { state: self.first_states.get(beginning), end })
    }
}

/// A match that can go no further.
struct Closed {
    code: usize,
    end: usize,
}

/// A match that may go on from this state of the DFA.
struct Open {
    state: usize,
    end: usize,
}

/// Bytes at an address that vector instructions can take as it is.
#[derive(Debug)]
#[repr(align(16))]
pub struct Aligned<const N: usize>(pub [u8; N]);
