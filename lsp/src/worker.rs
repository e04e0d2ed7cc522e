//! The process that checks and answers. Messages come first: one that arrives stops the check,
//! which keeps what it has finished and goes on when none is waiting.

use std::collections::VecDeque;
use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, mpsc};

use lsp_server::{ErrorCode, Message, Request, Response};
use pml_checker::Item;
use pml_driver::{Files, Host, Module, Settings};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::capabilities::Client;
use crate::documents::Documents;
use crate::transport::{bodies, notify, parse, send};
use crate::workspace::Workspace;

/// The notification that everything is checked, and its diagnostics are published.
pub const IDLE: &str = "$/pml/idle";
/// The notification with which a careful worker says which `item` it is searching, or none.
pub const SEARCHING: &str = "$/pml/searching";

/// The path of a module, and the first byte of an item.
pub type ItemPlace = (String, u32);

/// The first thing that a worker reads.
#[derive(Default, Serialize, Deserialize)]
pub struct Start {
    pub client: Client,
    pub documents: Documents,
    /// Whether to search one item at a time and announce it, until everything is checked.
    pub is_careful: bool,
    /// The items on which other workers have crashed.
    pub skipped: Vec<ItemPlace>,
}

struct Watch {
    /// How many messages have arrived and not been looked at.
    waiting: Arc<AtomicUsize>,
    /// A careful worker holds this during each search.
    turn: Option<Mutex<()>>,
    skipped: Vec<ItemPlace>,
}

impl Host for Watch {
    fn around(&self, module: &Module, item: &Item, search: &mut dyn FnMut()) {
        let Some(turn) = &self.turn else { return search() };
        let place = (module.path.clone(), item.span.start);
        if !self.skipped.contains(&place) {
            let _turn = turn.lock();
            notify(SEARCHING, json!({"item": place}));
            search();
            notify(SEARCHING, json!({"item": null}));
        }
    }

    fn is_cancelled(&self) -> bool {
        self.waiting.load(Ordering::Relaxed) > 0
    }
}

/// Works for [`supervise`](crate::supervise), on the standard input and output. `library` is a
/// folder for copies of the embedded modules, which editors can only show as files.
pub fn work(disk: &dyn Files, settings: Settings, library: Option<PathBuf>) {
    let mut bodies = bodies(io::stdin());
    let Some(Ok(start)) = bodies.next().map(|body| serde_json::from_slice::<Start>(&body)) else {
        return;
    };
    let (turn, waiting) = (start.is_careful.then(Mutex::default), Arc::<AtomicUsize>::default());
    let mut watch = Watch { waiting: Arc::clone(&waiting), turn, skipped: start.skipped };
    let (sender, messages) = mpsc::channel::<Message>();
    std::thread::spawn(move || {
        for message in bodies.filter_map(|body| parse(&body).ok()) {
            waiting.fetch_add(1, Ordering::Relaxed);
            let _ = sender.send(message);
        }
        // The supervisor has gone, and a search may be far from its end.
        std::process::exit(0);
    });
    let mut workspace = Workspace::new(disk, settings, library, start.client, start.documents);
    loop {
        if workspace.check(&watch) {
            watch.turn = None;
            notify(IDLE, json!({}));
        }
        let mut queue: VecDeque<Message> = messages.recv().into_iter().collect();
        queue.extend(messages.try_iter());
        watch.waiting.fetch_sub(queue.len(), Ordering::Relaxed);
        while let Some(message) = queue.pop_front() {
            match message {
                Message::Request(request) if is_cancelled(&request, &queue) => {
                    let code = ErrorCode::RequestCanceled as i32;
                    send(Response::new_err(request.id, code, "cancelled".into()));
                }
                Message::Request(request) => send(workspace.answer(request)),
                Message::Notification(notification) => workspace.notice(notification),
                Message::Response(_) => {}
            }
        }
    }
}

fn is_cancelled(request: &Request, later: &VecDeque<Message>) -> bool {
    later.iter().any(|message| match message {
        Message::Notification(it) => {
            it.method == "$/cancelRequest" && it.params["id"] == json!(request.id)
        }
        _ => false,
    })
}
