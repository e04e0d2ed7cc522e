//! Says why a statement is not the one that is pinned, by comparing the text of the file with the
//! text that it would have now.

use std::collections::{BTreeSet, HashMap, HashSet};

use pml_notation::lay_out;

use super::text::{Document, Entry};

/// So many changed definitions are named for one pin.
const MAX_NAMED: usize = 5;
/// So many unchanged lines are shown on each side of a change, and so many changed ones.
const CONTEXT: usize = 2;
const MAX_CHANGED: usize = 40;

pub(super) struct Changes<'d> {
    pinned: &'d Document,
    now: &'d Document,
    /// For each definition whose own text has changed: its name, and its entry now.
    changed: HashMap<usize, (&'d str, usize)>,
    /// For each entry, the first of those under it.
    under: HashMap<usize, BTreeSet<usize>>,
    shown: HashSet<usize>,
}

impl<'d> Changes<'d> {
    pub fn new(pinned: &'d Document, now: &'d Document) -> Self {
        let (changed, under, shown) = Default::default();
        let mut changes = Self { pinned, now, changed, under, shown };
        let present = now.definitions();
        for &entry in &pinned.order {
            let Some(reading) = pinned.reading(entry) else { continue };
            let is_pin = pinned.entries.get(entry).is_some_and(Entry::is_statement);
            let other = reading.things.iter().filter(|_| !is_pin).find_map(|thing| {
                let &(other, new) = present.get(thing.name.as_str())?;
                (new.digest != thing.digest).then_some((thing.name.as_str(), other))
            });
            let under = reading.uses.iter().filter_map(|used| changes.under.get(used));
            let mut under: BTreeSet<usize> = under.flatten().copied().collect();
            // If nothing under it has changed, then it has, even if only in its edition or module.
            if let Some(other) = other.filter(|it| under.is_empty() || changes.differ(entry, it.1))
            {
                changes.changed.insert(entry, other);
                under.insert(entry);
            }
            changes.under.insert(entry, under.into_iter().take(MAX_NAMED).collect());
        }
        changes
    }

    fn differ(&self, pinned: usize, now: usize) -> bool {
        let words = |document: &'d Document, entry| document.reading(entry).map(|it| &it.words);
        words(self.pinned, pinned) != words(self.now, now)
    }

    /// What follows `has changed`, given the entries of a statement then and now. A definition is
    /// shown only for the first pin that rests on it.
    pub fn describe(&mut self, pinned: usize, now: usize) -> String {
        let under = self.under.get(&pinned).into_iter().flatten();
        let causes: Vec<(usize, (&str, usize))> =
            under.filter_map(|&it| Some((it, *self.changed.get(&it)?))).collect();
        let names: Vec<String> = causes.iter().map(|(_, (name, _))| format!("`{name}`")).collect();
        let mut text = match names.len() {
            0 => String::new(),
            1 => format!(", with the definition of {}", names.concat()),
            _ => format!(", with the definitions of {}", names.join(", ")),
        };
        if causes.is_empty() || self.differ(pinned, now) {
            text += &self.difference(pinned, now);
        }
        for (entry, (_, other)) in causes {
            if self.shown.insert(entry) {
                text += &self.difference(entry, other);
            }
        }
        text
    }

    fn difference(&self, pinned: usize, now: usize) -> String {
        let Some((old, new)) = self.pinned.entries.get(pinned).zip(self.now.entries.get(now))
        else {
            return String::new();
        };
        let text = |entry: &Entry| {
            let text = entry.prefix.clone() + &entry.text;
            let text = if text.contains('\n') { text } else { lay_out(&text) };
            match old.edition == new.edition {
                true => text,
                false => format!("edition {}\n{text}", entry.edition.year()),
            }
        };
        format!("\n  at line {}:{}", old.line, difference(&text(old), &text(new)))
    }
}

/// The lines from the first that differs to the last, marked as in a diff.
fn difference(old: &str, new: &str) -> String {
    let [old, new] =
        [old, new].map(|it| it.lines().filter(|it| !it.is_empty()).collect::<Vec<_>>());
    let before = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let rest = old.iter().skip(before).rev().zip(new.iter().skip(before).rev());
    let after = rest.take_while(|(a, b)| a == b).count();
    let blocks = [
        (' ', old.get(before.saturating_sub(CONTEXT)..before)),
        ('-', old.get(before..old.len() - after)),
        ('+', new.get(before..new.len() - after)),
        (' ', old.get(old.len() - after..old.len() - after.saturating_sub(CONTEXT))),
    ];
    let mut text = String::new();
    for (mark, lines) in blocks.map(|(mark, lines)| (mark, lines.unwrap_or_default())) {
        text.extend(lines.iter().take(MAX_CHANGED).map(|line| format!("\n  {mark} {line}")));
        if lines.len() > MAX_CHANGED {
            text += &format!("\n  {mark} … and {} more", lines.len() - MAX_CHANGED);
        }
    }
    text
}
