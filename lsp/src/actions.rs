//! Code actions, each in a form that the editor can take, and the commands behind them.

use lsp_server::{Request, RequestId};
use lsp_types::{
    CodeActionParams, ExecuteCommandParams, Range, TextDocumentIdentifier,
    TextDocumentPositionParams,
};
use pml_checker::{Diagnostic, Span};
use pml_driver::Sources;
use pml_driver::editing::{Action, Edit};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::answers::{Answer, Place};
use crate::capabilities::{TAKE_ACTION, TRY_AUTO};
use crate::diagnostics::full_message;
use crate::places::offset;
use crate::transport::send;
use crate::workspace::{State, Workspace};

/// The argument of [`TAKE_ACTION`].
#[derive(Serialize, Deserialize)]
struct Choice {
    title: String,
    uri: String,
    /// That of the text for which the action was offered.
    version: Option<i32>,
    edit: Value,
}

fn argument<T: DeserializeOwned>(params: &ExecuteCommandParams) -> Result<T, String> {
    let first = params.arguments.first().cloned().unwrap_or_default();
    serde_json::from_value(first)
        .map_err(|cause| format!("`{}` needs an argument: {cause}", params.command))
}

fn command(title: &str, name: &str, argument: Value) -> Value {
    json!({"title": title, "command": name, "arguments": [argument]})
}

impl Workspace<'_> {
    pub fn actions(&self, params: &CodeActionParams) -> Option<Value> {
        let (document, client) = (&params.text_document, &self.client);
        let (Place { unit, sources, module, .. }, selection) =
            self.selection(document, params.range)?;
        let diagnostics: &[Diagnostic] = match &unit.state {
            State::Checked(diagnostics) => diagnostics,
            _ => &sources.modules[module.0].diagnostics,
        };
        let is_wanted = |kind: &str| {
            let only = params.context.only.as_ref();
            only.is_none_or(|it| it.iter().any(|it| kind.starts_with(it.as_str())))
        };
        let mut actions: Vec<Value> = Vec::new();
        for Action { title, is_fix, edit } in sources.actions(selection, diagnostics) {
            let kind = if is_fix { "quickfix" } else { "refactor.rewrite" };
            let edit = self.workspace_edit([(sources, edit)]);
            if is_wanted(kind) && client.has_action_literals {
                actions.push(json!({"title": title, "kind": kind, "edit": edit}));
            } else if is_wanted(kind) && client.can_apply_edits {
                let uri = document.uri.as_str().to_owned();
                let choice = Choice { version: self.files.version(&uri), uri, title, edit };
                actions.push(command(&choice.title, TAKE_ACTION, json!(choice)));
            }
        }
        // A command, because the search is too long to run before the user has chosen it.
        if is_wanted("quickfix") && client.can_apply_edits && sources.hole(selection).is_some() {
            let (title, place) =
                ("Try `auto`", json!({"textDocument": document, "position": params.range.start}));
            let command = command(title, TRY_AUTO, place);
            actions.push(match client.has_action_literals {
                true => json!({"title": title, "kind": "quickfix", "command": command}),
                false => command,
            });
        }
        Some(actions.into())
    }

    /// None in the library, which cannot be edited.
    fn selection(
        &self,
        document: &TextDocumentIdentifier,
        range: Range,
    ) -> Option<(Place<'_>, Span)> {
        let place @ Place { sources, module, .. } = self.place(document, range.start)?;
        sources.modules[module.0].file.as_ref()?;
        let end = offset(sources.program.source(module).text(), range.end);
        Some((place, sources.span(module, place.offset as usize, end)))
    }

    /// Asks the editor to make the edit of a command.
    pub fn execute(&self, params: &ExecuteCommandParams, id: &RequestId) -> Answer {
        if !self.client.can_apply_edits {
            return Err("this editor takes no edit from a server (`workspace.applyEdit`)".into());
        }
        let (label, edit) = match params.command.as_str() {
            TRY_AUTO => ("auto".into(), self.workspace_edit([self.filled(&argument(params)?)?])),
            TAKE_ACTION => match argument::<Choice>(params)? {
                it if it.version == self.files.version(&it.uri) => (it.title, it.edit),
                _ => return Err("the text has changed since this was offered".into()),
            },
            _ => return Err(format!("the commands are `{TRY_AUTO}` and `{TAKE_ACTION}`")),
        };
        let params = json!({"label": label, "edit": edit});
        send(Request::new(format!("edit for {id}").into(), "workspace/applyEdit".into(), params));
        Ok(None)
    }

    /// What `auto` finds for a hole.
    fn filled(&self, at: &TextDocumentPositionParams) -> Result<(&Sources, Edit), String> {
        let selection = self.selection(&at.text_document, Range::new(at.position, at.position));
        let hole = selection.and_then(|(it, span)| Some((it.sources, it.sources.hole(span)?)));
        let (sources, hole) = hole.ok_or("there is no hole here")?;
        let worded =
            |all: Vec<Diagnostic>| all.iter().map(full_message).collect::<Vec<String>>().join("\n");
        Ok((sources, sources.fill(hole.span).map_err(worded)?))
    }
}
