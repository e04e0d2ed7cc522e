//! What the editor has been told is wrong.

use std::collections::BTreeMap;
use std::path::PathBuf;

use lsp_types::{DiagnosticSeverity, DiagnosticTag, Range};
use pml_checker::{Diagnostic, Kind, Span};
use pml_driver::Sources;
use serde_json::{Value, json};

use crate::places::range;
use crate::transport::notify;
use crate::workspace::{Overlay, State, Unit};

/// By URI: the version of the text if it is open, and its diagnostics.
#[derive(Default)]
pub struct Published(BTreeMap<String, (Option<i32>, Vec<Value>)>);

impl Published {
    /// Sends what has changed. An open file gets the verdict of its own unit, once that has one.
    pub fn update(&mut self, units: &BTreeMap<PathBuf, Unit>, files: &Overlay<'_>) {
        let mut now: BTreeMap<String, Vec<Value>> = BTreeMap::new();
        for unit in units.values() {
            let is_own =
                |path: &PathBuf| unit.open.contains(path) || !files.uris.contains_key(path);
            for (path, all) in report(unit, files).into_iter().filter(|it| is_own(it.0)) {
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
fn report<'u>(unit: &'u Unit, files: &Overlay<'_>) -> BTreeMap<&'u PathBuf, Vec<Value>> {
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
                    ));
                }
            }
            report
        }
        (State::Unreadable(failure), _) => each_open(vec![json!({
            "range": Range::default(),
            "severity": DiagnosticSeverity::ERROR,
            "source": "pml",
            "code": failure.kind,
            "message": failure.message,
        })]),
        _ => BTreeMap::new(),
    }
}

/// The message, with its notes and its help on the lines below.
pub fn full_message(diagnostic: &Diagnostic) -> String {
    let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
    let lines = [&diagnostic.message].into_iter().chain(&diagnostic.notes).cloned().chain(help);
    lines.collect::<Vec<String>>().join("\n")
}

fn convert(sources: &Sources, diagnostic: &Diagnostic, uri: &str) -> Value {
    let related = |(span, text): &(Span, String)| json!({"location": {"uri": uri, "range": range(sources, *span)}, "message": text});
    let labels = diagnostic.labels.iter().filter(|it| !it.1.is_empty());
    let (is_error, is_dead) = (diagnostic.kind.is_error(), diagnostic.kind == Kind::Unreachable);
    json!({
        "range": range(sources, diagnostic.span),
        "severity": if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING },
        "source": "pml",
        "code": diagnostic.kind.code(),
        "message": full_message(diagnostic),
        "relatedInformation": labels.map(related).collect::<Vec<Value>>(),
        "tags": is_dead.then_some(DiagnosticTag::UNNECESSARY).as_slice(),
    })
}
