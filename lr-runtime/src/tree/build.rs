//! Builds a [`Tree`] from shifts and reductions.
//!
//! A parser finds nodes children first, and knows nothing of the text between tokens. So nodes are
//! gathered in postorder, and then turned into preorder while the gaps are filled.

use super::node::{Entry, NodeKind, Tree};
use crate::engine::token::Span;
use crate::grammar::input::Input;
use crate::grammar::traits::Grammar;
use crate::recover::careful::End;
use crate::recover::log::Event;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The tree of `input`, which was parsed as `events` say, and in which the lexer `skipped` this.
pub fn build<'input, G: Grammar>(
    input: &'input G::Input,
    events: impl Iterator<Item = Event>,
    skipped: &[Span],
    end: End,
    entry: usize,
) -> Tree<'input, G::Input> {
    let mut builder = Builder::<G>::default();
    for event in events {
        match event {
            Event::Shift(terminal, span) => {
                builder.leaf(NodeKind::Token(G::terminal(terminal)), span)
            }
            Event::Insert(it, span) if Some(it) == G::PARSER.error => {
                builder.leaf(NodeKind::Error, span)
            }
            Event::Insert(terminal, span) => {
                builder.leaf(NodeKind::Missing(G::terminal(terminal)), span)
            }
            Event::Reduce(production) => builder.reduce(production),
            Event::Pop => builder.pop(),
            Event::Pass(_) | Event::Error => {}
        }
    }
    if end == End::GaveUp {
        let kind = NodeKind::Rule(G::RULES[G::AUXILIARY.entries.get(entry)]);
        builder.nodes.push(Found { kind, span: NOWHERE, first: 0 });
    }
    builder.finish(input, skipped)
}

struct Found {
    kind: NodeKind,
    /// It starts at [`Span::NO_TOKEN`] if it has no text.
    span: Span,
    /// The index of its first descendant, or its own.
    first: usize,
}

struct Builder<G> {
    /// In postorder.
    nodes: Vec<Found>,
    /// For each symbol on the parser's stack: the index of its first node, and its span.
    symbols: Vec<(usize, Span)>,
    /// For each entry of the parser's stack: its first symbol. A shared suffix has several.
    entries: Vec<usize>,
    grammar: PhantomData<G>,
}

impl<G> Default for Builder<G> {
    fn default() -> Self {
        Self { nodes: Vec::new(), symbols: Vec::new(), entries: Vec::new(), grammar: PhantomData }
    }
}

const NOWHERE: Span = Span::empty(Span::NO_TOKEN);

impl<G: Grammar> Builder<G> {
    fn leaf(&mut self, kind: NodeKind, span: Span) {
        let span = if span.start >= span.end { NOWHERE } else { span };
        self.entries.push(self.symbols.len());
        self.symbols.push((self.nodes.len(), span));
        self.nodes.push(Found { kind, span, first: self.nodes.len() });
    }

    fn finish<'input, I: Input + ?Sized>(
        mut self,
        input: &'input I,
        skipped: &[Span],
    ) -> Tree<'input, I> {
        let length = input.as_ref().len();
        let root = self.nodes.len() - 1;
        self.nodes[root].span = Span { start: 0, end: length };

        let mut writer = Writer { entries: Vec::new(), open: Vec::new(), position: 0, skipped };
        let mut pending = alloc::vec![Some(root)];
        while let Some(next) = pending.pop() {
            let Some(index) = next else {
                if writer.open.len() == 1 {
                    writer.fill(length);
                }
                writer.close();
                continue;
            };
            let Found { kind, span, first } = self.nodes[index];
            if span != NOWHERE {
                writer.fill(span.start);
            }
            writer.open(kind);
            if index != root && first == index && span != NOWHERE {
                writer.position = span.end;
            }
            pending.push(None);
            let mut child = index;
            while child > first {
                pending.push(Some(child - 1));
                child = self.nodes[child - 1].first;
            }
        }
        Tree { input, entries: writer.entries }
    }

    fn reduce(&mut self, production: usize) {
        let kept = self.entries.len() - G::PARSER.lengths.get(production);
        let base = self.entries.get(kept).copied().unwrap_or(self.symbols.len());
        self.entries.truncate(kept);
        self.entries.push(base);
        let nonterminal = G::PARSER.left_sides.get(production);
        if G::AUXILIARY.is_suffix(nonterminal) {
            return;
        }
        let first = self.symbols.get(base).map_or(self.nodes.len(), |&(first, _)| first);
        let spans = self.symbols.drain(base..).map(|(_, span)| span).filter(|&it| it != NOWHERE);
        let span = spans.reduce(|a, b| Span { start: a.start, end: b.end }).unwrap_or(NOWHERE);
        self.symbols.push((first, span));
        if G::AUXILIARY.is_rule(nonterminal) {
            let name = G::RULES[nonterminal];
            let kind = NodeKind::Rule(name.split_once('<').map_or(name, |(bare, _)| bare));
            self.nodes.push(Found { kind, span, first });
        }
    }

    fn pop(&mut self) {
        let base = self.entries.pop().unwrap_or(0);
        self.nodes.truncate(self.symbols.get(base).map_or(self.nodes.len(), |&(first, _)| first));
        self.symbols.truncate(base);
    }
}

/// Writes nodes in preorder.
struct Writer<'a> {
    entries: Vec<Entry>,
    /// The nodes whose children are still to come.
    open: Vec<usize>,
    /// The end of the text that has a leaf.
    position: usize,
    skipped: &'a [Span],
}

impl Writer<'_> {
    fn open(&mut self, kind: NodeKind) {
        let (span, depth) = (Span::empty(self.position), self.open.len());
        self.open.push(self.entries.len());
        self.entries.push(Entry { kind, span, depth, end: 0 });
    }

    fn close(&mut self) {
        if let Some(index) = self.open.pop() {
            self.entries[index].end = self.entries.len();
            self.entries[index].span.end = self.position;
        }
    }

    fn leaf(&mut self, kind: NodeKind, end: usize) {
        self.open(kind);
        self.position = end;
        self.close();
    }

    /// Gives leaves to the text up to `end`. What the lexer did not skip, recovery passed over.
    fn fill(&mut self, end: usize) {
        while self.position < end {
            match self.skipped {
                [first, rest @ ..] if first.start < self.position => self.skipped = rest,
                [first, ..] if first.start == self.position => {
                    self.leaf(NodeKind::Skipped, first.end.min(end))
                }
                next => {
                    self.leaf(NodeKind::Error, next.first().map_or(end, |it| it.start.min(end)))
                }
            }
        }
    }
}
