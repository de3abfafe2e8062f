//! What the server can say of one open file.

use super::buffer::Buffer;
use crate::command::analysis::{self, Document, Token};
use crate::command::layout;
use crate::grammar::{Logical, nodes};
use crate::words;
use lr_runtime::{Grammar, NodeKind, Terminal};
use lsp_types::{
    CompletionItem, CompletionItemKind, Diagnostic, DiagnosticSeverity, Position, Range,
    SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokensLegend, TextEdit,
};
use std::collections::HashSet;
use std::prelude::rust_2024::*;
use std::{format, vec};

/// What a token is to an editor, in the order of the [`legend`].
#[derive(Clone, Copy)]
enum Class {
    Keyword,
    Variable,
    Number,
    Operator,
}

impl Class {
    /// Punctuation has none.
    fn of(terminal: Terminal) -> Option<Self> {
        match spelling(terminal) {
            _ if terminal == Logical::NAME => Some(Self::Variable),
            "0" | "1" => Some(Self::Number),
            "NOT" | "AND" | "OR" | "EQU" | "=" => Some(Self::Operator),
            word => word.starts_with(char::is_alphabetic).then_some(Self::Keyword),
        }
    }
}

fn spelling(terminal: Terminal) -> &'static str {
    terminal.name().trim_matches('"')
}

pub fn legend() -> SemanticTokensLegend {
    use SemanticTokenType as Type;
    SemanticTokensLegend {
        token_types: vec![Type::KEYWORD, Type::VARIABLE, Type::NUMBER, Type::OPERATOR],
        token_modifiers: vec![SemanticTokenModifier::DECLARATION],
    }
}

pub fn diagnostics(buffer: &Buffer) -> Vec<Diagnostic> {
    let mut range = buffer.ranges();
    let diagnostics = analysis::faults(buffer.document()).into_iter().map(|it| Diagnostic {
        range: range(it.span),
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("logical".into()),
        message: it.fault.to_string(),
        ..Diagnostic::default()
    });
    diagnostics.collect()
}

/// All that could stand in place of the word being typed. The editor matches it with that word.
pub fn completion(buffer: &Buffer, position: Position) -> Vec<CompletionItem> {
    let document = buffer.document();
    let typed = &document.text()[..buffer.offset(position)];
    let start = typed.trim_end_matches(|it: char| it.is_alphanumeric() || it == '_').len();
    let item = |label: &str, kind| CompletionItem {
        label: label.into(),
        kind: Some(kind),
        ..CompletionItem::default()
    };
    let mut items = Vec::new();
    for terminal in document.expected_at(start).filter(|&it| it != Terminal::END) {
        let kind = match Class::of(terminal) {
            Some(Class::Variable) => {
                let mut seen = HashSet::new();
                let names = analysis::declared(document)
                    .into_iter()
                    .filter(|it| seen.insert(it.text.to_ascii_lowercase()));
                if is_in_body(document, start) {
                    items.extend(names.map(|it| item(it.text, CompletionItemKind::VARIABLE)));
                }
                continue;
            }
            Some(Class::Keyword) => CompletionItemKind::KEYWORD,
            Some(Class::Number) => CompletionItemKind::CONSTANT,
            Some(Class::Operator) | None => CompletionItemKind::OPERATOR,
        };
        items.push(item(spelling(terminal), kind));
    }
    items
}

/// Whether a token of the body was typed before `offset`. Recovery may have made up all of it.
fn is_in_body(document: &Document, offset: usize) -> bool {
    let body = nodes::Program::cast(document.root()).map(|it| it.body().node());
    let first =
        body.and_then(|it| it.descendants().find(|it| matches!(it.kind(), NodeKind::Token(_))));
    first.is_some_and(|it| it.span().start < offset)
}

/// The name that `position` is in or at the end of.
fn name_at(buffer: &Buffer, position: Position) -> Option<Token<'_>> {
    let offset = buffer.offset(position);
    names(buffer.document()).find(|it| (it.span.start..=it.span.end).contains(&offset))
}

fn names(document: &Document) -> impl Iterator<Item = Token<'_>> {
    analysis::tokens(document).into_iter().filter(|it| it.terminal == Logical::NAME)
}

pub fn name_range(buffer: &Buffer, position: Position) -> Option<Range> {
    name_at(buffer, position).map(|it| buffer.ranges()(it.span))
}

pub fn definition(buffer: &Buffer, position: Position) -> Option<Range> {
    let name = name_at(buffer, position)?;
    let mut declared = analysis::declared(buffer.document()).into_iter();
    declared.find(|it| it.text.eq_ignore_ascii_case(name.text)).map(|it| buffer.ranges()(it.span))
}

pub fn references(
    buffer: &Buffer,
    position: Position,
    with_declaration: bool,
) -> Option<Vec<Range>> {
    let (name, declarations) = (name_at(buffer, position)?, declaration_starts(buffer.document()));
    let found = names(buffer.document())
        .filter(|it| it.text.eq_ignore_ascii_case(name.text))
        .filter(|it| with_declaration || !declarations.contains(&it.span.start));
    Some(found.map(|it| it.span).map(buffer.ranges()).collect())
}

fn declaration_starts(document: &Document) -> HashSet<usize> {
    analysis::declared(document).iter().map(|it| it.span.start).collect()
}

/// The edits, or why the variable cannot have the name `new`.
pub fn rename(buffer: &Buffer, position: Position, new: &str) -> Result<Vec<TextEdit>, String> {
    let old = name_at(buffer, position).ok_or("there is no variable here")?;
    words::check(new).map_err(|it| format!("`{}` is not allowed: {it}", words::excerpt(new)))?;
    let lexeme = Logical::tokens(new).flatten().next().ok_or("the new name is empty")?;
    if lexeme.terminal() != Logical::NAME {
        return Err(format!("`{new}` is a keyword"));
    }
    let is_taken = names(buffer.document()).any(|it| it.text.eq_ignore_ascii_case(new));
    if is_taken && !old.text.eq_ignore_ascii_case(new) {
        return Err(format!("`{new}` is already in use"));
    }
    let ranges = references(buffer, position, true).into_iter().flatten();
    Ok(ranges.map(|range| TextEdit::new(range, new.into())).collect())
}

pub fn semantic_tokens(buffer: &Buffer) -> Vec<SemanticToken> {
    let declarations = declaration_starts(buffer.document());
    let (mut range, mut last) = (buffer.ranges(), Position::default());
    let tokens = analysis::tokens(buffer.document()).into_iter().filter_map(|token| {
        let token_type = Class::of(token.terminal)? as u32;
        let token_modifiers_bitset = declarations.contains(&token.span.start).into();
        let Range { start, end } = range(token.span);
        let before = core::mem::replace(&mut last, start);
        let delta_line = start.line - before.line;
        let delta_start = start.character - if delta_line == 0 { before.character } else { 0 };
        let length = end.character - start.character;
        Some(SemanticToken { delta_line, delta_start, length, token_type, token_modifiers_bitset })
    });
    tokens.collect()
}

/// A faulty program is left alone.
pub fn formatting(buffer: &Buffer) -> Option<Vec<TextEdit>> {
    let mut range = buffer.ranges();
    analysis::faults(buffer.document()).is_empty().then(|| {
        let edits = layout::edits(buffer.document()).into_iter();
        edits.map(|it| TextEdit::new(range(it.span), it.text)).collect()
    })
}
