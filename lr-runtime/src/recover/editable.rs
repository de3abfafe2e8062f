//! What recovery needs of a source beyond its tokens: to leave one out, to make one up, and to look at
//! the text around them.

use crate::error::ParseError;
use crate::grammar::traits::Grammar;
use crate::input::Sealed;
use crate::lexer::modes::Modes;
use crate::locate::{Locator, is_line_break};
use crate::source::{Source, Text, TextState};
use crate::token::{Cause, Lexed, LexicalError, Span};
use lr_driver::TerminalId;

/// A source whose tokens can be edited. The defaults are those of one without text.
pub trait Editable<G: Grammar>: Source {
    /// How far the parser runs from one checkpoint to the next.
    const CHECKPOINT_DISTANCE: usize;
    /// The length of the stretch before an error in which a repair is first looked for.
    const WINDOW: usize;

    /// Moves `state` over what `next_token` gave, without the parser having taken it.
    fn delete(&self, state: &mut Self::State, lexed: Lexed);

    /// Tells `state` of a token that is not in the input.
    fn insert(&self, _state: &mut Self::State, _terminal: TerminalId) {}

    /// The same place if all offsets grew by `distance`, which wraps around. What `state` remembers
    /// only to save time is dropped.
    fn moved(state: &Self::State, distance: usize) -> Self::State;

    /// The text, if the source's spans lie in one.
    fn text(&self) -> Option<&[u8]> {
        None
    }

    /// Whether deleting tokens from `earlier` on comes to those that follow `later`.
    fn cuts_alike(&self, _earlier: &Self::State, _later: &Self::State) -> bool {
        true
    }

    /// `error`, which is next at `state`, with all the text that goes with it.
    fn widen(&self, _state: &Self::State, error: LexicalError) -> LexicalError {
        error
    }

    /// Whether all the rest, from the token that `state` has moved up to, is a comment without an end.
    fn is_at_open_comment(&self, _state: &Self::State) -> bool {
        false
    }

    /// The bytes that have been read in vain on the way to `state`.
    fn waste(&self, _state: &Self::State) -> usize {
        0
    }

    /// Adds what the source knows to an error at one of its own spans.
    fn complete(&mut self, error: ParseError<G>, locator: &mut Locator) -> ParseError<G> {
        self.locate(error, locator)
    }

    /// Adds a line and a column to an error at a place that users know, if the source has them.
    fn locate(&self, error: ParseError<G>, _locator: &mut Locator) -> ParseError<G> {
        error
    }
}

/// How far past the point where a string goes wrong its closing quote is looked for.
const LONGEST_REST: usize = 256;

impl<G: Grammar> Editable<G> for Text<'_, G> {
    const CHECKPOINT_DISTANCE: usize = 2_048;
    const WINDOW: usize = 256;

    fn delete(&self, state: &mut TextState<G>, lexed: Lexed) {
        Text::delete(self, state, lexed);
    }

    fn insert(&self, state: &mut TextState<G>, terminal: TerminalId) {
        Text::insert(self, state, terminal);
    }

    fn moved(state: &TextState<G>, distance: usize) -> TextState<G> {
        state.moved(distance)
    }

    #[inline]
    fn text(&self) -> Option<&[u8]> {
        Some(self.input.as_ref())
    }

    /// A deleted token switches no mode, so with modes the two can drift apart.
    fn cuts_alike(&self, earlier: &TextState<G>, later: &TextState<G>) -> bool {
        G::mode_names().is_empty() && earlier.scanner == later.scanner
    }

    /// An unfinished token takes the rest of its line. One that is only malformed ends where the quote
    /// that it began with comes again.
    fn widen(&self, state: &TextState<G>, error: LexicalError) -> LexicalError {
        let input = self.input.as_ref();
        let Span { start, end: least_end } = error.span;
        let rest_of_line = |from: usize| input[from..].iter().take_while(|&&it| !is_line_break(it));
        let end = match error.cause {
            Cause::Hook(_) => least_end + rest_of_line(least_end).count(),
            Cause::Unfinished(_) => {
                let mode = state.position.modes.top().number();
                let unfinished =
                    G::phrase_tables().unfinished(G::lexer_tables(), input, mode, start);
                let end = unfinished.map_or(start, |it| it.end);
                let is_quote = |it: &u8| *it == input[start] && b"\"'`/".contains(it);
                rest_of_line(end)
                    .take(LONGEST_REST)
                    .position(is_quote)
                    .map_or(end, |it| end + it + 1)
            }
            _ => return error,
        };
        let end = (least_end..=end).rfind(|&it| self.input.part(it..it).is_some());
        LexicalError { span: Span { start, end: end.unwrap_or(least_end) }, ..error }
    }

    fn is_at_open_comment(&self, state: &TextState<G>) -> bool {
        let rest = &self.input.as_ref()[state.position.offset..];
        let mode = state.position.modes.top().number();
        !rest.is_empty() && G::phrase_tables().is_open_comment(G::lexer_tables(), mode, rest)
    }

    #[inline]
    fn waste(&self, state: &TextState<G>) -> usize {
        state.lexer.waste
    }

    fn locate(&self, mut error: ParseError<G>, locator: &mut Locator) -> ParseError<G> {
        let bytes = self.input.as_ref();
        error.locate_by(self.input, |at| {
            locator.seek(bytes, at).locate(bytes, G::Input::IS_TEXT, at)
        });
        error
    }
}
