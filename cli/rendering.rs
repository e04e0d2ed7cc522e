//! Diagnostics with their source lines, or as JSON.

use std::io::Write;
use std::sync::OnceLock;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use anstream::{AutoStream, ColorChoice};
use pml_checker::{Bounds, Diagnostic, ParsedFile, SourceText, Span};
use serde_json::{Value, json};

use crate::loading::Sources;

/// So much of a long line is shown on each side of a place, and so much of a long place.
const CONTEXT_BYTES: usize = 200;
const PLACE_BYTES: usize = 2_000;

pub fn print(sources: &Sources, diagnostics: &[Diagnostic], always_colors: bool) {
    if diagnostics.is_empty() {
        return;
    }
    let choice = if always_colors { ColorChoice::Always } else { ColorChoice::Auto };
    let mut stream = AutoStream::new(std::io::stderr().lock(), choice);
    let is_plain = stream.current_choice() == ColorChoice::Never;
    let renderer = if is_plain { Renderer::plain() } else { Renderer::styled() };
    for diagnostic in diagnostics {
        // If standard error is gone there is nowhere left to say so.
        let _ =
            stream.write_all(format!("{}\n\n", render(sources, diagnostic, &renderer)).as_bytes());
    }
}

fn render(sources: &Sources, diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let module = sources.module_of(diagnostic.span);
    let source = sources.program.source(module.id);
    let unlabelled = [(diagnostic.span, String::new())];
    let labels =
        if diagnostic.labels.is_empty() { &unlabelled } else { diagnostic.labels.as_slice() };
    let level = if diagnostic.kind.is_error() { Level::ERROR } else { Level::WARNING };
    let mut group = annotate_snippets::Group::with_title(
        level.primary_title(&diagnostic.message).id(diagnostic.kind.code()),
    );
    for (span, label) in labels.iter().take(12) {
        let (text, (line, line_start)) = (source.text(), source.line_of(span.start));
        let (start, line_start) = (span.start as usize, line_start as usize);
        let end = text.floor_char_boundary((span.end as usize).min(start + PLACE_BYTES));
        let line_end = text[end..].bytes().take(CONTEXT_BYTES).position(|byte| byte == b'\n');
        let to = text.floor_char_boundary(end + line_end.unwrap_or(CONTEXT_BYTES));
        let is_far = start - line_start > 20 * CONTEXT_BYTES;
        let from =
            if is_far { text.floor_char_boundary(start - CONTEXT_BYTES) } else { line_start };
        let annotation = AnnotationKind::Primary
            .span(start - from..end - from)
            .label(Some(label).filter(|it| !it.is_empty()));
        let snippet =
            Snippet::source(&text[from..to]).line_start(line as usize).annotation(annotation);
        if is_far {
            let column = source.position(span.start).column as usize;
            let origin = annotate_snippets::Origin::path(&module.path)
                .line(line as usize)
                .char_column(column);
            group = group.element(origin).element(snippet);
        } else {
            group = group.element(snippet.path(&module.path));
        }
    }
    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(note));
    renderer.render(&[group
        .elements(notes)
        .elements(help(diagnostic).map(|help| Level::HELP.message(help)))])
}

/// A library module that has the very name is a better guess than a similar name.
fn help(diagnostic: &Diagnostic) -> Option<String> {
    static LIBRARY: OnceLock<Vec<(&str, ParsedFile)>> = OnceLock::new();
    let parse = |&(name, text): &(&'static str, &str)| {
        (name, ParsedFile::parse(SourceText::decode(text.as_bytes()), 0, Bounds::default()))
    };
    let homes = diagnostic.missing_name.iter().flat_map(|missing| {
        let library = LIBRARY.get_or_init(|| pml_stdlib::MODULES.iter().map(parse).collect());
        library.iter().filter(move |(_, file)| file.declared_names().any(|name| name == missing))
    });
    let includes: Vec<String> = homes.map(|(name, _)| format!("`include {name}`")).collect();
    match (includes.join(" or "), &diagnostic.help) {
        (includes, help) if includes.is_empty() => help.clone(),
        (includes, Some(near)) => Some(format!("{includes} would bring it in; or {near}")),
        (includes, None) => Some(format!("{includes} would bring it in")),
    }
}

pub fn to_json(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let module = sources.module_of(diagnostic.span);
    let position = |offset: u32| {
        let position = sources.program.source(module.id).position(offset);
        json!({"line": position.line, "column": position.column})
    };
    let label = |(span, text): &(Span, String)| json!({"start": position(span.start), "end": position(span.end), "message": text});
    json!({
        "severity": if diagnostic.kind.is_error() { "error" } else { "warning" },
        "kind": diagnostic.kind.code(),
        "message": diagnostic.message,
        "file": module.path,
        "start": position(diagnostic.span.start),
        "end": position(diagnostic.span.end),
        "labels": diagnostic.labels.iter().map(label).collect::<Vec<Value>>(),
        "notes": diagnostic.notes,
        "help": help(diagnostic),
    })
}
