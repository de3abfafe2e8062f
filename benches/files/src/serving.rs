//! Typing into the largest file, through the language server.

use crate::editing::{STATEMENT, keys, place, point};
use lua::Lua;
use serde_json::{Value, json};
use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write, pipe};
use std::time::Instant;
use timing::median;
use workloads::Rng;

const PLACES: usize = 20;

struct Editor {
    input: PipeWriter,
    output: BufReader<PipeReader>,
}

impl Editor {
    /// Sends `message`, and gives the milliseconds until the server's next one has been read.
    fn exchange(&mut self, message: &Value) -> io::Result<f64> {
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let start = Instant::now();
        self.input.write_all(frame.as_bytes())?;
        let mut header = String::new();
        self.output.read_line(&mut header)?;
        self.output.read_line(&mut header)?;
        let length =
            header.trim().trim_start_matches("Content-Length: ").parse().map_err(io::Error::other)?;
        self.output.read_exact(&mut vec![0; length])?;
        Ok(1e3 * start.elapsed().as_secs_f64())
    }
}

/// Both times are by the wall clock, as the server has threads of its own.
pub fn keystrokes(text: &str) -> io::Result<()> {
    let ((requests, input), (output, responses)) = (pipe()?, pipe()?);
    std::thread::spawn(move || lua::language().serve_on(BufReader::new(requests), responses));
    let mut editor = Editor { input, output: BufReader::new(output) };
    let capabilities = json!({"general": {"positionEncodings": ["utf-8"]}});
    editor.exchange(&json!({"id": 1, "method": "initialize", "params": {"capabilities": capabilities}}))?;
    let file = json!({"uri": "file:///a.lua", "version": 1, "text": text});
    editor.exchange(&json!({"method": "textDocument/didOpen", "params": {"textDocument": file}}))?;

    let mut document = Lua::file().open(text);
    let mut rng = Rng::new(7);
    let mut times = Vec::new();
    for _ in 0..PLACES {
        for (at, key) in keys(place(&document, &mut rng).unwrap_or(0), STATEMENT) {
            let point = point(document.text(), at);
            let position = json!({"line": point.row, "character": point.column});
            let change = json!({"range": {"start": position, "end": position}, "text": key});
            let params =
                json!({"textDocument": {"uri": file["uri"], "version": 2}, "contentChanges": [change]});
            let served = editor.exchange(&json!({"method": "textDocument/didChange", "params": params}))?;
            let start = Instant::now();
            document.edit(at..at, key).map_err(io::Error::other)?;
            times.push([served, 1e3 * start.elapsed().as_secs_f64()]);
        }
    }
    let [served, edited] = [0, 1].map(|side| median(times.iter().map(|it| it[side])));
    println!("bytes\tms to diagnostics\tms for the document's edit\tratio");
    println!("{}\t{served:.3}\t{edited:.3}\t{:.2}", text.len(), served / edited);
    Ok(())
}
