//! What a server gives once the names are described.

use crate::client::{Client, URI, modern};
use crate::script::{Script, bare, script};
use serde_json::{Value, json};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

#[test]
fn a_reference_means_the_nearest_visible_definition_of_its_kinds() {
    for (marked, references) in [
        ("let a = 1; let a = ‸a; print a;", "let «a» = 1; let a = «a»; print a;"),
        ("let a = 1; { let a = 2; } print a‸;", "let «a» = 1; { let a = 2; } print «a»;"),
        ("print call ‸f; fn f(f) { print f; }", "print call «f»; fn «f»(f) { print f; }"),
        ("fn f(a) { print ‸a; } print a;", "fn f(«a») { print «a»; } print a;"),
        ("let a = 1; print ‸a + ; print a", "let «a» = 1; print «a» + ; print «a»"),
    ] {
        let mut client = Client::on(marked);
        for feature in ["references", "documentHighlight"] {
            let found = client.list(feature);
            assert_eq!(client.marked(&found), references);
        }
    }
    let mut client = Client::on("let a = 1; let a = 2; print ‸a;");
    let definition = client.result("definition");
    assert_eq!(client.marked(&[definition]), "let a = 1; let «a» = 2; print a;");
}

#[test]
fn the_outline_is_nested_or_flat_as_the_client_can_take_it() {
    let text = "fn f(a) { let b = 1; } let c = 2;";
    let mut client = Client::on(text);
    let top = client.list("documentSymbol");
    assert_eq!(client.marked(&top), "«fn f(a) { let b = 1; }» «let c = 2;»");
    let children = top[0]["children"].as_array().unwrap();
    assert_eq!(Value::from_iter(children.iter().map(|it| it["name"].clone())), json!(["a", "b"]));

    let flat = Client::of(script(), json!({}), text).list("documentSymbol");
    let flat = flat.iter().map(|it| json!([it["containerName"], it["name"]]));
    assert_eq!(Value::from_iter(flat), json!([["", "f"], ["f", "a"], ["f", "b"], ["", "c"]]));
}

#[test]
fn hover_shows_the_line_and_the_comment_above_it() {
    let hover = Client::on("# far\n\n# a ``` b\r\n# c\r\n  let a = 1;\nprint ‸a;").result("hover");
    assert_eq!(hover["contents"]["value"], "````script\n# a ``` b\n# c\nlet a = 1;\n````");
}

#[test]
fn a_rename_keeps_the_meaning_or_is_refused() {
    let mut client = Client::on("let a = 1; { let ‸b = 2; print a + b + z; } { let c = 3; }");
    let mut rename = |new: &str| {
        let response = client.ask("rename", json!({"newName": new}));
        match response["error"]["message"].as_str() {
            Some(refusal) => refusal.to_owned(),
            None => client.edited(&response["result"]["changes"][URI]),
        }
    };
    assert_eq!(rename("c"), "let a = 1; { let c = 2; print a + c + z; } { let c = 3; }");
    assert_eq!(rename("a"), "`a` is already in use");
    assert_eq!(rename("z"), "`z` is already in use");
    assert_eq!(rename("print"), "`print` is a keyword");
    assert_eq!(rename("x y"), "`x y` is not a name");
    assert_eq!(rename("1"), "`1` is not a name");
}

#[test]
fn completion_offers_the_visible_names_of_the_kinds_that_fit() {
    for (marked, offered) in [
        ("let a = 1; fn f(b) { print ‸ } let c = 1;", "b a call"),
        ("let a = 1; fn f(b) { print call x‸; } fn g() {}", "f g"),
        ("let a = 1; let ‸", ""),
        ("let a = 1; { let b = 2; } let c = ‸", "a call"),
    ] {
        let items = Client::on(marked).list("completion");
        let labels: Vec<_> = items.iter().map(|it| it["label"].as_str().unwrap()).collect();
        assert_eq!(labels.join(" "), offered, "{marked}");
    }
}

#[test]
fn an_unresolved_name_is_a_warning_only_if_the_language_asks() {
    let text = "let Ab = 1; print aB + c;";
    for (language, warned) in [
        (script(), text),
        (script().warn_unresolved(), "let Ab = 1; print «aB» + «c»;"),
        (script().warn_unresolved().ignore_case(), "let Ab = 1; print aB + «c»;"),
    ] {
        let client = Client::of(language, modern(), text);
        assert_eq!(client.marked(client.diagnostics.as_array().unwrap()), warned);
    }
}

#[test]
fn names_are_resolved_once_for_a_text_and_only_on_request() {
    let walks = Arc::new(AtomicUsize::new(0));
    let counter = walks.clone();
    let language = bare().names(move |node, _| {
        counter.fetch_add(usize::from(node.parent().is_none()), Ordering::Relaxed);
    });
    let mut client = Client::of(language, modern(), "print a;");
    client.change(0..0, "let a = 1;");
    client.list("foldingRange");
    assert_eq!(walks.load(Ordering::Relaxed), 0);
    client.list("references");
    client.list("documentSymbol");
    assert_eq!(walks.load(Ordering::Relaxed), 1);
}

#[test]
fn a_command_can_resolve_names() {
    let document = Script::file().open("let a = 1; let b = a + a + c;");
    let resolution = script().resolve(&document);
    let uses = resolution.definitions().iter().map(|it| (it.name(), it.references().len()));
    assert_eq!(Vec::from_iter(uses), [("a", 2), ("b", 0)]);
    assert_eq!(Vec::from_iter(resolution.unresolved().map(|it| it.start)), [27]);
}
