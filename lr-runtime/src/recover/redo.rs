//! Takes logged events again, to reach a place that no checkpoint has.
//!
//! The log does not have the source's state, so the source is read again beside it.

use super::editable::Editable;
use super::recovery::Recovery;
use crate::event::{Event, LocatedEvent};
use crate::grammar::traits::Grammar;
use crate::parse::Settings;
use crate::token::Token;
use alloc::vec::Vec;
use lr_driver::corrupt;

impl<G: Grammar, S: Editable<G>> Recovery<G, S> {
    /// Goes back to just after the token at `index` of the log, as if it had been read but not shifted.
    pub(super) fn go_back_to_token(&mut self, index: usize) {
        let checkpoint = self.checkpoints.iter().rposition(|&(_, events)| events <= index);
        let checkpoint = checkpoint.unwrap_or_else(|| corrupt());
        let first = self.checkpoints[checkpoint].1;
        let events: Vec<Event> = self.log.since(first).take(index + 1 - first).collect();
        self.go_back(checkpoint);
        self.redo(&events);
        self.core.pop(1);
        self.log.truncate(index);
    }

    /// Carries out `events`, which were logged from where the core stands, and logs them again.
    pub fn redo(&mut self, events: &[Event]) {
        for group in events.split_inclusive(|it| !matches!(it, Event::Reduce(_))) {
            // The lexer ran when the parser first needed the token that ends this group.
            let mut must_lex = matches!(group.last(), Some(Event::Shift(..)));
            for &event in group {
                if must_lex && G::parser_tables().sole_reduction(self.core.stack.top()).is_none() {
                    must_lex = false;
                    // Only a scanner or a hook that answers otherwise than before can fail here.
                    if let invalid @ Err(_) = self.core.next_token() {
                        self.core.source.delete(&mut self.core.state, invalid);
                    }
                }
                let start = self.move_source(event);
                let redone = self.core.carry_out(
                    Settings::recovering::<G>(),
                    LocatedEvent { event, start },
                    &mut self.log,
                );
                // These steps were taken before, within the same limit.
                redone.unwrap_or_else(|_| corrupt());
            }
        }
    }

    /// Tells the source of `event`, and gives the start of the symbol that it pushes.
    fn move_source(&mut self, event: Event) -> usize {
        let core = &mut self.core;
        let mut start = core.source.progress(&core.state).offset;
        match event {
            Event::Shift(terminal, span) => {
                let switch = G::auxiliary_tables().switch(terminal);
                core.source
                    .shift(&mut core.state, Token { effect: switch, ..Token::new(terminal, span) });
            }
            Event::Insert(terminal, _) => core.source.insert(&mut core.state, terminal),
            Event::Reduce(production) => {
                let length = G::parser_tables().reduction(production).length;
                if length > 0 {
                    start = core.extras.starts[core.stack.depth() - length];
                }
                core.source.reduce(&mut core.state, production, start);
            }
            Event::Delete(span) => {
                while core.source.progress(&core.state).offset < span.end {
                    let lexed = core.next_token();
                    core.source.delete(&mut core.state, lexed);
                }
            }
            Event::Pop | Event::Error => {}
        }
        start
    }
}
