//! Between the protocol's URIs and UTF-16 positions, and the driver's paths and bytes.

use std::path::{Path, PathBuf};

use lsp_types::{Position, Range};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use pml_checker::Span;
use pml_driver::Sources;

/// The byte-order mark, which some editors leave in the text that they send.
pub const MARK: char = '\u{FEFF}';

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The byte at a position. One that is past the end of its line or of the text means that end.
pub fn offset(text: &str, position: Position) -> usize {
    let bytes = text.as_bytes();
    let ends_line =
        |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    let mut starts = [0].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at + 1));
    let start = starts.nth(position.line as usize).unwrap_or(text.len());
    let line = text[start..].split(['\n', '\r']).next().unwrap_or_default();
    let mut units = 0;
    let past = line.char_indices().find(|(_, letter)| {
        units += letter.len_utf16();
        units > position.character as usize
    });
    start + past.map_or(line.len(), |it| it.0)
}

pub fn range(sources: &Sources, span: Span) -> Range {
    let source = sources.program.source(sources.module_of(span).id);
    let position = |offset: u32| {
        let offset = source.text().floor_char_boundary(offset as usize);
        let (line, start) = source.line_of(offset as u32);
        let before = &source.text()[start as usize..offset];
        Position::new(line - 1, before.encode_utf16().count() as u32)
    };
    Range::new(position(span.start), position(span.end))
}

/// A text that is in no file gets a path that no file has.
pub fn path(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file:") else {
        let name = percent_encode(uri.as_bytes(), NON_ALPHANUMERIC);
        return PathBuf::from(format!("/<unsaved>/{name}.pml"));
    };
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let path = percent_decode_str(rest).decode_utf8_lossy();
    PathBuf::from(if cfg!(windows) { path.trim_start_matches('/') } else { &path })
}

pub fn uri(path: &Path) -> String {
    let mut path = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        path = format!("/{}", path.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    format!("file://{}", percent_encode(path.as_bytes(), ESCAPED))
}
