//! A parse, step by step, as textbooks print it.
//!
//! The parse is made at once, and only its events are kept. The stacks of each step would take
//! quadratic room, so they are worked out as the steps are asked for.

use crate::error::ParseError;
use crate::event::Event;
use crate::generated::terminal::Terminal;
use crate::grammar::traits::Grammar;
use crate::locate::Locator;
use crate::parse::{Start, first_error};
use crate::token::Span;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;
use lr_driver::{StateId, corrupt};

/// The [`Step`]s of a parse, from [`Parser::trace`](crate::Parser::trace). The last one accepts or is
/// an error.
///
/// It displays as the steps that are left, one to a line.
///
/// ```
/// lr_macro::grammar! {
///     grammar Pair;
///     pub rule pair { "a" "b" }
/// }
///
/// let actions: Vec<_> = Pair::pair().trace("ab").map(|step| step.action.to_string()).collect();
/// assert_eq!(actions[2..], [r#"reduce pair → "a" "b""#, "accept"]);
/// ```
pub struct Trace<G: Grammar> {
    events: Vec<Event>,
    /// The lookahead of the last step, and its place.
    last_token: (Option<Terminal>, Span),
    error: Option<ParseError<G>>,
    at: TraceCursor,
}

/// The parser before one step of a trace.
#[derive(Clone, Default)]
struct TraceCursor {
    /// The number of steps before it.
    step: usize,
    /// The index of the event that shifts its lookahead, or the number of events if none does.
    next_shift: usize,
    states: Vec<StateId>,
    symbols: Vec<&'static str>,
}

impl<G: Grammar> Trace<G> {
    pub(crate) fn new(start: &Start<G>, input: &G::Input) -> Self {
        let mut events = Vec::new();
        let error = first_error(start, input, |event| events.push(event));
        let error = error.map(|it| it.located(input, &mut Locator::default()));
        let mut last_token = (Some(Terminal::END), Span::empty(input.as_ref().len()));
        if let Some(error) = &error {
            // The tables make some reductions before they see the next token. A textbook's parser
            // would have seen that it is bad.
            let last_shift = events.iter().rposition(|it| matches!(it, Event::Shift(..)));
            events.truncate(last_shift.map_or(0, |it| it + 1));
            last_token = (error.found(), error.span().into());
        }
        let at = TraceCursor {
            step: 0,
            next_shift: 0,
            states: [start.state].into(),
            symbols: Vec::new(),
        };
        Self { events, last_token, error, at }
    }

    /// The error that the parse ends with, if any.
    pub fn error(&self) -> Option<&ParseError<G>> {
        self.error.as_ref()
    }

    /// The step that is taken `at` a configuration, which then moves over it.
    fn step(&self, at: &mut TraceCursor) -> Option<Step> {
        if at.step > self.events.len() {
            return None;
        }
        at.next_shift = at.next_shift.max(at.step);
        while let Some(Event::Reduce(_)) = self.events.get(at.next_shift) {
            at.next_shift += 1;
        }
        let (lookahead, span) = match self.events.get(at.next_shift) {
            Some(&Event::Shift(terminal, span)) => (Some(G::terminal(terminal)), span),
            _ => self.last_token,
        };
        let states = at.states.iter().map(|&it| G::auxiliary_tables().state_number(it)).collect();
        let symbols = at.symbols.clone();
        let action = match self.events.get(at.step) {
            Some(&event) => at.follow::<G>(event),
            None if self.error.is_some() => StepAction::Error,
            None => StepAction::Accept,
        };
        at.step += 1;
        Some(Step { states, symbols, lookahead, span: span.range(), action })
    }
}

impl TraceCursor {
    fn follow<G: Grammar>(&mut self, event: Event) -> StepAction {
        let tables = G::parser_tables();
        match event {
            Event::Shift(terminal, _) => {
                let state = tables.shift_target(self.top(), terminal).unwrap_or_else(|| corrupt());
                self.states.push(state);
                self.symbols.push(G::terminal(terminal).name());
                StepAction::Shift { state: G::auxiliary_tables().state_number(state) }
            }
            Event::Reduce(production) => {
                let reduction = tables.reduction(production);
                let rule = G::rule_names()[reduction.left_side.index()];
                let symbols = self.symbols.split_off(self.symbols.len() - reduction.length);
                self.states.truncate(self.symbols.len() + 1);
                self.states.push(tables.goto(self.top(), reduction.left_side));
                self.symbols.push(rule);
                StepAction::Reduce { production: production.index(), rule, symbols }
            }
            _ => corrupt(),
        }
    }

    #[inline]
    fn top(&self) -> StateId {
        self.states[self.symbols.len()]
    }
}

impl<G: Grammar> Iterator for Trace<G> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let mut at = core::mem::take(&mut self.at);
        let step = self.step(&mut at);
        self.at = at;
        step
    }
}

impl<G: Grammar> fmt::Display for Trace<G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut at = self.at.clone();
        while let Some(step) = self.step(&mut at) {
            writeln!(formatter, "{step}")?;
        }
        Ok(())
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
