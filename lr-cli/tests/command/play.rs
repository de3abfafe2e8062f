//! The server of `lr play`. The page itself is tested in a browser, by `.ci/play`.

use crate::save;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

struct Server {
    child: Child,
    host: String,
    path: String,
}

/// A state folder that no other test has.
fn state(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if folder.exists() {
        std::fs::remove_dir_all(&folder).unwrap();
    }
    folder
}

impl Server {
    fn start(arguments: &[&str]) -> Self {
        let shared = Path::new(env!("CARGO_TARGET_TMPDIR")).join("state");
        Self::run(env!("CARGO_BIN_EXE_lr").as_ref(), &shared, arguments)
    }

    fn run(program: &Path, state: &Path, arguments: &[&str]) -> Self {
        let mut child = Command::new(program)
            .env("XDG_STATE_HOME", state)
            .arg("play")
            .args(arguments)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let url = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let rest = url.strip_prefix("http://").unwrap();
        let (host, path) = rest.split_at(rest.find('/').unwrap());
        assert!(host.starts_with("127.0.0.1:") && path.len() == 34, "{url}");
        Self { child, host: host.into(), path: path.into() }
    }

    /// The status and the body. In `head`, `KEY` and `HOST` stand for the right ones.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let (mut stream, mut reply) = (TcpStream::connect(&self.host).unwrap(), Vec::new());
        let head =
            head.replace("/KEY/", &self.path).replace("HOST", &self.host).replace('\n', "\r\n");
        let sent = write!(stream, "{head}\r\nConnection: close\r\n\r\n{body}");
        let received = stream.read_to_end(&mut reply);
        // The server may refuse a request, and hang up, before it has read all of it.
        for error in [sent.err(), received.err()].into_iter().flatten() {
            use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset};
            assert!(
                matches!(error.kind(), BrokenPipe | ConnectionAborted | ConnectionReset),
                "{error}"
            );
        }
        let reply = String::from_utf8(reply).unwrap();
        (reply[9..12].parse().unwrap(), reply.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn json(&self, method: &str, path: &str, body: Value) -> Value {
        let body = body.to_string();
        let length = body.len();
        let head = format!(
            "{method} /KEY/{path} HTTP/1.1\nHost: HOST\nOrigin: http://HOST\nContent-Length: {length}"
        );
        let (status, text) = self.send(&head, &body);
        assert_eq!(status, 200, "{text}");
        serde_json::from_str(&text).unwrap()
    }

    fn ask(&self, question: Value) -> Value {
        self.json("POST", "answer", question)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

#[test]
fn strangers_are_refused_and_the_server_goes_on() {
    let (server, chunk) = (Server::start(&[]), format!("100001\r\n{}", "x".repeat(0x100001)));
    assert_ne!(server.path, Server::start(&[]).path);
    let _silent = TcpStream::connect(&server.host).unwrap();
    for (head, body, status) in [
        ("GET / HTTP/1.1\nHost: HOST", "", 403),
        ("GET //samples HTTP/1.1\nHost: HOST", "", 403),
        ("GET /00000000000000000000000000000000/ HTTP/1.1\nHost: HOST", "", 403),
        ("GET /KEY/ HTTP/1.1\nHost: other.example", "", 403),
        ("GET /KEY/ HTTP/1.1", "", 403),
        ("GET /KEY/ HTTP/1.1\nHost: HOST\nOrigin: http://other.example", "", 403),
        ("POST /KEY/answer HTTP/1.1\nHost: HOST\nOrigin: null", "", 403),
        ("GET /KEY/../Cargo.toml HTTP/1.1\nHost: HOST", "", 404),
        ("POST /KEY/answer HTTP/1.1\nHost: HOST\nContent-Length: 1000000000000", "", 413),
        ("POST /KEY/answer HTTP/1.1\nHost: HOST\nTransfer-Encoding: chunked", &chunk, 413),
        ("POST /KEY/answer HTTP/1.1\nHost: HOST\nContent-Length: 1", "{", 422),
        ("PUT /KEY/drafts/.. HTTP/1.1\nHost: HOST", "", 404),
        ("PUT /KEY/drafts/a HTTP/1.1\nHost: HOST\nContent-Length: 1", "{", 422),
        ("HEAD /KEY/ HTTP/1.1\nHost: HOST", "", 200),
        ("nonsense", "", 400),
    ] {
        assert_eq!(server.send(head, body).0, status, "{head}");
        assert_eq!(server.send("GET /KEY/ HTTP/1.1\nHost: HOST", "").0, 200);
    }
}

#[test]
#[ignore = "slow"]
fn a_question_that_never_arrives_is_given_up() {
    let server = Server::start(&[]);
    assert_eq!(server.send("POST /KEY/answer HTTP/1.1\nHost: HOST\nContent-Length: 2", "{").0, 408);
    assert_eq!(server.send("GET /KEY/ HTTP/1.1\nHost: HOST", "").0, 200);
}

compiled_and_written! {
    grammar Blocks;
    skip r"\s+";
    #[name = "a name"] token NAME = r"\p{L}+";
    #[push(string)] token OPEN = "'";
    mode string { token TEXT = r"[^']+"; #[pop] token CLOSE = "'"; }
    pub rule file { statement* }
    rule statement { NAME "=" value ";", "begin" statement* "end", #[mistake("use =")] NAME "==" value ";" }
    #[name = "a value"] rule value { NAME, OPEN TEXT? CLOSE, "(" value ")" }
}

#[test]
fn the_errors_are_those_of_a_compiled_parser() {
    let server = Server::start(&[]);
    for input in
        ["a = b;", "𝑥 = b\nc = (d;", "begn\n a = 'x';\nend", "a == b; c = ;", "a = 'x", "$ ) ("]
    {
        let units = |offset: usize| input[..offset].encode_utf16().count();
        let errors = Blocks::file().recover_tree(input).errors;
        let wanted = errors.iter().map(|it| {
            json!([it.message().to_string(), [units(it.span().start), units(it.span().end)]])
        });
        let answer = server.ask(json!({"grammar": SOURCE, "input": input}));
        let found = answer["input"]["errors"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| json!([it["message"], it["place"]]));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(wanted), "{input}");
    }
}

#[test]
fn a_long_input_or_a_wide_grammar_gets_a_verdict() {
    let server = Server::start(&[]);
    let long = server.ask(json!({"grammar": "S -> S a | a", "input": "a".repeat(5_001)}));
    assert_eq!((&long["input"]["errors"], &long["input"]["parse"]), (&json!([]), &Value::Null));
    assert_eq!(long["input"]["tree"]["nodes"].as_array().unwrap().len(), 4 * 2 * 5_001);
    let words: String = (0..2_048).map(|it| format!(" | w{it}")).collect();
    let wide = server.ask(json!({"grammar": format!("s -> x{words}"), "input": "x x"}));
    assert_eq!(wide["input"]["errors"][0]["message"], r#"extra "x""#);
}

#[test]
fn a_scan_hook_never_leads_to_a_false_error() {
    let server = Server::start(&[]);
    let grammar = include_str!("../../../examples/lua/src/lib.rs");
    // The last field is the text of each error.
    for (input, has_tree, errors) in [
        ("x = [=[ ]] ( ]=] --[[ ) ]] y = 1", true, &[][..]),
        ("x = = 1 y = [[a]]", false, &["="]),
        ("x = [[a]] y = = 1", false, &[]),
        ("x = [[a", false, &[]),
    ] {
        let verdict = server.ask(json!({"grammar": grammar, "input": input}))["input"].take();
        assert_eq!(verdict["hook"], "long_bracket", "{input}");
        assert_eq!(verdict["tree"].is_object(), has_tree, "{input}");
        let places = verdict["errors"].as_array().unwrap().iter().map(|it| &it["place"]);
        let offset = |it: &Value| it.as_u64().unwrap() as usize;
        assert_eq!(Vec::from_iter(places.map(|it| &input[offset(&it[0])..offset(&it[1])])), errors);
    }
}

#[test]
fn mistakes_near_each_other_are_each_told() {
    let question = json!({"grammar": SOURCE, "input": "a b c d;"});
    let errors = Server::start(&[]).ask(question)["input"]["errors"].take();
    let parts = errors[0]["parts"].as_array().unwrap().iter().map(|it| it["message"].clone());
    assert_eq!(
        Value::from_iter(parts),
        json!([r#"missing "=""#, r#"missing ";""#, r#"missing "=""#])
    );
}

#[test]
fn yacc_without_its_separator_is_told_so() {
    let server = Server::start(&[]);
    for grammar in ["%token NUM\nsum: sum '+' NUM | NUM ;", "sum : NUM\n  | sum NUM\n  ;"] {
        let answer = server.ask(json!({"grammar": grammar}));
        assert_eq!(
            answer["messages"][0]["message"],
            "a yacc file needs a line `%%` before its rules"
        );
    }
}

#[test]
fn drafts_are_plain_files_and_none_is_overwritten_unseen() {
    let state = state("drafts");
    let start = || Server::run(env!("CARGO_BIN_EXE_lr").as_ref(), &state, &[]);
    let server = start();
    let put = |grammar: &str, revision: &Value| {
        server.json(
            "PUT",
            "drafts/a",
            json!({"grammar": grammar, "input": "é", "revision": revision}),
        )
    };
    let first = put("S -> a", &Value::Null);
    assert_eq!(put("\u{FEFF}S -> b", &first["revision"])["name"], "a");
    assert_eq!(put("S -> c", &first["revision"])["name"], "a-2");
    let read = |path: &str| std::fs::read_to_string(state.join("lr/play").join(path)).unwrap();
    assert_eq!(
        ["a/grammar.txt", "a-2/grammar.txt", "a/input.txt"].map(read),
        ["\u{FEFF}S -> b", "S -> c", "é"]
    );

    drop(server);
    let server = start();
    assert_eq!(server.json("GET", "drafts", Value::Null).as_array().unwrap().len(), 2);
    assert_eq!(server.json("GET", "drafts/a-2", Value::Null)["grammar"], "S -> c");
}

#[test]
#[cfg(target_os = "linux")]
fn it_goes_on_when_its_program_is_replaced() {
    let state = state("replaced");
    std::fs::create_dir(&state).unwrap();
    let program = state.join("lr-link");
    std::fs::hard_link(env!("CARGO_BIN_EXE_lr"), &program).unwrap();
    let server = Server::run(&program, &state, &[]);
    std::fs::remove_file(&program).unwrap();
    assert_eq!(
        server.ask(json!({"grammar": "S -> a", "input": "a"}))["input"]["errors"],
        json!([])
    );
}

#[test]
fn only_the_followed_file_brings_in_others() {
    let part = save("played_part.rs", r#"part! { pub part Words; rule word { "secret" } }"#);
    let text = format!(
        "#[path = {part:?}] mod other;\ngrammar! {{ grammar G; use other::Words; pub rule s {{ word }} }}"
    );
    let server = Server::start(&[&save("played.rs", &text)]);
    assert!(server.ask(json!({"grammar": text, "isFile": true})).to_string().contains("secret"));
    for question in
        [json!({"grammar": text}), json!({"grammar": format!("{text} "), "isFile": true})]
    {
        let answer = server.ask(question).to_string();
        assert!(answer.contains("has no other files") && !answer.contains("secret"), "{answer}");
    }
}
