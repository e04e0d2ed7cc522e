//! `pml lsp`, over the protocol. In a text, `§` marks the cursor.

mod actions;
mod capabilities;
mod checking;
mod fields;
mod names;
mod robustness;
mod unfinished;

use std::fs;
use std::process::Command;

use pml_bench::editor::Editor;
use serde_json::{Value, json};
use tempfile::TempDir;

const NAT: &str = "// The natural numbers.
type rec nat = [Z; S of nat]
// Adds two numbers.
// It looks at the first.
val rec add : nat ⇒ nat ⇒ nat = fun n m { case n { Z → m | S[k] → S[add k m] } }
";

/// A server on a folder, with one text in front.
struct Desk {
    editor: Editor,
    folder: TempDir,
    uri: String,
    text: String,
    cursor: Value,
}

fn position(before: &str) -> Value {
    let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({"line": before.matches('\n').count(), "character": character})
}

fn offset(text: &str, at: &Value) -> usize {
    (0..=text.len()).find(|&it| text.is_char_boundary(it) && position(&text[..it]) == *at).unwrap()
}

fn under<'t>(text: &'t str, range: &Value) -> &'t str {
    &text[offset(text, &range["start"])..offset(text, &range["end"])]
}

fn applied(text: &str, edits: &Value) -> String {
    let mut text = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|it| offset(&text, &edit["range"][it]));
        text.replace_range(start..end, edit["newText"].as_str().unwrap());
    }
    text
}

fn each(list: &Value, key: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|it| it[key].as_str().unwrap().to_owned()).collect()
}

impl Desk {
    fn new(files: &[(&str, &str)]) -> Self {
        let literals = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}});
        let can =
            json!({"workspace": {"applyEdit": true}, "textDocument": {"codeAction": literals}});
        Self::with(files, &[], can)
    }

    fn with(files: &[(&str, &str)], arguments: &[&str], capabilities: Value) -> Self {
        let folder = tempfile::Builder::new().prefix("a é").tempdir().unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        let mut command = Command::new(env!("CARGO_BIN_EXE_pml"));
        command.arg("lsp").args(arguments).env("PML_CACHE_DIR", folder.path().join(".cache"));
        let editor = Editor::start(command.current_dir(folder.path()));
        let (uri, text, cursor) = Default::default();
        let mut desk = Self { editor, folder, uri, text, cursor };
        desk.editor.initialise(json!({"rootUri": desk.uri_of(""), "capabilities": capabilities}));
        desk
    }

    fn uri_of(&self, name: &str) -> String {
        let path = self.folder.path().canonicalize().unwrap().join(name);
        format!("file://{}", path.display()).replace("a é", "a%20%C3%A9")
    }

    /// Puts a text in main.pml, unsaved, and gives its version.
    fn type_in(&mut self, marked: &str) -> i32 {
        self.cursor = position(marked.split('§').next().unwrap());
        self.text = marked.replace('§', "");
        if !self.uri.is_empty() {
            return self.editor.edit(&self.uri, Value::Null, &self.text);
        }
        self.uri = self.uri_of("main.pml");
        self.editor.open(&self.uri, &self.text)
    }

    /// The same, and gives its diagnostics.
    fn write(&mut self, marked: &str) -> Value {
        let version = self.type_in(marked);
        self.editor.diagnostics(&self.uri, Some(version)).into()
    }

    /// The response to a request at the cursor.
    fn request(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri});
        params["position"] = self.cursor.clone();
        params["range"] = json!({"start": self.cursor, "end": self.cursor});
        self.editor.request(method, params)
    }

    fn ask(&mut self, method: &str, marked: &str) -> Value {
        self.type_in(marked);
        let mut response = self.request(&format!("textDocument/{method}"), json!({}));
        assert_eq!(response["error"], Value::Null);
        response["result"].take()
    }
}
