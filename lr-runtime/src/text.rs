//! Joins a grammar's lexer to its parser, taking care that an error finds the stack untouched.

use crate::engine::driver::{Machine, Semantics, Stop};
use crate::engine::lexer::{Context, Lexer, Match};
use crate::engine::stack::Probe;
use crate::engine::{END, Span};
use crate::error::{ErrorKind, Locator, ParseError};
use crate::grammar::{Grammar, sealed::Sealed};
use core::convert::Infallible;

/// Answers a lexer's questions about the input of `G`.
pub struct Surroundings<'input, G: Grammar, C, K> {
    pub input: &'input G::Input,
    pub can_shift: C,
    pub skipped: K,
}

impl<G: Grammar, C: FnMut(usize) -> bool, K: FnMut(Span)> Context for Surroundings<'_, G, C, K> {
    #[inline(always)]
    fn is_text(&self) -> bool {
        G::Input::IS_TEXT
    }

    #[inline(always)]
    fn can_shift(&mut self, terminal: usize) -> bool {
        (self.can_shift)(terminal)
    }

    #[inline(always)]
    fn scan(&mut self, hook: usize, position: usize) -> Option<usize> {
        let rest = self.input.part(position..self.input.as_ref().len())?;
        let length = G::scan(hook, rest)?;
        rest.part(0..length).map(|_| position + length)
    }

    #[inline(always)]
    fn skipped(&mut self, span: Span) {
        (self.skipped)(span);
    }
}

/// The next token, for a parser whose stack is `stack`. All callers share this one copy.
#[inline(never)]
pub fn next_token<G: Grammar>(
    lexer: &mut Lexer<G::Storage>,
    input: &G::Input,
    stack: Probe<'_, G::Storage>,
    skipped: &mut dyn FnMut(Span),
) -> Match {
    let can_shift = |terminal| stack.clone().can_shift(G::PARSER, terminal);
    lexer.next(G::LEXER, input.as_ref(), &mut Surroundings::<G, _, _> { input, can_shift, skipped })
}

/// The error that `terminal` would be, if any. The machine stays as it is.
pub fn refusal<G: Grammar>(machine: &Machine<G::Storage>, token: Match) -> Option<ParseError<G>> {
    let kind = match token.terminal {
        Match::INVALID => ErrorKind::InvalidToken,
        Match::TOO_DEEP => ErrorKind::TooDeep,
        terminal => match machine.stack.probe().obstacle(G::PARSER, terminal)? {
            Stop::TooDeep => ErrorKind::TooDeep,
            _ if terminal == END => ErrorKind::UnexpectedEnd,
            _ => ErrorKind::UnexpectedToken,
        },
    };
    Some(ParseError::new(kind, token).expecting(machine))
}

/// Recognises `input`, trying each token on a probe before the machine sees it.
pub fn recognise<G: Grammar>(
    (entry, limit): (usize, usize),
    input: &G::Input,
    semantics: &mut impl Semantics<Token = (), Error = Infallible>,
    mut skipped: impl FnMut(Span),
) -> Result<(), ParseError<G>> {
    let mut machine = Machine::<G::Storage>::new(entry, limit);
    let mut lexer = Lexer::<G::Storage>::new(G::LEXER, input.as_ref(), limit);
    loop {
        let token = next_token::<G>(&mut lexer, input, machine.stack.probe(), &mut skipped);
        if let Some(error) = refusal(&machine, token) {
            return Err(error.located(input, &mut Locator::default()));
        }
        if machine.feed(G::PARSER, semantics, (token.terminal, (), token.span)).is_err() {
            return Ok(());
        }
    }
}
