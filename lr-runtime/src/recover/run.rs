//! A parse with recovery, which runs no action and writes its steps to a log.

use super::careful::{Begin, Change, End, Report, Stretch, Then};
use super::explain::Explanation;
use super::log::{Event, Log};
use super::plan::{Planner, Retreat, join};
use super::snapshot::Snapshot;
use super::source::Editable;
use crate::engine::driver::Stop;
use crate::engine::machine::{Keeps, Machine};
use crate::engine::token::Span;
use crate::error::ParseError;
use crate::forks::graph::{Arena, Graph, Move};
use crate::forks::readings::Readings;
use crate::forks::steps::Step;
use crate::grammar::traits::Grammar;
use crate::parse::forking::Forks;
use crate::parse::run::Halt;
use alloc::vec::Vec;

/// How far before an error a repair may begin, in multiples of the first look back. The recogniser
/// takes a dozen times as long as the parser, so going further would cost more than a large file.
const FURTHEST: usize = 64;

pub struct Run<G: Grammar, R: Editable<G>> {
    pub machine: Machine<G::Storage>,
    pub source: R,
    pub state: R::State,
    pub log: Log<G::Error>,
    /// Its errors are one for each [`Event::Error`].
    pub report: Report<G, R::State>,
    pub snapshots: Vec<Snapshot<R::State>>,
    /// The first snapshot since the last repair.
    floor: usize,
    arena: Arena,
    forks: Forks,
}

/// What the recogniser leaves for the real parser to do.
struct Outcome<T> {
    steps: Vec<Step>,
    changes: Vec<Change>,
    then: Then<T>,
}

impl<G: Grammar, R: Editable<G>> Run<G, R> {
    pub fn new(machine: Machine<G::Storage>, source: R, state: R::State) -> Self {
        let (errors, locator, failed_search, snapshots, arena) = Default::default();
        let report = Report { errors, locator, repairs: true, deferred: None, failed_search };
        Self {
            machine,
            source,
            state,
            log: Log::new(),
            report,
            snapshots,
            floor: 0,
            arena,
            forks: Forks::default(),
        }
    }

    /// Parses all that is left. A repair may begin before its error.
    pub fn finish(&mut self) -> End {
        loop {
            self.take_snapshot();
            match self.advance(self.source.last_end(&self.state) + R::STRIDE) {
                Ok(()) => continue,
                Err(Stop::Accepted) => return End::Accepted,
                Err(_) => {}
            }
            let repaired = self.repair(|run, offset| {
                let is_before = |it: &Snapshot<R::State>| run.source.last_end(&it.state) < offset;
                run.go_back(
                    run.snapshots.partition_point(is_before).saturating_sub(1).max(run.floor),
                );
            });
            if let Err(end) = repaired {
                return end;
            }
            self.floor = self.snapshots.len();
        }
    }

    /// Parses at full speed up to the first token that ends at `pause` or later, outside a fork.
    pub fn advance(&mut self, pause: usize) -> Result<(), Stop<G::Error>> {
        let Self { machine, source, state, log, forks, .. } = self;
        while source.last_end(state) < pause {
            match source.run(machine, state, log, pause, false) {
                Halt::Paused => {}
                Halt::Stopped(stop) => return Err(stop),
                Halt::Forked(_) if !G::HAS_FORKS => return Err(Stop::Rejected),
                Halt::Forked(token) => {
                    let settled =
                        forks.settle::<G, R>(G::parser_tables(), machine, source, state, Ok(token));
                    settled.map_err(|_| Stop::Rejected)?.replay::<G, _>(
                        Keeps::ALL,
                        machine,
                        log,
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Gets past the error at which `advance` has stopped.
    ///
    /// `go_back` restores a snapshot from before an offset, but none from before the last repair.
    /// The repair depends on the input alone, and not on where snapshots happen to lie.
    pub fn repair(&mut self, mut go_back: impl FnMut(&mut Self, usize)) -> Result<(), End> {
        let (until, end) = (self.source.progress(&self.state), self.source.last_end(&self.state));
        let (mut distance, mut unclosed) = (R::LOOK_BACK, None);
        loop {
            if unclosed.is_none() {
                distance = distance.min(FURTHEST * R::LOOK_BACK);
            }
            let offset = end.saturating_sub(distance);
            go_back(self, offset);
            let is_last =
                self.source.last_end(&self.state) >= offset || distance >= FURTHEST * R::LOOK_BACK;
            self.advance(offset).map_err(|_| End::GaveUp)?;
            self.source.forget_scans(&mut self.state);
            if let Some((opener, error)) = unclosed.take() {
                match self.close(opener, error, end) {
                    Some(closed) => return closed,
                    None => continue,
                }
            }
            let outcome = self.recognise(if is_last {
                Begin::Plain(Some(until))
            } else {
                Begin::Tentative(until)
            });
            let Then::LookFurther(opener) = outcome.then else { return self.carry_out(outcome) };
            distance = match opener.filter(|&it| it < offset) {
                Some(opener) => end - opener + R::LOOK_BACK,
                None => 4 * distance,
            };
            let is_far = |&it: &usize| {
                end.saturating_sub(it) > 8 * R::LOOK_BACK && G::parser_tables().error.is_none()
            };
            unclosed = opener.filter(is_far).zip(self.report.deferred.take());
        }
    }

    /// Repairs `error`, which comes after `end`, near its unclosed `opener`, if that will do. The
    /// recogniser is slow, so the parser itself tries the long way to the error.
    fn close(
        &mut self,
        opener: usize,
        error: ParseError<G>,
        end: usize,
    ) -> Option<Result<(), End>> {
        let (errors, outcome) =
            (self.report.errors.len(), self.recognise(Begin::Unclosed(opener, error)));
        if !matches!(outcome.then, Then::LookFurther(_)) && self.report.errors.len() == errors + 1 {
            if let Err(end) = self.carry_out(outcome) {
                return Some(Err(end));
            }
            let closed =
                Snapshot::take(&mut self.machine, None, self.state.clone(), self.log.len());
            if matches!(self.advance(end + 1), Ok(()) | Err(Stop::Accepted)) {
                closed.restore(&mut self.machine);
                self.log.truncate(closed.events);
                // The next snapshot follows another than this one.
                (self.state, self.machine.notes.unchanged) = (closed.state, 0);
                return Some(Ok(()));
            }
        }
        self.report.errors.truncate(errors);
        None
    }

    pub fn take_snapshot(&mut self) {
        let (state, events) = (self.state.clone(), self.log.len());
        let snapshot = Snapshot::take(&mut self.machine, self.snapshots.last(), state, events);
        self.snapshots.push(snapshot);
    }

    /// Undoes all that came after the snapshot at `index`.
    pub fn go_back(&mut self, index: usize) {
        self.snapshots.truncate(index + 1);
        let snapshot = &self.snapshots[index];
        snapshot.restore(&mut self.machine);
        self.log.truncate(snapshot.events);
        self.state = snapshot.state.clone();
    }

    /// Empties the log, and keeps one snapshot of the present.
    pub fn forget(&mut self) {
        self.log.truncate(0);
        self.take_snapshot();
        self.snapshots.drain(..self.snapshots.len() - 1);
    }

    /// Lets the recogniser take at least one token, and go on until one reading is left.
    pub fn with_care(&mut self, begin: Begin<G>) -> Result<(), End> {
        let outcome = self.recognise(begin);
        self.carry_out(outcome)
    }

    fn carry_out(&mut self, mut outcome: Outcome<R::State>) -> Result<(), End> {
        loop {
            self.commit(&outcome.steps, outcome.changes)?;
            let begin = match outcome.then {
                Then::End(end) => return Err(end),
                Then::GoOn | Then::LookFurther(_) => return Ok(()),
                Then::Retreat(retreat, error) => {
                    self.retreat(retreat, Some(Explanation::new(error)))
                }
            };
            outcome = self.recognise(begin);
        }
    }

    /// Gives up what `plan` says, and tells how to go on.
    pub fn retreat(
        &mut self,
        plan: Retreat<R::State>,
        mut explanation: Option<Explanation>,
    ) -> Begin<G> {
        let (depth, end) =
            (self.machine.stack.depth() - plan.pops, self.source.last_end(&self.state));
        let start = self.machine.notes.starts.get(depth).filter(|_| plan.pops > 0);
        let lost = join(start.map(|&start| Span { start, end }), plan.skipped);
        self.machine.stack.pop(plan.pops);
        self.machine.notes.popped(Keeps::ALL, depth);
        (0..plan.pops).for_each(|_| self.log.push(Event::Pop));
        lost.into_iter().for_each(|span| self.log.push(Event::Pass(span)));
        lost.zip(explanation.as_mut())
            .into_iter()
            .for_each(|(span, it)| it.skip(&self.source, span));
        self.state = plan.state;
        Begin::Inserting(plan.insertions, lost, explanation)
    }

    fn recognise(&mut self, begin: Begin<G>) -> Outcome<R::State> {
        self.arena.rewind(Default::default());
        let Machine { stack, notes } = &self.machine;
        let graph = Graph::new(G::parser_tables(), stack.view(), &notes.starts, &mut self.arena);
        let readings = Readings::new(graph.base(), self.state.clone());
        let (planner, report) = (Planner::new(graph, &mut self.source), &mut self.report);
        let mut stretch =
            Stretch { planner, report, history: Vec::new(), changes: Vec::new(), readings };
        let then = stretch.run(begin);
        if matches!(then, Then::LookFurther(_)) {
            return Outcome { steps: Vec::new(), changes: Vec::new(), then };
        }
        let reading = &stretch.readings[0];
        let node = match &then {
            Then::Retreat(retreat, _) => retreat.node,
            _ => stretch.planner.graph().isolate(reading.node),
        };
        self.state = reading.state.clone();
        Outcome { steps: stretch.planner.graph().steps(node), changes: stretch.changes, then }
    }

    /// Takes `steps` on the real stack, and logs them with the `changes` among them.
    fn commit(&mut self, steps: &[Step], changes: Vec<Change>) -> Result<(), End> {
        let mut changes = changes.as_slice();
        for tokens in
            steps.split_inclusive(|step| !matches!(step.made, Move::Reduce(_))).chain([&[][..]])
        {
            let last = tokens.last().map(|step| step.made);
            let is_due = |change: Option<&Change>| match (change, last) {
                (Some(Change::Pass(passed)), Some(Move::Shift(_, span))) => {
                    passed.end <= span.start
                }
                (_, Some(Move::Shift(..))) => false,
                _ => true,
            };
            while let [first, rest @ ..] = changes
                && is_due(changes.iter().find(|it| !matches!(it, Change::Error)))
            {
                changes = rest;
                match *first {
                    Change::Error => self.log.push(Event::Error),
                    Change::Pass(span) => self.log.push(Event::Pass(span)),
                    Change::Insert => break,
                }
            }
            for &step in tokens {
                if let Move::Insert(terminal, span) = step.made {
                    self.log.push(Event::Insert(terminal, span));
                }
                let followed =
                    self.machine.follow(G::parser_tables(), Keeps::ALL, &mut self.log, step);
                followed.map_err(|_| End::GaveUp)?;
            }
        }
        Ok(())
    }
}
