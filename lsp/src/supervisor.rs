//! The process that the editor starts. It checks nothing, so that nothing can end it.

use std::collections::HashSet;
use std::io;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Sender};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::MessageType;

use crate::capabilities::{self, Client};
use crate::documents::Change;
use crate::processes;
use crate::transport::{bodies, notify, parse, send, show, write};
use crate::worker::{IDLE, ItemPlace, SEARCHING, Start};

/// The body of a message, or none at the end of its stream.
enum Event {
    Editor(Option<Vec<u8>>),
    Worker(Option<Vec<u8>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Uninitialised,
    Running,
    ShutDown,
}

struct Supervisor {
    command: Command,
    events: Sender<Event>,
    phase: Phase,
    /// What a new worker needs in order to carry on.
    start: Start,
    worker: Option<Child>,
    /// The requests that the worker has not answered.
    pending: HashSet<RequestId>,
    /// The item that a careful worker is searching.
    suspect: Option<ItemPlace>,
}

/// Serves an editor on the standard input and output. `worker` is a command that calls
/// [`work`](crate::work). Says whether the editor asked for a shutdown before it left.
pub fn supervise(worker: Command) -> bool {
    supervise_for(worker, None)
}

/// The same, until the process `editor` ends, if that is sooner.
pub fn supervise_for(mut worker: Command, editor: Option<u32>) -> bool {
    worker.stdin(Stdio::piped()).stdout(Stdio::piped());
    let (events, received) = mpsc::channel();
    listen(io::stdin(), events.clone(), Event::Editor);
    let (start, pending, phase) = (Start::default(), HashSet::new(), Phase::Uninitialised);
    let mut supervisor =
        Supervisor { command: worker, events, phase, start, worker: None, pending, suspect: None };
    supervisor.end_with(editor);
    for event in received {
        match event {
            Event::Editor(Some(body)) => match parse(&body) {
                Ok(Message::Notification(it)) if it.method == "exit" => break,
                Ok(Message::Notification(notification)) => supervisor.notice(notification, &body),
                Ok(Message::Request(request)) => supervisor.request(request, &body),
                Ok(Message::Response(_)) => {}
                Err(refusal) => write(&mut io::stdout(), refusal.to_string().as_bytes()),
            },
            Event::Editor(None) => break,
            Event::Worker(Some(body)) => supervisor.relay(&body),
            Event::Worker(None) => supervisor.recover(),
        }
    }
    supervisor.end_worker();
    supervisor.phase == Phase::ShutDown
}

fn listen(
    input: impl io::Read + Send + 'static,
    events: Sender<Event>,
    event: fn(Option<Vec<u8>>) -> Event,
) {
    let stream = move || bodies(input).map(Some).chain([None]);
    thread::spawn(move || stream().try_for_each(|body| events.send(event(body))).is_ok());
}

fn refuse(id: RequestId, code: ErrorCode, message: &str) {
    send(Response::new_err(id, code as i32, message.into()));
}

impl Supervisor {
    fn end_with(&self, editor: Option<u32>) {
        if let Some(editor) = editor {
            let events = self.events.clone();
            processes::after_end(editor, move || _ = events.send(Event::Editor(None)));
        }
    }

    fn request(&mut self, Request { id, method, params }: Request, body: &[u8]) {
        match (self.phase, method.as_str()) {
            (Phase::Uninitialised, "initialize") => {
                (self.phase, self.start.client) = (Phase::Running, Client::new(&params));
                self.end_with(params["processId"].as_u64().and_then(|it| it.try_into().ok()));
                send(Response::new_ok(id, capabilities::server(&self.start.client)));
            }
            (Phase::Uninitialised, _) => {
                refuse(id, ErrorCode::ServerNotInitialized, "`initialize` comes first");
            }
            (Phase::ShutDown, _) => {
                refuse(id, ErrorCode::InvalidRequest, "the server is shut down")
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                send(Response::new_ok(id, ()));
            }
            (Phase::Running, _) if self.forward(body) => _ = self.pending.insert(id),
            (Phase::Running, _) => refuse(id, ErrorCode::InternalError, "the checker cannot start"),
        }
    }

    fn notice(&mut self, notification: Notification, body: &[u8]) {
        if self.phase != Phase::Running {
            return;
        }
        if notification.method == "initialized" && self.start.client.can_watch_files {
            let (id, method) = (String::from("watch").into(), "client/registerCapability".into());
            send(Request::new(id, method, capabilities::watchers()));
        }
        // Forwarded first, so that a new worker does not get the change twice.
        self.forward(body);
        match self.start.documents.apply(notification) {
            Ok(Some(Change::Text(_))) => self.start.skipped.clear(),
            Ok(_) => {}
            Err(cause) => log(&format!("a notification cannot be read: {cause}")),
        }
    }

    /// Says whether there is a worker, which it starts if need be.
    fn forward(&mut self, body: &[u8]) -> bool {
        if self.worker.is_none() {
            self.start_worker();
        }
        let input = self.worker.as_mut().and_then(|worker| worker.stdin.as_mut());
        input.map(|input| write(input, body)).is_some()
    }

    fn start_worker(&mut self) {
        let mut worker = match self.command.spawn() {
            Ok(worker) => worker,
            Err(cause) => return show(MessageType::ERROR, &format!("pml cannot start: {cause}")),
        };
        log(&format!("the checker is process {}", worker.id()));
        if let (Some(input), Some(output)) = (&mut worker.stdin, worker.stdout.take()) {
            listen(output, self.events.clone(), Event::Worker);
            write(input, &serde_json::to_vec(&self.start).unwrap_or_default());
        }
        self.worker = Some(worker);
    }

    fn end_worker(&mut self) {
        if let Some(mut worker) = self.worker.take() {
            let _ = worker.kill().and_then(|()| worker.wait());
        }
    }

    fn relay(&mut self, body: &[u8]) {
        match parse(body) {
            Ok(Message::Response(response)) => _ = self.pending.remove(&response.id),
            Ok(Message::Notification(it)) if it.method == IDLE => self.start.is_careful = false,
            Ok(Message::Notification(it)) if it.method == SEARCHING => {
                self.suspect = serde_json::from_value(it.params["item"].clone()).ok();
            }
            Ok(_) => {}
            // The worker has ended in the middle of it.
            Err(_) => return,
        }
        write(&mut io::stdout(), body);
    }

    /// After a crash comes a careful worker. If that crashes too, the next leaves out the item that
    /// it was searching. With no item to blame, the next waits for a message from the editor.
    fn recover(&mut self) {
        self.end_worker();
        for id in self.pending.drain() {
            refuse(id, ErrorCode::InternalError, "the checker has crashed, and starts again");
        }
        let was_careful = std::mem::replace(&mut self.start.is_careful, true);
        let suspect = self.suspect.take();
        if was_careful && suspect.is_none() {
            return show(MessageType::ERROR, "pml crashes on these files; `pml check` may say why");
        }
        self.start.skipped.extend(suspect);
        self.start_worker();
    }
}

fn log(message: &str) {
    notify("window/logMessage", serde_json::json!({"type": MessageType::LOG, "message": message}));
}
