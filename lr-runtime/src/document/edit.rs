//! The public face of a document, and the course that an edit takes.
//!
//! An edit is checked, made in the text, and then followed: by `resize_leaf` if that can, and otherwise
//! by marking chunks as stale and parsing them again. Opening a document is parsing from the first chunk.
//!
//! There is always at least one chunk, and the store has a piece for each.

use super::chunk::{Chunk, EditStart, count_errors, placed};
use super::error::EditError;
use super::reparse::Reparse;
use crate::error::{ErrorKind, ParseError};
use crate::grammar::traits::Grammar;
use crate::input::{Sealed, text_of};
use crate::parse::{Start, TextCore};
use crate::recover::checkpoint::Placed;
use crate::recover::{MOST_ERRORS, Model, Recovery, mistakes};
use crate::tree::kind::KindDecoder;
use crate::tree::node::Node;
use crate::tree::store::NodeStore;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;
use core::ops::Range;

/// A text with its tree and its errors, from [`Parser::open`](crate::Parser::open).
///
/// After any edits, they are those that [`Parser::recover_tree`](crate::Parser::recover_tree) gives
/// for the text. An edit parses again only the text near it, and the errors after it.
///
/// ```
/// lr_macro::grammar! {
///     grammar Lisp;
///     skip " ";
///     token ATOM = r"[a-z]+";
///     pub rule form { ATOM, "(" form* ")" }
/// }
///
/// let mut document = Lisp::form().open("(a b)");
/// document.edit(3..4, "(c").unwrap();
/// assert_eq!((document.text(), document.errors().len()), ("(a (c)", 1));
///
/// document.edit(6..6, ")").unwrap();
/// assert!(document.errors().is_empty());
/// assert_eq!(document.root().leaf_at(4).unwrap().text(), "c");
/// ```
pub struct Document<G: Grammar> {
    pub(super) text: <G::Input as Sealed>::Owned,
    pub(super) start: Start<G>,
    pub(super) model: &'static Model<G>,
    pub(super) chunks: Vec<Chunk<G>>,
    /// No chunk but the last has a longer reach. It is worked out when it is first needed.
    pub(super) longest_reach: Option<u32>,
    /// Its length is that of the text, or zero if that is too long to parse.
    pub(super) store: NodeStore,
    /// With mistakes among them, there may be more than are shown.
    pub(super) errors: Vec<ParseError<G>>,
}

impl<G: Grammar> Document<G> {
    pub(crate) fn new(
        start: Start<G>,
        model: &'static Model<G>,
        text: <G::Input as Sealed>::Owned,
    ) -> Self {
        let store = NodeStore::new(KindDecoder::new::<G>());
        let mut document = Self {
            text,
            start,
            model,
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
        let old = self.text().as_ref();
        let added = text.as_ref().len();
        self.text().part(range.clone()).ok_or_else(|| EditError::BadRange(range.clone()))?;
        u32::try_from(old.len() - range.len() + added).map_err(|_| EditError::TooLong)?;
        let edit = EditStart::new::<G>(old, range.start);
        let was_parsed = self.store.length == old.len();
        G::Input::splice(&mut self.text, range.clone(), text);
        if !was_parsed {
            return Ok(self.reparse(0));
        }
        // This wraps around if the text has shrunk.
        let growth = added.wrapping_sub(range.len());
        if let Some(changed) = self.resize_leaf(edit, &range, growth) {
            return Ok(changed);
        }
        let first_stale = self.invalidate(edit, range, growth);
        Ok(self.reparse(first_stale))
    }

    /// Fits the chunks to a text in which `range` has grown by `growth`. Those that start inside it are
    /// dropped, and those that have read as far as it become stale. Returns the first stale one's number.
    fn invalidate(&mut self, edit: EditStart, range: Range<usize>, growth: usize) -> usize {
        let before = self.store.pieces_before(range.start + 1);
        let after = self.store.pieces_before(range.end).max(before);
        self.chunks.drain(before..after);
        self.store.replace_pieces(before..after, []);
        self.store.move_pieces(before, growth);
        let mut first_stale = 0;
        let earlier = self.chunks[..before].iter_mut().zip(&self.store.starts);
        for (number, (chunk, &start)) in earlier.enumerate().rev() {
            if chunk.has_read(start, edit) {
                chunk.is_stale = true;
                first_stale = number;
            }
        }
        first_stale
    }

    /// Parses from the chunk numbered `first` on, and returns the range of text that was parsed again.
    fn reparse(&mut self, first: usize) -> Range<usize> {
        let text: &G::Input = self.text.borrow();
        // A text that is too long is parsed as if it were empty, so that there is still a root.
        let too_long = ParseError::check_length(text).err();
        self.store.length = if too_long.is_some() { 0 } else { text.as_ref().len() };
        let parsed = text_of(text, (0..self.store.length).into());
        let mut recovery = Recovery::new(TextCore::of_text(&self.start, parsed), self.model);
        // The first checkpoint is taken afresh, as a byte-order mark may have come or gone.
        if first == 0 {
            let old = 0..self.chunks.len().min(1);
            self.chunks.splice(old.clone(), [Chunk::begin(&recovery, 0, None).value]);
            self.store.replace_pieces(old, [0]);
        }
        // Only the errors that were repaired in earlier chunks are kept. The others are found again.
        self.errors.retain(|it| it.kind() != ErrorKind::Mistake);
        if !self.errors.is_empty() {
            self.errors.truncate(count_errors(&self.chunks[..first]));
        }
        recovery.diagnostics.errors = core::mem::take(&mut self.errors);

        let mut reparse = Reparse::new(recovery, &mut self.chunks, &mut self.store, first);
        let changed = reparse.finish();
        let recovery = reparse.recovery;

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

impl<G: Grammar> Clone for Document<G> {
    fn clone(&self) -> Self {
        Self {
            text: self.text.clone(),
            start: Start { scanner: self.start.scanner.clone(), ..self.start },
            model: self.model,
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
