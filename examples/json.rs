//! JSON, as in RFC 8259: `cargo run --example json -- FILE`, or on standard input.
//!
//! It prints the value, and exits with 1 if the text is not JSON.

use std::io::{Read, Write};
use std::process::ExitCode;

#[derive(Debug, PartialEq)]
enum Json {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

lr_macro::grammar! {
    grammar JsonText;
    type Error = std::num::ParseFloatError;

    skip r"[ \t\r\n]+";
    #[name = "number"]
    token NUMBER -> f64 = text:r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => text.parse()?;
    #[name = "string"]
    token STRING -> String = text:r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
        => unescape(&text[1..text.len() - 1]);

    #[name = "value"]
    pub rule value -> Json {
        "null" => Json::Null,
        "true" => Json::Bool(true),
        "false" => Json::Bool(false),
        number:NUMBER => Json::Number(number),
        string:STRING => Json::String(string),
        "[" items:sep<value, ","> "]" => Json::Array(items),
        "{" members:sep<(STRING ":" value), ","> "}" => Json::Object(members),
    }
}

/// Undoes the escapes, which the pattern has checked. Half a surrogate pair becomes U+FFFD.
fn unescape(mut text: &str) -> String {
    let mut units = Vec::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16).unwrap_or(0xFFFD), 5),
            b'b' => (8, 1),
            b't' => (9, 1),
            b'n' => (10, 1),
            b'f' => (12, 1),
            b'r' => (13, 1),
            other => (other.into(), 1),
        };
        units.push(unit);
        text = &escape[length..];
    }
    String::from_utf16_lossy(&units) + text
}

fn run() -> Result<(), Box<dyn std::error::Error>> {
    let mut text = String::new();
    match std::env::args_os().nth(1) {
        Some(path) => std::fs::File::open(path)?.read_to_string(&mut text)?,
        None => std::io::stdin().read_to_string(&mut text)?,
    };
    // Printing and dropping a `Json` recurse, so the depth is kept to what any stack can take.
    let value = JsonText::value().max_depth(2_000).parse(&text);
    let value = value.map_err(|error| error.render(&text).to_string())?;
    Ok(writeln!(std::io::stdout(), "{value:?}")?)
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn reads_every_kind_of_value() {
    let members = vec![(
        "a\n😀".into(),
        Json::Array(vec![Json::Number(-150.0), Json::Null, Json::Bool(true)]),
    )];
    assert_eq!(
        JsonText::value().parse(r#"{"a\n\ud83d\ude00": [-1.5e2, null, true]}"#),
        Ok(Json::Object(members))
    );
}

#[test]
fn names_what_is_missing() {
    let error = JsonText::value().parse("[1,]").unwrap_err();
    assert_eq!(error.to_string(), r#"1:4: expected value, found "]""#);
}

/// Set `JSON_TEST_SUITE` to a folder of JSONTestSuite's files to check those too.
#[test]
fn accepts_json_and_nothing_else() {
    let is_json = |bytes: &[u8]| {
        str::from_utf8(bytes).is_ok_and(|text| JsonText::value().parse(text).is_ok())
    };
    assert!([&b"-0"[..], b" [ ] ", b"{\"\":\"\\u00e9\"}"].into_iter().all(is_json));
    assert!(
        ![&b""[..], b"01", b"[1,]", b"\"\t\"", b"\"\xFF\"", &[b'['; 100_000]]
            .into_iter()
            .any(is_json)
    );
    for file in std::env::var_os("JSON_TEST_SUITE")
        .into_iter()
        .flat_map(|folder| std::fs::read_dir(folder).unwrap())
    {
        let (name, path) = file.map(|file| (file.file_name(), file.path())).unwrap();
        assert_eq!(
            is_json(&std::fs::read(path).unwrap()),
            name.to_string_lossy().starts_with("y_"),
            "{name:?}"
        );
    }
}
