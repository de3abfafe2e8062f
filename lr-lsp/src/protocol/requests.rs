//! Which request calls which feature.

use super::buffer::Buffer;
use super::client::Client;
use super::convert::{Converter, TOKEN_TYPES};
use super::failure::{Answer, failure, invalid};
use crate::diagnostic::Diagnostic;
use crate::folding::folds;
use crate::hover::hover;
use crate::language::Language;
use crate::leaves::TextGrammar;
use crate::outline::outline;
use crate::resolution::Occurrence;
use gen_lsp_types as lsp;
use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::ops::Range;

/// A selection grows in at most this many steps, as JSON is written and read by recursion. The last
/// is to the whole text.
const MOST_SELECTIONS: usize = 64;

/// The answer to `initialize`.
pub fn introduction<G: TextGrammar>(language: &Language<G>, client: &Client) -> Value {
    let has_names = language.describe.is_some();
    let prepares_rename = has_names && client.prepares_rename;
    let legend = json!({"tokenTypes": TOKEN_TYPES, "tokenModifiers": ["declaration"]});
    let mut capabilities = json!({
        "positionEncoding": client.encoding.name(),
        "textDocumentSync": {"openClose": true, "change": lsp::TextDocumentSyncKind::Incremental},
        "codeActionProvider": client.takes_code_actions,
        "completionProvider": {},
        "semanticTokensProvider": {"legend": legend, "full": true},
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "documentSymbolProvider": has_names,
        "definitionProvider": has_names,
        "referencesProvider": has_names,
        "documentHighlightProvider": has_names,
        "hoverProvider": has_names,
        "renameProvider": if prepares_rename { json!({"prepareProvider": true}) } else { has_names.into() },
        "documentFormattingProvider": language.format.is_some(),
    });
    if let Some(all) = capabilities.as_object_mut() {
        all.retain(|_, offer| *offer != false);
    }
    json!({"serverInfo": lsp::ServerInfo::new(language.name.clone(), language.version.clone()), "capabilities": capabilities})
}

/// A request about an open file.
pub struct Request<'a, G: TextGrammar> {
    pub language: &'a Language<G>,
    pub buffer: &'a Buffer<'a, G>,
    pub convert: Converter<'a>,
    pub params: &'a Value,
}

pub type Handler<'a, G> = fn(&Request<'a, G>) -> Answer<Value>;

/// The parameter with this `name`.
pub fn parameter<T: DeserializeOwned>(params: &Value, name: &str) -> Answer<T> {
    T::deserialize(&params[name]).map_err(|error| invalid(format!("`{name}`: {error}")))
}

impl<'a, G: TextGrammar> Request<'a, G> {
    pub fn handler(method: &str) -> Option<Handler<'a, G>> {
        Some(match method.strip_prefix("textDocument/")? {
            "codeAction" => Self::code_actions,
            "completion" => Self::completions,
            "definition" => Self::definition,
            "documentHighlight" => Self::highlights,
            "documentSymbol" => Self::outline,
            "foldingRange" => Self::folds,
            "formatting" => Self::formatting,
            "hover" => Self::hover,
            "prepareRename" => Self::prepare_rename,
            "references" => Self::references,
            "rename" => Self::rename,
            "selectionRange" => Self::selections,
            "semanticTokens/full" => Self::semantic_tokens,
            _ => return None,
        })
    }

    fn offset(&self) -> Answer<usize> {
        Ok(self.buffer.lines.offset(parameter(self.params, "position")?))
    }

    fn range(&self, span: Range<usize>) -> lsp::Range {
        self.buffer.lines.range(span)
    }

    /// The fixes for the diagnostics that touch the range, or else for those on its lines.
    fn code_actions(&self) -> Answer<Value> {
        let asked: lsp::Range = parameter(self.params, "range")?;
        let only: Option<Vec<String>> = parameter(&self.params["context"], "only")?;
        let is_wanted =
            only.is_none_or(|kinds| kinds.iter().any(|it| matches!(&**it, "quickfix" | "")));
        if !is_wanted || !self.convert.client.takes_code_actions {
            return Ok(json!([]));
        }
        let any_place = |diagnostic: &Diagnostic, holds: &dyn Fn(lsp::Range) -> bool| {
            let edits = diagnostic.fixes.iter().flat_map(|it| &it.edits);
            edits
                .map(|it| it.span.clone())
                .chain([diagnostic.span()])
                .any(|it| holds(self.range(it)))
        };
        let touches =
            |it: &Diagnostic| any_place(it, &|it| it.start <= asked.end && asked.start <= it.end);
        let mut diagnostics = self.language.diagnostics(self.buffer.document());
        if diagnostics.iter().any(touches) {
            diagnostics.retain(touches);
        } else {
            diagnostics.retain(|it| {
                any_place(it, &|it| {
                    it.start.line <= asked.end.line && asked.start.line <= it.end.line
                })
            });
        }
        let actions = diagnostics.iter().flat_map(|diagnostic| {
            diagnostic.fixes.iter().map(|fix| lsp::CodeAction {
                title: fix.title.clone(),
                kind: Some(lsp::CodeActionKind::QuickFix),
                diagnostics: Some(vec![self.convert.diagnostic(diagnostic)]),
                edit: Some(self.convert.workspace_edit(&fix.edits)),
                ..Default::default()
            })
        });
        Ok(json!(Vec::from_iter(actions)))
    }

    fn completions(&self) -> Answer<Value> {
        let all = self.language.completions(
            self.buffer.document(),
            self.buffer.resolution(),
            self.offset()?,
        );
        Ok(json!(Vec::from_iter(all.into_iter().map(|it| self.convert.completion(it)))))
    }

    fn definition(&self) -> Answer<Value> {
        let definition = self.buffer.resolution().definition_at(self.offset()?);
        Ok(json!(definition.and_then(|it| it.span()).map(|span| self.convert.location(span))))
    }

    /// The names that stand for the same as the one at the position, if there is one.
    fn namesakes(&self) -> Answer<Option<impl Iterator<Item = &Occurrence>>> {
        let resolution = self.buffer.resolution();
        Ok(resolution.at(self.offset()?).map(|it| resolution.all_for(it.target)))
    }

    fn references(&self) -> Answer<Value> {
        let with_declaration: bool = parameter(&self.params["context"], "includeDeclaration")?;
        let found = self
            .namesakes()?
            .map(|all| all.filter(|it| with_declaration || it.reference.is_some()));
        Ok(json!(
            found.map(|all| Vec::from_iter(all.map(|it| self.convert.location(it.span.clone()))))
        ))
    }

    fn highlights(&self) -> Answer<Value> {
        use lsp::DocumentHighlightKind::{Read, Write};
        let highlight = |it: &Occurrence| lsp::DocumentHighlight {
            range: self.range(it.span.clone()),
            kind: Some(if it.reference.is_some() { Read } else { Write }),
        };
        Ok(json!(self.namesakes()?.map(|all| Vec::from_iter(all.map(highlight)))))
    }

    fn hover(&self) -> Answer<Value> {
        let resolution = self.buffer.resolution();
        Ok(json!(resolution.at(self.offset()?).and_then(|name| {
            let code = hover(self.buffer.document(), resolution.definition_of(name)?)?;
            Some(lsp::Hover::new(
                self.convert.code(code).into(),
                Some(self.range(name.span.clone())),
            ))
        })))
    }

    fn prepare_rename(&self) -> Answer<Value> {
        let name = self.language.renamable(self.buffer.resolution(), self.offset()?);
        Ok(json!(name.ok().map(|it| self.range(it.span.clone()))))
    }

    fn rename(&self) -> Answer<Value> {
        let new: String = parameter(self.params, "newName")?;
        let edits = self.language.rename(
            self.buffer.document(),
            self.buffer.resolution(),
            self.offset()?,
            &new,
        );
        let edits = edits.map_err(|reason| failure(ErrorCode::RequestFailed, reason))?;
        Ok(json!(self.convert.workspace_edit(&edits)))
    }

    fn outline(&self) -> Answer<Value> {
        Ok(self.convert.outline(&outline(self.buffer.resolution())))
    }

    fn folds(&self) -> Answer<Value> {
        let folds = folds(self.buffer.document()).into_iter();
        let mut ranges: Vec<_> = folds.filter_map(|it| self.convert.fold(it)).collect();
        // An editor has room for one fold on a line, and it should be the longest.
        ranges.sort_by_key(|it| (it.start_line, std::cmp::Reverse(it.end_line)));
        ranges.dedup_by_key(|it| it.start_line);
        Ok(json!(ranges))
    }

    fn formatting(&self) -> Answer<Value> {
        let edits = self.language.format.as_ref().and_then(|format| format(self.buffer.document()));
        Ok(json!(edits.map(|it| self.convert.edits(&it))))
    }

    fn selections(&self) -> Answer<Value> {
        let positions: Vec<lsp::Position> = parameter(self.params, "positions")?;
        let root = self.buffer.document().root();
        let selections = positions.into_iter().map(|position| {
            let offset = self.buffer.lines.offset(position);
            // At the end of a word, that word is meant and not the space after it.
            let leaves = [Some(offset), offset.checked_sub(1)]
                .into_iter()
                .filter_map(|it| root.leaf_at(it?));
            let leaf = leaves.min_by_key(|it| it.text().trim().is_empty());
            let mut spans: Vec<_> =
                std::iter::successors(leaf, lr_runtime::Node::parent).map(|it| it.span()).collect();
            spans.dedup();
            spans.truncate(MOST_SELECTIONS - 1);
            spans.retain(|it| *it != root.span());
            let whole = lsp::SelectionRange::new(self.range(root.span()), None);
            spans.into_iter().rfold(whole, |parent, span| {
                lsp::SelectionRange::new(self.range(span), Some(parent.into()))
            })
        });
        Ok(json!(Vec::from_iter(selections)))
    }

    fn semantic_tokens(&self) -> Answer<Value> {
        let highlights = self.language.highlights(self.buffer.document(), self.buffer.resolution());
        Ok(json!(self.convert.semantic_tokens(highlights)))
    }
}
