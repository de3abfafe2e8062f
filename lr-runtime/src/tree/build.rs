//! Builds the nodes of a tree from shifts and reductions.
//!
//! A parser finds a node after its children. Read backwards, its steps open a node, give the
//! children from right to left, and so close it; the order of closing is preorder in reverse.

use super::kind::PackedKind;
use super::store::{Piece, StoredNode};
use super::trivia::Trivia;
use crate::event::Event;
use crate::generated::grammar::error_terminal;
use crate::grammar::traits::Grammar;
use crate::shared_stack::SavedStack;
use crate::storage::push;
use crate::token::Span;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use lr_driver::corrupt;

/// A node whose earlier children are still to come.
#[derive(Clone, Copy, PartialEq)]
struct OpenNode {
    code: PackedKind,
    field: u16,
    /// The symbols that its parent lacks before it.
    before: u32,
    /// How many entries the piece had when it was opened.
    index: u32,
}

/// What a [`Builder`] carries from one piece to the one before it.
#[derive(Clone, Default, PartialEq)]
pub struct BuilderState {
    remaining: usize,
    open: SavedStack<OpenNode>,
    fields: SavedStack<u16>,
}

/// Builds pieces, last first.
#[derive(Default)]
pub struct Builder {
    open: Vec<OpenNode>,
    /// The symbols that the innermost open node lacks. Those of a list count as its own.
    remaining: usize,
    /// For each symbol that any open node lacks: its code from `Generated::fields`.
    fields: Vec<u16>,
    /// How much of `open` and of `fields` the last piece left alone.
    unchanged_open: usize,
    unchanged_fields: usize,
    /// The entries of all pieces so far, which are numbered from one as they are linked.
    linked: u32,
    /// By depth: the number of the last entry one level up.
    last_at_depth: Vec<u32>,
}

/// The nodes of a piece so far, in reverse.
#[derive(Default)]
struct PieceWriter {
    entries: Vec<StoredNode>,
    fields: Vec<u16>,
    /// Where the text starts that has leaves.
    position: usize,
    /// The outermost node that starts there: the entries up to it, and its depth. The text
    /// before it that belongs to no token goes beside it.
    gap_index: usize,
    gap_depth: usize,
}

impl Builder {
    #[inline]
    pub fn resume(context: &BuilderState) -> Self {
        let (open, fields) = (context.open.to_vec(), context.fields.to_vec());
        Self { open, remaining: context.remaining, fields, ..Self::default() }
    }

    /// Moves `context` over the last piece.
    #[inline]
    pub fn save(&self, context: &mut BuilderState) {
        context.remaining = self.remaining;
        context.open.update(self.open.len(), self.unchanged_open, |it| self.open[it]);
        context.fields.update(self.fields.len(), self.unchanged_fields, |it| self.fields[it]);
    }

    /// The nodes that start in `span`, which was parsed as `events` say. Unless it is the end of
    /// the input, the last of them is a leaf with text.
    pub fn piece<G: Grammar>(
        &mut self,
        events: impl DoubleEndedIterator<Item = Event> + ExactSizeIterator + Clone,
        span: Span,
        mut trivia: Trivia<'_, G>,
    ) -> Piece {
        // Calls take `out` and `events` by value, so that the loop can keep them in registers.
        let entries = Vec::with_capacity(events.len() * 3 / 2);
        let mut out = PieceWriter {
            entries,
            fields: Vec::new(),
            position: span.end,
            gap_index: 0,
            gap_depth: 1,
        };
        let (mut open, mut remaining) = (core::mem::take(&mut self.open), self.remaining);
        self.unchanged_fields = self.fields.len();
        let (was_open, mut events) = (open.len(), events.rev());
        while let Some(event) = events.next() {
            let leaf = match event {
                Event::Reduce(production) => {
                    let (field, length) =
                        (self.next_field::<G>(), G::parser_tables().reduction(production).length);
                    let is_rule = G::auxiliary_tables().is_rule(production);
                    if G::HAS_NODES {
                        let end = self.fields.len() + length;
                        self.fields.extend(G::fields(if is_rule { 0 } else { field }, production));
                        self.fields.resize(end, 0);
                    }
                    let (code, before) =
                        (PackedKind::rule(production), remaining.wrapping_sub(1) as u32);
                    if is_rule {
                        push(
                            &mut open,
                            OpenNode { code, field, before, index: out.entries.len() as u32 },
                        );
                    }
                    remaining = if is_rule { 0 } else { before as usize } + length;
                    None
                }
                Event::Shift(terminal, span) => Some((PackedKind::token(terminal), span)),
                Event::Insert(it, span) => Some((
                    if Some(it) == error_terminal::<G>() {
                        PackedKind::ERROR
                    } else {
                        PackedKind::missing(it)
                    },
                    span,
                )),
                Event::Pop => {
                    events = past_popped::<G, _>(events.clone());
                    continue;
                }
                Event::Delete(_) | Event::Error => continue,
            };
            if let Some((code, span)) = leaf {
                if span.start < span.end {
                    out.fill(span.end, &mut trivia, &mut open);
                    (out.position, out.gap_index, out.gap_depth) =
                        (span.start, out.entries.len() + 1, open.len());
                }
                out.push::<G>(code, self.next_field::<G>(), open.len(), 0);
                remaining -= 1;
            }
            // The root stays open for the text before its first token.
            while remaining == 0
                && open.len() > 1
                && let Some(node) = open.pop()
            {
                out.close::<G>(node, open.len());
                if open.len() < out.gap_depth {
                    (out.gap_index, out.gap_depth) = (out.entries.len(), open.len());
                }
                remaining = node.before as usize;
            }
        }
        out.fill(span.start, &mut trivia, &mut open);
        if span.start == 0 {
            out.position = 0;
            open.pop().into_iter().for_each(|root| out.close::<G>(root, 0));
        }
        self.last_at_depth.resize(self.last_at_depth.len().max(open.capacity() + 2), 0);
        let piece =
            core::mem::take(&mut out).finish(span.start, &mut self.last_at_depth, self.linked);
        self.linked += piece.entries.len() as u32;
        let new = open.iter_mut().skip(was_open.min(piece.least_depth as usize));
        new.for_each(|it| it.index = 0);
        (self.open, self.remaining, self.unchanged_open) =
            (open, remaining, piece.least_depth as usize);
        piece
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_field<G: Grammar>(&mut self) -> u16 {
        if !G::HAS_NODES {
            return 0;
        }
        let field = self.fields.pop().unwrap_or(0);
        self.unchanged_fields = self.unchanged_fields.min(self.fields.len());
        field
    }
}

/// `events`, last first, without those of the symbol that recovery has just popped.
#[cold]
#[inline(never)]
fn past_popped<G: Grammar, I: Iterator<Item = Event>>(mut events: I) -> I {
    let mut popped = 1;
    while popped > 0
        && let Some(event) = events.next()
    {
        popped = match event {
            Event::Pop => popped + 1,
            Event::Shift(..) | Event::Insert(..) => popped - 1,
            Event::Reduce(production) => {
                popped + G::parser_tables().reduction(production).length - 1
            }
            Event::Delete(_) | Event::Error => popped,
        };
    }
    events
}

impl PieceWriter {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push<G: Grammar>(&mut self, code: PackedKind, field: u16, depth: usize, link: u32) {
        push(
            &mut self.entries,
            StoredNode { start: self.position as u32, link, depth: depth as u32, code },
        );
        if G::HAS_NODES {
            push(&mut self.fields, field);
        }
    }

    #[inline(always)]
    fn close<G: Grammar>(&mut self, node: OpenNode, depth: usize) {
        self.push::<G>(node.code, node.field, depth, self.entries.len() as u32 + 1 - node.index);
    }

    /// Gives leaves to the text from `start` on that has none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill<G: Grammar>(
        &mut self,
        start: usize,
        trivia: &mut Trivia<'_, G>,
        open: &mut [OpenNode],
    ) {
        let (gap, count) =
            (Span { start: start.min(self.position), end: self.position }, self.entries.len());
        if gap.is_empty() {
            return;
        } else if self.gap_index != count || !trivia.is_at_most_one_skip(gap) {
            *self = core::mem::take(self).fill_slowly(gap, trivia);
            let added = (self.entries.len() - count) as u32;
            return open.iter_mut().skip(self.gap_depth).for_each(|it| it.index += added);
        }
        self.position = gap.start;
        self.push::<G>(PackedKind::SKIPPED, 0, self.gap_depth, 0);
    }

    /// The nodes since the last text have none, and so go before the gap.
    #[inline(never)]
    fn fill_slowly<G: Grammar>(mut self, gap: Span, trivia: &mut Trivia<'_, G>) -> Self {
        let empty = self.entries.len() - self.gap_index;
        self.entries[self.gap_index..].iter_mut().for_each(|it| it.start = gap.start as u32);
        trivia.leaves(gap, |code, start| {
            self.position = start;
            self.push::<G>(code, 0, self.gap_depth, 0);
        });
        self.entries[self.gap_index..].rotate_left(empty);
        if G::HAS_NODES {
            self.fields[self.gap_index..].rotate_left(empty);
        }
        self
    }

    /// Turns the entries round, and links each that has no child to the parent of the next.
    #[inline]
    fn finish(mut self, start: usize, last_at_depth: &mut [u32], linked: u32) -> Piece {
        self.entries.reverse();
        let (mut before, mut number) = (&mut 0, linked);
        let mut last_depth = 0;
        for StoredNode { link, depth, .. } in &mut self.entries {
            number += 1;
            let index = *depth as usize;
            let [parent, own] = &mut last_at_depth[index..index + 2] else { corrupt() };
            *before = select_unpredictable(index > last_depth, *before, number - *parent);
            (*own, before, last_depth) = (number, link, index);
        }
        // The first piece has the root.
        let mut least_depth = 0;
        if start > 0 {
            least_depth = u32::MAX;
            for entry in &mut self.entries {
                entry.start -= start as u32;
                least_depth = least_depth.min(entry.depth);
            }
        }
        self.fields.reverse();
        Piece {
            least_depth,
            entries: self.entries.into(),
            fields: self.fields.into(),
            ..Piece::default()
        }
    }
}
