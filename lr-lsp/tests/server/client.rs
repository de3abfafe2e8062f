//! The editor's side of the protocol, written without the server's libraries.

use crate::script::{Script, script};
use lr_lsp::Language;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, PipeReader, PipeWriter, Read, Write, pipe};
use std::ops::Range;

pub const URI: &str = "file:///a.script";

/// The place of the cursor in a test's text.
const CURSOR: char = '‸';

pub struct Client {
    input: PipeWriter,
    output: BufReader<PipeReader>,
    pub capabilities: Value,
    pub text: String,
    pub diagnostics: Value,
    cursor: usize,
}

pub fn frame(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

pub fn modern() -> Value {
    json!({"textDocument": {
        "publishDiagnostics": {"relatedInformation": true},
        "codeAction": {"codeActionLiteralSupport": {}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        "hover": {"contentFormat": ["markdown"]},
        "rename": {"prepareSupport": true},
    }})
}

/// The offset of each line of `text`.
fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.match_indices(['\n', '\r']).filter(|it| !text[it.0..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|it| it.0 + 1)).collect()
}

impl Client {
    /// A modern client that has `marked` open, without the mark of its cursor.
    pub fn on(marked: &str) -> Self {
        Self::of(script(), modern(), marked)
    }

    pub fn of(language: Language<Script>, capabilities: Value, marked: &str) -> Self {
        let ((requests, input), (output, responses)) = (pipe().unwrap(), pipe().unwrap());
        std::thread::spawn(move || language.serve_on(BufReader::new(requests), responses));
        let mut client = Self {
            input,
            output: BufReader::new(output),
            capabilities: Value::Null,
            text: marked.replace(CURSOR, ""),
            diagnostics: Value::Null,
            cursor: marked.find(CURSOR).unwrap_or(0),
        };
        let mut answer = client.request("initialize", json!({"capabilities": capabilities}));
        client.capabilities = answer["result"]["capabilities"].take();
        let file = json!({"uri": URI, "version": 1, "text": client.text});
        client.notify("textDocument/didOpen", json!({"textDocument": file}));
        client.diagnostics = client.receive()["params"]["diagnostics"].take();
        client
    }

    pub fn write(&mut self, frames: &str) {
        self.input.write_all(frames.as_bytes()).unwrap();
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server has ended");
        }
        let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
        serde_json::from_reader((&mut self.output).take(length)).unwrap()
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&frame(&json!({"method": method, "params": params}).to_string()));
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.write(&frame(&json!({"id": 7, "method": method, "params": params}).to_string()));
        let response = self.receive();
        assert_eq!(response["id"], 7, "{response}");
        response
    }

    /// The response to a request about the open file, at the cursor unless `more` says otherwise.
    pub fn ask(&mut self, feature: &str, more: Value) -> Value {
        let mut params = json!({
            "textDocument": {"uri": URI},
            "position": self.position(self.cursor),
            "positions": [self.position(self.cursor)],
            "range": self.range(self.cursor..self.cursor),
            "context": {"includeDeclaration": true},
        });
        params.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap_or_default());
        self.request(&format!("textDocument/{feature}"), params)
    }

    pub fn result(&mut self, feature: &str) -> Value {
        let mut response = self.ask(feature, Value::Null);
        assert!(response["error"].is_null(), "{response}");
        response["result"].take()
    }

    pub fn list(&mut self, feature: &str) -> Vec<Value> {
        self.result(feature).as_array().cloned().unwrap_or_default()
    }

    pub fn change(&mut self, span: Range<usize>, text: &str) {
        let changes = json!([{"range": self.range(span.clone()), "text": text}]);
        let params = json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
        self.text.replace_range(span, text);
        self.diagnostics = self.receive()["params"]["diagnostics"].take();
    }

    fn columns(&self, text: &str) -> usize {
        match self.capabilities["positionEncoding"].as_str() {
            Some("utf-8") => text.len(),
            Some("utf-32") => text.chars().count(),
            _ => text.encode_utf16().count(),
        }
    }

    pub fn position(&self, offset: usize) -> Value {
        let starts = line_starts(&self.text);
        let line = starts.iter().rposition(|&it| it <= offset).unwrap();
        json!({"line": line, "character": self.columns(&self.text[starts[line]..offset])})
    }

    pub fn range(&self, span: Range<usize>) -> Value {
        json!({"start": self.position(span.start), "end": self.position(span.end)})
    }

    pub fn offset(&self, position: &Value) -> usize {
        let start = line_starts(&self.text)[position["line"].as_u64().unwrap() as usize];
        let mut offsets = (start..=self.text.len()).filter(|&it| self.text.is_char_boundary(it));
        offsets.find(|&it| position["character"] == self.columns(&self.text[start..it])).unwrap()
    }

    pub fn span(&self, range: &Value) -> Range<usize> {
        self.offset(&range["start"])..self.offset(&range["end"])
    }

    /// The text after `edits`, which ascend.
    pub fn edited(&self, edits: &Value) -> String {
        let mut text = self.text.clone();
        for edit in edits.as_array().unwrap().iter().rev() {
            text.replace_range(self.span(&edit["range"]), edit["newText"].as_str().unwrap());
        }
        text
    }

    /// The text with brackets round the `range` of each of the `items`.
    pub fn marked(&self, items: &[Value]) -> String {
        let mut text = self.text.clone();
        for span in items.iter().rev().map(|it| self.span(&it["range"])) {
            text.insert(span.end, '»');
            text.insert(span.start, '«');
        }
        text
    }
}
