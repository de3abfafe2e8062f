//! The ways to get a tree. Each logs the events of a parse, and has the tree built from the log.

use super::build::Builder;
use super::kind::KindDecoder;
use super::store::NodeStore;
use super::trivia::Trivia;
use super::whole::Tree;
use crate::error::{ErrorKind, ParseError};
use crate::event::Event;
use crate::grammar::traits::Grammar;
use crate::input::Sealed;
use crate::lexer::general::Position;
use crate::locate::Locator;
use crate::parse::{Core, Log, Settings, Start, Stop, TextCore};
use crate::recover::{Editable, Model, Recovered, Recovery, Stream};
use crate::source::{ScannerSkips, Source};
use crate::token::{Cause, LexicalError, Span, Token};
use crate::ways::tokens::{Carried, Opened};
use crate::ways::value::find_error;
use alloc::vec::Vec;

/// See [`Parser::tree`](crate::Parser::tree).
pub fn tree<'input, G: Grammar>(
    start: &Start<G>,
    input: &'input G::Input,
) -> Result<Tree<'input, G::Input>, ParseError<G>> {
    ParseError::check_length(input)?;
    try_plain_parse(start, input).ok_or_else(|| find_error(start, input))
}

/// See [`Parser::recover_tree`](crate::Parser::recover_tree).
pub fn recover_tree<'input, G: Grammar>(
    start: &Start<G>,
    model: &'static Model<G>,
    input: &'input G::Input,
) -> Recovered<G, Tree<'input, G::Input>> {
    if let Err(error) = ParseError::check_length(input) {
        return Recovered::failed(error);
    }
    // Most input is valid, and does without checkpoints.
    if let Some(tree) = try_plain_parse(start, input) {
        return Recovered { value: Some(tree), errors: Vec::new() };
    }
    let mut recovery = Recovery::new(TextCore::of_text(start, input), model);
    recovery.log = Log::for_text(input.as_ref().len());
    recovery.core.source.skips = ScannerSkips::recording();
    recovery.finish_tree();
    let errors = recovery.diagnostics.errors;
    let tree = of_text(input, recovery.log, recovery.core.source.skips, !errors.is_empty());
    Recovered { value: Some(tree), errors }
}

/// See [`Parser::tree_tokens`](crate::Parser::tree_tokens).
pub fn tree_tokens<'input, G: Grammar, T>(
    start: &Start<G>,
    input: &'input G::Input,
    items: impl Iterator<Item = Opened<G, T>>,
) -> Result<Tree<'input, G::Input>, ParseError<G>> {
    ParseError::check_length(input)?;
    let mut core = Core::new(start, stream(input, items), 0);
    let mut log = Log::default();
    let Err(mut error) = core.check(Settings::exact::<G>(), |event| log.push(event)) else {
        return Ok(of_tokens::<G>(input, &log, &core.source));
    };
    let locator = &mut Locator::default();
    if error.kind() != ErrorKind::Mistake {
        error = core.source.complete(error, locator);
    }
    Err(error.located(input, locator))
}

/// See [`Parser::recover_tree_tokens`](crate::Parser::recover_tree_tokens).
pub fn recover_tree_tokens<'input, G: Grammar, T>(
    start: &Start<G>,
    model: &'static Model<G>,
    input: &'input G::Input,
    items: impl Iterator<Item = Opened<G, T>>,
) -> Recovered<G, Tree<'input, G::Input>> {
    if let Err(error) = ParseError::check_length(input) {
        return Recovered::failed(error);
    }
    let mut recovery = Recovery::new(Core::new(start, stream(input, items), 0), model);
    recovery.finish_tree();
    let mut locator = Locator::default();
    let errors = recovery.diagnostics.errors.into_iter().map(|it| it.located(input, &mut locator));
    Recovered {
        value: Some(of_tokens::<G>(input, &recovery.log, &recovery.core.source)),
        errors: errors.collect(),
    }
}

/// The tree of `input`, if that has no fault.
#[inline(never)]
fn try_plain_parse<'input, G: Grammar>(
    start: &Start<G>,
    input: &'input G::Input,
) -> Option<Tree<'input, G::Input>> {
    let mut core = TextCore::<G, false>::of_text(start, input);
    core.source.skips = ScannerSkips::recording();
    let mut log = Log::for_text(input.as_ref().len());
    let Stop::Accepted = core.run(Settings::plain::<G>(G::parser_tables()), &mut log) else {
        return None;
    };
    // A log whose address a call sees could not stay in registers in the parser's loop.
    Some(of_text(input, core::mem::take(&mut log), core.source.skips, false))
}

fn of_text<G: Grammar>(
    input: &G::Input,
    log: Log,
    mut skips: ScannerSkips<G>,
    is_repaired: bool,
) -> Tree<'_, G::Input> {
    let start = Position::start(G::lexer_tables(), input.as_ref());
    let whole = Span::from(0..input.as_ref().len());
    let skips = skips.take_before(whole.end);
    build::<G>(
        input,
        log.since(0),
        Trivia::of_text(input, whole, start, log.since(0), skips, is_repaired),
    )
}

fn of_tokens<'input, G: Grammar>(
    input: &'input G::Input,
    log: &Log,
    source: &impl Source,
) -> Tree<'input, G::Input> {
    let events = log.since(0).map(|event| event.moved(|span| source.place(span)));
    build::<G>(input, events.clone(), Trivia::between_tokens(input, events))
}

fn build<'input, G: Grammar>(
    input: &'input G::Input,
    events: impl DoubleEndedIterator<Item = Event> + ExactSizeIterator + Clone,
    trivia: Trivia<'_, G>,
) -> Tree<'input, G::Input> {
    let length = input.as_ref().len();
    let piece = Builder::default().piece(events, (0..length).into(), trivia);
    Tree { input, store: NodeStore::whole(KindDecoder::new::<G>(), piece, length) }
}

/// The `items` without what they carry. One is invalid unless it lies in `input`, after the one before.
/// One without text is put at the end of that.
fn stream<G: Grammar, T>(
    input: &G::Input,
    items: impl Iterator<Item = Opened<G, T>>,
) -> Stream<G, (), impl Iterator<Item = Opened<G, ()>>> {
    let mut last_end = 0;
    Stream::new(items.map(move |item| {
        let given = item.as_ref().map_or_else(|error| error.span().into(), |it| it.token.span);
        let span = if given.start == given.end { Span::empty(last_end) } else { given };
        if span.start < last_end || input.part(given.start..given.end).is_none() {
            let cause = Cause::Message("a token's span is out of order, or not in the input");
            return Err(ParseError::unexpected(Err(LexicalError {
                cause,
                span: Span::empty(last_end),
            })));
        }
        last_end = span.end;
        let token = item.map_err(|error| error.moved(span))?.token;
        Ok(Carried { token: Token { span, ..token }, payload: () })
    }))
}
