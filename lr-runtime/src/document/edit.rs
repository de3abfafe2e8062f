//! A document, and what can be done with one.

use super::chunk::{Chunk, EditStart, TextRecovery, placed};
use super::expected::{expected_at, is_before};
use super::relex::relex;
use super::reparse::Reparse;
use crate::error::{ErrorKind, ParseError};
use crate::generated::terminal::Terminal;
use crate::grammar::traits::Grammar;
use crate::input::{BYTE_ORDER_MARK, Sealed, text_of};
use crate::parse::{Start, TextCore};
use crate::recover::checkpoint::Placed;
use crate::recover::{MOST_ERRORS, Recovery, mistakes};
use crate::token::Span;
use crate::tree::kind::KindDecoder;
use crate::tree::node::Node;
use crate::tree::store::NodeStore;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::ops::Range;

/// A text with its tree and its errors, from [`Parser::open`](crate::Parser::open).
///
/// After any edits, they are those that [`Parser::recover_tree`](crate::Parser::recover_tree) gives for the text. An edit parses
/// again only the text near it, and the errors after it.
pub struct Document<G: Grammar> {
    text: <G::Input as Sealed>::Owned,
    start: Start<G>,
    chunks: Vec<Chunk<G>>,
    /// No chunk but the last has a longer reach. It is worked out when it is first needed.
    longest_reach: Option<u32>,
    store: NodeStore,
    /// With mistakes among them, there may be more than are shown.
    errors: Vec<ParseError<G>>,
}

/// Why [`Document::edit`] changed nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// This range runs backwards, splits a character or goes past the end of the text.
    BadRange(Range<usize>),
    /// The text would have 4 GiB or more.
    TooLong,
}

impl<G: Grammar> Document<G> {
    pub(crate) fn new(start: Start<G>, text: <G::Input as Sealed>::Owned) -> Self {
        let store = NodeStore::new(KindDecoder::new::<G>());
        let mut document = Self {
            text,
            start,
            chunks: Vec::new(),
            longest_reach: None,
            store,
            errors: Vec::new(),
        };
        document.reparse(0);
        document
    }

    /// The text.
    pub fn text(&self) -> &G::Input {
        self.text.borrow()
    }

    /// The node of the entry rule. It covers the whole text, unless that is
    /// [too long](ErrorKind::TooLong).
    pub fn root(&self) -> Node<'_, '_, G::Input> {
        Node::root(&self.store, self.text())
    }

    /// The faults in the text, in the order in which the parser met them.
    pub fn errors(&self) -> &[ParseError<G>] {
        &self.errors[..self.errors.len().min(MOST_ERRORS)]
    }

    /// Puts `text` in place of `range`, and gives a range of the new text outside which no leaf has
    /// changed.
    ///
    /// # Errors
    ///
    /// If `range` is not a part of the text, or the text would be too long.
    pub fn edit(
        &mut self,
        range: Range<usize>,
        text: &G::Input,
    ) -> Result<Range<usize>, EditError> {
        let (old, added) = (self.text().as_ref(), text.as_ref().len());
        self.text().part(range.clone()).ok_or_else(|| EditError::BadRange(range.clone()))?;
        u32::try_from(old.len() - range.len() + added).map_err(|_| EditError::TooLong)?;
        let read = EditStart::new::<G>(old, range.start);
        let was_parsed = self.store.length == old.len();
        G::Input::splice(&mut self.text, range.clone(), text);
        if !was_parsed {
            return Ok(self.reparse(0));
        }
        let growth = added.wrapping_sub(range.len());
        Ok(self.resize_leaf(read, &range, growth).unwrap_or_else(|| {
            let first = self.spoil(read, range, growth);
            self.reparse(first)
        }))
    }

    /// Exactly the terminals that could come after the tokens that end at `offset` or before.
    ///
    /// The repairs of the errors before it count, and those of the others do not.
    pub fn expected_at(&self, offset: usize) -> impl Iterator<Item = Terminal> + Clone + use<G> {
        let offset = offset.min(self.store.length);
        let errors = self.errors.iter().filter(|it| it.kind() != ErrorKind::Mistake);
        // A repair may lie far before its error.
        let (counted, mut repaired) =
            (errors.clone().take_while(|it| is_before(it, offset)).count(), 0);
        let (chunks, starts) = (&self.chunks, &self.store.starts);
        let is_passed = |&(chunk, &end): &(&Chunk<G>, &u32)| {
            repaired += usize::from(chunk.errors);
            repaired <= counted && end as usize <= offset
        };
        let passed = chunks.iter().zip(&starts[1..]).take_while(is_passed).count();
        let (earlier, own) = (&chunks[..passed], chunks[passed].at(starts[passed] as usize));
        let mut recovery = run(&self.start, text_of(self.text(), (0..self.store.length).into()));
        own.restore(placed(starts, earlier).rev(), &mut recovery);
        expected_at(recovery, own, errors.skip(count_errors(earlier)), offset).terminals()
    }

    /// Follows an edit of `range` that changes no more than the length of a leaf, if it is one.
    fn resize_leaf(
        &mut self,
        read: EditStart,
        range: &Range<usize>,
        growth: usize,
    ) -> Option<Range<usize>> {
        let own = self.store.pieces_before(range.start).checked_sub(1)?;
        let Span { start, end } = self.store.piece_span(own);
        if !self.errors.is_empty() || range.end > end || range.start < BYTE_ORDER_MARK.len() {
            return None;
        }
        let last = self.chunks.len() - 1;
        let longest = self.longest_reach.get_or_insert_with(|| longest_reach(&self.chunks[..last]));
        let near = self.store.pieces_before(read.line_break.saturating_sub(*longest as usize));
        let text: &G::Input = self.text.borrow();
        // Earlier chunks that have read the edited text must have the very same leaves.
        for earlier in near..own {
            if self.chunks[earlier].has_read(self.store.starts[earlier], read) {
                relex(text, &mut self.chunks, &self.store, earlier, 0)?;
            }
        }
        let resize = relex(text, &mut self.chunks, &self.store, own, growth)?;
        *longest = longest_reach(&self.chunks[near.min(own)..last.min(own + 1)]).max(*longest);
        let within = |offset: usize| resize.apply(start + offset) - start;
        self.chunks[own].body.log.move_spans(within);
        self.chunks[own].body.checkpoint.move_starts(start, |it| resize.apply(it));
        for entry in &mut self.store.pieces[own].nodes {
            entry.start = within(entry.start as usize) as u32;
        }
        if let Some(next) = self.chunks.get_mut(own + 1) {
            next.body.checkpoint.move_starts(end, |it| resize.apply(it));
        }
        self.store.move_pieces(own + 1, growth);
        self.store.length = self.store.length.wrapping_add(growth);
        Some(start..resize.apply(end))
    }

    /// Fits the chunks to a text in which `range` has had this `growth`. Those that have `read`
    /// up to there become stale, and the first of them is given.
    fn spoil(&mut self, read: EditStart, range: Range<usize>, growth: usize) -> usize {
        let before = self.store.pieces_before(range.start + 1);
        let after = self.store.pieces_before(range.end).max(before);
        self.chunks.drain(before..after);
        self.store.replace_pieces(before..after, []);
        self.store.move_pieces(before, growth);
        let (mut first, earlier) = (0, self.chunks[..before].iter_mut().zip(&self.store.starts));
        for (index, (chunk, &start)) in earlier.enumerate().rev() {
            if chunk.has_read(start, read) {
                (chunk.is_stale, first) = (true, index);
            }
        }
        first
    }

    /// Parses from the chunk `first` on.
    fn reparse(&mut self, first: usize) -> Range<usize> {
        let text: &G::Input = self.text.borrow();
        let too_long = ParseError::check_length(text).err();
        self.store.length = if too_long.is_some() { 0 } else { text.as_ref().len() };
        let mut recovery = run(&self.start, text_of(text, (0..self.store.length).into()));
        let (chunks, store) = (&mut self.chunks, &mut self.store);
        // A byte-order mark may have come or gone.
        if first == 0 {
            let old = 0..chunks.len().min(1);
            chunks.splice(old.clone(), [Chunk::begin(&recovery, 0, None).value]);
            store.replace_pieces(old, [0]);
        }
        self.errors.retain(|it| it.kind() != ErrorKind::Mistake);
        self.errors.truncate(if self.errors.is_empty() {
            0
        } else {
            count_errors(&chunks[..first])
        });
        recovery.diagnostics.errors = core::mem::take(&mut self.errors);
        let mut reparse = Reparse::new(recovery, chunks, store, first);
        let (changed, recovery) = (reparse.finish(), reparse.recovery);
        self.longest_reach = None;
        self.errors = too_long.map_or(recovery.diagnostics.errors, |error| [error].into());
        if G::HAS_MISTAKES && self.chunks.iter().any(|it| it.has_mistake) {
            mistakes::report(
                placed(&self.store.starts, &self.chunks).flat_map(Placed::events),
                &recovery.core.source,
                &mut self.errors,
            );
        }
        changed
    }
}

fn run<'a, G: Grammar>(start: &Start<G>, input: &'a G::Input) -> TextRecovery<'a, G> {
    Recovery::new(TextCore::of_text(start, input))
}

fn longest_reach<G: Grammar>(chunks: &[Chunk<G>]) -> u32 {
    chunks.iter().map(|it| it.reach).max().unwrap_or(0)
}

fn count_errors<G: Grammar>(chunks: &[Chunk<G>]) -> usize {
    chunks.iter().map(|it| usize::from(it.errors)).sum()
}

impl<G: Grammar> Clone for Document<G> {
    fn clone(&self) -> Self {
        Self {
            text: self.text.clone(),
            start: Start { scanner: self.start.scanner.clone(), ..self.start },
            chunks: self.chunks.clone(),
            longest_reach: self.longest_reach,
            store: self.store.clone(),
            errors: self.errors.iter().map(ParseError::without_action).collect(),
        }
    }
}

impl<G: Grammar> fmt::Debug for Document<G> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Document");
        fields
            .field("text", &self.text())
            .field("errors", &self.errors().len())
            .finish_non_exhaustive()
    }
}

impl fmt::Display for EditError {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadRange(range) => {
                write!(formatter, "the bytes {range:?} are not a part of the text")
            }
            Self::TooLong => formatter.write_str("the text would be too long: the limit is 4 GiB"),
        }
    }
}

impl core::error::Error for EditError {}
