//! Plans for getting past an error, and the means of trying them out.
//!
//! A plan is a series of [`Edit`]s or a [`Resynchronisation`]. To find one, recovery asks a
//! [`Planner`] what would happen if the input were different. For `[1 2]` it copies the
//! [`Readings`] in front of `2`, lets the copy [`insert`](Planner::insert) a `","`, and asks
//! whether it [`goes_on`](Planner::goes_on).
//!
//! All this happens in the recogniser's graph, where copies share their stacks. No action runs and
//! the real parser does not move, so a trial that fails is simply dropped. Work is counted in steps
//! and never in time, so an input gets the same repair on every machine.

use super::editable::Editable;
use super::model::Model;
use crate::generated::auxiliary::Continuation;
use crate::glr::diagnose::is_mistaken;
use crate::glr::graph::{Graph, Mark};
use crate::glr::ids::NodeId;
use crate::glr::readings::{Reading, Readings};
use crate::glr::recogniser::Recogniser;
use crate::grammar::traits::Grammar;
use crate::hash_table::mix;
use crate::source::DeadEnd;
use crate::token::{Cause, Lexed, LexicalError, Span, Token, span_of};
use alloc::vec::Vec;
use lr_driver::TerminalId;

/// A repair is confirmed if this many tokens with text follow it without error, or if the input is
/// accepted before that.
pub const CONFIRMING_TOKENS: usize = 3;

/// How much text the lexer reads for one step of a budget.
const BYTES_PER_STEP: usize = 64;

/// A scan hook that fails is charged for the rest of the input, up to this many bytes.
const MOST_HOOK_BYTES: usize = u16::MAX as usize;

/// The shifts and reductions that a continuation may take, besides some for each entry of the
/// stack.
const CONTINUATION_MOVES: usize = 256;
const CONTINUATION_MOVES_PER_ENTRY: usize = 16;

/// Two stacks of one depth are taken to be the same if this many states on top are.
const SIGNATURE_STATES: usize = 12;

/// A step of a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    /// Supplies a token that is not in the input.
    Insert(TerminalId),
    /// Leaves the next token out.
    Delete,
    /// Shifts the next token.
    Keep,
}

/// The parser in front of a token.
pub struct Configuration<T> {
    pub readings: Readings<T>,
    /// The token, if the parser took it.
    pub shifted: Option<Shifted>,
}

/// A token, and the node that its shift has led to.
#[derive(Clone, Copy)]
pub struct Shifted {
    pub token: Token,
    pub node: NodeId,
}

/// What a reading has moved over without shifting it.
pub struct Dropped {
    pub lexed: Lexed,
    /// The terminal that it would have been, if it breaks off.
    pub unfinished: Option<TerminalId>,
}

/// A part of the input to give up, and how to go on after it.
pub struct Resynchronisation<T> {
    /// The stack to start from.
    pub node: NodeId,
    /// The symbols to pop off it.
    pub pops: usize,
    /// The tokens to pass over.
    pub skipped: Option<Span>,
    /// The place after them.
    pub state: T,
    /// The terminals to insert there.
    pub insertions: Vec<TerminalId>,
}

/// A recogniser that can edit its input.
pub struct Planner<'a, G: Grammar, S: Editable<G>> {
    pub recogniser: Recogniser<'a, S>,
    /// Whether every terminal can be inserted, as it can where no value is made.
    pub inserts_any: bool,
    pub model: &'static Model<G>,
}

impl<'a, G: Grammar, S: Editable<G>> Planner<'a, G, S> {
    pub fn new(graph: Graph<'a>, source: &'a mut S, model: &'static Model<G>) -> Self {
        Self { recogniser: Recogniser::new(graph, source), inserts_any: false, model }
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
        readings: &mut Readings<S::State>,
        terminal: TerminalId,
        span: Option<Span>,
    ) -> bool {
        let place =
            |source: &S, state: &S::State| span.unwrap_or(Span::empty(source.last_end(state)));
        let inserted = |source: &S, state: &mut S::State| {
            if span.is_none_or(|it| it.is_empty()) {
                source.insert(state, terminal);
            }
        };
        let taken = self.recogniser.insert(G::parser_tables(), readings, terminal, place, inserted);
        // No repair may lead past a limit.
        taken.is_ok() && !readings.is_empty()
    }

    /// The text, if the source's spans lie in one.
    pub fn text(&self) -> Option<&[u8]> {
        self.recogniser.source.text()
    }

    /// The position of what `readings` have not consumed.
    pub fn offset(&self, readings: &Readings<S::State>) -> usize {
        self.recogniser.progress(readings).map_or(usize::MAX, |it| it.offset)
    }

    /// The end of the last token with text that the first of `readings` has met.
    pub fn last_end(&self, readings: &Readings<S::State>) -> usize {
        readings.first().map_or(0, |it| self.recogniser.source.last_end(&it.state))
    }

    /// What comes next for the first of `readings`.
    pub fn peek(&mut self, readings: &Readings<S::State>) -> Lexed {
        self.recogniser.next_token(&mut readings[0].clone())
    }

    /// Whether `readings` stand between two of a scanner's tokens without text, such as the end of a line
    /// and an indentation. Nothing can have been left out there.
    pub fn is_between_empty_tokens(&mut self, readings: &Readings<S::State>) -> bool {
        self.recogniser.progress(readings).is_some_and(|it| it.empty_tokens > 0)
            && span_of(self.peek(readings)).is_empty()
    }

    /// Moves `reading` over its token without shifting that, unless the input ends there.
    pub fn drop_token(&mut self, reading: &mut Reading<S::State>) -> Option<Dropped> {
        let before = self.effort(&reading.state);
        let lexed = self.recogniser.next_token(reading);
        let lexed = lexed.map_err(|fault| self.recogniser.source.widen(&reading.state, fault));
        let unfinished = match lexed {
            Ok(Token { terminal: TerminalId::END, .. }) => return None,
            Err(LexicalError { cause: Cause::Unfinished(it) | Cause::Hook(it), .. }) => Some(it),
            _ => None,
        };
        self.recogniser.source.delete(&mut reading.state, lexed);
        self.charge(before, &reading.state);
        Some(Dropped { lexed, unfinished })
    }

    /// The bytes that the lexer has read on the way to `state`.
    fn effort(&self, state: &S::State) -> usize {
        self.recogniser.source.progress(state).offset + self.recogniser.source.waste(state)
    }

    /// Counts towards the budgets what the lexer has read since its effort was `before`. Otherwise
    /// a very long token would cost one step, however often it is read.
    fn charge(&mut self, before: usize, state: &S::State) {
        self.graph().arena.steps += self.effort(state).saturating_sub(before) / BYTES_PER_STEP;
    }

    /// Counts a failed scan hook towards the budgets, since it may have read all that follows.
    #[inline]
    fn charge_failed_hook(&mut self, lexed: Lexed) {
        if let Err(LexicalError { cause: Cause::Hook(_), span }) = lexed
            && let Some(text) = self.text()
        {
            let bytes = (text.len() - span.end).min(MOST_HOOK_BYTES);
            self.graph().arena.steps += bytes / BYTES_PER_STEP;
        }
    }

    /// Leaves out the next token, and gives it. Readings that see another are dropped.
    pub fn delete(&mut self, readings: &mut Readings<S::State>) -> Option<Lexed> {
        let mut first = None;
        for _ in 0..readings.len() {
            let mut reading = readings.remove(0);
            if let Some(Dropped { lexed, .. }) = self.drop_token(&mut reading)
                && span_of(*first.get_or_insert(lexed)) == span_of(lexed)
            {
                readings.push(reading);
            }
        }
        first
    }

    /// Lets `readings` take their next token, and gives it unless it is the end of the input.
    #[inline]
    pub fn keep(&mut self, readings: &mut Readings<S::State>) -> Result<Option<Shifted>, DeadEnd> {
        let before = self.effort(&readings[0].state);
        let first_new_node = self.graph().next_node();
        if let Err(dead_end) = self.recogniser.shift_by(G::parser_tables(), readings) {
            self.charge_failed_hook(dead_end.lexed);
            return Err(dead_end);
        }
        self.charge(before, &readings[0].state);
        // A reading that has shifted stands on a new node.
        let node = readings.iter().map(|it| it.node).find(|&it| it >= first_new_node);
        Ok(node.and_then(|node| Some(Shifted { token: self.graph().token(node)?, node })))
    }

    /// Whether `tokens` tokens with text follow without error, or the input is accepted before that,
    /// and whether the text parses up to `end` in either case. The graph stays as it is.
    pub fn goes_on(&mut self, mut readings: Readings<S::State>, tokens: usize, end: usize) -> bool {
        let mark = self.graph().arena.mark();
        let mut taken = 0;
        let goes_on = loop {
            let before = self.last_end(&readings);
            let has_accepted = readings.iter().all(|it| it.has_accepted);
            if has_accepted || (taken >= tokens && before >= end) {
                break before >= end;
            }
            if self.recogniser.shift(&mut readings).is_err() {
                break false;
            }
            taken += usize::from(self.last_end(&readings) != before);
        };
        self.graph().arena.rewind(mark);
        goes_on
    }

    /// Whether it is worth a try to insert `terminal` after `readings`: it can be
    /// [made up](is_makeable), it does not fail at the first look, and it leads into no `#[mistake]`.
    #[inline]
    pub fn may_insert(&mut self, readings: &Readings<S::State>, terminal: TerminalId) -> bool {
        is_makeable::<G>(terminal)
            && readings.iter().any(|it| {
                let state = self.graph().state(it.node);
                G::parser_tables().is_viable(state, terminal)
                    && !is_mistaken::<G>(self.graph(), &[it.node], terminal)
            })
    }

    /// Whether any reading has reduced a `#[mistake]` since `mark`.
    #[inline]
    pub fn has_reduced_mistake(&mut self, mark: Mark) -> bool {
        G::HAS_MISTAKES
            && self.graph().arena.reductions_since(mark).any(|it| G::mistake(it).is_some())
    }

    /// A number that is the same for readings at the same place.
    #[inline]
    pub fn place(&self, readings: &Readings<S::State>) -> u64 {
        let empty_tokens = self.recogniser.progress(readings).map_or(0, |it| it.empty_tokens);
        mix(mix(0, self.last_end(readings)), empty_tokens as usize)
    }

    /// Makes the reductions that need no lookahead, and gives a number that is the same for parsers
    /// with the same stack at the same place.
    #[inline]
    pub fn signature(&mut self, readings: &mut Readings<S::State>) -> u64 {
        let Recogniser { graph, source, .. } = &mut self.recogniser;
        let mut hash = 0;
        for reading in readings.iter_mut() {
            if graph.is_single(reading.node) && !S::OBSERVES_RULES {
                reading.node = graph.normalise(G::parser_tables(), reading.node);
            }
            hash = mix(hash, source.last_end(&reading.state));
            hash = mix(hash, source.progress(&reading.state).empty_tokens as usize);
            hash = mix(hash, usize::from(reading.has_accepted));
            hash = mix(hash, graph.depth(reading.node));
            let states = graph.states(reading.node).take(SIGNATURE_STATES);
            hash = states.fold(hash, |hash, state| mix(hash, state.index()));
        }
        hash
    }

    /// Whether the stack at `node` takes `terminal`.
    pub fn takes(&mut self, node: NodeId, terminal: TerminalId) -> bool {
        self.graph().takes(&[node], terminal)
    }

    /// The parser at `node` and `state` once `terminals` are inserted, if they all fit.
    pub fn after(
        &mut self,
        node: NodeId,
        state: &S::State,
        terminals: &[TerminalId],
    ) -> Option<Readings<S::State>> {
        let mut readings = Readings::new(node, state.clone());
        terminals.iter().all(|&it| self.insert(&mut readings, it, None)).then_some(readings)
    }

    /// The first terminals of a short way from `node` to acceptance, as far as they can be
    /// inserted.
    pub fn continuation(
        &mut self,
        mut node: NodeId,
        state: &S::State,
        most: usize,
    ) -> Vec<TerminalId> {
        let mark = self.graph().arena.mark();
        let mut way = Vec::new();
        for _ in 0..CONTINUATION_MOVES + CONTINUATION_MOVES_PER_ENTRY * self.graph().depth(node) {
            node = self.graph().normalise(G::parser_tables(), node);
            node = match G::auxiliary_tables().continuation(self.graph().state(node)) {
                Continuation::Reduce(production) => {
                    self.graph().reduce(G::parser_tables(), node, production, 0)
                }
                Continuation::Shift(terminal) => {
                    let may_insert =
                        self.inserts_any || G::auxiliary_tables().is_insertable(terminal);
                    if way.len() == most || terminal == TerminalId::END || !may_insert {
                        break;
                    }
                    let Some(readings) = self.after(node, state, &[terminal]) else { break };
                    way.push(terminal);
                    self.graph().isolate(readings[0].node)
                }
            };
        }
        self.graph().arena.rewind(mark);
        way
    }
}

/// Whether a repair may make up `terminal`: it has a value for that, and is not hidden. One that opens
/// a mode needs a literal too, since there is no telling what text of a pattern would have done.
#[inline]
fn is_makeable<G: Grammar>(terminal: TerminalId) -> bool {
    let tables = G::auxiliary_tables();
    terminal != TerminalId::END
        && tables.is_insertable(terminal)
        && !G::phrase_tables().is_hidden(terminal)
        && !(tables.switch(terminal).nests() && tables.literal(terminal).is_empty())
}

/// The span from the earlier start to the end of `second`. One that is missing or empty is ignored.
#[inline]
pub fn join_spans(first: Option<Span>, second: Option<Span>) -> Option<Span> {
    let spans = first.into_iter().chain(second).filter(|it| !it.is_empty());
    spans.reduce(|a, b| Span { start: a.start.min(b.start), end: b.end })
}
