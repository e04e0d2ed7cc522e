//! Pins: the statements that a certificate must go on proving.
//!
//! A pins file is text. Its first line is `pml-pins` and a version; a line that starts with `#` is
//! for the reader; any other is a digest, a state and a qualified name. A state is `proved`, or the
//! gaps that the item may rest on, joined by `+`. Version 1 has no gap but `hole`.

use std::collections::{HashMap, HashSet};
use std::fmt;

use pml_certificate::{Claim, Hash};

use crate::kernel::Checked;
use crate::statements::{Reader, Statement};
use crate::{Gaps, Verified, VerifiedItem};

const HEADER: &str = "pml-pins";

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

/// The lines that are neither empty nor comments, with their numbers.
fn content(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let lines = text.split(['\n', '\r']).map(str::trim).zip(1..);
    lines.filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
}

fn version(header: &str) -> Option<u32> {
    header.strip_prefix(HEADER)?.trim_start().parse().ok()
}

/// Whether some bytes start as a pins file of any version does.
pub(crate) fn has_header(bytes: &[u8]) -> bool {
    content(&decode(bytes)).next().and_then(|(line, _)| version(line)).is_some()
}

/// Reads a pins file, which must pin something. An error has a line number.
pub fn parse(bytes: &[u8]) -> Result<Vec<Pin>, (usize, String)> {
    let text = decode(bytes);
    let mut lines = content(&text).peekable();
    let (header, first) = lines.next().unwrap_or(("", 1));
    let (version, states) = match version(header) {
        None => return Err((first, format!("a pins file starts with `{HEADER}` and a version"))),
        Some(1) => (1, "`proved` or `hole`"),
        Some(2) => (2, "`proved` or some of `hole+unsafe+delim+partial`"),
        Some(other) => return Err((first, format!("this pml cannot read version {other}"))),
    };
    if lines.peek().is_none() {
        return Err((first, "this file pins nothing, so any certificate would pass".into()));
    }
    let pin = |line: &str| {
        let (digest, rest) = line.split_once(char::is_whitespace)?;
        let (state, name) = rest.trim_start().split_once(char::is_whitespace)?;
        let add = |gaps: Gaps, word: &str| Some(gaps | Gaps::named(word)?);
        let gaps = match state {
            "proved" => Gaps::default(),
            _ => state.split('+').try_fold(Gaps::default(), add)?,
        };
        let (name, digest) = (name.trim_start().to_owned(), Hash::parse(digest)?);
        let (allows_hole, assumptions) = (gaps.has(Gaps::HOLE), gaps.assumptions());
        (version_for(gaps) <= version).then_some(Pin { name, digest, allows_hole, assumptions })
    };
    let expected = || format!("expected a digest, {states}, and a name");
    lines.map(|(line, number)| pin(line).ok_or_else(|| (number, expected()))).collect()
}

/// A file is written in the first version that can say what it has to.
fn version_for(gaps: Gaps) -> u32 {
    if gaps.assumptions().is_empty() { 1 } else { 2 }
}

/// The pins file for the user's own items, or for the library's too. An item that a later one of
/// its module hides is left out, since no name leads to it.
pub fn write(verified: &Verified<'_>, with_library: bool) -> Checked<String> {
    let mut reader = Reader::new(verified)?;
    let by_name = by_name(verified);
    let items: Vec<&VerifiedItem<'_>> = match with_library {
        true => verified.items.iter().collect(),
        false => verified.own_items().collect(),
    };
    let version = items.iter().map(|item| version_for(item.gaps)).max().unwrap_or(1);
    let (mut text, mut statements) = (format!("{HEADER} {version}\n"), Vec::<Statement>::new());
    if !with_library {
        text += &verified.left_out("# ");
    }
    for item in items {
        let name = item.qualified_name();
        let last = by_name.get(&name).and_then(|namesakes| namesakes.last());
        if is_check(item) || last.is_some_and(|last| last.number == item.number) {
            let statement = reader.statement(item)?;
            let state =
                if item.gaps.is_empty() { "proved".into() } else { item.gaps.words().join("+") };
            text += &format!("\n# {}\n{} {state} {name}\n", statement.text, reader.digest(item)?);
            statements.push(statement);
        }
    }
    let definitions = reader.definitions(&statements)?;
    text +=
        if definitions.is_empty() { "" } else { "\n# The definitions under these statements:\n" };
    text.extend(definitions.iter().map(|line| format!("# {line}\n")));
    Ok(text)
}

fn is_check(item: &VerifiedItem<'_>) -> bool {
    matches!(item.item.claim, Claim::Inclusion { .. })
}

fn by_name<'v>(verified: &'v Verified<'_>) -> HashMap<String, Vec<&'v VerifiedItem<'v>>> {
    let mut by_name: HashMap<String, Vec<&VerifiedItem<'_>>> = HashMap::new();
    verified
        .items
        .iter()
        .for_each(|item| by_name.entry(item.qualified_name()).or_default().push(item));
    by_name
}

/// Every pin that the certificate fails, with how.
pub fn check<'p>(verified: &Verified<'_>, pins: &'p [Pin]) -> Checked<Vec<(&'p Pin, Breach)>> {
    let mut reader = Reader::new(verified)?;
    let by_name = by_name(verified);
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
    let mut breaches: Vec<(&Pin, Breach)> = Vec::new();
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
        breaches.extend(breach.map(|breach| (pin, breach)));
    }
    Ok(breaches)
}
