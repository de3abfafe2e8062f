//! Reads messages, and gets past bad ones.
//!
//! The reader of `lsp_server` ends the connection at the first of those, and its `Response` cannot
//! have the null id that the answer to one needs.

use lsp_server::{ErrorCode, Message, RequestId};
use serde_json::{Value, json};
use std::io::{self, BufRead, Read, Write};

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
    Ok(is_whole.then(|| parse(body)))
}

fn parse(mut body: Vec<u8>) -> Result<Message, Malformed> {
    let value: Value = serde_json::from_slice(&body).or_else(|error| {
        // To drop a change for one bad character would leave the text stale from then on.
        replace_lone_surrogates(&mut body);
        let mended =
            serde_json::from_str(&String::from_utf8_lossy(&body)).ok().filter(Value::is_object);
        mended.ok_or_else(|| Malformed::unreadable(format!("the message is not JSON: {error}")))
    })?;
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

/// Puts U+FFFD, which is as long in every encoding, in place of each half of a surrogate pair that
/// stands alone in `json`, as an escape or as three bytes.
fn replace_lone_surrogates(json: &mut [u8]) {
    const ESCAPE: usize = r"\uFFFD".len();
    let unit = |rest: &[u8]| {
        let digits = rest.strip_prefix(br"\u")?.get(..4)?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(rest) = json.get_mut(at..).filter(|it| !it.is_empty()) {
        at += match (unit(rest), &*rest) {
            (Some(0xD800..=0xDBFF), _)
                if matches!(unit(&rest[ESCAPE..]), Some(0xDC00..=0xDFFF)) =>
            {
                2 * ESCAPE
            }
            (Some(0xD800..=0xDFFF), _) => {
                rest[..ESCAPE].copy_from_slice(br"\uFFFD");
                ESCAPE
            }
            (_, [0xED, 0xA0..=0xBF, 0x80..=0xBF, ..]) => {
                char::REPLACEMENT_CHARACTER.encode_utf8(rest).len()
            }
            (_, [b'\\', ..]) => 2,
            _ => 1,
        };
    }
}
