//! Recovery with actions, which run from the log.
//!
//! An action cannot be undone. So either all repairs are decided before any action runs, or, where
//! an action may feed the lexer, the actions keep in step with it and no repair looks back.

use super::careful::{Begin, End, MOST_ERRORS};
use super::log::Event;
use super::recovered::Recovered;
use super::run::Run;
use super::sentence::evaluate_sentence;
use super::source::{Editable, Stream};
use super::symbol_stack::SymbolStack;
use crate::engine::bug::corrupt;
use crate::engine::driver::{Failure, Semantics, Stop};
use crate::engine::machine::{Keeps, Machine, Scanned};
use crate::engine::token::{END, Span, Token};
use crate::error::ParseError;
use crate::grammar::actions::{Actions, Evaluator};
use crate::grammar::generated::Policy;
use crate::grammar::input::text_of;
use crate::grammar::mistakes::Mistakes;
use crate::grammar::traits::{Grammar, HasLexer};
use crate::parse::parser::{Parser, TextParse};
use crate::parse::run::Shiftable;
use crate::parse::stream::StreamItem;
use crate::parse::whole::diagnose;
use alloc::vec::Vec;

impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G, SyntaxError = ParseError<G>>>
    Parser<'input, G, T, A>
{
    /// Parses `input`, going on after errors.
    ///
    /// It uses an `error` alternative where one is in reach. Otherwise it finds the likeliest
    /// edits that let parsing go on, and reports them in [`ParseError::repairs`]. There is no value
    /// if the action of a rule without `#[missing]` fails, the input nests too deeply, no repair reaches the end, or
    /// there are more than 100 errors.
    pub fn recover(self, input: &'input G::Input) -> Recovered<G, T>
    where
        G: HasLexer,
        A: Actions<'input, Token = &'input G::Input>,
    {
        let TextParse { machine, text, state } = self.start.on(input);
        let looks_back = G::LOOKS_BACK || !G::lexer_tables().has_hooks();
        let (mut evaluator, mut failed) = (Evaluator::new(self.actions), None);
        if looks_back
            && can_resume::<G, A>()
            && let Some(stop) = evaluate_sentence(&mut evaluator, &self.start, input)
        {
            match stop {
                Stop::Accepted => {
                    return Recovered {
                        value: Some((self.result)(&mut evaluator.values)),
                        errors: Vec::new(),
                    };
                }
                Stop::Token(terminal, failure) => failed = Some((terminal, failure)),
                stop => {
                    return Recovered {
                        value: None,
                        errors: [diagnose(stop, &self.start, input)].into(),
                    };
                }
            }
        }
        let mut replay = Replay::new(Run::new(machine, text, state), evaluator, |it, span| {
            text_of(it.input, span)
        });
        let mut end = looks_back.then(|| replay.run.finish());
        if let Some((terminal, failure)) = failed {
            end = replay.resume(terminal, failure, end);
        }
        replay.finish(end, self.result)
    }

    /// As [`recover`](Self::recover), from a stream of tokens; see [`StreamItem`].
    pub fn recover_tokens(
        self,
        tokens: impl IntoIterator<Item: StreamItem<G, A::Token>>,
    ) -> Recovered<G, T> {
        let stream = Stream::new(tokens.into_iter().map(|token| token.open(A::classify)));
        let run = Run::new(Machine::new(self.start.entry, self.start.limit), stream, 0);
        let mut replay = Replay::new(run, Evaluator::new(self.actions), |it, span| {
            it.payload(span).unwrap_or_else(|| corrupt())
        });
        let end = G::LOOKS_BACK.then(|| replay.run.finish());
        replay.finish(end, self.result)
    }
}

/// Whether recovery can take over from a plain parse at any action that fails. It finds a token again
/// by its span, and cannot tell the reductions between two tokens apart.
const fn can_resume<'input, G: Grammar, A: Actions<'input>>() -> bool {
    size_of::<Option<G::Error>>() == 0 || !(G::HAS_SCANNER || A::SUBSTITUTES)
}

struct Replay<'input, G: Grammar, R: Editable<G>, A: Actions<'input>> {
    run: Run<G, R>,
    evaluator: Evaluator<'input, A>,
    symbols: SymbolStack,
    payload: fn(&mut R, Span) -> A::Token,
    mistakes: Mistakes<G>,
    /// For each `error` on the stack: its position among the symbols, and the error that led there.
    led_to: Vec<(usize, usize)>,
    /// The first event that the actions have not had.
    next: usize,
    /// The errors that lie before it.
    reported: usize,
}

impl<
    'input,
    G: Grammar,
    R: Editable<G>,
    A: Actions<'input, Grammar = G, SyntaxError = ParseError<G>>,
> Replay<'input, G, R, A>
{
    fn new(
        run: Run<G, R>,
        evaluator: Evaluator<'input, A>,
        payload: fn(&mut R, Span) -> A::Token,
    ) -> Self {
        let (symbols, led_to) = Default::default();
        Self {
            run,
            evaluator,
            symbols,
            payload,
            mistakes: Mistakes::new(),
            led_to,
            next: 0,
            reported: 0,
        }
    }

    /// Runs all actions. Unless the parser has come to its `end` already, it goes on in step with them.
    fn finish<T>(
        mut self,
        mut end: Option<End>,
        result: fn(&mut A::Values) -> T,
    ) -> Recovered<G, T> {
        if self.run.snapshots.is_empty() {
            self.run.take_snapshot();
        }
        let mut is_smooth = true;
        let end = loop {
            if let Some(end) = self.catch_up(end.take()) {
                break end;
            }
            if is_smooth && self.run.source.text().is_some() {
                (self.next, is_smooth) = (0, self.run.advance_in_step());
            } else {
                (end, is_smooth) = (self.step().err(), true);
            }
        };
        let value = (end == End::Accepted).then(|| result(&mut self.evaluator.values));
        Recovered { value, errors: self.run.report.errors }
    }

    /// Passes over the steps whose actions have run, up to the token whose action met this `failure`.
    fn resume(
        &mut self,
        terminal: usize,
        failure: Failure<G::Error>,
        end: Option<End>,
    ) -> Option<End> {
        let token = Token::new(terminal, failure.span);
        for event in self.run.log.since(0) {
            self.next += 1;
            match event {
                Event::Shift(_, span) if span == token.span => break,
                Event::Shift(terminal, span) => {
                    self.symbols.shift(terminal);
                    self.mistakes.shift(span);
                }
                Event::Reduce(production) => {
                    self.symbols.reduce::<G>(production);
                    self.mistakes.reduce(production);
                }
                _ => corrupt(),
            }
        }
        self.get_past(token, Stop::Token(terminal, failure), end)
    }

    /// Lets the parser take one token, or as many as a fork or a repair takes.
    fn step(&mut self) -> Result<(), End> {
        let run = &mut self.run;
        if run.log.len() > 1_024 {
            run.forget();
            self.next = 0;
        }
        let (machine, mut state) = (&mut run.machine, run.state.clone());
        let shiftable = Shiftable::<G>::new(machine.stack.view(), &mut machine.notes);
        let lexed = run.source.scan(&mut state, &|it| shiftable.has(it));
        let fits = |it: &Token| {
            !it.forks && machine.stack.probe().obstacle(G::parser_tables(), it.terminal).is_none()
        };
        let Some(token) = lexed.ok().filter(fits) else { return run.with_care(Begin::Plain(None)) };
        let scanned = Scanned { source: &run.source, state: &mut state, token };
        let taken = machine.take(G::parser_tables(), Keeps::ALL, scanned, &mut run.log);
        run.state = state;
        taken.map_err(|_| End::Accepted)
    }

    /// Runs the actions of all that is in the log, after which the parser came to `end`. A token's
    /// action that fails may take it back from there, so only the result still holds.
    fn catch_up(&mut self, mut end: Option<End>) -> Option<End> {
        while let Some(event) = self.run.log.get(self.next) {
            self.next += 1;
            let Err(stop) = self.perform(event) else { continue };
            let Event::Shift(terminal, span) = event else {
                self.run.report.errors.truncate(self.reported);
                return Some(End::GaveUp);
            };
            end = self.get_past(Token::new(terminal, span), stop, end);
        }
        end
    }

    /// Gets past `token`, which is the last that was taken from the log, and whose action has failed.
    fn get_past(
        &mut self,
        token: Token,
        stop: Stop<G::Error>,
        mut end: Option<End>,
    ) -> Option<End> {
        let (Token { terminal, span, .. }, place) = (token, self.run.source.place(token.span));
        let error = ParseError::stopped(stop, Ok(token)).moved(span);
        let error = self.run.source.complete(error, &mut self.run.report.locator);
        let is_repaired = G::recovery_policy() == Policy::RepairFirst
            || (G::recovery_policy() == Policy::ErrorFirst && G::parser_tables().error.is_none());
        let can_make = is_repaired && G::auxiliary_tables().is_insertable(terminal);
        if can_make && self.reported < MOST_ERRORS {
            self.run.report.errors.insert(self.reported, error);
            self.reported += 1;
            self.insert(terminal, place);
        } else {
            self.next -= 1;
            self.run.report.errors.truncate(self.reported);
            self.run.report.errors.iter_mut().for_each(|it| it.forget_repairs_after(place.start));
            self.run.go_back_to_token(self.next);
            end = self.run.with_care(Begin::Failed(token, error)).err();
        }
        end
    }

    #[inline]
    fn perform(&mut self, event: Event) -> Result<(), Stop<G::Error>> {
        match event {
            Event::Shift(terminal, span) => {
                let (source, payload) = (&mut self.run.source, self.payload);
                let place = source.place(span);
                let shifted = self.evaluator.over(|_| payload(source, span)).shift(terminal, place);
                shifted.map_err(|error| Stop::Token(terminal, Failure { error, span }))?;
                self.symbols.shift(terminal);
                self.mistakes.shift(place);
            }
            Event::Insert(terminal, span) => self.insert(terminal, self.run.source.place(span)),
            Event::Reduce(production) => self.reduce(production).ok_or(Stop::Rejected)?,
            Event::Pop => {
                self.symbols.discard().for_each(|it| A::discard(&mut self.evaluator.values, it));
                self.led_to.pop_if(|it| it.0 >= self.symbols.len());
                self.mistakes.pop();
            }
            Event::Pass(_) => {}
            Event::Error if self.reported == MOST_ERRORS => return Err(Stop::Rejected),
            Event::Error => self.reported += 1,
        }
        Ok(())
    }

    fn insert(&mut self, terminal: usize, place: Span) {
        self.evaluator.actions.insert(&mut self.evaluator.values, terminal, place);
        if Some(terminal) == G::parser_tables().error {
            self.led_to.push((self.symbols.len(), self.reported - 1));
        }
        self.symbols.shift(terminal);
        self.mistakes.shift(place);
    }

    /// Runs the action of `production`, unless the run ends there.
    #[inline]
    fn reduce(&mut self, production: usize) -> Option<()> {
        if A::LOOKS_AHEAD && G::parser_tables().lengths.get(production) == 0 {
            let next = self
                .run
                .log
                .since(self.next)
                .filter(|it| !matches!(it, Event::Pass(_)))
                .find_map(Event::span);
            A::look_ahead(
                &mut self.evaluator.values,
                next.map(|it| self.run.source.place(it).start),
            );
        }
        if let Some(made) = self.mistakes.of(production) {
            self.report(ParseError::mistaken(made))?;
        }
        self.mistakes.reduce(production);
        let (base, mut lent) = (self.symbols.reduce::<G>(production), None);
        while let Some((_, error)) = self.led_to.pop_if(|it| it.0 >= base) {
            lent = lent.or(Some(error));
        }
        let errors = &mut self.run.report.errors;
        let slot = A::syntax_error(&mut self.evaluator.values).zip(lent);
        slot.into_iter().for_each(|(slot, index)| *slot = Some(errors.remove(index)));
        let result = self.evaluator.reduce(production);
        let returned = A::syntax_error(&mut self.evaluator.values).and_then(Option::take).zip(lent);
        returned.into_iter().for_each(|(error, index)| errors.insert(index, error));
        let Err(failure) = result else { return Some(()) };
        self.report(ParseError::stopped(
            Stop::Rule(failure),
            Ok(Token::new(END, Span::default())),
        ))?;
        self.evaluator.actions.substitute(&mut self.evaluator.values, production).then_some(())
    }

    /// Adds an error at a place that users know, unless there are too many.
    fn report(&mut self, error: ParseError<G>) -> Option<()> {
        let Run { source, report, .. } = &mut self.run;
        (self.reported < MOST_ERRORS).then(|| {
            report.errors.insert(self.reported, source.locate(error, &mut report.locator));
            self.reported += 1;
        })
    }
}
