//! The answers that edit texts.

use std::collections::BTreeMap;

use lsp_server::{Request, RequestId};
use lsp_types::{
    CodeActionParams, ExecuteCommandParams, Position, RenameParams, TextDocumentPositionParams,
};
use pml_checker::Diagnostic;
use pml_driver::Sources;
use pml_driver::editing::Edit;
use serde_json::{Value, json};

use crate::answers::{Answer, InDocument, Place};
use crate::capabilities::TRY_AUTO;
use crate::diagnostics::full_message;
use crate::places::{offset, range};
use crate::transport::send;
use crate::workspace::{State, Workspace};

fn text_edit(sources: &Sources, edit: &Edit) -> Value {
    json!({"range": range(sources, edit.span), "newText": edit.text})
}

impl Workspace<'_> {
    /// Several units may give the same edit. With versions, an editor refuses edits that are stale.
    fn workspace_edit<'s>(&self, edits: impl IntoIterator<Item = (&'s Sources, Edit)>) -> Value {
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
        for Place { sources, module, offset, .. } in
            [asked].into_iter().chain(self.definitions(asked))
        {
            let own = sources.rename(module, offset, &params.new_name)?;
            edits.extend(own.into_iter().map(|edit| (sources, edit)));
        }
        Ok(Some(self.workspace_edit(edits)))
    }

    pub fn actions(&self, params: &CodeActionParams) -> Option<Value> {
        let (document, selected) = (&params.text_document, params.range);
        let Place { unit, sources, module, offset: start } =
            self.place(document, selected.start)?;
        sources.modules[module.0].file.as_ref()?;
        let end = offset(sources.program.source(module).text(), selected.end);
        let selection = sources.span(module, start as usize, end);
        let diagnostics: &[Diagnostic] = match &unit.state {
            State::Checked(diagnostics) => diagnostics,
            _ => &sources.modules[module.0].diagnostics,
        };
        let mut actions: Vec<Value> = Vec::new();
        for action in sources.actions(selection, diagnostics) {
            let kind = if action.is_fix { "quickfix" } else { "refactor.rewrite" };
            let edit = self.workspace_edit([(sources, action.edit)]);
            actions.push(json!({"title": action.title, "kind": kind, "edit": edit}));
        }
        // A command, because the search is too long to run before the user has chosen it.
        if sources.hole(selection).is_some() {
            let (title, place) =
                ("Try `auto`", json!({"textDocument": document, "position": selected.start}));
            let command = json!({"title": title, "command": TRY_AUTO, "arguments": [place]});
            actions.push(json!({"title": title, "kind": "quickfix", "command": command}));
        }
        let is_wanted = |action: &Value| {
            let kind = action["kind"].as_str().unwrap_or_default();
            params
                .context
                .only
                .as_ref()
                .is_none_or(|it| it.iter().any(|it| kind.starts_with(it.as_str())))
        };
        Some(actions.into_iter().filter(is_wanted).collect())
    }

    /// Asks the editor to put what `auto` finds in a hole.
    pub fn execute(&self, params: &ExecuteCommandParams, id: &RequestId) -> Answer {
        let argument = params.arguments.first().filter(|_| params.command == TRY_AUTO);
        let at: TextDocumentPositionParams =
            argument.and_then(|it| serde_json::from_value(it.clone()).ok()).ok_or_else(|| {
                format!("the one command is `{TRY_AUTO}`, with a document and a position")
            })?;
        let Some(Place { sources, module, offset, .. }) = self.place_of(&at) else {
            return Ok(None);
        };
        let hole = sources.hole(sources.span(module, offset as usize, offset as usize));
        let edit = sources.fill(hole.ok_or("there is no hole here")?.span);
        let edit =
            edit.map_err(|all| all.iter().map(full_message).collect::<Vec<String>>().join("\n"))?;
        let params = json!({"label": "auto", "edit": self.workspace_edit([(sources, edit)])});
        send(Request::new(format!("auto for {id}").into(), "workspace/applyEdit".into(), params));
        Ok(None)
    }

    /// A file with a syntax error is left as it is, in silence, since editors format as they save.
    pub fn format(&self, params: &InDocument) -> Answer {
        let place = self.place(&params.text_document, Position::default());
        let Some(Place { sources, module, .. }) = place else { return Ok(None) };
        let Ok(text) = sources.format(module) else { return Ok(None) };
        let old = sources.program.source(module).text();
        let edit = (text != old).then(|| Edit { span: sources.span(module, 0, old.len()), text });
        Ok(Some(edit.iter().map(|edit| text_edit(sources, edit)).collect()))
    }
}
