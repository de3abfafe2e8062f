//! Runs the runtime's own driver and recogniser on an input, with tables that were built just now.

use crate::analysis::{Analysis, spell};
use crate::failure::{Failure, Outcome};
use crate::tokenizer::{MAX_DEPTH, SharedReader, Token, TokenReader, Tokenizer};
use lr_core::automaton::StateId;
use lr_core::grammar::{Grammar, Mistake, ProductionId, TerminalId};
use lr_core::pack::{Options, PackedParser};
use lr_driver::{Client, Halt, Outcome as Probed, ParserTables, Probe, Reduction, drive};
use lr_notation::message::Message;
use lr_runtime::__private::Span;
use lr_runtime::__workbench::{
    Arena, DeadEnd, Event, Graph, HeapBuffer, Lexed, Limit, Readings, Recogniser,
    Token as RawToken, is_regex, span_of,
};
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
    /// The message of the `#[mistake]` that has matched there, if that is the reason.
    pub mistake: Option<String>,
}

impl Rejection {
    /// That of `lexed`, where those of the `terminals` are expected that the parser `takes`.
    fn new(
        lexed: Lexed,
        terminals: &[TerminalId],
        mut takes: impl FnMut(lr_driver::TerminalId) -> bool,
    ) -> Self {
        let expected = terminals.iter().filter(|it| takes(lr_driver::TerminalId::new(it.index())));
        Self {
            place: span_of(lexed).range(),
            found: lexed.ok().map(|it| Token::from(it).terminal),
            expected: expected.map(|&it| vec![it]).collect(),
            mistake: None,
        }
    }

    pub fn of_mistake(mistake: &Mistake, place: Range<usize>) -> Self {
        Self { place, found: None, expected: Vec::new(), mistake: Some(mistake.message.clone()) }
    }

    pub fn message(&self, grammar: &Grammar, input: &[u8]) -> Message {
        if let Some(mistake) = &self.mistake {
            return Message::error(self.place.clone(), mistake.clone());
        }
        let name = |terminals: &[TerminalId]| match terminals {
            [TerminalId::END] => "the end of input".into(),
            _ => format!("`{}`", spell(grammar, terminals)),
        };
        let found = match self.found {
            None => "text that is no token".into(),
            Some(found) if is_regex(&grammar[found].name) => {
                let text = String::from_utf8_lossy(&input[self.place.clone()]);
                format!("{:?}", lr_core::text::shorten(&text, 40))
            }
            Some(found) => name(&[found]),
        };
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

type States = HeapBuffer<lr_driver::StateId>;
type Stack = lr_driver::Stack<States>;

impl Parse {
    /// Takes note of shifting `terminal` on `stack`, and gives the state that this enters.
    fn shift(
        &mut self,
        tables: &ParserTables<'_>,
        stack: &Stack,
        terminal: lr_driver::TerminalId,
    ) -> lr_driver::StateId {
        let state = tables.shift_target(stack.top(), terminal).expect("the parser shifts it");
        self.steps.push(Step::Shift(StateId::new(state.index())));
        state
    }

    /// The same for a reduction.
    fn reduce(
        &mut self,
        tables: &ParserTables<'_>,
        stack: &Stack,
        production: lr_driver::ProductionId,
    ) -> lr_driver::StateId {
        let Reduction { length, left_side } = tables.reduction(production);
        let state = tables.goto(stack.under(length), left_side);
        self.steps
            .push(Step::Reduce(ProductionId::new(production.index()), StateId::new(state.index())));
        state
    }

    /// Ends the parse before its first reduction by a `#[mistake]`, as a compiled parser does.
    fn stop_at_mistake(&mut self, grammar: &Grammar) {
        // Where each symbol on the stack begins, and where the last one ends, counted in tokens.
        let mut bounds = vec![0];
        for (index, step) in self.steps.iter().enumerate() {
            let shifted = bounds[bounds.len() - 1];
            let &Step::Reduce(id, _) = step else {
                bounds.push(shifted + 1);
                continue;
            };
            let base = bounds.len() - 1 - grammar[id].rhs.len();
            if let Some(mistake) = &grammar[id].mistake {
                let first = bounds[base + mistake.symbols.start];
                let past = bounds[base + mistake.symbols.end];
                let end = self.tokens[..past].last().map_or(0, |it| it.place.end);
                let start = self.tokens[first..past].first().map_or(end, |it| it.place.start);
                self.rejection = Some(Rejection::of_mistake(mistake, start..end));
                self.steps.truncate(index);
                return;
            }
            bounds.truncate(base + 1);
            bounds.push(shifted);
        }
    }
}

/// Gives the driver the tokens of an input, and writes down its steps.
struct Recorder<'a> {
    tables: ParserTables<'a>,
    /// Those that can be expected.
    terminals: &'a [TerminalId],
    reader: TokenReader<'a>,
    parse: Parse,
    lookahead: Option<lr_driver::TerminalId>,
}

/// Why the driver gets no further token.
enum NoToken {
    /// The parse has a rejection, and no steps can follow.
    Rejected,
    Failed(Failure),
}

impl Client<States> for Recorder<'_> {
    type Stop = NoToken;

    /// A token that does not fit is handed over all the same, since the table may reduce on it.
    fn lookahead(&mut self, stack: &Stack) -> Result<lr_driver::TerminalId, NoToken> {
        if let Some(terminal) = self.lookahead {
            return Ok(terminal);
        }
        let can_shift = |terminal| {
            Probe::<States>::new(stack.view(), terminal).finish(&self.tables, drop)
                != Probed::Rejected
        };
        let lexed = self.reader.next(&can_shift).map_err(NoToken::Failed)?;
        let ends =
            self.parse.tokens.iter().rev().take_while(|it| it.terminal == TerminalId::END).count();
        let token = lexed.ok().filter(|_| ends <= MOST_ENDS);
        if !token.is_some_and(|it| can_shift(it.terminal)) {
            self.parse.rejection = Some(Rejection::new(lexed, self.terminals, can_shift));
        }
        let token = token.ok_or(NoToken::Rejected)?;
        self.parse.tokens.push(token.into());
        Ok(*self.lookahead.insert(token.terminal))
    }

    fn shift(&mut self, stack: &Stack) -> Result<(), NoToken> {
        let terminal = self.lookahead.take().expect("the driver has asked for it");
        self.parse.shift(&self.tables, stack, terminal);
        Ok(())
    }

    fn reduce(
        &mut self,
        stack: &Stack,
        production: lr_driver::ProductionId,
    ) -> Result<Reduction, NoToken> {
        self.parse.reduce(&self.tables, stack, production);
        Ok(self.tables.reduction(production))
    }
}

/// A parser that takes exactly the steps of the printed table. The table must have no loops.
pub struct LrParser {
    grammar: Grammar,
    tokenizer: Tokenizer,
    tables: Vec<u8>,
    terminals: Vec<TerminalId>,
}

impl LrParser {
    pub fn new(analysis: &Analysis<'_>) -> Outcome<Self> {
        let lexer_forks =
            analysis.subject.rust.as_ref().is_some_and(|it| it.lexing.lexer.has_forks());
        let options = Options { keeps_error_cells: true, lexer_forks, ..Options::default() };
        let tables =
            PackedParser::new(&analysis.grammar, &analysis.sets, &analysis.table, options).bytes();
        let mut terminals = analysis.columns().terminals;
        terminals.retain(|&terminal| Some(terminal) != analysis.subject.error);
        let tokenizer = Tokenizer::new(analysis.subject)?;
        Ok(Self { grammar: analysis.grammar.clone(), tokenizer, tables, terminals })
    }

    pub fn parse(&self, entry: usize, input: &[u8]) -> Outcome<Parse> {
        let tables = ParserTables::new(&self.tables);
        let reader = self.tokenizer.reader(input);
        let stack = Stack::new(lr_driver::StateId::new(entry), MAX_DEPTH);
        let mut parse = match tables.has_choices() {
            true => self.parse_forking(&tables, stack, reader)?,
            false => self.parse_deterministically(tables, stack, reader)?,
        };
        parse.stop_at_mistake(&self.grammar);
        Ok(parse)
    }

    fn parse_deterministically(
        &self,
        tables: ParserTables<'_>,
        mut stack: Stack,
        reader: TokenReader<'_>,
    ) -> Outcome<Parse> {
        let mut recorder = Recorder {
            tables,
            terminals: &self.terminals,
            reader,
            parse: Parse::default(),
            lookahead: None,
        };
        match drive(&tables, &mut stack, &mut recorder) {
            Err(Halt::Overflow) => return Err(past(Limit::Depth)),
            Err(Halt::Client(NoToken::Failed(failure))) => return Err(failure),
            Err(Halt::Client(NoToken::Rejected)) => {}
            Ok(()) | Err(Halt::Rejected | Halt::Conflict) => {
                recorder.reader.read_on(&mut recorder.parse.tokens)
            }
        }
        Ok(recorder.parse)
    }

    /// The steps are those of the reading that wins, or of one that came furthest.
    fn parse_forking(
        &self,
        tables: &ParserTables<'_>,
        mut stack: Stack,
        reader: TokenReader<'_>,
    ) -> Outcome<Parse> {
        let arena = &mut Arena::default();
        let graph = Graph::new(tables, stack.view(), &[], arena);
        let length = reader.input.len();
        let mut readings = Readings::new(graph.base(), reader.place());
        let source = &mut SharedReader::new(reader);
        let mut recogniser = Recogniser::new(graph, source);
        let end =
            Ok(RawToken::new(lr_driver::TerminalId::END, Span { start: length, end: length }));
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
        let Recogniser { mut graph, tried, .. } = recogniser;
        let rejection =
            met.map(|lexed| Rejection::new(lexed, &self.terminals, |it| graph.takes(&tried, it)));
        let mut parse = Parse { rejection, ..Parse::default() };
        let node = graph.isolate(node);
        for located in graph.events(node) {
            let state = match located.event {
                Event::Shift(terminal, span) => {
                    parse.tokens.push(RawToken::new(terminal, span).into());
                    parse.shift(tables, &stack, terminal)
                }
                Event::Reduce(production) => {
                    let state = parse.reduce(tables, &stack, production);
                    stack.pop(tables.reduction(production).length);
                    state
                }
                _ => unreachable!("only recovery makes other events"),
            };
            stack.push(tables, state).map_err(|_| past(Limit::Depth))?;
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
