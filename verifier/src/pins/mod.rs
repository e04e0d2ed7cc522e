//! Pins: the statements that a certificate must go on proving.
//!
//! A pins file is text, and `docs/pins.md` gives its format. Version 3 has the statements and the
//! definitions under them, which `text` reads back to digests. Versions 1 and 2 have the digests.

mod changes;
mod current;
mod file;
mod older;
mod text;
mod write;

use std::collections::{HashMap, HashSet};
use std::fmt;

use pml_certificate::{Claim, Hash};

pub use self::file::{PinsFile, Verdict};
pub use self::text::Mistake;
pub(crate) use self::write::pinned;
pub use self::write::write;
use crate::kernel::Checked;
use crate::statements::{Reader, module_name};
use crate::{Gaps, Limits, Verified, VerifiedItem};

const HEADER: &str = "pml-pins";
/// The version that this release writes.
const VERSION: u32 = 3;
const STATES: &str = "`proved` or some of `hole+unsafe+delim+partial`";

/// One pinned statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pin {
    /// `module.name`
    pub name: String,
    /// The digest of the statement.
    pub digest: Hash,
    /// Whether the item rested on a hole when it was pinned, and so still may.
    pub allows_hole: bool,
    /// The same for each kind of assumption.
    pub assumptions: Gaps,
}

impl Pin {
    fn new(name: String, digest: Hash, gaps: Gaps) -> Self {
        Self { name, digest, allows_hole: gaps.has(Gaps::HOLE), assumptions: gaps.assumptions() }
    }
}

/// `proved`, or the gaps that an item may rest on, joined by `+`.
fn state(word: &str) -> Option<Gaps> {
    let add = |gaps: Gaps, word: &str| Some(gaps | Gaps::named(word)?);
    match word {
        "proved" => Some(Gaps::default()),
        _ => word.split('+').try_fold(Gaps::default(), add),
    }
}

/// How a certificate fails a pin.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Breach {
    /// No item has the name.
    Dropped,
    /// The statement, or a definition under it, is another. It now reads as given.
    Changed(String),
    /// This later item has taken the name.
    Shadowed(String),
    /// The proof now rests on a hole.
    Hole,
    /// The proof now rests on these assumptions.
    Assumed(Gaps),
}

impl fmt::Display for Breach {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dropped => write!(out, "is not in the certificate"),
            Self::Changed(now) => {
                write!(out, "has changed, or a definition under it has; it is now `{now}`")
            }
            Self::Shadowed(by) => write!(out, "is shadowed by a later {by}"),
            Self::Hole => write!(out, "rests on a hole"),
            Self::Assumed(gaps) => write!(out, "rests on {gaps}"),
        }
    }
}

/// The text of a file in UTF-8 or, as some shells write it, UTF-16.
fn decode(bytes: &[u8]) -> String {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(
            &rest.as_chunks().0.iter().copied().map(unit).collect::<Vec<u16>>(),
        )
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => String::from_utf8_lossy(rest).into_owned(),
    };
    text.replace("\r\n", "\n")
}

/// A line that is not blank.
struct Line<'t> {
    number: usize,
    indent: usize,
    /// With no white space around it.
    text: &'t str,
}

impl Line<'_> {
    fn is_comment(&self) -> bool {
        self.text.starts_with('#')
    }
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text.split(['\n', '\r']).zip(1..).map(|(line, number)| {
        let indent = line.chars().take_while(|it| it.is_whitespace()).count();
        Line { number, indent, text: line.trim() }
    });
    lines.filter(|line| !line.text.is_empty())
}

fn version(header: &str) -> Option<u32> {
    header.strip_prefix(HEADER)?.trim_start().parse().ok()
}

/// Whether some bytes start as a pins file of any version does.
pub(crate) fn has_header(bytes: &[u8]) -> bool {
    lines(&decode(bytes)).find(|it| !it.is_comment()).and_then(|it| version(it.text)).is_some()
}

/// Reads a pins file, which must pin something. An error has a line number.
pub fn parse(bytes: &[u8]) -> Result<Vec<Pin>, (usize, String)> {
    PinsFile::parse(bytes, Limits::default()).map(|it| it.pins).map_err(|it| (it.line, it.cause))
}

fn is_check(item: &VerifiedItem<'_>) -> bool {
    matches!(item.item.claim, Claim::Inclusion { .. })
}

/// The items with each qualified name, in order.
type ByName<'v> = HashMap<String, Vec<&'v VerifiedItem<'v>>>;

fn by_name<'v>(verified: &'v Verified<'_>) -> ByName<'v> {
    let mut by_name = ByName::new();
    verified
        .items
        .iter()
        .for_each(|item| by_name.entry(item.qualified_name()).or_default().push(item));
    by_name
}

/// The same, also under the names that older versions have cut, unless an item has that very name.
fn with_clipped_names<'v>(verified: &'v Verified<'_>, whole: ByName<'v>) -> ByName<'v> {
    let mut by_name = ByName::new();
    for item in &verified.items {
        let [module, name] = [&item.module.name, &item.item.name].map(|it| older::clipped(it));
        let name = if is_check(item) { item.name() } else { pml_notation::identifier(name) };
        by_name.entry(format!("{}.{name}", module_name(module))).or_default().push(item);
    }
    by_name.extend(whole);
    by_name
}

/// Every pin that the certificate fails, with how. [`PinsFile::check`] says more, and also
/// requires each definition of a file to be the item that it is called.
pub fn check<'p>(verified: &Verified<'_>, pins: &'p [Pin]) -> Checked<Vec<(&'p Pin, Breach)>> {
    let by_name = with_clipped_names(verified, by_name(verified));
    let breaches = breaches(&mut Reader::new(verified)?, &by_name, pins)?;
    Ok(pins.iter().zip(breaches).filter_map(|(pin, breach)| Some((pin, breach?))).collect())
}

/// How the certificate fails each pin, if it does.
fn breaches(
    reader: &mut Reader<'_>,
    by_name: &ByName<'_>,
    pins: &[Pin],
) -> Checked<Vec<Option<Breach>>> {
    let verified = reader.verified;
    let pinned: HashSet<&str> = pins.iter().map(|pin| pin.name.as_str()).collect();
    let unpinned = verified
        .own_items()
        .filter(|it| !is_check(it) && !pinned.contains(it.qualified_name().as_str()));
    let last_unpinned: HashMap<String, &VerifiedItem<'_>> =
        unpinned.map(|item| (item.name(), item)).collect();
    // The best item for each name and digest: the last, or for a `check` one with no gap.
    let mut matching: HashMap<(&str, Hash), &VerifiedItem<'_>> = HashMap::new();
    for (name, namesakes) in by_name.iter().filter(|(name, _)| pinned.contains(name.as_str())) {
        for &item in namesakes {
            let best = matching.entry((name, reader.digest(item)?)).or_insert(item);
            *best = if is_check(item) && !item.gaps.is_empty() { best } else { item };
        }
    }
    let mut breaches: Vec<Option<Breach>> = Vec::new();
    for pin in pins {
        let last = by_name.get(&pin.name).and_then(|namesakes| namesakes.last());
        let unpinned_assumptions =
            |item: &VerifiedItem<'_>| item.gaps.assumptions().without(pin.assumptions);
        let breach = match (matching.get(&(pin.name.as_str(), pin.digest)), last) {
            (None, Some(last)) if !is_check(last) => {
                Some(Breach::Changed(reader.statement(last)?.text))
            }
            (None, _) | (_, None) => Some(Breach::Dropped),
            (Some(item), Some(last)) if !is_check(item) && item.number != last.number => {
                Some(Breach::Shadowed(format!("`{}`", reader.statement(last)?.text)))
            }
            (Some(item), _) if item.rests_on_hole && !pin.allows_hole => Some(Breach::Hole),
            (Some(item), _) if !unpinned_assumptions(item).is_empty() => {
                Some(Breach::Assumed(unpinned_assumptions(item)))
            }
            (Some(item), _) => {
                let later = last_unpinned.get(&item.name()).filter(|it| it.number > item.number);
                later.map(|it| {
                    Breach::Shadowed(format!("item, {}, which is not pinned", it.qualified_name()))
                })
            }
        };
        breaches.push(breach);
    }
    Ok(breaches)
}
