//! What the server and the editor each can do.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// The command that tries `auto`, with a text document and a position as its argument.
pub const TRY_AUTO: &str = "pml.tryAuto";

/// The result of `initialize`.
pub fn server() -> Value {
    json!({
        "serverInfo": {"name": "pml", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": {"openClose": true, "change": 2, "save": true},
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": true,
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "documentFormattingProvider": true,
            "completionProvider": {"triggerCharacters": ["\\"]},
            "codeActionProvider": {"codeActionKinds": ["quickfix", "refactor.rewrite"]},
            "executeCommandProvider": {"commands": [TRY_AUTO]},
        },
    })
}

/// All that matters of the parameters of `initialize`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Client {
    /// The URIs of its folders.
    pub folders: Vec<String>,
    pub has_markdown: bool,
    pub has_versioned_edits: bool,
    pub can_watch_files: bool,
}

impl Client {
    pub fn new(params: &Value) -> Self {
        let (can, folders) = (&params["capabilities"], params["workspaceFolders"].as_array());
        let folders =
            folders.into_iter().flatten().map(|it| &it["uri"]).chain([&params["rootUri"]]);
        let formats = can["textDocument"]["hover"]["contentFormat"].as_array();
        Self {
            folders: folders.filter_map(|uri| uri.as_str().map(str::to_owned)).collect(),
            has_markdown: formats.is_some_and(|it| it.contains(&"markdown".into())),
            has_versioned_edits: can["workspace"]["workspaceEdit"]["documentChanges"] == true,
            can_watch_files: can["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
        }
    }
}

/// Asks the editor to tell of the files that other programs change.
pub fn watchers() -> Value {
    let watchers = ["**/*.pml", "**/pml.toml"].map(|pattern| json!({"globPattern": pattern}));
    json!({"registrations": [{
        "id": "files",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": {"watchers": watchers},
    }]})
}
