//! The editor's side of `pml lsp`, for its tests and its benchmark. It panics if the server fails.

use std::io::{BufReader, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::Message;
use serde_json::{Value, json};

/// A server that is silent for so long has hung.
const PATIENCE: Duration = Duration::from_secs(600);

/// A running server. It is ended when this is dropped.
#[derive(Debug)]
pub struct Editor {
    server: Child,
    messages: Receiver<Value>,
    /// What has arrived while something else was waited for.
    inbox: Vec<Value>,
    /// The last request, or version of a text.
    number: i32,
    /// The process that checks, as the server's log last named it.
    pub worker: Option<u32>,
}

impl Editor {
    /// Starts a server, and tells it nothing yet.
    pub fn start(command: &mut Command) -> Self {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("pml");
        let mut output = BufReader::new(server.stdout.take().expect("a pipe"));
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            // A refusal with no id is no `Message`, and is passed on as the reader's complaint.
            while let Some(read) = Message::read(&mut output).transpose() {
                let _ = sender
                    .send(read.map_or_else(|it| json!({"unread": it.to_string()}), |it| json!(it)));
            }
        });
        Self { server, messages, inbox: Vec::new(), number: 0, worker: None }
    }

    /// Does the handshake.
    pub fn initialise(&mut self, params: Value) {
        self.request("initialize", params);
        self.notify("initialized", json!({}));
    }

    /// Writes any bytes.
    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().expect("a pipe").write_all(bytes).expect("the server reads");
    }

    fn send(&mut self, message: &Value) {
        let body = message.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    /// Sends a notification.
    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    /// The whole response to a request.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.number += 1;
        let id = self.number;
        self.send(&json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}));
        self.wait_for(|it| it["id"] == id)
    }

    /// Takes the first message that fits.
    pub fn wait_for(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(position) = self.inbox.iter().position(&fits) {
                return self.inbox.remove(position);
            }
            let Ok(message) = self.messages.recv_timeout(PATIENCE) else {
                panic!("the server has stopped, after {:#?}", self.inbox)
            };
            let logged = message["params"]["message"].as_str().unwrap_or_default();
            let worker =
                logged.strip_prefix("the checker is process ").and_then(|it| it.parse().ok());
            self.worker = worker.or(self.worker);
            if message["method"] != "$/pml/idle" {
                self.inbox.push(message);
            }
        }
    }

    /// Opens a text, and gives its version.
    pub fn open(&mut self, uri: &str, text: &str) -> i32 {
        self.number += 1;
        let document =
            json!({"uri": uri, "languageId": "pml", "version": self.number, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
        self.number
    }

    /// Replaces a range of a text, or with `null` all of it, and gives its version.
    pub fn edit(&mut self, uri: &str, range: Value, text: &str) -> i32 {
        self.number += 1;
        let document = json!({"uri": uri, "version": self.number});
        let changes = [json!({"range": range, "text": text})];
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
        self.number
    }

    /// The diagnostics of a version of a text, or with none of a file that is not open.
    pub fn diagnostics(&mut self, uri: &str, version: Option<i32>) -> Vec<Value> {
        let mut message = self.wait_for(|it| {
            it["method"] == "textDocument/publishDiagnostics"
                && it["params"]["uri"] == uri
                && it["params"]["version"] == json!(version)
        });
        serde_json::from_value(message["params"]["diagnostics"].take()).expect("a list")
    }

    /// Leaves, and says how the server has ended.
    pub fn exit(&mut self) -> ExitStatus {
        self.notify("exit", Value::Null);
        self.end()
    }

    /// Waits for the server to end, with its input still open.
    pub fn end(&mut self) -> ExitStatus {
        while self.messages.recv_timeout(PATIENCE).is_ok() {}
        let ended = self.messages.try_recv() == Err(mpsc::TryRecvError::Disconnected);
        assert!(ended, "the server goes on");
        self.server.wait().expect("it was started")
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        let _ = self.server.wait();
    }
}
