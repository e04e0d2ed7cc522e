//! The names in `Plain.v`. One that starts with `_` or has a dot is ours, and none of the user's does.

use std::collections::{HashMap, HashSet};

use super::builtin;
use crate::export::host::RESERVED;

/// More words of Coq and of the theory, and what the file uses unqualified.
const WORDS: &[&str] = &[
    "Axiom",
    "CoFixpoint",
    "Definition",
    "Eval",
    "False",
    "Fixpoint",
    "Hypothesis",
    "IF",
    "Inline",
    "Parameter",
    "Prop",
    "SProp",
    "Set",
    "Theorem",
    "Type",
    "Variable",
    "do",
    "ensure",
    "struct",
    "_",
];

pub(super) struct Names {
    taken: HashSet<String>,
    /// The last number that has been put after each name.
    counts: HashMap<String, usize>,
}

fn is_identifier(name: &str) -> bool {
    name.len() <= 200
        && name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || matches!(letter, '_' | '\''))
}

impl Names {
    pub fn new() -> Self {
        let words = RESERVED.iter().chain(WORDS).copied().chain(builtin::names());
        Self { taken: words.map(str::to_owned).collect(), counts: HashMap::new() }
    }

    pub fn is_free(&self, name: &str) -> bool {
        is_identifier(name) && !self.taken.contains(name)
    }

    /// A new global name, as like this one as may be.
    pub fn claim(&mut self, wanted: &str) -> String {
        let stem = if is_identifier(wanted) { wanted } else { "unnamed" };
        let mut name = stem.to_owned();
        while !self.taken.insert(name.clone()) {
            let count = self.counts.entry(stem.to_owned()).and_modify(|it| *it += 1).or_insert(2);
            name = format!("{stem}_{count}");
        }
        name
    }

    /// Names for variables, which hide neither each other nor a global name.
    pub fn locals<'n>(&self, wanted: impl IntoIterator<Item = &'n str>) -> Vec<String> {
        let mut used: HashSet<String> = HashSet::new();
        let name = |wanted: &str| {
            let stem = if is_identifier(wanted) { wanted } else { "x" };
            let (mut name, mut count) = (stem.to_owned(), used.len());
            while self.taken.contains(&name) || !used.insert(name.clone()) {
                (name, count) = (format!("{stem}{count}"), count + 1);
            }
            name
        };
        wanted.into_iter().map(name).collect()
    }

    pub fn type_variables(&self, count: usize) -> Vec<String> {
        self.locals(["A", "B", "C", "D"].into_iter().cycle().take(count))
    }
}
