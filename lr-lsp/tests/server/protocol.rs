//! Capabilities, bad messages, and the order of work.

use crate::client::{Client, URI, frame, modern};
use crate::script::{bare, script};
use lr_lsp::{Diagnostic, Edit};
use serde_json::{Value, json};
use std::sync::{Arc, Barrier};

fn change(text: &str) -> String {
    let changes = json!([{"text": text}]);
    let params = json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": changes});
    json!({"method": "textDocument/didChange", "params": params}).to_string()
}

#[test]
fn only_what_both_sides_have_is_offered() {
    let old = Client::of(script(), json!({}), "print (1;");
    assert_eq!(old.capabilities["renameProvider"], true);
    assert_eq!(old.capabilities["positionEncoding"], "utf-16");
    assert_eq!(old.capabilities.get("codeActionProvider"), None);
    assert_eq!(old.diagnostics[0].get("relatedInformation"), None);
    assert_eq!(Client::on("").capabilities["renameProvider"], json!({"prepareProvider": true}));

    let nameless = Client::of(bare(), modern(), "").capabilities;
    for feature in ["rename", "definition", "hover", "documentSymbol", "documentFormatting"] {
        assert_eq!(nameless.get(format!("{feature}Provider")), None);
    }
}

#[test]
fn a_lone_surrogate_becomes_the_replacement_character() {
    let language = bare().check(|it| vec![Diagnostic::warning(0..0, it.text())]);
    let mut client = Client::of(language, modern(), "");
    client.write(&frame(&change("# X 😀").replace('X', r"\ud83d \\ud83d \ud83d\ude00")));
    assert_eq!(client.receive()["params"]["diagnostics"][0]["message"], "# \u{FFFD} \\ud83d 😀 😀");
}

#[test]
fn the_server_goes_on_after_a_bad_message_an_unknown_file_and_a_panic() {
    let language = script().format(|document| {
        assert!(document.errors().is_empty(), "a broken text");
        Some(vec![Edit { span: 0..0, text: "\n".into() }])
    });
    let mut client = Client::of(language, modern(), "print");
    client.write(&frame("{"));
    assert_eq!(client.receive()["error"]["code"], -32700);
    let unknown = client.ask("hover", json!({"textDocument": {"uri": "file:///b"}}));
    assert_eq!(unknown["error"]["message"], "file:///b is not open");
    let panicked = client.ask("formatting", Value::Null);
    assert!(panicked["error"]["message"].as_str().unwrap().contains("a broken text"));

    client.change(5..5, " 1;");
    let edits = client.result("formatting");
    assert_eq!(client.edited(&edits), "\nprint 1;");
}

#[test]
fn waiting_changes_come_before_analysis_and_a_cancelled_request_is_not_answered() {
    let gate = Arc::new(Barrier::new(2));
    let inside = gate.clone();
    let language = bare().check(move |document| {
        if document.text() == "# wait" {
            inside.wait();
            inside.wait();
        }
        vec![Diagnostic::warning(0..0, document.text())]
    });
    let mut client = Client::of(language, modern(), "");
    client.write(&frame(&change("# wait")));
    gate.wait();
    let params = json!({"textDocument": {"uri": URI}});
    let request = json!({"id": 1, "method": "textDocument/foldingRange", "params": params});
    let cancel = json!({"method": "$/cancelRequest", "params": {"id": 1}});
    // This is more than a pipe holds. So when it has been written, all before it has been read.
    let ballast = json!({"method": "$/ballast", "params": [" ".repeat(2 << 20)]});
    for body in
        [change("# a"), change("# b"), request.to_string(), cancel.to_string(), ballast.to_string()]
    {
        client.write(&frame(&body));
    }
    gate.wait();
    assert_eq!(client.receive()["params"]["diagnostics"][0]["message"], "# wait");
    assert_eq!(client.receive()["params"]["diagnostics"][0]["message"], "# b");
    assert_eq!(client.receive()["error"]["code"], -32800);
}
