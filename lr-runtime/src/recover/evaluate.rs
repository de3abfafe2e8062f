//! `recover`: recovery with actions.
//!
//! An action cannot be undone, so it runs only for an event that no repair will take back. There is one
//! loop, and it has one setting: whether repairs *look back*.
//!
//! - If they do, an event is final only at the end of the input. So the whole parse is logged first,
//!   and the actions run from the log.
//! - If not, it is final as soon as an exact run has admitted its token. So the actions keep in step
//!   with the lexer, which one that feeds a scan hook or a token filter needs. Only what the repairer
//!   decides goes by way of the log.
//!
//! A token whose action fails is an error that no parse without actions can foresee. The parser goes
//! back to that token, and keeps in step from there on.

use super::editable::Editable;
use super::model::Model;
use super::recovered::Recovered;
use super::recovery::Recovery;
use super::repairer::{Finish, Request};
use super::sink::{Evaluation, Interruption};
use super::stream::Stream;
use crate::error::ParseError;
use crate::event::Event;
use crate::grammar::actions::Actions;
use crate::grammar::traits::Grammar;
use crate::input::text_of;
use crate::locate::Locator;
use crate::parse::{ActionFailure, Core, Evaluator, Log, Settings, Sink, Start, Stop, TextCore};
use crate::source::{Source, Text};
use crate::token::{Span, Token};
use crate::ways::tokens::Opened;
use crate::ways::value::ValueSink;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_driver::corrupt;

/// The errors in `input`, and the stacks with its value on top.
pub fn from_text<'input, G: Grammar, A>(
    start: &Start<G>,
    model: &'static Model<G>,
    actions: A,
    input: &'input G::Input,
) -> Recovered<G, A::Values>
where
    A: Actions<'input, Grammar = G, Token = &'input G::Input, SyntaxError = ParseError<G>>,
{
    let looks_back = G::LOOKS_BACK || !G::lexer_tables().has_hooks();
    let mut evaluator = Evaluator::new(actions, start.limit);
    let mut failed_token = None;
    if looks_back && let Some(evaluated) = try_plain_parse(&mut evaluator, start, input) {
        match evaluated {
            Ok(()) => return Recovered { value: Some(evaluator.values), errors: Vec::new() },
            Err(failure) if failure.terminal.is_some() => failed_token = Some(failure),
            Err(failure) => {
                return Recovered::failed(
                    failure.into_error().located(input, &mut Locator::default()),
                );
            }
        }
    }
    let mut evaluation =
        Evaluation::new(evaluator, |text: &mut Text<'input, G>, span| text_of(text.input, span));
    evaluation.already_failed = failed_token;
    evaluate(Recovery::new(TextCore::of_text(start, input), model), evaluation, looks_back)
}

/// The same for a stream of tokens.
pub fn from_stream<'input, G: Grammar, A, I>(
    start: &Start<G>,
    model: &'static Model<G>,
    actions: A,
    items: I,
) -> Recovered<G, A::Values>
where
    A: Actions<'input, Grammar = G, SyntaxError = ParseError<G>>,
    I: Iterator<Item = Opened<G, A::Token>>,
{
    let payload = |stream: &mut Stream<G, A::Token, I>, span| {
        stream.payload(span).unwrap_or_else(|| corrupt())
    };
    let evaluation = Evaluation::new(Evaluator::new(actions, start.limit), payload);
    evaluate(
        Recovery::new(Core::new(start, Stream::new(items), 0), model),
        evaluation,
        G::LOOKS_BACK,
    )
}

fn evaluate<'input, G: Grammar, S: Editable<G>, A, F>(
    mut recovery: Recovery<G, S>,
    mut evaluation: Evaluation<'input, G, A, F>,
    looks_back: bool,
) -> Recovered<G, A::Values>
where
    A: Actions<'input, Grammar = G, SyntaxError = ParseError<G>>,
    F: Fn(&mut S, Span) -> A::Token,
{
    let mut finish = looks_back.then(|| recovery.finish());
    let finish = loop {
        let mut interruption = run_log(&mut recovery, &mut evaluation).err();
        if interruption.is_none() {
            if let Some(finish) = finish {
                break finish;
            }
            let settings = Settings {
                is_exact: true,
                restores_scanner: G::HAS_SCANNER,
                ..Settings::recovering::<G>()
            };
            match recovery
                .core
                .run_to_fork(settings, &mut evaluation.sink(&mut recovery.diagnostics))
            {
                Stop::Accepted => break Finish::Accepted,
                Stop::Sink(it) => interruption = Some(it),
                _ => {}
            }
        }
        let request = match interruption {
            None => Request::Parse { past: None, may_look_further: false },
            Some(Interruption::FailedToken(token, error)) => {
                Request::AfterFailedToken { token, error }
            }
            Some(Interruption::GaveUp) => break Finish::GaveUp,
        };
        recovery.begin_afresh();
        finish = recovery.hand_over(request).err();
    };
    let value = (finish == Finish::Accepted).then_some(evaluation.evaluator.values);
    Recovered { value, errors: recovery.diagnostics.errors }
}

/// Runs the actions for the events in the log. If a token's action fails, the core is left after that
/// token, and all that was found beyond it is forgotten.
fn run_log<'input, G: Grammar, S: Editable<G>, A, F>(
    recovery: &mut Recovery<G, S>,
    evaluation: &mut Evaluation<'input, G, A, F>,
) -> Result<(), Interruption<G>>
where
    A: Actions<'input, Grammar = G, SyntaxError = ParseError<G>>,
    F: Fn(&mut S, Span) -> A::Token,
{
    let Recovery { core, log, diagnostics, .. } = recovery;
    let mut sink = evaluation.sink(diagnostics);
    for index in 0..log.len() {
        let event = log.get(index).unwrap_or_else(|| corrupt());
        if A::LOOKS_AHEAD
            && matches!(event, Event::Reduce(it) if G::parser_tables().reduction(it).length == 0)
        {
            let next =
                log.since(index).filter(|it| !matches!(it, Event::Delete(_))).find_map(Event::span);
            sink.look_ahead(next.map(|it| core.source.place(it)));
        }
        let Err(interruption) = sink.take(event, &mut core.source) else { continue };
        diagnostics.errors.truncate(evaluation.reported);
        if let Interruption::FailedToken(Token { span, .. }, _) = interruption {
            for error in &mut diagnostics.errors {
                error.forget_repairs_after(core.source.place(span).start);
            }
            recovery.go_back_to_token(index);
        }
        return Err(interruption);
    }
    Ok(())
}

/// The first try where repairs look back, since most input is valid: a plain parse that logs only the
/// events that have code. If that accepts, it runs the code.
#[inline(never)]
fn try_plain_parse<'input, G: Grammar, A>(
    evaluator: &mut Evaluator<'input, A>,
    start: &Start<G>,
    input: &'input G::Input,
) -> Option<Result<(), ActionFailure<G::Error>>>
where
    A: Actions<'input, Grammar = G, Token = &'input G::Input>,
{
    // If an action fails, recovery must find its place in a second parse. It can find a token by its
    // span, unless a scanner gives several empty ones there. It cannot find a reduction.
    let can_fail = size_of::<Option<G::Error>>() != 0;
    if A::LOOKS_AHEAD || (can_fail && (G::HAS_SCANNER || A::SUBSTITUTES)) {
        return None;
    }
    let mut core = TextCore::<G, false>::of_text(start, input);
    let mut sink = EventsWithCode {
        log: Log::default(),
        has_code: A::HAS_CODE,
        terminals: G::parser_tables().terminals,
    };
    let Stop::Accepted = core.run(Settings::plain::<G>(G::short_parser_tables()), &mut sink) else {
        return None;
    };
    let mut actions = ValueSink { evaluator, input };
    Some(sink.log.since(0).try_for_each(|event| actions.take(event, &mut core.source)))
}

/// Logs the events for which the actions do anything.
struct EventsWithCode {
    log: Log,
    /// See `Actions::HAS_CODE`.
    has_code: &'static [u8],
    terminals: usize,
}

impl<S: Source> Sink<S> for EventsWithCode {
    type Error = Infallible;

    #[inline(always)]
    fn take(&mut self, event: Event, _: &mut S) -> Result<(), Infallible> {
        let bit = match event {
            Event::Shift(terminal, _) => terminal.index(),
            Event::Reduce(production) => self.terminals + production.index(),
            _ => corrupt(),
        };
        let has_code = self.has_code.get(bit / 8).map_or(0, |bits| bits >> (bit % 8) & 1);
        // To take an event back is cheaper than a branch that is hard to foresee.
        let len = self.log.len() + usize::from(has_code);
        self.log.push(event);
        self.log.truncate(len);
        Ok(())
    }
}
