//! The short way for input without a fault, which is most of what `recover` is given.
//!
//! No action may run until the whole input is known to be a sentence. So the plain parser notes the
//! steps that have code, and that code then runs with no lexer and no table.

use crate::engine::driver::{Failure, Semantics, Stop};
use crate::engine::storage::push;
use crate::engine::token::Span;
use crate::grammar::actions::{Actions, Evaluator};
use crate::grammar::input::text_of;
use crate::grammar::mistakes::Mistakes;
use crate::grammar::traits::Grammar;
use crate::parse::parser::Start;
use crate::parse::whole::{evaluate, parse_whole};
use alloc::vec::Vec;
use core::convert::Infallible;

/// Input from this length on is parsed twice instead, so that memory does not grow with it.
const LONGEST: u64 = 1 << 24;

/// From the lowest bit on: 16 for a terminal, or for the number of terminals plus a production, and
/// 24 each for the start and the end of a token.
type Step = u64;

/// Notes the steps of a parse.
struct Steps {
    noted: Vec<Step>,
    terminals: usize,
    /// `Actions::HAS_CODE`, or nothing if no step is to be noted.
    wanted: &'static [u8],
}

impl Steps {
    #[inline(always)]
    fn note(&mut self, number: usize, span: Span) {
        if let Some(&bits) = self.wanted.get(number / 8) {
            // Taking a step back is cheaper than a branch that is hard to foresee.
            let length = self.noted.len() + usize::from(bits >> (number % 8) & 1);
            push(
                &mut self.noted,
                number as Step | (span.start as Step) << 16 | (span.end as Step) << 40,
            );
            self.noted.truncate(length);
        }
    }
}

impl Semantics for Steps {
    type Error = Infallible;

    #[inline(always)]
    fn shift(&mut self, terminal: usize, span: Span) -> Result<(), Infallible> {
        self.note(terminal, span);
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, production: usize) -> Result<(), Failure<Infallible>> {
        self.note(self.terminals + production, Span::default());
        Ok(())
    }
}

/// Runs the actions, if `input` has no error and no `#[mistake]` as far as that needs none of them.
#[inline(never)]
pub fn evaluate_sentence<'input, G: Grammar, A>(
    evaluator: &mut Evaluator<'input, A>,
    start: &Start<G>,
    input: &'input G::Input,
) -> Option<Stop<G::Error>>
where
    A: Actions<'input, Grammar = G, Token = &'input G::Input>,
{
    let tables = if G::HAS_MISTAKES { G::parser_tables() } else { G::short_parser_tables() };
    let (length, terminals) = (input.as_ref().len(), tables.terminals);
    let is_noted = (length as u64) < LONGEST
        && u16::try_from(terminals + tables.productions).is_ok()
        && !A::LOOKS_AHEAD;
    let mut steps =
        Steps { noted: Vec::new(), terminals, wanted: if is_noted { A::HAS_CODE } else { &[] } };
    if parse_whole(tables, start, input, &mut Mistakes::<G>::new().over(&mut steps))
        != Stop::Accepted
    {
        return None;
    }
    if !is_noted {
        return Some(evaluate(evaluator, start, input));
    }
    for step in steps.noted {
        let number = usize::from(step as u16);
        if let Some(production) = number.checked_sub(terminals) {
            if let Err(failure) = evaluator.reduce(production) {
                return Some(Stop::Rule(failure));
            }
        } else {
            let span =
                Span { start: ((step >> 16) % LONGEST) as usize, end: (step >> 40) as usize };
            if let Err(error) = evaluator.over(|span| text_of(input, span)).shift(number, span) {
                return Some(Stop::Token(number, Failure { error, span }));
            }
        }
    }
    Some(Stop::Accepted)
}
