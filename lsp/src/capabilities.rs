//! What the server and the editor each can do.

use lsp_types::DiagnosticTag;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// The command that tries `auto`, with a text document and a position as its argument.
pub const TRY_AUTO: &str = "pml.tryAuto";

/// The command that takes an action, for an editor that cannot be sent the action's edit at once.
pub const TAKE_ACTION: &str = "pml.takeAction";

/// The result of `initialize`.
pub fn server(client: &Client) -> Value {
    let actions = match client.has_action_literals {
        true => json!({"codeActionKinds": ["quickfix", "refactor.rewrite"]}),
        false => json!(client.can_apply_edits),
    };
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
            "completionProvider": {"triggerCharacters": ["\\", "."]},
            "codeActionProvider": actions,
            "executeCommandProvider": {"commands": [TRY_AUTO, TAKE_ACTION]},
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
    pub can_apply_edits: bool,
    pub has_action_literals: bool,
    pub has_nested_symbols: bool,
    pub has_related_information: bool,
    pub has_tags: bool,
    /// Whether it takes kinds beyond those of the protocol's first version, in each of three answers.
    pub has_new_symbols: bool,
    pub has_new_workspace_symbols: bool,
    pub has_new_completions: bool,
}

impl Client {
    pub fn new(params: &Value) -> Self {
        let (can, folders) = (&params["capabilities"], params["workspaceFolders"].as_array());
        let folders =
            folders.into_iter().flatten().map(|it| &it["uri"]).chain([&params["rootUri"]]);
        let (document, workspace) = (&can["textDocument"], &can["workspace"]);
        let (symbols, diagnostics) = (&document["documentSymbol"], &document["publishDiagnostics"]);
        let tags = diagnostics["tagSupport"]["valueSet"].as_array();
        // An editor that lists its kinds promises to bear with any other.
        let lists = |kinds: &Value| kinds["valueSet"].is_array();
        Self {
            folders: folders.filter_map(|uri| uri.as_str().map(str::to_owned)).collect(),
            // The formats are in the order of its preference.
            has_markdown: document["hover"]["contentFormat"][0] == "markdown",
            has_versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            can_watch_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            can_apply_edits: workspace["applyEdit"] == true,
            has_action_literals: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            has_nested_symbols: symbols["hierarchicalDocumentSymbolSupport"] == true,
            has_related_information: diagnostics["relatedInformation"] == true,
            has_tags: tags.is_some_and(|it| it.contains(&json!(DiagnosticTag::UNNECESSARY))),
            has_new_symbols: lists(&symbols["symbolKind"]),
            has_new_workspace_symbols: lists(&workspace["symbol"]["symbolKind"]),
            has_new_completions: lists(&document["completion"]["completionItemKind"]),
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
