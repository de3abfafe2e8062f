//! Draws the phrases of a derivation as brackets under its symbols.

use super::{Derivation, Phrase};
use crate::collections::CollectVec;
use crate::grammar::Grammar;
use crate::text;
use std::ops::Range;

/// The longest line of a message. A compiler indents it by at most nine columns.
pub const WIDTH: usize = 91;
/// The most phrases that are drawn for one reading.
const MOST_PHRASES: usize = 4;
/// The room that is kept for the label of an action.
const LABEL_WIDTH: usize = 20;

/// One reading: the phrases to draw, the one that the action is about first, and that action.
pub(super) struct Reading {
    pub phrases: Vec<Phrase>,
    pub label: String,
}

impl Reading {
    /// The phrase that `derivation` ends, or goes on with, at the conflict; and then those that
    /// `rival` does not have.
    pub fn new(
        grammar: &Grammar,
        derivation: &Derivation,
        rival: &[Phrase],
        shifts: bool,
        label: String,
    ) -> Self {
        let (conflict, dot) = (derivation.conflict(), derivation.dot());
        let mut phrases = derivation.phrases(grammar);
        phrases.retain(|phrase| phrase.step > conflict);
        let straddles = |phrase: &Phrase| phrase.leaves.start < dot && dot < phrase.leaves.end;
        let key = if shifts { phrases.iter().position(straddles).unwrap_or(0) } else { 0 };
        let key: Vec<Phrase> = phrases.drain(key..phrases.len().min(key + 1)).collect_vec();
        let lhs = |phrase: &Phrase| grammar[phrase.production].lhs;
        phrases
            .retain(|own| !rival.iter().any(|it| it.leaves == own.leaves && lhs(it) == lhs(own)));
        phrases.retain(|phrase| key.iter().any(|key| key.step < phrase.step));
        Self { phrases: key.into_iter().chain(phrases).take(MOST_PHRASES).collect_vec(), label }
    }
}

/// The leaves in `window` on one line, and the phrases of each reading under it.
pub(super) fn draw(
    grammar: &Grammar,
    derivation: &Derivation,
    window: Range<usize>,
    readings: &[Reading],
) -> String {
    let (leaves, dot) = (derivation.leaves(), derivation.dot());
    let phrases = || readings.iter().flat_map(|reading| &reading.phrases);
    let is_edge = |index: usize| {
        index == dot
            || index + 1 == dot
            || phrases().any(|it| it.leaves.start == index || it.leaves.end == index + 1)
    };
    let lay_out = |elide: bool, name_width: usize| {
        let name = |index: usize| match elide && !is_edge(index) {
            true => "…".into(),
            false => text::shorten(grammar.name(leaves[index]), name_width),
        };
        Line::new(window.clone(), dot, name)
    };
    let layouts = [(false, 40), (true, 40), (true, 14), (true, 8), (true, 4)].into_iter();
    let mut layouts = layouts.map(|(elide, name_width)| lay_out(elide, name_width));
    let line =
        layouts.find(|line| line.width <= WIDTH - LABEL_WIDTH).unwrap_or_else(|| lay_out(true, 1));

    let mut rows = Vec::new();
    for reading in readings {
        for (index, phrase) in reading.phrases.iter().enumerate() {
            let name = text::shorten(&grammar[grammar[phrase.production].lhs].name, 24);
            rows.push((
                line.bracket(&phrase.leaves, &name),
                if index == 0 { &reading.label[..] } else { "" },
            ));
        }
    }
    let column =
        rows.iter().map(|(bracket, _)| bracket.chars().count()).fold(line.width, usize::max);
    let rows = rows.into_iter().map(|(bracket, label)| format!("{bracket:column$}   {label}"));
    let lines = [line.text].into_iter().chain(rows).map(|row| text::shorten(row.trim_end(), WIDTH));
    lines.collect_vec().join("\n")
}

/// Symbols with the dot among them.
struct Line {
    text: String,
    width: usize,
    first: usize,
    /// The columns of each leaf from `first` on.
    columns: Vec<Range<usize>>,
    /// The number of leaves before the dot.
    dot: usize,
    dot_column: usize,
}

impl Line {
    fn new(window: Range<usize>, dot: usize, name: impl Fn(usize) -> String) -> Self {
        let mut line = Self {
            text: " ".into(),
            width: 1,
            first: window.start,
            columns: Vec::new(),
            dot,
            dot_column: 0,
        };
        for index in window.start..=window.end {
            if index == dot {
                line.dot_column = line.word("•").start;
            }
            if index < window.end {
                let name = name(index);
                let repeated = name == "…" && line.text.ends_with(" …");
                let columns = if repeated { line.width - 1..line.width } else { line.word(&name) };
                line.columns.push(columns);
            }
        }
        line
    }

    fn word(&mut self, word: &str) -> Range<usize> {
        let start = self.width + 1;
        self.text += &format!(" {word}");
        self.width = start + word.chars().count();
        start..self.width
    }

    /// `└─ name ──┘` under `leaves`, with the name after it if it does not fit inside.
    fn bracket(&self, leaves: &Range<usize>, name: &str) -> String {
        let column = |leaf: usize| self.columns.get(leaf.saturating_sub(self.first));
        let start = column(leaves.start).map_or(self.width + 1, |columns| columns.start);
        if leaves.is_empty() {
            let at = if leaves.start == self.dot { self.dot_column } else { start - 1 };
            return format!("{:at$}↑ empty {name}", "");
        }
        let width =
            column(leaves.end - 1).map_or(self.width, |columns| columns.end).saturating_sub(start);
        let body = match width.checked_sub(name.chars().count() + 6) {
            Some(spare) => format!("└─ {name} {}┘", "─".repeat(spare + 1)),
            None if width >= 2 => format!("└{}┘ {name}", "─".repeat(width - 2)),
            None => format!("╵ {name}"),
        };
        format!("{:start$}{body}", "")
    }
}
