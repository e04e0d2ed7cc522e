//! What the editor has been told is wrong.

use std::collections::BTreeMap;
use std::path::PathBuf;

use lsp_types::{DiagnosticSeverity, DiagnosticTag, Position, Range};
use pml_checker::{Diagnostic, Kind};
use pml_driver::{Failure, Sources};
use serde_json::{Value, json};

use crate::capabilities::Client;
use crate::places::range;
use crate::transport::notify;
use crate::workspace::{Overlay, State, Unit};

/// By URI: the version of the text if it is open, and its diagnostics.
#[derive(Default)]
pub struct Published(BTreeMap<String, (Option<i32>, Vec<Value>)>);

impl Published {
    /// Sends what has changed. An open file gets the verdict of its own unit, once that has one.
    pub fn update(
        &mut self,
        units: &BTreeMap<PathBuf, Unit>,
        files: &Overlay<'_>,
        client: &Client,
    ) {
        let mut now: BTreeMap<String, Vec<Value>> = BTreeMap::new();
        for unit in units.values() {
            let is_own =
                |path: &PathBuf| unit.open.contains(path) || !files.uris.contains_key(path);
            for (path, all) in report(unit, files, client).into_iter().filter(|it| is_own(it.0)) {
                now.entry(files.uri(path)).or_insert(all);
            }
        }
        if !units.values().any(|it| matches!(it.state, State::Stale | State::Read)) {
            for (uri, _) in self.0.extract_if(.., |uri, _| !now.contains_key(uri)) {
                notify("textDocument/publishDiagnostics", json!({"uri": uri, "diagnostics": []}));
            }
        }
        for (uri, diagnostics) in now {
            let new = (files.version(&uri), diagnostics);
            if self.0.get(&uri) != Some(&new) {
                let mut params = json!({"uri": uri, "diagnostics": new.1});
                new.0.into_iter().for_each(|version| params["version"] = version.into());
                notify("textDocument/publishDiagnostics", params);
                self.0.insert(uri, new);
            }
        }
    }
}

/// The diagnostics of each file that has some, or is open. Nothing while the check is due.
fn report<'u>(
    unit: &'u Unit,
    files: &Overlay<'_>,
    client: &Client,
) -> BTreeMap<&'u PathBuf, Vec<Value>> {
    let each_open = |all: Vec<Value>| unit.open.iter().map(|path| (path, all.clone())).collect();
    match (&unit.state, unit.sources()) {
        (State::Checked(diagnostics), Some(sources)) => {
            let mut report: BTreeMap<&PathBuf, Vec<Value>> = each_open(Vec::new());
            for diagnostic in diagnostics {
                if let Some(path) = &sources.module_of(diagnostic.span).file {
                    report.entry(path).or_default().push(convert(
                        sources,
                        diagnostic,
                        &files.uri(path),
                        client,
                    ));
                }
            }
            for key in sources.unread_keys() {
                let line = key.position.line - 1;
                let whole_line = Range::new(Position::new(line, 0), Position::new(line + 1, 0));
                let warning =
                    of_project(whole_line, DiagnosticSeverity::WARNING, "project", &key.message);
                report.entry(&key.file).or_default().push(warning);
            }
            report
        }
        (State::Unreadable(Failure { kind, message, .. }), _) => {
            each_open(vec![of_project(Range::default(), DiagnosticSeverity::ERROR, kind, message)])
        }
        _ => BTreeMap::new(),
    }
}

/// What is wrong with no place in a source.
fn of_project(range: Range, severity: DiagnosticSeverity, code: &str, message: &str) -> Value {
    json!({"range": range, "severity": severity, "source": "pml", "code": code, "message": message})
}

/// The message, with its notes and its help on the lines below.
pub fn full_message(diagnostic: &Diagnostic) -> String {
    let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
    let lines = [&diagnostic.message].into_iter().chain(&diagnostic.notes).cloned().chain(help);
    lines.collect::<Vec<String>>().join("\n")
}

fn convert(sources: &Sources, diagnostic: &Diagnostic, uri: &str, client: &Client) -> Value {
    let is_error = diagnostic.kind.is_error();
    let mut converted = json!({
        "range": range(sources, diagnostic.span),
        "severity": if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING },
        "source": "pml",
        "code": diagnostic.kind.code(),
    });
    let mut message = full_message(diagnostic);
    let labels = diagnostic.labels.iter().filter(|it| !it.1.is_empty());
    let labels = labels.map(|(span, text)| (range(sources, *span), text));
    if client.has_related_information {
        let related =
            |(range, text)| json!({"location": {"uri": uri, "range": range}, "message": text});
        converted["relatedInformation"] = labels.map(related).collect();
    } else {
        message
            .extend(labels.map(|(range, text)| format!("\nline {}: {text}", range.start.line + 1)));
    }
    if client.has_tags && diagnostic.kind == Kind::Unreachable {
        converted["tags"] = json!([DiagnosticTag::UNNECESSARY]);
    }
    converted["message"] = message.into();
    converted
}
