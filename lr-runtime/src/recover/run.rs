//! A parse with recovery, which runs no action and writes its steps to a log.

use super::careful::{Begin, Change, End, LOOK_BACK, Stretch, Then};
use super::log::{Event, Log};
use super::plan::{Planner, join};
use super::snapshot::Snapshot;
use super::source::Editable;
use crate::engine::driver::{Stop, enter};
use crate::engine::machine::{Keeps, Machine};
use crate::engine::source::Progress;
use crate::engine::stack::States;
use crate::engine::token::{Span, Token, corrupt};
use crate::error::{ParseError, Repair};
use crate::forks::graph::{Arena, Graph, Move};
use crate::forks::recogniser::Reading;
use crate::forks::steps::Step;
use crate::grammar::locate::Locator;
use crate::grammar::traits::Grammar;
use crate::parse::forking::Forks;
use crate::parse::run::{Halt, Shiftable};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

pub struct Run<G: Grammar, R: Editable<G>> {
    pub machine: Machine<G::Storage>,
    pub source: R,
    pub state: R::State,
    pub log: Log<G::Error>,
    /// The errors, one for each [`Event::Error`].
    pub errors: Vec<ParseError<G>>,
    pub locator: Locator,
    /// Whether it goes on after the first error.
    pub repairs: bool,
    pub snapshots: Vec<Snapshot<R::State>>,
    /// The first snapshot since the last repair.
    floor: usize,
    arena: Arena,
}

/// What the recogniser leaves for the real parser to do.
struct Outcome<T> {
    steps: Vec<Step>,
    changes: Vec<Change>,
    then: Then<T>,
}

impl<G: Grammar, R: Editable<G>> Run<G, R> {
    pub fn new(machine: Machine<G::Storage>, source: R, state: R::State) -> Self {
        let (errors, locator, snapshots, arena) = Default::default();
        Self {
            machine,
            source,
            state,
            log: Log::new(),
            errors,
            locator,
            repairs: true,
            snapshots,
            floor: 0,
            arena,
        }
    }

    /// Parses all that is left. A repair may begin before its error.
    pub fn finish(&mut self) -> End {
        let mut forks = Forks::default();
        loop {
            self.take_snapshot();
            let Self { machine, source, state, log, .. } = self;
            let stop = match source.run(machine, state, log, source.last_end(state) + R::STRIDE) {
                Halt::Paused => continue,
                Halt::Stopped(stop) => stop,
                Halt::Forked(_) if !G::HAS_FORKS => Stop::Rejected,
                Halt::Forked(token) => {
                    match forks.settle::<G, R>(G::PARSER, machine, source, state, Ok(token)) {
                        Ok(settled) => match settled.replay::<G, _>(Keeps::ALL, machine, log) {
                            Ok(()) => continue,
                            Err(stop) => stop,
                        },
                        Err(_) => Stop::Rejected,
                    }
                }
            };
            if matches!(stop, Stop::Accepted) {
                return End::Accepted;
            }
            let (until, events) = (source.progress(state), log.len());
            let is_far = |it: &Snapshot<R::State>| it.events + 4 * LOOK_BACK <= events;
            self.go_back(self.snapshots.partition_point(is_far).saturating_sub(1).max(self.floor));
            if let Err(end) = self.with_care(Begin::Plain, Some(until)) {
                return end;
            }
            self.floor = self.snapshots.len();
        }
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
        let Self { machine, source, state, log, .. } = self;
        let mut code = machine.stack.top();
        for moves in events.split_inclusive(|it| !matches!(it, Event::Reduce(_))) {
            let mut must_scan = matches!(moves.last(), Some(Event::Shift(..)));
            for &event in moves {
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
                if log.len() == index {
                    break;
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
        self.take_snapshot();
    }

    /// Lets the recogniser take at least one token, and go on until one reading is left. With
    /// `until`, it goes on until it has mended an error or is past that place.
    pub fn with_care(
        &mut self,
        mut begin: Begin<G>,
        mut until: Option<Progress>,
    ) -> Result<(), End> {
        loop {
            let Outcome { steps, changes, then } = self.recognise(begin, until.take());
            self.commit(&steps, changes)?;
            let retreat = match then {
                Then::End(end) => return Err(end),
                Then::GoOn => return Ok(()),
                Then::Retreat(retreat) => retreat,
            };
            let depth = self.machine.stack.depth() - retreat.pops;
            let start = self.machine.notes.starts.get(depth).filter(|_| retreat.pops > 0);
            let end = self.source.last_end(&self.state);
            let popped = start.map(|&start| Span { start, end });
            let lost = join(popped, retreat.skipped);
            self.machine.stack.pop(retreat.pops);
            self.machine.notes.popped(Keeps::ALL, depth);
            (0..retreat.pops).for_each(|_| self.log.push(Event::Pop));
            lost.into_iter().for_each(|span| self.log.push(Event::Pass(span)));
            self.state = retreat.state;
            let at = self.source.place(Span::empty(end)).end;
            let skip = lost.map(|span| Repair::Skip { span: self.source.place(span).range() });
            let real = retreat.insertions.iter().filter(|&&it| Some(it) != G::PARSER.error);
            let insertions = real.map(|&it| Repair::Insert { terminal: G::terminal(it), at });
            if let Some(error) = self.errors.last_mut() {
                error.repairs = skip.into_iter().chain(insertions).collect();
            }
            begin = Begin::Inserting(retreat.insertions, lost);
        }
    }

    fn recognise(&mut self, begin: Begin<G>, until: Option<Progress>) -> Outcome<R::State> {
        self.arena.rewind(Default::default());
        let Machine { stack, notes } = &self.machine;
        let graph = Graph::new(G::PARSER, stack.view(), &notes.starts, &mut self.arena);
        let readings = alloc::vec![Reading::new(graph.base(), self.state.clone())];
        let mut stretch = Stretch {
            planner: Planner::new(graph, &mut self.source),
            errors: &mut self.errors,
            locator: &mut self.locator,
            repairs: self.repairs,
            history: VecDeque::new(),
            changes: Vec::new(),
            readings,
        };
        let then = stretch.run(begin, until);
        let reading = &stretch.readings[0];
        let node = match &then {
            Then::Retreat(retreat) => retreat.node,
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
