//! What a `pml.toml` says.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pml_certificate::Position;
use pml_checker::{Edition, SourceText};
use pml_verifier::command::{Failure, clean, shown};
use serde_json::{Value, json};
use toml::de::{DeTable, DeValue};

use crate::{Files, Sources};

const MAX_SIZE: u64 = 1 << 20;
/// The table that is left to other programs.
const TOOL: &str = "tool";

#[derive(Debug)]
pub struct Manifest {
    pub edition: Option<Edition>,
    pub unread: Arc<[UnreadKey]>,
}

/// A key of a `pml.toml` that has no effect, though its writer may expect one. It displays as a warning.
#[derive(Debug)]
#[non_exhaustive]
pub struct UnreadKey {
    /// The canonical path of the file.
    pub file: PathBuf,
    /// Where the key starts.
    pub position: Position,
    /// What to tell the user.
    pub message: String,
}

impl Manifest {
    pub fn read(files: &dyn Files, path: &Path) -> Result<Self, Failure> {
        let source = SourceText::decode(&files.read(path, MAX_SIZE)?);
        let position =
            |offset: usize| source.position(source.text().floor_char_boundary(offset) as u32);
        let malformed = |offset: usize, cause: &str| {
            let Position { line, column } = position(offset);
            Failure::unusable("project", format!("{}:{line}:{column}: {cause}", shown(path)))
        };
        // Text that is pasted from a page has no-break spaces. Two blanks keep every position.
        let text = source.text().replace('\u{A0}', "  ");
        let table = DeTable::parse(&text).map_err(|error| {
            let cause = format!("this is not TOML: {}; write `edition = 2021`", error.message());
            malformed(error.span().map_or(0, |span| span.start), &cause)
        })?;
        let mut tables = vec![(table.get_ref(), true)];
        let (mut edition, mut unread) = (None, Vec::new());
        while let Some((table, is_top)) = tables.pop() {
            for (key, value) in table {
                let (name, start) = (key.get_ref(), key.span().start);
                if is_top && name == "edition" {
                    let year = text[value.span()].trim_matches(['"', '\'']);
                    let unknown =
                        || malformed(value.span().start, "the editions are 2017 and 2021");
                    edition = Some(Edition::from_year(year).ok_or_else(unknown)?);
                    continue;
                }
                // An edition must never be passed over.
                if strsim::damerau_levenshtein(name.to_lowercase().trim(), "edition") < 2 {
                    let cause = "the edition is set by the key `edition`, before any `[table]`";
                    return Err(malformed(start, cause));
                }
                if is_top && name != TOOL {
                    let message = format!(
                        "`{name}` has no effect: pml reads only `edition`, and leaves `[{TOOL}]` to other programs"
                    );
                    unread.push(UnreadKey {
                        file: path.into(),
                        position: position(start),
                        message,
                    });
                }
                if let DeValue::Table(inner) = value.get_ref() {
                    tables.push((inner, false));
                }
            }
        }
        unread.sort_by_key(|it| (it.position.line, it.position.column));
        Ok(Self { edition, unread: unread.into() })
    }
}

impl UnreadKey {
    /// As `--json` reports a diagnostic.
    pub fn to_json(&self) -> Value {
        let place = json!({"line": self.position.line, "column": self.position.column});
        json!({
            "severity": "warning", "kind": "project", "message": self.message,
            "file": shown(&self.file), "start": place, "end": place,
            "labels": [], "notes": [], "help": null,
        })
    }
}

impl fmt::Display for UnreadKey {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, Position { line, column }) = (shown(&self.file), self.position);
        write!(out, "warning[project]: {file}:{line}:{column}: {}", clean(&self.message))
    }
}

impl Sources {
    /// The keys that have no effect, in the projects of the files that were asked for.
    pub fn unread_keys(&self) -> Vec<&UnreadKey> {
        let mut seen = HashSet::new();
        let roots = self.roots.iter().map(|root| &self.modules[root.0]);
        roots.filter(|it| seen.insert(&it.manifest)).flat_map(|it| it.unread_keys.iter()).collect()
    }
}
