//! The lexer's shortcut for the tokens that make up most of any input.
//!
//! Mispredicted branches are most of a lexer's time, and a DFA has one at the end of nearly every
//! token. So `lr_core::pack::fast_path` finds the parts of the DFA that can be taken in larger
//! steps:
//!
//! | Term | Meaning | In JSON |
//! |---|---|---|
//! | *blank* | a byte that is skipped whatever stands around it | a space |
//! | *single* | a byte that is a whole token | `{` |
//! | *beginning* | the state after any other first byte | after `"` or `t` |
//! | *run* | the bytes that lead from a state back to it | the inside of a string |
//! | *closer* | bytes that end a token right after its beginning and the run of that | `"`, `rue` |
//! | *escape* | bytes that leave a run's state and come back; see [`escapes`](super::escapes) | `\n` |
//! | *closed* | said of a state if no match goes on from it, or past its run | after `true` |
//!
//! In `{ "a": true }`, the first byte alone settles `{`, `:` and `}`. The string is a beginning, a
//! run and a closer, and `true` is a beginning and a closer. The DFA takes no step at all.
//!
//! A match is *plain* if it needs no question to the parser, no hook, no look at what follows and
//! no change of mode. One that needs only the question or the look is *undecided*: the fast path
//! gives its text and its candidates, and the general lexer chooses among those without a scan.
//!
//! The fast path gives the general lexer's answer or none. It never goes back, so it leaves to that
//! lexer any token that is shorter than the text it has read, and it stops at a gate.

use super::escapes::Escapes;
use super::ids::{DfaState, LexerCandidate};
use super::keywords::Keywords;
use super::runs::{BLOCK_BYTES, RunRanges, run_end, stops};
use super::tables::LexerTables;
use crate::token::{Span, Token};
use core::hint::cold_path;
use core::ops::ControlFlow;
use lr_driver::{Numbers, TerminalId, item};

// The tables give a match as a *code*: `NO_TOKEN`, `SKIP`, or a token's terminal plus `SKIP`. An
// undecided match has a terminal past those of the plain ones, which stands for its first candidate.

/// The code for text that the general lexer has to decide.
const NO_TOKEN: usize = 0;
/// The code for skipped text.
const SKIP: usize = 1;

/// The number of the run of blanks, which belongs to no state.
const BLANK_RUN: usize = 0;

/// The most bytes in a closer, so that it can be compared as one `u64`.
const CLOSER_BYTES: usize = 8;

/// A plain token, or the place from which the general lexer has to go on.
#[derive(Clone, Copy)]
pub struct PlainMatch {
    /// The code of the token, or `NO_TOKEN`.
    code: usize,
    /// Without a token, only its start counts.
    pub span: Span,
}

impl PlainMatch {
    /// The token, if there is one.
    #[inline]
    pub fn token(self) -> Option<Token> {
        Some(Token::new(TerminalId::new(self.code.checked_sub(SKIP)?), self.span))
    }
}

/// A byte that may begin a token.
#[derive(Clone, Copy)]
pub struct FirstByte {
    start: usize,
    /// The byte's entry in [`FastPathTables::firsts`].
    code: usize,
}

impl FirstByte {
    /// A stand-in for a byte, from which the fast path finds no token at `start`.
    #[inline]
    pub fn none(start: usize) -> Self {
        Self { start, code: NO_TOKEN }
    }
}

/// Whether a state is closed, in the lowest bit, and above that the number of its run or zero.
#[derive(Clone, Copy)]
struct RunCode(usize);

impl RunCode {
    #[inline]
    fn has_run(self) -> bool {
        self.0 > 1
    }

    #[inline]
    fn run(self) -> usize {
        self.0 / 2
    }

    #[inline]
    fn is_closed(self) -> bool {
        self.0 & 1 == 1
    }
}

/// The shortcuts of a lexer's first mode.
#[derive(Clone, Copy, Debug)]
pub struct FastPathTables<'a> {
    /// Whether the blanks form a run, so that many can be passed at once.
    has_blanks: bool,
    /// Whether a match that begins with a blank takes all those after it, and no other ASCII.
    #[cfg_attr(not(feature = "alloc"), expect(dead_code))]
    blanks_are_one_match: bool,
    /// By number of a run: its bytes.
    runs: &'a [RunRanges],
    /// How many beginnings are *common*, as those of names, strings and numbers are. They come
    /// first, each has a run, and each gets machine code of its own.
    common: usize,
    /// The run that the most states have, such as that of the digits in each part of a number.
    commonest_run: usize,
    /// Whether a name is a token. Text with names is written by people, and its spaces and tokens
    /// are hard to foresee. Other text is mostly printed by programs.
    pub(crate) has_names: bool,
    /// The terminal that stands for an undecided match with the candidate zero.
    first_undecided: usize,
    /// By first byte: the code of a blank or a single, or `first_beginning` plus its beginning.
    firsts: Numbers<'a>,
    first_beginning: usize,
    /// By beginning: the state after its byte.
    first_states: Numbers<'a>,
    /// By beginning: its closer's bytes and their number, and the code of the token that they end.
    closers: &'a [[u8; CLOSER_BYTES]],
    closer_lengths: Numbers<'a>,
    closed_tokens: Numbers<'a>,
    /// By state: the code of a plain match, or zero.
    plain: Numbers<'a>,
    /// By state: its [`RunCode`].
    run_codes: Numbers<'a>,
    keywords: Keywords<'a>,
    escapes: Escapes<'a>,
    /// As `run_codes`, but gates have their runs too. Only a lexer that asks the parser has this.
    general_runs: Numbers<'a>,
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
            first_undecided: Numbers::read(bytes).get(0),
            firsts: Numbers::read(bytes),
            first_states: Numbers::read(bytes),
            closers: Numbers::read(bytes).bytes().as_chunks().0,
            closer_lengths: Numbers::read(bytes),
            closed_tokens: Numbers::read(bytes),
            keywords: Keywords::read(bytes),
            escapes: Escapes::read(bytes),
            general_runs: Numbers::read(bytes),
        }
    }

    /// The state of the DFA that `beginning` stands for.
    #[inline]
    fn first_state(&self, beginning: usize) -> DfaState {
        DfaState::new(self.first_states.get(beginning))
    }

    /// The code of the plain match that ends in `state`, or `NO_TOKEN`.
    #[inline]
    fn plain_code(&self, state: DfaState) -> usize {
        self.plain.get(state.index())
    }

    #[inline]
    fn run_code(&self, state: DfaState) -> RunCode {
        RunCode(self.run_codes.get(state.index()))
    }

    /// The first candidate of `token`, if that is an undecided match.
    #[inline(always)]
    pub fn undecided(&self, token: Token) -> Option<LexerCandidate> {
        token.terminal.index().checked_sub(self.first_undecided).map(LexerCandidate::new)
    }

    /// The end of the run of `state` at `position`. If it has none, that is `position`.
    #[inline(always)]
    pub fn run_end(&self, input: &[u8], state: DfaState, position: usize) -> usize {
        let code = RunCode(self.general_runs.get_or_zero(state.index()));
        if code.has_run() {
            run_end(input, position, item(self.runs, code.run()))
        } else {
            position
        }
    }

    /// The byte at `start`, or one further on if spaces can be passed at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first(&self, input: &[u8], mut start: usize) -> FirstByte {
        if self.firsts.get(b' ' as usize) == SKIP {
            // Spaces that people type are hard to predict, so one is passed by an addition and no
            // branch. Elsewhere a branch is better: it is free if predicted, while every later
            // token has to wait for an addition.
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

    /// Looks up the byte at `start` itself.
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
    pub fn token_from(
        &self,
        lexer: &LexerTables<'_>,
        input: &[u8],
        mut first: FirstByte,
    ) -> PlainMatch {
        loop {
            let start = first.start;
            let token = match first.code.checked_sub(self.first_beginning) {
                Some(beginning) => self.longest(lexer, input, start, beginning),
                None => PlainMatch { code: first.code, span: Span { start, end: start + 1 } },
            };
            if token.code != SKIP {
                return token;
            }
            let end = token.span.end;
            let end =
                if self.has_blanks { run_end(input, end, &self.runs[BLANK_RUN]) } else { end };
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
    #[inline]
    pub fn are_blanks(&self, input: &[u8], span: Span) -> bool {
        self.blanks_are_one_match && run_end(input, span.start, &self.runs[BLANK_RUN]) == span.end
    }

    /// Follows the DFA from the `beginning` at `start`, as far as it goes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn longest(
        &self,
        lexer: &LexerTables<'_>,
        input: &[u8],
        start: usize,
        beginning: usize,
    ) -> PlainMatch {
        // Each common beginning has an arm, in which it is a constant. The compiler then does its
        // look-ups, and tests a range only once if the run repeats it to fill its four.
        let begun = match beginning {
            0 if self.keywords.is_word(self.first_state(0)) => self.begin_word(lexer, input, start),
            0 if self.common > 0 => self.begin_common(lexer, input, start, 0),
            1 if self.common > 1 => self.begin_common(lexer, input, start, 1),
            2 if self.common > 2 => self.begin_common(lexer, input, start, 2),
            _ => self.close(input, start + 1, beginning),
        };
        let FinishedMatch { code, end } = match begun {
            ControlFlow::Break(finished) => finished,
            ControlFlow::Continue(partial) => self.follow(lexer, input, partial),
        };
        PlainMatch { code, span: Span { start, end } }
    }

    /// Takes the steps of the DFA from `partial` on, and scans the runs that they lead into.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow(
        &self,
        lexer: &LexerTables<'_>,
        input: &[u8],
        partial: PartialMatch,
    ) -> FinishedMatch {
        let mut end = partial.end;
        // When the DFA is back in `partial.state`, as after an escape in a string, the outer loop
        // sets `state` anew. The next step then need not wait for the look-ups of those before it.
        // Python takes 3% longer with a single loop.
        'again: loop {
            let mut state = partial.state;
            while let Some(&byte) = input.get(end)
                && let next = lexer.step(state, byte)
                && next != DfaState::DEAD
            {
                let run_code = self.run_code(next);
                // A character past ASCII comes back to its run's state by way of others.
                let is_in_run = next == state || !byte.is_ascii();
                state = next;
                end += 1;
                if run_code.has_run() {
                    end = match run_code.run() {
                        // The ranges of this run are constants, so a scan is cheap even if the run
                        // is empty.
                        run if run == self.commonest_run => {
                            run_end(input, end, &self.runs[self.commonest_run])
                        }
                        run if is_in_run => run_end(input, end, item(self.runs, run)),
                        _ if state == partial.state => continue 'again,
                        _ => continue,
                    };
                }
                if run_code.is_closed() {
                    break;
                }
            }
            return FinishedMatch { code: self.plain_code(state), end };
        }
    }

    /// Scans the run of a common `beginning`, and takes its closer if that is one byte, or else any escapes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_common(
        &self,
        lexer: &LexerTables<'_>,
        input: &[u8],
        start: usize,
        beginning: usize,
    ) -> ControlFlow<FinishedMatch, PartialMatch> {
        let state = self.first_state(beginning);
        let run_code = self.run_code(state);
        let run = &self.runs[run_code.run()];
        let end = run_end(input, start + 1, run);
        if run_code.is_closed() {
            ControlFlow::Break(FinishedMatch { code: self.plain_code(state), end })
        } else if self.closer_lengths.get(beginning) == 1
            && input.get(end) == Some(&self.closers[beginning][0])
        {
            ControlFlow::Break(FinishedMatch {
                code: self.closed_tokens.get(beginning),
                end: end + 1,
            })
        } else if self.escapes.is_home(state) {
            let (state, end) = self.escapes.pass(lexer, run, input, end);
            ControlFlow::Continue(PartialMatch { state, end })
        } else {
            ControlFlow::Continue(PartialMatch { state, end })
        }
    }

    /// Looks the word at `start` up among the keywords, which are all shorter than a block. Near
    /// the end of the input it is left to the DFA.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn begin_word(
        &self,
        lexer: &LexerTables<'_>,
        input: &[u8],
        start: usize,
    ) -> ControlFlow<FinishedMatch, PartialMatch> {
        let run = &self.runs[self.run_code(self.keywords.word).run()];
        let Some(block) = input.get(start..).and_then(<[u8]>::first_chunk) else {
            return ControlFlow::Continue(PartialMatch { state: lexer.start(0), end: start });
        };
        let stops = stops(block, run);
        if stops == 0 {
            // The word fills the block, so it is too long for a keyword.
            return ControlFlow::Continue(PartialMatch {
                state: self.keywords.word,
                end: start + BLOCK_BYTES,
            });
        }
        let bytes = u128::from_le_bytes(*block);
        // The bits below the first stop are those of the word.
        let mask = (stops - 1) & !stops;
        let length = stops.trailing_zeros() as usize / 8;
        let end = start + length;
        if !self.keywords.may_go_on(block[length % BLOCK_BYTES]) {
            ControlFlow::Break(FinishedMatch {
                code: self.keywords.after(bytes, mask, |it| self.plain_code(it)),
                end,
            })
        } else {
            let state = DfaState::new(self.keywords.after(bytes, mask, DfaState::index));
            ControlFlow::Continue(PartialMatch { state, end })
        }
    }

    /// Takes the closer of `beginning`, if that stands at `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(
        &self,
        input: &[u8],
        end: usize,
        beginning: usize,
    ) -> ControlFlow<FinishedMatch, PartialMatch> {
        let length = self.closer_lengths.get(beginning);
        // The shift drops the differences that lie past the closer's `length` bytes.
        if length != 0
            && let Some(&next) = input.get(end..).and_then(<[u8]>::first_chunk)
            && (u64::from_le_bytes(next) ^ u64::from_le_bytes(self.closers[beginning]))
                << (8 * CLOSER_BYTES - 8 * length)
                == 0
        {
            return ControlFlow::Break(FinishedMatch {
                code: self.closed_tokens.get(beginning),
                end: end + length,
            });
        }
        ControlFlow::Continue(PartialMatch { state: self.first_state(beginning), end })
    }
}

/// A match that can go no further.
struct FinishedMatch {
    code: usize,
    end: usize,
}

/// A match that may go on from this state of the DFA.
struct PartialMatch {
    state: DfaState,
    end: usize,
}

/// Bytes at an address that vector instructions can take as it is.
#[derive(Debug)]
#[repr(align(16))]
pub struct Aligned<const N: usize>(pub [u8; N]);
