//! Edits as the editor gets them; renaming and formatting.

use std::collections::BTreeMap;

use lsp_types::{Position, RenameParams};
use pml_driver::Sources;
use pml_driver::editing::Edit;
use serde_json::{Value, json};

use crate::answers::{Answer, InDocument, Place};
use crate::places::{MARK, range};
use crate::workspace::Workspace;

/// With the line ends of its file.
fn text_edit(sources: &Sources, edit: &Edit) -> Value {
    let line_end = sources.program.source(sources.module_of(edit.span).id).line_end();
    json!({"range": range(sources, edit.span), "newText": edit.text.replace('\n', line_end)})
}

impl Workspace<'_> {
    /// Several units may give the same edit. With versions, an editor refuses edits that are stale.
    pub fn workspace_edit<'s>(
        &self,
        edits: impl IntoIterator<Item = (&'s Sources, Edit)>,
    ) -> Value {
        let mut by_uri: BTreeMap<String, BTreeMap<u32, Value>> = BTreeMap::new();
        for (sources, edit) in edits {
            if let Some(path) = &sources.module_of(edit.span).file {
                let own = by_uri.entry(self.files.uri(path)).or_default();
                own.insert(edit.span.start, text_edit(sources, &edit));
            }
        }
        let changes =
            by_uri.into_iter().map(|(uri, it)| (uri, it.into_values().collect::<Value>()));
        if !self.client.has_versioned_edits {
            return json!({"changes": changes.collect::<Value>()});
        }
        let versioned = |(uri, edits): (String, Value)| json!({"textDocument": {"version": self.files.version(&uri), "uri": uri}, "edits": edits});
        json!({"documentChanges": changes.map(versioned).collect::<Value>()})
    }

    pub fn rename(&self, params: &RenameParams) -> Answer {
        let Some(asked) = self.place_of(&params.text_document_position) else { return Ok(None) };
        let mut edits: Vec<(&Sources, Edit)> = Vec::new();
        let others =
            self.definitions(asked).into_iter().filter(|it| !std::ptr::eq(it.unit, asked.unit));
        for Place { sources, module, offset, .. } in [asked].into_iter().chain(others) {
            let own = sources.rename(module, offset, &params.new_name)?;
            edits.extend(own.into_iter().map(|edit| (sources, edit)));
        }
        Ok(Some(self.workspace_edit(edits)))
    }

    /// A file with a syntax error is left as it is, in silence, since editors format as they save.
    pub fn format(&self, params: &InDocument) -> Answer {
        let place = self.place(&params.text_document, Position::default());
        let Some(Place { sources, module, .. }) = place else { return Ok(None) };
        let Ok(text) = sources.format(module) else { return Ok(None) };
        let old = sources.program.source(module).text();
        let span = sources.span(module, old.len() - old.trim_start_matches(MARK).len(), old.len());
        let edit = (text != sources.text(span)).then_some(Edit { span, text });
        Ok(Some(edit.iter().map(|edit| text_edit(sources, edit)).collect()))
    }
}
