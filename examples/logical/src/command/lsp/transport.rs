//! Reads messages, and gets past bad ones.
//!
//! The reader of `lsp_server` ends the connection at the first of those, and its `Response` cannot
//! have the null id that the answer to one needs.

use lsp_server::{ErrorCode, Message, RequestId};
use serde_json::{Value, json};
use std::format;
use std::io::{self, BufRead, Read, Write};
use std::prelude::rust_2024::*;

/// Input that is no message.
pub struct Malformed {
    id: Option<RequestId>,
    code: ErrorCode,
    reason: String,
}

impl Malformed {
    fn unreadable(reason: String) -> Self {
        Self { id: None, code: ErrorCode::ParseError, reason }
    }

    pub fn answer(self, output: &mut impl Write) -> io::Result<()> {
        let error = json!({"code": self.code as i32, "message": self.reason});
        let body = json!({"jsonrpc": "2.0", "id": self.id, "error": error}).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}

/// The next message, or `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Malformed>>> {
    let (mut length, mut has_begun) = (None::<u32>, false);
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_begun {
            break;
        }
        has_begun |= !line.is_empty();
        // What is left of a message with a wrong length comes before the next header, on its line.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
    let Some(length) = length else {
        let reason = "the header needs a Content-Length, of less than 4 GiB";
        return Ok(Some(Err(Malformed::unreadable(reason.into()))));
    };
    let mut body = Vec::new();
    let is_whole = input.take(length.into()).read_to_end(&mut body)? == length as usize;
    Ok(is_whole.then(|| parse(&body)))
}

fn parse(body: &[u8]) -> Result<Message, Malformed> {
    let value: Value = serde_json::from_slice(body)
        .map_err(|error| Malformed::unreadable(format!("the message is not JSON: {error}")))?;
    let (id, is_object) = (value.get("id").cloned(), value.is_object());
    match serde_json::from_value(value) {
        // A request with a bad id would pass for a notification, and never be answered.
        Ok(message)
            if is_object && !(matches!(message, Message::Notification(_)) && id.is_some()) =>
        {
            Ok(message)
        }
        _ => Err(Malformed {
            id: id.and_then(|id| serde_json::from_value(id).ok()),
            code: ErrorCode::InvalidRequest,
            reason:
                "a request is an object with a `method`, and an integer or a string as its `id`"
                    .into(),
        }),
    }
}
