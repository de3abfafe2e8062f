//! The editor's side of the protocol, written without the server's libraries.

use crate::support::spawn;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};

pub const URI: &str = "file:///vote.logical";

pub struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
}

pub fn position(line: usize, character: usize) -> Value {
    json!({"line": line, "character": character})
}

/// A range within one line.
pub fn range(line: usize, columns: std::ops::Range<usize>) -> Value {
    json!({"start": position(line, columns.start), "end": position(line, columns.end)})
}

impl Client {
    pub fn spawn() -> Self {
        let mut server = spawn(&["lsp"]);
        Self { output: BufReader::new(server.stdout.take().unwrap()), server }
    }

    /// A client that has `text` open.
    pub fn on(text: &str) -> Self {
        let mut client = Self::spawn();
        client.request("initialize", json!({"capabilities": {}}));
        client.notify("initialized", json!({}));
        client.open(text);
        client
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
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
        self.send(
            json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().as_bytes(),
        );
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let request = json!({"jsonrpc": "2.0", "id": 7, "method": method, "params": params});
        self.send(request.to_string().as_bytes());
        let response = self.receive();
        assert_eq!(response["id"], 7, "{response}");
        response
    }

    /// A request about the open file.
    pub fn ask(&mut self, feature: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": URI});
        self.request(&format!("textDocument/{feature}"), params)
    }

    /// Gives the diagnostics.
    pub fn open(&mut self, text: &str) -> Value {
        let file = json!({"uri": URI, "languageId": "logical", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": file}));
        self.receive()["params"]["diagnostics"].take()
    }

    /// Gives the parameters of the notification that follows.
    pub fn change(&mut self, changes: Value) -> Value {
        let params = json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": changes});
        self.notify("textDocument/didChange", params);
        self.receive()["params"].take()
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.server.kill().unwrap();
        self.server.wait().unwrap();
    }
}
