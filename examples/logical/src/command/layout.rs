//! The formatter. It decides only what stands between tokens, so it cannot change a program.

use super::analysis::{self, Document, Token};
use crate::grammar::nodes::{Block, Program, Statement};
use lr_lsp::Edit;
use std::collections::HashMap;
use std::prelude::rust_2024::*;

const INDENT: &str = "    ";

/// Lines are indented no further, so that the output stays in proportion to the input.
const DEEPEST: usize = 32;

/// The edits that format `document`, in order. It must have no syntax error.
pub fn edits(document: &Document) -> Vec<Edit> {
    let text = document.text();
    let levels = Program::cast(document.root()).map(Lines::of).unwrap_or_default().levels;
    let usual = line_ends(text).next().unwrap_or("\n");
    let tokens = analysis::tokens(document);
    let mut edits = Vec::new();
    for index in 0..=tokens.len() {
        let (before, after) = (tokens[..index].last(), tokens.get(index));
        let mark = if text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };
        let span =
            before.map_or(mark, |it| it.span.end)..after.map_or(text.len(), |it| it.span.start);
        let mut ends = line_ends(&text[span.clone()]);
        let (end, has_blank_line) = (ends.next().unwrap_or(usual), ends.next().is_some());
        let gap = match (before, after) {
            (None, _) => String::new(),
            (_, None) => end.into(),
            (Some(before), Some(after)) => match levels.get(&after.span.start) {
                Some(&level) => {
                    end.repeat(1 + usize::from(has_blank_line)) + &INDENT.repeat(level.min(DEEPEST))
                }
                None => space(before, after).into(),
            },
        };
        if gap != text[span.clone()] {
            edits.push(Edit { span, text: gap });
        }
    }
    edits
}

/// `text` after `edits`.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for edit in edits {
        result.extend([&text[done..edit.span.start], &edit.text]);
        done = edit.span.end;
    }
    result + &text[done..]
}

fn space(before: &Token<'_>, after: &Token<'_>) -> &'static str {
    match (before.terminal.name().trim_matches('"'), after.text) {
        ("(", _) | (_, "," | ":" | ";" | ")") | ("READ" | "WRITE", "(") => "",
        _ => " ",
    }
}

fn line_ends(text: &str) -> impl Iterator<Item = &str> {
    text.match_indices(['\r', '\n']).filter_map(|(at, end)| match end {
        "\r" if text[at..].starts_with("\r\n") => Some("\r\n"),
        "\n" if text[..at].ends_with('\r') => None,
        _ => Some(end),
    })
}

/// Finds the tokens that begin lines.
#[derive(Default)]
struct Lines<'a> {
    /// The level of indentation, by the token's offset.
    levels: HashMap<usize, usize>,
    /// Statements with their levels. The list takes the place of recursion.
    pending: Vec<(Statement<'a, 'a>, usize)>,
}

impl<'a> Lines<'a> {
    fn of(program: Program<'a, 'a>) -> Self {
        let mut lines = Self::default();
        lines.block(program.body(), 0);
        while let Some((statement, level)) = lines.pending.pop() {
            lines.begin(statement.node(), level);
            let Statement::If(choice) = statement else { continue };
            lines.begin(choice.middle(), level);
            lines.begin(choice.end(), level);
            for branch in [choice.then(), choice.otherwise()] {
                match branch.block() {
                    Some(block) if is_short(block) => lines.begin(block.node(), level + 1),
                    Some(block) => lines.block(block, level + 1),
                    None => lines.pending.extend(branch.statements().map(|it| (it, level + 1))),
                }
            }
        }
        lines
    }

    fn block(&mut self, block: Block<'a, 'a>, level: usize) {
        self.begin(block.node(), level);
        self.pending.extend(block.statements().map(|it| (it, level + 1)));
        self.begin(block.end(), level);
    }

    fn begin(&mut self, node: lr_runtime::Node<'_, '_>, level: usize) {
        self.levels.insert(node.span().start, level);
    }
}

/// Whether `block` is one statement of one line.
fn is_short(block: Block<'_, '_>) -> bool {
    let mut statements = block.statements();
    !matches!(statements.next(), Some(Statement::If(_))) && statements.next().is_none()
}
