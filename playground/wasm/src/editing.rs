//! Diagnostics and goals. The page counts in UTF-16 units, and pml in bytes.

use pml_checker::{Diagnostic, SourceText};
use pml_driver::{Session, Settings, Sources, summary};
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{Refusal, advice, load, project};

/// Nobody reads more, and each takes time to place.
const MAX_DIAGNOSTICS: usize = 200;

/// A text that is checked again after each edit.
#[wasm_bindgen]
pub struct Editing(Session);

#[wasm_bindgen]
impl Editing {
    #[wasm_bindgen(constructor)]
    pub fn start() -> Self {
        Self(Session::new(Settings::default()))
    }

    pub fn check(&mut self, text: &str) -> Result<String, Refusal> {
        let (files, paths) = project(text);
        let checked = self.0.check(&files, &paths, &())?.expect("`()` never cancels");
        let sources = self.0.sources();
        let shown = checked.diagnostics.iter().take(MAX_DIAGNOSTICS);
        let report = json!({
            "problems": shown.map(|it| problem(sources, it)).collect::<Vec<Value>>(),
            "errors": checked.diagnostics.iter().filter(|it| it.kind.is_error()).count(),
            "isWhole": checked.items.iter().all(|gaps| gaps.is_empty()),
            "summary": summary(&checked.items, sources.modules.len(), &checked.diagnostics),
        });
        Ok(report.to_string())
    }

    /// The goal at a place in the text that was last checked.
    pub fn goal(&self, place: usize) -> String {
        let sources = self.0.sources();
        let goal = sources.roots.first().and_then(|&root| {
            let offset = to_bytes(sources.program.source(root).text(), place);
            let situation = sources.situation(root, offset)?;
            Some(json!({
                "variables": situation.variables.iter().map(ToString::to_string).collect::<Vec<String>>(),
                "known": situation.known,
                "goal": situation.goal,
            }))
        });
        json!(goal).to_string()
    }
}

#[wasm_bindgen]
pub fn format(text: &str) -> Result<String, Refusal> {
    let sources = load(text)?;
    let refused = |error: Box<Diagnostic>| Refusal(format!("Not formatted: {}.", error.message));
    sources.format(sources.roots[0]).map_err(refused)
}

/// The text of a file, in any encoding that pml reads.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> String {
    SourceText::decode(bytes).text().to_owned()
}

fn problem(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let module = sources.module_of(diagnostic.span).id;
    let text =
        if sources.roots.contains(&module) { sources.program.source(module).text() } else { "" };
    let mut problem = sources.to_json(&advice::for_the_page(diagnostic));
    problem["from"] = to_units(text, diagnostic.span.start).into();
    problem["to"] = to_units(text, diagnostic.span.end).into();
    problem
}

fn to_units(text: &str, offset: u32) -> usize {
    text[..text.floor_char_boundary(offset as usize)].encode_utf16().count()
}

fn to_bytes(text: &str, place: usize) -> u32 {
    let mut units = 0;
    let is_past = |letter: char| {
        units += letter.len_utf16();
        units > place
    };
    text.find(is_past).unwrap_or(text.len()) as u32
}
