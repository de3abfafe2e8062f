//! Parses with care, so that an error finds the stack as the last good token left it.

use super::forking::Forks;
use super::parser::{Start, TextParse};
use super::run::{Shiftable, next_token};
use crate::engine::driver::{Semantics, Stop};
use crate::engine::machine::{Keeps, Scanned};
use crate::engine::source::Source;
use crate::engine::stack::View;
use crate::engine::token::{Lexed, Token};
use crate::error::{Attempt, Expectation, Opener, ParseError};
use crate::grammar::mistakes::Mistakes;
use crate::grammar::traits::Grammar;
use core::convert::Infallible;

/// The token in `lexed` if `stack` can take it, in a grammar without forks.
pub fn admit<G: Grammar>(stack: View<'_>, lexed: Lexed) -> Result<Token, ParseError<G>> {
    let error = match lexed {
        Ok(token) => match Attempt::of::<G>(&stack, token.terminal).obstacle {
            None => return Ok(token),
            Some(Stop::TooDeep) => ParseError::stopped(Stop::TooDeep, lexed),
            Some(_) => ParseError::refusing(lexed),
        },
        Err(_) => ParseError::refusing(lexed),
    };
    Err(error.expecting(|| Expectation::of(stack)))
}

/// Recognises `input`, trying each token before `semantics` hears of it. An error has no line yet.
pub fn check<G: Grammar>(
    start: &Start<G>,
    input: &G::Input,
    semantics: &mut impl Semantics<Error = Infallible>,
) -> Result<(), ParseError<G>> {
    let TextParse { mut machine, mut text, mut state } = start.on(input);
    let (tables, keeps) = (G::parser_tables(), Keeps { starts: true, changes: G::ASKS });
    let mut mistakes = Mistakes::<G>::new();
    let error = loop {
        let shiftable = Shiftable::new(machine.stack.view(), &mut machine.notes);
        let lexed = next_token::<G, false>(&mut text, &mut state, shiftable);
        let semantics = &mut mistakes.over(semantics);
        let taken = if G::HAS_FORKS {
            let settled = Forks::default().settle(tables, &machine, &mut text, &mut state, lexed);
            settled.map(|settled| settled.replay::<G, _>(keeps, &mut machine, semantics))
        } else {
            match admit(machine.stack.view(), lexed) {
                Ok(token) => {
                    let scanned = Scanned { source: &text, state: &mut state, token };
                    Ok(machine.take(tables, keeps, scanned, semantics))
                }
                Err(error) => Err(error.opened(|expected| {
                    let open =
                        G::phrase_tables().opener(machine.entries(), |it| expected.has(it))?;
                    Opener::new(open.terminal, text.token_at(open.terminal, open.start)?.range())
                })),
            }
        };
        match taken {
            Ok(Ok(())) => {}
            Ok(Err(_))
                if G::HAS_MISTAKES
                    && let Some(made) = mistakes.made =>
            {
                break ParseError::mistaken(made);
            }
            Ok(Err(Stop::TooDeep)) if G::HAS_FORKS => {
                break ParseError::stopped(Stop::TooDeep, lexed);
            }
            Ok(Err(_)) => return Ok(()),
            Err(error) => break error,
        }
    };
    Err(error)
}
