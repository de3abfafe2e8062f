//! Puts what the features have found in the protocol's terms.

use super::client::Client;
use super::lines::Lines;
use crate::diagnostic::{Diagnostic, Edit};
use crate::folding::Fold;
use crate::highlight::Highlight;
use crate::kind::Kind;
use crate::language::Completion;
use crate::leaves::{LINE_ENDS, starts_line};
use crate::outline::Symbol;
use gen_lsp_types::{self as lsp, CompletionItemKind as Item, SymbolKind};
use serde_json::{Value, json};
use std::ops::Range;

/// The legend of semantic tokens.
pub const TOKEN_TYPES: [&str; 24] = [
    "keyword",
    "variable",
    "number",
    "operator",
    "comment",
    "string",
    "regexp",
    "function",
    "method",
    "parameter",
    "property",
    "type",
    "class",
    "struct",
    "enum",
    "enumMember",
    "interface",
    "typeParameter",
    "namespace",
    "macro",
    "label",
    "event",
    "modifier",
    "decorator",
];

/// Converts for one file and one client.
pub struct Converter<'a> {
    pub uri: &'a lsp::Uri,
    pub lines: &'a Lines,
    pub client: &'a Client,
    /// The name of the language.
    pub source: &'a str,
}

impl Converter<'_> {
    pub fn location(&self, span: Range<usize>) -> lsp::Location {
        lsp::Location::new(self.uri.clone(), self.lines.range(span))
    }

    pub fn edits(&self, edits: &[Edit]) -> Vec<lsp::TextEdit> {
        edits
            .iter()
            .map(|it| lsp::TextEdit::new(self.lines.range(it.span.clone()), it.text.clone()))
            .collect()
    }

    pub fn workspace_edit(&self, edits: &[Edit]) -> lsp::WorkspaceEdit {
        let changes = Some([(self.uri.clone(), self.edits(edits))].into());
        lsp::WorkspaceEdit { changes, ..Default::default() }
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> lsp::Diagnostic {
        use lsp::DiagnosticSeverity::{Error, Warning};
        let related = diagnostic.related.clone().filter(|_| self.client.takes_related_information);
        lsp::Diagnostic {
            range: self.lines.range(diagnostic.span()),
            severity: Some(if diagnostic.is_error { Error } else { Warning }),
            source: Some(self.source.into()),
            message: diagnostic.message.clone().into(),
            related_information: related.map(|(span, message)| {
                vec![lsp::DiagnosticRelatedInformation { location: self.location(span), message }]
            }),
            ..Default::default()
        }
    }

    pub fn completion(&self, Completion { label, kind }: Completion) -> lsp::CompletionItem {
        let kind = Some(icons(kind).0).filter(|&it| self.client.completion_kinds.has(it));
        lsp::CompletionItem { label, kind, ..Default::default() }
    }

    /// `code` as a block, so that nothing in it is taken for Markdown.
    pub fn code(&self, code: String) -> lsp::MarkupContent {
        if !self.client.takes_markdown {
            return lsp::MarkupContent::new(lsp::MarkupKind::PlainText, code);
        }
        let longest_run = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat((longest_run + 1).max(3));
        lsp::MarkupContent::new(
            lsp::MarkupKind::Markdown,
            format!("{fence}{}\n{code}\n{fence}", self.source),
        )
    }

    /// A closer that starts its line stays in sight.
    pub fn fold(&self, Fold { span, is_comment }: Fold) -> Option<lsp::FoldingRange> {
        let (start_line, last_line) = (self.lines.line(span.start), self.lines.line(span.end));
        let spares_last =
            start_line < last_line && !is_comment && starts_line(self.lines.text(), span.end);
        let end_line = last_line - u32::from(spares_last);
        let kind = is_comment.then_some(lsp::FoldingRangeKind::Comment);
        (start_line < end_line).then(|| lsp::FoldingRange {
            start_line,
            end_line,
            kind,
            ..Default::default()
        })
    }

    /// Each is placed relative to the one before it. Few clients take one of several lines, so it is split.
    pub fn semantic_tokens(&self, highlights: Vec<Highlight>) -> lsp::SemanticTokens {
        let (mut data, mut last) = (Vec::new(), lsp::Position::new(0, 0));
        for Highlight { span, kind, is_declaration } in highlights {
            let token_type =
                TOKEN_TYPES.iter().position(|&it| it == kind.token_type()).unwrap_or(0) as u32;
            let mut offset = span.start;
            for piece in self.lines.text()[span].split(LINE_ENDS) {
                let lsp::Range { start, end } = self.lines.range(offset..offset + piece.len());
                offset += piece.len() + 1;
                if !piece.is_empty() {
                    data.push(lsp::SemanticToken {
                        delta_line: start.line - last.line,
                        delta_start: start.character
                            - if start.line == last.line { last.character } else { 0 },
                        length: end.character - start.character,
                        token_type,
                        token_modifiers_bitset: is_declaration.into(),
                    });
                    last = start;
                }
            }
        }
        lsp::SemanticTokens { result_id: None, data }
    }

    /// Nested, or as a flat list for a client that takes no other.
    pub fn outline(&self, symbols: &[Symbol<'_>]) -> Value {
        let kind = |symbol: &Symbol<'_>| {
            let own = icons(symbol.definition.kind).1;
            match own {
                _ if self.client.symbol_kinds.has(own) => own,
                SymbolKind::Struct | SymbolKind::TypeParameter => SymbolKind::Class,
                SymbolKind::EnumMember => SymbolKind::Constant,
                _ => SymbolKind::Variable,
            }
        };
        if !self.client.takes_nested_symbols {
            let flat = symbols.iter().map(|it| {
                let container = it.parent.map_or("", |it| &symbols[it].definition.name);
                let location = self.location(it.span.clone());
                json!({"name": it.definition.name, "kind": kind(it), "location": location, "containerName": container})
            });
            return flat.collect();
        }
        // Going backwards, a symbol's children are complete before it is reached.
        let mut children = vec![Vec::new(); symbols.len()];
        let mut top = Vec::new();
        for (index, symbol) in symbols.iter().enumerate().rev() {
            let [range, name] = [&symbol.span, &symbol.name].map(|it| self.lines.range(it.clone()));
            let mut value = json!({"name": symbol.definition.name, "kind": kind(symbol), "range": range, "selectionRange": name});
            value["children"] = children[index].drain(..).rev().collect();
            symbol.parent.map_or(&mut top, |it| &mut children[it]).push(value);
        }
        top.into_iter().rev().collect()
    }
}

/// What stands for `kind` in completion, and in the outline.
fn icons(kind: Kind) -> (Item, SymbolKind) {
    match kind {
        Kind::Keyword | Kind::Modifier => (Item::Keyword, SymbolKind::Key),
        Kind::Variable | Kind::Parameter => (Item::Variable, SymbolKind::Variable),
        Kind::Number => (Item::Constant, SymbolKind::Number),
        Kind::Operator => (Item::Operator, SymbolKind::Operator),
        Kind::Comment | Kind::String | Kind::Regexp => (Item::Text, SymbolKind::String),
        Kind::Function | Kind::Macro | Kind::Decorator => (Item::Function, SymbolKind::Function),
        Kind::Method => (Item::Method, SymbolKind::Method),
        Kind::Constructor => (Item::Constructor, SymbolKind::Constructor),
        Kind::Property => (Item::Property, SymbolKind::Property),
        Kind::Field => (Item::Field, SymbolKind::Field),
        Kind::Constant => (Item::Constant, SymbolKind::Constant),
        Kind::Type | Kind::Class => (Item::Class, SymbolKind::Class),
        Kind::Struct => (Item::Struct, SymbolKind::Struct),
        Kind::Enum => (Item::Enum, SymbolKind::Enum),
        Kind::EnumMember => (Item::EnumMember, SymbolKind::EnumMember),
        Kind::Interface => (Item::Interface, SymbolKind::Interface),
        Kind::TypeParameter => (Item::TypeParameter, SymbolKind::TypeParameter),
        Kind::Namespace => (Item::Module, SymbolKind::Namespace),
        Kind::Module => (Item::Module, SymbolKind::Module),
        Kind::Label => (Item::Reference, SymbolKind::Key),
        Kind::Event => (Item::Event, SymbolKind::Event),
    }
}
