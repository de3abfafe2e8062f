//! A parse with recovery. It runs no action, and writes its events to a log.

use super::checkpoint::{Checkpoint, Placed, restore};
use super::editable::Editable;
use super::explain::Explainer;
use super::plan::{Planner, Resynchronisation, join_spans};
use super::repairer::{Diagnostics, Finish, Repairer, Reply, Request};
use crate::error::ParseError;
use crate::event::{Event, LocatedEvent};
use crate::generated::grammar::error_terminal;
use crate::glr::graph::{Arena, Graph, Mark};
use crate::grammar::traits::Grammar;
use crate::parse::{Core, Log, Settings, Stop};
use crate::token::Span;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_driver::corrupt;

/// How far before an error a repair may begin, in windows. The recogniser
/// takes a dozen times as long as the parser, so going further would cost more than a large file.
const FURTHEST: usize = 64;

/// An unclosed opener more than this many windows before the error is repaired where it stands.
const FAR_OPENER: usize = 8;

pub struct Recovery<G: Grammar, S: Editable<G>> {
    pub core: Core<G, S>,
    pub log: Log,
    /// Its errors are one for each [`Event::Error`].
    pub diagnostics: Diagnostics<G, S::State>,
    /// Oldest first, each with the length that the log had.
    pub(super) checkpoints: Vec<(Placed<Checkpoint<S::State>>, usize)>,
    arena: Arena,
}

/// What the repairer has decided, for the core to carry out.
struct Decision<T> {
    /// Its shifts, insertions and reductions.
    events: Vec<LocatedEvent>,
    /// The errors and deletions among them, with the insertions again to show where.
    edits: Vec<Event>,
    reply: Reply<T>,
}

impl<G: Grammar, S: Editable<G>> Recovery<G, S> {
    pub fn new(core: Core<G, S>) -> Self {
        Self {
            core,
            log: Log::default(),
            diagnostics: Diagnostics::default(),
            checkpoints: Vec::new(),
            arena: Arena::default(),
        }
    }

    /// Parses all that is left. A repair may begin before its error, but not before the last repair.
    pub fn finish(&mut self) -> Finish {
        let mut first_allowed = 0;
        loop {
            self.take_checkpoint();
            match self.advance(self.last_end().saturating_add(S::CHECKPOINT_DISTANCE)) {
                Stop::Paused => continue,
                Stop::Accepted => return Finish::Accepted,
                _ => {}
            }
            let repaired = self.repair(|recovery, offset| {
                let before = recovery.checkpoints.partition_point(|(it, _)| it.origin < offset);
                recovery.go_back(before.saturating_sub(1).max(first_allowed));
            });
            if let Err(finish) = repaired {
                return finish;
            }
            first_allowed = self.checkpoints.len();
        }
    }

    /// Parses at full speed up to the first token that ends at `pause` or later, outside a fork.
    #[inline(never)]
    pub fn advance(&mut self, pause: usize) -> Stop<Infallible> {
        self.core.run(Settings { pause: Some(pause), ..Settings::recovering::<G>() }, &mut self.log)
    }

    /// The end of the last token that the core has taken.
    pub fn last_end(&self) -> usize {
        self.core.source.last_end(&self.core.state)
    }

    /// Gets past the dead end at which `advance` has stopped, and fails if the parse ends with that.
    ///
    /// The repairer begins a fixed distance before the error, and may ask for more. So the repair
    /// depends on the input alone, and not on where checkpoints happen to lie. `go_back` restores one
    /// from before an offset, but none from before the last repair.
    pub fn repair(&mut self, mut go_back: impl FnMut(&mut Self, usize)) -> Result<(), Finish> {
        let error_place = self.core.source.progress(&self.core.state);
        let end = self.last_end();
        let furthest = FURTHEST * S::WINDOW;
        let mut distance = S::WINDOW;
        let mut unclosed = None;
        self.core.leave_failed_fork();
        loop {
            if unclosed.is_none() {
                distance = distance.min(furthest);
            }
            let offset = end.saturating_sub(distance);
            go_back(self, offset);
            let may_look_further = self.last_end() < offset && distance < furthest;
            if !matches!(self.advance(offset), Stop::Paused) {
                return Err(Finish::GaveUp);
            }
            // The lexer's memory of failed scans saves steps, and steps decide when a search ends. So it
            // is cleared, or the repair would depend on which checkpoint was restored.
            self.core.state = S::moved(&self.core.state, 0);
            if let Some((opener, error)) = unclosed.take() {
                match self.close(opener, error, end) {
                    Some(closed) => return closed,
                    None => continue,
                }
            }
            let decision =
                self.decide(Request::Parse { past: Some(error_place), may_look_further });
            let Reply::LookFurther { opener } = decision.reply else {
                return self.carry_out(decision);
            };
            distance = match opener.filter(|&it| it < offset) {
                Some(opener) => end - opener + S::WINDOW,
                None => 4 * distance,
            };
            let is_far = |&it: &usize| {
                end.saturating_sub(it) > FAR_OPENER * S::WINDOW && error_terminal::<G>().is_none()
            };
            unclosed = opener.filter(is_far).zip(self.diagnostics.deferred.take());
        }
    }

    /// Repairs `error`, which comes after `end`, near its unclosed `opener`, if that will do. The
    /// recogniser is slow, so the core tries the long way from there to the error.
    fn close(
        &mut self,
        opener: usize,
        error: ParseError<G>,
        end: usize,
    ) -> Option<Result<(), Finish>> {
        let errors = self.diagnostics.errors.len();
        let decision = self.decide(Request::Close { opener, error });
        if !matches!(decision.reply, Reply::LookFurther { .. })
            && self.diagnostics.errors.len() == errors + 1
        {
            if let Err(finish) = self.carry_out(decision) {
                return Some(Err(finish));
            }
            let closed = Placed { origin: 0, value: Checkpoint::take(&self.core, 0, None) };
            let events = self.log.len();
            if matches!(self.advance(end + 1), Stop::Paused | Stop::Accepted) {
                restore(&mut self.core, [closed.as_ref()].into_iter());
                self.log.truncate(events);
                return Some(Ok(()));
            }
        }
        self.diagnostics.errors.truncate(errors);
        None
    }

    pub(super) fn take_checkpoint(&mut self) {
        let origin = self.last_end();
        let previous = self.checkpoints.last().map(|(it, _)| it.as_ref());
        let value = Checkpoint::take(&self.core, origin, previous);
        self.checkpoints.push((Placed { origin, value }, self.log.len()));
    }

    /// Undoes all that came after the checkpoint at `index`.
    pub(super) fn go_back(&mut self, index: usize) {
        self.checkpoints.truncate(index + 1);
        restore(&mut self.core, self.checkpoints.iter().rev().map(|(it, _)| it.as_ref()));
        self.log.truncate(self.checkpoints[index].1);
    }

    /// Empties the log, and takes a checkpoint. Of the earlier ones it keeps only those that this one
    /// needs to be restored, so their number does not grow with the input.
    pub(super) fn begin_afresh(&mut self) {
        self.log.truncate(0);
        self.take_checkpoint();
        let newest = self.checkpoints.pop().unwrap_or_else(|| corrupt());
        let is_needless = |(it, _): &mut (Placed<Checkpoint<S::State>>, usize)| {
            it.value.older_symbols >= newest.0.value.older_symbols
        };
        while self.checkpoints.pop_if(is_needless).is_some() {}
        self.checkpoints.push(newest);
    }

    /// Lets the repairer take over where the core stands, until one reading is left and no error.
    pub(super) fn hand_over(&mut self, request: Request<G>) -> Result<(), Finish> {
        let decision = self.decide(request);
        self.carry_out(decision)
    }

    fn decide(&mut self, request: Request<G>) -> Decision<S::State> {
        let Core { source, state, stack, extras, .. } = &mut self.core;
        self.arena.rewind(Mark::default());
        let graph = Graph::new(G::parser_tables(), stack.view(), &extras.starts, &mut self.arena);
        let mut repairer =
            Repairer::new(Planner::new(graph, source), state.clone(), &mut self.diagnostics);
        let reply = repairer.run(request);
        let Repairer { mut planner, readings, edits, .. } = repairer;
        let node = match &reply {
            Reply::LookFurther { .. } => {
                return Decision { events: Vec::new(), edits: Vec::new(), reply };
            }
            Reply::Resynchronise { plan, .. } => plan.node,
            _ => planner.graph().isolate(readings[0].node),
        };
        *state = readings[0].state.clone();
        Decision { events: planner.graph().events(node), edits, reply }
    }

    fn carry_out(&mut self, mut decision: Decision<S::State>) -> Result<(), Finish> {
        loop {
            self.commit(&decision.events, &decision.edits)?;
            let (plan, error) = match decision.reply {
                Reply::Finish(finish) => return Err(finish),
                Reply::GoOn | Reply::LookFurther { .. } => return Ok(()),
                Reply::Resynchronise { plan, error } => (plan, error),
            };
            let lost = self.give_up_symbols(&plan);
            let mut explainer = Explainer::new(error);
            if let Some(span) = lost {
                explainer.skip(&self.core.source, span);
            }
            self.core.state = plan.state;
            decision = self.decide(Request::Insert { terminals: plan.insertions, lost, explainer });
        }
    }

    /// Pops the symbols that `plan` gives up, and returns all the text that is lost by it.
    pub(super) fn give_up_symbols(&mut self, plan: &Resynchronisation<S::State>) -> Option<Span> {
        let depth = self.core.stack.depth() - plan.pops;
        let popped = (plan.pops > 0)
            .then(|| Span { start: self.core.extras.starts[depth], end: self.last_end() });
        let lost = join_spans(popped, plan.skipped);
        self.core.pop(plan.pops);
        for event in core::iter::repeat_n(Event::Pop, plan.pops).chain(lost.map(Event::Delete)) {
            self.log.push(event);
        }
        lost
    }

    /// Has the core carry out `events`, and logs each of the `edits` before the reductions for the token
    /// that follows it.
    fn commit(&mut self, mut events: &[LocatedEvent], mut edits: &[Event]) -> Result<(), Finish> {
        loop {
            let is_reduction = |it: &&LocatedEvent| matches!(it.event, Event::Reduce(_));
            let token = events.iter().find(|it| !is_reduction(it)).map(|it| it.event);
            // Sole reductions belong to the token before.
            while G::parser_tables().sole_reduction(self.core.stack.top()).is_some() {
                self.commit_one(&mut events)?;
            }
            while let [first, rest @ ..] = edits
                && comes_before(edits, token)
            {
                edits = rest;
                match first {
                    Event::Insert(..) => break,
                    _ => self.log.push(*first),
                }
            }
            for _ in 0..events.iter().take_while(is_reduction).count() {
                self.commit_one(&mut events)?;
            }
            if token.is_none() {
                return Ok(());
            }
            self.commit_one(&mut events)?;
        }
    }

    fn commit_one(&mut self, events: &mut &[LocatedEvent]) -> Result<(), Finish> {
        let &event = events.split_off_first().unwrap_or_else(|| corrupt());
        self.core
            .carry_out(Settings::recovering::<G>(), event, &mut self.log)
            .map_err(|_| Finish::GaveUp)
    }
}

/// Whether the first of `edits` comes no later than the event of the next `token`. An error goes with
/// the edit after it.
#[inline]
fn comes_before(edits: &[Event], token: Option<Event>) -> bool {
    let Some(Event::Shift(_, shifted)) = token else { return true };
    let next = edits.iter().find(|&&it| it != Event::Error);
    matches!(next, Some(Event::Delete(deleted)) if deleted.end <= shifted.start)
}
