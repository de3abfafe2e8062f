//! The hot loop, which joins the lexer's fast path to the driver.
//!
//! It takes no care to leave the stack as a bad token found it. Whoever needs the exact error finds
//! it again from an earlier point, so that valid input pays nothing for that.

use super::forking;
use crate::engine::bug::corrupt;
use crate::engine::driver::{Semantics, Stop, Supply, drive};
use crate::engine::fast_path::{First, Plain};
use crate::engine::lookahead::Answers;
use crate::engine::machine::{Keeps, Machine, Notes};
use crate::engine::modes::{Modes, Switch};
use crate::engine::stack::{Stack, View};
use crate::engine::tables::ParserTables;
use crate::engine::token::{Lexed, Span, Token};
use crate::grammar::generated::Generated;
use crate::grammar::scan::Scan;
use crate::grammar::text::{Text, TextState};
use core::cell::RefCell;

/// How the loop runs. All but the value of `pause` are constants where it is inlined.
#[derive(Clone, Copy)]
pub struct Options {
    pub tables: &'static ParserTables<'static>,
    pub keeps: Keeps,
    /// It returns after the first token that ends here or later.
    pub pause: Option<usize>,
    /// Whether it also returns before it would call the general lexer again.
    pub is_in_step: bool,
}

impl Options {
    /// To the end of the input, with the notes that `G` itself needs.
    #[inline(always)]
    pub const fn of<G: Generated>(tables: &'static ParserTables<'static>) -> Self {
        let keeps = Keeps { starts: G::OBSERVES_RULES, changes: G::ASKS };
        Self { tables, keeps, pause: None, is_in_step: false }
    }
}

/// Why the loop returned.
pub enum Halt<E> {
    Paused,
    /// This token has been scanned, and there are several ways to go on with it.
    Forked(Token),
    Stopped(Stop<E>),
}

/// Answers a lexer's questions about a stack.
pub struct Shiftable<'a, G: Generated> {
    stack: View<'a>,
    answers: Option<RefCell<&'a mut Answers<G::Storage>>>,
}

impl<'a, G: Generated> Shiftable<'a, G> {
    #[inline(always)]
    pub fn new(stack: View<'a>, notes: &'a mut Notes<G::Storage>) -> Self {
        Self { stack, answers: G::ASKS.then_some(RefCell::new(&mut notes.answers)) }
    }

    #[inline]
    pub fn has(&self, terminal: usize) -> bool {
        let Some(answers) = self.answers.as_ref() else { return true };
        !G::ASKS || {
            let known =
                answers.borrow_mut().can_shift(G::parser_tables(), self.stack.probe(), terminal);
            known.unwrap_or_else(|| G::HAS_FORKS && forking::takes::<G>(self.stack, terminal))
        }
    }
}

/// The next token by the general lexer. There is one copy for callers that stop at the first
/// error, and one for those that go on.
#[inline(never)]
pub fn next_token<G: Generated, const GOES_ON: bool>(
    text: &mut Text<'_, G>,
    state: &mut TextState<G>,
    shiftable: Shiftable<'_, G>,
) -> Lexed {
    let matched = text.by_patterns(state, &|it| shiftable.has(it), GOES_ON);
    text.by_scanner(state, matched, &|it| shiftable.has(it))
}

/// Shifts and reduces for as long as there is one way to go on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run<G: Generated, M: Semantics, const GOES_ON: bool>(
    options: Options,
    machine: &mut Machine<G::Storage>,
    text: &mut Text<'_, G>,
    state: &mut TextState<G>,
    semantics: &mut M,
) -> Halt<M::Error> {
    let (mut stack, notes, mut scanned) = (machine.stack.take(), &mut machine.notes, None);
    let input = text.input;
    let halt = loop {
        let next = || next_token::<G, GOES_ON>(text, state, Shiftable::new(stack.view(), notes));
        let Ok(first) = scanned.filter(|_| G::HAS_SCANNER).unwrap_or_else(next) else {
            break Halt::Stopped(Stop::Rejected);
        };
        if G::HAS_FORKS && first.forks {
            break Halt::Forked(first);
        }
        state.at.modes.switch(first.switch);
        state.passed = None;
        // After a scanner's empty token, the next one may still be the first of the input.
        let stays_anchored =
            G::HAS_SCANNER && state.at.is_anchored(G::lexer_tables(), input.as_ref());
        let is_fast =
            state.lexer.allows_fast_path(&state.at) && !state.is_endless() && !stays_anchored;
        let mut tokens = Tokens {
            options,
            input,
            plain: if is_fast { input.as_ref() } else { &input.as_ref()[..0] },
            next: Plain::of(first),
            after: First::none(0),
            is_scanned: true,
            scanned: None,
            state,
            notes,
        };
        if Tokens::<G>::looks_up_early() {
            tokens.after = tokens.first(first.span.end);
        }
        let result = drive(options.tables, &mut stack, semantics, &mut tokens);
        let next = tokens.next;
        scanned = tokens.scanned;
        state.at.offset = state.at.offset.max(next.span.start);
        match (result, next.terminal()) {
            (Ok(()), _)
                if options.is_in_step || options.pause.is_some_and(|it| state.last_end >= it) =>
            {
                break Halt::Paused;
            }
            (Ok(()), _) => {}
            (Err(Stop::Forked), Some(terminal)) if G::HAS_FORKS => {
                break Halt::Forked(Token::new(terminal, next.span));
            }
            (Err(stop), _) => break Halt::Stopped(stop),
        }
    };
    machine.stack = stack;
    halt
}

/// Supplies the driver with one token, and then with plain ones for as long as they last.
///
/// It is always one token ahead, so that lexing goes on while the parser's branches are resolved.
/// A scanner is asked about that token only when the driver needs it.
struct Tokens<'a, G: Generated> {
    options: Options,
    input: &'a G::Text,
    /// The input, or none of it if the tokens after the first are not to be taken.
    plain: &'a [u8],
    next: Plain,
    /// The first byte after it, if that is looked up early.
    after: First,
    /// Whether the scanner has been asked about `next`.
    is_scanned: bool,
    /// A scanner's answer that is not plain.
    scanned: Option<Lexed>,
    state: &'a mut TextState<G>,
    notes: &'a mut Notes<G::Storage>,
}

impl<G: Generated> Supply<G::Storage> for Tokens<'_, G> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek(&mut self, stack: &Stack<G::Storage>) -> Option<usize> {
        let (terminal, span) = (self.next.terminal()?, self.next.span);
        if !G::HAS_SCANNER || self.is_scanned {
            return Some(terminal);
        }
        (self.is_scanned, self.state.at.offset) = (true, span.start);
        let shiftable = Shiftable::<G>::new(stack.view(), self.notes);
        let answer =
            self.state.ask(self.input, Token::new(terminal, span), &|it| shiftable.has(it));
        if matches!(answer, Scan::Pass) {
            return Some(terminal);
        }
        match self.state.interpret(self.input, answer) {
            Ok(token) if token.switch == Switch::NONE => self.next = Plain::of(token),
            other => (self.next, self.scanned) = (Plain::none(span.start), Some(other)),
        }
        self.next.terminal()
    }

    #[inline(always)]
    fn start(&self) -> usize {
        self.next.span.start
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn consume<T>(&mut self, stack: &Stack<G::Storage>, shift: impl FnOnce(Span) -> T) -> T {
        let span = self.next.span;
        self.notes.pushed(self.options.keeps, stack.depth(), self.offset());
        if Self::looks_up_early() {
            self.advance();
            return shift(span);
        }
        // In this order there is one token to keep in registers, not two.
        let shifted = shift(span);
        self.advance();
        shifted
    }

    #[inline(always)]
    fn hears_each_reduction(&self) -> bool {
        self.options.keeps.starts
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduced(&mut self, stack: &Stack<G::Storage>, production: usize) {
        let (keeps, depth) = (self.options.keeps, stack.depth());
        let length = if keeps.starts { G::parser_tables().lengths.get(production) } else { 0 };
        self.notes.reduced(keeps, depth, length, self.offset());
        if G::OBSERVES_RULES {
            let start = *self.notes.starts.get(depth).unwrap_or_else(|| corrupt());
            self.state.reduced(self.input, production, start);
        }
    }
}

impl<G: Generated> Tokens<'_, G> {
    /// Whether a token's first byte is looked up a token early, so that a wrong guess at it shows at
    /// once. That pays where it is hard to foresee, and a scanner may move the place.
    #[inline(always)]
    fn looks_up_early() -> bool {
        G::fast_path_tables().has_names && !G::HAS_SCANNER
    }

    /// Finds the token after `next`, which is consumed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) {
        let (span, mut from) = (self.next.span, self.next.span.end);
        if G::HAS_SCANNER || self.options.pause.is_some() {
            self.state.shifted(self.input, self.next.terminal().unwrap_or(0), span);
            (from, self.is_scanned) = (self.state.at.offset, false);
        }
        let first = if Self::looks_up_early() { self.after } else { self.first(from) };
        self.next = G::fast_path_tables().token_from(G::lexer_tables(), self.plain, first);
        if Self::looks_up_early() {
            self.after = self.first(self.next.span.end);
        }
        if self.options.pause.is_some_and(|it| span.end >= it) {
            self.next = Plain::none(self.next.span.start);
        }
    }

    #[inline(always)]
    fn first(&self, start: usize) -> First {
        G::fast_path_tables().first(self.plain, start)
    }

    /// Where the text of the next token starts, or would.
    #[inline(always)]
    fn offset(&self) -> usize {
        if G::HAS_SCANNER { self.state.at.offset } else { self.next.span.start }
    }
}
