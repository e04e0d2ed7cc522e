//! The one record of all that the prover has changed, from which it goes back.

use super::egraph::Change;

/// How to take a change back. A theory that has state of its own adds its entries here.
#[derive(Debug)]
pub enum Undo {
    Graph(Change),
    /// A fact has been listed for the reader.
    Known,
    Emptiness,
    /// A wide record has been put aside, or the first of those that wait has been opened.
    PutAside,
    TakenUp,
}

/// A state to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Mark(usize);

#[derive(Debug, Default)]
pub struct Trail(Vec<Undo>);

impl Trail {
    pub fn push(&mut self, undo: Undo) {
        self.0.push(undo);
    }

    pub fn mark(&self) -> Mark {
        Mark(self.0.len())
    }

    /// The latest entry, if it came after the mark.
    pub fn pop_after(&mut self, mark: Mark) -> Option<Undo> {
        debug_assert!(mark.0 <= self.0.len(), "marks are undone newest first");
        if self.0.len() > mark.0 { self.0.pop() } else { None }
    }
}
