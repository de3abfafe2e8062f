//! Runs the runtime's own lexer and driver on an input, with tables that were built just now.

use crate::analysis::{Analysis, spell};
use crate::failure::{Failure, Outcome};
use lr_core::automaton::StateId;
use lr_core::grammar::{Grammar, ProductionId, TerminalId};
use lr_core::lexer::pattern::{Alphabet, Pattern};
use lr_core::lexer::{self, Rule};
use lr_core::pack::{Options, PackedParser, pack_lexer};
use lr_notation::message::Message;
use lr_notation::subject::Subject;
use lr_runtime::__private::{
    Arena, CanShift, Context, DeadEnd, Failure as Failed, Graph, Heap, HeapModes, Lexed, Lexer,
    LexerTables, Limit, Machine, Move, ParserTables, Position, Progress, Reading, Recogniser,
    Semantics, Source, Span, Stop, Token as RawToken, span_of,
};
use std::convert::Infallible;
use std::ops::Range;

/// The most symbols on the stack. No tree here is walked by recursion, so it only bounds memory.
const MAX_DEPTH: usize = 1_000_000;

/// A yacc rule may shift the end of the input, but no parser can do so for ever.
const MOST_ENDS: usize = 8;

#[derive(Clone)]
pub struct Token {
    pub terminal: TerminalId,
    pub place: Range<usize>,
}

impl From<RawToken> for Token {
    fn from(token: RawToken) -> Self {
        Self { terminal: TerminalId::new(token.terminal), place: token.span.range() }
    }
}

/// The tokens of an input, up to its end or to the first that is invalid.
pub struct Tokens {
    pub valid: Vec<Token>,
    pub invalid: Option<Range<usize>>,
}

/// A lexer for a subject's inputs.
pub struct Tokenizer {
    tables: Vec<u8>,
    is_text: bool,
    /// The paths of the scan hooks.
    hooks: Vec<String>,
}

/// A [`Tokenizer`] on its way through one input.
struct TokenReader<'a> {
    tokenizer: &'a Tokenizer,
    input: &'a [u8],
    lexer: Lexer<Heap>,
    position: Position<HeapModes>,
}

struct Surroundings<'a> {
    is_text: bool,
    can_shift: &'a dyn Fn(usize) -> bool,
    /// A hook that the lexer wanted to run.
    hook: Option<usize>,
}

impl Context for Surroundings<'_> {
    fn is_text(&self) -> bool {
        self.is_text
    }

    fn can_shift(&mut self, terminal: usize) -> bool {
        (self.can_shift)(terminal)
    }

    fn hook(&mut self, hook: usize, _: Span) -> Option<usize> {
        self.hook = Some(hook);
        None
    }
}

impl Tokenizer {
    /// A `grammar!`'s own patterns. Any terminal without one is typed as its text or its name, and
    /// where there are no patterns at all, white space is skipped.
    pub fn new(subject: &Subject<'_>) -> Outcome<Self> {
        if let Some(scanner) = subject.scanner() {
            return Err(Failure::Usage(format!(
                "the tokens come from the scanner `{scanner}`, which is Rust code that `lr` cannot run; \
                 parse input with the compiled grammar. Without an input, `lr` can check, draw, convert and report this one"
            )));
        }
        let own = subject.rust.as_ref();
        let mut rules: Vec<Rule> = own.map(|rust| rust.lexing.rules.clone()).unwrap_or_default();
        let has_pattern: lr_core::bit_set::BitSet =
            rules.iter().filter_map(|rule| Some(rule.outcome.terminal?.index())).collect();
        let mut add = |pattern: Result<Pattern, _>, terminal, priority| {
            rules.extend(pattern.map(|pattern| Rule {
                pattern,
                mode: 0,
                priority,
                outcome: lexer::Outcome { terminal, ..Default::default() },
            }));
        };
        if own.is_none_or(|rust| rust.lexing.rules.is_empty()) {
            add(Pattern::regex(r"\s", Alphabet::Text), None, -1);
        }
        for (terminal, spelling) in subject
            .grammar
            .terminal_ids()
            .zip(&subject.spellings)
            .skip(1)
            .filter(|it| !has_pattern.contains(it.0.index()))
        {
            for (text, priority) in
                [(&spelling.name, 0), (&spelling.text, i32::from(spelling.name.is_none()))]
            {
                text.iter().for_each(|text| {
                    add(Pattern::literal(text.as_bytes(), false), Some(terminal), priority)
                });
            }
        }
        let modes = own.map_or(1, |rust| rust.definition.file.modes.len() + 1);
        let guards = own.map_or(&[][..], |rust| &rust.lexing.guards);
        Ok(Self {
            tables: pack_lexer(
                &lexer::Lexer::with_guards(&rules, modes, guards).map_err(Failure::grammar)?,
            ),
            is_text: own.is_none_or(|rust| !rust.definition.file.header.attributes.bytes),
            hooks: own
                .iter()
                .flat_map(|rust| &rust.lexing.hooks)
                .map(|path| path.to_string().replace(' ', ""))
                .collect(),
        })
    }

    fn reader<'a>(&'a self, input: &'a [u8]) -> TokenReader<'a> {
        let position = Position::start(&LexerTables::new(&self.tables), input);
        TokenReader { tokenizer: self, input, lexer: Lexer::new(MAX_DEPTH), position }
    }

    pub fn tokens(&self, input: &[u8]) -> Outcome<Tokens> {
        let (mut reader, mut valid) = (self.reader(input), Vec::new());
        loop {
            match reader.next(&|_| true)? {
                Err(fault) => return Ok(Tokens { valid, invalid: Some(fault.span.range()) }),
                Ok(token) if token.terminal == 0 => return Ok(Tokens { valid, invalid: None }),
                Ok(token) => valid.push(token.into()),
            }
        }
    }
}

impl TokenReader<'_> {
    fn next(&mut self, can_shift: CanShift<'_>) -> Outcome<Lexed> {
        let token = self.peek(can_shift)?;
        token.into_iter().for_each(|token| self.position.advance(token));
        Ok(token)
    }

    /// Adds the input that is left to `tokens`, for a trace to show.
    fn read_on(&mut self, tokens: &mut Vec<Token>) {
        while tokens.last().is_some_and(|last| last.terminal != TerminalId::END)
            && let Some(token) = self.next(&|_| true).ok().and_then(Result::ok)
        {
            tokens.push(token.into());
        }
    }

    fn peek(&mut self, can_shift: CanShift<'_>) -> Outcome<Lexed> {
        let Self { tokenizer, input, lexer, position } = self;
        let mut surroundings = Surroundings { is_text: tokenizer.is_text, can_shift, hook: None };
        let token =
            lexer.peek(&LexerTables::new(&tokenizer.tables), input, position, &mut surroundings);
        match surroundings.hook {
            None => Ok(token),
            Some(hook) => Err(Failure::Usage(format!(
                "the token at byte {} needs the scan hook `{}`, which is Rust code that `lr` cannot run; parse this input with the compiled grammar",
                span_of(token).start,
                tokenizer.hooks[hook]
            ))),
        }
    }
}

/// A [`TokenReader`] that serves each reading of a fork from its own place.
struct SharedReader<'a> {
    reader: TokenReader<'a>,
    /// The first token that could not be read.
    failure: Option<Failure>,
}

#[derive(Clone, PartialEq)]
struct ReadingPlace {
    position: Position<HeapModes>,
    /// How often the end of the input has been shifted.
    ends: usize,
}

impl Source for SharedReader<'_> {
    type State = ReadingPlace;

    fn scan(&mut self, place: &mut ReadingPlace, can_shift: CanShift<'_>) -> Lexed {
        self.reader.position.clone_from(&place.position);
        let lexed = self.reader.peek(can_shift).unwrap_or_else(|failure| {
            self.failure.get_or_insert(failure);
            Ok(RawToken::new(TerminalId::END.index(), Span::default()))
        });
        place.position.clone_from(&self.reader.position);
        lexed
    }

    fn rescan(&mut self, place: &ReadingPlace, can_shift: CanShift<'_>) -> Option<RawToken> {
        let token = self.scan(&mut place.clone(), can_shift).ok()?;
        let is_here = token.span.start == place.position.offset;
        (is_here && token.terminal != TerminalId::END.index()).then_some(token)
    }

    fn shift(&self, place: &mut ReadingPlace, token: RawToken) {
        place.position.advance(token);
        place.ends += usize::from(token.terminal == TerminalId::END.index());
    }

    fn progress(&self, place: &ReadingPlace) -> Progress {
        Progress { offset: place.position.offset, empty_tokens: place.ends }
    }
}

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
        let start = ReadingPlace { position: reader.position.clone(), ends: 0 };
        let mut readings = vec![Reading::new(graph.base(), start)];
        let source = &mut SharedReader { reader, failure: None };
        let mut recogniser = Recogniser::new(graph, source);
        let length = recogniser.source.reader.input.len();
        let end = Ok(RawToken::new(TerminalId::END.index(), Span { start: length, end: length }));
        let (node, met) = loop {
            let shifted = match recogniser.progress(&readings) {
                Some(progress) if progress.empty_tokens <= MOST_ENDS => {
                    recogniser.shift(&mut readings)
                }
                _ => match readings.iter().find(|it| it.has_accepted) {
                    Some(winner) => break (winner.node, None),
                    None => Err(DeadEnd { lexed: end, limit: None }),
                },
            };
            recogniser.source.failure.take().map_or(Ok(()), Err)?;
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
            parse.tokens.push(last.into());
            source.reader.position.advance(last);
            source.reader.read_on(&mut parse.tokens);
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
