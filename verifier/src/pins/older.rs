//! Versions 1 and 2: a pin is a digest, a state and a name. Only comments say what it stands for.

use std::collections::HashMap;

use pml_certificate::{Edition, Hash, Purity};

use super::current::Text;
use super::text::{Dialect, Document, Entry, Mistake, Role, first_name};
use super::{Line, Pin, STATES, state};
use crate::kernel::Checked;
use crate::statements::Reader;

/// Where the comments pass from statements to definitions.
const DEFINITIONS: &str = "The definitions under these statements:";
/// These versions cut the names of modules and items here.
const MAX_NAME: usize = 200;

pub(super) fn clipped(name: &str) -> &str {
    name.get(..name.floor_char_boundary(MAX_NAME)).unwrap_or_default()
}

pub(super) fn pin(line: &Line<'_>, version: u32) -> Result<Pin, Mistake> {
    let read = || {
        let (digest, rest) = line.text.split_once(char::is_whitespace)?;
        let (word, name) = rest.trim_start().split_once(char::is_whitespace)?;
        let gaps = state(word).filter(|gaps| version > 1 || gaps.assumptions().is_empty())?;
        Some(Pin::new(name.trim_start().to_owned(), Hash::parse(digest)?, gaps))
    };
    let states = if version == 1 { "`proved` or `hole`" } else { STATES };
    let expected = || format!("expected a digest, {states}, and a name");
    read().ok_or_else(|| Mistake::new(line.number, expected()))
}

/// Reads the comments, given the lines from the header on. They do not say which item an opaque
/// constant is, so the certificate has to.
pub(super) fn comments(lines: &[Line<'_>], reader: &mut Reader<'_>) -> Checked<Text> {
    let items = reader.verified.items.iter();
    let by_name: HashMap<String, _> = items.map(|it| (reader.unique_name(it), it)).collect();
    let (mut entries, mut statements) = (Vec::new(), Vec::new());
    let (mut latest, mut is_defining) = (None, false);
    for line in lines.iter().skip(1) {
        let Some(comment) = line.text.strip_prefix('#').map(str::trim_start) else {
            statements.push(latest.take());
            is_defining = false;
            continue;
        };
        is_defining |= comment == DEFINITIONS;
        let split = comment.rsplit_once("  // ").filter(|(_, marks)| !marks.contains('"'));
        let (text, marks) = split.unwrap_or((comment, ""));
        let (keyword, rest) = text.split_once(' ').unwrap_or_default();
        let (role, prefix) = match (keyword, is_defining) {
            ("val", false) if marks.contains("classical") => {
                (Role::Statement(Purity::Classical), "classical ")
            }
            ("val" | "check" | "assert", false) => (Role::Statement(Purity::Pure), ""),
            ("val", true) if marks.contains("opaque") => {
                let item = first_name(rest).and_then(|(name, _)| by_name.get(&name));
                (Role::Opaque(item.map(|it| reader.identity(it)).unwrap_or_default()), "opaque ")
            }
            ("val" | "type" | "def" | "infix", true) => (Role::Definition, ""),
            _ => continue,
        };
        let edition = if marks.contains("edition 2021") { Edition::E2021 } else { Edition::E2017 };
        latest = (!is_defining).then_some(entries.len());
        let (prefix, text) = (prefix.to_owned(), text.to_owned());
        entries.push(Entry { line: line.number, prefix, text, edition, role });
    }
    let document = Document::read(entries, Dialect::Comments, reader.verified.limits)?;
    Ok(Text { document, statements, modules: Vec::new() })
}
