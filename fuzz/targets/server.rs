//! Lua's language server: no text, edit or position makes a request fail.

#![no_main]

use serde_json::{Value, json};
use std::io::Cursor;

const FEATURES: [&str; 10] = [
    "codeAction",
    "completion",
    "definition",
    "documentSymbol",
    "foldingRange",
    "hover",
    "references",
    "rename",
    "selectionRange",
    "semanticTokens/full",
];

fn frame(message: &Value) -> String {
    let body = message.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

libfuzzer_sys::fuzz_target!(|edits: Vec<(u8, u8, &str)>| {
    let file = json!({"uri": "file:///a", "version": 1, "text": "local a = 1\nfunction f(b) return a + b end\n"});
    let capabilities = json!({"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}});
    let mut messages = vec![
        json!({"id": 0, "method": "initialize", "params": {"capabilities": capabilities}}),
        json!({"method": "textDocument/didOpen", "params": {"textDocument": file}}),
    ];
    for (line, column, text) in edits.into_iter().take(3) {
        let position = json!({"line": line % 4, "character": column % 40});
        let range = json!({"start": position, "end": position});
        let params = json!({
            "textDocument": file, "contentChanges": [{"range": range, "text": text}], "newName": text,
            "position": position, "positions": [position], "range": range, "context": {"includeDeclaration": true},
        });
        messages.push(json!({"method": "textDocument/didChange", "params": params}));
        for feature in FEATURES {
            messages.push(
                json!({"id": 1, "method": format!("textDocument/{feature}"), "params": params}),
            );
        }
    }
    // The fuzzer aborts at a panic, before the server can catch it.
    let input = Cursor::new(messages.iter().map(frame).collect::<String>());
    lua::language().serve_on(input, std::io::sink()).unwrap();
});
