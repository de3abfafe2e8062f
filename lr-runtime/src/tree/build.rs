//! Works out from a parser's events how the nodes of its tree nest.
//!
//! A parser finds a node after its children, but a [`Piece`] lists it before them. So the builder reads
//! the events backwards. A reduction opens a node, the events before it give the children from right
//! to left, and the leftmost child closes it. Nodes are written as they close, which is preorder in
//! reverse.
//!
//! ```text
//! event, last first        open nodes   written
//! Reduce(sum → "-" term)   sum
//! Reduce(term → NUM)       sum term
//! Shift(NUM)               sum          NUM term
//! Shift("-")                            NUM term "-" sum
//! ```
//!
//! A production that is not of a rule, such as that of a list, opens no node. Its symbols count as
//! children of the innermost open node.
//!
//! A piece depends only on its own events and text, and on the [`BuilderState`] at its end. That is
//! what lets a document keep most of its pieces through an edit.

use super::kind::PackedKind;
use super::piece::Piece;
use super::trivia::Trivia;
use super::writer::{Linker, OpenNode, PieceWriter};
use crate::event::Event;
use crate::generated::grammar::error_terminal;
use crate::grammar::traits::Grammar;
use crate::quick_push::push;
use crate::shared_stack::SavedStack;
use crate::token::Span;
use alloc::vec::Vec;
use lr_driver::{ProductionId, TerminalId};

/// Builds pieces, last first.
#[derive(Default)]
pub struct Builder {
    /// The open nodes, outermost first.
    open: Vec<OpenNode>,
    /// How many symbols the innermost open node still lacks.
    remaining: usize,
    /// For each symbol that any open node lacks: its code from `Generated::fields`.
    fields: Vec<u16>,
    /// How much of `open` the latest piece left alone, and so need not be saved again.
    unchanged_open: usize,
    /// How much of `fields` the latest piece left alone.
    unchanged_fields: usize,
    linker: Linker,
}

/// What a [`Builder`] carries from one piece to the one before it. Successive states share the
/// bottoms of their stacks, so a document can afford to keep them all.
#[derive(Clone, Default, PartialEq)]
pub struct BuilderState {
    remaining: usize,
    open: SavedStack<OpenNode>,
    fields: SavedStack<u16>,
}

impl Builder {
    /// A builder that goes on from `state`.
    #[inline]
    pub fn resume(state: &BuilderState) -> Self {
        Self {
            open: state.open.to_vec(),
            remaining: state.remaining,
            fields: state.fields.to_vec(),
            ..Self::default()
        }
    }

    /// Moves `state` from the end of the latest piece to its start.
    #[inline]
    pub fn save(&self, state: &mut BuilderState) {
        state.remaining = self.remaining;
        state.open.update(self.open.len(), self.unchanged_open, |it| self.open[it]);
        state.fields.update(self.fields.len(), self.unchanged_fields, |it| self.fields[it]);
    }

    /// The nodes that start in `span`, which was parsed as `events` say. Unless `span` ends the
    /// input, the last event is a leaf with text.
    pub fn piece<G: Grammar>(
        &mut self,
        events: impl DoubleEndedIterator<Item = Event> + ExactSizeIterator + Clone,
        span: Span,
        mut trivia: Trivia<'_, G>,
    ) -> Piece {
        // The loop's variables can stay in registers as long as no call sees their addresses. So they
        // are moved out of `self`, and each step is either inlined or takes them by value.
        let mut writer = PieceWriter::new(events.len() * 3 / 2, span.end);
        let mut open = core::mem::take(&mut self.open);
        let mut remaining = self.remaining;
        self.unchanged_fields = self.fields.len();
        let open_at_end = open.len();
        let mut events = events.rev();
        while let Some(event) = events.next() {
            let leaf = match event {
                Event::Reduce(production) => {
                    remaining = self.expand::<G>(production, remaining, &mut open, writer.len());
                    None
                }
                Event::Shift(terminal, span) => Some((PackedKind::token(terminal), span)),
                Event::Insert(terminal, span) => Some((inserted_kind::<G>(terminal), span)),
                Event::Pop => {
                    events = skip_popped_symbol::<G, _>(events.clone());
                    continue;
                }
                Event::Delete(_) | Event::Error => continue,
            };
            if let Some((kind, span)) = leaf {
                if span.start < span.end {
                    writer.fill_gap(span.end, &mut trivia, &mut open);
                    writer.move_to_leaf(span.start, open.len());
                }
                writer.leaf::<G>(kind, self.next_field::<G>(), open.len());
                remaining -= 1;
            }
            // The root stays open for the text before its first token.
            while remaining == 0
                && open.len() > 1
                && let Some(node) = open.pop()
            {
                writer.close::<G>(node, open.len());
                remaining = node.symbols_before as usize;
            }
        }
        writer.fill_gap(span.start, &mut trivia, &mut open);
        if span.start == 0
            && let Some(root) = open.pop()
        {
            writer.close_root::<G>(root);
        }
        // No node is deeper than `open` has ever been long.
        self.linker.allow_depth(open.capacity());
        let piece = core::mem::take(&mut writer).finish(span.start, &mut self.linker);
        self.carry_over(open, remaining, open_at_end, piece.least_depth as usize);
        piece
    }

    /// Replaces the next symbol by the right side of `production`, and opens a node if that is of a
    /// rule. Returns the new count of `remaining` symbols. The piece has `written` nodes so far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn expand<G: Grammar>(
        &mut self,
        production: ProductionId,
        remaining: usize,
        open: &mut Vec<OpenNode>,
        written: usize,
    ) -> usize {
        let field = self.next_field::<G>();
        let length = G::parser_tables().reduction(production).length;
        let is_rule = G::auxiliary_tables().is_rule(production);
        if G::HAS_FIELDS {
            let end = self.fields.len() + length;
            self.fields.extend(G::fields(if is_rule { 0 } else { field }, production));
            self.fields.resize(end, 0);
        }
        let kind = PackedKind::rule(production);
        // This wraps around for the root, which is no node's child.
        let symbols_before = remaining.wrapping_sub(1) as u32;
        if is_rule {
            push(open, OpenNode { kind, field, symbols_before, subtree_start: written as u32 });
        }
        let inherited = if is_rule { 0 } else { symbols_before as usize };
        inherited + length
    }

    /// Takes the field of the next symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_field<G: Grammar>(&mut self) -> u16 {
        if !G::HAS_FIELDS {
            return 0;
        }
        let field = self.fields.pop().unwrap_or(0);
        self.unchanged_fields = self.unchanged_fields.min(self.fields.len());
        field
    }

    /// Keeps the nodes that are still `open` for the piece before the one just built. That one had
    /// `open_at_end` nodes open when it was begun, and closed none above `least_depth`.
    #[inline(always)]
    fn carry_over(
        &mut self,
        mut open: Vec<OpenNode>,
        remaining: usize,
        open_at_end: usize,
        least_depth: usize,
    ) {
        // An open node covers all that will be written next. The outer ones say so already.
        for node in open.iter_mut().skip(open_at_end.min(least_depth)) {
            node.subtree_start = 0;
        }
        self.open = open;
        self.remaining = remaining;
        self.unchanged_open = least_depth;
    }
}

/// The kind of leaf for a `terminal` that recovery has inserted.
#[inline(always)]
fn inserted_kind<G: Grammar>(terminal: TerminalId) -> PackedKind {
    if Some(terminal) == error_terminal::<G>() {
        PackedKind::ERROR
    } else {
        PackedKind::missing(terminal)
    }
}

/// Takes from `events`, which run backwards, those of a symbol that recovery popped. Its text is then
/// a gap like any other.
#[cold]
#[inline(never)]
fn skip_popped_symbol<G: Grammar, I: Iterator<Item = Event>>(mut events: I) -> I {
    let mut symbols = 1;
    while symbols > 0
        && let Some(event) = events.next()
    {
        symbols = match event {
            Event::Pop => symbols + 1,
            Event::Shift(..) | Event::Insert(..) => symbols - 1,
            Event::Reduce(production) => {
                symbols + G::parser_tables().reduction(production).length - 1
            }
            Event::Delete(_) | Event::Error => symbols,
        };
    }
    events
}
