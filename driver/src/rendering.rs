//! Diagnostics with their source lines, or as JSON.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use pml_checker::{Diagnostic, Kind, Span};
use pml_verifier::Gaps;
use pml_verifier::command::{clean, summary_beside_holes};
use serde_json::{Value, json};

use crate::Sources;

/// So much of a long line is shown on each side of a place, and so much of a long place.
const CONTEXT_BYTES: usize = 200;
const PLACE_BYTES: usize = 2_000;
const MAX_LABELS: usize = 12;

impl Sources {
    /// A diagnostic with its source lines. The only escape codes in it are those of its colours.
    pub fn render(&self, diagnostic: &Diagnostic, has_colors: bool) -> String {
        let unlabelled = [(diagnostic.span, String::new())];
        let labels =
            if diagnostic.labels.is_empty() { &unlabelled } else { diagnostic.labels.as_slice() };
        let level = if diagnostic.kind.is_error() { Level::ERROR } else { Level::WARNING };
        let title = level.primary_title(clean(&diagnostic.message)).id(diagnostic.kind.code());
        let quote = |group, (span, label): &(Span, String)| self.quote(group, *span, label);
        let group = labels.iter().take(MAX_LABELS).fold(Group::with_title(title), quote);
        let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(clean(note)));
        let help = diagnostic.help.iter().map(|help| Level::HELP.message(clean(help)));
        let renderer = if has_colors { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group.elements(notes).elements(help)])
    }

    fn quote<'s>(&'s self, group: Group<'s>, span: Span, label: &str) -> Group<'s> {
        let module = self.module_of(span);
        let source = self.program.source(module.id);
        let (text, (line, line_start)) = (source.text(), source.line_of(span.start));
        let (start, line_start) = (span.start as usize, line_start as usize);
        let end = text.floor_char_boundary((span.end as usize).min(start + PLACE_BYTES));
        let line_end = text[end..].bytes().take(CONTEXT_BYTES).position(|byte| byte == b'\n');
        let to = text.floor_char_boundary(end + line_end.unwrap_or(CONTEXT_BYTES));
        let is_far = start - line_start > 20 * CONTEXT_BYTES;
        let from =
            if is_far { text.floor_char_boundary(start - CONTEXT_BYTES) } else { line_start };
        let offset = |place: usize| clean(&text[from..place]).len();
        let annotation = AnnotationKind::Primary
            .span(offset(start)..offset(end))
            .label(Some(clean(label).into_owned()).filter(|it| !it.is_empty()));
        let snippet = Snippet::source(clean(&text[from..to]))
            .line_start(line as usize)
            .annotation(annotation);
        if !is_far {
            return group.element(snippet.path(&module.path));
        }
        let column = source.position(span.start).column as usize;
        let origin = Origin::path(&module.path).line(line as usize).char_column(column);
        group.element(origin).element(snippet)
    }

    /// The proof that each `auto` of the files that were asked for has found, after a comment with
    /// its place. Each can be pasted in that place.
    pub fn explanations(&self) -> String {
        let mut text = String::new();
        for &root in &self.roots {
            for (span, proof) in self.program.found_proofs(root) {
                let (path, at) =
                    (&self.modules[root.0].path, self.program.source(root).position(span.start));
                text += &format!("// {path}:{}:{}\n{}\n\n", at.line, at.column, clean(proof));
            }
        }
        text
    }

    /// A diagnostic as `--json` reports it.
    pub fn to_json(&self, diagnostic: &Diagnostic) -> Value {
        let module = self.module_of(diagnostic.span);
        let position = |offset: u32| {
            let position = self.program.source(module.id).position(offset);
            json!({"line": position.line, "column": position.column})
        };
        let label = |(span, text): &(Span, String)| {
            let (start, end) = (position(span.start), position(span.end));
            json!({"start": start, "end": end, "message": text})
        };
        json!({
            "severity": if diagnostic.kind.is_error() { "error" } else { "warning" },
            "kind": diagnostic.kind.code(),
            "message": diagnostic.message,
            "file": module.path,
            "start": position(diagnostic.span.start),
            "end": position(diagnostic.span.end),
            "labels": diagnostic.labels.iter().map(label).collect::<Vec<Value>>(),
            "notes": diagnostic.notes,
            "help": diagnostic.help,
        })
    }
}

/// `3 items in 2 modules, no hole`, from what each item rests on and from the warnings beside it.
pub fn summary(items: &[Gaps], modules: usize, warnings: &[Diagnostic]) -> String {
    summary_beside_holes(items, modules, warnings.iter().any(|it| it.kind == Kind::Hole))
}
