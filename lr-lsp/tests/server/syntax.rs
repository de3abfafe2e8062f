//! What a server gives from the grammar alone.

use crate::client::{Client, URI, modern};
use crate::script::{bare, script};
use lr_lsp::{Diagnostic, Kind};
use serde_json::{Value, json};

#[test]
fn an_error_points_to_its_opener() {
    let client = Client::on("print (1 + 2;");
    let [error] = &client.diagnostics.as_array().unwrap()[..] else { panic!() };
    assert!(error["message"].as_str().unwrap().contains("\")\""), "{error}");
    let opener = error["relatedInformation"][0]["location"].clone();
    assert_eq!(client.marked(&[opener]), "print «(»1 + 2;");
}

#[test]
fn a_quick_fix_makes_the_repair() {
    for (marked, fixed) in [
        ("print (1 + 2‸;", Some("print (1 + 2);")),
        ("let a ‸1;", Some("let a = 1;")),
        ("let a = ‸= 1;", Some("let a = 1;")),
        ("‸pirnt 1;", Some("print 1;")),
        ("print 1‸\nprint 2;", Some("print 1;\nprint 2;")),
        ("print 1; # one\n‸a = 2;", Some("print 1; # one\nlet a = 2;")),
        ("# one\n‸a = 2;", Some("# one\nlet a = 2;")),
        ("fn f ‸a) {}", Some("fn f (a) {}")),
        ("let ‸= 1;", None),
    ] {
        let mut client = Client::on(marked);
        let actions = client.list("codeAction");
        let edited = actions.first().map(|it| client.edited(&it["edit"]["changes"][URI]));
        assert_eq!(edited.as_deref(), fixed, "{marked}");
    }
}

#[test]
fn a_check_adds_diagnostics_with_fixes() {
    let language = bare().check(|document| {
        let zeros = document.text().match_indices('0').map(|it| it.0..it.0 + 1);
        zeros.map(|it| Diagnostic::warning(it.clone(), "a zero").fix("one", it, "1")).collect()
    });
    let mut client = Client::of(language, modern(), "print 0 + ‸0;");
    assert_eq!(client.diagnostics[1]["severity"], 2);
    let actions = client.list("codeAction");
    assert_eq!(client.edited(&actions[0]["edit"]["changes"][URI]), "print 0 + 1;");
}

#[test]
fn semantic_tokens_follow_the_text_and_the_definitions() {
    let mut client = Client::on("fn f(é) { # 😀\r\nprint é + \"a\nb\" + /c/ + 1 + x; }");
    let types = client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
    let data: Vec<u64> =
        serde_json::from_value(client.result("semanticTokens/full")["data"].take()).unwrap();
    let (mut line, mut column, mut tokens) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        line += token[0];
        column = token[1] + if token[0] == 0 { column } else { 0 };
        let [start, end] = [column, column + token[2]]
            .map(|it| client.offset(&json!({"line": line, "character": it})));
        let kind = types[token[3] as usize].as_str().unwrap();
        let mark = if token[4] == 1 { "!" } else { "" };
        tokens.push(format!("{kind}{mark} {}", &client.text[start..end]));
    }
    assert_eq!(
        tokens.join(", "),
        "keyword fn, function! f, parameter! é, comment # 😀, keyword print, parameter é, \
         operator +, string \"a, string b\", operator +, regexp /c/, operator +, number 1, operator +"
    );
}

#[test]
fn completion_offers_the_keywords_that_fit() {
    for (marked, offered) in [
        ("‸", "let fn print"),
        ("print 1; pr‸", "let fn print"),
        ("print ‸;", "call"),
        ("# a ‸", ""),
        ("print \"a ‸ b\";", ""),
    ] {
        let items = Client::of(bare(), modern(), marked).list("completion");
        let labels: Vec<_> = items.iter().map(|it| it["label"].as_str().unwrap()).collect();
        assert_eq!(labels.join(" "), offered, "{marked}");
    }
    let language =
        bare().complete(|_, at| vec![lr_lsp::Completion::new(Kind::Macro, at.to_string())]);
    assert_eq!(Client::of(language, modern(), "let abc‸").list("completion")[0]["label"], "4");
}

#[test]
fn pairs_and_runs_of_comments_fold() {
    let text = "# a\n# b\n\n# c\nfn f() {\n  { print 1; }\n  print (1 +\n    2);\n}\n";
    let folds = Client::on(text).list("foldingRange");
    let folds = folds.iter().map(|it| json!([it["startLine"], it["endLine"], it["kind"]]));
    assert_eq!(Value::from_iter(folds), json!([[0, 1, "comment"], [4, 7, null], [6, 7, null]]));
}

#[test]
fn a_selection_grows_with_the_tree() {
    let mut client = Client::on("{ print (ab‸ + 1); } ");
    let first = client.list("selectionRange").remove(0);
    let steps = std::iter::successors(Some(&first), |it| it.get("parent"));
    let texts: Vec<_> = steps.map(|it| &client.text[client.span(&it["range"])]).collect();
    assert_eq!(
        texts,
        ["ab", "ab + 1", "(ab + 1)", "print (ab + 1);", "{ print (ab + 1); }", &client.text]
    );
}

#[test]
fn highlighted_text_stays_text() {
    assert_eq!(
        script().html("let a = \"<b>&\" <"),
        "<span class=\"keyword\">let</span> <span class=\"variable declaration\">a</span> \
         <span class=\"operator\">=</span> <span class=\"string\">&quot;&lt;b&gt;&amp;&quot;</span> &lt;"
    );
    assert_eq!(script().ansi("# \x1b[2J\n"), "\x1b[90m# \u{FFFD}[2J\x1b[0m\n");
}
