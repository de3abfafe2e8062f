//! The ways to get a tree.

use super::build::Builder;
use super::kind::Kinds;
use super::store::Store;
use super::trivia::Trivia;
use super::whole::Tree;
use crate::engine::driver::Stop;
use crate::engine::lexer::Position;
use crate::engine::machine::Machine;
use crate::engine::token::{Cause, Fault, Span, Token};
use crate::error::ParseError;
use crate::grammar::actions::Actions;
use crate::grammar::input::Sealed;
use crate::grammar::locate::Locator;
use crate::grammar::mistakes::Mistakes;
use crate::grammar::traits::{Grammar, HasLexer};
use crate::parse::parser::{Parser, Start, TextParse};
use crate::parse::stream::{Carried, Opened, StreamItem};
use crate::parse::whole::{diagnose, parse_whole};
use crate::recover::Recovered;
use crate::recover::log::{Event, Log};
use crate::recover::run::Run;
use crate::recover::source::{Editable, Stream};
use alloc::vec::Vec;

impl<'input, G: HasLexer, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// The concrete syntax tree of `input`. No action runs.
    ///
    /// # Errors
    ///
    /// The first fault in the input.
    pub fn tree(self, input: &'input G::Input) -> Result<Tree<'input, G::Input>, ParseError<G>> {
        ParseError::too_long(input).map_or(Ok(()), Err)?;
        of_sentence(&self.start, input).map_err(|stop| diagnose(stop, &self.start, input))
    }

    /// As [`tree`](Self::tree), going on after errors as [`recover`](Self::recover) does.
    ///
    /// Below 4 GiB there is always a tree, and its leaves are always the whole input. Where `recover`
    /// gives up, this lists no more errors, passes over what does not fit, and completes the tree.
    pub fn recover_tree(self, input: &'input G::Input) -> Recovered<G, Tree<'input, G::Input>> {
        recover_tree(&self.start, input)
    }
}

impl<'input, G: Grammar, T, A: Actions<'input, Grammar = G>> Parser<'input, G, T, A> {
    /// As [`tree`](Self::tree), from the tokens that another lexer found in `input`; see
    /// [`StreamItem`]. The text between them is [`NodeKind::Skipped`](crate::NodeKind::Skipped).
    ///
    /// # Errors
    ///
    /// The first fault in the input. A token is invalid if its span does not lie in `input`, after
    /// that of the token before it.
    pub fn tree_tokens(
        self,
        input: &'input G::Input,
        tokens: impl IntoIterator<Item: StreamItem<G, A::Token>>,
    ) -> Result<Tree<'input, G::Input>, ParseError<G>> {
        let Recovered { value, mut errors } = self.stream_tree(input, tokens, false);
        value.ok_or_else(|| errors.swap_remove(0))
    }

    /// As [`recover_tree`](Self::recover_tree), from tokens as for [`tree_tokens`](Self::tree_tokens).
    pub fn recover_tree_tokens(
        self,
        input: &'input G::Input,
        tokens: impl IntoIterator<Item: StreamItem<G, A::Token>>,
    ) -> Recovered<G, Tree<'input, G::Input>> {
        self.stream_tree(input, tokens, true)
    }

    fn stream_tree(
        self,
        input: &'input G::Input,
        tokens: impl IntoIterator<Item: StreamItem<G, A::Token>>,
        repairs: bool,
    ) -> Recovered<G, Tree<'input, G::Input>> {
        if let Some(error) = ParseError::too_long(input) {
            return Recovered { value: None, errors: [error].into() };
        }
        let mut last_end = 0;
        let items = tokens.into_iter().map(|it| placed(it.open(A::classify), input, &mut last_end));
        let machine = Machine::new(self.start.entry, self.start.limit);
        let mut run = Run::new(machine, Stream::new(items), 0);
        run.report.repairs = repairs;
        run.finish_tree();
        let events = run.log.since(0).map(|event| event.moved(|span| run.source.place(span)));
        let value = (repairs || run.report.errors.is_empty())
            .then(|| tree::<G>(input, events.clone(), Trivia::between_tokens(input, events)));
        let mut locator = Locator::default();
        let errors = run.report.errors.into_iter().map(|error| error.located(input, &mut locator));
        Recovered { value, errors: errors.collect() }
    }
}

/// What [`Parser::recover_tree`] does, for a grammar that may have no actions.
pub fn recover_tree<'input, G: Grammar>(
    start: &Start<G>,
    input: &'input G::Input,
) -> Recovered<G, Tree<'input, G::Input>> {
    if let Some(error) = ParseError::too_long(input) {
        return Recovered { value: None, errors: [error].into() };
    }
    // Most input is valid, and does without the notes that a repair needs.
    if let Ok(tree) = of_sentence(start, input) {
        return Recovered { value: Some(tree), errors: Vec::new() };
    }
    let TextParse { machine, text, state } = start.on(input);
    let mut run = Run::<G, _>::new(machine, text, state);
    run.log = Log::for_text(input.as_ref().len());
    run.finish_tree();
    let tree = of_text::<G>(input, &run.log, !run.report.errors.is_empty());
    Recovered { value: Some(tree), errors: run.report.errors }
}

/// The tree of `input`, if that has no fault.
#[inline(never)]
fn of_sentence<'input, G: Grammar>(
    start: &Start<G>,
    input: &'input G::Input,
) -> Result<Tree<'input, G::Input>, Stop<G::Error>> {
    let mut log = Log::for_text(input.as_ref().len());
    match parse_whole(G::parser_tables(), start, input, &mut Mistakes::<G>::new().over(&mut log)) {
        // A reference to `log` itself would keep it out of registers in the parser's loop.
        Stop::Accepted => Ok(of_text::<G>(input, &core::mem::replace(&mut log, Log::new()), false)),
        stop => Err(stop),
    }
}

fn of_text<'input, G: Grammar>(
    input: &'input G::Input,
    log: &Log<G::Error>,
    is_repaired: bool,
) -> Tree<'input, G::Input> {
    let (start, whole) =
        (Position::start(G::lexer_tables(), input.as_ref()), (0..input.as_ref().len()).into());
    tree::<G>(input, log.since(0), Trivia::of_text(input, whole, start, log.since(0), is_repaired))
}

fn tree<'input, G: Grammar>(
    input: &'input G::Input,
    events: impl DoubleEndedIterator<Item = Event> + ExactSizeIterator + Clone,
    trivia: Trivia<'_, G>,
) -> Tree<'input, G::Input> {
    let length = input.as_ref().len();
    let piece = Builder::default().piece(events, (0..length).into(), trivia);
    Tree { input, store: Store::whole(Kinds::new::<G>(), piece, length) }
}

/// `item` without what it carries, if it lies in `input` after `last_end`. One without text is
/// put at `last_end`.
fn placed<G: Grammar, T>(
    item: Opened<G, T>,
    input: &G::Input,
    last_end: &mut usize,
) -> Opened<G, ()> {
    let given = item.as_ref().map_or_else(|error| error.span().into(), |it| it.token.span);
    let span = if given.start == given.end { Span::empty(*last_end) } else { given };
    if span.start < *last_end || input.part(given.start..given.end).is_none() {
        let cause = Cause::Scanner("a token's span is out of order, or not in the input");
        return Err(ParseError::refusing(Err(Fault { cause, span: Span::empty(*last_end) })));
    }
    *last_end = span.end;
    let token = item.map_err(|error| error.moved(span))?.token;
    Ok(Carried { token: Token { span, ..token }, payload: () })
}
