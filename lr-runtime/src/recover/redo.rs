//! Takes logged steps again, to find a state of the parser that no snapshot has.

use super::log::Event;
use super::run::Run;
use super::source::Editable;
use crate::engine::bug::corrupt;
use crate::engine::driver::{Stop, enter};
use crate::engine::machine::Keeps;
use crate::engine::token::Token;
use crate::grammar::traits::Grammar;
use crate::parse::run::{Halt, Shiftable};
use alloc::vec::Vec;

/// Where [`Run::redo`] stops.
#[derive(Clone, Copy, PartialEq)]
pub enum Until {
    /// After the token at this index of the log, which is not shifted.
    Token(usize),
    /// When the log has this length, and the parser needs a token.
    Logged(usize),
}

impl<G: Grammar, R: Editable<G>> Run<G, R> {
    /// Goes back to just after the token at `index` of the log, as if it had not been shifted.
    ///
    /// The source's state is not in the log, so it is worked out again from the last snapshot.
    pub fn go_back_to_token(&mut self, index: usize) {
        let snapshot = self.snapshots.partition_point(|it| it.events <= index) - 1;
        let first = self.snapshots[snapshot].events;
        let events: Vec<Event> = self.log.since(first).take(index + 1 - first).collect();
        self.go_back(snapshot);
        self.redo(&events, Until::Token(index));
        self.take_snapshot();
    }

    /// Parses a stretch in which no action can bear on the lexer, and says whether all went well.
    /// If not, it stands after the last token that it has shifted.
    pub fn advance_in_step(&mut self) -> bool {
        self.forget();
        let Self { machine, source, state, log, .. } = self;
        let pause = source.last_end(state) + R::STRIDE;
        let halt = source.run(machine, state, log, pause, true);
        if matches!(halt, Halt::Paused) {
            return true;
        }
        let events: Vec<Event> = log.since(0).collect();
        let mut shifts = (0..events.len()).filter(|&it| matches!(events[it], Event::Shift(..)));
        // The last token may be the one that did not fit.
        let is_too_deep = matches!(halt, Halt::Stopped(Stop::TooDeep));
        let shifted = shifts.nth_back(usize::from(is_too_deep)).map_or(0, |it| it + 1);
        self.go_back(0);
        self.redo(&events, Until::Logged(shifted));
        false
    }

    /// Takes the steps of `events` again, and logs them.
    pub fn redo(&mut self, events: &[Event], until: Until) {
        let Self { machine, source, state, log, .. } = self;
        let mut code = machine.stack.top();
        for moves in events.split_inclusive(|it| !matches!(it, Event::Reduce(_))) {
            let mut must_scan = matches!(moves.last(), Some(Event::Shift(..)));
            for &event in moves {
                if matches!(until, Until::Logged(len) if log.len() >= len)
                    && G::parser_tables().only_reduction(code).is_none()
                {
                    return;
                }
                if must_scan && G::parser_tables().only_reduction(code).is_none() {
                    let shiftable = Shiftable::<G>::new(machine.stack.view(), &mut machine.notes);
                    // Only a scanner or a hook that answers otherwise than before can fail here.
                    if let Err(fault) = source.scan(state, &|it| shiftable.has(it)) {
                        source.pass(state, Err(fault));
                    }
                    must_scan = false;
                }
                let mut start = source.progress(state).offset;
                match event {
                    Event::Shift(terminal, span) => {
                        let switch = G::auxiliary_tables().switch(terminal);
                        source.shift(state, Token { switch, ..Token::new(terminal, span) });
                    }
                    Event::Insert(terminal, _) => source.insert(state, terminal),
                    Event::Pass(span) => {
                        while source.progress(state).offset < span.end {
                            let lexed = source.scan(state, &|_| true);
                            source.pass(state, lexed);
                        }
                    }
                    Event::Reduce(production) => {
                        machine.stack.pop(G::parser_tables().lengths.get(production))
                    }
                    Event::Pop => machine.stack.pop(1),
                    Event::Error => {}
                }
                if until == Until::Token(log.len()) {
                    return;
                }
                log.push(event);
                let (top, depth) = (machine.stack.top(), machine.stack.depth());
                machine.notes.popped(Keeps::ALL, depth);
                code = match event {
                    Event::Shift(terminal, _) | Event::Insert(terminal, _) => {
                        G::parser_tables().shift(top, terminal).unwrap_or_else(|| corrupt())
                    }
                    Event::Reduce(production) => {
                        if G::parser_tables().lengths.get(production) > 0 {
                            start = machine.notes.starts[depth];
                        }
                        source.reduce(state, production, start);
                        G::parser_tables().goto(top, G::parser_tables().left_sides.get(production))
                    }
                    _ => continue,
                };
                machine.notes.pushed(Keeps::ALL, depth, start);
                // These steps were taken before, within the same limit.
                enter(G::parser_tables(), &mut machine.stack, &mut (), code)
                    .unwrap_or_else(|_| corrupt());
            }
        }
    }
}
