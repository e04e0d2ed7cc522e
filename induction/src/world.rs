//! What every part of a search works on.

use std::cell::Cell;

use crate::{Head, Term, Terms, Theory, TypeId};

/// The steps between two questions about cancellation: about a millisecond.
const POLL: u64 = 1 << 15;

/// Counts steps. Nothing else decides where a search stops, so its result is the same on every
/// machine. A search that is cancelled has no result.
pub struct Budget<'c> {
    spent: Cell<u64>,
    limit: Cell<u64>,
    wants_stop: &'c dyn Fn() -> bool,
    next_poll: Cell<u64>,
    is_cancelled: Cell<bool>,
}

impl<'c> Budget<'c> {
    pub fn new(limit: u64) -> Self {
        Self::cancellable(limit, &|| false)
    }

    /// Once `wants_stop` has held, no step is left.
    pub fn cancellable(limit: u64, wants_stop: &'c dyn Fn() -> bool) -> Self {
        let (spent, next_poll, is_cancelled) = Default::default();
        let limit = Cell::new(limit.min(u64::MAX / 2));
        Self { spent, limit, wants_stop, next_poll, is_cancelled }
    }

    pub fn spend(&self, steps: usize) {
        self.spent.set(self.spent.get() + steps as u64);
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn left(&self) -> u64 {
        if self.spent() >= self.next_poll.get() && !self.is_cancelled() {
            self.next_poll.set(self.spent() + POLL);
            self.is_cancelled.set((self.wants_stop)());
        }
        if self.is_cancelled() { 0 } else { self.limit.get().saturating_sub(self.spent()) }
    }

    pub fn is_spent(&self) -> bool {
        self.left() == 0
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.get()
    }

    /// Does some work with at most this many of the steps that are left.
    pub fn within<T>(&self, steps: u64, work: impl FnOnce() -> T) -> T {
        let outer = self.limit.replace(self.spent() + steps.min(self.left()));
        let result = work();
        self.limit.set(outer);
        result
    }

    /// Does some work that only cancellation stops.
    pub fn unlimited<T>(&self, work: impl FnOnce() -> T) -> T {
        let outer = self.limit.replace(u64::MAX / 2);
        let result = work();
        self.limit.set(outer);
        result
    }
}

pub struct World<'w> {
    pub theory: &'w Theory,
    pub terms: &'w mut Terms,
    pub budget: &'w Budget<'w>,
    /// For each type, whether it has values of its own inside its values.
    recursive: Vec<bool>,
}

impl<'w> World<'w> {
    pub fn new(theory: &'w Theory, terms: &'w mut Terms, budget: &'w Budget<'w>) -> Self {
        let types = (0..theory.types.len() as u32).map(TypeId);
        Self { theory, terms, budget, recursive: types.map(|it| theory.contains(it, it)).collect() }
    }

    pub fn type_of(&self, term: Term) -> TypeId {
        self.theory.type_of(self.terms.head(term))
    }

    pub fn is_recursive(&self, ty: TypeId) -> bool {
        self.recursive[ty.0 as usize]
    }

    pub fn variable(&mut self, number: u32, ty: TypeId) -> Term {
        self.terms.make(Head::Variable(number, ty), &[])
    }
}
