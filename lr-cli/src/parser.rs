//! Runs the runtime's own driver and recogniser on an input, with tables that were built just now.

use crate::analysis::{Analysis, spell};
use crate::failure::{Failure, Outcome};
use crate::tokenizer::{MAX_DEPTH, SharedReader, Token, TokenReader, Tokenizer};
use lr_core::automaton::StateId;
use lr_core::grammar::{Grammar, ProductionId, TerminalId};
use lr_core::pack::{Options, PackedParser};
use lr_notation::message::Message;
use lr_runtime::__private::{
    Arena, DeadEnd, Failure as Failed, Graph, Heap, Limit, Machine, Move, ParserTables, Readings,
    Recogniser, Semantics, Span, Stop, Token as RawToken, span_of,
};
use std::convert::Infallible;
use std::ops::Range;

/// A yacc rule may shift the end of the input, but no parser can do so for ever.
const MOST_ENDS: usize = 8;

/// A step of an LR parser, and the state that it enters.
#[derive(Clone, Copy)]
pub enum Step {
    Shift(StateId),
    Reduce(ProductionId, StateId),
}

/// Why an input is rejected.
pub struct Rejection {
    pub place: Range<usize>,
    /// `None` for an invalid token.
    pub found: Option<TerminalId>,
    /// What could have come there.
    pub expected: Vec<Vec<TerminalId>>,
}

impl Rejection {
    pub fn message(&self, grammar: &Grammar) -> Message {
        let name = |terminals: &[TerminalId]| match terminals {
            [TerminalId::END] => "the end of input".into(),
            _ => format!("`{}`", spell(grammar, terminals)),
        };
        let found = self.found.map_or("text that is no token".into(), |found| name(&[found]));
        Message::error(
            self.place.clone(),
            match self.expected.is_empty() {
                true => format!("found {found}"),
                false => format!(
                    "expected {}, found {found}",
                    lr_core::text::list(self.expected.iter().map(|it| name(it)), "or")
                ),
            },
        )
    }
}

/// What an LR parser did with an input.
#[derive(Default)]
pub struct Parse {
    /// After a rejection, all that could be lexed.
    pub tokens: Vec<Token>,
    pub steps: Vec<Step>,
    pub rejection: Option<Rejection>,
}

impl Semantics for Parse {
    type Error = Infallible;

    fn shift(&mut self, _: usize, _: Span) -> Result<(), Infallible> {
        self.steps.push(Step::Shift(StateId(0)));
        Ok(())
    }

    fn reduce(&mut self, production: usize) -> Result<(), Failed<Infallible>> {
        self.steps.push(Step::Reduce(ProductionId::new(production), StateId(0)));
        Ok(())
    }

    fn enter(&mut self, code: usize) {
        if let Some(Step::Shift(state) | Step::Reduce(_, state)) = self.steps.last_mut() {
            *state = StateId::new(code);
        }
    }
}

/// A parser that takes exactly the steps of the printed table. The table must have no loops.
pub struct LrParser {
    tokenizer: Tokenizer,
    tables: Vec<u8>,
    terminals: Vec<TerminalId>,
}

impl LrParser {
    pub fn new(analysis: &Analysis<'_>) -> Outcome<Self> {
        let lexer_forks =
            analysis.subject.rust.as_ref().is_some_and(|it| it.lexing.lexer.has_forks());
        let options = Options { literal: true, lexer_forks, ..Options::default() };
        let tables =
            PackedParser::new(&analysis.grammar, &analysis.sets, &analysis.table, options).bytes();
        let mut terminals = analysis.columns().terminals;
        terminals.retain(|&terminal| Some(terminal) != analysis.subject.error);
        Ok(Self { tokenizer: Tokenizer::new(analysis.subject)?, tables, terminals })
    }

    pub fn parse(&self, entry: usize, input: &[u8]) -> Outcome<Parse> {
        let (tables, mut parse) = (ParserTables::new(&self.tables), Parse::default());
        let mut reader = self.tokenizer.reader(input);
        let mut machine = Machine::<Heap>::new(entry, MAX_DEPTH);
        if tables.has_forks() {
            let arena = &mut Arena::default();
            return self.parse_forking(Graph::new(&tables, machine.view(), &[], arena), reader);
        }
        loop {
            let can_shift = |terminal| {
                let arena = &mut Arena::default();
                let mut graph = Graph::new(&tables, machine.view(), &[], arena);
                graph.takes(&[graph.base()], terminal, drop)
            };
            let token = reader.next(&can_shift)?;
            let (found, place) =
                (token.ok().map(|it| TerminalId::new(it.terminal)), span_of(token).range());
            let ends =
                parse.tokens.iter().rev().take_while(|it| it.terminal == TerminalId::END).count();
            if ends > MOST_ENDS || !token.is_ok_and(|it| can_shift(it.terminal)) {
                let expected =
                    self.terminals.iter().filter(|it| can_shift(it.index())).map(|&it| vec![it]);
                parse.rejection =
                    Some(Rejection { place: place.clone(), found, expected: expected.collect() });
            }
            let Some((terminal, token)) = found.zip(token.ok()).filter(|_| ends <= MOST_ENDS)
            else {
                return Ok(parse);
            };
            parse.tokens.push(Token { terminal, place });
            match machine.feed(&tables, &mut parse, token) {
                Ok(()) => {}
                Err(Stop::TooDeep) => return Err(past(Limit::Depth)),
                Err(_) => break,
            }
        }
        reader.read_on(&mut parse.tokens);
        Ok(parse)
    }

    /// The steps are those of the reading that wins, or of one that came furthest.
    fn parse_forking(&self, graph: Graph<'_>, reader: TokenReader<'_>) -> Outcome<Parse> {
        let length = reader.input.len();
        let mut readings = Readings::new(graph.base(), reader.place());
        let source = &mut SharedReader::new(reader);
        let mut recogniser = Recogniser::new(graph, source);
        let end = Ok(RawToken::new(TerminalId::END.index(), Span { start: length, end: length }));
        let (node, met) = loop {
            let shifted = match recogniser.progress(&readings) {
                Some(progress) if progress.empty_tokens as usize <= MOST_ENDS => {
                    recogniser.shift(&mut readings)
                }
                _ => match readings.iter().find(|it| it.has_accepted) {
                    Some(winner) => break (winner.node, None),
                    None => Err(DeadEnd { lexed: end, limit: None }),
                },
            };
            recogniser.source.check()?;
            match shifted {
                Ok(()) => {}
                Err(DeadEnd { limit: Some(limit), .. }) => return Err(past(limit)),
                Err(DeadEnd { lexed, .. }) => break (recogniser.tried[0], Some(lexed)),
            }
        };
        let (Recogniser { mut graph, source, tried, .. }, mut parse) =
            (recogniser, Parse::default());
        parse.rejection = met.map(|lexed| {
            let expected = self.terminals.iter().filter(|it| graph.takes(&tried, it.index(), drop));
            Rejection {
                place: span_of(lexed).range(),
                found: lexed.ok().map(|it| TerminalId::new(it.terminal)),
                expected: expected.map(|&it| vec![it]).collect(),
            }
        });
        let node = graph.isolate(node);
        for step in graph.steps(node) {
            let state = StateId::new(step.state);
            parse.steps.push(match step.made {
                Move::Reduce(production) => Step::Reduce(ProductionId::new(production), state),
                Move::Shift(terminal, span) | Move::Insert(terminal, span) => {
                    parse.tokens.push(RawToken::new(terminal, span).into());
                    Step::Shift(state)
                }
            });
        }
        if let Ok(last) = met.unwrap_or(end) {
            source.read_on(last, &mut parse.tokens);
        }
        Ok(parse)
    }
}

fn past(limit: Limit) -> Failure {
    Failure::Grammar(match limit {
        Limit::Depth => format!("the input is nested too deeply: the limit is {MAX_DEPTH} symbols"),
        Limit::Work => {
            "the input has too many readings to follow; settle an ambiguity by precedence".into()
        }
    })
}
