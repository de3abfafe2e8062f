//! Runs the runtime's own lexer on an input, with tables that were built just now.

use crate::failure::{Failure, Outcome};
use lr_core::grammar::TerminalId;
use lr_core::lexer::pattern::{Alphabet, Pattern};
use lr_core::lexer::{self, Rule};
use lr_core::pack::pack_lexer;
use lr_notation::subject::Subject;
use lr_runtime::__private::{Heap, HeapModes, LexerTables, Span};
use lr_runtime::__workbench::{
    CanShift, Host, Lexed, Lexer, Position, Progress, Source, Token as RawToken, span_of,
};
use std::ops::Range;

/// The most open modes, and symbols on the stack. No tree here is walked by recursion, so it only
/// bounds memory.
pub const MAX_DEPTH: usize = 1_000_000;

#[derive(Clone)]
pub struct Token {
    pub terminal: TerminalId,
    pub place: Range<usize>,
}

impl From<RawToken> for Token {
    fn from(token: RawToken) -> Self {
        Self { terminal: TerminalId::new(token.terminal.index()), place: token.span.range() }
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
pub struct TokenReader<'a> {
    tokenizer: &'a Tokenizer,
    pub input: &'a [u8],
    lexer: Lexer<Heap>,
    position: Position<HeapModes>,
}

struct WorkbenchHost<'a> {
    is_text: bool,
    can_shift: CanShift<'a>,
    /// A hook that the lexer wanted to run.
    hook: Option<usize>,
}

impl Host for WorkbenchHost<'_> {
    fn is_text(&self) -> bool {
        self.is_text
    }

    fn can_shift(&mut self, terminal: lr_driver::TerminalId) -> bool {
        (self.can_shift)(terminal)
    }

    fn hook(&mut self, hook: usize, _: Span) -> Option<usize> {
        self.hook = Some(hook);
        None
    }
}

/// A `grammar!`'s own patterns. Any terminal without one is typed as its text or its name, and
/// where there are no patterns at all, white space is skipped.
pub fn lexer_of(subject: &Subject<'_>) -> Outcome<lexer::Lexer> {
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
    lexer::Lexer::with_guards(&rules, modes, guards).map_err(Failure::grammar)
}

/// The paths of the scan hooks.
pub fn hooks_of(subject: &Subject<'_>) -> Vec<String> {
    let hooks = subject.rust.iter().flat_map(|rust| &rust.lexing.hooks);
    hooks.map(|path| path.to_string().replace(' ', "")).collect()
}

impl Tokenizer {
    pub fn new(subject: &Subject<'_>) -> Outcome<Self> {
        let tables = pack_lexer(&lexer_of(subject)?);
        Ok(Self { tables, is_text: !subject.is_bytes(), hooks: hooks_of(subject) })
    }

    pub fn reader<'a>(&'a self, input: &'a [u8]) -> TokenReader<'a> {
        let position = Position::start(&LexerTables::new(&self.tables), input);
        TokenReader { tokenizer: self, input, lexer: Lexer::new(MAX_DEPTH), position }
    }

    pub fn tokens(&self, input: &[u8]) -> Outcome<Tokens> {
        let (mut reader, mut valid) = (self.reader(input), Vec::new());
        loop {
            match reader.next(&|_| true)? {
                Err(fault) => return Ok(Tokens { valid, invalid: Some(fault.span.range()) }),
                Ok(token) if token.is_end() => return Ok(Tokens { valid, invalid: None }),
                Ok(token) => valid.push(token.into()),
            }
        }
    }
}

impl TokenReader<'_> {
    /// The place of a reading that starts here.
    pub fn place(&self) -> ReadingPlace {
        ReadingPlace { position: self.position.clone(), ends: 0 }
    }

    pub fn next(&mut self, can_shift: CanShift<'_>) -> Outcome<Lexed> {
        let token = self.peek(can_shift)?;
        token.into_iter().for_each(|token| self.position.advance(token));
        Ok(token)
    }

    /// Adds the input that is left to `tokens`, for a trace to show.
    pub fn read_on(&mut self, tokens: &mut Vec<Token>) {
        while tokens.last().is_some_and(|last| last.terminal != TerminalId::END)
            && let Some(token) = self.next(&|_| true).ok().and_then(Result::ok)
        {
            tokens.push(token.into());
        }
    }

    fn peek(&mut self, can_shift: CanShift<'_>) -> Outcome<Lexed> {
        let Self { tokenizer, input, lexer, position } = self;
        let mut host = WorkbenchHost { is_text: tokenizer.is_text, can_shift, hook: None };
        let tables = LexerTables::new(&tokenizer.tables);
        let token = loop {
            if let Some(lexed) =
                lexer.token_or_skip(&tables, input, position, &mut host).transpose()
            {
                break lexed;
            }
        };
        match host.hook {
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
pub struct SharedReader<'a> {
    reader: TokenReader<'a>,
    /// The first token that could not be read.
    failure: Option<Failure>,
}

#[derive(Clone, PartialEq)]
pub struct ReadingPlace {
    position: Position<HeapModes>,
    /// How often the end of the input has been shifted.
    ends: u32,
}

impl<'a> SharedReader<'a> {
    pub fn new(reader: TokenReader<'a>) -> Self {
        Self { reader, failure: None }
    }

    /// Fails if some token could not be read.
    pub fn check(&mut self) -> Outcome<()> {
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Adds `last` and the input after it to `tokens`.
    pub fn read_on(&mut self, last: RawToken, tokens: &mut Vec<Token>) {
        tokens.push(last.into());
        self.reader.position.advance(last);
        self.reader.read_on(tokens);
    }
}

impl Source for SharedReader<'_> {
    type State = ReadingPlace;
    type Bytes = ();

    fn next_token(
        &mut self,
        place: &mut ReadingPlace,
        _: Option<RawToken>,
        can_shift: CanShift<'_>,
    ) -> Lexed {
        self.reader.position.clone_from(&place.position);
        let lexed = self.reader.peek(can_shift).unwrap_or_else(|failure| {
            self.failure.get_or_insert(failure);
            Ok(RawToken::new(lr_driver::TerminalId::END, Span::default()))
        });
        place.position.clone_from(&self.reader.position);
        lexed
    }

    fn other_candidate(
        &mut self,
        place: &ReadingPlace,
        can_shift: CanShift<'_>,
    ) -> Option<RawToken> {
        let token = self.next_token(&mut place.clone(), None, can_shift).ok()?;
        let is_here = token.span.start == place.position.offset;
        (is_here && !token.is_end()).then_some(token)
    }

    fn shift(&self, place: &mut ReadingPlace, token: RawToken) {
        place.position.advance(token);
        place.ends += u32::from(token.is_end());
    }

    fn progress(&self, place: &ReadingPlace) -> Progress {
        Progress { offset: place.position.offset, empty_tokens: place.ends }
    }
}
