//! `logical lsp`, message by message.

use crate::client::{Client, URI, position, range};
use crate::support::{pick, program};
use fastrand::Rng;
use serde_json::{Value, json};

const VOTE: &str = include_str!("../../programs/vote.logical");

/// The `field` of each item.
fn each(items: &Value, field: &str) -> Vec<Value> {
    items.as_array().unwrap().iter().map(|it| it[field].clone()).collect()
}

fn position_in(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    position(
        before.matches('\n').count(),
        before.rsplit('\n').next().unwrap().encode_utf16().count(),
    )
}

/// What is offered at the `|`, sorted.
fn offers(marked: &str) -> String {
    let at = position_in(marked, marked.find('|').unwrap());
    let response = Client::on(&marked.replace('|', "")).ask("completion", json!({"position": at}));
    let labels = each(&response["result"], "label");
    let mut labels: Vec<_> = labels.iter().map(|it| it.as_str().unwrap()).collect();
    labels.sort();
    labels.join(" ")
}

#[test]
fn a_connection_begins_and_ends_in_order() {
    let mut client = Client::spawn();
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    let result = client.request("initialize", json!({"capabilities": {}}))["result"].take();
    assert_eq!(result["capabilities"]["textDocumentSync"]["change"], 2);
    assert_eq!(client.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.ask("formatting", json!({}))["error"]["code"], -32600);
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::on(VOTE).exit(), Some(1));
}

#[test]
fn a_bad_message_gets_an_error_and_the_server_goes_on() {
    let mut client = Client::on(VOTE);
    let bodies: [(&[u8], _, _); 7] = [
        (b"{\"id\": 1,", json!(null), -32700),
        (b"\"\xFF\"", json!(null), -32700),
        (b"", json!(null), -32700),
        (b"[1, \"shutdown\"]", json!(null), -32600),
        (br#"{"id": "x", "method": 3}"#, json!("x"), -32600),
        (br#"{"id": {}, "method": "shutdown"}"#, json!(null), -32600),
        (br#"{"id": 2, "method": "dance"}"#, json!(2), -32601),
    ];
    for (body, id, code) in bodies {
        client.send(body);
        let response = client.receive();
        assert_eq!((&response["id"], &response["error"]["code"]), (&id, &json!(code)));
    }
    for header in
        ["Content-Length: two", "Content-Length: 99999999999999", "Length: 2", "Content-Length: 1"]
    {
        client.write(format!("{header}\r\n\r\n{{}}").as_bytes());
        assert_eq!(client.receive()["error"]["code"], -32700, "{header}");
    }
    assert_eq!(client.ask("definition", json!({"position": "here"}))["error"]["code"], -32602);
    let backwards = json!({"start": position(2, 0), "end": position(1, 0)});
    let shown = client.change(json!([{"text": ""}, {"range": backwards, "text": ""}]));
    assert_eq!(shown["message"], "textDocument/didChange: a range ends before it starts");
    assert_eq!(client.change(json!(3))["type"], 1);

    let at = json!({"position": position(8, 10)});
    assert_eq!(client.ask("definition", at.clone())["result"]["range"], range(0, 13..17));
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert_eq!(client.receive()["params"]["diagnostics"], json!([]));
    assert_eq!(client.ask("definition", at)["error"]["message"], format!("{URI} is not open"));
}

#[test]
fn positions_count_utf16_units_and_every_kind_of_line_end() {
    let mut client = Client::on("");
    let found = client.open("VAR a: LOGICAL;\r\nBEGIN\r😀я = b;\nEND");
    assert_eq!(each(&found, "range"), [range(2, 0..3), range(2, 6..7)]);
    let found = client.change(json!([{"range": range(2, 6..7), "text": "a"}]));
    assert_eq!(each(&found["diagnostics"], "range"), [range(2, 0..3)]);
    // The first starts inside a character, and the second ends past its line.
    let changes =
        json!([{"range": range(2, 1..3), "text": "a"}, {"range": range(0, 14..99), "text": ";"}]);
    assert_eq!(client.change(changes), json!({"uri": URI, "diagnostics": [], "version": 2}));
    assert_eq!(client.change(json!([{"text": VOTE}]))["diagnostics"], json!([]));
}

#[test]
#[ignore = "slow"]
fn after_any_changes_the_diagnostics_are_those_of_the_compiler() {
    let pieces =
        ["", "", "\r", "\n", "\r\n", " ", "😀", "я", "x", "2", ";", "(", ")", "?", " IF ", " END "];
    let mut client = Client::on("");
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = program(rng);
        assert_eq!(client.open(&text), json!([]), "{text:?}");
        for _ in 0..4 {
            let changes = (0..rng.usize(1..3)).map(|_| {
                let places: Vec<usize> = (0..=text.len())
                    .filter(|&it| text.is_char_boundary(it))
                    .filter(|&it| !(text[..it].ends_with('\r') && text[it..].starts_with('\n')))
                    .collect();
                let first = rng.usize(..places.len());
                let (start, end) =
                    (places[first], places[(first + rng.usize(..4)).min(places.len() - 1)]);
                let range =
                    json!({"start": position_in(&text, start), "end": position_in(&text, end)});
                let added = pick(rng, &pieces);
                text.replace_range(start..end, added);
                json!({"range": range, "text": added})
            });
            let found = client.change(changes.collect())["diagnostics"].take();
            let faults = logical::compile(&text).err();
            let expected = faults.iter().flatten().map(|it| {
                let [start, end] =
                    [it.location.span.start, it.location.span.end].map(|it| position_in(&text, it));
                (json!({"start": start, "end": end}), json!(it.fault.to_string()))
            });
            let found: Vec<_> =
                each(&found, "range").into_iter().zip(each(&found, "message")).collect();
            // The compiler has checked the names in a phrase before recovery gives it up.
            let skips = found.iter().any(|it| it.1.to_string().contains("skipped"));
            let may_lack = |message: &str| skips && message.starts_with("\"`");
            let expected = expected.filter(|it| found.contains(it) || !may_lack(&it.1.to_string()));
            assert_eq!(found, expected.collect::<Vec<_>>(), "seed {seed}: {text:?}");
        }
    }
}

#[test]
#[ignore = "slow"]
fn the_limits_of_the_compiler_hold() {
    let mut client = Client::on("");
    for body in [format!("a = {}a;", "(".repeat(20_000)), "a = a a;\na = 1;\n".repeat(150)] {
        let text = format!("VAR a: LOGICAL; BEGIN {body} END");
        let faults = logical::compile(&text).unwrap_err();
        let expected: Vec<_> = faults.iter().map(|it| it.fault.to_string()).collect();
        assert_eq!(each(&client.open(&text), "message"), expected);
        assert!(
            client.ask("completion", json!({"position": position(999, 0)}))["result"].is_array()
        );
    }
}

#[test]
fn completion_offers_what_can_come_next() {
    assert_eq!(offers("|"), "VAR");
    assert_eq!(offers("VAR a, |"), "");
    assert_eq!(offers("VAR a: LO|"), "LOGICAL");
    assert_eq!(offers("VAR a, vote: LOGICAL; BEGIN |"), "IF READ WRITE a vote");
    assert_eq!(offers("VAR a, vote: LOGICAL; BEGIN a = vo|\nEND"), "( 0 1 NOT a vote");
    assert_eq!(offers("VAR a: LOGICAL; BEGIN a = a |; END"), "; AND EQU OR");
    assert_eq!(offers("VAR a, A: LOGICAL; BEGIN a = ; WRITE(|); END"), "a");
    assert_eq!(offers("VAR a: LOGICAL; BEGIN IF (a) THEN a = 1; EL| END"), "ELSE IF READ WRITE a");
}

#[test]
fn names_are_found_in_any_case_and_in_faulty_text() {
    let mut client =
        Client::on("VAR a, vote: LOGICAL;\nBEGIN\nVOTE = a;\nWRITE(a vote vote);\nEND");
    let mut ask = |feature, mut params: Value| {
        params["position"] = position(2, 4);
        client.ask(feature, params)
    };
    let all = [range(0, 7..11), range(2, 0..4), range(3, 8..12), range(3, 13..17)];
    assert_eq!(ask("definition", json!({}))["result"], json!({"uri": URI, "range": all[0]}));
    for (included, expected) in [(true, &all[..]), (false, &all[1..])] {
        let response = ask("references", json!({"context": {"includeDeclaration": included}}));
        assert_eq!(each(&response["result"], "range"), expected);
    }
    assert_eq!(ask("prepareRename", json!({}))["result"], all[1]);
    for name in ["winner", "Vote"] {
        let edits = ask("rename", json!({"newName": name}))["result"]["changes"][URI].take();
        assert_eq!(edits, json!(all.clone().map(|it| json!({"range": it, "newText": name}))));
    }
    for (name, reason) in [
        ("A", "`A` is already in use"),
        ("end", "`end` is a keyword"),
        ("", "the new name is empty"),
        ("k2", "`k2` is not allowed: a name is made of Latin letters, and this has the digit 2"),
    ] {
        assert_eq!(ask("rename", json!({"newName": name}))["error"]["message"], reason);
    }
    let on_keyword = client.ask("definition", json!({"position": position(1, 2)}));
    assert_eq!(on_keyword.get("result"), Some(&Value::Null));
}

#[test]
fn semantic_tokens_are_relative_and_in_utf16() {
    let mut client = Client::on("VAR a: LOGICAL;\r\nBEGIN 😀 = .NOT. 1; END");
    let expected = [
        [0, 0, 3, 0, 0],
        [0, 4, 1, 1, 1],
        [0, 3, 7, 0, 0],
        [1, 0, 5, 0, 0],
        [0, 6, 2, 1, 0],
        [0, 3, 1, 3, 0],
        [0, 2, 5, 3, 0],
        [0, 6, 1, 2, 0],
        [0, 3, 3, 0, 0],
    ];
    assert_eq!(
        client.ask("semanticTokens/full", json!({}))["result"]["data"],
        json!(expected.concat())
    );
}

#[test]
fn formatting_edits_only_the_gaps_of_a_correct_program() {
    let options = json!({"options": {"tabSize": 4, "insertSpaces": true}});
    let mut client = Client::on("VAR a : LOGICAL;\r\nBEGIN a = 1;\r\nEND\r\n");
    let expected = json!([
        {"range": range(0, 5..6), "newText": ""},
        {"range": range(1, 5..6), "newText": "\r\n    "},
    ]);
    assert_eq!(client.ask("formatting", options.clone())["result"], expected);
    client.open("VAR a : LOGICAL; BEGIN a = ; END");
    assert_eq!(client.ask("formatting", options).get("result"), Some(&Value::Null));
}

#[test]
fn the_outline_has_the_variables_and_the_body_folds() {
    let mut client = Client::on("VAR a, b: LOGICAL;\nBEGIN\n  a = 1;\n  b = a;\nEND\n");
    assert_eq!(each(&client.ask("documentSymbol", json!({}))["result"], "name"), ["a", "b"]);
    let folds = client.ask("foldingRange", json!({}));
    assert_eq!(folds["result"], json!([{"startLine": 1, "endLine": 3}]));
}
