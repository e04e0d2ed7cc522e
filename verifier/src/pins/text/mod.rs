//! Reads printed statements and definitions back, and gives each its digest. So what a pins file
//! says is what it requires, and neither the printer nor a certificate's hints are trusted.
//!
//! Released pins files are written in this grammar. It may grow, but no text may change its meaning.

mod atoms;
mod cursor;
mod entries;
mod grammar;
mod meaning;
mod tokens;

use std::collections::HashMap;

use pml_certificate::{Edition, Hash, Purity};

use self::entries::Names;
use crate::kernel::{Expressions, Limits, Refusal};

/// The comments of older pins have all types before all values, though each may need the other.
const MAX_ROUNDS: usize = 20;

/// Why a pins file cannot be read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mistake {
    /// Counted from 1. It is 0 only until the entry is known.
    pub line: usize,
    /// In words.
    pub cause: String,
    /// Whether the cause is one of the [`Limits`].
    pub is_limit: bool,
}

impl Mistake {
    pub(super) fn new(line: usize, cause: impl Into<String>) -> Self {
        Self { line, cause: cause.into(), is_limit: false }
    }

    fn too_deep(line: usize) -> Self {
        Self::new(line, "this is nested too deeply; `pml pins` gives a deep part a `def`")
    }

    pub(super) fn at(self, line: usize) -> Self {
        if self.line == 0 { Self { line, ..self } } else { self }
    }
}

impl From<Refusal> for Mistake {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::UnsortedLabels => Self::new(0, "a label stands twice in one row"),
            Refusal::Limit(_) => Self { is_limit: true, ..Self::new(0, refusal.to_string()) },
            _ => Self::new(0, refusal.to_string()),
        }
    }
}

/// A statement or a definition of a pins file.
#[derive(Debug)]
pub(super) struct Entry {
    pub line: usize,
    /// The words before `text` that bear on its meaning, such as `classical `.
    pub prefix: String,
    /// From its keyword on.
    pub text: String,
    pub edition: Edition,
    pub role: Role,
}

impl Entry {
    pub fn is_statement(&self) -> bool {
        matches!(self.role, Role::Statement(_))
    }

    /// Operators are read first, and statements last.
    fn turn(&self) -> (bool, bool) {
        (self.is_statement(), !self.text.starts_with("infix"))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    Statement(Purity),
    Definition,
    /// A `val` with no term, which equals nothing but the constant of this identity.
    Opaque(Hash),
}

/// What an entry is found to say.
#[derive(Debug)]
pub(super) struct Reading {
    /// What it states, or else each thing that it defines.
    pub things: Vec<Thing>,
    /// The entries that it names.
    pub uses: Vec<usize>,
    /// Its tokens, which no layout changes.
    pub words: String,
}

#[derive(Debug)]
pub(super) struct Thing {
    /// As the file writes it.
    pub name: String,
    /// For a `val`, the name that its own module has for it.
    pub own: Option<String>,
    pub digest: Hash,
}

/// The entries of a file, read.
#[derive(Debug, Default)]
pub(super) struct Document {
    pub entries: Vec<Entry>,
    readings: Vec<Result<Reading, Mistake>>,
    /// Those that could be read, each after all that it uses.
    pub order: Vec<usize>,
}

/// Where a text comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Version 3, where a definition stands above the definitions that use it.
    Checked,
    /// The comments of versions 1 and 2.
    Comments,
}

impl Document {
    pub fn read(entries: Vec<Entry>, dialect: Dialect, limits: Limits) -> Result<Self, Refusal> {
        let tokens: Vec<_> = entries.iter().map(|it| tokens::tokens(&it.text, it.line)).collect();
        let mut names = Names::new(Expressions::new(limits)?, dialect);
        let mut readings: Vec<_> = entries.iter().map(|_| Err(Mistake::new(0, ""))).collect();
        let mut pending: Vec<_> = entries.iter().zip(&tokens).zip(&mut readings).zip(0..).collect();
        pending.sort_by_key(|(((entry, _), _), _)| entry.turn());
        let mut order: Vec<usize> = Vec::new();
        for _ in 0..if dialect == Dialect::Checked { 1 } else { MAX_ROUNDS } {
            let before = order.len();
            pending.retain_mut(|(((entry, tokens), reading), position)| {
                let tokens = tokens.as_ref().map_err(Mistake::clone);
                let read = tokens.and_then(|tokens| names.entry(entry, *position, tokens));
                **reading = read.map_err(|mistake| mistake.at(entry.line));
                order.extend(reading.is_ok().then_some(*position));
                reading.is_err()
            });
            if order.len() == before {
                break;
            }
        }
        Ok(Self { entries, readings, order })
    }

    pub fn reading(&self, entry: usize) -> Option<&Reading> {
        self.readings.get(entry)?.as_ref().ok()
    }

    /// What a statement states.
    pub fn stated(&self, entry: usize) -> Option<&Thing> {
        self.reading(entry)?.things.first()
    }

    /// One in a definition comes first, since it is the cause of those in its users.
    pub fn first_mistake(&self) -> Option<&Mistake> {
        let pairs = self.entries.iter().zip(&self.readings);
        let mistakes = pairs.filter_map(|(entry, reading)| Some((entry, reading.as_ref().err()?)));
        mistakes.min_by_key(|(entry, _)| entry.turn()).map(|(_, mistake)| mistake)
    }

    /// For each entry, whether it is one of these or lies under one.
    pub fn under(&self, entries: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut is_reached = vec![false; self.entries.len()];
        let mut pending: Vec<usize> = entries.into_iter().collect();
        while let Some(entry) = pending.pop() {
            if is_reached.get_mut(entry).is_some_and(|it| !std::mem::replace(it, true)) {
                pending.extend(self.reading(entry).into_iter().flat_map(|it| &it.uses));
            }
        }
        is_reached
    }

    /// Each thing that is defined, with its entry, by name.
    pub fn definitions(&self) -> HashMap<&str, (usize, &Thing)> {
        let entries = self.entries.iter().zip(0..);
        let defining = entries.filter(|(entry, _)| !entry.is_statement());
        let things = defining.filter_map(|(_, at)| Some((at, &self.reading(at)?.things)));
        things
            .flat_map(|(at, all)| all.iter().map(move |it| (it.name.as_str(), (at, it))))
            .collect()
    }
}

/// The first name in a text, as it is written and as its module has it.
pub(super) fn first_name(text: &str) -> Option<(String, String)> {
    let token = tokens::tokens(text, 0).ok()?.into_iter().next()?;
    Some((token.text, token.own))
}
