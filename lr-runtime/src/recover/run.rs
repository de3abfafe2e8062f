//! A parse with recovery, which runs no action and writes its steps to a log.

use super::careful::{Begin, Change, End, MOST_ERRORS, Report, Stretch, Then};
use super::explain::Explanation;
use super::log::{Event, Log};
use super::plan::{Planner, Retreat, join};
use super::snapshot::Snapshot;
use super::source::Editable;
use super::{mistakes, skip};
use crate::engine::driver::{Stop, enter};
use crate::engine::machine::{Keeps, Machine, Scanned};
use crate::engine::stack::States;
use crate::engine::token::{END, Span, Token, corrupt, span_of};
use crate::forks::graph::{Arena, Graph, Move};
use crate::forks::recogniser::Reading;
use crate::forks::steps::Step;
use crate::grammar::traits::Grammar;
use crate::parse::forking::Forks;
use crate::parse::run::{Halt, Shiftable};
use alloc::vec::Vec;

/// How far before an error a repair may begin, in multiples of the first look back.
const FURTHEST: usize = 1_024;

pub struct Run<G: Grammar, R: Editable<G>> {
    pub machine: Machine<G::Storage>,
    pub source: R,
    pub state: R::State,
    pub log: Log<G::Error>,
    /// Its errors are one for each [`Event::Error`].
    pub report: Report<G>,
    pub snapshots: Vec<Snapshot<R::State>>,
    /// The first snapshot since the last repair.
    floor: usize,
    arena: Arena,
    forks: Forks,
}

/// Where [`Run::redo`] stops.
#[derive(Clone, Copy, PartialEq)]
pub enum Until {
    /// After the token at this index of the log, which is not shifted.
    Token(usize),
    /// When the log has this length, and the parser needs a token.
    Logged(usize),
}

/// What the recogniser leaves for the real parser to do.
struct Outcome<T> {
    steps: Vec<Step>,
    changes: Vec<Change>,
    then: Then<T>,
}

impl<G: Grammar, R: Editable<G>> Run<G, R> {
    pub fn new(machine: Machine<G::Storage>, source: R, state: R::State) -> Self {
        let (errors, locator, last_seen, snapshots, arena) = Default::default();
        let report = Report { errors, locator, repairs: true, last_seen };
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
            match source.run(machine, state, log, pause) {
                Halt::Paused => {}
                Halt::Stopped(stop) => return Err(stop),
                Halt::Forked(_) if !G::HAS_FORKS => return Err(Stop::Rejected),
                Halt::Forked(token) => {
                    let settled =
                        forks.settle::<G, R>(G::PARSER, machine, source, state, Ok(token));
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
        let mut distance = R::LOOK_BACK;
        loop {
            let offset = end.saturating_sub(distance);
            go_back(self, offset);
            let is_last =
                self.source.last_end(&self.state) >= offset || distance >= FURTHEST * R::LOOK_BACK;
            self.advance(offset).map_err(|_| End::GaveUp)?;
            self.source.forget_scans(&mut self.state);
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
            distance = distance.min(FURTHEST * R::LOOK_BACK);
        }
    }

    /// As [`finish`](Self::finish) where no action runs: mistakes are among the errors, and giving
    /// up is not the end.
    pub fn finish_tree(&mut self) {
        if self.finish() == End::GaveUp {
            self.complete();
        }
        let Self { source, log, report, .. } = self;
        mistakes::report(log.since(0), source, &mut report.errors);
        report.errors.truncate(MOST_ERRORS);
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

    /// Takes the steps of `events` again, and logs them.
    pub fn redo(&mut self, events: &[Event], until: Until) {
        let Self { machine, source, state, log, .. } = self;
        let mut code = machine.stack.top();
        for moves in events.split_inclusive(|it| !matches!(it, Event::Reduce(_))) {
            let mut must_scan = matches!(moves.last(), Some(Event::Shift(..)));
            for &event in moves {
                if matches!(until, Until::Logged(len) if log.len() >= len)
                    && G::PARSER.only_reduction(code).is_none()
                {
                    return;
                }
                if must_scan && G::PARSER.only_reduction(code).is_none() {
                    let shiftable = Shiftable::<G>::new(machine.stack.view(), &mut machine.notes);
                    _ = source.scan(state, &|it| shiftable.has(it));
                    must_scan = false;
                }
                let mut start = source.progress(state).offset;
                match event {
                    Event::Shift(terminal, span) => {
                        let switch = G::AUXILIARY.switch(terminal);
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
                        machine.stack.pop(G::PARSER.lengths.get(production))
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
                        G::PARSER.shift(top, terminal).unwrap_or_else(|| corrupt())
                    }
                    Event::Reduce(production) => {
                        if G::PARSER.lengths.get(production) > 0 {
                            start = machine.notes.starts[depth];
                        }
                        source.reduce(state, production, start);
                        G::PARSER.goto(top, G::PARSER.left_sides.get(production))
                    }
                    _ => continue,
                };
                machine.notes.pushed(Keeps::ALL, depth, start);
                _ = enter(G::PARSER, &mut machine.stack, &mut (), code);
            }
        }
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
    fn retreat(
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

    /// After giving up: takes what fits of the rest, passes over all else, and inserts whatever
    /// terminals it takes to accept. If no way is found, the root gets no symbols.
    pub fn complete(&mut self) {
        if self.try_to_complete() == End::Accepted {
            return;
        }
        let entry = G::AUXILIARY.entries.get(self.machine.stack.view().states()[0] as usize);
        let production = (0..).find(|&it| G::PARSER.left_sides.get(it) == entry).unwrap_or(0);
        (0..self.machine.stack.depth()).for_each(|_| self.log.push(Event::Pop));
        self.log.push(Event::Pass(Span::empty(0)));
        self.log.push(Event::Reduce(production));
    }

    fn try_to_complete(&mut self) -> End {
        let (mut forks, mut is_lost) = (Forks::default(), false);
        let Self { machine, source, state, log, .. } = self;
        loop {
            let shiftable = Shiftable::<G>::new(machine.stack.view(), &mut machine.notes);
            let lexed =
                source.scan(state, &|it| shiftable.has(it)).map_err(|it| source.widen(state, it));
            let Machine { stack, notes } = &mut *machine;
            match lexed
                .map(|it| (it, notes.answers.can_shift(G::PARSER, stack.probe(), it.terminal)))
            {
                Ok((Token { terminal: END, .. }, _)) => break,
                Ok((token, Some(true)))
                    if !is_lost && stack.probe().obstacle(G::PARSER, token.terminal).is_none() =>
                {
                    _ = machine.take(G::PARSER, Keeps::ALL, Scanned { source, state, token }, log);
                    continue;
                }
                Ok((_, None)) if G::HAS_FORKS && !is_lost => {
                    if let Ok(settled) =
                        forks.settle::<G, R>(G::PARSER, machine, source, state, lexed)
                    {
                        match settled.replay::<G, _>(Keeps::ALL, machine, log) {
                            Ok(()) => continue,
                            Err(Stop::Accepted) => return End::Accepted,
                            Err(_) => return End::GaveUp,
                        }
                    }
                    // Another try could take as long again, for each token.
                    is_lost = true;
                }
                Ok((_, Some(true))) => is_lost = true,
                _ => {}
            }
            source.pass(state, lexed);
            log.push(Event::Pass(span_of(lexed)));
        }
        self.arena.rewind(Default::default());
        let graph =
            Graph::new(G::PARSER, machine.stack.view(), &machine.notes.starts, &mut self.arena);
        let plan = Retreat {
            node: graph.base(),
            pops: 0,
            skipped: None,
            state: state.clone(),
            insertions: Vec::new(),
        };
        let mut planner = Planner::<G, R>::new(graph, source);
        planner.inserts_any = true;
        let Some(plan) = skip::finish(&mut planner, plan) else { return End::GaveUp };
        let begin = self.retreat(plan, None);
        self.with_care(begin).err().unwrap_or(End::GaveUp)
    }

    fn recognise(&mut self, begin: Begin<G>) -> Outcome<R::State> {
        self.arena.rewind(Default::default());
        let Machine { stack, notes } = &self.machine;
        let graph = Graph::new(G::PARSER, stack.view(), &notes.starts, &mut self.arena);
        let readings = alloc::vec![Reading::new(graph.base(), self.state.clone())];
        let (planner, report) = (Planner::new(graph, &mut self.source), &mut self.report);
        let mut stretch =
            Stretch { planner, report, history: Vec::new(), changes: Vec::new(), readings };
        let then = stretch.run(begin);
        let reading = &stretch.readings[0];
        let node = match &then {
            Then::Retreat(retreat, _) => retreat.node,
            Then::LookFurther(_) => stretch.planner.graph().base(),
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
                let followed = self.machine.follow(G::PARSER, Keeps::ALL, &mut self.log, step);
                followed.map_err(|_| End::GaveUp)?;
            }
        }
        Ok(())
    }
}
