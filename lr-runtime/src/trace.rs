//! A parse, step by step, as textbooks print it.

use crate::engine::driver::{Failure, Semantics};
use crate::engine::token::{END, Span};
use crate::error::ParseError;
use crate::grammar::actions::Actions;
use crate::grammar::locate::Locator;
use crate::grammar::terminal::Terminal;
use crate::grammar::traits::{Grammar, HasLexer};
use crate::parse::check::check;
use crate::parse::parser::Parser;
use alloc::vec::{self, Vec};
use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

impl<'input, G: HasLexer, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// Every shift and reduction that parsing `input` takes. No action runs.
    pub fn trace(self, input: &G::Input) -> Trace<G> {
        let mut recorder = Recorder(Vec::new());
        let error = check(&self.start, input, &mut recorder).err();
        let error = error.map(|it| it.located(input, &mut Locator::default()));
        let mut events = recorder.0;
        let last = match &error {
            None => Event::new(Move::Accept, Some(END), Span::empty(input.as_ref().len())),
            Some(error) => {
                // The tables make some reductions before they see the next token. A textbook's
                // parser would have seen that it is bad.
                let shifts = events.iter().rposition(|event| event.step == Move::Shift);
                events.truncate(shifts.map_or(0, |last| last + 1));
                let found = error.found().map(|found| G::index_of(found).unwrap_or(END));
                Event::new(Move::Error, found, error.span().into())
            }
        };
        events.push(last);
        for index in (1..events.len()).rev() {
            let Event { lookahead, span, .. } = events[index];
            if let event @ Event { step: Move::Reduce(_), .. } = &mut events[index - 1] {
                (event.lookahead, event.span) = (lookahead, span);
            }
        }
        let states = alloc::vec![self.start.entry];
        Trace { events: events.into_iter(), states, symbols: Vec::new(), error }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Move {
    Shift,
    Reduce(usize),
    Accept,
    Error,
}

#[derive(Clone, Copy)]
struct Event {
    step: Move,
    lookahead: Option<usize>,
    span: Span,
    /// The code of the state that it enters.
    entered: usize,
}

impl Event {
    #[inline]
    fn new(step: Move, lookahead: Option<usize>, span: Span) -> Self {
        Self { step, lookahead, span, entered: 0 }
    }
}

struct Recorder(Vec<Event>);

impl Semantics for Recorder {
    type Error = Infallible;

    #[inline]
    fn shift(&mut self, terminal: usize, span: Span) -> Result<(), Infallible> {
        self.0.push(Event::new(Move::Shift, Some(terminal), span));
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, production: usize) -> Result<(), Failure<Infallible>> {
        self.0.push(Event::new(Move::Reduce(production), None, Span::default()));
        Ok(())
    }

    #[inline]
    fn enter(&mut self, code: usize) {
        if let Some(event) = self.0.last_mut() {
            event.entered = code;
        }
    }
}

/// The [`Step`]s of a parse, from [`Parser::trace`]. The last one accepts or is an error.
///
/// It displays as the steps that are left, one to a line.
pub struct Trace<G: Grammar> {
    events: vec::IntoIter<Event>,
    states: Vec<usize>,
    symbols: Vec<&'static str>,
    error: Option<ParseError<G>>,
}

impl<G: Grammar> Trace<G> {
    /// The error that the parse ends with, if any.
    pub fn error(&self) -> Option<&ParseError<G>> {
        self.error.as_ref()
    }
}

impl<G: Grammar> Iterator for Trace<G> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let event = self.events.next()?;
        let (states, symbols) = (self.states.clone(), self.symbols.clone());
        let lookahead = event.lookahead.map(G::terminal);
        let state = G::auxiliary_tables().state_numbers.get(event.entered);
        let action = match event.step {
            Move::Accept => StepAction::Accept,
            Move::Error => StepAction::Error,
            Move::Shift => {
                self.states.push(state);
                self.symbols.extend(lookahead.map(Terminal::name));
                StepAction::Shift { state }
            }
            Move::Reduce(production) => {
                let rule = G::rule_names()[G::parser_tables().left_sides.get(production)];
                let symbols = self
                    .symbols
                    .split_off(symbols.len() - G::parser_tables().lengths.get(production));
                self.states.truncate(self.symbols.len() + 1);
                self.states.push(state);
                self.symbols.push(rule);
                StepAction::Reduce { production, rule, symbols }
            }
        };
        Some(Step { states, symbols, lookahead, span: event.span.range(), action })
    }
}

impl<G: Grammar> fmt::Display for Trace<G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (events, states, symbols) =
            (self.events.clone(), self.states.clone(), self.symbols.clone());
        Self { events, states, symbols, error: None }
            .try_for_each(|step| writeln!(formatter, "{step}"))
    }
}

impl<G: Grammar> fmt::Debug for Trace<G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// A configuration of the parser, and what it does there.
///
/// It displays as `0 expr 1 "+" 5 • number: shift 4`, with at most the top 20 symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The states on the stack, bottom first, by the numbers that `lr states` gives them.
    pub states: Vec<usize>,
    /// The symbols between those states.
    pub symbols: Vec<&'static str>,
    /// The next token, or `None` if it is invalid.
    pub lookahead: Option<Terminal>,
    /// The place of the next token.
    pub span: Range<usize>,
    /// What the parser does.
    pub action: StepAction,
}

/// What a parser does in one [`Step`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepAction {
    /// It consumes the lookahead.
    #[non_exhaustive]
    Shift {
        /// The state that it enters.
        state: usize,
    },
    /// It replaces `symbols` by `rule`.
    #[non_exhaustive]
    Reduce {
        /// The production's number, as `lr table` gives it.
        production: usize,
        /// Its left side.
        rule: &'static str,
        /// Its right side.
        symbols: Vec<&'static str>,
    },
    /// The input is a sentence.
    Accept,
    /// It cannot go on; see [`Trace::error`].
    Error,
}

impl fmt::Display for Step {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hidden = self.symbols.len().saturating_sub(20);
        formatter.write_str(if hidden > 0 { "… " } else { "" })?;
        let mut symbols = self.symbols.iter().skip(hidden);
        for state in self.states.iter().skip(hidden) {
            write!(formatter, "{state} {} ", symbols.next().unwrap_or(&"•"))?;
        }
        let lookahead = self.lookahead.map_or("invalid token", Terminal::name);
        write!(formatter, "{lookahead}: {}", self.action)
    }
}

impl fmt::Display for StepAction {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shift { state } => write!(formatter, "shift {state}"),
            Self::Reduce { rule, symbols, .. } if symbols.is_empty() => {
                write!(formatter, "reduce {rule} → ε")
            }
            Self::Reduce { rule, symbols, .. } => {
                write!(formatter, "reduce {rule} → {}", symbols.join(" "))
            }
            Self::Accept => formatter.write_str("accept"),
            Self::Error => formatter.write_str("error"),
        }
    }
}
