//! What the parsers do at a fork: let the recogniser find the reading, and replay that.

use crate::engine::bug::corrupt;
use crate::engine::driver::{Semantics, Stop};
use crate::engine::machine::{Keeps, Machine};
use crate::engine::phrases::Entry;
use crate::engine::source::{CanShift, Progress, Source};
use crate::engine::stack::View;
use crate::engine::tables::ParserTables;
use crate::engine::token::{Lexed, Token};
use crate::error::{ErrorKind, Expectation, Opener, ParseError};
use crate::forks::graph::{Arena, Graph, NodeId};
use crate::forks::readings::{Reading, Readings};
use crate::forks::recogniser::{DeadEnd, Limit, Recogniser};
use crate::forks::steps::{Step, look_ahead};
use crate::grammar::actions::{Actions, Evaluator};
use crate::grammar::generated::Generated;
use crate::grammar::mistakes::Mistakes;
use crate::grammar::traits::Grammar;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// Whether some reading of `stack` takes `terminal` next.
#[cold]
pub fn takes<G: Generated>(stack: View<'_>, terminal: usize) -> bool {
    let arena = &mut Arena::default();
    let mut graph = Graph::new(G::parser_tables(), stack, &[], arena);
    graph.takes(&[graph.base()], terminal, drop)
}

/// What any of the readings at `heads` takes next.
pub fn expectation<G: Grammar>(graph: &mut Graph<'_>, heads: &[NodeId]) -> Expectation<G> {
    let (mut all, mut sound) = (Expectation::NOTHING, Expectation::NOTHING);
    for terminal in Expectation::<G>::candidates() {
        graph.takes(heads, terminal, |state| all.add(terminal, state));
        if G::HAS_MISTAKES && all.has(terminal) && !is_hidden::<G>(graph, heads, terminal) {
            graph.takes(heads, terminal, |state| sound.add(terminal, state));
        }
    }
    sound.or(all)
}

/// Whether each reading at `heads` that takes `terminal` does so only by a `#[mistake]`.
pub fn is_hidden<G: Generated>(graph: &mut Graph<'_>, heads: &[NodeId], terminal: usize) -> bool {
    G::HAS_MISTAKES
        && !graph
            .takes_avoiding(heads, terminal, |state| G::phrase_tables().is_hidden(state, terminal))
}

/// The innermost unclosed opener on the oldest way down from `node`, if its closer is `wanted`.
pub fn opener<G: Generated, R: Source>(
    recogniser: &mut Recogniser<'_, R>,
    node: NodeId,
    wanted: impl Fn(usize) -> bool,
) -> Option<Opener> {
    let node = recogniser.graph.normalise(G::parser_tables(), node);
    let graph = &recogniser.graph;
    let nodes = core::iter::successors(Some(node), |&it| graph.below(it));
    let entries = nodes
        .map_while(|it| Some(Entry { state: graph.state(it) as u32, start: graph.start(it)? }));
    let open = G::phrase_tables().opener(entries, wanted)?;
    Opener::new(open.terminal, recogniser.source.token_at(open.terminal, open.start)?.range())
}

/// The error for the readings that last tried to move, and met `end`.
pub fn error<G: Grammar, R: Source>(
    recogniser: &mut Recogniser<'_, R>,
    end: DeadEnd,
) -> ParseError<G> {
    match end.limit {
        Some(Limit::Depth) => ParseError::new(ErrorKind::TooDeep, end.lexed),
        Some(Limit::Work) => ParseError::new(ErrorKind::TooAmbiguous, end.lexed),
        None => {
            let (mark, heads) = (recogniser.graph.arena.mark(), recogniser.tried.clone());
            let error = ParseError::refusing(end.lexed)
                .expecting(|| expectation(&mut recogniser.graph, &heads));
            let error = error.opened(|expected| {
                heads
                    .iter()
                    .find_map(|&head| opener::<G, R>(recogniser, head, |it| expected.has(it)))
            });
            recogniser.graph.arena.rewind(mark);
            error
        }
    }
}

/// Room for the forks of one parse.
#[derive(Default)]
pub struct Forks(Arena);

/// The one reading that is left of a fork.
pub struct Settled {
    steps: Vec<Step>,
    has_accepted: bool,
}

impl Forks {
    /// Reads on from `machine`, before which `lexed` has been scanned, until one reading is left.
    /// `state` moves to where that stands.
    #[inline(never)]
    pub fn settle<G: Grammar, R: Source>(
        &mut self,
        tables: &ParserTables<'_>,
        machine: &Machine<G::Storage>,
        source: &mut R,
        state: &mut R::State,
        lexed: Lexed,
    ) -> Result<Settled, ParseError<G>> {
        self.0.rewind(Default::default());
        let graph = Graph::new(tables, machine.stack.view(), &machine.notes.starts, &mut self.0);
        let mut recogniser = Recogniser::new(graph, source);
        let reading = recogniser.settle(state.clone(), lexed);
        let reading = reading.map_err(|end| error(&mut recogniser, end))?;
        *state = reading.state;
        Ok(Settled {
            steps: recogniser.graph.steps(reading.node),
            has_accepted: reading.has_accepted,
        })
    }
}

impl Settled {
    /// Takes the reading's steps on the real stack.
    #[inline(never)]
    pub fn replay<G: Grammar, M: Semantics>(
        self,
        keeps: Keeps,
        machine: &mut Machine<G::Storage>,
        semantics: &mut M,
    ) -> Result<(), Stop<M::Error>> {
        for (index, &step) in self.steps.iter().enumerate() {
            look_ahead(G::parser_tables(), semantics, &self.steps[index..]);
            machine.follow(G::parser_tables(), keeps, semantics, step)?;
        }
        if self.has_accepted { Err(Stop::Accepted) } else { Ok(()) }
    }
}

/// A token as it is pushed.
struct Pushed(Token);

impl Source for Pushed {
    type State = ();

    #[inline]
    fn scan(&mut self, (): &mut (), _: CanShift<'_>) -> Lexed {
        Ok(self.0)
    }

    #[inline]
    fn shift(&self, (): &mut (), _: Token) {}

    #[inline]
    fn progress(&self, (): &()) -> Progress {
        Progress::default()
    }
}

/// A fork that a push parser is in the middle of, with what the tokens since then carry.
pub struct OpenFork<T> {
    arena: Arena,
    readings: Readings<()>,
    payloads: VecDeque<T>,
}

impl<T> OpenFork<T> {
    /// No fork.
    pub fn new() -> Self {
        Self { arena: Arena::default(), readings: Readings::default(), payloads: VecDeque::new() }
    }

    pub fn is_open(&self) -> bool {
        !self.readings.is_empty()
    }

    /// What can come next.
    pub fn expectation<G: Grammar>(&self, stack: View<'_>) -> Expectation<G> {
        let arena = &mut self.arena.clone();
        let mut graph = Graph::new(G::parser_tables(), stack, &[], arena);
        let base = (!self.is_open()).then(|| graph.base());
        let heads: Vec<NodeId> = self.readings.iter().map(|it| it.node).chain(base).collect();
        expectation(&mut graph, &heads)
    }

    /// Gives `token` to every reading. If none takes it, all stay as they were.
    pub fn push<G: Grammar>(
        &mut self,
        stack: View<'_>,
        token: Token,
        payload: Option<T>,
    ) -> Result<Option<Settled>, ParseError<G>> {
        let (mark, source) = (self.arena.mark(), &mut Pushed(token));
        let mut recogniser =
            Recogniser::new(Graph::new(G::parser_tables(), stack, &[], &mut self.arena), source);
        let mut readings = self.readings.clone();
        if readings.is_empty() {
            readings = Readings::new(recogniser.graph.base(), ());
        }
        if let Err(end) = recogniser.shift(&mut readings) {
            recogniser.graph.arena.rewind(mark);
            return Err(error(&mut recogniser, end));
        }
        self.payloads.extend(payload);
        let settled = recogniser.is_settled(&readings).then(|| {
            let Reading { node, has_accepted, .. } = readings.remove(0);
            let steps = recogniser.graph.steps(node);
            recogniser.graph.arena.rewind(Default::default());
            Settled { steps, has_accepted }
        });
        self.readings = readings;
        Ok(settled)
    }

    /// Runs the actions of the reading that is left.
    pub fn replay<'input, G: Grammar, A: Actions<'input, Grammar = G, Token = T>>(
        &mut self,
        settled: Settled,
        machine: &mut Machine<G::Storage>,
        evaluator: &mut Evaluator<'input, A>,
        mistakes: &mut Mistakes<G>,
    ) -> Result<(), Stop<G::Error>> {
        for (index, &step) in settled.steps.iter().enumerate() {
            let is_shift = matches!(step.made, crate::forks::graph::Move::Shift(..));
            let mut payload = is_shift.then(|| self.payloads.pop_front()).flatten();
            let semantics = &mut evaluator.over(|_| payload.take().unwrap_or_else(|| corrupt()));
            look_ahead(G::parser_tables(), semantics, &settled.steps[index..]);
            machine.follow(
                G::parser_tables(),
                Keeps::NOTHING,
                &mut mistakes.over(semantics),
                step,
            )?;
        }
        Ok(())
    }
}
