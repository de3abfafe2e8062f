//! No text, edit or position makes a request fail.

use crate::client::{Client, modern};
use crate::script::script;
use lr_lsp::Edit;
use serde_json::json;

const FEATURES: [&str; 12] = [
    "codeAction",
    "completion",
    "definition",
    "documentHighlight",
    "documentSymbol",
    "foldingRange",
    "hover",
    "prepareRename",
    "references",
    "rename",
    "selectionRange",
    "semanticTokens/full",
];

const PIECES: [&str; 24] = [
    "let a = b;",
    "fn f(a, é) {",
    "print a + ",
    "call f",
    "}",
    "{",
    "(",
    ")",
    ";",
    "a",
    "é",
    "𐐀",
    "😀",
    "\n",
    "\r",
    "\r\n",
    " ",
    "\"",
    "#",
    "/",
    "\u{FEFF}",
    "\u{2028}",
    "\0",
    "1",
];

/// The protocol's code for a request that was understood and refused.
const REFUSED: i64 = -32803;

#[test]
#[ignore = "slow"]
fn after_random_edits_and_requests_the_text_is_the_clients() {
    for (seed, encoding) in (0..12).zip(["utf-8", "utf-16", "utf-32"].into_iter().cycle()) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let language = script().warn_unresolved();
        let echo = language.format(|it| Some(vec![Edit { span: 0..0, text: it.text().into() }]));
        let mut capabilities = modern();
        capabilities["general"] = json!({"positionEncodings": ["other", encoding]});
        let mut client = Client::of(echo, capabilities, "let b = 1;\n");
        assert_eq!(client.capabilities["positionEncoding"], encoding);
        for _ in 0..40 {
            let text = &client.text;
            // No position lies between the two characters of a line end.
            let places = (0..=text.len()).filter(|&it| {
                text.is_char_boundary(it)
                    && !(text[..it].ends_with('\r') && text[it..].starts_with('\n'))
            });
            let places: Vec<_> = places.collect();
            let start = rng.usize(..places.len());
            let end = (start + rng.usize(..3)).min(places.len() - 1);
            client.change(places[start]..places[end], rng.choice(PIECES).unwrap());
            assert_eq!(client.result("formatting")[0]["newText"], client.text, "seed {seed}");

            let position = json!({"line": rng.u32(..6), "character": rng.u32(..30)});
            let range = json!({"start": position, "end": position});
            let name = rng.choice(PIECES);
            let params = json!({"position": position, "positions": [position], "range": range, "newName": name});
            for feature in FEATURES {
                let response = client.ask(feature, params.clone());
                let code = response["error"]["code"].as_i64();
                assert!(
                    matches!(code, None | Some(REFUSED)),
                    "{feature} {params} {:?}: {response}",
                    client.text
                );
            }
        }
    }
}

#[test]
fn nothing_recurses_on_the_depth_of_the_text() {
    const DEPTH: usize = 1_500;
    let text = format!("{}print (((‸a)));{}", "fn f(a) {\n".repeat(DEPTH), "}\n".repeat(DEPTH));
    let mut client = Client::on(&text);
    assert_eq!(client.diagnostics, json!([]));
    for feature in FEATURES {
        let response = client.ask(feature, json!({"newName": "b"}));
        assert!(!response["result"].is_null(), "{feature}: {response}");
    }
}
