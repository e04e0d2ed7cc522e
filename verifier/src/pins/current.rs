//! Version 3: a list of entries, each of which starts a line and goes on in indented ones.

use pml_certificate::{Edition, Purity};

use super::text::{Dialect, Document, Entry, Mistake, Role, first_name};
use super::{Line, Pin, STATES, state};
use crate::statements::digest::opaque_identity;
use crate::statements::module_name;
use crate::{Gaps, Limits};

/// A file, read.
#[derive(Debug, Default)]
pub(super) struct Text {
    pub document: Document,
    /// For each pin, the position of its statement, if it has one.
    pub statements: Vec<Option<usize>>,
    /// For each entry, the module that it stands under, as it is written in a qualified name.
    pub modules: Vec<String>,
}

/// The entries under a header that is so much indented, each with its first line.
fn entries(lines: &[Line<'_>], margin: usize) -> Vec<(usize, String)> {
    let (mut entries, mut previous) = (Vec::<(usize, String)>::new(), 0);
    for line in lines {
        match entries.last_mut().filter(|_| line.indent > margin) {
            Some((_, text)) => {
                text.extend(std::iter::repeat_n('\n', line.number - previous));
                text.extend(std::iter::repeat_n(' ', line.indent - margin));
                text.push_str(line.text);
            }
            None => entries.push((line.number, line.text.to_owned())),
        }
        previous = line.number;
    }
    entries
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// The name in a `module` line.
fn module(text: &str) -> Option<String> {
    let name = if text.starts_with('"') { first_name(text)?.1 } else { text.to_owned() };
    (module_name(&name) == text || text.starts_with('"')).then_some(name)
}

/// What the lines so far say of the next entry.
#[derive(Default)]
struct Headings {
    module: Option<String>,
    edition: Option<Edition>,
}

impl Headings {
    /// An entry, with its state if it is a pin; or none for a heading.
    fn read(&mut self, line: usize, whole: &str) -> Result<Option<(Entry, Option<Gaps>)>, String> {
        let (word, rest) = first_word(whole);
        let home = || self.module.as_deref().ok_or("a `module` line must come before this");
        let (role, text, gaps) = match (word, first_word(rest)) {
            ("module", _) => {
                self.module = Some(module(rest).ok_or("expected the name of a module")?);
                return Ok(None);
            }
            ("edition", _) => {
                let unknown = format!("this pml knows no edition `{rest}`");
                self.edition = Some(Edition::from_year(rest).ok_or(unknown)?);
                return Ok(None);
            }
            ("infix" | "type" | "def", _) => (Role::Definition, whole, None),
            ("val", _) => home().map(|_| (Role::Definition, whole, None))?,
            ("opaque", (second, after)) => {
                let (earlier, text) = second.parse().map_or((0, rest), |count| (count, after));
                let (_, name) = first_name(first_word(text).1).unwrap_or_default();
                (Role::Opaque(opaque_identity(home()?, &name, earlier)), text, None)
            }
            (_, (second, after)) => {
                let expected = format!("expected a definition, or a pin that starts with {STATES}");
                let gaps = Some(state(word).ok_or(expected)?);
                match home().map(|_| second)? {
                    "classical" => (Role::Statement(Purity::Classical), after, gaps),
                    _ => (Role::Statement(Purity::Pure), rest, gaps),
                }
            }
        };
        let edition = self.edition.or((word == "infix").then(Edition::default));
        let edition = edition.ok_or("an `edition` line must come before this")?;
        let prefix = if gaps.is_some() { rest } else { whole }.strip_suffix(text);
        let prefix = prefix.unwrap_or_default().to_owned();
        Ok(Some((Entry { line, prefix, text: text.to_owned(), edition, role }, gaps)))
    }
}

/// Reads the lines after the header.
pub(super) fn read(
    lines: &[Line<'_>],
    margin: usize,
    limits: Limits,
) -> Result<(Vec<Pin>, Text), Mistake> {
    let (mut headings, mut text) = (Headings::default(), Text::default());
    let (mut read, mut states) = (Vec::new(), Vec::new());
    for (line, whole) in entries(lines, margin) {
        let entry = headings.read(line, &whole).map_err(|cause| Mistake::new(line, cause))?;
        if let Some((entry, gaps)) = entry {
            states.extend(gaps.map(|gaps| (read.len(), gaps)));
            text.modules.push(headings.module.as_deref().map(module_name).unwrap_or_default());
            read.push(entry);
        }
    }
    text.document = Document::read(read, Dialect::Checked, limits)?;
    if let Some(mistake) = text.document.first_mistake() {
        return Err(mistake.clone());
    }
    let pin = |&(entry, gaps): &(usize, Gaps)| {
        let (stated, module) = text.document.stated(entry).zip(text.modules.get(entry))?;
        Some(Pin::new(format!("{module}.{}", stated.name), stated.digest, gaps))
    };
    let pins = states.iter().filter_map(pin).collect();
    text.statements = states.into_iter().map(|(entry, _)| Some(entry)).collect();
    Ok((pins, text))
}
