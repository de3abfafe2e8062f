//! Tries a terminal on a [`Probe`] of the stack. No action runs, and the stack stays as it is.

use crate::event::Event;
use crate::generated::grammar::Generated;
use crate::storage::Storage;
use crate::token::Token;
use core::ops::ControlFlow;
use lr_driver::{Action, Outcome, Probe, StackView, StateId, TerminalId};

pub type ProbeOf<'a, G> = Probe<'a, <<G as Generated>::Storage as Storage>::Buffer<StateId>>;

/// What comes of a terminal.
pub struct Trial {
    pub outcome: Outcome,
    /// The state in which it would be shifted.
    pub state: StateId,
    /// Whether only a `#[mistake]` goes on with it.
    pub is_mistaken: bool,
}

/// Runs a probe. All that describe an error share this one copy of it.
#[inline(never)]
pub fn try_terminal<G: Generated>(stack: &StackView<'_>, terminal: TerminalId) -> Trial {
    // The short tables leave out states in which only a mistake takes a terminal.
    let tables = if G::HAS_MISTAKES { G::parser_tables() } else { G::short_parser_tables() };
    let mut state = stack.top;
    let mut is_mistaken = false;
    let outcome = ProbeOf::<G>::new(*stack, terminal).finish(tables, |before_shift| {
        state = before_shift;
        is_mistaken |= G::HAS_MISTAKES && G::phrase_tables().is_mistaken(state, terminal);
    });
    Trial { outcome, state, is_mistaken }
}

/// The events that `token` would bring, which fits after `stack`.
pub fn events_of<G: Generated>(
    stack: StackView<'_>,
    token: Token,
) -> impl Iterator<Item = Event> + Clone {
    let mut probe = ProbeOf::<G>::new(stack, token.terminal);
    core::iter::from_fn(move || {
        let action = probe.next_action(G::parser_tables());
        match (probe.take(G::parser_tables(), action), action) {
            (ControlFlow::Break(_), _) => None,
            (_, Action::Reduce(production)) => Some(Event::Reduce(production)),
            _ => Some(Event::Shift(token.terminal, token.span)),
        }
    })
}
