//! No edit is offered before its result has been read. All that it does not replace must then be
//! parsed as it was, and each name must mean what it did, the implicit ones of numerals and operators too.

use std::collections::HashSet;

use pml_checker::{Gloss, Sense, Span};

use super::Edit;
use super::patch::Patch;
use super::rereading::Patched;
use crate::Sources;

/// What some modules mean now, to judge edits by.
pub struct Baseline<'s> {
    sources: &'s Sources,
    is_affected: Vec<bool>,
    glosses: Vec<Gloss>,
}

/// What an edit would change besides its own text.
pub enum Damage {
    /// The name here would mean something else.
    Captured(Span),
    /// The text here would be parsed otherwise, or would have an error.
    Misread(Span),
}

impl<'s> Baseline<'s> {
    pub fn new(sources: &'s Sources, is_affected: Vec<bool>) -> Self {
        let mut baseline = Self { sources, is_affected, glosses: Vec::new() };
        baseline.glosses = baseline.glosses_after(&Patch::default());
        baseline
    }

    fn glosses_after(&self, patch: &Patch<'_>) -> Vec<Gloss> {
        let patched = Patched::new(self.sources, patch, self.is_affected.clone());
        patched.program.glosses(self.sources.marked(&self.is_affected).map(|it| patched.id_of(it)))
    }

    /// Whether every gloss survives some edits. There may be new ones, as when an error is mended.
    pub fn check(&self, edits: &[Edit]) -> Result<(), Damage> {
        let patch = Patch::new(edits);
        let after =
            self.glosses_after(&patch).into_iter().map(|it| it.moved(|new| patch.origin(new)));
        let after: HashSet<Gloss> = after.collect();
        // Of what is replaced, only a name that gets a new spelling has to keep its meaning.
        let must_survive = |gloss: &&Gloss| {
            patch
                .replaced(gloss.span)
                .is_none_or(|it| it == gloss.span && matches!(gloss.sense, Sense::Name(_)))
        };
        let lost = self.glosses.iter().filter(must_survive).filter(|it| !after.contains(it));
        let is_name = |gloss: &Gloss| matches!(gloss.sense, Sense::Name(_) | Sense::BuiltIn);
        let named: HashSet<Span> =
            after.iter().filter(|it| is_name(it)).map(|it| it.span).collect();
        let is_captured = |gloss: &Gloss| is_name(gloss) && named.contains(&gloss.span);
        // An error also hides the names after it, so a capture, and then the first place, says most.
        match lost.min_by_key(|it| (!is_captured(it), it.span.file, it.span.end)) {
            Some(gloss) if is_captured(gloss) => Err(Damage::Captured(gloss.span)),
            Some(gloss) => Err(Damage::Misread(gloss.span)),
            None => Ok(()),
        }
    }

    /// The first of some ways to make an edit that damages nothing.
    pub fn first_safe(&self, ways: impl IntoIterator<Item = Edit>) -> Option<Edit> {
        ways.into_iter().find(|edit| self.check(std::slice::from_ref(edit)).is_ok())
    }
}
