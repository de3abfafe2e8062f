//! What the client has said that it can take.
//!
//! It is read from plain JSON, one capability at a time, so that a client which gets some other
//! one wrong is still served.

use super::lines::Encoding;
use serde_json::Value;

/// The kinds of completion and of symbol that every client knows go from 1 to this.
const LAST_BASIC_KIND: u32 = 18;

#[derive(Default)]
pub struct Client {
    pub encoding: Encoding,
    pub takes_related_information: bool,
    pub takes_code_actions: bool,
    pub takes_nested_symbols: bool,
    pub takes_markdown: bool,
    pub prepares_rename: bool,
    pub completion_kinds: KnownKinds,
    pub symbol_kinds: KnownKinds,
}

/// The client's list, if it gave one.
#[derive(Default)]
pub struct KnownKinds(Option<Vec<Value>>);

impl KnownKinds {
    pub fn has(&self, kind: impl Into<u32>) -> bool {
        let kind = kind.into();
        self.0.as_ref().map_or(kind <= LAST_BASIC_KIND, |it| it.contains(&kind.into()))
    }
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let text = &capabilities["textDocument"];
        let list = |value: &Value| value.as_array().cloned();
        let encodings = list(&capabilities["general"]["positionEncodings"]).unwrap_or_default();
        let encoding = encodings
            .iter()
            .find_map(|name| Encoding::ALL.into_iter().find(|it| name == it.name()));
        Self {
            encoding: encoding.unwrap_or_default(),
            takes_related_information: text["publishDiagnostics"]["relatedInformation"] == true,
            takes_code_actions: text["codeAction"]["codeActionLiteralSupport"].is_object(),
            takes_nested_symbols: text["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            takes_markdown: list(&text["hover"]["contentFormat"])
                .is_some_and(|it| it.contains(&"markdown".into())),
            prepares_rename: text["rename"]["prepareSupport"] == true,
            completion_kinds: KnownKinds(list(
                &text["completion"]["completionItemKind"]["valueSet"],
            )),
            symbol_kinds: KnownKinds(list(&text["documentSymbol"]["symbolKind"]["valueSet"])),
        }
    }
}
