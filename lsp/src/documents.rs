//! The texts that the editor has open.

use std::collections::BTreeMap;

use lsp_server::Notification;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
};
use serde::{Deserialize, Serialize};

use crate::places::offset;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Document {
    pub version: i32,
    /// With the line ends that the editor has.
    pub text: String,
}

/// By their URIs, as the editor spells them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Documents(pub BTreeMap<String, Document>);

/// What a notification has done.
pub enum Change {
    /// To the text with this URI.
    Text(String),
    /// To the set of files, or to some that are not open.
    Files,
}

impl Documents {
    /// None for a notification that is about something else.
    pub fn apply(&mut self, notification: Notification) -> serde_json::Result<Option<Change>> {
        let Notification { method, params } = notification;
        match method.as_str() {
            "textDocument/didOpen" => {
                let item =
                    serde_json::from_value::<DidOpenTextDocumentParams>(params)?.text_document;
                let document = Document { version: item.version, text: item.text };
                self.0.insert(item.uri.as_str().to_owned(), document);
            }
            "textDocument/didClose" => {
                let params: DidCloseTextDocumentParams = serde_json::from_value(params)?;
                self.0.remove(params.text_document.uri.as_str());
            }
            "textDocument/didChange" => return Ok(self.edit(serde_json::from_value(params)?)),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {}
            _ => return Ok(None),
        }
        Ok(Some(Change::Files))
    }

    fn edit(&mut self, params: DidChangeTextDocumentParams) -> Option<Change> {
        let uri = params.text_document.uri.as_str();
        let Document { version, text } = self.0.get_mut(uri)?;
        for change in params.content_changes {
            let [start, end] = match change.range {
                Some(range) => [range.start, range.end].map(|position| offset(text, position)),
                None => [0, text.len()],
            };
            text.replace_range(start.min(end)..start.max(end), &change.text);
        }
        *version = params.text_document.version;
        Some(Change::Text(uri.to_owned()))
    }
}
