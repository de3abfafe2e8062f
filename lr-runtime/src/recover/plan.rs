//! Plans for getting past an error, and the means of trying them out.

use super::source::Editable;
use crate::engine::token::{END, Lexed, Span, Token, span_of};
use crate::forks::graph::{Graph, NodeId};
use crate::forks::recogniser::{Reading, Recogniser};
use crate::grammar::traits::Grammar;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// A repair counts as one if this many tokens follow it without error, or the input ends well.
pub const CONFIRMING_TOKENS: usize = 3;

/// An imagined parser. It has several readings only in a fork.
pub type Readings<T> = Vec<Reading<T>>;

/// A step of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Insert(usize),
    /// Leaves the next token out.
    Delete,
    /// Shifts the next token.
    Keep,
}

/// Edits, and the parser that they start from.
pub struct Edits<T> {
    pub from: Readings<T>,
    pub edits: Vec<Edit>,
}

/// A stretch of input to give up, and how to go on after it.
pub struct Retreat<T> {
    /// The stack to start from.
    pub node: NodeId,
    /// The symbols to pop off it.
    pub pops: usize,
    /// The tokens to pass over.
    pub skipped: Option<Span>,
    /// The place after them.
    pub state: T,
    /// The terminals to insert there.
    pub insertions: Vec<usize>,
}

/// How far an imagined parser got.
#[derive(Clone, Copy)]
pub struct Reach {
    pub tokens: usize,
    pub has_accepted: bool,
}

/// A recogniser that can edit its input.
pub struct Planner<'a, G, R: Editable<G>>
where
    G: Grammar,
{
    pub recogniser: Recogniser<'a, R>,
    grammar: PhantomData<G>,
}

impl<'a, G: Grammar, R: Editable<G>> Planner<'a, G, R> {
    pub fn new(graph: Graph<'a>, source: &'a mut R) -> Self {
        Self { recogniser: Recogniser::new(graph, source), grammar: PhantomData }
    }

    pub fn graph(&mut self) -> &mut Graph<'a> {
        &mut self.recogniser.graph
    }

    /// The recogniser's steps so far. Budgets count these, never time.
    pub fn steps(&self) -> usize {
        self.recogniser.graph.arena.steps
    }

    /// Lets `readings` take `terminal`, which stands for `span` or else for nothing, and says
    /// whether any could.
    pub fn insert(
        &mut self,
        readings: &mut Readings<R::State>,
        terminal: usize,
        span: Option<Span>,
    ) -> bool {
        for _ in 0..readings.len() {
            let reading = readings.remove(0);
            let span = span.unwrap_or(Span::empty(self.recogniser.source.last_end(&reading.state)));
            let inserted = |source: &R, state: &mut R::State| {
                if span.is_empty() {
                    source.insert(state, terminal);
                }
            };
            if !reading.has_accepted {
                _ = self.recogniser.insert(reading, Token::new(terminal, span), inserted, readings);
            }
        }
        !readings.is_empty()
    }

    /// Moves `reading` over its token without shifting that, unless the input ends there.
    pub fn pass(&mut self, reading: &mut Reading<R::State>) -> Option<Lexed> {
        let lexed = self.recogniser.scan(reading);
        if lexed.is_ok_and(|token| token.terminal == END) {
            return None;
        }
        self.recogniser.source.pass(&mut reading.state, lexed);
        Some(lexed)
    }

    /// Leaves out the next token, and gives it. Readings that see another are dropped.
    pub fn delete(&mut self, readings: &mut Readings<R::State>) -> Option<Lexed> {
        let mut first = None;
        readings.retain_mut(|reading| {
            let Some(lexed) = self.pass(reading) else { return false };
            span_of(*first.get_or_insert(lexed)) == span_of(lexed)
        });
        first
    }

    /// Makes `edit`, and says whether any reading is left.
    pub fn edit(&mut self, readings: &mut Readings<R::State>, edit: Edit) -> bool {
        match edit {
            _ if readings.iter().all(|it| it.has_accepted) => false,
            Edit::Insert(terminal) => self.insert(readings, terminal, None),
            Edit::Delete => self.delete(readings).is_some(),
            Edit::Keep => self.recogniser.shift(readings).is_ok(),
        }
    }

    /// Parses on from `readings` for at most `limit` tokens. The graph stays as it is.
    pub fn run(&mut self, mut readings: Readings<R::State>, limit: usize) -> Reach {
        let (mark, mut tokens) = (self.graph().arena.mark(), 0);
        while tokens < limit && self.edit(&mut readings, Edit::Keep) {
            tokens += 1;
        }
        self.graph().arena.rewind(mark);
        Reach { tokens, has_accepted: readings.first().is_some_and(|it| it.has_accepted) }
    }

    /// Whether `tokens` tokens follow without error, or the input ends well before that.
    pub fn goes_on(&mut self, readings: Readings<R::State>, tokens: usize) -> bool {
        let reach = self.run(readings, tokens);
        reach.has_accepted || reach.tokens == tokens
    }

    /// A number that is the same for parsers with the same stack at the same place, and for others
    /// only by rare chance.
    pub fn signature(&self, readings: &Readings<R::State>) -> u64 {
        let Recogniser { graph, source, .. } = &self.recogniser;
        let mix = |hash: u64, value: usize| {
            (hash.rotate_left(23) ^ value as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        readings.iter().fold(0, |hash, Reading { node, state, .. }| {
            let (mut node, at) = (*node, source.progress(state));
            let mut hash = mix(mix(mix(hash, at.offset), at.empty_tokens), graph.depth(node));
            while let Some(below) = graph.below(node).filter(|_| node > graph.base()) {
                (hash, node) = (mix(hash, graph.state(node)), below);
            }
            hash
        })
    }

    /// Whether the stack at `node` takes `terminal`.
    pub fn takes(&mut self, node: NodeId, terminal: usize) -> bool {
        self.graph().takes(&[node], terminal, drop)
    }

    /// The parser at `node` and `state` once `terminals` are inserted, if they all fit.
    pub fn after(
        &mut self,
        node: NodeId,
        state: &R::State,
        terminals: &[usize],
    ) -> Option<Readings<R::State>> {
        let mut readings = alloc::vec![Reading::new(node, state.clone())];
        terminals.iter().all(|&it| self.insert(&mut readings, it, None)).then_some(readings)
    }

    /// The first terminals of a short way from `node` to acceptance, as far as they can be inserted.
    pub fn continuation(&mut self, mut node: NodeId, state: &R::State, most: usize) -> Vec<usize> {
        let (mark, mut way) = (self.graph().arena.mark(), Vec::new());
        for _ in 0..256 + 16 * self.graph().depth(node) {
            node = self.graph().normalise(node);
            let step = G::AUXILIARY.continuations.get(self.graph().state(node));
            node = match step.checked_sub(G::PARSER.terminals) {
                Some(production) => self.graph().reduce(node, production, 0),
                None if way.len() == most || G::AUXILIARY.insertable.get(step) == 0 => break,
                None => {
                    let Some(readings) = self.after(node, state, &[step]) else { break };
                    way.push(step);
                    self.graph().isolate(readings[0].node)
                }
            };
        }
        self.graph().arena.rewind(mark);
        way
    }
}

/// From the start of `first` to the end of `second`, of those that there are.
pub fn join(first: Option<Span>, second: Option<Span>) -> Option<Span> {
    let spans = first.into_iter().chain(second).filter(|it| !it.is_empty());
    spans.reduce(|a, b| Span { start: a.start.min(b.start), end: b.end })
}
