//! Messages as bytes.

use std::io::{self, BufRead, BufReader, Read, Write};

use lsp_server::{ErrorCode, Message, Notification};
use lsp_types::MessageType;
use serde::Serialize;
use serde_json::{Value, json};

/// The body of each message, until the stream ends. The reader of `lsp-server` gives up at a bad
/// header and believes any length, which would let one bad request end the server.
pub fn bodies(input: impl Read) -> impl Iterator<Item = Vec<u8>> {
    let mut input = BufReader::new(input);
    std::iter::from_fn(move || {
        let mut length: Option<u64> = None;
        loop {
            let mut line: Vec<u8> = Vec::new();
            input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
            let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
            if let Some((_, number)) = line.rsplit_once("content-length:") {
                length = number.trim().parse().ok();
            } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
                let mut body: Vec<u8> = Vec::new();
                input.by_ref().take(length).read_to_end(&mut body).ok()?;
                return Some(body);
            }
        }
    })
}

/// A message, or the response to a body that is none.
pub fn parse(body: &[u8]) -> Result<Message, Value> {
    let refusal = |id: &Value, code: ErrorCode, cause: serde_json::Error| {
        let error = json!({"code": code as i32, "message": cause.to_string()});
        json!({"jsonrpc": "2.0", "id": id, "error": error})
    };
    serde_json::from_slice(body).map_err(|cause| match serde_json::from_slice::<Value>(body) {
        Ok(value) => refusal(&value["id"], ErrorCode::InvalidRequest, cause),
        Err(cause) => refusal(&Value::Null, ErrorCode::ParseError, cause),
    })
}

/// A reader that has gone is noticed by the end of its input, so failures are passed over here.
pub fn write(output: &mut impl Write, body: &[u8]) {
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    let _ = output.write_all(&[header.as_bytes(), body].concat()).and_then(|()| output.flush());
}

/// Sends a message on the standard output.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

pub fn notify(method: &str, params: impl Serialize) {
    send(Notification::new(method.into(), params));
}

pub fn show(kind: MessageType, message: &str) {
    notify("window/showMessage", json!({"type": kind, "message": message}));
}
