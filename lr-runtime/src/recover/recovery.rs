//! A parse with recovery. It runs no action, and writes its events to a log.

use super::checkpoint::{Checkpoint, Placed, restore};
use super::editable::Editable;
use super::explain::Explainer;
use super::model::Model;
use super::plan::{Planner, Resynchronisation, join_spans};
use super::repairer::{Diagnostics, Finish, Repairer, Reply, Request};
use crate::error::{ParseError, StackPlace};
use crate::event::{Event, LocatedEvent};
use crate::glr::graph::{Arena, Graph, Mark};
use crate::grammar::traits::Grammar;
use crate::parse::{Core, Log, Settings, Stop, overflow};
use crate::token::Span;
use alloc::vec::Vec;
use core::convert::Infallible;
use lr_driver::corrupt;

pub struct Recovery<G: Grammar, S: Editable<G>> {
    pub core: Core<G, S>,
    pub log: Log,
    /// Its errors are one for each [`Event::Error`].
    pub diagnostics: Diagnostics<G, S::State>,
    /// Oldest first, each with the length that the log had.
    pub(super) checkpoints: Vec<(Placed<Checkpoint<S::State>>, usize)>,
    pub(super) model: &'static Model<G>,
    arena: Arena,
}

/// What the repairer has decided, for the core to carry out.
pub(super) struct Decision<T> {
    /// Its shifts, insertions and reductions.
    events: Vec<LocatedEvent>,
    /// The errors and deletions among them, with the insertions again to show where.
    edits: Vec<Event>,
    pub reply: Reply<T>,
}

impl<G: Grammar, S: Editable<G>> Recovery<G, S> {
    pub fn new(core: Core<G, S>, model: &'static Model<G>) -> Self {
        Self {
            core,
            log: Log::default(),
            diagnostics: Diagnostics::default(),
            checkpoints: Vec::new(),
            model,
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

    /// Has the repairer answer `request` from where the core stands. Only the source is moved.
    pub(super) fn decide(&mut self, request: Request<G>) -> Decision<S::State> {
        let Core { source, state, stack, extras, .. } = &mut self.core;
        let known_errors = self.diagnostics.errors.len();
        self.arena.rewind(Mark::default());
        let graph = Graph::new(G::parser_tables(), stack.view(), &extras.starts, &mut self.arena);
        let mut repairer = Repairer::new(
            Planner::new(graph, source, self.model),
            state.clone(),
            &mut self.diagnostics,
        );
        let reply = repairer.run(request);
        let Repairer { mut planner, readings, edits, .. } = repairer;
        let node = match &reply {
            Reply::LookFurther { .. } => {
                return Decision { events: Vec::new(), edits: Vec::new(), reply };
            }
            Reply::Resynchronise { plan, .. } => plan.node,
            _ => planner.graph().isolate(readings[0].node),
        };
        let events = planner.graph().events(node);
        if G::HAS_FORKS
            && let Some(dead_end) = overflow(G::parser_tables(), stack, &events)
        {
            let Diagnostics { errors, locator, .. } = &mut self.diagnostics;
            errors.push(source.complete(ParseError::at_dead_end(dead_end), locator));
            let edits = alloc::vec![Event::Error; errors.len() - known_errors];
            return Decision { events: Vec::new(), edits, reply: Reply::Finish(Finish::GaveUp) };
        }
        *state = readings[0].state.clone();
        Decision { events, edits, reply }
    }

    /// Has the core do what was decided. A resynchronisation takes two rounds: first the core pops its
    /// stack, and then the repairer makes the insertions on what is left.
    pub(super) fn carry_out(&mut self, mut decision: Decision<S::State>) -> Result<(), Finish> {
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
        if let Some(popped) = popped {
            for error in &mut self.diagnostics.errors {
                error.forget_popped_repairs(StackPlace { start: popped.start, depth });
            }
        }
        let lost = join_spans(popped, plan.skipped);
        self.core.pop(plan.pops);
        for event in core::iter::repeat_n(Event::Pop, plan.pops).chain(lost.map(Event::Delete)) {
            self.log.push(event);
        }
        lost
    }

    /// Has the core carry out `events`, a token at a time, and logs the `edits` among them.
    ///
    /// An error or a deletion lies between two tokens. It is logged after the sole reductions, which
    /// belong to the token before, and ahead of the reductions that the next token calls for.
    fn commit(&mut self, mut events: &[LocatedEvent], mut edits: &[Event]) -> Result<(), Finish> {
        let is_reduction = |it: &&LocatedEvent| matches!(it.event, Event::Reduce(_));
        loop {
            while G::parser_tables().sole_reduction(self.core.stack.top()).is_some() {
                self.commit_one(&mut events)?;
            }
            let reductions = events.iter().take_while(is_reduction).count();
            let token = events.get(reductions).map(|it| it.event);
            self.log_edits_before(token, &mut edits);
            for _ in 0..reductions {
                self.commit_one(&mut events)?;
            }
            if token.is_none() {
                return Ok(());
            }
            self.commit_one(&mut events)?;
        }
    }

    /// Logs those of `edits` that come before the event of `token`. An insertion is that event itself.
    fn log_edits_before(&mut self, token: Option<Event>, edits: &mut &[Event]) {
        while comes_before(edits, token)
            && let Some(&edit) = edits.split_off_first()
            && !matches!(edit, Event::Insert(..))
        {
            self.log.push(edit);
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
