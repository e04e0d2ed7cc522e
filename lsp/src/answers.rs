//! The requests, and the answers of those that change nothing.

use std::collections::BTreeSet;

use lsp_server::{ErrorCode, Request, Response};
use lsp_types::{
    Position, ReferenceParams, SymbolKind, TextDocumentIdentifier, TextDocumentPositionParams,
    WorkspaceSymbolParams,
};
use pml_checker::{Declaration, Declared, ModuleId, Span};
use pml_driver::Sources;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::places::{self, range};
use crate::workspace::{Unit, Workspace};

/// Editors ask again as the user types on.
pub const MAX_RESULTS: usize = 500;

/// None is the protocol's `null`. An error is for the user to read.
pub type Answer = Result<Option<Value>, String>;

/// A byte of a module.
#[derive(Clone, Copy)]
pub struct Place<'w> {
    pub unit: &'w Unit,
    pub sources: &'w Sources,
    pub module: ModuleId,
    pub offset: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct InDocument {
    pub text_document: TextDocumentIdentifier,
}

type Handled = serde_json::Result<Answer>;

fn with<P: DeserializeOwned>(params: Value, handle: impl FnOnce(P) -> Answer) -> Handled {
    serde_json::from_value(params).map(handle)
}

impl Workspace<'_> {
    pub fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        // An edit must fit a file as it is now, and the editor may not tell of one that is closed.
        let is_open = |uri: &str| self.files.version(uri).is_some();
        let is_closed = params["textDocument"]["uri"].as_str().is_some_and(|uri| !is_open(uri));
        if is_closed
            || matches!(method.as_str(), "textDocument/rename" | "workspace/executeCommand")
        {
            self.regroup();
        }
        self.read();
        let at = |params: Value, handle: fn(&Self, Place<'_>) -> Option<Value>| {
            with(params, |it| Ok(self.place_of(&it).and_then(|place| handle(self, place))))
        };
        let refusal =
            |code: ErrorCode, cause: String| Response::new_err(id.clone(), code as i32, cause);
        let handled = match method.as_str() {
            "pml/goal" => at(params, Self::goal),
            "textDocument/hover" => at(params, Self::hover),
            "textDocument/definition" => at(params, Self::definition),
            "textDocument/documentHighlight" => at(params, Self::highlights),
            "textDocument/completion" => with(params, |it| Ok(self.completions(&it))),
            "textDocument/references" => with(params, |it| Ok(self.references(&it))),
            "textDocument/documentSymbol" => with(params, |it| Ok(self.symbols(&it))),
            "workspace/symbol" => with(params, |it| Ok(Some(self.all_symbols(&it)))),
            "textDocument/rename" => with(params, |it| self.rename(&it)),
            "textDocument/codeAction" => with(params, |it| Ok(self.actions(&it))),
            "textDocument/formatting" => with(params, |it| self.format(&it)),
            "workspace/executeCommand" => with(params, |it| self.execute(&it, &id)),
            _ => return refusal(ErrorCode::MethodNotFound, format!("pml has no `{method}`")),
        };
        match handled {
            Ok(Ok(result)) => Response::new_ok(id, result),
            Ok(Err(cause)) => refusal(ErrorCode::RequestFailed, cause),
            Err(cause) => refusal(ErrorCode::InvalidParams, cause.to_string()),
        }
    }

    pub fn place(&self, document: &TextDocumentIdentifier, at: Position) -> Option<Place<'_>> {
        let path = self.files.real(&places::path(document.uri.as_str()));
        let &(unit, sources, module) = self.modules_at(&path).first()?;
        let offset = places::offset(sources.program.source(module).text(), at) as u32;
        Some(Place { unit, sources, module, offset })
    }

    pub fn place_of(&self, params: &TextDocumentPositionParams) -> Option<Place<'_>> {
        self.place(&params.text_document, params.position)
    }

    /// The definition of the name at a place, in each unit that has its file.
    pub fn definitions(&self, Place { sources, module, offset, .. }: Place<'_>) -> Vec<Place<'_>> {
        let Some(span) = sources.definition(module, offset) else { return Vec::new() };
        let path = self.path(sources, sources.module_of(span));
        let modules = path.into_iter().flat_map(|path| self.modules_at(&path));
        modules
            .map(|(unit, sources, module)| Place { unit, sources, module, offset: span.start })
            .collect()
    }

    fn location(&self, sources: &Sources, span: Span) -> Option<Value> {
        let uri = self.uri(sources, sources.module_of(span))?;
        Some(json!({"uri": uri, "range": range(sources, span)}))
    }

    fn goal(&self, Place { sources, module, offset, .. }: Place<'_>) -> Option<Value> {
        let situation = sources.situation(module, offset)?;
        let variables: Vec<String> = situation.variables.iter().map(ToString::to_string).collect();
        let evaluated = sources.evaluated_goal(&situation);
        let (range, known) = (range(sources, situation.span), situation.known);
        Some(
            json!({"range": range, "goal": situation.goal, "evaluated": evaluated, "variables": variables, "known": known}),
        )
    }

    fn hover(&self, Place { sources, module, offset, .. }: Place<'_>) -> Option<Value> {
        let hover = sources.hover(module, offset)?;
        let goal = hover.situation.map(|it| match sources.evaluated_goal(&it) {
            Some(evaluated) => format!("{it}\n// which evaluates to\n⊢ {evaluated}"),
            None => it.to_string(),
        });
        let parts = hover.name.into_iter().chain(goal);
        let (kind, value) = match self.client.has_markdown {
            true => (
                "markdown",
                parts.map(|it| fenced(&it)).collect::<Vec<String>>().join("\n\n---\n\n"),
            ),
            false => ("plaintext", parts.collect::<Vec<String>>().join("\n\n")),
        };
        Some(
            json!({"contents": {"kind": kind, "value": value}, "range": range(sources, hover.span)}),
        )
    }

    fn definition(&self, Place { sources, module, offset, .. }: Place<'_>) -> Option<Value> {
        self.location(sources, sources.definition(module, offset)?)
    }

    fn highlights(&self, Place { sources, module, offset, .. }: Place<'_>) -> Option<Value> {
        let (asked, all) = sources.occurrences(module, offset)?;
        let own = all.iter().filter(|it| it.file == asked.file);
        Some(own.map(|&span| json!({"range": range(sources, span)})).collect())
    }

    fn references(&self, params: &ReferenceParams) -> Option<Value> {
        let place = self.place_of(&params.text_document_position)?;
        let (mut seen, mut locations) = (BTreeSet::new(), Vec::<Value>::new());
        for Place { sources, module, offset, .. } in self.definitions(place) {
            let Some((declaration, all)) = sources.occurrences(module, offset) else { continue };
            let is_wanted =
                |&span: &Span| params.context.include_declaration || span != declaration;
            let spans = all.into_iter().filter(is_wanted);
            let found = spans.filter_map(|span| self.location(sources, span));
            locations.extend(found.filter(|it| seen.insert(it.to_string())));
        }
        Some(locations.into())
    }

    fn symbols(&self, params: &InDocument) -> Option<Value> {
        let Place { sources, module, .. } =
            self.place(&params.text_document, Position::default())?;
        let symbol = |&it: &Declaration| {
            let (whole, name) = (range(sources, it.whole), range(sources, it.name));
            let kind = symbol_kind(it, self.client.has_new_symbols);
            let mut symbol = json!({"name": sources.text(it.name), "kind": kind});
            if self.client.has_nested_symbols {
                (symbol["range"], symbol["selectionRange"]) = (json!(whole), json!(name));
            } else {
                symbol["location"] = json!({"uri": params.text_document.uri, "range": whole});
            }
            symbol
        };
        Some(sources.program.index_of(module).declarations.iter().map(symbol).collect())
    }

    fn all_symbols(&self, params: &WorkspaceSymbolParams) -> Value {
        let (query, mut seen) = (params.query.to_lowercase(), BTreeSet::new());
        let declarations = self.units.values().filter_map(Unit::sources).flat_map(|sources| {
            let all =
                sources.modules.iter().flat_map(|it| &sources.program.index_of(it.id).declarations);
            all.map(move |&declaration| (sources, declaration))
        });
        let symbol = |(sources, it): (&Sources, Declaration)| {
            let name =
                Some(sources.text(it.name)).filter(|it| it.to_lowercase().contains(&query))?;
            let location =
                self.location(sources, it.name).filter(|it| seen.insert(it.to_string()))?;
            let kind = symbol_kind(it, self.client.has_new_workspace_symbols);
            Some(json!({"name": name, "kind": kind, "location": location}))
        };
        declarations.filter_map(symbol).take(MAX_RESULTS).collect()
    }
}

fn symbol_kind(declaration: Declaration, has_new_kinds: bool) -> SymbolKind {
    match declaration.kind {
        Declared::Value(_) | Declared::Broken => SymbolKind::FUNCTION,
        _ if !has_new_kinds => SymbolKind::CLASS,
        Declared::Definition => SymbolKind::STRUCT,
        Declared::Sort => SymbolKind::TYPE_PARAMETER,
    }
}

/// A block of code that nothing in it can close, so that it is never read as Markdown.
fn fenced(text: &str) -> String {
    let longest = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}pml\n{text}\n{fence}")
}
