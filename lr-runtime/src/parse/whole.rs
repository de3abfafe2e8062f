//! Parses a whole text at full speed, and finds the exact error if there is one.

use super::check::check;
use super::forking::Forks;
use super::parser::{Parser, Start, TextParse};
use super::run::{Halt, Options, run};
use crate::engine::driver::{Semantics, Stop};
use crate::engine::tables::ParserTables;
use crate::engine::token::{END, Span, Token};
use crate::error::ParseError;
use crate::grammar::actions::{Actions, Evaluator};
use crate::grammar::input::text_of;
use crate::grammar::locate::Locator;
use crate::grammar::traits::{Grammar, HasLexer};

impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// Parses the whole of `input`.
    ///
    /// # Errors
    ///
    /// The first fault in the input, or the first action that fails. Actions that end just before
    /// a bad token may run, and their error wins.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn parse(self, input: &'input G::Input) -> Result<T, ParseError<G>>
    where
        G: HasLexer,
        A: Actions<'input, Token = &'input G::Input>,
    {
        let mut evaluator = Evaluator::new(self.actions);
        match evaluate(&mut evaluator, &self.start, input) {
            Stop::Accepted => Ok((self.result)(&mut evaluator.values)),
            stop => Err(diagnose(stop, &self.start, input)),
        }
    }
}

/// All entries of a grammar share this one copy of its actions.
pub fn evaluate<'input, G: Grammar, A>(
    evaluator: &mut Evaluator<'input, A>,
    start: &Start<G>,
    input: &'input G::Input,
) -> Stop<G::Error>
where
    A: Actions<'input, Grammar = G, Token = &'input G::Input>,
{
    parse_whole(
        G::short_parser_tables(),
        start,
        input,
        &mut evaluator.over(|span| text_of(input, span)),
    )
}

/// Lets `semantics` hear of each step that `tables` take on `input`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn parse_whole<G: Grammar, M: Semantics>(
    tables: &'static ParserTables<'static>,
    start: &Start<G>,
    input: &G::Input,
    semantics: &mut M,
) -> Stop<M::Error> {
    let TextParse { mut machine, mut text, mut state } = start.on(input);
    let options = Options::of::<G>(tables);
    let halt = if G::HAS_FORKS {
        let mut forks = Forks::default();
        loop {
            let halt = run::<G, M, false>(options, &mut machine, &mut text, &mut state, semantics);
            let Halt::Forked(token) = halt else { break halt };
            let settled = forks.settle::<G, _>(tables, &machine, &mut text, &mut state, Ok(token));
            let Ok(settled) = settled else { break halt };
            if let Err(stop) = settled.replay::<G, _>(options.keeps, &mut machine, semantics) {
                break Halt::Stopped(stop);
            }
        }
    } else {
        run::<G, M, false>(options, &mut machine, &mut text, &mut state, semantics)
    };
    if let Halt::Stopped(stop) = halt { stop } else { Stop::Rejected }
}

/// The exact error for a parse that came to `stop`.
#[cold]
pub fn diagnose<G: Grammar>(
    stop: Stop<G::Error>,
    start: &Start<G>,
    input: &G::Input,
) -> ParseError<G> {
    let found = match stop {
        Stop::Rejected | Stop::TooDeep => check(start, input, &mut ()).err(),
        _ => None,
    };
    let end = Token::new(END, Span::empty(input.as_ref().len()));
    found
        .unwrap_or_else(|| ParseError::stopped(stop, Ok(end)))
        .located(input, &mut Locator::default())
}
